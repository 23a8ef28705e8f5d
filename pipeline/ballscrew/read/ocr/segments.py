"""Find a prepared picture's rules and words, without reading them."""

from dataclasses import dataclass

import cv2
import numpy as np

from ballscrew.read.layout.geometry import overlap
from ballscrew.read.ocr.picture import TEXT_HEIGHT, Pixels, blots, ink_of, keep_blots, morph

Rect = tuple[int, int, int, int]
"""x0, top, x1, bottom in the prepared picture."""

# Hairlines scan far lighter than text does.
_RULE_GREY = 215
# Wider than a space, or than the room beside a narrow 1, and narrower than the gap between columns.
_WORD_GAP = 0.75 * TEXT_HEIGHT
SPECK = TEXT_HEIGHT / 4
_TALLEST_LINE = 1.75 * TEXT_HEIGHT


@dataclass(frozen=True, slots=True)
class Segments:
    horizontal: list[Rect]
    vertical: list[Rect]
    words: list[Rect]
    sideways: list[Rect]
    """Those of the words that run up the page, as headings of narrow columns do."""
    grey: Pixels
    """The picture with its rules erased."""
    ink: Pixels

    def crop(self, word: Rect) -> Pixels:
        x0, top, x1, bottom = word
        crop = self.grey[max(top - 1, 0) : bottom + 1, max(x0 - 1, 0) : x1 + 1]
        return np.rot90(crop, -1) if word in self.sideways else crop


def is_speck(rect: Rect) -> bool:
    return max(rect[2] - rect[0], rect[3] - rect[1]) <= SPECK


def segment(grey: Pixels) -> Segments:
    across, down = _rules(grey)
    erased = np.where(morph(across | down, cv2.MORPH_DILATE, 3, 3), np.uint8(255), grey)
    ink, dust = _text_and_dust(ink_of(erased))
    erased[morph(dust, cv2.MORPH_DILATE, 3, 3) > ink] = 255
    sideways = _sideways_lines(ink)
    for x0, top, x1, bottom in sideways:
        ink[top:bottom, x0:x1] = 0
    joined = morph(ink, cv2.MORPH_CLOSE, _WORD_GAP, 1) & (1 - morph(down, cv2.MORPH_DILATE, 3, 1))
    pieces = [line for rect in _rects(joined) for line in _split_lines(rect, ink)]
    words = [word for word in _join_pieces(pieces, down) if not _is_dirt(word)]
    return Segments(_rects(across), _rects(down), words + sideways, sideways, erased, ink)


def _is_dirt(word: Rect) -> bool:
    """Too small for a letter, and not flat enough for a dash."""
    width, height = word[2] - word[0], word[3] - word[1]
    return is_speck(word) or (max(width, height) < 0.55 * TEXT_HEIGHT and width < 2 * height)


def _text_and_dust(ink: Pixels) -> tuple[Pixels, Pixels]:
    """A speck is text, a point or a dot, where it stands between two glyphs or close by one."""
    labels, stats = blots(ink)
    small = stats[:, 2:4].max(axis=1) <= SPECK
    glyphs = keep_blots(labels, ~small & (stats[:, 3] < 4 * TEXT_HEIGHT))
    between = morph(glyphs, cv2.MORPH_CLOSE, 1.3 * TEXT_HEIGHT, 1)
    near = between | morph(glyphs, cv2.MORPH_DILATE, 0.6 * TEXT_HEIGHT, 0.55 * TEXT_HEIGHT)
    is_near = np.bincount(labels[near > 0], minlength=len(stats) + 1)[1:] > 0
    text = glyphs | keep_blots(labels, small & is_near & (stats[:, 4] >= 4))
    return text, ink - text


def _rects(mask: Pixels) -> list[Rect]:
    return [(x, y, x + width, y + height) for x, y, width, height, _ in blots(mask)[1].tolist()]


def _rules(grey: Pixels) -> tuple[Pixels, Pixels]:
    faint = (grey < _RULE_GREY).astype(np.uint8)
    across, down = _strokes(faint, 2.5 * TEXT_HEIGHT), _strokes(faint.T.copy(), 1.7 * TEXT_HEIGHT).T.copy()
    # The strokes of a large title are as long as a short rule, but join no long one.
    labels, stats = blots(morph(across | down, cv2.MORPH_DILATE, 5, 5))
    ruled = keep_blots(labels, stats[:, 2:4].max(axis=1) > 4 * TEXT_HEIGHT)
    return across & ruled, down & ruled


