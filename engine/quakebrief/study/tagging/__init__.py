"""What tagging needs of a study: buildings, their residual capacity, inspections and a catalogue."""
