"""Undoes what pandas, and the converters built on it, write in a sheet's empty cells."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.read.grid import Cell

Row = Sequence[Cell]

_FILLER = re.compile(r"Unnamed: ?\d+(?:\\?_level\\?_\d+)?|NaN|nan|NaT|<NA>")
_NULLS = ("None", "null", "NULL")
_FIGURE = re.compile(r"\d[\d.,]*")
# The second of two equal headings.
_NUMBERED = re.compile(r"(.*\D.*)\.\d\d?", re.DOTALL)


def without_fillers(rows: list[Row]) -> list[Row]:
    if not any(cell.text in _NULLS or _FILLER.fullmatch(cell.text) for row in rows for cell in row):
        return rows
    of_figures = {at for row in rows for at, cell in enumerate(row) if _FIGURE.fullmatch(cell.text)}
    filled = {at for row in rows for at, cell in enumerate(row) if not _may_be_filler(cell)}
    of_words = filled - of_figures
    emptied = [_emptied(row, of_words, is_first=row is rows[0]) for row in rows]
    return [_with_headings_unnumbered(emptied[0]), *emptied[1:]]


def _may_be_filler(cell: Cell) -> bool:
    return cell.text in ("", *_NULLS) or bool(_FILLER.fullmatch(cell.text))


def _emptied(row: Row, of_words: set[int], is_first: bool) -> Row:
    """`None` is also a word of catalogs. It stays in a column of words, and in a card's row such as `Preload`."""
    is_of_card = not is_first and bool(row) and row[0].text.istitle() and all(cell.text == "None" for cell in row[1:])
    words = set(range(len(row))) if is_of_card and row[0].text != "None" else of_words
    return [
        replace(cell, text="") if _may_be_filler(cell) and not (cell.text in _NULLS and at in words) else cell
        for at, cell in enumerate(row)
    ]


def _with_headings_unnumbered(row: Row) -> Row:
    texts = {cell.text for cell in row}
    matches = (_NUMBERED.fullmatch(cell.text) for cell in row)
    return [
        replace(cell, text=match[1]) if match and match[1] in texts else cell
        for cell, match in zip(row, matches, strict=True)
    ]