def _strokes(mask: Pixels, length: float) -> Pixels:
    """Thin horizontal runs, with their small breaks mended. A blurred line of text is a run too, but a thick one."""
    runs = morph(mask, cv2.MORPH_OPEN, length, 1)
    labels, stats = blots(runs)
    ink_nearby = cv2.blur(mask * np.uint8(255), (1, TEXT_HEIGHT // 2 | 1))
    crowding = np.bincount(labels[runs > 0], ink_nearby[runs > 0], len(stats) + 1)[1:] / stats[:, 4] / 255
    thickness = stats[:, 4] / stats[:, 2] / (TEXT_HEIGHT // 2 | 1)
    alone = (crowding - thickness < 0.25) & (thickness < 0.9)
    return morph(_with_fragments(keep_blots(labels, alone), mask), cv2.MORPH_CLOSE, TEXT_HEIGHT / 2, 1)


def _with_fragments(rules: Pixels, mask: Pixels) -> Pixels:
    """Add the short pieces of a broken rule, which would be read as dashes."""
    thin = mask > morph(morph(mask, cv2.MORPH_OPEN, 1, SPECK), cv2.MORPH_DILATE, 1, 3)
    labels, stats = blots(morph(morph(thin.astype(np.uint8), cv2.MORPH_OPEN, SPECK, 1), cv2.MORPH_CLOSE, SPECK, 1))
    in_line = np.bincount(labels[morph(rules, cv2.MORPH_DILATE, SPECK * 2, 1) > 0], minlength=len(stats) + 1)[1:] > 0
    return rules | keep_blots(labels, in_line)


def _sideways_lines(ink: Pixels) -> list[Rect]:
    """Letters stand closer than lines do, so only text on its side makes a long, narrow chain down the page."""

    def is_line(rect: Rect, length: float) -> bool:
        x0, top, x1, bottom = rect
        if bottom - top < length * TEXT_HEIGHT or not 0.5 * TEXT_HEIGHT < x1 - x0 < 1.5 * TEXT_HEIGHT:
            return False
        # Upright characters in a stack are taller than most letters are wide.
        bands = np.diff(np.flatnonzero(np.diff(ink[top:bottom, x0:x1].any(axis=1), prepend=False, append=False)))[::2]
        return len(bands) >= 3 and float(np.median(bands)) < 0.85 * TEXT_HEIGHT

    chains = [rect for rect in _rects(morph(ink, cv2.MORPH_CLOSE, 1, SPECK)) if is_line(rect, 2.5)]
    if not chains:
        return []
    # Short words and headings are on their side too if they are level with such a chain.
    lines = _rects(morph(morph(ink, cv2.MORPH_CLOSE, 1, _WORD_GAP), cv2.MORPH_CLOSE, 3, 1))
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


def _join_pieces(pieces: list[Rect], down: Pixels) -> list[Rect]:
    """Add dots, commas, subscripts and the separate strokes of a Chinese character to their word."""
    words = np.zeros((len(pieces), 4), int)
    count = 0
    for piece in sorted(pieces, key=lambda rect: rect[1] - rect[3]):
        box = np.array(piece)
        while (index := _neighbour(box, words[:count], down)) is not None:
            box = np.concatenate([np.minimum(box, words[index])[:2], np.maximum(box, words[index])[2:]])
            count -= 1
            words[index] = words[count]
        words[count] = box
        count += 1
    return [(x0, top, x1, bottom) for x0, top, x1, bottom in words[:count].tolist()]


def _neighbour(box: np.ndarray, words: np.ndarray, down: Pixels) -> int | None:
    low, high = np.minimum(words, box), np.maximum(words, box)
    gap_x, gap_y = high[:, 0] - low[:, 2], high[:, 1] - low[:, 3]
    height = high[:, 3] - low[:, 1]
    tallest = np.maximum(words[:, 3] - words[:, 1], box[3] - box[1])
    small = is_speck(tuple(box))
    # A title's spaces are wider, in proportion.
    space = np.where(tallest > 1.45 * TEXT_HEIGHT, 0.75 * tallest, _WORD_GAP)
    beside = (gap_y < 0) & (gap_x < (0.3 * TEXT_HEIGHT if small else space))
    stacked = (gap_x < 0) & (gap_y < 0.3 * TEXT_HEIGHT)
    for index in np.flatnonzero((beside | stacked) & (height <= np.maximum(_TALLEST_LINE, 1.1 * tallest))):
        if not down[(box[1] + box[3]) // 2, low[index, 2] : high[index, 0]].any():
            return int(index)
    return None
