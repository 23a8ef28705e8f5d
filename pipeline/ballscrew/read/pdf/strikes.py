"""Text that is struck out, told from text that is underlined or that a table's rule runs through."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import dist

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Point, Span, holds_middle, hull, moved, overlap, turned, turning
from ballscrew.read.layout.runs import Run
from ballscrew.read.pdf.graphics import Artwork, Line

Stroke = Sequence[Point]

# Ems above the baseline. Word processors strike at 0.2 to 0.35, underline below 0 and overline above 0.7.
_LOWEST, _HIGHEST = 0.12, 0.58
# In ems: how far a stroke that is fitted to its text overshoots, and the largest cell that one crosses.
_OVERSHOOT, _HIGHEST_CELL, _WIDEST_CELL = 1.0, 3.2, 15
# In ems, the furthest that text stands from the rule that bounds its row, and from the bar of its fraction.
_HALF_ROW, _HALF_FRACTION = 3.0, 0.9
# Shares of a word's width that is crossed: for all of it to be struck, and for none.
_WHOLE, _GRAZED = 0.8, 0.12


@dataclass(slots=True)
class Strikes:
    struck: dict[Run, range] = field(default_factory=dict)
    """The characters that are struck."""
    unclear: set[Run] = field(default_factory=set)
    """Crossed in part, or by a line that may be about something else."""
    lines: list[Line] = field(default_factory=list)
    """Those of the page's own that are strikes, and so no rules."""


def find_strikes(runs: Sequence[Run], artwork: Artwork, drawn: Sequence[Stroke]) -> Strikes:
    """`drawn` are the strokes of the page's annotations."""
    strikes = Strikes()
    for turns in {run.turns for run in runs}:
        text = _Text([run for run in runs if run.turns == turns], turns)
        crossed: dict[Run, list[Span]] = {}
        for line, spans in text.struck_by_own(artwork):
            strikes.lines.append(line)
            for run, span in spans.items():
                crossed.setdefault(run, []).append(span)
        for stroke in map(text.upright, drawn):
            for run, span in text.crossed_by(stroke).items():
                if _keeps_to_a_row(stroke, run):
                    crossed.setdefault(run, []).append(span)
                else:
                    strikes.unclear.add(run)
        for run, found in crossed.items():
            if characters := _characters(run, found):
                strikes.struck[run] = characters
            else:
                strikes.unclear.add(run)
    strikes.unclear -= strikes.struck.keys()
    return strikes


class _Text:
    """The runs of one direction, in the frame where they stand upright."""

    def __init__(self, runs: list[Run], turns: int) -> None:
        self.turns, self.runs = turns, sorted(runs, key=_middle)
        self.middles = list(map(_middle, self.runs))
        self.reach = max(run.size for run in runs) * (_HIGHEST - _LOWEST) / 2

    def upright(self, stroke: Stroke) -> Stroke:
        return [moved(point, turning(self.turns)) for point in stroke] if self.turns else stroke

    def between(self, top: float, bottom: float) -> list[Run]:
        return self.runs[bisect_left(self.middles, top) : bisect_right(self.middles, bottom)]

    def near(self, box: Box) -> list[Run]:
        x0, top, x1, bottom = box
        return [run for run in self.between(top - self.reach, bottom + self.reach) if run.x0 < x1 and x0 < run.x1]

    def crossed_by(self, stroke: Stroke) -> dict[Run, Span]:
        spans = ((run, _crossed(run, stroke)) for run in self.near(_bounds(stroke)))
        return {run: span for run, span in spans if span}

    def struck_by_own(self, artwork: Artwork) -> Iterator[tuple[Line, dict[Run, Span]]]:
        for line in artwork.lines:
            box = turned(line.box, self.turns)
            if box[2] - box[0] <= (box[3] - box[1]) / 2 or not (near := self.near(box)):
                continue
            # The lines of drawings are many, and cross few words from end to end.
            if not line.is_straight and not any(_is_figure(run) and holds_middle(box, run[:4]) for run in near):
                continue
            for stroke in map(self.upright, line.strokes()):
                spans = self.crossed_by(stroke)
                spans = {run: span for run, span in spans.items() if self._is_seen(line, run, artwork)}
                if spans and not line.is_white and self._is_strike(stroke, spans):
                    yield line, spans

    def _is_seen(self, line: Line, run: Run, artwork: Artwork) -> bool:
        """A merged cell may be painted over the rules of its rows, and an annotation is typed over them."""
        if run.order >= artwork.added_from:
            return False
        box = turned(run[:4], -self.turns)
        return not any(
            fill.opaque and fill.order > line.order and holds_middle(fill.box, box) for fill in artwork.fills
        )

    def _is_strike(self, stroke: Stroke, spans: dict[Run, Span]) -> bool:
        runs = list(spans)
        x0, top, x1, bottom = _bounds(stroke)
        left, _, right, _ = hull(run[:4] for run in runs)
        em = runs[0].size
        if not _keeps_to_a_row(stroke, runs[0]):
            return False
        is_fitted = max(left - x0, x1 - right) < _OVERSHOOT * em and _is_unbroken(runs)
        if is_fitted:
            return not self._is_fraction_bar((x0, top, x1, bottom), runs)
        if len(runs) == 1 and x1 - x0 > _WIDEST_CELL * em:
            return False
        whole = [run for run in runs if _is_figure(run) and spans[run][1] - spans[run][0] > _WHOLE * _width(run)]
        return 2 * len(whole) > len(runs) and not self._parts_rows((top + bottom) / 2, runs)

    def _is_fraction_bar(self, bar: Box, crossed: Sequence[Run]) -> bool:
        """It may reach into the large brackets round its fraction."""
        x0, top, x1, bottom = bar
        reach = _HALF_FRACTION * max(run.size for run in crossed)
        sides = (self.between(top - reach, top), self.between(bottom, bottom + reach))
        return all(any(x0 < run.x0 and run.x1 < x1 and run not in crossed for run in side) for side in sides)

    def _parts_rows(self, y: float, crossed: Sequence[Run]) -> bool:
        """Whether a line is the rule between two rows, which runs on through the cells that they share."""
        em = crossed[0].size
        level = self.between(y - 0.3 * em, y + 0.3 * em)
        sides = self.between(y - _HALF_ROW * em, y - 0.4 * em), self.between(y + 0.4 * em, y + _HALF_ROW * em)
        above, below = (_nearest_line(side, y) for side in sides)
        if any(_is_among(run, above + below) for run in crossed):
            return False
        return any(_is_among(run, below) and not _is_among(run, level) for run in above)


