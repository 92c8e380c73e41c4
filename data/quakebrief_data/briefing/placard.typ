#set page(flipped: true, margin: 8mm, header: none, footer: none)
#set text(size: 14pt)
#let face(p) = {
  set align(center)
  set par(spacing: 8pt, leading: 6pt)
  if p.exercise != "" { block(text(size: 24pt, weight: "bold", p.exercise)) }
  block(above: 14pt, below: 16pt, text(size: 76pt, weight: "bold", p.word))
  block(text(size: 22pt, weight: "bold", p.instruction))
  if p.advisory != "" { block(width: 100%, stroke: 2pt, inset: 7pt, strong(p.advisory)) }
  grid(
    columns: (1fr, 40mm),
    gutter: 10pt,
    align: (left, center + top),
    grid(columns: (auto, 1fr), column-gutter: 12pt, row-gutter: 7pt, ..p.facts.map(((name, value)) => (strong(name), value)).flatten()),
    [#image(bytes(p.code), width: 40mm, alt: p.link) #text(size: 10pt, p.scan)],
  )
  block(p.foot)
}
// Long notes shrink a placard; they never push it onto a second page.
#for p in d.placards {
  pagebreak(weak: true)
  block(width: 100%, height: 100%, fill: rgb(p.colour), inset: 7mm, block(width: 100%, height: 100%, fill: white, inset: 6mm, layout(room => {
    let body = block(width: room.width, face(p))
    let fit = calc.min(1, room.height / measure(body).height)
    place(horizon + center, scale(fit * 100%, reflow: true, body))
  })))
}
