"""The rows and cells of an HTML table."""

import re

from lxml.etree import _Element

# Fewer cells in a first row may be a title and a unit line.
_NARROWEST_FUSED = 4


def rows_of(table: _Element) -> list[list[_Element]]:
    """The table's own rows, with the head first and the foot last wherever the source has them."""
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    rows.sort(key=lambda row: {"thead": 0, "tfoot": 2}.get(row.getparent().tag, 1))
    return _with_fused_rows_apart([list(row.iterchildren("td", "th")) for row in rows])


def _with_fused_rows_apart(rows: list[list[_Element]]) -> list[list[_Element]]:
    """Where both tags between two rows are lost, the second hangs out of the table, under no heading."""
    width = sum(span(cell, "colspan") for cell in rows[0]) if rows else 0
    if width < _NARROWEST_FUSED or 2 * sum(len(row) == width for row in rows) <= len(rows):
        return rows
    is_fused = (len(row) > width and not len(row) % width for row in rows)
    return [
        row[start : start + width] if fused else row
        for row, fused in zip(rows, is_fused, strict=True)
        for start in (range(0, len(row), width) if fused else [0])
    ]


def rows_of_closed_head(rows: list[list[_Element]]) -> int:
    """A browser ends a span with the `thead`. Converters let it run on, and then leave room for it in the next row."""
    head = sum(row[0].getparent().getparent().tag == "thead" for row in rows if row)
    widths = [sum(span(cell, "colspan") for cell in row) for row in (*rows[:1], *rows[head : head + 1])]
    return head if len(widths) == 2 and widths[1] >= widths[0] else 0


def is_grid(table: _Element) -> bool:
    """A smaller table inside a cell only stacks that cell's lines."""
    if next(table.iterancestors("td", "th"), None) is None:
        return True
    return sum(len(row) > 1 for row in rows_of(table)) > 1


def span(cell: _Element, name: str) -> int:
    match = re.match(r"\W*([0-9]{1,9})", cell.get(name, ""))
    return int(match[1]) if match else 1
