"""Merged cells that a page break cuts in two: one page shows the value, and the other a blank."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from ballscrew.read.grid import Cell, Grid

Row = tuple[Cell, ...]

_CODE = re.compile(r"[A-ZА-Я]{1,8}[ -]?(\d\d)")
_FIGURE = re.compile(r"[\d\s.,×x/\-–—]+")
_UNPROVEN = "The cell is blank, and was read as one that is merged with the row over the page break."


def heading_depth(grid: Grid) -> int:
    return len(list(takewhile(lambda row: not _is_body(row), grid.rows)))


def _is_body(row: Row) -> bool:
    texts = [cell.text for cell in row if cell.text]
    return 2 * sum(bool(_FIGURE.fullmatch(text) or _CODE.match(text)) for text in texts) > len(texts)


def with_cut_cells_filled(before: Grid, after: Grid) -> tuple[Grid, Grid]:
    """The last table of a page and the first of the next."""
    depths = heading_depth(before), heading_depth(after)
    upper, lower = [list(row) for row in before.rows[depths[0] :]], [list(row) for row in after.rows[depths[1] :]]
    if not (upper and lower and _is_one_table(before.rows[: depths[0]], after.rows[: depths[1]], upper[0], lower[0])):
        return before, after
    rows = upper + lower
    cuts = {at: cut for at in range(len(rows[0])) if (cut := _cut_rows(rows, at, len(upper)))}
    merging = {at for part in (upper, lower) for a, b in pairwise(part) for at in cuts if _are_merged(a[at], b[at])}
    for at, (source, blanks) in cuts.items():
        # A table that merges no other cells may just lack a value.
        is_proven = at in merging or (bool(merging) and len(cuts) > 1)
        if is_proven or 2 * len(cuts) >= len(rows[0]):
            cell = replace(rows[source][at], doubt=rows[source][at].doubt if is_proven else _UNPROVEN)
            for row in blanks:
                is_repeat = source < row or row > blanks.start
                rows[row][at] = replace(cell, page=rows[row][at].page, box=rows[row][at].box, spanned=is_repeat)
    return (
        replace(before, rows=(*before.rows[: depths[0]], *map(tuple, upper))),
        replace(after, rows=(*after.rows[: depths[1]], *map(tuple, lower))),
    )


def _is_one_table(headings: Sequence[Row], repeated: Sequence[Row], upper: list[Cell], lower: list[Cell]) -> bool:
    def words(rows: Sequence[Row]) -> set[str]:
        return {word for row in rows for cell in row for word in cell.text.split()}

    return len(upper) == len(lower) and (not (headings and repeated) or words(headings) == words(repeated))


def _are_merged(upper: Cell, lower: Cell) -> bool:
    return lower.spanned and lower.box == upper.box


def _cut_rows(rows: Sequence[list[Cell]], column: int, page_break: int) -> tuple[int, range] | None:
    """The row that shows the value and those that share it, if the column's only blanks lie at the break."""
    blanks = [at for at, row in enumerate(rows) if not row[column].text]
    if not blanks or len(blanks) != blanks[-1] - blanks[0] + 1:
        return None
    span = range(blanks[0], blanks[-1] + 1)
    if page_break not in (span.start, span.stop):
        return None
    source = page_break - 1 if span.start == page_break else page_break
    sizes = {size for at in (source, *span) if (size := _size(rows[at]))}
    return (source, span) if len(sizes) < 2 else None


def _size(row: Sequence[Cell]) -> str | None:
    """Models that share a cell are of one size."""
    return next((match[1] for cell in row if (match := _CODE.match(cell.text))), None)
