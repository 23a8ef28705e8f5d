"""The forms that a table takes on its way to rows: sections, headings and cells in their columns."""
