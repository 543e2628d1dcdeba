
// The server holds the state and draws the page. This sends what the user does, and shows what comes back.
const TOKEN = new URLSearchParams(location.search).get("token");
const IDLE_MILLISECONDS = 600;
const REFUSAL_MILLISECONDS = 8000;

const byId = (id) => document.getElementById(id);
const board = byId("board");
const inHand = new WeakSet(); // inputs with a value that has not been sent yet

let looking = new URLSearchParams(location.hash.slice(1));
let seen = ""; // the version on show
let asking = new AbortController();
let sending = Promise.resolve();
let unanswered = 0;
let refusalTimer;

function address(path, query = []) {
  return `${path}?${new URLSearchParams([["token", TOKEN], ...query])}`;
}

// Keeping up to date

async function keepUp() {
  asking.abort();
  const { signal } = (asking = new AbortController());
  while (!signal.aborted && !unanswered) {
    let [news, status] = [{}, 0];
    try {
      const response = await fetch(address("/board", [["seen", seen], ...looking]), { signal });
      status = response.status;
      news = await response.json();
      if (signal.aborted) return;
      show(news);
    } catch {
      if (signal.aborted) return;
    }
    const trouble = status === 500 ? "could not draw this view. Try another, or Undo" : "is no longer running";
    Object.assign(byId("gone"), { hidden: status === 200, textContent: `This page is not current: prodplan ${trouble}.` });
    if (!news.isBusy) await new Promise((resume) => setTimeout(resume, IDLE_MILLISECONDS));
  }
}

function show(news) {
  seen = news.version;
  if (news.html !== null) {
    const fresh = document.createElement("template");
    fresh.innerHTML = news.html;
    morph(board, fresh.content);
    board.querySelectorAll("input[value]:not([type=search])").forEach(showValue);
    document.title = board.firstElementChild.dataset.title;
    document.body.classList.remove("sending");
  }
  byId("progress")?.replaceChildren(news.progress);
}

function showValue(input) {
  if (inHand.has(input) || input.value === input.defaultValue) return;
  input.value = input.defaultValue;
  if (input === document.activeElement && input.type === "number") input.select();
}

function letGo(input) {
  for (const each of input.closest(".slider")?.querySelectorAll("input") ?? [input]) inHand.delete(each);
}

function lookAt(query) {
  looking = query;
  history.replaceState(null, "", `#${looking}`);
  seen = "";
  keepUp();
}

// Sending, one request after another. From now until the server has drawn the result, the page is stale.

function post(path, body, query) {
  unanswered += 1;
  asking.abort();
  document.body.classList.add("sending");
  sending = sending.then(async () => {
    try {
      const response = await fetch(address(path, query), { method: "POST", body });
      return response.ok ? (await response.json()).refusal : await response.text();
    } catch {
      return "That did not reach prodplan.";
    } finally {
      unanswered -= 1;
      seen = "";
      keepUp();
    }
  });
  return sending;
}

async function send(action) {
  refuse(await post("/act", JSON.stringify(action)));
}

function refuse(reason) {
  Object.assign(byId("refusal"), { textContent: reason ?? "", hidden: !reason });
  clearTimeout(refusalTimer);
  if (reason) refusalTimer = setTimeout(refuse, REFUSAL_MILLISECONDS);
}

async function upload(file) {
  const largest = Number(byId("file").dataset.largest);
  if (board.firstElementChild.dataset.takesFiles !== "True") {
    refuse("This page follows the workbook that it was opened with.");
  } else if (file.size > largest) {
    refuse(`${file.name} is too large: the limit is ${largest / 1e6} MB.`);
  } else {
    refuse(await post("/upload", file, [["name", file.name]]));
  }
}

// The forms that open over the page

function openForm(dialog, changesOf) {
  const form = dialog.querySelector("form");
  const refusal = form.querySelector(".refusal");
  refusal.textContent = "";
  form.onsubmit = async (event) => {
    event.preventDefault();
    refusal.textContent = await post("/act", JSON.stringify({ action: "edit", changes: changesOf(form.elements) }));
    if (!refusal.textContent) dialog.close();
  };
  dialog.showModal();
}

function editHours({ machine, month, count, now, base }) {
  const dialog = byId("hours");
  const inputs = Array.from(dialog.querySelectorAll(".fields input"));
  dialog.querySelector("form").reset();
  byId("hours-title").textContent = `${machine} in ${month}`;
  byId("hours-each").textContent = count === "1" ? "" : `For each of its ${count} machines.`;
  inputs.forEach((input, at) => ([input.value, input.nextElementSibling.value] = [now[at], base[at]]));
  openForm(dialog, ({ always }) =>
    inputs
      .filter((input, at) => input.value.trim() !== now[at])
      .map((input) => ({ field: input.name, machine, month: always.checked ? null : month, set: input.value.trim() })),
  );
  inputs[0].select();
}

