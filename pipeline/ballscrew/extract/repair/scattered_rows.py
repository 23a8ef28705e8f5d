"""Rebuilds the rows of a table of which only the order of the cells holds."""

from collections import Counter
from itertools import pairwise, takewhile

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.cell_per_line import Rows, share_out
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
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Cell, Grid

# Fewer are the head of a page on which a table goes on.
_FEWEST_LABELS = 3
_FEWEST_IN_A_LINE = 4
# Where more of the rows than this fit no pattern, the rest fit it by chance.
_MOST_LOST = 0.4


def rebuild(grid: Grid, index: int) -> Section:
    """The grid's rows with a cell for every column. Its headings are only split into labels."""
    lines = split_cells(grid.rows)
    words = [LooseCell(cell, at) for at, line in enumerate(lines) for cell in line]
    anchors = find_anchors(words)
    chain = longest_chain(words, anchors)
    start, rows = _anchored_rows(words, chain, _has_circuits(grid)) if chain else _whole_lines(lines)
    if rows.count(None) > _MOST_LOST * len(rows):
        rows = [None] * len(rows)
    body = tuple(tuple(cell or Cell("") for cell in row) for row in rows if row)
    lost = [at for at, row in zip(chain, rows, strict=False) if row is None]
    if len(anchors) > max(2, len(chain)):
        lost += [at for at in anchors if at not in chain and _starts_a_row(words, at, len(body[0]) if body else 0)]
    titles = title_end(grid.rows[:start]) if body else start
    labels = split_labels(grid.rows[titles:start])
    coded = {id(words[at].cell) for at in chain if is_code(words[at].text)}
    return Section(
        index,
        (*grid.above, *(" ".join(cell.text for cell in row) for row in grid.rows[:titles])),
        (labels,) if len(labels) >= _FEWEST_LABELS else (),
        body,
        "rebuilt",
        anchor=next((column for row in body for column, cell in enumerate(row) if id(cell) in coded), None),
        lost_rows=tuple(words[at].cell for at in lost if body or is_code(words[at].text)),
    )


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


def _whole_lines(lines: list[list[Cell]]) -> tuple[int, Rows]:
    """Without anchors, as on a facing page, only lines that each hold a row can be read."""
    figures = [sum(shape(cell.text) in {"number", "dash"} for cell in line) for line in lines]
    places = [at for at, count in enumerate(figures) if count >= _FEWEST_IN_A_LINE]
    body = [line for line in lines[places[0] : places[-1] + 1] if line] if places else []
    rows = place_runs(body, usual_width(body)).rows if len(body) == len(places) > 1 else []
    return (places[0], rows) if rows and all(rows) else (len(lines), [])
