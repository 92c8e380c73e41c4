"""A building's history to its tag."""
