"""Find a prepared picture's rules and words, without reading them."""

from dataclasses import dataclass

import cv2
import numpy as np

from ballscrew.read.layout.geometry import overlap
from ballscrew.read.ocr.ground import darkness
from ballscrew.read.ocr.gutters import part_words
from ballscrew.read.ocr.pixels import (
    SPECK,
    TEXT_HEIGHT,
    Pixels,
    Rect,
    blots,
    closed,
    dilated,
    is_speck,
    keep_blots,
    mask_of,
    rects,
    touched,
    transposed,
    window,
)
from ballscrew.read.ocr.rules import broken_lines, erase_lines, find_rules

# Wider than a space, or than the room beside a narrow 1, and narrower than the gap between most columns.
_WORD_GAP = 0.75 * TEXT_HEIGHT
_TALLEST_LINE = 1.75 * TEXT_HEIGHT
_TALLEST_TEXT = 4 * TEXT_HEIGHT
_FAINTEST_INK = 40


@dataclass(frozen=True, slots=True)
class Segments:
    horizontal: list[Rect]
    vertical: list[Rect]
    words: list[Rect]
    sideways: list[Rect]
    """Those of the words that run up the page, as headings of narrow columns do."""
    marks: Pixels
    """The darkness of the text, without its ground and its rules."""
    ink: Pixels
    walls: Pixels
    """A mask of the vertical rules."""

    def stray_strokes(self) -> list[Rect]:
        """The surroundings of short vertical rules among long ones. Such a stroke of a watermark can take a digit."""

        def is_stray(rule: Rect) -> bool:
            x0, top, x1, bottom = rule
            if bottom - top > 8 * TEXT_HEIGHT:
                return False
            long = [other for other in self.vertical if other[3] - other[1] > 2 * (bottom - top)]
            is_piece = any(abs(other[0] + other[2] - x0 - x1) < 2 * SPECK for other in long)
            return not is_piece and any(other[1] < top and bottom < other[3] for other in long)

        reach = TEXT_HEIGHT // 2
        return [(x0 - reach, top, x1 + reach, bottom) for x0, top, x1, bottom in filter(is_stray, self.vertical)]

    def stain(self, word: Rect) -> int:
        """The darkness of what is not text round a word: a watermark, a photograph, or the grain of a JPEG."""
        x0, top, x1, bottom = word
        reach = TEXT_HEIGHT // 2
        area = window((x0 - reach, top - reach, x1 + reach, bottom + reach))
        around = self.marks[area][dilated(self.ink[area], 9, 9) == 0]
        return int(np.percentile(around, 92)) if around.size else 0

    def crop(self, word: Rect, floor: int = 0) -> Pixels:
        """The word in black on white, upright, without what is lighter than `floor`."""
        x0, top, x1, bottom = word
        marks = self.marks[window((x0 - 2, top - 2, x1 + 2, bottom + 2))]
        marks = np.maximum(marks, floor) - np.uint8(floor)
        crop = 255 - np.asarray(cv2.convertScaleAbs(marks, alpha=255 / max(int(marks.max()), 1)), np.uint8)
        return np.rot90(crop, -1) if word in self.sideways else crop


def segment(grey: Pixels) -> Segments:
    marks = darkness(grey)
    level, plumb, brackets = erase_lines(marks)
    ink = _ink(marks)
    level, plumb = broken_lines(ink, level), transposed(broken_lines(transposed(ink), transposed(plumb)))
    clear = 1 - dilated(level | plumb, 3, 3)
    ink, dust = _text_and_dust(ink & clear)
    marks *= clear & mask_of(dilated(dust, 3, 3) <= ink)
    horizontal, vertical = find_rules(grey, ink | brackets, level, plumb)
    sideways = _sideways_lines(ink)
    for rect in sideways:
        ink[window(rect)] = 0
    walls = _walls(vertical, ink)
    joined = closed(ink, _WORD_GAP, 1) & (1 - walls) | ink
    pieces = [line for rect in rects(joined) for line in _split_lines(rect, ink)]
    margins = _margins([*horizontal, *vertical], ink)
    pieces = [piece for piece in pieces if piece[3] - piece[1] < _TALLEST_TEXT and not _is_fringe(piece, margins)]
    words = part_words([word for word in _join_pieces(pieces, walls) if not _is_dirt(word)], ink, marks, walls)
    return Segments(horizontal, vertical, words + sideways, sideways, marks, ink, walls)


def _ink(marks: Pixels) -> Pixels:
    """Marks that are dark beside their neighbours, and beside the text of the page: a watermark is neither."""
    strong = mask_of(
        marks > cv2.max(cv2.convertScaleAbs(dilated(marks, TEXT_HEIGHT, SPECK * 3), alpha=0.42), _FAINTEST_INK)
    )
    glyphs = [rect for rect in rects(strong) if 0.8 * TEXT_HEIGHT < rect[3] - rect[1] < 1.3 * TEXT_HEIGHT]
    usual = np.median([marks[window(rect)].max() for rect in glyphs]) if glyphs else 0
    return strong & mask_of(marks > int(0.38 * usual))


def _walls(vertical: list[Rect], ink: Pixels) -> Pixels:
    walls = np.zeros_like(ink)
    for x0, top, x1, bottom in vertical:
        middle = (x0 + x1) // 2
        walls[window((middle - 1, top, middle + 1, bottom))] = 1
    return walls


def _margins(rules: list[Rect], ink: Pixels) -> Pixels:
    """Along the rules and the picture's edges."""
    reach = TEXT_HEIGHT // 6
    margins = np.ones_like(ink)
    margins[2 * reach : -2 * reach, 2 * reach : -2 * reach] = 0
    for x0, top, x1, bottom in rules:
        margins[window((x0 - reach, top - reach, x1 + reach, bottom + reach))] = 1
    return margins


