// A click on a heading sorts its table. Empty cells stay last.
document.addEventListener("click", (event) => {
  const heading = event.target.closest(".summary .sortable th");
  if (!heading) return;
  const table = heading.closest("table");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const each of table.tHead.rows[0].cells) each.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

  const text = (row) => row.cells[heading.cellIndex].textContent;
  const number = (row) => Number(text(row).replace("\u2212", "-").replace(",", ".").replaceAll("\u00a0", ""));
  const empty = (row) => text(row) === "\u2014";
  const compare = heading.classList.contains("r")
    ? (a, b) => number(a) - number(b)
    : (a, b) => text(a).localeCompare(text(b), undefined, { numeric: true });
  const rows = [...table.tBodies[0].rows];
  table.tBodies[0].append(...rows.sort((a, b) => empty(a) - empty(b) || sign * compare(a, b) || 0));
});

// A button saves the chart of its section, as it is or as a picture of twice its size.
document.addEventListener("click", async (event) => {
  const button = event.target.closest(".summary [data-save]");
  if (!button) return;
  const chart = button.closest("section").querySelector("svg").cloneNode(true);
  const [, , width, height] = chart.getAttribute("viewBox").split(" ");
  chart.setAttribute("width", width);
  chart.setAttribute("height", height);
  const text = new XMLSerializer().serializeToString(chart);
  let address = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  if (button.dataset.save.endsWith(".png")) {
    const image = Object.assign(new Image(), { src: address });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    address = URL.createObjectURL(await new Promise((done) => canvas.toBlob(done)));
  }
  Object.assign(document.createElement("a"), { href: address, download: button.dataset.save }).click();
});
