"""A study: checked, immutable inputs that every calculation starts from."""
