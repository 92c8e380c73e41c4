"""Aftershock rates, the collapse risk that they bring, and tags, after Luco et al. (2011)."""
