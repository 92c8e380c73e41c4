"""The sections of the Tagging page."""
