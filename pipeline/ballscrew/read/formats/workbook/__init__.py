"""Spreadsheets. Each format is loaded into `Sheet`s, and `reader` finds the tables on those."""