def _is_fringe(piece: Rect, margins: Pixels) -> bool:
    """What is left of a ragged rule would be read as a dash or a 1."""
    return min(piece[2] - piece[0], piece[3] - piece[1]) < 0.4 * TEXT_HEIGHT and bool(margins[window(piece)].all())


def _is_dirt(word: Rect) -> bool:
    """Too small for a letter, and not flat enough for a dash."""
    width, height = word[2] - word[0], word[3] - word[1]
    return is_speck(word) or (max(width, height) < 0.55 * TEXT_HEIGHT and width < 1.5 * height)


def _text_and_dust(ink: Pixels) -> tuple[Pixels, Pixels]:
    """A speck is text, a point or a dot, where it stands between two glyphs or close by one."""
    labels, stats = blots(ink)
    width, height, area = stats[:, 2:].T
    small = np.maximum(width, height) <= SPECK
    is_drawn = (height >= _TALLEST_TEXT) | ((height > 1.8 * TEXT_HEIGHT) & (area < 0.15 * width * height))
    glyphs = keep_blots(labels, ~small & ~is_drawn)
    near = closed(glyphs, 1.3 * TEXT_HEIGHT, 1) | dilated(glyphs, 0.6 * TEXT_HEIGHT, 0.55 * TEXT_HEIGHT)
    text = glyphs | keep_blots(labels, small & touched(labels, len(stats), near & ink) & (area >= 4))
    # A faint point may be too small to count as ink, and has to stay in view all the same.
    return text, mask_of(ink > (text | near))


def _sideways_lines(ink: Pixels) -> list[Rect]:
    """Letters stand closer than lines do, so only text on its side makes a long, narrow chain down the page."""

    def is_line(rect: Rect, length: float) -> bool:
        x0, top, x1, bottom = rect
        if bottom - top < length * TEXT_HEIGHT or not 0.5 * TEXT_HEIGHT < x1 - x0 < 1.5 * TEXT_HEIGHT:
            return False
        # Upright characters in a stack are taller than most letters are wide.
        bands = np.diff(np.flatnonzero(np.diff(ink[top:bottom, x0:x1].any(axis=1), prepend=False, append=False)))[::2]
        return len(bands) >= 3 and float(np.median(bands)) < 0.85 * TEXT_HEIGHT

    chains = [rect for rect in rects(closed(ink, 1, SPECK)) if is_line(rect, 2.5)]
    if not chains:
        return []
    # Short words and headings are on their side too if they are level with such a chain.
    lines = rects(closed(closed(ink, 1, _WORD_GAP), 3, 1))
    return [
        line for line in lines if is_line(line, 1.6) and any(overlap(*line[1::2], *chain[1::2]) > 0 for chain in chains)
    ]


def _split_lines(rect: Rect, ink: Pixels) -> list[Rect]:
    """Part two tight lines that a descender has joined."""
    x0, top, x1, bottom = rect
    margin = int(0.7 * TEXT_HEIGHT)
    if bottom - top < 2.2 * TEXT_HEIGHT:
        return [rect]
    profile = ink[top:bottom, x0:x1].sum(axis=1)
    cut = margin + int(profile[margin:-margin].argmin())
    if profile[cut] > 0.15 * profile.mean():
        return [rect]
    return _split_lines((x0, top, x1, top + cut), ink) + _split_lines((x0, top + cut, x1, bottom), ink)


def _join_pieces(pieces: list[Rect], walls: Pixels) -> list[Rect]:
    """Add dots, commas, subscripts and the separate strokes of a Chinese character to their word."""
    words = np.zeros((len(pieces), 4), int)
    count = 0
    for piece in sorted(pieces, key=lambda rect: rect[1] - rect[3]):
        box = np.array(piece)
        while (index := _neighbour(box, words[:count], walls)) is not None:
            box = np.concatenate([np.minimum(box, words[index])[:2], np.maximum(box, words[index])[2:]])
            count -= 1
            words[index] = words[count]
        words[count] = box
        count += 1
    return [(x0, top, x1, bottom) for x0, top, x1, bottom in words[:count].tolist()]


def _neighbour(box: np.ndarray, words: np.ndarray, walls: Pixels) -> int | None:
    low, high = np.minimum(words, box), np.maximum(words, box)
    gap_x, gap_y = high[:, 0] - low[:, 2], high[:, 1] - low[:, 3]
    height = high[:, 3] - low[:, 1]
    tallest = np.maximum(words[:, 3] - words[:, 1], box[3] - box[1])
    small = is_speck(tuple(box))
    # A title's spaces are wider, in proportion.
    lowest = np.minimum(words[:, 3] - words[:, 1], box[3] - box[1])
    space = np.where((tallest > 1.45 * TEXT_HEIGHT) & (lowest > tallest / 2), 0.75 * tallest, _WORD_GAP)
    beside = (gap_y < 0) & (gap_x < (0.3 * TEXT_HEIGHT if small else space))
    stacked = (gap_x < 0) & (gap_y < 0.3 * TEXT_HEIGHT)
    # A blot of a photograph or a watermark must not swallow the entries beside it.
    is_one_line = (height <= _TALLEST_LINE) | ((height <= 1.1 * tallest) & ((lowest > tallest / 2) | small))
    is_subscript = (
        (gap_x < 0.2 * TEXT_HEIGHT) & (gap_y < 0) & (lowest < 0.9 * TEXT_HEIGHT) & (height < 2.1 * TEXT_HEIGHT)
    )
    for index in np.flatnonzero((beside | stacked) & is_one_line | (is_subscript & (gap_x > -2))):
        if not walls[(box[1] + box[3]) // 2, low[index, 2] : high[index, 0]].any():
            return int(index)
    return None
