"""Other programs' models, rewritten as studies."""
