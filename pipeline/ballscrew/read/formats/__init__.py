"""A reader for each file format that states its own cells, and for pictures."""
