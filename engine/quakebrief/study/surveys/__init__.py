"""Damage surveys and experts' estimates, read and checked."""
