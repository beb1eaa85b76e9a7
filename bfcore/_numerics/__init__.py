"""General numerical tools, with no statistics in them."""
