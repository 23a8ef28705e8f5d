"""The figures of each table, and of each run that is in no table, that no published value accounts for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from ballscrew.extract.census.runs import Run, Token
from ballscrew.extract.census.words import PrintedLine, Sort, Spot, numbers_of, words_of
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.read.grid import Cell, Grid

_SAMPLED = 6
_LONGEST_HEADING = 120


class LostColumn(NamedTuple):
    heading: str
    """Empty if none is printed, or if it came apart from the figures."""
    cells: tuple[Cell, ...]

    @property
    def sample(self) -> str:
        return "; ".join(one_line(cell.text) for cell in self.cells[:_SAMPLED])


@dataclass
class Tally:
    """The figures of one table."""

    printed: int = 0
    lost: list[LostColumn] = field(default_factory=list)
    is_rated: bool = False
    """Whether lost figures stand under headings that speak of load ratings."""

    @property
    def unread(self) -> int:
        return sum(len(column.cells) for column in self.lost)


def is_figure(text: str) -> bool:
    """Unlike `L 1`, which is a symbol."""
    sorts = [word.sort for word in words_of(text) if word.text != "φ"]
    return sorts[:1] == [Sort.FIGURE] and Sort.PROSE not in sorts and Sort.CODE not in sorts


class Claims:
    """Figures that something accounts for. Each can be struck off once, at the place where it was read."""

    def __init__(self) -> None:
        self._left: dict[object, Counter[str]] = defaultdict(Counter)

    def add(self, place: object, text: str) -> None:
        self._left[place].update(numbers_of(text))

    def strike(self, text: str, *places: object) -> bool:
        """A cell's first number is its value, and the others may be a tolerance."""
        numbers = numbers_of(text)
        for left in (self._left[place] for place in places if place in self._left):
            if numbers and left[numbers[0]] > 0:
                left.subtract(number for number in numbers if left[number] > 0)
                return True
        return False


def published_cells(rows: Sequence[ExtractedRow]) -> dict[int, list[Value]]:
    """By grid, a value for each cell that a field or an attribute was read from."""
    found: dict[int, dict[tuple[int, int | None], Value]] = defaultdict(dict)
    for row in rows:
        for value in (*row.values.values(), *row.attributes.values()):
            if value.cell is not None:
                found[row.table if value.table is None else value.table][id(value.cell), value.column] = value
    return defaultdict(list, {index: list(values.values()) for index, values in found.items()})


def tally_grid(grid: Grid, published: Sequence[Value], unplaced: Sequence[Value]) -> Tally:
    """For a grid whose rows are as printed."""
    start = _first_body_row(grid)
    body = [
        (row, column, cell)
        for row, cells in enumerate(grid.rows[start:], start)
        for column, cell in enumerate(cells)
        if not (cell.spanned or cell.hidden) and is_figure(cell.text)
    ]
    # Cells that are still whole come first, so that equal figures in one row are not mistaken for each other.
    whole = {(value.cell, value.column) for value in published}
    struck = {(cell, column + 1) for _, column, cell in body} & whole
    claims = Claims()
    for value in published:
        if value.cell and (value.cell, value.column) not in struck:
            claims.add(value.cell.line, value.cell.text)
    lost = [
        (row, column, cell)
        for row, column, cell in body
        if (cell, column + 1) not in struck and not claims.strike(cell.text, *_lines_round(cell.line))
    ]
    return Tally(len(body), list(_lost_columns(grid, start, lost, unplaced)))


def _lines_round(line: int | None) -> Sequence[int | None]:
    """A cell that wraps is located at one of its lines."""
    return (None,) if line is None else (line, line - 1, line + 1, line - 2, line + 2)


def _first_body_row(grid: Grid) -> int:
    def is_heading(row: Sequence[Cell]) -> bool:
        texts = [cell.text for cell in row if not cell.spanned and any(map(str.isalnum, cell.text))]
        return 3 * sum(map(is_figure, texts)) <= len(texts)

    return sum(1 for _ in takewhile(is_heading, grid.rows))


def _lost_columns(
    grid: Grid, start: int, lost: Sequence[tuple[int, int, Cell]], unplaced: Sequence[Value]
) -> Iterator[LostColumn]:
    """By column, or by row where that takes fewer entries, as in a table with its fields down the side."""
    by_column: dict[int, list[Cell]] = defaultdict(list)
    by_row: dict[int, list[Cell]] = defaultdict(list)
    for row, column, cell in lost:
        by_column[column].append(cell)
        by_row[row].append(cell)
    are_whole = all(2 * len(cells) > sum(is_figure(cell.text) for cell in grid.rows[at]) for at, cells in by_row.items())
    if are_whole and len(by_row) <= len(by_column) and 2 * len(by_row) < len(grid.rows) - start:
        for row, cells in by_row.items():
            yield LostColumn(_heading(takewhile(lambda cell: not is_figure(cell.text), grid.rows[row])), tuple(cells))
    elif grid.aligned:
        for column, cells in sorted(by_column.items()):
            yield LostColumn(_heading(row[column] for row in grid.rows[:start] if row[column:]), tuple(cells))
    else:
        yield from loose_columns([cell for _, _, cell in lost], unplaced, _heading(c for r in grid.rows[:start] for c in r))


def loose_columns(lost: Sequence[Cell], unplaced: Sequence[Value], heading: str) -> Iterator[LostColumn]:
    """Figures that have a column only if extraction gave them one. The rest go together under all the headings."""
    columns: dict[tuple[int | None, str], list[Value]] = defaultdict(list)
    for value in unplaced:
        if value.cell:
            columns[value.cell.line, next(iter(numbers_of(value.cell.text)), "")].append(value)
    found: dict[tuple[int | None, str], list[Cell]] = defaultdict(list)
    for cell in lost:
        placed = columns[cell.line, next(iter(numbers_of(cell.text)), "")]
        value = placed.pop(0) if placed else None
        found[(value.column, value.heading or "") if value else (None, heading)].append(cell)
    return (LostColumn(name, tuple(cells)) for (_, name), cells in found.items())


def _heading(cells: Iterable[Cell]) -> str:
    return shortened(" ".join(dict.fromkeys(one_line(cell.text) for cell in cells if cell.text.strip())))


def shortened(heading: str) -> str:
    return heading if len(heading) <= _LONGEST_HEADING else f"…{heading[1 - _LONGEST_HEADING :]}"


def place_of(spot: Spot) -> tuple[object, ...]:
    """As exactly as both a line and a cell can say it."""
    return spot.file, spot.sheet, spot.line or spot.page


def cell_of(token: Token, lines: Sequence[PrintedLine]) -> Cell:
    spot = lines[token.line].spot
    return Cell(token.word.text, spot.line, spot.page)


def heading_of(run: Run) -> str:
    """Its caption, or else the last lines above it."""
    words = (word.text for line in run.heading_lines[-30:] for word in line.words)
    return one_line(run.caption) if run.caption else shortened(" ".join(words))
