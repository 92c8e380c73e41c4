"""Parts of pages: each function draws one section from a result."""
