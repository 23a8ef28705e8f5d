"""The lines that divide a table: drawn rules, and the edges of shaded areas."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any, NamedTuple

from pdfplumber.table import edges_to_intersections, merge_edges

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import components, hull, overlap

# Points. Snapping is slight because a drawing's lines would chain a table's rules out of place.
SNAP = 0.3
TOUCH = 2.5


class Ruling(NamedTuple):
    at: float
    start: float
    end: float

    def covers(self, position: float) -> bool:
        return self.start - 0.5 <= position <= self.end + 0.5


class Rules:
    """Level rules by height and plumb rules from left to right."""

    def __init__(self, level: Iterable[Ruling], plumb: Iterable[Ruling]) -> None:
        self.level, self.plumb = sorted(level), sorted(plumb)
        self._ys, self._xs = [rule.at for rule in self.level], [rule.at for rule in self.plumb]

    def level_between(self, top: float, bottom: float) -> list[Ruling]:
        return self.level[bisect_left(self._ys, top) : bisect_right(self._ys, bottom)]

    def plumb_between(self, x0: float, x1: float) -> list[Ruling]:
        return self.plumb[bisect_left(self._xs, x0) : bisect_right(self._xs, x1)]

    def walls(self, x0: float, x1: float, y: float) -> list[float]:
        """Where plumb rules cross this level stretch."""
        return [rule.at for rule in self.plumb_between(x0, x1) if rule.covers(y)]

    def floors(self, top: float, bottom: float, x: float) -> list[float]:
        """Where level rules cross this plumb stretch."""
        return [rule.at for rule in self.level_between(top, bottom) if rule.covers(x)]

    def across(self, top: float, bottom: float, x0: float, x1: float, share: float = 0.9) -> list[float]:
        """Heights at which rules, whole or in pieces, cover this share of the width."""
        covered: dict[float, float] = {}
        for rule in self.level_between(top, bottom):
            covered[rule.at] = covered.get(rule.at, 0) + max(0, overlap(rule.start, rule.end, x0, x1))
        return [y for y, length in covered.items() if length >= share * (x1 - x0)]

    def within(self, box: Box) -> "Rules":
        x0, top, x1, bottom = box
        return Rules(
            (rule for rule in self.level_between(top, bottom) if overlap(rule.start, rule.end, x0, x1) > TOUCH),
            (rule for rule in self.plumb_between(x0, x1) if overlap(rule.start, rule.end, top, bottom) > TOUCH),
        )

    def lattices(self) -> list[Box]:
        """The outlines of sets of rules that cross or touch."""
        boxes = [(start, at, end, at) for at, start, end in longest(self.level) if end - start > 8 * TOUCH]
        boxes += [(at, start, at, end) for at, start, end in longest(self.plumb) if end - start > 3 * TOUCH]
        edges = [_edge(box) | {"index": index} for index, box in enumerate(boxes)]
        crossings = edges_to_intersections(edges, TOUCH, TOUCH).values()
        links = ((v["index"], h["index"]) for met in crossings for v, h in zip(met["v"], met["h"], strict=True))
        return [hull(boxes[index] for index in group) for group in components(len(boxes), links) if len(group) > 2]


def longest(rules: list[Ruling]) -> list[Ruling]:
    """Enough for any page of tables. Rules are compared in pairs, and a hatched drawing has thousands."""
    return sorted(rules, key=lambda rule: rule.start - rule.end)[:400]


def merge_rules(lines: Iterable[Box]) -> Rules:
    """From level and plumb lines, given as boxes with no thickness."""
    merged = merge_edges([_edge(line) for line in lines], SNAP, SNAP, TOUCH, TOUCH)
    return Rules(
        (Ruling(round(edge["top"], 2), edge["x0"], edge["x1"]) for edge in merged if edge["orientation"] == "h"),
        (Ruling(round(edge["x0"], 2), edge["top"], edge["bottom"]) for edge in merged if edge["orientation"] == "v"),
    )


def _edge(box: Box) -> dict[str, Any]:
    """A line as pdfplumber describes it."""
    x0, top, x1, bottom = box
    orientation = "h" if x1 - x0 > bottom - top else "v"
    shape = {"width": x1 - x0, "height": bottom - top, "orientation": orientation}
    return {"x0": x0, "x1": x1, "top": top, "bottom": bottom, "doctop": top} | shape
