"""What one cell says: its numbers, units, words and model codes."""
