"""The figures of a table that no published value accounts for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from operator import itemgetter
from typing import NamedTuple

from ballscrew.extract.census.claims import Claims, Published
from ballscrew.extract.census.runs import is_worth_reading
from ballscrew.extract.census.words import Sort, numbers_of, words_of
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.result import Value
from ballscrew.read.grid import Cell, Grid
from ballscrew.text.memo import remembered

_SAMPLED = 6
_LONGEST_HEADING = 120


class LostColumn(NamedTuple):
    heading: str
    """Empty if none is printed, or if it came apart from the figures."""
    cells: tuple[Cell, ...]
    in_published_rows: bool = False

    @property
    def sample(self) -> str:
        return "; ".join(one_line(cell.text) for cell in self.cells[:_SAMPLED])


@dataclass
class Tally:
    """The figures of one table."""

    printed: int = 0
    lost: list[LostColumn] = field(default_factory=list)
    caption: str | None = None
    """Of a stretch of text, which has no other title."""
    lost_ratings: bool = False
    """Whether lost figures stand under headings that speak of load ratings."""

    @property
    def unread(self) -> int:
        return sum(len(column.cells) for column in self.lost)


@remembered
def is_figure(text: str) -> bool:
    """Unlike `L 1`, which is a symbol."""
    sorts = [word.sort for word in words_of(text) if word.text != "φ"]
    return sorts[:1] == [Sort.FIGURE] and Sort.PROSE not in sorts and Sort.CODE not in sorts


def tally_grid(grid: Grid, index: int, rows: Published) -> Tally:
    """For a grid whose rows are as printed."""
    start, published = _first_body_row(grid), rows.cells[index]
    body = [
        (row, column, cell)
        for row, cells in enumerate(grid.rows[start:], start)
        for column, cell in enumerate(cells)
        if not (cell.spanned or cell.hidden) and is_figure(cell.text)
    ]
    numbering = _numbering_columns(body)
    body = [each for each in body if each[1] not in numbering]
    if not published and not is_worth_reading([cell.text for _, _, cell in body]):
        return Tally()
    # Cells that are still whole come first, so that equal figures in one row are not mistaken for each other.
    own, whole = {id(cell) for _, _, cell in body}, {id(cell) for cell, _ in published}
    claims = Claims()
    for cell, _ in published:
        if id(cell) not in own:
            claims.add(cell.line, cell.text)
    changed = {(cell.line, cell.box, place) for cell, place in published if id(cell) not in own}
    left = [each for each in body if id(each[2]) not in whole]
    left.sort(key=lambda each: (each[2].line, each[2].box, each[1] + 1) not in changed)
    lost = sorted(
        (each for each in left if not claims.strike(each[2].text, *_lines_round(each[2].line))), key=itemgetter(0, 1)
    )
    # A table may repeat what another has given already.
    repeated = {row: rows.read_elsewhere(grid.rows[row], index) for row in {row for row, _, _ in lost}}
    lost = [each for each in lost if not repeated[each[0]].issuperset(numbers_of(each[2].text))]
    lost_places = {(row, column) for row, column, _ in lost}
    read_rows = {row for row, column, _ in body if (row, column) not in lost_places}
    beside_values = {cell for row, _, cell in lost if row in read_rows}
    columns = without_implied(_lost_columns(grid, start, lost, rows.unplaced[index]), rows.implied[index])
    return Tally(
        len(body), [each._replace(in_published_rows=not beside_values.isdisjoint(each.cells)) for each in columns]
    )


def without_implied(columns: Iterable[LostColumn], implied: set[str]) -> list[LostColumn]:
    return [each for each in columns if not all(implied.issuperset(numbers_of(cell.text)) for cell in each.cells)]


def _numbering_columns(body: Sequence[tuple[int, int, Cell]]) -> set[int]:
    """A first column that only counts the rows."""
    counted = [cell.text.strip(" .") for _, column, cell in body if column == 0]
    return {0} if counted[1:] and counted == [str(number + 1) for number in range(len(counted))] else set()


def _lines_round(line: int | None) -> Sequence[int | None]:
    """A cell that wraps is located at one of its lines."""
    return (None,) if line is None else (line, line - 1, line + 1, line - 2, line + 2)


def _first_body_row(grid: Grid) -> int:
    def is_heading(row: Sequence[Cell]) -> bool:
        texts = [cell.text for cell in row if not cell.spanned and any(map(str.isalnum, cell.text))]
        return 3 * sum(is_figure(text) and "±" not in text for text in texts) <= len(texts)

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
    are_whole = all(
        2 * len(cells) > sum(is_figure(cell.text) for cell in grid.rows[at]) for at, cells in by_row.items()
    )
    if are_whole and len(by_row) <= len(by_column) and 2 * len(by_row) < len(grid.rows) - start:
        for row, cells in by_row.items():
            yield LostColumn(_heading(takewhile(lambda cell: not is_figure(cell.text), grid.rows[row])), tuple(cells))
    elif grid.aligned:
        for column, cells in sorted(by_column.items()):
            yield LostColumn(_heading(row[column] for row in grid.rows[:start] if row[column:]), tuple(cells))
    else:
        yield from loose_columns(
            [cell for _, _, cell in lost], unplaced, _heading(c for r in grid.rows[:start] for c in r)
        )


def loose_columns(lost: Sequence[Cell], unplaced: Sequence[Value], heading: str) -> Iterator[LostColumn]:
    """Figures that have a column only if extraction gave them one. The rest go together under all the headings."""
    columns: dict[tuple[int | None, str], list[Value]] = defaultdict(list)
    for value in unplaced:
        if value.cell:
            columns[value.cell.line, next(iter(numbers_of(value.cell.text)), "")].append(value)
    found: dict[tuple[int | None, str], list[Cell]] = defaultdict(list)
    for cell in lost:
        placed = columns[cell.line, next(iter(numbers_of(cell.text)), "")]
        own = placed.pop(0) if placed else None
        found[(own.column, own.heading or "") if own else (None, heading)].append(cell)
    return (LostColumn(name, tuple(cells), column is not None) for (column, name), cells in found.items())


def _heading(cells: Iterable[Cell]) -> str:
    return shortened(" ".join(dict.fromkeys(one_line(cell.text) for cell in cells if cell.text.strip())))


def shortened(heading: str) -> str:
    return heading if len(heading) <= _LONGEST_HEADING else f"…{heading[1 - _LONGEST_HEADING :]}"
