"""Briefings and drill cards, for the screen and for paper."""
