"""Tables of which a converter kept only the order of the cells: their records, their columns and their headings."""
