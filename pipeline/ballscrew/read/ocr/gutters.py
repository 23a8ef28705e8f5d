"""Part the words of neighbouring columns that stand as close as the words of one cell."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels, Rect, outline, window

# Wider than the room between two digits.
_GUTTER = 0.38 * TEXT_HEIGHT
_SLACK = TEXT_HEIGHT // 4
# The widest blank between two rows of a table.
_ROW_GAP = 8 * TEXT_HEIGHT


def part_words(words: list[Rect], ink: Pixels, marks: Pixels, walls: Pixels) -> list[Rect]:
    words = [part for word in words for part in cut(word, list(_wall_cuts(word, marks, walls)), ink)]
    # Each parted word is evidence for the rows around it.
    for _ in range(2):
        boxes = np.array(words).reshape(-1, 4)
        cuts = [_gutter_cuts(word, boxes, ink, walls) for word in words]
        words = [part for word, xs in zip(words, cuts, strict=True) for part in cut(word, xs, ink)]
    return words


def gaps(word: Rect, ink: Pixels, least: float) -> list[tuple[int, int]]:
    """Where each blank within the word starts and ends."""
    inked = np.flatnonzero(ink[window(word)].any(axis=0)) + word[0]
    return [(int(inked[index]) + 1, int(inked[index + 1])) for index in np.flatnonzero(np.diff(inked) > least)]


def cut(word: Rect, xs: list[int], ink: Pixels) -> list[Rect]:
    """The outlines of the ink between these places."""
    if not xs:
        return [word]
    x0, top, x1, bottom = word
    parts = []
    for start, end in zip([x0, *xs], [*xs, x1], strict=True):
        rows, columns = np.nonzero(ink[top:bottom, start:end])
        if len(rows):
            left, right = start + int(columns.min()), start + int(columns.max()) + 1
            parts.append((left, top + int(rows.min()), right, top + int(rows.max()) + 1))
    return parts


def _wall_cuts(word: Rect, marks: Pixels, walls: Pixels) -> Iterator[int]:
    """Text may touch or overhang the edge of its shading, so the cut goes through the lightest place near it."""
    x0, top, x1, bottom = word
    reach, margin = TEXT_HEIGHT // 6, TEXT_HEIGHT // 2
    crossing = walls[top, x0:x1] & walls[bottom - 1, x0:x1]
    profile = marks[window(word)].max(axis=0)
    for x in np.flatnonzero(np.diff(crossing.astype(int)) > 0) + 1:
        if margin <= x <= x1 - x0 - margin:
            lightest = x - reach + int(profile[x - reach : x + reach + 2].argmin())
            if profile[lightest] < 0.45 * profile.max():
                yield x0 + int(lightest)


def _gutter_cuts(word: Rect, boxes: NDArray[np.int_], ink: Pixels, walls: Pixels) -> list[int]:
    """The word's spaces that run on through other rows, in which they part two words."""
    middles = [(start + end) // 2 for start, end in gaps(word, ink, _GUTTER)]
    return [x for x in middles if len(_parted_rows(word, x, _SLACK, boxes, ink, walls)) >= 2]


def tight_cuts(word: Rect, boxes: NDArray[np.int_], ink: Pixels, walls: Pixels) -> list[int]:
    """Where two entries with no space between them meet, if they are as wide as two entries of most other rows."""
    x0, _, x1, _ = word
    if x1 - x0 < 3 * TEXT_HEIGHT:
        return []
    for start, end in sorted(gaps(word, ink, 1), key=lambda gap: gap[0] - gap[1]):
        rows = _parted_rows(word, (start + end) // 2, 1, boxes, ink, walls)
        alike = [row for row in rows if max(abs(row[0] - x0), abs(row[2] - x1)) < 0.5 * TEXT_HEIGHT]
        if len(alike) >= 3 and min(start - x0, x1 - end) > TEXT_HEIGHT:
            return [(start + end) // 2]
    return []


def _parted_rows(word: Rect, x: int, least: float, boxes: NDArray[np.int_], ink: Pixels, walls: Pixels) -> list[Rect]:
    """The rows above and below that have a word on each side of `x`, as far as no text runs across it.

    Where a rule parts those rows and not this one, the word is in a merged cell.
    """
    x0, top, x1, bottom = word
    near = boxes[(boxes[:, 0] < x1) & (boxes[:, 2] > x0)]
    parted = []
    for lines in (_outwards(near[near[:, 1] >= bottom], bottom), _outwards(near[near[:, 3] <= top], top)):
        for line in lines:
            over = [other for other in line if other[0] < x - _SLACK and x + _SLACK < other[2]]
            if not all(any(a - _SLACK <= x <= b + _SLACK for a, b in gaps(other, ink, least)) for other in over):
                break
            left = [other for other in line if other[2] <= x + _SLACK]
            right = [other for other in line if other[0] >= x - _SLACK]
            if left and right and not over:
                if walls[line[0][1], max(left)[2] : min(right)[0]].any():
                    break
                parted.append(outline(line))
    return parted


def _outwards(boxes: NDArray[np.int_], y: int) -> Iterator[list[Rect]]:
    """The lines of these words, nearest to `y` first, as far as they follow each other like rows."""
    line: list[Rect] = []
    for x0, top, x1, bottom in boxes[np.argsort(abs(boxes[:, 1] + boxes[:, 3] - 2 * y))].tolist():
        middle = (top + bottom) // 2
        if line and abs(middle - y) > 0.5 * TEXT_HEIGHT:
            yield line
            line = []
        if abs(middle - y) > _ROW_GAP:
            return
        line.append((x0, top, x1, bottom))
        y = middle
    if line:
        yield line
