"""What a document prints that no published row accounts for."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.extract.census.figures import (
    Claims,
    LostColumn,
    Tally,
    cell_of,
    heading_of,
    loose_columns,
    place_of,
    published_cells,
    tally_grid,
)
from ballscrew.extract.census.models import UnreadCode, count_codes
from ballscrew.extract.census.runs import Run, Token, find_runs
from ballscrew.extract.census.words import PrintedLine, Spot, printed_lines
from ballscrew.extract.matching.field_specs import RATINGS
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.read.grid import Document, Grid
from ballscrew_checks.kinds import PRODUCT_KINDS

_FEWEST_LOST = 6
_PRODUCTS = frozenset(kind.name for kind in PRODUCT_KINDS)


@dataclass(frozen=True)
class MissedTable:
    """A run of figures that is in no grid."""

    first: Spot
    last: Spot
    title: str | None
    tally: Tally


@dataclass(frozen=True)
class Census:
    tallies: dict[int, Tally]
    """By grid."""
    missed: list[MissedTable]
    codes_read: int
    unread_codes: list[UnreadCode]


def take_census(document: Document, rows: Sequence[ExtractedRow]) -> Census:
    lines, grids = printed_lines(document), document.grids
    published, unplaced = published_cells(rows), _unplaced(rows)
    tallies = {
        index: Tally() if grid.scattered else tally_grid(grid, published[index], unplaced[index])
        for index, grid in enumerate(grids)
    }
    runs = list(find_runs(lines))
    accounted, where = _accounted_for(grids, published), GridIndex(grids)
    missed, lost_runs = [], set()
    rated_grids = {
        row.table if value.table is None else value.table
        for row in rows
        for name, value in row.values.items()
        if name in RATINGS or row.kind not in _PRODUCTS
    }
    for run in (run for run in runs if run.is_table):
        left = [token for token in run.figures if not accounted.strike(token.word.text, *_places(lines[token.line]))]
        index = where.holding(run)
        if index is not None and grids[index].scattered:
            tallies[index].printed += len(run.figures)
            cells = [cell_of(token, lines) for token in left]
            tallies[index].lost += loose_columns(cells, unplaced[index], heading_of(run))
        elif len(left) >= _FEWEST_LOST and 2 * len(left) > len(run.figures):
            missed.append(_missed_table(run, left))
            index = None
        elif index is None:
            continue
        if index not in rated_grids and run.is_rated:
            lost_runs.add(run)
            if index is not None:
                tallies[index].is_rated = True
    lost_lines = {cell.line for tally in tallies.values() for column in tally.lost for cell in column.cells}
    read, unread = count_codes(runs, lost_runs, lost_lines, rows)
    return Census(tallies, missed, read, unread)


def _unplaced(rows: Sequence[ExtractedRow]) -> dict[int, list[Value]]:
    found = defaultdict(list)
    for row in rows:
        for value in row.unplaced:
            found[row.table if value.table is None else value.table].append(value)
    return found


def _accounted_for(grids: Sequence[Grid], published: dict[int, list[Value]]) -> Claims:
    """A grid's figures are in its own tally. A scattered one is only a stretch of text, so its values count."""
    claims = Claims()
    for index, grid in enumerate(grids):
        own = (cell for row in grid.rows for cell in row if not cell.spanned)
        for cell in filter(None, (value.cell for value in published[index])) if grid.scattered else own:
            claims.add(place_of(Spot(grid.file, grid.sheet, cell.page, cell.line)), cell.text)
    return claims


def _places(line: PrintedLine) -> list[tuple[object, ...]]:
    """A cell that wraps is located at one of its lines."""
    spot = line.spot
    steps = (0, -1, 1, -2, 2) if spot.line and len(line.words) > 1 else (0,)
    return [place_of(spot._replace(line=spot.line and spot.line + step)) for step in steps]


def _missed_table(run: Run, left: Sequence[Token]) -> MissedTable:
    lost = LostColumn(heading_of(run), tuple(cell_of(token, run.lines) for token in left))
    first, last = (run.lines[token.line].spot for token in (left[0], left[-1]))
    return MissedTable(first, last, run.caption, Tally(len(left), [lost], run.is_rated))


class GridIndex:
    """Finds the grid at a place."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self._at: dict[tuple[object, ...], list[int]] = defaultdict(list)
        self._grids = grids
        for index, grid in enumerate(grids):
            places = {place_of(Spot(grid.file, grid.sheet, cell.page, cell.line)) for row in grid.rows for cell in row}
            for place in places:
                self._at[place].append(index)

    def holding(self, run: Run) -> int | None:
        """The one that has most of the run's figures."""
        places = Counter(place_of(run.lines[token.line].spot) for token in run.figures)
        counts: Counter[int] = Counter()
        for place, count in places.items():
            counts.update(dict.fromkeys(self._at.get(place, ()), count))
        return max(counts, key=counts.__getitem__) if counts else None
