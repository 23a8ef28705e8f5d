"""Boxes, transforms and quarter turns. As in `Cell.box`, y grows downwards."""

from collections.abc import Iterable

from ballscrew.read.grid import Box

Matrix = tuple[float, float, float, float, float, float]
Span = tuple[float, float]
Point = tuple[float, float]


def compose(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return (a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m)


def moved(point: Point, matrix: Matrix) -> Point:
    a, b, c, d, e, f = matrix
    return (point[0] * a + point[1] * c + e, point[0] * b + point[1] * d + f)


def transform(box: Box, matrix: Matrix) -> Box:
    a, b, c, d, e, f = matrix
    x0, y0 = box[0] * a + box[1] * c + e, box[0] * b + box[1] * d + f
    x1, y1 = box[2] * a + box[3] * c + e, box[2] * b + box[3] * d + f
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def turning(turns: int) -> Matrix:
    """Brings upright the text that runs this many quarter turns clockwise from left to right."""
    cos, sin = ((1, 0), (0, 1), (-1, 0), (0, -1))[turns % 4]
    return (cos, -sin, sin, cos, 0, 0)


def turned(box: Box, turns: int) -> Box:
    return transform(box, turning(turns)) if turns % 4 else box


def hull(boxes: Iterable[Box]) -> Box:
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return (min(x0), min(top), max(x1), max(bottom))


def intersection(a: Box, b: Box) -> Box | None:
    x0, top, x1, bottom = max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])
    return (x0, top, x1, bottom) if x0 <= x1 and top <= bottom else None


def area(box: Box | None) -> float:
    return (box[2] - box[0]) * (box[3] - box[1]) if box else 0.0


def contains(outer: Box, inner: Box, slack: float = 0.0) -> bool:
    return (
        outer[0] - slack <= inner[0]
        and outer[1] - slack <= inner[1]
        and inner[2] <= outer[2] + slack
        and inner[3] <= outer[3] + slack
    )


def holds_middle(outer: Box, inner: Box) -> bool:
    return outer[0] <= (inner[0] + inner[2]) / 2 <= outer[2] and outer[1] <= (inner[1] + inner[3]) / 2 <= outer[3]


def overlap(start: float, end: float, other_start: float, other_end: float) -> float:
    """Negative for the gap between two spans."""
    return min(end, other_end) - max(start, other_start)


def components(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Groups of the indexes that links connect, each in ascending order."""
    parent = list(range(count))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = index = parent[parent[index]]
        return index

    for a, b in links:
        parent[root(a)] = root(b)
    groups: dict[int, list[int]] = {}
    for index in range(count):
        groups.setdefault(root(index), []).append(index)
    return list(groups.values())
