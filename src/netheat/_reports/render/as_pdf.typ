// Lays out a document given as JSON. Its strings are only ever shown, never evaluated.
#let data = json(bytes(sys.inputs.document))
#let side = (left: 20mm, right: 12mm, top: 20mm, bottom: 27mm)
#let rule = 0.5pt

#set document(title: data.title.replace("\n", " / "))
#set text(font: "Libertinus Serif", lang: data.lang, ligatures: false, hyphenate: false, overhang: false)
#set text(top-edge: 0.75em, bottom-edge: -0.2em)
#set par(leading: 0.17em, spacing: 0.35em)
#set block(spacing: 0.45em)
#set page(paper: "a4", margin: side, footer-descent: 2mm, footer: context {
  set text(size: 9pt)
  let sheet = data.sheet.replace("{page}", str(here().page()))
  grid(
    columns: (1fr, auto), stroke: (top: rule), inset: (column, _) => (top: 3pt, left: column * 1em),
    data.title, sheet.replace("{pages}", str(counter(page).final().first())),
  )
})

// A unit must not break at its slash, and a word wider than its cell must break somewhere.
#let unit = regex("(МДж|кДж|БТЕ|кг|мг|г|MJ|Btu|kg|mg|g)/\p{L}{1,4}³?")
#let shown(string, longest: 30) = if string.len() <= longest and "/" not in string { string } else {
  show unit: box
  show regex("[^\s]{" + str(calc.max(longest, 9)) + ",}"): word => word.text.clusters().map(box).join()
  string
}
#let or-line(string) = if string != "" { shown(string, longest: 18) } else {
  box(width: 1fr, height: 0.75em, stroke: (bottom: rule))
}

#let masthead(part) = {
  let lines(texts) = for (at, line) in texts.enumerate() {
    par(text(weight: if at == 0 { "bold" } else { "regular" }, shown(line, longest: 20)))
  }
  let pairs = part.pairs.map(((label, value)) => par[#label: #or-line(value)]).join()
  grid(
    columns: (1fr, 68mm), column-gutter: 8mm,
    lines(part.left) + pairs, { set par(spacing: 0.6em); lines(part.right) },
  )
}

#let paragraph(part) = {
  let body = shown(part.text, longest: 45)
  if part.style == "title" {
    let title = align(center, text(size: 1.17em, strong(body)))
    block(above: 0.9em, below: 0.6em, width: 100%, sticky: true, title)
  }
  else if part.style == "heading" { block(above: 0.75em, below: 0.35em, sticky: true, strong(body)) }
  else if part.style == "closing" { block(sticky: true, breakable: false, body) }
  else if part.style == "strong" { par(strong(body)) }
  else if part.style == "centred" { block(width: 100%, align(center, body)) }
  else if part.style == "formula" { pad(left: 6mm, par(hanging-indent: 6mm, body)) }
  else { par(body) }
}

#let details(part) = grid(
  columns: (1fr,) * part.across, column-gutter: 1em, row-gutter: 0.35em,
  ..part.pairs.map(((label, value)) => [#label: #or-line(value)]),
)

#let cells(part) = {
  let count = part.widths.len()
  set text(size: if count > 12 { 8pt } else if count > 6 { 0.83em } else { 0.92em })
  let per-line = if count > 6 { 74 } else { 60 } // wide letters
  let letters = part.widths.map(width => calc.max(4, int(width / part.widths.sum() * per-line)))
  let ways = part.align.clusters().map(letter => (l: left, c: center, r: right).at(letter) + horizon)
  set table.cell(breakable: part.rows.any(row => row.any(cell => cell.len() > 1500)))
  table(
    columns: part.widths.map(width => width * 1fr), stroke: rule, inset: (x: 0.35em, y: 0.22em),
    align: (column, row) => if row == 0 { center + horizon } else { ways.at(column) },
    table.header(..part.header.map(title => shown(title))),
    ..part.rows.map(row => row.enumerate().map(((at, cell)) => {
      let body = shown(cell, longest: if part.align.at(at) == "l" { letters.at(at) } else { calc.max(letters.at(at), 16) })
      if at == part.strong { text(weight: "bold", body) } else { body }
    })).flatten(),
  )
}

#let signatures(part) = block(breakable: false, sticky: true, above: 0.9em, grid(
  columns: (1fr, 38mm, 55mm), column-gutter: 5mm, align: (left + bottom, center + bottom, center + bottom),
  ..part.rows.map(((role, name)) => (
    pad(top: 0.45em, bottom: 2pt, shown(role)), [], pad(bottom: 2pt, shown(name, longest: 18)), [],
    ..data.captions.map(caption => grid.cell(stroke: (top: rule), inset: (top: 1pt), text(size: 0.67em, caption))),
  )).flatten(),
))

#let makers = (masthead: masthead, paragraph: paragraph, details: details, grid: cells, signatures: signatures)
#let body = data.blocks.map(part => makers.at(part.kind)(part)).join()

// 12 pt, unless a smaller size keeps a one-sample report on its page.
#if not data.one_page { text(size: 12pt, body) } else { context {
  let (width, height) = (210mm - side.left - side.right, 297mm - side.top - side.bottom)
  let fits(size) = measure(text(size: size * 1pt, body), width: width).height <= height * data.at("fill", default: 0.995)
  let size = (12, 11.5, 11, 10.5, 10, 9.5, 9, 8.5, 8).find(fits)
  if size == none { size = 10 }
  [#metadata(size)<size>]
  text(size: size * 1pt, body)
} }
