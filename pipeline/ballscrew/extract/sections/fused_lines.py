"""A table from a converter that runs printed lines together where they overlap in height.

Heading tiers then follow one another on one line, a unit parts from its symbol, and a merged cell gets a line of its
own between two rows. Such a table is put back only if all of its headings and cells count out.
"""

from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.result import Note
from ballscrew.extract.sections.fused_headings import Labels, in_column_order
from ballscrew.extract.sections.fused_rows import columns_of
from ballscrew.extract.structure.table import Cells, Section
from ballscrew.read.grid import Cell, Grid

_FEWEST_FIGURES = 5
_PARTED = Note("headings_realigned", "info", "The table's lines had run together, and were parted again.")


def with_lines_parted(grid: Grid, index: int) -> Section | None:
    if grid.aligned:
        return None
    start = next((at for at, line in enumerate(grid.rows) if _is_row(line)), 0)
    labels = Labels.above(grid.rows[:start])
    body = labels and columns_of(grid.rows[start:], labels.count, labels.has_tolerances)
    if labels is None or not body or not (headings := in_column_order(labels, [row.cells for row in body])):
        return None
    rows = [(*row.cells, *[_joined(row.tolerances, row.cells[0])] * labels.has_tolerances) for row in body]
    titles = (" ".join(cell.text for cell in line) for line in grid.rows[: labels.start])
    # The tolerances' column has no heading, as nothing tells whose each is.
    tier = (*headings, *[Cell("")] * labels.has_tolerances)
    return Section(index, (*grid.above, *titles), (tier,), tuple(rows), notes=(_PARTED,))


def _is_row(line: Cells) -> bool:
    return (
        bool(line) and is_code(line[0].text) and sum(shape(cell.text) == "number" for cell in line) >= _FEWEST_FIGURES
    )


def _joined(tolerances: Cells, model: Cell) -> Cell:
    return Cell(" ".join(cell.text for cell in tolerances) or "—", model.line, model.page)