function editOther() {
  const places = ["part", "machine", "month"].map((place) => byId(`other-${place}`));
  const figure = byId("other-field");
  figure.onchange = () => {
    for (const place of places) place.disabled = !figure.selectedOptions[0].dataset.places.includes(place.name);
  };
  figure.onchange();
  openForm(byId("other"), ({ how, amount }) => {
    const named = places.filter((place) => !place.disabled && place.value.trim());
    const where = Object.fromEntries(named.map((place) => [place.name, place.value.trim()]));
    return [{ field: figure.value, ...where, [how.value]: amount.value.trim() }];
  });
}

// What the user does

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("button");
  if (!button || button.ariaDisabled === "true") return;
  const data = button.dataset;
  if (data.send) send(JSON.parse(data.send));
  else if (data.hours) editHours(JSON.parse(data.hours));
  else if (data.rows) lookAt(new URLSearchParams({ ...Object.fromEntries(looking), rows: data.rows }));
  else if ("close" in data) button.closest("dialog").close();
  else if ("chooseFile" in data) byId("file").click();
  else if (button.id === "change-other") editOther();
  else if (button.id === "example") refuse(await post("/example"));
});

board.addEventListener("input", ({ target }) => {
  if (target.id === "search") {
    looking.delete("rows");
    looking.set("search", target.value);
    lookAt(looking);
    return;
  }
  inHand.add(target);
  if (target.type === "range") {
    const box = target.closest(".slider").querySelector("[type=number]");
    box.value = target.value;
    inHand.add(box);
  }
});

board.addEventListener("change", ({ target }) => {
  letGo(target);
  const slider = target.closest(".slider");
  if (!slider && !target.dataset.month) return;
  if (target.value === "") {
    showValue(target);
  } else if (slider) {
    send({ action: "slide", figure: slider.dataset.figure, position: target.value });
  } else {
    const [part, month] = [target.closest("tr").dataset.part, target.dataset.month].map((name) => JSON.parse(name));
    send({ action: "edit", changes: [{ field: "fixed_production", part, month, set: target.value }] });
  }
});

board.addEventListener("focusin", ({ target }) => target.type === "number" && target.select());
board.addEventListener("focusout", ({ target }) => letGo(target));
board.addEventListener("pointerup", ({ target }) => target.type === "range" && letGo(target));

board.addEventListener("submit", (event) => {
  event.preventDefault();
  send({ action: "name", name: event.target.elements.name.value });
  event.target.reset();
});

// In the heat map the arrows go from cell to cell; in the schedule they and Enter go up and down, as in Excel.
function stepInTable(event) {
  const { target, key } = event;
  const cell = target.closest(".heat td, .schedule td");
  const isInput = target.matches("input");
  const steps = { ArrowUp: [-1, 0], ArrowDown: [1, 0] };
  const [down, right] = { ...steps, ...(isInput ? { Enter: [1, 0] } : { ArrowLeft: [0, -1], ArrowRight: [0, 1] }) }[key] ?? [];
  if (!cell || down === undefined) return;
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + down];
  const next = row?.cells[cell.cellIndex + right]?.querySelector("input, button");
  if (next || key !== "Enter") event.preventDefault();
  next?.focus();
}

document.addEventListener("keydown", (event) => {
  const { target } = event;
  const key = event.key?.toLowerCase();
  const isTyping = inHand.has(target) || target.closest("dialog, [type=search]");
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y") && !isTyping && byId("undo")) {
    event.preventDefault();
    send({ action: key === "y" || event.shiftKey ? "redo" : "undo" });
  } else if (key === "escape" && inHand.delete(target) && target.type === "number") {
    showValue(target);
  } else {
    // Typing the quantity that is there already holds it, though the browser sees no change.
    const isRetyped = key === "enter" && inHand.has(target) && target.value === target.defaultValue;
    if (isRetyped) target.dispatchEvent(new Event("change", { bubbles: true }));
    stepInTable(event);
  }
});

byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await upload(target.files[0]);
  target.value = "";
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.toggle("dropping", event.dataTransfer.types.includes("Files"));
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  if (event.dataTransfer.files.length) upload(event.dataTransfer.files[0]);
});

window.addEventListener("hashchange", () => lookAt(new URLSearchParams(location.hash.slice(1))));
document.addEventListener("visibilitychange", () => document.hidden || keepUp());
keepUp();
