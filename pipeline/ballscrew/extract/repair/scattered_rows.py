"""Rebuilds the rows of a table of which only the order of the cells holds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, least_value, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.cell_per_line import Rows, share_out
from ballscrew.extract.repair.distant_labels import distant_labels, name_ratings, rows_show_their_kind
from ballscrew.extract.repair.loose_labels import split_labels, title_end
from ballscrew.extract.repair.row_anchors import (
    FEWEST_FIGURES,
    LooseCell,
    Words,
    cells_after,
    cells_before,
    find_anchors,
    longest_chain,
)
from ballscrew.extract.repair.row_pattern import place_runs, usual_width
from ballscrew.extract.repair.row_per_line import follow_lines
from ballscrew.extract.repair.scattered_cells import split_cells
from ballscrew.extract.repair.stacked_rows import models_in, with_models_joined, with_own_cells_stacked
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Cell, Grid

# Fewer are the head of a page on which a table goes on.
_FEWEST_LABELS = 3
_FEWEST_IN_A_LINE = 4
# Where more of the rows than this fit no pattern, the rest fit it by chance.
_MOST_LOST = 0.4
_MOST = 0.7


@dataclass(frozen=True)
class _Body:
    start: int
    """The line of its first cell."""
    rows: Rows
    anchors: Sequence[Cell] = ()
    """One for each row, if the rows were found by them."""

    @property
    def width(self) -> int:
        return max((len(row) for row in self.rows if row), default=0)


def rebuild(grid: Grid, index: int) -> list[Section]:
    """A section for each table of the grid, with a cell for every column. Headings are only split into labels."""
    lines = split_cells(grid.rows)
    words = with_models_joined([LooseCell(cell, at) for at, line in enumerate(lines) for cell in line])
    anchors = find_anchors(words, lambda: bool(distant_labels(grid, len(grid.rows))))
    chain = longest_chain(words, anchors)
    has_circuits = bool(chain) and _has_circuits(grid)
    bodies = [_anchored_body(*table, has_circuits) for table in _tables(words, chain)] or [_whole_lines(lines)]
    strays = [at for at in anchors if at not in chain] if len(anchors) > max(2, len(chain)) else []
    lost = [words[at].cell for at in strays if _starts_a_row(words, at, bodies[0].width)]
    sections = [_section(grid, index, bodies[0].start, body, lost if body is bodies[0] else []) for body in bodies]
    if not chain or any(map(name_ratings, sections[0].tiers)) or not rows_show_their_kind(sections[0].body):
        return sections
    end = [words[chain[-1]], *cells_after(words, chain[-1])][-1].line + 1
    labels = distant_labels(grid, end)
    return [replace(section, tiers=(labels,)) for section in sections] if labels else sections


def _section(grid: Grid, index: int, start: int, body: _Body, strays: list[Cell]) -> Section:
    rows = tuple(tuple(cell or Cell("") for cell in row) for row in body.rows if row)
    lost = [*(anchor for anchor, row in zip(body.anchors, body.rows, strict=False) if row is None), *strays]
    titles = title_end(grid.rows[:start]) if rows else start
    labels = split_labels(grid.rows[titles:start])
    coded = {id(cell) for cell in body.anchors if is_code(cell.text)}
    return Section(
        index,
        (*grid.above, *(" ".join(cell.text for cell in row) for row in grid.rows[:titles])),
        (labels,) if len(labels) >= _FEWEST_LABELS else (),
        rows,
        "rebuilt",
        anchor=next((column for row in rows for column, cell in enumerate(row) if id(cell) in coded), None),
        lost_rows=tuple(cell for cell in lost if rows or is_code(cell.text)),
    )


def _tables(words: Words, chain: list[int]) -> Iterator[tuple[Words, list[LooseCell]]]:
    """Each table's words and anchors."""
    on_line = Counter(word.line for word in words)
    has_lines = (pair for pair in pairwise(chain) if on_line[words[pair[1]].line] > FEWEST_FIGURES)
    breaks = [words[at].line for before, at in has_lines if _starts_another_series(words[before].text, words[at].text)]
    for first, end in pairwise([0, *breaks, words[-1].line + 1]) if chain else ():
        if anchors := [words[at] for at in chain if first <= words[at].line < end]:
            yield [word for word in words if first <= word.line < end], anchors


