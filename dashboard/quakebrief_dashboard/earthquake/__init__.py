"""A study of any earthquake, anywhere."""
