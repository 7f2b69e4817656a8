// The pages are made on the server. This answers what the user does on them.
import { all, clear, fieldsOf, keep, ownerOf, read, refresh, restore, set, shelf, tick, turnDay, write } from "./kept.js";
import { alarmWith, ask, changed, dropAnswers, resume, send, settle, update } from "./pieces.js";

const on = (name, listener) => document.addEventListener(name, listener);
const forms = () => all("form[data-keep]");

on("submit", (event) => {
  const form = event.target, question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  const size = all("[type=file]", form).flatMap((each) => [...each.files]).reduce((sum, file) => sum + file.size, 0);
  const tooLarge = size > Number(document.body.dataset.most), isPiece = form.matches("[data-piece]");
  if (tooLarge) alarmWith(document.body.dataset.tooLarge);
  if (tooLarge || Date.now() < form.sentUntil || (question && !confirm(question))) return event.preventDefault();
  if (form.matches("#paste")) sessionStorage.removeItem(shelf(form));
  if (!isPiece) form.sentUntil = Date.now() + 1000;  // a double click would save on stale data
  if (!isPiece) return document.body.classList.add("busy");
  event.preventDefault();
  if (turnDay(form)) refresh();
  send(form, event.submitter);
});

on("input", ({ target }) => {
  const isTick = target.matches("[data-tick], [data-tick-all]"), form = isTick ? all("[data-ticked]")[0].form : target.form;
  if (isTick) tick(target.matches("[data-tick]") ? [target] : all("[data-tick]"), target.checked);
  if (!form || target.closest("[data-target]")) return refresh();
  keep(target);
  // What was made of the form before this change is no longer what the form says.
  if (form.elements.issued && (ownerOf(target) === "sample" || target.closest("[data-computed]"))) set(form.elements.issued);
  if (form.matches("[data-piece]") && form.querySelector("[data-target]:not([data-log])")) dropAnswers(form);
  changed(form);
});

// A list that is changed with the mouse applies at once. Arrow keys must be free to pass through it.
let byKeyboard = false;
on("pointerdown", () => { byKeyboard = false; });
on("change", ({ target }) => {
  const button = target.form?.querySelector("[data-changed]"), [file] = target.files ?? [];
  if (button) button.hidden = false;
  const logo = target.closest("[data-takes-drop]")?.querySelector("[data-logo]");
  if (logo && file) Object.assign(logo, { src: URL.createObjectURL(file), hidden: false });
  const atOnce = button && !byKeyboard && !target.matches("[data-change]");
  if (atOnce || (target.matches("[data-submit]") && file)) target.form.requestSubmit();
});

// Enter goes to the next field, as in a spreadsheet. It must not issue a report.
on("keydown", (event) => {
  byKeyboard = true;
  const form = event.target.form;
  if (event.key !== "Enter" || !event.target.matches("input") || !form?.matches("#sample, #paper")) return;
  event.preventDefault();
  const fields = all("input:not([type=checkbox]), button.primary", form).filter((each) => each.offsetParent);
  fields[fields.indexOf(event.target) + 1]?.focus();
});

async function toggleSource(button) {
  const row = button.closest("tr"), isOpen = button.getAttribute("aria-expanded") === "true";
  button.setAttribute("aria-expanded", !isOpen);
  if (isOpen) return row.nextElementSibling.remove();
  const cell = row.parentNode.insertRow(row.sectionRowIndex + 1).insertCell();
  Object.assign(cell, { colSpan: row.cells.length, className: "opened" });
  cell.append(document.createElement("progress"));
  cell.replaceChildren((await ask(button.dataset.source)).content);
  await settle(cell);
  refresh();
}

// Brings back a report's fields, for the one that replaces it.
function fill(form, values) {
  clear(form, ["sample", "input"]);
  for (const field of fieldsOf(form)) {
    if (field.name in values) set(field, field.type === "checkbox" || values[field.name]);
  }
  changed(form);
  form.elements.reason.focus();
}

on("click", (event) => {
  const target = event.target.closest("button"), form = target?.form;
  if (!target) return;
  if (target.matches("[data-back]")) history.back();
  if (target.matches("[data-close]")) target.closest("dialog").close();
  if (target.matches("[data-source]")) toggleSource(target);
  if (target.matches("[data-fill]")) fill(form, JSON.parse(target.dataset.fill));
  if (target.matches("[data-cancel]")) ask(target.closest("[data-poll]").dataset.poll, new FormData());
  if (target.matches("[data-discard]")) {
    sessionStorage.removeItem(shelf(form));
    location.replace(location.pathname);
  }
  if (target.matches("[data-clear]")) {
    clear(form, target.dataset.clear.split(" "));
    changed(form);
    all(".input input", form).find((field) => field.offsetParent)?.focus();
  }
});

on("paste", (event) => {
  const text = event.clipboardData.getData("text/plain"), form = document.getElementById("paste");
  const elsewhere = event.target.matches("input, textarea") && event.target.form !== form;
  if (!form || elsewhere || !/\t.*\n./s.test(text)) return;
  event.preventDefault();
  form.elements.cells.value = text;
  form.requestSubmit();
});

// The field that the files were dropped on; else the first that takes their type.
function fieldFor({ target, dataTransfer }) {
  const name = dataTransfer.files[0]?.name.toLowerCase() ?? "";
  const takes = (field) => field.accept.split(",").some((suffix) => name.endsWith(suffix));
  const own = target.closest("label, [data-takes-drop]")?.querySelector("[type=file]");
  return own ?? all("[data-submit], [type=file][accept]").find(takes) ?? all("[data-submit]")[0];
}

for (const name of ["dragover", "dragleave", "drop"]) {
  on(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const field = fieldFor(event);
    document.body.classList.toggle("dragging", name === "dragover" && Boolean(field));
    if (name !== "drop" || !field) return;
    field.files = event.dataTransfer.files;
    for (const kind of ["input", "change"]) field.dispatchEvent(new Event(kind, { bubbles: true }));
  });
}

// A way back to this tab's file, from the other pages.
function linkLastFile() {
  const [title] = all("[data-file]"), [link] = all("[data-last-file]"), name = `${all(".brand")[0].pathname} file`;
  if (title) write(name, [location.pathname, title.textContent]);
  const [path, text] = read(name, []);
  if (path) Object.assign(link, { href: path, textContent: text, hidden: false });
  if (title) link.setAttribute("aria-current", "page");
}

// A tab that is looked at again may be of yesterday, of other settings or of a server that is gone.
window.addEventListener("focus", () => forms().forEach((form) => { turnDay(form); changed(form); }));
window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

linkLastFile();
forms().forEach(restore);
forms().forEach(turnDay);
refresh();
all("form[data-live]").forEach(update);
all("[data-target]").forEach(settle);
all("form[data-piece][id]").forEach(resume);
