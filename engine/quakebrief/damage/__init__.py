"""From shaking to the chances of each damage state."""
