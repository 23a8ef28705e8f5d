"""Make pictures look alike: level, and with text of one size."""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from PIL import Image

from ballscrew.read.grid import Box
from ballscrew.read.ocr.ground import dark_marks
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels, Rect, blots, dilated, mask_of, resized
from ballscrew.read.ocr.seals import without_seals
from ballscrew.read.ocr.skew import Matrix, straightening

_DARK_PAGE = 80
_SURVEY_PIXELS = 8_000_000
_MOST_PIXELS = 30_000_000


@dataclass(frozen=True, slots=True)
class Picture:
    grey: Pixels
    to_source: Matrix
    """Takes a point back to the image as it was given."""
    zoom: float
    hidden: tuple[Rect, ...] = ()
    """Where in the source a seal may hide a part of a glyph."""

    def source_box(self, box: Box) -> Box:
        xs, ys = _mapped(self.to_source, box)
        return float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max())

    def turned(self) -> "Picture":
        """A quarter turn clockwise."""
        back = np.array([[0, 1, 0], [-1, 0, self.grey.shape[0]], [0, 0, 1]])
        return replace(self, grey=np.ascontiguousarray(np.rot90(self.grey, -1)), to_source=self.to_source @ back)


def prepare(image: Image.Image) -> Picture | None:
    """None if the image has no text."""
    grey = np.asarray(image.convert("L"))
    if np.median(grey[::8, ::8]) < _DARK_PAGE:
        # Red or blue on black is nearly as dark as its ground.
        grey = np.asarray(image.convert("RGB")).max(axis=2)
    shrink = min(1.0, (_SURVEY_PIXELS / grey.size) ** 0.5)
    survey = resized(grey, grey.shape[1] * shrink, grey.shape[0] * shrink) if shrink < 1 else grey
    stroke = max(survey.shape) // 60 + 5
    paper = np.median(survey[::4, ::4])
    # On a dark page the light marks are the text; on a light one they are only the insides of letters.
    positives = [survey] * int(paper > _DARK_PAGE) + [255 - survey] * int(paper < 200)
    inks = [_ink(dark_marks(shades, stroke)) for shades in positives]
    (_, height), ink = max(((_text_height(ink), ink) for ink in inks), key=lambda pair: pair[0])
    if not height:
        return None
    zoom = min(TEXT_HEIGHT / height * shrink, (_MOST_PIXELS / grey.size) ** 0.5)
    hidden: list[Rect] = []
    if paper > _DARK_PAGE and Image.getmodebase(image.mode) != "L":
        grey, hidden = without_seals(np.asarray(image.convert("RGB")), grey, height / shrink)
    return replace(_levelled(grey, straightening(ink, shrink), zoom), hidden=tuple(hidden))


def _ink(marks: Pixels) -> Pixels:
    """The floor keeps the grain of a blank page from counting."""
    return mask_of(marks > np.maximum(dilated(marks, 7, 7) // 2, 50))


def _text_height(ink: Pixels) -> tuple[float, float]:
    """How many glyphs have the commonest size, and that size, whichever way the page is turned.

    Glyphs that touch differ in length but not in height, so the side on which more blots agree is the height.
    """
    _, stats = blots(ink)
    width, height, area = stats[:, 2:].T
    best = (0.0, 0.0)
    for side, other in ((height, width), (width, height)):
        is_glyph = (side >= 5) & (side < max(ink.shape) / 10) & (other < 4 * side) & (side < 4 * other)
        is_glyph &= (area > 0.2 * width * height) & (area < 0.9 * width * height)
        if is_glyph.sum() < 8:
            continue
        # Weighting by size keeps dust, small letters and the widths of digits from outvoting their heights.
        votes = np.bincount(side[is_glyph], side[is_glyph] ** 1.5)
        sizes = np.arange(len(votes))
        near = abs(sizes[:, None] - sizes) <= np.maximum(1, 0.08 * sizes[:, None])
        peak = near[(near @ votes).argmax()]
        best = max(best, (float(votes[peak].sum()), float(np.average(sizes[peak], weights=votes[peak]))))
    return best[0] / max(best[1], 1) ** 1.5, best[1]


def _levelled(grey: Pixels, straightening: Matrix, zoom: float) -> Picture:
    height, width = grey.shape
    forward = np.diag([zoom, zoom, 1]) @ straightening
    corners = _mapped(forward, (0, 0, width, height))
    x0, top = corners.min(axis=1)
    forward = np.array([[1, 0, -x0], [0, 1, -top], [0, 0, 1]]) @ forward
    size = [int(extent) + 1 for extent in np.ptp(corners, axis=1)]
    # Shrinking without a blur would skip over thin rules and decimal points.
    source = cv2.GaussianBlur(grey, (0, 0), 0.4 / zoom) if zoom < 0.8 else grey
    levelled = cv2.warpPerspective(source, forward, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    return Picture(np.asarray(levelled, np.uint8), np.linalg.inv(forward).astype(np.float64), zoom)


def _mapped(matrix: Matrix, box: Box) -> Matrix:
    """The xs and the ys of the box's corners."""
    x0, top, x1, bottom = box
    corners = matrix @ np.array([[x0, x1, x1, x0], [top, top, bottom, bottom], [1, 1, 1, 1]])
    return np.asarray(corners[:2] / corners[2], np.float64)
