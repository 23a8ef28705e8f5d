"""Gives the columns of a rebuilt table their headings: the ratings by physics, and the rest by order and by count."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.ranges import SIZE, Known
from ballscrew.extract.result import Note
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.streams.headings import Page, Placed, find_headings
from ballscrew.extract.streams.pooled import Pooled
from ballscrew.extract.streams.rating_labels import RatingLabels
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import BodyLine, Cells, Entry, HeadedTable, Section, Stack, Stream, entries
from ballscrew.read.grid import Cell

_MODEL_COLUMNS = 3
_REBUILT = Note("rows_rebuilt", "info", "The table's cells came apart, and its rows were rebuilt from their order.")


def lay_out_rebuilt(section: Section, kind: KindSpec, sidecar: Sidecar, known: Known) -> HeadedTable:
    """A line for each model, under the labels that clearly belong to a column.

    Unless every label finds one, or physics has settled the ratings, all are also kept as strays.
    """
    stream, width = section.stream, len(section.body[0])
    assert stream is not None
    tiers = [tuple(sidecar.applied_to([Heading((cell.text,)) for cell in tier])) for tier in section.tiers]
    cut = stream.facing[1] if stream.facing else width
    stretches = (range(cut), range(cut, width))
    pages = tuple(Page(labels, columns) for labels, columns in zip(tiers or [()], stretches, strict=False) if columns)
    placed = _headings(Pooled(stream, kind, known.get(SIZE)), pages)
    spans = _spans(placed, width if placed.is_faced else cut, stream.anchor)
    spans = spans if placed.is_told else [span for span in spans if span[0] == stream.anchor]
    lines = [line for row in section.body for line in _lines(row, spans, stream)]
    own = sum(span[0] < cut for span in spans) if placed.is_faced and cut < width else None
    return HeadedTable(
        section.index,
        [placed.headings.get((span.start, span.stop), Heading()) for span in spans],
        lines,
        (_REBUILT,),
        own_columns=own,
        has_own_ratings=own is not None and RatingLabels(tiers[0], kind).name_a_pair,
        stray=()
        if placed.is_whole or (placed.is_rated_by_physics and not kind.has_coded_columns)
        else tuple(label for page in pages for label in page.labels),
    )


_headings = lru_cache(maxsize=256)(find_headings)


def _spans(placed: Placed, width: int, anchor: int | None) -> list[range]:
    """The columns of the table. The models come first where the ratings suit their sizes, wherever they stood."""
    inside = {at for start, end in placed.headings for at in range(start + 1, end)}
    spans = list(map(range, *zip(*pairwise([*(at for at in range(width) if at not in inside), width]), strict=True)))
    return sorted(
        spans, key=lambda span: not (placed.is_rated_by_physics and span[0] == anchor and span[0] >= _MODEL_COLUMNS)
    )


def _lines(row: Cells, spans: Sequence[range], stream: Stream) -> Iterator[BodyLine]:
    models = row[stream.anchor] if stream.anchor is not None else None
    height = len(models.parts) if isinstance(models, Stack) else 1
    facing, cut = stream.facing or (None, len(row))
    shares = [_shares([row[at] for at in span], height) for span in spans]
    for model in range(height):
        line: BodyLine = []
        for span, cells in zip(spans, shares, strict=True):
            [entry] = entries([cells[model % len(cells)]])
            origin = "merged" if model >= len(cells) else entry.origin if entry else "printed"
            joined = entry and Entry(entry.cell, span[0] - cut, "joined", facing)
            line.append(joined if span[0] >= cut else entry and replace(entry, column=span[0], origin=origin))
        yield line


def _shares(cells: Sequence[Cell], height: int) -> Sequence[Cell]:
    """A cell for each model, or one for all. Any other count shows nothing of whose they are."""
    parts = [part for cell in cells for part in (cell.parts if isinstance(cell, Stack) else [cell]) if part.text]
    return parts if len(parts) == height or len(parts) == len(cells) == 1 else [Cell("—" * bool(parts), cells[0].line)]
