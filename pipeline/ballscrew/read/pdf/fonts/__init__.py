"""Fonts that do not say, or say wrongly, which characters their glyphs are."""
