// What was typed, kept for this tab.
//
// A field is the sample's, unless `data-of` gives it to the "lab" or the "day", or marks it as a
// measured "input". It is cleared with its owner.

export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const shelf = (form) => `${location.pathname}#${form.getAttribute("id")}`;
export const read = (name, otherwise) => JSON.parse(sessionStorage.getItem(name)) ?? otherwise;
export const write = (name, value) => sessionStorage.setItem(name, JSON.stringify(value));

export const ownerOf = (field) => field.closest("[data-of]")?.dataset.of ?? "sample";
export const fieldsOf = (root) =>
  all("input, select, textarea", root).filter((each) => each.name && each.type !== "file" && !each.closest("[data-target]"));
const valueOf = (field) => (field.type === "checkbox" ? field.checked : field.value);

// A hidden field has no default of its own.
function defaultOf(field) {
  if (field.type === "checkbox") return field.defaultChecked;
  if (field.type === "hidden") return field.dataset.default ?? field.value;
  if (!field.options) return field.defaultValue;
  return ([...field.options].find((each) => each.defaultSelected) ?? field.options[0]).value;
}
export const isChanged = (field) => valueOf(field) !== defaultOf(field);

// The field of an entry goes by that entry, wherever in its list it now stands.
function keyOf(field) {
  const entry = field.closest("[data-entry]")?.dataset.entry;
  return entry === undefined ? field.name : field.name.replace(/\.\d+\./, `.${entry}.`);
}

export function keep(field) {
  const form = field.form;
  if (!form?.matches("[data-keep]") || !fieldsOf(form).includes(field)) return;
  const values = read(shelf(form), {});
  if (isChanged(field) || form.querySelector("[data-refused]")) values[keyOf(field)] = valueOf(field);
  else delete values[keyOf(field)];
  write(shelf(form), values);
}

function show(field, value) {
  field[field.type === "checkbox" ? "checked" : "value"] = value;
  // A choice that has gone is shown as such, and does not turn into the first of the list.
  if (field.selectedIndex === -1) field.add(new Option(document.body.dataset.gone, value, false, true));
}

export function set(field, value = defaultOf(field)) {
  show(field, value);
  keep(field);
}

export function restore(form) {
  if (form.querySelector("[data-saved]")) sessionStorage.removeItem(shelf(form));
  // So that a reload neither posts the form again nor says "Saved" again.
  if (form.querySelector("[data-saved], [data-refused]")) history.replaceState(null, "", location.pathname);
  const values = read(shelf(form), {});
  for (const field of fieldsOf(form)) show(field, values[keyOf(field)] ?? defaultOf(field));
}

export const valuesOf = (form, ...owners) =>
  Object.fromEntries(fieldsOf(form).filter((each) => owners.includes(ownerOf(each))).map((each) => [each.name, valueOf(each)]));

// With `asSent`, a field that has been retyped since is left alone.
export function clear(form, owners, asSent) {
  for (const field of fieldsOf(form)) {
    if (owners.includes(ownerOf(field)) && (!asSent || asSent[field.name] === valueOf(field))) set(field);
  }
}

// Whether the day's fields had to go.
export function turnDay(form) {
  const today = new Date().toDateString(), name = `${shelf(form)} day`, isNew = read(name, today) !== today;
  write(name, today);
  if (isNew) clear(form, ["day"]);
  return isNew;
}

// ---- Ticked rows, which may be on other pages of the table

export const ticked = () => new Set(all("[data-ticked]")[0]?.value.split(" ").filter(Boolean));

export function tick(boxes, on) {
  const places = ticked();
  for (const box of boxes) places[on ? "add" : "delete"](box.dataset.tick);
  set(all("[data-ticked]")[0], [...places].join(" "));
}

// ---- What follows from the fields

function inWords(field) {
  const label = field.getAttribute("aria-label") ?? field.labels[0].querySelector("span")?.textContent ?? field.labels[0].textContent;
  return field.type === "checkbox" ? label.trim() : `${label}: ${field.selectedOptions?.[0].text ?? field.value}`;
}

export function refresh() {
  for (const part of all("[data-when]")) {
    const chosen = part.closest("form").elements[part.dataset.when].value;
    part.hidden = part.dataset.is === undefined ? !chosen : !part.dataset.is.split(" ").includes(chosen);
  }
  for (const list of all(".picker select")) list.previousSibling.textContent = list.selectedOptions[0].text;
  const places = ticked(), boxes = all("[data-tick]");
  for (const box of boxes) box.checked = places.has(box.dataset.tick);
  for (const box of all("[data-tick-all]")) box.checked = boxes.length > 0 && boxes.every((each) => each.checked);
  for (const count of all("[data-count]")) count.textContent = places.size;
  for (const note of all("[data-holds]")) {
    note.textContent = fieldsOf(note.closest("details")).filter(isChanged).map(inWords).join("; ");
  }
  for (const note of all("[data-unsaved]")) {
    const form = note.closest("form"), picked = all("[type=file]", form).some((each) => each.files.length);
    note.hidden = !(note.matches("[data-refused]") || picked || fieldsOf(form).some(isChanged));
    if (!note.hidden) form.querySelector("[data-saved]")?.remove();
  }
}
