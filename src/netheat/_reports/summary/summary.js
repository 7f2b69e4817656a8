// A click on a heading sorts its table. Empty cells stay last.
document.addEventListener("click", (event) => {
  const heading = event.target.closest(".summary .sortable th");
  if (!heading) return;
  const table = heading.closest("table");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const each of table.tHead.rows[0].cells) each.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

  const text = (row) => row.cells[heading.cellIndex].textContent;
  const number = (row) => Number(text(row).replace("\u2212", "-").replace(",", "."));
  const empty = (row) => text(row) === "\u2014";
  const compare = heading.classList.contains("r")
    ? (a, b) => number(a) - number(b)
    : (a, b) => text(a).localeCompare(text(b), undefined, { numeric: true });
  const rows = [...table.tBodies[0].rows];
  table.tBodies[0].append(...rows.sort((a, b) => empty(a) - empty(b) || sign * compare(a, b) || 0));
});
