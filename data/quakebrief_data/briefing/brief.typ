#let section(part) = block(breakable: false)[
  == #part.title
  #list(..part.lines)
]
#let estimate(part) = grid.cell(inset: 6pt, stroke: if part.mark == "" { 0.4pt + grey } else { 1.2pt })[
  #set par(spacing: 5pt)
  *#part.title* #text(size: 8.5pt, fill: grey, part.mark)

  #text(size: 8.5pt, part.chances_title)
  #grid(
    columns: (1fr,) * part.chances.len(),
    align: center,
    ..part.chances.map(((toll, chance)) => text(size: 9pt)[#toll \ *#chance*]),
  )

  #text(size: 9.5pt, part.plan)

  #text(size: 8.5pt, fill: grey, part.record)
]
#let front = [
  = #d.title
  #d.earthquake

  #block(width: 100%, inset: 9pt, radius: 3pt, fill: rgb(d.alert.colour))[
    #set text(fill: rgb(d.alert.ink), weight: "bold")
    #text(size: 17pt, d.alert.name) \ #text(size: 13pt, d.headline)
  ]
  #grid(columns: (1fr, 1fr), gutter: 8pt, ..d.estimates.parts.map(estimate))
  #if d.estimates.why != "" { text(size: 9.5pt, d.estimates.why) }
  #figures(d.figures)
  #text(size: 9pt, fill: grey, d.key)

  #grid(
    columns: (1fr, 1fr),
    gutter: 14pt,
    image(bytes(d.map), width: 100%, alt: d.map_title),
    [
      == #d.alert.title
      #grid(
        columns: (auto, 1fr, auto),
        gutter: 5pt,
        align: (left, left, right),
        ..d.alert.bands.map(band => (band.label, rect(width: band.share * 100%, height: 8pt, fill: rgb(band.colour)), band.chance)).flatten(),
      )
      == #d.worst_title
      #listing(d.worst)
    ],
  )
  #grid(columns: (1fr, 1fr), column-gutter: 14pt, row-gutter: 12pt, ..d.sections.enumerate().map(((at, part)) => grid.cell(colspan: if at < 2 { 1 } else { 2 }, section(part))))

  #line(length: 100%, stroke: 0.4pt + grey)
  #d.left_out
]
// Long names shrink the page a little; they never push it onto a second.
#layout(room => {
  let body = block(width: room.width, align(left, front))
  let fit = calc.min(1, (room.height - 2pt) / measure(body).height)
  place(top + center, scale(fit * 100%, origin: top, reflow: true, body))
})
#pagebreak()
#set text(size: 9pt)
= #d.annex_title
== #d.felt.title
#grid(
  columns: (1.2fr, 1fr),
  gutter: 14pt,
  image(bytes(d.felt.map), width: 100%, alt: d.felt.map_title),
  [#listing(d.felt.degrees) #listing(d.felt.towns)],
)
#for part in d.annex [
  == #part.title
  #if "rows" in part { listing(part.rows) } else { list(..part.lines) }
]
