"""Text as every stage needs it: normalised, put in words, or made inert."""
