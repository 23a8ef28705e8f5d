"""The figures of a table that no published value accounts for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, takewhile
from typing import NamedTuple

from ballscrew.extract.census.claims import Claims, Published, lines_round
from ballscrew.extract.census.runs import is_worth_reading
from ballscrew.extract.census.words import Sort, numbers_of, words_of
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.result import Value
from ballscrew.read.grid import Cell, Grid
from ballscrew.text.memo import remembered
from ballscrew_checks.evidence.groups import grouped

_SAMPLED = 6
_LONGEST_HEADING = 120


class _Figure(NamedTuple):
    row: int
    column: int
    cell: Cell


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


def tally_grid(grid: Grid, index: int, published: Published) -> Tally:
    """For a grid whose rows are as printed."""
    start = _first_body_row(grid)
    body = [
        _Figure(row, column, cell)
        for row, cells in enumerate(grid.rows[start:], start)
        for column, cell in enumerate(cells)
        if not (cell.spanned or cell.hidden) and is_figure(cell.text)
    ]
    if _counts_the_rows([each.cell.text for each in body if each.column == 0]):
        body = [each for each in body if each.column]
    if not published.cells[index] and not is_worth_reading([each.cell.text for each in body]):
        return Tally()
    lost = _unclaimed(body, published.cells[index])
    # A table may repeat what another has given already.
    repeated = {row: published.read_elsewhere(grid.rows[row], index) for row in {each.row for each in lost}}
    lost = [each for each in lost if not repeated[each.row].issuperset(numbers_of(each.cell.text))]
    read_in_row = Counter(each.row for each in body) - Counter(each.row for each in lost)
    beside_values = {each.cell for each in lost if read_in_row[each.row]}
    columns = without_implied(_lost_columns(grid, start, lost, published.unplaced[index]), published.implied[index])
    columns = [each._replace(in_published_rows=not beside_values.isdisjoint(each.cells)) for each in columns]
    return Tally(len(body), columns)


def _unclaimed(body: Sequence[_Figure], read: Sequence[tuple[Cell, int | None]]) -> list[_Figure]:
    """Cells that are still whole come first, so that equal figures in one row are not mistaken for each other."""
    own, whole = {id(each.cell) for each in body}, {id(cell) for cell, _ in read}
    changed = [(cell, column) for cell, column in read if id(cell) not in own]
    claims, places = Claims(), {(cell.line, cell.box, column) for cell, column in changed}
    for cell, _ in changed:
        claims.add(cell.line, cell.text)
    left = [each for each in body if id(each.cell) not in whole]
    left.sort(key=lambda each: (each.cell.line, each.cell.box, each.column + 1) not in places)
    return sorted(each for each in left if not claims.strike(each.cell.text, lines_round(each.cell.line)))


def without_implied(columns: Iterable[LostColumn], implied: set[str]) -> list[LostColumn]:
    return [each for each in columns if not all(implied.issuperset(numbers_of(cell.text)) for cell in each.cells)]


def _counts_the_rows(texts: Sequence[str]) -> bool:
    return len(texts) > 1 and all(text.strip(" .") == str(number) for number, text in enumerate(texts, 1))


def _first_body_row(grid: Grid) -> int:
    def is_heading(row: Sequence[Cell]) -> bool:
        texts = [cell.text for cell in row if not cell.spanned and any(map(str.isalnum, cell.text))]
        return 3 * sum(is_figure(text) and "±" not in text for text in texts) <= len(texts)

    return sum(1 for _ in takewhile(is_heading, grid.rows))


def _lost_columns(grid: Grid, start: int, lost: Sequence[_Figure], unplaced: Sequence[Value]) -> Iterator[LostColumn]:
    """By column, or by row where that takes fewer entries, as in a table with its fields down the side."""
    by_column, by_row = grouped(lost, lambda each: each.column), grouped(lost, lambda each: each.row)
    are_whole = all(2 * len(by_row[at]) > sum(is_figure(cell.text) for cell in grid.rows[at]) for at in by_row)
    if are_whole and len(by_row) <= len(by_column) and 2 * len(by_row) < len(grid.rows) - start:
        for row, figures in by_row.items():
            labels = takewhile(lambda cell: not is_figure(cell.text), grid.rows[row])
            yield LostColumn(_heading(labels), tuple(each.cell for each in figures))
    elif grid.aligned:
        for column, figures in sorted(by_column.items()):
            labels_above = (row[column] for row in grid.rows[:start] if row[column:])
            yield LostColumn(_heading(labels_above), tuple(each.cell for each in figures))
    else:
        yield from loose_columns([each.cell for each in lost], unplaced, _heading(chain(*grid.rows[:start])))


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
