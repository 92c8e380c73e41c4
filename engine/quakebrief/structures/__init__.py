"""What damage does to a structure, from incremental dynamic analysis."""
