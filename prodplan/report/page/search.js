"use strict";

// Every row of a long table waits as a line of escaped markup; only those that match are laid out.
const MORE_ROWS = 500;
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

function plain(text) {
  return text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();
}

function wordsOf(row) {
  const cells = Array.from(row.matchAll(/<td class="text[^>]*>([^<]*)/g), (cell) => cell[1]);
  return plain(cells.join(" ").replace(/&[^;]+;/g, (entity) => ENTITIES[entity]));
}

function makeSearchable(box) {
  const [input, counter, body, button, store] = ["input", "output", "tbody", "button", "script"].map(
    (tag) => box.querySelector(tag),
  );
  const rows = store.textContent.split("\n");
  const firstRows = body.rows.length;
  let words = null;
  let matches = rows;

  function show(limit) {
    body.innerHTML = matches.slice(0, limit).join("");
    const [shown, found] = [body.rows.length, matches.length].map((count) => count.toLocaleString("en"));
    counter.textContent = matches.length ? `${shown} of ${found} rows` : "No row matches";
    button.hidden = limit >= matches.length;
  }

  input.addEventListener("input", () => {
    words ??= rows.map(wordsOf);
    const wanted = plain(input.value).split(/\s+/);
    matches = rows.filter((_, at) => wanted.every((word) => words[at].includes(word)));
    show(firstRows);
  });
  button.addEventListener("click", () => show(body.rows.length + MORE_ROWS));
  button.hidden = firstRows >= rows.length;
}

document.querySelectorAll(".searchable").forEach(makeSearchable);