def _nearest_line(runs: Sequence[Run], y: float) -> list[Run]:
    least = min((abs(_middle(run) - y) for run in runs), default=0)
    return [run for run in runs if abs(_middle(run) - y) < least + 0.3 * run.size]


def _middle(run: Run) -> float:
    return run.baseline - run.size * (_LOWEST + _HIGHEST) / 2


def _width(run: Run) -> float:
    return run.x1 - run.x0


def _is_figure(run: Run) -> bool:
    return any(map(str.isdigit, run.text))


def _is_among(run: Run, others: Sequence[Run]) -> bool:
    """Whether it shares its column with one of them."""
    return any(overlap(run.x0, run.x1, other.x0, other.x1) > 0 for other in others)


def _is_unbroken(runs: Sequence[Run]) -> bool:
    """Words of one cell or sentence."""
    return all(b.x0 - a.x1 < a.size for a, b in pairwise(sorted(runs)))


def _bounds(stroke: Stroke) -> Box:
    return hull(point * 2 for point in stroke)


def _keeps_to_a_row(stroke: Stroke, run: Run) -> bool:
    """Unlike an arrow, a cross over a whole table, or a ring round a neighbour."""
    x0, top, x1, bottom = _bounds(stroke)
    is_ring = len(stroke) > 3 and bottom - top > run.size and dist(stroke[0], stroke[-1]) < (x1 - x0) / 3
    return bottom - top < _HIGHEST_CELL * run.size and not is_ring


def _crossed(run: Run, stroke: Stroke) -> Span | None:
    """The stretch of the run over which the stroke passes through the middle of its letters."""
    top, bottom = run.baseline - _HIGHEST * run.size, run.baseline - _LOWEST * run.size
    pieces = [piece for a, b in pairwise(stroke) if (piece := _within(a, b, top, bottom))]
    pieces = [(max(start, run.x0), min(end, run.x1)) for start, end in pieces if start < run.x1 and run.x0 < end]
    if not pieces:
        return None
    start, end = min(start for start, _ in pieces), max(end for _, end in pieces)
    if end - start < min(_GRAZED * _width(run), 0.3 * run.size):
        return None
    x0, highest, x1, lowest = _bounds(stroke)
    # A slanted stroke leaves the letters' middle long before their ends.
    is_slanted = lowest - highest > (bottom - top) / 2
    if is_slanted and start - 0.2 * _width(run) < (run.x0 + run.x1) / 2 < end + 0.2 * _width(run):
        return max(x0, run.x0), min(x1, run.x1)
    return start, end


def _within(a: Point, b: Point, top: float, bottom: float) -> Span | None:
    """From where to where a straight piece lies between two heights."""
    (x0, y0), (x1, y1) = sorted((a, b), key=lambda point: point[1])
    if y1 < top or bottom < y0:
        return None
    ends = [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in (max(y0, top), min(y1, bottom))] if y1 > y0 else [x0, x1]
    return min(ends), max(ends)


def _characters(run: Run, spans: Sequence[Span]) -> range | None:
    """Tracked changes set the old figure and the new with no space between, but as two strings."""
    start, end = min(start for start, _ in spans), max(end for _, end in spans)
    if max(start - run.x0, run.x1 - end) < 0.3 * min(run.size, _width(run)):
        return range(len(run.text))
    cuts = [(0, run.x0), *run.joints, (len(run.text), run.x1)]
    first, last = (next((at for at, x in cuts if abs(x - edge) < 0.12 * run.size), None) for edge in (start, end))
    if first is not None and last is not None and first < last:
        return range(first, last)
    return range(len(run.text)) if end - start > _WHOLE * _width(run) else None
