"""Take a coloured seal or stamp off the print under it. Print is dark in the colour in which the seal is lightest."""

from collections.abc import Iterator

import cv2
import numpy as np

from ballscrew.read.ocr.pixels import Pixels, Rect, closed, dilated, eroded, mask_of, opened, rects, window

# Of 255: how far a seal's own colour stands above another, and print below the paper or the seal over it.
_TINT, _CONTRAST = 40, 45
# In heights of the print. A company's seal is 40 mm across, and print 2 to 4 mm high.
_SMALLEST, _LARGEST, _SHORTEST_RULE = 2.5, 30, 8
# Shares: of its outline's area that a seal inks at most, and of the outline itself at least.
_HOLLOW, _RIMMED = 0.5, 0.6
# An ellipse fills 0.785 of the rectangle round it.
_ROUND = (0.72, 0.86)
# Under ten seals in clear ink, print showed 0.75 to 1.03 times as often as beside them; under three opaque, to 0.57.
_SHOWING = 0.65


def without_seals(colours: Pixels, grey: Pixels, text_height: float) -> tuple[Pixels, list[Rect]]:
    """The grey picture without them, and the places where one may have hidden a part of a glyph."""
    hidden: list[Rect] = []
    for channel, tinted in _tints(colours):
        for rect, inside, ink in _outlines(tinted, text_height):
            area = window(rect)
            seal = _Seal(colours[area][..., channel], ink, inside, text_height)
            if seal.lies_on_print():
                grey, rules = grey.copy(), tinted[area] & (1 - ink)
                grey[area] = np.where(inside & (1 - dilated(rules, 3, 3)), seal.print_under(grey[area]), grey[area])
                hidden += [(x0 + rect[0], y0 + rect[1], x1 + rect[0], y1 + rect[1]) for x0, y0, x1, y1 in seal.hidden()]
    return grey, hidden


def _tints(colours: Pixels) -> Iterator[tuple[int, Pixels]]:
    """Red, green, and blue with violet: the lightest channel of each, and where the picture has it."""
    red, green, blue = cv2.split(colours)
    excesses = (
        cv2.subtract(red, cv2.max(green, blue)),
        cv2.subtract(green, cv2.max(red, blue)),
        cv2.min(
            cv2.subtract(blue, cv2.min(red, green)), mask_of(cv2.subtract(cv2.max(red, green), blue) < _TINT) * 255
        ),
    )
    for channel, excess in enumerate(excesses):
        if (tinted := mask_of(excess >= _TINT)).any():
            yield channel, tinted


def _outlines(tinted: Pixels, text_height: float) -> Iterator[tuple[Rect, Pixels, Pixels]]:
    """As `_rims`, with the ink there. Rules and bands of a seal's colour are no part of it, but a stamp's frame is."""
    length = _SHORTEST_RULE * text_height
    straight = dilated(opened(tinted, length, 1) | opened(tinted, 1, length), 3, 3)
    taken = np.zeros_like(tinted)
    for ink in (tinted, tinted & (1 - straight))[: 1 + bool(straight.any())]:
        for rect, inside in _rims(ink, text_height):
            area, middle = window(rect), eroded(inside, 2 * text_height, 2 * text_height)
            if not (middle & (taken[area] | (straight[area] & ink[area]))).any():
                taken[area] |= inside
                yield rect, inside, ink[area]


def _rims(tinted: Pixels, text_height: float) -> Iterator[tuple[Rect, Pixels]]:
    """The surroundings of each ring or frame, and a mask of what it encloses there."""
    # A worn seal has gaps, and so has one where it crosses a rule.
    joined = dilated(tinted, text_height / 2, text_height / 2)
    reach = round(2 * text_height)
    contours = cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    for hull in sorted(map(cv2.convexHull, contours), key=cv2.contourArea, reverse=True):
        x, y, width, height = cv2.boundingRect(hull)
        if min(width, height) < _SMALLEST * text_height or max(width, height) > _LARGEST * text_height:
            continue
        rect = (max(0, x - reach), max(0, y - reach), x + width + reach, y + height + reach)
        inside = np.zeros_like(tinted[window(rect)])
        cv2.fillConvexPoly(inside, hull - np.array(rect[:2], np.int32), (1,))
        rim = inside - eroded(inside, text_height / 2, text_height / 2)
        if tinted[window(rect)][inside > 0].mean() < _HOLLOW and joined[window(rect)][rim > 0].mean() > _RIMMED:
            yield rect, inside


class _Seal:
    def __init__(self, shades: Pixels, tinted: Pixels, inside: Pixels, text_height: float) -> None:
        self.shades, self.tinted, self.inside, self.text_height = shades, tinted, inside, text_height
        self.ink = tinted & inside
        self.paper = float(np.median(shades[tinted == 0]))
        core = eroded(self.ink, 2, 2)
        under = shades[(core if core.any() else self.ink) > 0]
        self.level, self.darkest = float(np.percentile(under, 25)), float(np.percentile(under, 0.5))
        self.glyphs = self._glyphs(mask_of(shades < min(self.level, self.paper) - _CONTRAST) & (1 - tinted))

    def lies_on_print(self) -> bool:
        """Unlike coloured rules, or a frame round print of its own colour."""
        own_print = self._glyphs(self.tinted & (1 - self.inside))
        if len(own_print) > 2 or self.paper - self.level > 200:
            return False
        (_, _), (width, height), _ = cv2.minAreaRect(cv2.findNonZero(self.inside))
        is_round = _ROUND[0] < self.inside.sum() / (width * height) < _ROUND[1]
        return (is_round and len(self.glyphs) > 2) or len(self._crossed()) > 2

    def print_under(self, grey: Pixels) -> Pixels:
        near = dilated(self.ink, 5, 5)
        light = min((0.88 if self._is_clear() else 0.95) * self.level, self.paper)
        # Ink that is not clear makes the print under it lighter.
        dark = np.where(self.ink, self.darkest, 0) if self._is_clear() else 0
        stretched = np.clip((self.shades - dark) / np.maximum(light - dark, 1), 0, 1)
        paper = np.median(grey[self.tinted == 0])
        return np.where(near, stretched * paper, grey).astype(np.uint8)

    def hidden(self) -> list[Rect]:
        return [] if self._is_clear() else self._crossed()

    def _is_clear(self) -> bool:
        """Whether print shows through its strokes about as often as beside them."""
        strokes = eroded(closed(self.ink, 5, 5), 3, 3) > 0
        printed = self.shades < self.level - _CONTRAST
        return bool(strokes.any() and printed[strokes].mean() > _SHOWING * printed[self.inside > 0].mean())

    def _crossed(self) -> list[Rect]:
        near = dilated(self.ink, 3, 3)
        return [glyph for glyph in self.glyphs if near[window(glyph)].any()]

    def _glyphs(self, ink: Pixels) -> list[Rect]:
        least, most = 0.3 * self.text_height, 2 * self.text_height
        return [rect for rect in rects(ink) if least < rect[3] - rect[1] < most and rect[2] - rect[0] < 2 * most]
