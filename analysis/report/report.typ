// Lays out the report that pdf.py passes in as JSON. Strings from it are only ever placed, never evaluated.
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1D2733")
#let muted = rgb("#556170")
#let brand = rgb("#0B5A8A")
#let hairline = 0.5pt + rgb("#D5DAE0")
#let tones = (
  neutral: (rgb("#E9EDF1"), ink),
  good: (rgb("#D9F0E7"), rgb("#005A41")),
  fair: (rgb("#FCF0C8"), rgb("#654B00")),
  poor: (rgb("#FBDDC2"), rgb("#833800")),
  bad: (rgb("#9E2F0B"), white),
)

#set document(title: report.title)
#set text(font: ("Source Sans Pro", "DejaVu Sans"), size: 10pt, fill: ink, lang: "en", region: "gb")
#set par(leading: 0.58em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 18mm, bottom: 20mm),
  footer: context text(8pt, fill: muted, grid(
    columns: (1fr, auto),
    column-gutter: 1em,
    report.title,
    [AnthroWeb #report.version · Page #counter(page).display("1 of 1", both: true)],
  )),
)
#show heading.where(level: 1): it => block(
  above: 1.6em, below: 0.8em, width: 100%, sticky: true, inset: (bottom: 5pt), stroke: (bottom: 1pt + brand),
  text(16pt, weight: "semibold", fill: brand, it.body),
)
#show heading: set block(above: 1.5em, below: 0.8em)
#set table(stroke: (x: none, top: none, bottom: hairline), inset: (x: 4pt, y: 3.6pt))
// A very long word may break anywhere, rather than run into its neighbour.
#show regex("[^\\s\u{200B}]{36,}"): word => word.text.clusters().join(sym.zws)
#show heading.where(level: 2): set text(12.5pt, weight: "semibold", fill: brand)
#show heading.where(level: 3): set text(10.5pt, weight: "semibold", fill: brand)
#show heading.where(level: 4): set text(10pt, weight: "semibold", fill: muted)

#let get(part, name) = part.at(name, default: "")
#let badge(words, tone) = box(
  fill: tones.at(tone).at(0), radius: 3pt, inset: (x: 4pt), outset: (y: 2.5pt),
  text(8pt, weight: "semibold", fill: tones.at(tone).at(1), words),
)
#let title(words) = if words != "" { block(sticky: true, below: 0.6em, text(9.5pt, weight: "semibold", words)) }
#let caption(words) = if words != "" { block(above: 0.7em, text(8.5pt, fill: muted, words)) }

#let card(it) = {
  text(weight: "semibold", it.label)
  block(above: 0.8em, below: 0.7em, {
    text(if it.value.len() > 14 { 12pt } else { 20pt }, weight: "semibold", fill: brand, it.value)
    if get(it, "badge") != "" { h(8pt); box(baseline: -3pt, badge(it.badge, it.at("tone", default: "neutral"))) }
  })
  if get(it, "interval") != "" { block(below: 0.8em, text(9pt, fill: muted, it.interval)) }
  text(9pt, get(it, "text"))
}

#let cards(items) = {
  // An even number goes in twos, which keeps a corrected figure beside its observed one.
  let across = if calc.rem(items.len(), 6) == 3 { 3 } else { calc.min(items.len(), 2) }
  for row in items.chunks(calc.max(across, 1)) {
    block(breakable: false, spacing: 8pt, grid(
      columns: (1fr,) * across, gutter: 8pt, inset: 8pt,
      ..row.map(it => grid.cell(stroke: hairline, card(it))),
    ))
  }
}

