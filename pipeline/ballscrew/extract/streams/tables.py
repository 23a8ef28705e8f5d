"""Offers rows for the grids of which only the order of the cells holds, with all that the file's other tables show."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, takewhile

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.streams.aligner import Alignment, align_records
from ballscrew.extract.streams.bodies import Body, bodies_of
from ballscrew.extract.streams.facing import pair_facing_pages
from ballscrew.extract.streams.lost_times import with_times_restored
from ballscrew.extract.streams.rating_labels import name_ratings
from ballscrew.extract.streams.records import Record
from ballscrew.extract.streams.tokens import Form, form_of
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, Section, Siblings, Stack, Stream
from ballscrew.read.grid import Cell, Document, Grid
from ballscrew_checks.evidence.groups import grouped

REBUILT = "rows rebuilt from the order of the cells"
_PAGE_BREAKS = ("---", "-- ", "\f")
_WIDEST_SUMMARY = 8
_LONGEST_HEADING, _MOST_HEADING_LINES = 60, 60
# More rows than this add nothing to what a layout's columns show.
_MOST_POOLED = 40


class ScatteredTables:
    """Made once for a document, before any of its grids is decided."""

    def __init__(self, document: Document, sidecar: Sidecar) -> None:
        self._grids = document.grids
        scattered = [(index, grid) for index, grid in enumerate(document.grids) if grid.scattered]
        turns = (sum(line.startswith(_PAGE_BREAKS) for line in grid.above) for grid in document.grids)
        self._sections = _sections(scattered, dict(enumerate(accumulate(turns))))

    def structures(self, grid: Grid, index: int) -> Iterator[tuple[str, list[Section]]]:
        """Each way to cut the grid into sections, with the name that `--explain` gives it.

        `grid` is the document's grid at `index`, or another reader's version of it.
        """
        is_own = grid is self._grids[index] and grid.scattered
        yield REBUILT, (self._sections if is_own else _sections([(index, _with_its_headings(grid))], {index: 0}))[index]


def _with_its_headings(grid: Grid) -> Grid:
    """A grid that was taken for rows and columns may have left most of its headings above it."""
    lines = takewhile(lambda line: len(line) <= _LONGEST_HEADING and line[0] not in "#-", reversed(grid.above))
    rows = [(Cell(line),) for line in lines][::-1][-_MOST_HEADING_LINES:]
    return replace(grid, rows=(*rows, *grid.rows), above=grid.above[: len(grid.above) - len(rows)])


def _sections(grids: Sequence[tuple[int, Grid]], pages: Mapping[int, int]) -> dict[int, list[Section]]:
    bodies = [body for at, (index, grid) in enumerate(grids) for body in bodies_of(grid, index)]
    _lend_labels(bodies)
    pair_facing_pages(bodies, pages)
    aligned = _aligned(bodies)
    layouts: dict[object, Siblings] = defaultdict(lambda: Siblings([]))
    summaries: dict[str, list[Cells]] = defaultdict(list)
    sections: dict[int, list[Section]] = defaultdict(list)
    for body in bodies:
        rows, tiers, facing = aligned[body], (body.labels,) * bool(body.labels), None
        if body.facing and any(rows) and any(right := aligned[body.facing]):
            facing = body.facing.index, len(next(filter(None, rows)))
            rows = [one and other and (*one, *other) for one, other in zip(rows, right, strict=True)]
            tiers = (body.labels, body.facing.labels)
        whole = tuple(filter(None, rows))
        anchor = _anchor_column(body.records, rows)
        siblings = layouts[_layout(whole, tiers, anchor) or body]
        siblings.rows.extend(whole[:: len(whole) // _MOST_POOLED + 1] if len(siblings.rows) < _MOST_POOLED else ())
        if anchor is not None and len(whole[0]) <= _WIDEST_SUMMARY and name_ratings(body.labels):
            for row in whole:
                summaries[codes.match_key(codes.first_model(row[anchor].text))].append(row)
        stream = Stream(anchor, siblings, summaries, facing, body.faces)
        lost = (*_lost_models(body.records, rows), *body.strays)
        sections[body.index].append(
            Section(body.index, body.above, tiers, whole, "rebuilt", stream=stream, lost_rows=lost)
        )
    return sections


def _lend_labels(bodies: Sequence[Body]) -> None:
    """A table that lost its headings takes those of the nearest with rows of the same forms.

    Only rows that open with a size such as `16 x 5R x 3 - 4` do. Rows of plain numbers are alike by chance.
    """
    screws = [body for body in bodies if body.records and codes.packed_size(body.records[0].tokens[0].text)]
    for alike in grouped(screws, lambda body: tuple(token.form for token in body.records[0].tokens)).values():
        rated = [body for body in alike if name_ratings(body.labels)]
        for body in (each for each in alike if rated and each not in rated and each.has_lost_its_labels):
            body.labels = min(rated, key=lambda other: abs(other.index - body.index)).labels


def _aligned(bodies: Sequence[Body]) -> dict[Body, Sequence[Cells | None]]:
    """Tables with a row for one model go first, as they show their siblings which columns are stacked."""
    patterns: dict[tuple[str, ...], Sequence[Record]] = {}
    rows: dict[Body, Sequence[Cells | None]] = {}
    for body in sorted(bodies, key=lambda body: min((record.height for record in body.records), default=0)):
        found = align_records(body.records, patterns.get(body.signature, ())) if body.records else Alignment([], 0, ())
        has_its_models = body.faces is not None or not body.cells
        if body.signature and found.pattern and all(found.rows) and has_its_models:
            patterns.setdefault(body.signature, found.pattern)
        rows[body] = with_times_restored(body.records, found.rows) if body.has_circuits else found.rows
    return rows


def _anchor_column(records: Sequence[Record], rows: Sequence[Cells | None]) -> int | None:
    for record, row in zip(records, rows, strict=True):
        if row and record.anchor and record.anchor.form is Form.CODE:
            firsts = [cell.parts[0] if isinstance(cell, Stack) else cell for cell in row]
            if (found := next((at for at, cell in enumerate(firsts) if cell is record.anchor.cell), None)) is not None:
                return found
    return None


def _layout(rows: Sequence[Cells], tiers: Sequence[Cells], anchor: int | None) -> tuple[object, ...] | None:
    """What siblings have in common; None for a table that can have none."""
    if not rows or not tiers:
        return None
    figures = tuple(form_of(cell.text.split("\n")[0]) in {Form.NUMBER, Form.DASH} or not cell.text for cell in rows[0])
    height = min(row[anchor].text.count("\n") for row in rows) if anchor is not None else 0
    return tuple(_telling(tier, len(rows[0])) for tier in tiers), figures, anchor, height


def _telling(labels: Cells, width: int) -> tuple[str, ...]:
    """Those up to the last of a force, or else the last. A page's title and drawing may be among the others."""
    forces = [at for at, label in enumerate(labels) if Heading((label.text,)).is_force]
    return tuple(label.text for label in labels[: forces[-1] + 1 if forces else None][-width:])


def _lost_models(records: Sequence[Record], rows: Sequence[Cells | None]) -> Iterator[Cell]:
    for record, row in zip(records, rows, strict=True):
        if row is None and record.anchor and (record.anchor.form is Form.CODE or any(rows)):
            yield from (token.cell for token in record.anchor.stacked or [record.anchor])
