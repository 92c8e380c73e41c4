"""The sections of the Fragility page."""
