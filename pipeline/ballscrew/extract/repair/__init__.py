"""Undoing the damage of converters: cells and headings that left their columns."""
