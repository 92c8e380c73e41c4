"""Defaults that the command line shows in its help, before any calculation is imported."""

DEFAULT_STUDY = "lima"
DEFAULT_FIELDS = 1000
DEFAULT_SEED = 2018
DATA_VARIABLE = "QUAKEBRIEF_DATA"
