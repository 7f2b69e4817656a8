// Lays out a document given as JSON. Its strings are only ever shown, never evaluated.
#let data = json(bytes(sys.inputs.document))
#let side = (left: 20mm, right: 12mm, top: 20mm, bottom: 27mm)
#let rule = 0.5pt

#set document(title: data.title.replace("\n", " / "))
#set text(font: "Libertinus Serif", lang: data.lang, ligatures: false, hyphenate: false, overhang: false)
#set text(top-edge: 0.75em, bottom-edge: -0.2em)
#set par(leading: 0.14em, spacing: 0.28em)
#set block(spacing: 0.4em)
#set page(paper: "a4", margin: side, footer-descent: 2mm, footer: context {
  set text(size: 10pt)
  let sheet = data.sheet.replace("{page}", str(here().page()))
  grid(
    columns: (1fr, auto), stroke: (top: rule), inset: (column, _) => (top: 3pt, left: column * 1em),
    data.title, sheet.replace("{pages}", str(counter(page).final().first())),
  )
  if "footnote" in data { block(above: 2pt, text(size: 8pt, data.footnote)) }
})
#set page(background: rotate(-55deg, text(size: 72pt, fill: luma(85%), data.watermark))) if "watermark" in data
#if "attachment" in data {
  let (name, text, description) = data.attachment
  pdf.attach(name, bytes(text), relationship: "data", mime-type: "application/json", description: description)
}

// Neither a unit nor a designation may break, and a word wider than its cell must break somewhere.
#let unbroken = regex("(МДж|кДж|БТЕ|кг|мг|г|MJ|kJ|Btu|kg|mg|g)/\p{L}{1,4}³?|" + data.unbroken)
#let shown(string, longest: 30) = if string.len() <= longest and unbroken not in string { string } else {
  show unbroken: box
  show regex("[^\s]{" + str(calc.max(longest, 9)) + ",}"): word => {
    let letters = word.text.clusters().map(box)
    if letters.len() > 40 { letters.join() } else { box(letters.join()) } // whole if a line holds it
  }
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
  let logo = if part.logo != () { pad(right: 3mm, image(bytes(part.logo), width: 20mm)) }
  grid(
    columns: (auto, 1fr, 58mm), column-gutter: (0mm, 4mm),
    logo, lines(part.left) + pairs, { set par(spacing: 0.6em); lines(part.right) },
  )
}

#let paragraph(part) = {
  let body = shown(part.text, longest: 45)
  set block(width: 100%, sticky: part.keep, spacing: 0.28em)
  if part.style == "title" { block(above: 0.9em, below: 0.6em, align(center, text(size: 1.17em, strong(body)))) }
  else if part.style == "heading" { block(above: 0.65em, strong(body)) }
  else if part.style == "strong" { block(strong(body)) }
  else if part.style == "centred" { block(above: 0.6em, align(center, body)) }
  else if part.style == "formula" { block(inset: (left: 6mm), par(hanging-indent: 6mm, body)) }
  else { block(body) }
}

#let details(part) = grid(
  columns: (1fr,) * part.across, column-gutter: 1em, row-gutter: 0.28em,
  ..part.pairs.map(((label, value)) => [#label: #or-line(value)]),
)

#let cells(part, size) = {
  let count = part.widths.len()
  set text(size: 1pt * calc.min(size, if count > 12 { 8 } else if count > 9 { 9 } else if count > 6 { 10 } else { 11 }))
  let per-line = if count > 6 { 74 } else { 60 } // wide letters
  let letters = part.widths.map(width => calc.max(4, int(width / part.widths.sum() * per-line)))
  let ways = part.align.clusters().map(letter => (l: left, c: center, r: right).at(letter) + horizon)
  set table.cell(breakable: false)
  table(
    columns: part.widths.map(width => width * 1fr), stroke: rule, inset: (x: 0.35em, y: 0.18em),
    align: (column, row) => if row == 0 { center + horizon } else { ways.at(column) },
    table.header(..part.header.map(title => shown(title))),
    ..part.rows.zip(part.tall).map(((row, tall)) => row.enumerate().map(((at, cell)) => {
      let body = shown(cell, longest: if part.align.at(at) == "l" { letters.at(at) } else { calc.max(letters.at(at), 16) })
      if at == part.strong { body = text(weight: "bold", body) }
      if tall { table.cell(breakable: true, align: top, body) } else { body }
    })).flatten(),
  )
}

#let signatures(part) = block(breakable: false, sticky: true, grid(
  columns: (1fr, 38mm, 55mm), column-gutter: 5mm, align: bottom, inset: (top: 1em),
  ..part.rows.map(((role, name)) => (shown(role), or-line(""), or-line(name))).flatten(),
))

#let body(size) = text(size: size * 1pt, data.blocks.map(part => {
  if part.kind == "grid" { cells(part, size) } else {
    (masthead: masthead, paragraph: paragraph, details: details, signatures: signatures).at(part.kind)(part)
  }
}).join())

#if data.least_size == 12 { body(12) } else { context {
  let (width, height) = (210mm - side.left - side.right, 297mm - side.top - side.bottom)
  let sizes = (12, 11.5, 11, 10.5, 10, 9.5, 9).filter(size => size >= data.least_size)
  let fitting(pages) = sizes.find(size => measure(body(size), width: width).height <= height * pages)
  // `fill` is the share of a page that is sure to fit, and `stretch` the share that may.
  let sure = fitting(data.at("fill", default: 0.995))
  let on-two = fitting(1.75)
  let size = if sure != none { sure }
    else if fitting(data.at("stretch", default: 0)) != none { sizes.last() }
    else if on-two != none { calc.max(on-two, 10) }
    else { 10 }
  [#metadata(size)<size>]
  body(size)
} }
