"""The inputs that every page shares, and their place in the address bar."""
