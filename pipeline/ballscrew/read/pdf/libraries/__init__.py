"""pdfplumber and camelot: rival grids, the rescue of rows that the geometry missed, and verification."""
