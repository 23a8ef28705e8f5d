"""What a document prints that no published row accounts for."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ballscrew.extract.census.claims import Claims, Published, lines_round
from ballscrew.extract.census.figures import LostColumn, Tally, loose_columns, shortened, tally_grid, without_implied
from ballscrew.extract.census.models import UnreadCode, count_codes
from ballscrew.extract.census.runs import FEWEST_IN_A_TABLE, Run, Token, find_runs, speaks_of_ratings
from ballscrew.extract.census.words import PrintedLine, Sort, Spot, printed_lines, words_of
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.result import ExtractedRow
from ballscrew.read.grid import Cell, Document, Grid

_FEWEST_LOST = 6


@dataclass(frozen=True)
class MissedTable:
    """A run of figures that is in no grid."""

    first: Spot
    last: Spot
    title: str | None


@dataclass(frozen=True)
class Census:
    tallies: list[Tally]
    """One for each grid, and then one for each missed table."""
    missed: list[MissedTable]
    codes_read: int
    unread_codes: list[tuple[UnreadCode, int | None]]
    """Each with the index of its table in `tallies`."""


def take_census(
    document: Document, rows: Sequence[ExtractedRow], dismissed: Collection[int], ignored: Iterable[tuple[int, Cell]]
) -> Census:
    """A person may have `dismissed` a grid as holding no products, or had some cells of one `ignored`."""
    grids, published = document.grids, Published(rows, ignored)
    tallies = [Tally() if grid.scattered else tally_grid(grid, index, published) for index, grid in enumerate(grids)]
    runs = list(find_runs(printed_lines(document)))
    accounted, grids_at = _accounted_for(grids, published), _grids_by_place(grids)
    tables = {run: _grid_holding(run, grids_at) for run in runs if run.codes or run.is_table}
    missed = []
    for run in (run for run in runs if run.is_table):
        left = [each for each in run.figures if not accounted.strike(each.word.text, _places(run.lines[each.line]))]
        index, cells = tables[run], [_cell_of(token, run) for token in left]
        if index is not None and grids[index].scattered:
            tallies[index].printed += len(run.figures)
            tallies[index].caption = tallies[index].caption or run.caption
            columns = loose_columns(cells, published.unplaced[index], _heading_of(run))
            tallies[index].lost += without_implied(columns, published.implied[index])
        elif _is_missed(run, left, grids_at):
            tables[run] = len(tallies)
            tallies.append(Tally(len(left), [LostColumn(_heading_of(run), tuple(cells))]))
            missed.append(MissedTable(run.lines[left[0].line].spot, run.lines[left[-1].line].spot, run.caption))
    for index in dismissed:
        tallies[index] = Tally()
    unread_ratings = set()
    for run, index in tables.items():
        if index is not None and tallies[index].lost and _has_unread_ratings(run, index, grids, published):
            tallies[index].lost_ratings = True
            unread_ratings.add(run)
    lost_lines = {cell.line for tally in tallies for column in tally.lost for cell in column.cells}
    listed = [run for run in runs if tables.get(run) not in dismissed]
    read, unread = count_codes(listed, unread_ratings, lost_lines, rows)
    return Census(tallies, missed, read, [(code, tables[code.run]) for code in unread])


def _has_unread_ratings(run: Run, index: int, grids: Sequence[Grid], published: Published) -> bool:
    if index in published.explained or not (run.is_table and run.is_rated):
        return False
    if run.codes and all(published.is_rated(token.word.text) for token in run.codes):
        # A worked example or a summary quotes them.
        return False
    # Where a grid has headings of its own, the words above it are another table's.
    rows = grids[index].rows if index < len(grids) and not grids[index].scattered else ()
    worded = [cell.text for row in rows for cell in row if any(word.sort is Sort.PROSE for word in words_of(cell.text))]
    return not worded or speaks_of_ratings(cell.text for row in rows for cell in row)


def _is_missed(run: Run, left: Sequence[Token], grids_at: Collection[tuple[object, ...]]) -> bool:
    """Most of its figures are in no grid, or enough for a table of their own stand beside one."""
    outside = sum(run.lines[token.line].spot.place not in grids_at for token in left)
    return outside >= FEWEST_IN_A_TABLE or (len(left) >= _FEWEST_LOST and 2 * len(left) > len(run.figures))


def _accounted_for(grids: Sequence[Grid], published: Published) -> Claims:
    """A grid's figures are in its own tally. A scattered one is only a stretch of text, so its values count."""
    claims = Claims()
    for index, grid in enumerate(grids):
        own = (cell for row in grid.rows for cell in row if not cell.spanned)
        for cell in (cell for cell, _ in published.cells[index]) if grid.scattered else own:
            claims.add(_place_of(grid, cell), cell.text)
    return claims


def _place_of(grid: Grid, cell: Cell) -> tuple[object, ...]:
    return grid.file, grid.sheet, cell.line or cell.page


def _places(line: PrintedLine) -> list[tuple[object, ...]]:
    file, sheet, page, number = line.spot
    return [(file, sheet, each or page) for each in (lines_round(number) if line.words[1:] else [number])]


def _grids_by_place(grids: Sequence[Grid]) -> dict[tuple[object, ...], list[int]]:
    found = defaultdict(list)
    for index, grid in enumerate(grids):
        for place in {_place_of(grid, cell) for row in grid.rows for cell in row}:
            found[place].append(index)
    return dict(found)


def _grid_holding(run: Run, grids_at: dict[tuple[object, ...], list[int]]) -> int | None:
    """The one that has most of the run's figures."""
    counts = Counter(index for token in run.figures for index in grids_at.get(run.lines[token.line].spot.place, ()))
    return max(counts, key=counts.__getitem__, default=None)


def _cell_of(token: Token, run: Run) -> Cell:
    spot = run.lines[token.line].spot
    return Cell(token.word.text, spot.line, spot.page)


def _heading_of(run: Run) -> str:
    """Its caption, or else the last words above it."""
    words = (word.text for line in run.heading_lines[-30:] for word in line.words)
    return one_line(run.caption) if run.caption else shortened(" ".join(words))
