// The pages are made on the server. This swaps pieces of them, and keeps what was typed.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const alarmWith = (text) => { document.getElementById("alarm").textContent = text; };

// ---- What was typed, kept for this tab

const shelf = (form) => `${location.pathname}#${form.getAttribute("id")}`;
const kept = (form) => JSON.parse(sessionStorage.getItem(shelf(form)) ?? "{}");
const keyOf = (field) => (field.type === "checkbox" ? `${field.name}=${field.value}` : field.name);

function keep(field, value = field.type === "checkbox" ? field.checked : field.value) {
  if (!field.form?.matches("[data-keep], #paste") || !field.name || field.type === "file") return;
  const values = { ...kept(field.form), [keyOf(field)]: value ?? undefined };
  sessionStorage.setItem(shelf(field.form), JSON.stringify(values));
}

function restore(form) {
  if (form.querySelector("[data-saved]")) {
    sessionStorage.removeItem(shelf(form));
    history.replaceState(null, "", location.pathname);
  }
  const values = kept(form);
  for (const field of all("input, select, textarea", form)) {
    const value = values[keyOf(field)];
    if (value !== undefined) field[field.type === "checkbox" ? "checked" : "value"] = value;
  }
}

function refresh() {
  for (const part of all("[data-when]")) {
    const chosen = part.closest("form").elements[part.dataset.when].value;
    part.hidden = !part.dataset.is.split(" ").includes(chosen);
  }
  for (const list of all(".picker select")) list.previousSibling.textContent = list.selectedOptions[0].text;
  for (const box of all("[data-tick]")) box.checked = ticked().has(box.dataset.tick);
  for (const count of all("[data-count]")) count.textContent = ticked().size;
}

// ---- Ticked rows, which may be on other pages of the table

const ticked = () => new Set(all("[data-ticked]")[0].value.split(" ").filter(Boolean));

function tick(boxes, on) {
  const places = ticked(), [field] = all("[data-ticked]");
  for (const box of boxes) places[on ? "add" : "delete"](box.dataset.tick);
  field.value = [...places].join(" ");
  keep(field);
}

// ---- Pieces of a page

async function ask(address, body) {
  try {
    const method = body ? "POST" : "GET";
    const answer = await fetch(address, { method, body, headers: { "X-Piece": "1" } });
    const piece = document.createElement("template");
    piece.innerHTML = await answer.text();
    alarmWith("");
    return piece.content;
  } catch {
    alarmWith(document.body.dataset.offline);
    return new DocumentFragment();
  }
}

function place(piece, target) {
  for (const part of all("[data-into]", piece)) {
    document.getElementById(part.dataset.into).replaceChildren(part.content);
  }
  for (const part of all("[data-field]", piece)) {
    const field = target.closest("form").elements[part.dataset.field];
    field.value = field.defaultValue = part.dataset.value;
    keep(field, null);
  }
  if (piece.querySelector("[data-reload]")) location.reload();
  for (const alert of target ? [] : all(".alert", piece)) alarmWith(alert.textContent);
  target?.replaceChildren(piece);
  if (target) awaken(target);
}

function awaken(target) {
  target.querySelector("[data-download]")?.click();
  target.querySelector("dialog")?.showModal();
  const working = target.querySelector("[data-poll]");
  if (working) poll(working, target);
}

// Only the bar is moved, so that the button to cancel keeps the focus.
async function poll(working, target) {
  while (working.isConnected) {
    const piece = await ask(working.dataset.poll);
    const bar = piece.querySelector("[data-poll] progress");
    if (!bar && working.isConnected) place(piece, target);
    else if (bar) working.querySelector("progress").replaceWith(bar);
  }
}

async function send(form, body) {
  const target = form.querySelector("[data-target]");
  if (target.dataset.busy) return;  // a double click must not issue two reports
  target.dataset.busy = "1";
  place(await ask(form.getAttribute("action"), body), target);
  delete target.dataset.busy;
}

let latest = 0;
async function update(source) {
  const turn = ++latest;
  const piece = await ask(source.dataset.live, new FormData(source.form ?? source));
  if (turn === latest) place(piece);
}