#let is-long(it) = it.rows.len() > if it.at("text_columns", default: 1) > 1 { 8 } else { 16 } // rows of words are taller
#let figures(it) = block(breakable: is-long(it), above: 1.3em, below: 1.3em, width: 100%, {
  let (width, words) = (it.columns.len(), it.at("text_columns", default: 1))
  let cell(value) = if type(value) == str { value } else { badge(value.text, value.tone) }
  let row(cells) = if cells.len() == 1 and width > 1 {
    (table.cell(colspan: width, align: left, fill: rgb("#F3F5F7"), text(weight: "semibold", cell(cells.first()))),)
  } else { cells.map(cell) }
  // The title is part of the header, so that it is repeated on every page of a long table.
  let top-row = if it.title == "" { () } else {
    (table.cell(colspan: width, align: left, stroke: none, inset: (x: 0pt, y: 3pt), text(9.5pt, weight: "semibold", it.title)),)
  }
  set text(if width > 8 { 7.5pt } else { 8.5pt }, number-width: "tabular")
  show regex("\\([−+]?[0-9.]+ to [−+]?[0-9.]+\\)"): box // an interval wraps as one
  // Columns take the room they need, and share out what is left over.
  layout(room => {
    let made(columns) = table(
      columns: columns,
      align: (x, y) => (if x < words { left } else { right }) + (if y == top-row.len() { bottom } else { top }),
      table.header(..top-row, ..it.columns.map(name => text(weight: "semibold", fill: muted, name))),
      table.hline(stroke: 0.6pt + muted),
      ..it.rows.map(row).flatten(),
    )
    let full = it.rows.filter(cells => cells.len() == width)
    let length(value) = if type(value) == str { value.len() } else { value.text.len() + 3 }
    let bold(name) = measure(text(weight: "semibold", name)).width
    let needs(heading-width) = range(width).map(x => {
      let longest = full.map(cells => cells.at(x)).sorted(key: value => -length(value)).slice(0, calc.min(full.len(), 30))
      calc.max(heading-width(it.columns.at(x)), ..longest.map(value => measure(cell(value)).width)) + 9pt
    })
    // If that is too wide the headings wrap, then a table of figures shrinks a little, and then the widest columns wrap.
    let widths = needs(bold)
    if widths.sum() > room.width { widths = needs(name => calc.max(calc.min(bold(name), 30pt), ..name.split(" ").map(bold))) }
    let (gaps, least) = (9pt * width, if words == 1 { 7pt / text.size } else { 1 })
    let scale = calc.clamp((room.width - gaps) / calc.max(widths.sum() - gaps, 1pt), least, 1)
    widths = widths.map(need => (need - 9pt) * scale + 9pt)
    set text(scale * 1em)
    let spare = room.width - widths.sum()
    let widest = calc.max(..range(width).map(k => (room.width - widths.sorted().slice(0, k).sum(default: 0pt)) / (width - k)))
    made(widths.map(need => if spare >= 0pt { need + spare / width } else { calc.min(need, widest) }))
  })
  caption(get(it, "caption"))
})

#let show-block(it) = {
  if it.type == "Heading" {
    heading(level: calc.min(2 + it.depth, 4), it.text)
  } else if it.type == "Text" {
    block(sticky: it.leads, par(it.text))
  } else if it.type == "Note" {
    let (fill, edge) = if get(it, "warning") == true { (rgb("#FDF6E3"), rgb("#E69F00")) } else { (rgb("#F0F6FA"), brand) }
    block(width: 100%, breakable: false, sticky: it.leads, fill: fill, stroke: (left: 2pt + edge), inset: 7pt, text(9pt, {
      if get(it, "title") != "" { strong(it.title + ". ") }
      it.text
    }))
  } else if it.type == "Facts" {
    block(breakable: it.items.len() > 12, table(
      columns: (30%, 70%),
      ..it.items.map(((name, value)) => (text(9pt, fill: muted, name), text(9pt, value))).flatten(),
    ))
  } else if it.type == "Cards" {
    cards(it.cards)
  } else if it.type == "Table" {
    figures(it)
  } else if it.type == "Chart" {
    let drawn = block(breakable: false, above: 1.3em, below: 1.3em, {
      set align(left)
      title(it.title)
      image(bytes(it.svg), format: "svg", width: 100%, alt: it.title)
      caption(it.caption)
    })
    if it.floats { place(auto, float: true, drawn) } else { drawn }
  } else if it.type == "SideBySide" {
    for pair in it.cells.chunks(2) {
      block(above: 1.3em, below: 1.3em, grid(
        columns: (1fr, 1fr), gutter: 0.2in, ..pair.map(blocks => blocks.map(show-block).join()),
      ))
    }
  } else {
    panic("no layout for a block of type " + it.type)
  }
}

#block(below: 0.9em, text(22pt, weight: "semibold", report.title))
#text(11pt, fill: muted, report.subtitle)
#for (number, chapter) in report.chapters.enumerate() {
  let body = heading(chapter.title) + chapter.blocks.map(show-block).join()
  // A short note on methods stays whole, so that the last page is never just its last lines.
  let prose = chapter.blocks.all(it => it.type in ("Heading", "Text", "Facts"))
  if prose and json.encode(chapter, pretty: false).len() < 3000 { block(breakable: false, above: 2.2em, body) } else { body }
  place.flush() // no chart floats into the next chapter
  if number == 0 and report.chapters.len() > 3 {
    block(breakable: false, above: 1.6em, { title("Contents"); outline(title: none, depth: 1) })
  }
}
