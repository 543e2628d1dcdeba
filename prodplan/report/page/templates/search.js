"use strict";

// Every row of a long table waits as data; only those that match are laid out.
const MORE_ROWS = 500;

function plain(text) {
  return text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();
}

function makeSearchable(box) {
  const [input, counter, body, button, store] = ["input", "output", "tbody", "button", "script"].map(
    (tag) => box.querySelector(tag),
  );
  const columns = JSON.parse(store.textContent);
  const textColumns = columns.filter((column) => column.isText);
  const rows = Array.from(columns[0].at.keys());
  const firstRows = body.rows.length;
  let words = null;
  let matches = rows;

  function show(limit) {
    body.replaceChildren();
    for (const row of matches.slice(0, limit)) {
      const line = body.insertRow();
      for (const { cells, at } of columns) {
        const cell = line.insertCell();
        [cell.textContent, cell.className] = cells[at[row]];
      }
    }
    count();
  }

  function count() {
    const [shown, found] = [body.rows.length, matches.length].map((size) => size.toLocaleString("en"));
    counter.textContent = matches.length ? `${shown} of ${found} rows` : "No row matches";
    button.hidden = body.rows.length >= matches.length;
  }

  input.addEventListener("input", () => {
    words ??= rows.map((row) => plain(textColumns.map(({ cells, at }) => cells[at[row]][0]).join(" ")));
    const wanted = plain(input.value).split(/\s+/);
    matches = rows.filter((row) => wanted.every((word) => words[row].includes(word)));
    show(firstRows);
  });
  button.addEventListener("click", () => show(body.rows.length + MORE_ROWS));
  count();
}

document.querySelectorAll(".searchable").forEach(makeSearchable);
