"""The side panel that every page shares, its place in the address bar, and the baseline."""
