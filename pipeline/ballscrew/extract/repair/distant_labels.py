"""The labels of a scattered table that a converter put after its rows, or before a footnote that parts them."""

from collections.abc import Sequence
from itertools import takewhile

from ballscrew.extract.matching.heading_evidence import ratings_named
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.repair.loose_labels import split_labels
from ballscrew.extract.specs import BUSHINGS, GUIDES, kind_specs, trade_kind
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell, Grid

_MOST_LINES = 90


def distant_labels(grid: Grid, end: int) -> Cells:
    """Those on its page after the line `end`, or else those before it, if they name both ratings."""
    after = (*grid.rows[end:], *map(_cells, grid.below[:_MOST_LINES]))
    on_this_page = takewhile(lambda line: not line.startswith("--"), reversed(grid.above[-_MOST_LINES:]))
    before = list(map(_cells, on_this_page))[::-1]
    return next(filter(name_ratings, map(split_labels, (after, before))), ())


def name_ratings(labels: Sequence[Cell]) -> bool:
    headings = [Heading((label.text,)) for label in labels]
    return any(len(ratings_named(headings, kind)) > 1 for kind in kind_specs().values())


def rows_show_their_kind(rows: Sequence[Cells]) -> bool:
    """Distant labels may be another table's, so they serve only rows that physics can hold against their sizes."""
    texts = [cell.text for row in rows[:1] for cell in row]
    return any(trade_kind(codes.first_model(text)) in {GUIDES, BUSHINGS} or is_size_with_ball(text) for text in texts)


def is_size_with_ball(text: str) -> bool:
    size = codes.packed_size(text)
    return size is not None and size.is_common and size.ball is not None


def _cells(line: str) -> Cells:
    return tuple(Cell(text.strip()) for text in line.split("\t") if text.strip())
