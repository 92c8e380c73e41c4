"""Hospitals as a study describes them: by plain attributes, or in full by a facility file."""
