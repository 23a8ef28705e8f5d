"""Find what divides a picture's cells: drawn lines, light gutters and the edges of shading.

Each function looks for level lines, and is given the transposed picture to find plumb ones.
"""

import cv2
import numpy as np

from ballscrew.read.layout.geometry import overlap
from ballscrew.read.ocr.pixels import (
    SPECK,
    TEXT_HEIGHT,
    Pixels,
    Rect,
    blurred,
    closed,
    dilated,
    mask_of,
    opened,
    rects,
    resized,
    transposed,
    window,
)

# Longer than any stroke of a letter, and no longer than the side of a small cell.
_LEVEL, _PLUMB = 2.5 * TEXT_HEIGHT, 1.7 * TEXT_HEIGHT
# The strokes of a large title are as long as a short rule, but join no long one.
_LONG = 4.5 * TEXT_HEIGHT
_SHORT = 6 * TEXT_HEIGHT
_NEAR = TEXT_HEIGHT // 2
_FAINTEST_LINE = 24
# Grey levels. Alternate columns of shop pictures differ by 12 or more, and JPEG blocks by less than 5.
_FAINTEST_EDGE = 6


def erase_lines(marks: Pixels) -> tuple[Pixels, Pixels, Pixels]:
    """Takes drawn lines out of `marks`. Returns masks of the level rules, the plumb ones, and the brackets."""
    level, level_shade = _strokes(marks, _LEVEL)
    plumb, plumb_shade = map(transposed, _strokes(transposed(marks), _PLUMB))
    _trim_letters(marks, level, plumb)
    brackets = _brackets(marks, level, plumb)
    level &= 1 - brackets
    _keep_joined(level, plumb)
    for mask, shade in ((level, level_shade), (plumb, plumb_shade)):
        # An enlarged line has a soft fringe, which may overlap text.
        cv2.subtract(marks, shade, marks, dilated(mask, 9, 9))
    # Text shows through a faint line, which may be a watermark's.
    shows = mask_of((marks > 90) & (dilated(np.maximum(level_shade, plumb_shade), 5, 5) < 110))
    marks *= 1 - ((dilated(level | plumb, 3, 3) & (1 - shows)) | brackets)
    return level, plumb, brackets


def _strokes(marks: Pixels, length: float) -> tuple[Pixels, Pixels]:
    """A mask of runs, and their darkness. A blurred line of text is a run too, but an uneven one."""
    least = opened(marks, length, 1)
    is_even = least > cv2.convertScaleAbs(blurred(marks, length, 1), alpha=0.6)
    is_core = least > dilated(least, 1, SPECK) // 2
    runs = opened(mask_of((least > _FAINTEST_LINE) & is_even & is_core), 0.8 * length, 1)
    runs = closed(runs, TEXT_HEIGHT / 2, 1)
    for rect in rects(runs):
        if rect[2] - rect[0] < _SHORT and _is_in_text(rect, marks):
            runs[window(rect)] = 0
    return runs, least


def _is_in_text(stroke: Rect, marks: Pixels) -> bool:
    """Whether glyphs stand on the stroke or hang from it, as they do where blur has joined their feet."""
    x0, top, x1, bottom = stroke
    inked = 0.6 * np.median(marks[window(stroke)].max(axis=0))
    sides = (marks[window((x0, top - 6, x1, top - 2))], marks[window((x0, bottom + 2, x1, bottom + 6))])
    return any(side.size and (side.min(axis=0) > inked).mean() > 0.33 for side in sides)


def _trim_letters(marks: Pixels, level: Pixels, plumb: Pixels) -> None:
    """In a low cell a letter or a bracket may join the rules over and under it, or continue one that ends there."""
    reach = int(SPECK) + 2
    for x0, top, x1, bottom in rects(plumb):
        crossings = top + np.flatnonzero(level[top:bottom, max(x0 - reach, 0) : x1 + reach].any(axis=1))
        ends = [(top, crossings[0] - 1), (crossings[-1] + 2, bottom)] if len(crossings) else []
        stubs = [(start, end) for start, end in ends if 0.7 * TEXT_HEIGHT < end - start < 1.7 * TEXT_HEIGHT]
        if plumb[:, x0:x1].any(axis=1).sum() < _LEVEL:
            stubs = [(top, bottom)]
        for start, end in stubs:
            middle = (start + end) // 2
            for left, right in ((x0 - reach, x0 - 2), (x1 + 2, x1 + reach)):
                if marks[window((left, middle - reach, right, middle + reach))].max(initial=0) > 100:
                    plumb[start:end, x0:x1] = 0


def _keep_joined(level: Pixels, plumb: Pixels) -> None:
    """Clears the strokes that are part of nothing long."""
    joined = dilated(level | plumb, 7, 7)
    for rect in rects(joined):
        if max(rect[2] - rect[0], rect[3] - rect[1]) < _LONG:
            level[window(rect)] = plumb[window(rect)] = 0


