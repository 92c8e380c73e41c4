#for (index, card) in d.cards.enumerate() {
  if index > 0 { pagebreak() }
  [= #card.title]
  for words in card.lines { par(words) }
  figures(card.figures)
  if card.rows.len() > 1 { listing(card.rows, widths: (auto, 1fr)) }
}
