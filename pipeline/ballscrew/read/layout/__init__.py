"""Words and rulings on a page to tables: the geometry that PDF and OCR share."""
