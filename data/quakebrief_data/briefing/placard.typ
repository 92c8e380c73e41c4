#set page(flipped: true, margin: 8mm, header: none, footer: none)
#set text(size: 16pt)
#let face(p) = {
  set align(center)
  set par(spacing: 14pt, leading: 7pt)
  if p.exercise != "" { block(text(size: 24pt, weight: "bold", p.exercise)) }
  block(above: 14pt, below: 16pt, text(size: 76pt, weight: "bold", p.word))
  block(text(size: 22pt, weight: "bold", p.instruction))
  if p.advisory != "" { block(width: 100%, stroke: 2pt, inset: 7pt, strong(p.advisory)) }
  grid(
    columns: (1fr, 40mm),
    gutter: 10pt,
    align: (left, center + top),
    grid(columns: (auto, 1fr), align: top + left, column-gutter: 12pt, row-gutter: 10pt, ..p.facts.map(((name, value)) => (strong(name), value)).flatten()),
    [#image(bytes(p.code), width: 40mm, alt: p.link) #text(size: 10pt, p.scan)],
  )
  block(p.foot)
}
// Long notes shrink a placard; they never push it onto a second page.
#let (width, height) = (255mm, 168mm)
#for p in d.placards {
  pagebreak(weak: true)
  place(center + horizon, rect(width: width + 19mm, height: height + 19mm, stroke: 7mm + rgb(p.colour)))
  place(center + horizon, context {
    let body = block(width: width, face(p))
    scale(calc.min(1, height / measure(body).height) * 100%, reflow: true, body)
  })
}
