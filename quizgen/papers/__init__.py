"""A set of papers: its spec, its roster, and the key that grades it."""
