"""The sections of the Hospitals page."""
