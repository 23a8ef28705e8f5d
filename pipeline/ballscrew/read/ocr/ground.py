"""Take the ground away from a picture: shadows, shaded cells, and the dark bands behind light text."""

import cv2
import numpy as np

from ballscrew.read.ocr.pixels import (
    TEXT_HEIGHT,
    Pixels,
    blurred,
    closed,
    dilated,
    eroded,
    mask_of,
    opened,
    rects,
    resized,
    window,
)

# A band is darker than one of these greys, and its text lighter.
_BAND_GREYS = (100, 150, 200)
# Blur fills in a whole Chinese character.
_WIDEST_STROKE = 1.35 * TEXT_HEIGHT
_HALF = TEXT_HEIGHT / 2


def darkness(grey: Pixels) -> Pixels:
    """How far each pixel stands out from its ground, from 0 to 255, whether it is darker or lighter."""
    marks = dark_marks(grey, _WIDEST_STROKE)
    bands = _dark_bands(grey)
    for rect in rects(bands):
        area = window(rect)
        ground = opened(blurred(grey[area], 3, 3), _WIDEST_STROKE, _WIDEST_STROKE)
        light = cv2.divide(cv2.subtract(grey[area], ground), np.maximum(255 - ground, 1), scale=255)
        marks[area] = np.where(bands[area], light, marks[area])
    return marks


def dark_marks(grey: Pixels, stroke: float) -> Pixels:
    """Darkness as a share of the paper's own shade, for marks narrower than `stroke`."""
    paper = closed(blurred(grey, 3, 3), stroke, stroke)
    return np.asarray(cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, 1), scale=255), np.uint8)


def _dark_bands(grey: Pixels) -> Pixels:
    """A mask of the areas that have light text. They are large, so half the resolution finds them."""
    small = resized(grey, grey.shape[1] / 2, grey.shape[0] / 2)
    bands = np.zeros_like(small)
    for level in _BAND_GREYS:
        solid = opened(_with_glyphs_filled(mask_of(small < level)), 1.3 * _HALF, 1.3 * _HALF)
        inner = eroded(solid, 5, 5)
        for rect in rects(solid):
            area = window(rect)
            if _has_light_text(small[area][inner[area] > 0]):
                bands[area] |= solid[area]
    bands = closed(bands, _HALF, 1.2 * _HALF)
    # A heavy O of a title is a dark area with a light mark in it too.
    for rect in rects(bands):
        if rect[2] - rect[0] < 3 * _HALF > rect[3] - rect[1]:
            bands[window(rect)] = 0
    return np.asarray(cv2.resize(dilated(bands, 3, 3), grey.shape[::-1], interpolation=cv2.INTER_NEAREST), np.uint8)


def _with_glyphs_filled(dark: Pixels) -> Pixels:
    """Fills the light blots that are small, unless they are as square-cut as the cells of a ruled table."""
    contours, nesting = cv2.findContours(1 - dark, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    filled = dark.copy()
    for index, contour in enumerate(contours):
        _, _, width, height = cv2.boundingRect(contour)
        if nesting[0][index][3] >= 0 or height > 3 * _HALF or width > 12 * _HALF:
            continue
        is_cell = min(width, height) > 1.1 * _HALF and cv2.contourArea(contour) > 0.88 * (width - 1) * (height - 1)
        if not is_cell:
            cv2.drawContours(filled, [contour], 0, (1,), cv2.FILLED)
    return filled


def _has_light_text(greys: Pixels) -> bool:
    """In a shadow or a shaded cell, the text is darker still. Heavy type has no even ground."""
    if not greys.size:
        return False
    darkest, ground, lightest = np.percentile(greys, (1, 50, 99.5))
    contrast = lightest - ground
    is_even = (abs(greys - ground) < 0.15 * contrast).mean() > 0.5
    return bool(is_even and contrast > max(30, 1.5 * (ground - darkest)))