def _starts_another_series(before: str, after: str) -> bool:
    """Again from a small size, and so perhaps with other columns. The series of screws share their tables."""
    last, model = codes.first_model(before), codes.first_model(after)
    is_smaller = (codes.leading_size(model) or 0) < (codes.leading_size(last) or 0)
    return is_smaller and codes.series_of(model) != codes.series_of(last) and not codes.common_size(model)


def _anchored_body(words: Words, anchors: list[LooseCell], has_circuits: bool) -> _Body:
    wanted = set(map(id, anchors))
    words = with_own_cells_stacked(words, [at for at, word in enumerate(words) if id(word) in wanted])
    chain = [at for at, word in enumerate(words) if id(word) in wanted]
    start, rows = _anchored_rows(words, chain, has_circuits)
    counts = list(map(models_in, anchors))
    if len(set(counts)) > 1 and len({after - at for at, after in pairwise(chain)}) > 1:
        # Some models of a stack have cells of their own, and nothing shows which.
        rows = [row if count == min(counts) else None for row, count in zip(rows, counts, strict=True)]
    if rows.count(None) > _MOST_LOST * len(rows) or _is_a_row_out(rows, anchors):
        rows = [None] * len(rows)
    return _Body(start, rows, [anchor.cell for anchor in anchors])


def _is_a_row_out(rows: Rows, anchors: Words) -> bool:
    """Whether a column holds the size of the next model, or of the one before, and none that of the row's own."""
    sizes = [codes.leading_size(codes.first_model(anchor.text)) for anchor in anchors]

    def agreements(rows: Rows, sizes: Sequence[float | None]) -> int:
        sized = ((row, size) for row, size in zip(rows, sizes, strict=False) if row and size)
        columns = (at for row, size in sized for at, cell in enumerate(row) if cell and least_value(cell.text) == size)
        return max(Counter(columns).values(), default=0)

    shifted = max(agreements(rows, sizes[1:]), agreements(rows[1:], sizes))
    return shifted > max(agreements(rows, sizes), 2, _MOST * len(rows))


def _starts_a_row(words: Words, at: int, width: int) -> bool:
    """Unlike the code in an example of an order, which has few figures after it."""
    cells = list(takewhile(lambda word: not is_code(word.text), cells_after(words, at)))
    return len(cells) > max(width / 2, FEWEST_FIGURES)


def _has_circuits(grid: Grid) -> bool:
    worded = (cell.text for row in grid.rows for cell in row if not cell.text[:1].isdigit())
    return any("circuits" in meaning(text).concepts for text in worded)


def _anchored_rows(words: Words, chain: list[int], has_circuits: bool) -> tuple[int, Rows]:
    """The line on which the body starts, and a row for each anchor."""
    anchors = [words[at] for at in chain]
    sizes = [codes.size_in(anchor.text) if is_code(anchor.text) else None for anchor in anchors]
    opening = cells_before(words, chain[0])
    runs = [list(words[one + 1 : other]) for one, other in pairwise(chain)] + [cells_after(words, chain[-1])]
    on_line = Counter(word.line for word in words)
    if 2 * sum(on_line[anchor.line] >= FEWEST_FIGURES for anchor in anchors) > len(anchors):
        taken, starts, ends = follow_lines(anchors, opening, runs, sizes, has_circuits)
    else:
        cells = [[word.cell for word in run] for run in (opening, *runs)]
        taken, starts, ends = share_out(cells[0], cells[1:], sizes)
    # Models that are stacked share some cells and interleave the others.
    stacked = {at + step for at, run in enumerate(runs[:-1]) if not run for step in (0, 1)}
    rows: Rows = [
        None if start is None or end is None or at in stacked else [*start, anchor.cell, *end]
        for at, (start, anchor, end) in enumerate(zip(starts, anchors, ends, strict=True))
    ]
    return words[chain[0] - taken].line, rows


def _whole_lines(lines: list[list[Cell]]) -> _Body:
    """Without anchors, as on a facing page, only lines that each hold a row can be read."""
    figures = [sum(shape(cell.text) in {"number", "dash"} for cell in line) for line in lines]
    places = [at for at, count in enumerate(figures) if count >= _FEWEST_IN_A_LINE]
    body = [line for line in lines[places[0] : places[-1] + 1] if line] if places else []
    rows = place_runs(body, usual_width(body)).rows if len(body) == len(places) > 1 else []
    return _Body(places[0], rows) if rows and all(rows) else _Body(len(lines), [])
