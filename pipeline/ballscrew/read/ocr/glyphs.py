"""What a word's blots of ink show, as a check on the model that reads them."""

import re

import numpy as np

from ballscrew.read.ocr.pixels import SPECK, Pixels, Rect, is_speck, outline, rects, window

# From the middle of one digit to the next, in digit heights: 0.6 to 0.95 in the test fonts. A point adds 0.3 or more,
# unless it is tucked under a 7.
_WIDEST_PITCH, _NARROWEST_WITH_POINT = 1.05, 0.72


def glyphs_of(word: Rect, ink: Pixels) -> list[Rect]:
    """From left to right."""
    x, y = word[:2]
    return sorted((x + x0, y + top, x + x1, y + bottom) for x0, top, x1, bottom in rects(ink[window(word)])) or [word]


def tall(glyphs: list[Rect]) -> list[Rect]:
    tallest = max(bottom - top for _, top, _, bottom in glyphs)
    return [glyph for glyph in glyphs if glyph[3] - glyph[1] >= 0.65 * tallest]


def without_dust(glyphs: list[Rect]) -> list[Rect]:
    """Drop specks round a number. One before it may be a minus sign, or the point of `.5`."""
    x0, top, x1, bottom = outline([glyph for glyph in glyphs if not is_speck(glyph)] or glyphs)

    def belongs(glyph: Rect) -> bool:
        is_flat = glyph[2] - glyph[0] >= 1.5 * (glyph[3] - glyph[1])
        is_level = glyph[1] < bottom and glyph[3] > (top if glyph[2] > x0 or is_flat else bottom - SPECK / 2)
        return not is_speck(glyph) or (is_level and glyph[0] < x1)

    return [glyph for glyph in glyphs if belongs(glyph)]


def is_struck_through(glyph: Rect, marks: Pixels) -> bool:
    """Whether there is ink in the middle of the first character, where a 0 has none."""
    x0, top, x1, bottom = glyph
    x, y = x0 + min(x1 - x0, int(0.9 * (bottom - top))) // 2, (top + bottom) // 2
    # A stroke crosses every plumb line near the middle, and so is met even where the middle is misjudged.
    lightest = marks[window((x - 2, y - 5, x + 3, y + 6))].max(axis=0).min()
    return bool(lightest > 0.42 * marks[window(glyph)].max())


def separator_fit(text: str, glyphs: list[Rect]) -> float:
    """A weight from 0 to 1. A comma hangs below the line and a point does not, which decides 1,100 against 1.100."""
    digits = tall(glyphs)
    _, top, _, baseline = np.median(digits, axis=0)
    dots = [glyph for glyph in glyphs if glyph not in digits and glyph[1] > (top + baseline) / 2]
    if not re.fullmatch(r"\d+[.,]\d+", text) or len(dots) != 1:
        return 1.0
    drop = (dots[0][3] - baseline) / (baseline - top)
    contradicts = drop < 0.05 if "," in text else drop > 0.11
    return 0.1 if contradicts else 1.0


def ink_fits(number: str, glyphs: list[Rect]) -> bool:
    """Whether the blots agree with the digits in count, and leave room for a point just where one was read."""
    digits = tall(glyphs)
    number_digits, after_digits = re.findall(r"\d", number), re.findall(r"\d(\D*)", number)
    height = float(np.median([bottom - top for _, top, _, bottom in digits]))
    if len(digits) != len(after_digits):
        # Digits run together or fall apart, and then only the width can tell whether one was dropped.
        width = (digits[-1][2] - digits[0][0]) / height
        pitch = 0.9 if len(digits) < len(after_digits) else 0.78
        return width < pitch * len(after_digits) + 0.5 * len("".join(after_digits))
    for index, (left, right, between) in enumerate(zip(digits, digits[1:], after_digits, strict=False)):
        pitch = (right[0] + right[2] - left[0] - left[2]) / 2 / height
        has_dot = any(_is_dot_between(glyph, left, right) for glyph in glyphs if glyph not in digits)
        groups_thousands = (len(digits) - index - 1) % 3 == 0
        if between.strip():
            # A point that has run into a digit widens it, or is tucked under a 7.
            is_hidden = max(left[2] - left[0], right[2] - right[0]) > 0.8 * height or number_digits[index] in "479"
            if not has_dot and pitch < (_NARROWEST_WITH_POINT if is_hidden else 0.85):
                return False
        elif has_dot or (pitch > _WIDEST_PITCH and not groups_thousands):
            return False
    return True


def _is_dot_between(glyph: Rect, left: Rect, right: Rect) -> bool:
    is_low = glyph[1] > left[3] - 0.4 * (left[3] - left[1])
    return is_low and left[2] - SPECK / 2 <= (glyph[0] + glyph[2]) / 2 <= right[0] + 1
