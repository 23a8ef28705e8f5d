"""From the chosen reading of a table to the values of its products."""
