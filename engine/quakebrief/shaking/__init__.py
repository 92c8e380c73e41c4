"""From an earthquake to correlated fields of shaking."""
