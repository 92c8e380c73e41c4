"""Files in and out: bytes become checked tables, and tables become safe CSV."""
