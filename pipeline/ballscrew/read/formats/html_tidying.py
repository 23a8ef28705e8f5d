"""Undoes what pages do to a table for the sake of screens: labels for phones, and one table cut into several."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.read.formats.sheet_tables import is_data
from ballscrew.read.grid import Cell, Grid


def without_cell_labels(rows: list[list[Cell]], labels: Sequence[Sequence[str]]) -> list[list[Cell]]:
    """Takes out the heading that every cell of a column repeats, and heads a table that has only those.

    `labels` has each cell's leading element, or its `data-label`.
    """
    width = len(rows[-1]) if rows else 0
    body = [at for at, own in enumerate(labels) if len(own) == len(rows[at]) == width and own == labels[-1]]
    shared = [label if label and not label[0].isdigit() else "" for label in labels[-1]] if len(body) > 1 else []
    rests = {at: [_after(cell, label) for cell, label in zip(rows[at], shared, strict=False)] for at in body}
    # A label that is all of its cell is the cell's own text.
    labelled = [bool(label) and any(rests[at][column].text for at in body) for column, label in enumerate(shared)]
    if 2 * sum(labelled) <= width or width < 3:
        return rows
    for at in body:
        rows[at] = [new if is_new else old for new, old, is_new in zip(rests[at], rows[at], labelled, strict=True)]
    headings = [
        Cell(label.rstrip(":： ") * is_used, rows[0][0].line) for label, is_used in zip(shared, labelled, strict=True)
    ]
    return rows if body[0] else [headings, *rows]


def _after(cell: Cell, label: str) -> Cell:
    return replace(cell, text=cell.text.removeprefix(label).lstrip(":： \n")) if label else cell


def joined(upper: Grid, lower: Grid) -> Grid | None:
    """Both as one, if they are a table's fixed head and its scrolling body, or two parts of one product's card."""
    if len(upper.rows[0]) != len(lower.rows[0]):
        return None
    is_split = not lower.above and not any(map(is_data, upper.rows)) and is_data(lower.rows[0])
    return replace(upper, rows=upper.rows + lower.rows) if is_split or _continues_card(upper, lower) else None


def _continues_card(upper: Grid, lower: Grid) -> bool:
    """A subtitle such as "Load ratings" may stand between them. One with a figure may name another product."""
    if len(upper.rows[0]) != 2 or len(lower.above) > 1 or re.search(r"\d", "".join(lower.above)):
        return False
    mine, theirs = ({row[0].text for row in grid.rows if is_data(row)} for grid in (upper, lower))
    are_labels = all(re.search(r"[^\W\dA-Z]", label) or len(label) < 4 for label in mine | theirs)
    return bool(mine and theirs) and are_labels and mine.isdisjoint(theirs)
