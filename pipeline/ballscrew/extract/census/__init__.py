"""Holds the published rows against the document itself, to find what was printed and not read."""
