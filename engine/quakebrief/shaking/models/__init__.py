"""Ground-motion models: one module for each paper, one function for each term."""
