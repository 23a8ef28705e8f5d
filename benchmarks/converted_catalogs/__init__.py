"""Whole catalogs of made-up vendors, as converters leave them, with their truth."""