def _brackets(marks: Pixels, level: Pixels, plumb: Pixels) -> Pixels:
    """A short line with a tick at its end brackets the rows that share a tolerance. Its tick would be read as 1."""
    brackets = np.zeros_like(marks)
    for rect in rects(level):
        x0, top, x1, bottom = rect
        if x1 - x0 > _SHORT:
            continue
        ticks = [tick for x in (x0, x1) for side in (-1, 1) if (tick := _tick(marks, plumb, rect, x, side))]
        if ticks:
            for part in ((x0 - 2, top - 2, x1 + 2, bottom + 2), *ticks):
                brackets[window(part)] = 1
    return brackets


def _tick(marks: Pixels, plumb: Pixels, line: Rect, x: int, side: int) -> Rect | None:
    """The short stroke that leaves a line at its end `x`, upwards if `side` is -1."""
    x0, top, _, bottom = line
    left, right = (x - 2, x + int(SPECK) + 1) if x == x0 else (x - int(SPECK) - 1, x + 2)
    area = window((left, bottom, right, bottom + TEXT_HEIGHT) if side > 0 else (left, top - TEXT_HEIGHT, right, top))
    if not marks[area].size or plumb[area].any():
        return None
    inked = marks[area].max(axis=1)[::side] > 0.5 * np.median(marks[window(line)])
    length = int(inked.argmin())
    if not 0.2 * TEXT_HEIGHT < length < 0.75 * TEXT_HEIGHT:
        return None
    return (left, bottom, right, bottom + length + 2) if side > 0 else (left, top - length - 2, right, top)


