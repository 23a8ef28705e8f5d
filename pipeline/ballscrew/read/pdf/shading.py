"""A page's rulings: its strokes, and the edges of its shaded areas."""

from collections.abc import Iterator

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Span, contains, turned
from ballscrew.read.layout.rulings import SNAP, Rules, merge_rules
from ballscrew.read.pdf.graphics import WHITE, Artwork, Fill


def find_rules(artwork: Artwork, turns: int) -> Rules:
    """In the frame where text with these turns stands upright."""
    fills = [fill for fill in artwork.fills if fill.order < artwork.added_from]
    return merge_rules(turned(box, turns) for box in {*artwork.strokes, *_shade_edges(fills)})


def _shade_edges(fills: list[Fill]) -> Iterator[Box]:
    """Edges where the colour changes. Word processors shade a cell in several pieces, whose seams divide nothing."""
    sides: dict[tuple[tuple[int, ...], int, int], list[tuple[float, Span]]] = {}
    for index, fill in enumerate(fills):
        if fill.colour != _backdrop(fills, index):
            x0, top, x1, bottom = fill.box
            for side, at in enumerate(fill.box):
                sides.setdefault((fill.colour, side, round(at)), []).append(
                    (at, (x0, x1) if side % 2 else (top, bottom))
                )
    for (colour, side, key), found in sides.items():
        facing = [other for step in (-1, 0, 1) for other in sides.get((colour, (side + 2) % 4, key + step), ())]
        for at, span in found:
            for start, end in _uncovered(span, sorted(other for place, other in facing if abs(place - at) < SNAP)):
                yield (start, at, end, at) if side % 2 else (at, start, at, end)


def _backdrop(fills: list[Fill], index: int) -> tuple[int, ...]:
    box = fills[index].box
    # The pieces of a cell are painted together; looking no further back keeps this linear.
    recent = reversed(fills[max(0, index - 60) : index])
    return next((fill.colour for fill in recent if contains(fill.box, box, SNAP)), WHITE)


def _uncovered(span: Span, covers: list[Span]) -> Iterator[Span]:
    start, end = span
    for cover_start, cover_end in [*covers, (end, end)]:
        if min(cover_start, end) - start > 1:
            yield start, min(cover_start, end)
        start = max(start, cover_end)
