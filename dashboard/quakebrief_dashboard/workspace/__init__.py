"""Which study and event a visitor has open, and keeping their work."""
