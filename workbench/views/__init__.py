"""Trees, AVMs, charts and hierarchies, drawn for people."""
