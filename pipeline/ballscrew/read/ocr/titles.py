"""Titles and logos in type so large that their strokes pass for rules. Often they alone name the series."""

import re

from ballscrew.read.layout.geometry import components, holds_middle, overlap
from ballscrew.read.ocr.ground import darkness
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels, Rect, mask_of, outline, rects, resized, window
from ballscrew.read.ocr.readings import DOUBTFUL
from ballscrew.read.ocr.recognise import recognise
from ballscrew.read.ocr.words import Word

_SHRINK = 5
_SURE = 0.8


def with_large_titles(words: list[Word], grey: Pixels) -> list[Word]:
    """Reads the picture again, much smaller. A title takes the place of the pieces that were made of it."""
    marks = darkness(resized(grey, grey.shape[1] / _SHRINK, grey.shape[0] / _SHRINK))
    for line in _large_lines(marks):
        x0, top, x1, bottom = (_SHRINK * edge for edge in line)
        covered = [word for word in words if holds_middle((x0, top, x1, bottom), word.rect)]
        if _holds_print(covered):
            continue
        crop = 255 - marks[window(line)]
        reading = recognise(resized(crop, crop.shape[1] * TEXT_HEIGHT / len(crop), TEXT_HEIGHT))
        known = sum(len(word.text) for word in covered if word.confidence > DOUBTFUL)
        if known >= max(len(reading.text), 5):
            continue
        if reading.confidence > _SURE and re.search(r"[A-Z]{2}|[a-z]{3}|[\u4e00-\u9fff]{2}", reading.text):
            title = Word((x0, top, x1, bottom), reading, bottom, bottom - top)
            words = [*(word for word in words if word not in covered), title]
    return words


def _large_lines(marks: Pixels) -> list[Rect]:
    """Rows of blots, the tallest of which is at least 2.5 times as high as the text of the tables."""
    found = [rect for rect in rects(mask_of(marks > 70)) if rect[2] - rect[0] < 6 * (rect[3] - rect[1])]
    glyphs = [rect for rect in found if 0.35 * TEXT_HEIGHT <= rect[3] - rect[1] < 4 * TEXT_HEIGHT]
    links = ((a, b) for a, one in enumerate(glyphs) for b in range(a) if _are_neighbours(one, glyphs[b]))
    lines = [outline([glyphs[index] for index in group]) for group in components(len(glyphs), links) if len(group) > 1]
    return [line for line in lines if TEXT_HEIGHT / 2 <= line[3] - line[1] < line[2] - line[0]]


def _are_neighbours(one: Rect, other: Rect) -> bool:
    low, high = sorted((one[3] - one[1], other[3] - other[1]))
    is_level = overlap(*one[1::2], *other[1::2]) > max(0.7 * low, 0.5 * high)
    return is_level and -overlap(*one[::2], *other[::2]) < 0.8 * high


def _holds_print(words: list[Word]) -> bool:
    """A watermark lies over entries, which must stay."""
    return any(len(word.text) > 1 and word.confidence > _SURE and word.height < 1.5 * TEXT_HEIGHT for word in words)
