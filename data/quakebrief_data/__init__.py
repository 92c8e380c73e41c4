"""Coefficient tables, libraries, built-in studies and land outlines. SOURCES.md credits each."""
