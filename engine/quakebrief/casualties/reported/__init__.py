"""Reports from some districts narrow the estimate for all. docs/reports.md has the method."""
