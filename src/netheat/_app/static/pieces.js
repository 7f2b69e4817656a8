// Pieces of a page: asked for, put in their place, and asked for again after a reload.
import { all, clear, read, refresh, set, shelf, valuesOf, write } from "./kept.js";

const MOST_LOGGED = 12;

export const alarmWith = (text) => { document.getElementById("alarm").textContent = text; };

// A server that was started anew refuses this tab's address, so it is as good as none.
export async function ask(address, body) {
  const piece = document.createElement("template");
  try {
    const answer = await fetch(address, { method: body ? "POST" : "GET", body, headers: { "X-Piece": "1" } });
    if (answer.status === 403) throw new Error();
    piece.innerHTML = await answer.text();
    alarmWith("");
    document.body.classList.remove("offline");
    return { content: piece.content, ok: answer.ok, work: answer.headers.get("X-Work") };
  } catch {
    alarmWith(document.body.dataset.offline);
    document.body.classList.add("offline");
    return { content: piece.content, ok: false };
  }
}

// Only the bar is moved, so that the button to cancel keeps the focus.
export async function settle(slot) {
  for (let working; slot.isConnected && (working = slot.querySelector("[data-poll]")); ) {
    const { content } = await ask(working.dataset.poll), bar = content.querySelector("[data-poll] progress");
    if (bar) working.querySelector("progress").replaceWith(bar);
    else slot.replaceChildren(content);
  }
  if (slot.querySelector("[data-reload]")) location.reload();
}

// ---- A result that follows the fields

let latest = 0;
export async function update(form) {
  const turn = ++latest, { content, ok } = await ask(form.dataset.live, new FormData(form));
  if (turn !== latest) return;
  for (const part of all("[data-into]", content)) document.getElementById(part.dataset.into).replaceChildren(part.content);
  if (ok) return;
  for (const part of all("[data-follows]", form)) part.replaceChildren();
  form.querySelector("[data-follows]").append(content);
}

export function changed(form) {
  refresh();
  if (form.dataset.live) update(form);
}

// ---- The answers to a form. A target with `data-log` keeps the earlier ones.

const logOf = (form) => `${shelf(form)} log`;
const slotsOf = (form) => [...form.querySelector("[data-target]").children].filter((each) => each.entry?.work);
const saveLog = (form) => write(logOf(form), slotsOf(form).slice(0, MOST_LOGGED).map((each) => each.entry));

export function dropAnswers(form) {
  form.querySelector("[data-target]").replaceChildren();
  saveLog(form);
}

// The sample's details are spent once a report carries them.
function spend(form, slot) {
  const issued = slot.querySelector("[data-issued]"), { sent } = slot.entry;
  if (!issued) return;
  const untouched = JSON.stringify(sent) === JSON.stringify(valuesOf(form, "sample", "input"));
  clear(form, ["sample"], sent);
  if (untouched) set(form.elements.issued, issued.dataset.issued);
  form.elements.number.placeholder = issued.dataset.next;
  changed(form);
}

async function renew(id) {
  const fresh = (await ask(location.href)).content.getElementById(id);
  if (fresh) document.getElementById(id).replaceWith(fresh);
  refresh();
}

async function finish(form, slot) {
  await settle(slot);
  if (slot.isConnected && !slot.entry.done) {
    slot.querySelector("[data-download]")?.click();
    slot.querySelector("dialog")?.showModal();
    spend(form, slot);
    slot.entry.done = true;
    if (form.matches("#paper")) renew("listing");  // even a run that broke off may have issued some
    if (!slot.querySelector("a[href]") || slot.querySelector("dialog")) slot.entry.work = null;  // only a document is worth a place
  }
  saveLog(form);
}

function newSlot(form) {
  const target = form.querySelector("[data-target]"), slot = document.createElement("div");
  const stays = (each) => target.matches("[data-log]") && (each.entry.work || !each.entry.done);
  for (const each of [...target.children]) if (!stays(each)) each.remove();
  slot.entry = {};
  slot.append(document.createElement("progress"));
  target.prepend(slot);
  return slot;
}

// Clicks take turns, so that each finds the form as the one before it left it.
export function send(form, button) {
  const pressed = `${button?.name} ${button?.value}`;
  form.waiting = form.waiting ?? new Set();
  if (form.waiting.has(pressed)) return;  // a double click
  form.waiting.add(pressed);
  const slot = newSlot(form);
  form.turn = Promise.resolve(form.turn).then(async () => {
    const body = new FormData(form);  // older browsers ignore a second argument
    if (button?.name) body.append(button.name, button.value);
    slot.entry.sent = valuesOf(form, "sample", "input");
    for (const field of all("[data-submit]:not([data-stays])", form)) field.value = "";
    const { content, work } = await ask(form.getAttribute("action"), body);
    slot.entry.work = work;
    slot.replaceChildren(content);
    saveLog(form);
    await finish(form, slot);
  }).catch((error) => alarmWith(error.message)).then(() => form.waiting.delete(pressed));
}

export function resume(form) {
  const slots = read(logOf(form), []).map((entry) => Object.assign(document.createElement("div"), { entry }));
  form.querySelector("[data-target]").append(...slots);
  form.turn = Promise.all(slots.map(async (slot) => {
    slot.replaceChildren((await ask(slot.entry.work)).content);
    await finish(form, slot);
  }));
}
