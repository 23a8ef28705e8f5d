"""PDF files to grids: screen each page, find its tables, and fall back on pdfplumber, camelot or OCR."""

from ballscrew.read.pdf.reader import read_pdf

__all__ = ["read_pdf"]
