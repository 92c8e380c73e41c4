"""OpenQuake's input files."""
