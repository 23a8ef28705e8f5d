"""Cuts a grid into sections, each a run of rows under its headings."""
