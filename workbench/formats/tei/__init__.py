"""Feature structures and their declarations in TEI XML."""
