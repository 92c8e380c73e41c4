"""pydeck maps that need no network."""