def broken_lines(ink: Pixels, lines: Pixels) -> Pixels:
    """Dotted lines, and the pieces that a poor scan has broken off the lines, which would be read as dashes."""
    pieces = np.zeros_like(ink)
    for x0, top, x1, bottom in rects(ink):
        if bottom - top <= SPECK and x1 - x0 < _LEVEL:
            is_dot = x1 - x0 < TEXT_HEIGHT
            in_line = lines[window((x0 - TEXT_HEIGHT // 2, top, x1 + TEXT_HEIGHT // 2, bottom))].any()
            pieces[top:bottom, x0:x1] = is_dot or in_line
    chains = closed(pieces | lines, 0.5 * TEXT_HEIGHT, 1)
    found = np.zeros_like(ink)
    for rect in rects(chains):
        if rect[2] - rect[0] > _LONG:
            found[window(rect)] = chains[window(rect)]
    return found


def find_rules(grey: Pixels, ink: Pixels, level: Pixels, plumb: Pixels) -> tuple[list[Rect], list[Rect]]:
    """Level and plumb rules: the drawn lines that are given, and the edges of shading and gutters in `grey`."""

    def halved(pixels: Pixels) -> Pixels:
        return resized(pixels, grey.shape[1] // 2, grey.shape[0] // 2)

    small, text = halved(grey), halved(dilated(ink, 3, 3))
    drawn_level, drawn_plumb = halved(dilated(level, 1, 3)), halved(dilated(plumb, 3, 1))
    across = _edges(small, text, drawn_level, _LEVEL / 2, bridge=0.35 * TEXT_HEIGHT)
    down = transposed(
        _edges(transposed(small), transposed(text), transposed(drawn_plumb), _PLUMB / 2, bridge=0.8 * TEXT_HEIGHT)
    )
    joined = dilated(across | down, 5, 5)
    for rect in rects(joined):
        if max(rect[2] - rect[0], rect[3] - rect[1]) < _LONG:
            area = window(rect)
            across[area], down[area] = drawn_level[area], drawn_plumb[area]
    level_rules, plumb_rules = (
        [(2 * x0, 2 * top, 2 * x1, 2 * bottom) for x0, top, x1, bottom in found]
        for found in (_cores(across), map(_flipped, _cores(transposed(down))))
    )
    floors = [_flipped(rule) for rule in level_rules]
    level_rules = [_flipped(rule) for rule in floors if not _is_echo(rule, floors, ink.T)]
    plumb_rules = [_short_of_text(_past_text(rule, level_rules, ink), level_rules, ink) for rule in plumb_rules]
    plumb_rules = [rule for rule in plumb_rules if not _is_echo(rule, plumb_rules, ink)]
    walls = [_flipped(rule) for rule in plumb_rules]
    level_rules = [_flipped(_past_text(_flipped(rule), walls, ink.T)) for rule in level_rules]
    plumb_rules = [rule for rule in plumb_rules if rule[3] - rule[1] > _LONG or _ends_met(rule, level_rules) == 2]
    # A dash or a bracket that touches one side of its cell is no rule.
    level_rules = [rule for rule in level_rules if rule[2] - rule[0] > _LONG or _ends_met(rule, plumb_rules) != 1]
    return level_rules, plumb_rules


def _is_echo(rule: Rect, parallel: list[Rect], ink: Pixels) -> bool:
    """A short plumb rule on text, or beside it and in line with no other, is a JPEG's halo or a watermark."""
    x0, top, x1, bottom = rule
    if bottom - top > 1.5 * _SHORT:
        return False
    in_line = [other for other in parallel if abs(other[0] + other[2] - x0 - x1) < SPECK]
    is_alone = sum(-overlap(top, bottom, *other[1::2]) < _LEVEL for other in in_line) == 1
    x, near = (x0 + x1) // 2, int(SPECK) + 2 if is_alone else 2
    return bool(ink[window((x - near, top, x + near, bottom))].any(axis=1).mean() > 0.3)


def _floors(x: int, level: list[Rect]) -> list[int]:
    return [(top + bottom) // 2 for x0, top, x1, bottom in level if x0 - _NEAR < x < x1 + _NEAR]


def _short_of_text(rule: Rect, level: list[Rect], ink: Pixels) -> Rect:
    """A plumb rule without a top end that runs through text: that is a heading over both of its sides."""
    x0, top, x1, bottom = rule
    x = (x0 + x1) // 2
    floor = min((y for y in _floors(x, level) if top + TEXT_HEIGHT < y < min(bottom, top + _LONG)), default=top)
    left, right = (ink[window((start, top, start + 5, floor))].any(axis=1) for start in (x - 4, x))
    return (x0, floor, x1, bottom) if left.any() and right.any() else rule


def _past_text(rule: Rect, level: list[Rect], ink: Pixels) -> Rect:
    """A plumb rule that fades where text comes close, drawn on to the next level rule unless the text is in its way."""
    x0, top, x1, bottom = rule
    x, near = (x0 + x1) // 2, _NEAR
    floors = _floors(x, level)

    def is_hidden(start: int, end: int) -> bool:
        if not near < end - start < 4 * TEXT_HEIGHT:
            return False
        return bool(ink[window((x - near, start, x + near, end))].any() > ink[start:end, x].any())

    above = max((y for y in floors if y < top + near), default=top)
    below = min((y for y in floors if y > bottom - near), default=bottom)
    return x0, above if is_hidden(above, top) else top, x1, below if is_hidden(bottom, below) else bottom


def _cores(mask: Pixels) -> list[Rect]:
    """The outline of each level rule, without the short lines that cling to it."""
    cores = []
    for rect in rects(mask):
        lengths = mask[window(rect)].sum(axis=1)
        rows = rect[1] + np.flatnonzero(lengths >= 0.6 * lengths.max())
        cores.append((rect[0], int(rows[0]), rect[2], int(rows[-1]) + 1))
    return cores


def _flipped(rect: Rect) -> Rect:
    return rect[1], rect[0], rect[3], rect[2]


def _ends_met(rule: Rect, others: list[Rect]) -> int:
    reach = 0.6 * TEXT_HEIGHT
    return sum(
        any(x0 - reach < x < x1 + reach and top - reach < y < bottom + reach for x0, top, x1, bottom in others)
        for x, y in (rule[:2], rule[2:])
    )


def _edges(grey: Pixels, ink: Pixels, drawn: Pixels, length: float, bridge: float) -> Pixels:
    """Long steps in shade, at half resolution.

    Text hides an edge, which is taken to run on for `bridge` under it, and further where it only passes close by.
    """
    text = dilated(ink, 5, 5)
    smooth = blurred(grey, 5, 1)
    above, below = np.roll(smooth, 2, axis=0), np.roll(smooth, -2, axis=0)
    edges = drawn.copy()
    for difference in (cv2.subtract(above, below), cv2.subtract(below, above)):
        step = np.asarray(difference, np.uint8)
        step[:2] = step[-2:] = 0
        # JPEG echoes a strong edge on either side.
        is_peak = (step > _FAINTEST_EDGE) & (step > cv2.convertScaleAbs(dilated(step * (1 - text), 1, 9), alpha=0.6))
        seen = opened(mask_of(is_peak) & (1 - text), SPECK, 1)
        runs = closed(seen, bridge, 1) & closed(seen | text, SPECK, 1)
        runs |= closed(seen, _SHORT, 1) & closed(seen | (text & (1 - ink)), SPECK / 2, 1)
        edges |= opened(runs, length, 1)
    # The two sides of a line or a gutter are one rule.
    return closed(opened(closed(edges, 1, 0.3 * TEXT_HEIGHT), length, 1), 0.3 * TEXT_HEIGHT, 1)
