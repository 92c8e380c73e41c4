"""Results in words and tables, the same for pages and the command line."""
