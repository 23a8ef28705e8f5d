"""Rows that each have a line, or two to a line, with their merged cells and tolerances on the lines between."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, least_value, shape
from ballscrew.extract.repair.shifted_rows import WRONG_SHAPE, misfit
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_TOLERANCE = re.compile(r"0|[-+±] ?\d+(?:[.,]\d+)?")
_FIGURE_THEN_THREAD = re.compile(r"([\d.,]+) (M\d\S*)")
_MOST_GAPS = 3
_NEAREST_ROWS = 2
# In `misfit`'s measure: one cell that is a third away from its neighbours.
_CLEAR_LEAD = 0.2


@dataclass(frozen=True)
class FusedRow:
    cells: Cells
    """The model first."""
    tolerances: Cells = ()
    below: Cells = ()
    """Merged cells that are centred between it and the next row."""


def columns_of(lines: Sequence[Cells], width: int, has_tolerances: bool) -> list[FusedRow] | None:
    """Each row with `width` cells. None if a line is no row, or if a short row's gaps could be in several places."""
    rows: list[FusedRow] = []
    for line in lines:
        cells = tuple(part for cell in line for part in _parted(cell) if not codes.is_mark(part.text))
        tolerances = tuple(cell for cell in cells if has_tolerances and _TOLERANCE.fullmatch(plain(cell.text)))
        cells = tuple(cell for cell in cells if not any(cell is each for each in tolerances))
        if found := _rows_in(cells):
            rows += found
        elif rows and len(cells) <= _MOST_GAPS and all(shape(cell.text) == "number" for cell in cells):
            rows[-1] = replace(rows[-1], below=rows[-1].below + cells)
        else:
            return None
        rows[-1] = replace(rows[-1], tolerances=rows[-1].tolerances + tolerances)
    full = {at: row.cells for at, row in enumerate(rows) if len(row.cells) == width}
    if not full or any(not width - _MOST_GAPS <= len(row.cells) <= width for row in rows):
        return None
    spread = [full.get(at) or _spread(at, row.cells, full) for at, row in enumerate(rows)]
    placed = [replace(row, cells=cells) for row, cells in zip(rows, spread, strict=True) if cells]
    return _with_merged_cells(placed) if len(placed) == len(rows) else None


def _parted(cell: Cell) -> Cells:
    close = _FIGURE_THEN_THREAD.fullmatch(cell.text)
    return tuple(replace(cell, text=text) for text in close.groups()) if close else (cell,)


def _rows_in(line: Cells) -> list[FusedRow]:
    """A merged cell between two rows overlaps both, and so all three share a line."""
    models = [cell for cell in line if is_code(cell.text)]
    rest = tuple(cell for cell in line if not is_code(cell.text))
    if len(models) == 1 and line[0] is models[0]:
        return [FusedRow(line)]
    half = len(rest) // 2
    upper, between, lower = rest[:half], rest[half : len(rest) - half], rest[len(rest) - half :]
    if len(models) != 2 or not half or [shape(cell.text) for cell in upper] != [shape(cell.text) for cell in lower]:
        return []
    return [FusedRow((models[0], *upper), below=between), FusedRow((models[1], *lower))]


def _spread(at: int, cells: Cells, full: dict[int, Cells]) -> Cells | None:
    """With its gaps where the full rows nearby, and the lead in its code, show them."""
    near = [full[other] for other in sorted(full, key=lambda other: abs(other - at))[:_NEAREST_ROWS]]
    width, size = len(near[0]), codes.size_in(cells[0].text)
    leads = [column for column in range(width) if all(_is_coded_lead(row[column], row[0]) for row in full.values())]

    def with_gaps(gaps: Sequence[int]) -> Cells:
        rest = iter(cells)
        return tuple(replace(cells[0], text="") if column in gaps else next(rest) for column in range(width))

    def cost(row: Cells) -> float:
        unlike = (
            misfit(cell.text, tuple(each[slot].text for each in near)) for slot, cell in enumerate(row) if cell.text
        )
        return sum(unlike) + WRONG_SHAPE * sum(bool(size) and not _is_coded_lead(row[slot], row[0]) for slot in leads)

    best, second, *_ = sorted(map(with_gaps, combinations(range(1, width), width - len(cells))), key=cost)
    return best if cost(second) - cost(best) >= _CLEAR_LEAD else None


def _is_coded_lead(cell: Cell, model: Cell) -> bool:
    size = codes.size_in(model.text)
    return size is not None and least_value(cell.text) == size.lead


def _with_merged_cells(rows: list[FusedRow]) -> list[FusedRow] | None:
    """None if a cell between two rows has no column."""
    columns = [list(column) for column in zip(*(row.cells for row in rows), strict=True)]
    between = {at: list(row.below) for at, row in enumerate(rows) if row.below}
    for column in columns:
        centres = {2 * at: cell for at, cell in enumerate(column) if cell.text}
        open_at = [at for at in between if between[at] and not any(cell.text for cell in column[at : at + 2])]
        if filled := _centred(centres | {2 * at + 1: between[at][0] for at in open_at}, len(column)):
            column[:] = filled
            for at in open_at:
                between[at].pop(0)
    if any(between.values()):
        return None
    return [replace(row, cells=cells) for row, cells in zip(rows, zip(*columns, strict=True), strict=True)]


def _centred(centres: dict[int, Cell], height: int) -> list[Cell] | None:
    """Each cell over the rows that it is centred on, by half rows. None unless they cover the column exactly."""
    filled: list[Cell] = []
    for centre, cell in sorted(centres.items()):
        span = centre - 2 * len(filled) + 1
        if span < 1:
            return None
        filled += [cell, *[replace(cell, spanned=True)] * (span - 1)]
    return filled if len(filled) == height else None