// ---- Events

document.addEventListener("submit", (event) => {
  const form = event.target, question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  const size = all("[type=file]", form).flatMap((each) => [...each.files]).reduce((sum, file) => sum + file.size, 0);
  const tooLarge = size > Number(document.body.dataset.most);
  if (tooLarge) alarmWith(document.body.dataset.tooLarge);
  if (tooLarge || (question && !confirm(question))) return event.preventDefault();
  if (form.matches("#paste")) sessionStorage.removeItem(shelf(form));
  if (!form.matches("[data-piece]")) return document.body.classList.add("busy");
  event.preventDefault();
  send(form, new FormData(form, event.submitter));
  for (const field of all("[data-submit]", form)) field.value = "";
});

document.addEventListener("input", ({ target }) => {
  if (target.matches("[data-tick]")) tick([target], target.checked);
  if (target.matches("[data-tick-all]")) tick(all("[data-tick]"), target.checked);
  keep(target);
  refresh();
  const live = target.closest("[data-live]");
  if (live) update(live);
});

// A list that is changed with the mouse applies at once. Arrow keys must be free to pass through it.
let byKeyboard = false;
document.addEventListener("pointerdown", () => { byKeyboard = false; });
document.addEventListener("change", ({ target }) => {
  const button = target.form?.querySelector("[data-changed]");
  if (button) button.hidden = false;
  const atOnce = button && !byKeyboard && !target.matches("[data-change]");
  if (atOnce || (target.matches("[data-submit]") && target.files.length)) target.form.requestSubmit();
});

// Enter goes to the next field, as in a spreadsheet. It must not issue a report.
document.addEventListener("keydown", (event) => {
  byKeyboard = true;
  const form = event.target.form;
  if (event.key !== "Enter" || !event.target.matches("input") || !form?.matches("#sample, #paper")) return;
  event.preventDefault();
  const fields = all("input:not([type=checkbox]), button.primary", form).filter((each) => each.offsetParent);
  fields[fields.indexOf(event.target) + 1]?.focus();
});

document.addEventListener("click", async ({ target }) => {
  if (target.matches("[data-back]")) history.back();
  if (target.matches("[data-close]")) target.closest("dialog").close();
  if (target.matches("[data-again]")) send(target.form, new URLSearchParams(JSON.parse(target.dataset.again)));
  if (target.matches("[data-cancel]")) {
    const holder = target.closest("[data-target]");
    place(await ask(target.closest("[data-poll]").dataset.poll, new FormData()), holder);
  }
  if (target.matches("[data-clear]")) {
    for (const field of all(".input input, [name^='detail.']", target.form)) keep(field, field.value = "");
    all(".input input", target.form).find((field) => field.offsetParent).focus();
    update(target.form);
  }
});

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain"), form = document.getElementById("paste");
  const elsewhere = event.target.matches("input, textarea") && event.target.form !== form;
  if (!form || elsewhere || !/\t.*\n./s.test(text)) return;
  event.preventDefault();
  form.elements.cells.value = text;
  form.requestSubmit();
});

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const [field] = all("[data-submit]");
    document.body.classList.toggle("dragging", name === "dragover" && Boolean(field));
    if (name !== "drop" || !field) return;
    field.files = event.dataTransfer.files;
    field.form.requestSubmit();
  });
}

// A way back to this tab's file, from the profile or the limits.
function linkLastFile() {
  const [title] = all("[data-file]"), [link] = all("[data-last-file]");
  if (title) sessionStorage.setItem("file", JSON.stringify([location.pathname, title.textContent]));
  const [path, name] = JSON.parse(sessionStorage.getItem("file") ?? "[]");
  if (path) Object.assign(link, { href: path, textContent: name, hidden: false, ariaCurrent: title ? "page" : null });
}

linkLastFile();
window.addEventListener("pageshow", () => document.body.classList.remove("busy"));
all("[data-keep], #paste").forEach(restore);
refresh();
all("form[data-live]").forEach(update);
all("[data-target]").forEach(awaken);
