"""The Briefing page, which also plays the drill: ``page.py`` is its script, and the rest is what it draws."""
