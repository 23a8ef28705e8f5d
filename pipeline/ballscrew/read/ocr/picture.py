"""Make pictures look alike: level, and with text of one size."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ballscrew.read.grid import Box
from ballscrew.read.ocr.ground import dark_marks
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels, blots, dilated, mask_of, resized

_SURVEY_PIXELS = 8_000_000
_MOST_PIXELS = 30_000_000
_MOST_SKEW_DEGREES = 8


@dataclass(frozen=True, slots=True)
class Picture:
    grey: Pixels
    to_source: NDArray[np.float64]
    """The 3 x 3 matrix that takes a point back to the image as it was given."""

    @property
    def zoom(self) -> float:
        return float(abs(np.linalg.det(self.to_source)) ** -0.5)

    def source_box(self, box: Box) -> Box:
        x0, top, x1, bottom = box
        xs, ys, _ = self.to_source @ np.array([[x0, x1, x1, x0], [top, top, bottom, bottom], [1, 1, 1, 1]])
        return float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max())

    def turned(self) -> "Picture":
        """A quarter turn clockwise."""
        back = np.array([[0, 1, 0], [-1, 0, self.grey.shape[0]], [0, 0, 1]])
        return Picture(np.ascontiguousarray(np.rot90(self.grey, -1)), self.to_source @ back)


def prepare(image: Image.Image) -> Picture | None:
    """None if the image has no text."""
    grey = np.asarray(image.convert("L"))
    shrink = min(1.0, (_SURVEY_PIXELS / grey.size) ** 0.5)
    survey = resized(grey, grey.shape[1] * shrink, grey.shape[0] * shrink) if shrink < 1 else grey
    stroke = max(survey.shape) // 60 + 5
    paper = np.median(survey[::4, ::4])
    # On a dark page the light marks are the text; on a light one they are only the insides of letters.
    positives = [survey] * int(paper > 80) + [255 - survey] * int(paper < 200)
    inks = [_ink(dark_marks(shades, stroke)) for shades in positives]
    (_, height), ink = max(((_text_height(ink), ink) for ink in inks), key=lambda pair: pair[0])
    if not height:
        return None
    zoom = min(TEXT_HEIGHT / height * shrink, (_MOST_PIXELS / grey.size) ** 0.5)
    return _levelled(grey, _skew_degrees(ink), zoom)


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


def _skew_degrees(ink: Pixels) -> float:
    """The angle at which ink gathers most sharply into rows and columns."""
    ys, xs = np.nonzero(ink)
    sample = np.random.default_rng(0).integers(len(xs), size=30_000)
    xs, ys = xs[sample], ys[sample]

    def sharpness(degrees: float) -> float:
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        profiles = (ys * cosine - xs * sine, xs * cosine + ys * sine)
        return sum(float((np.bincount(np.rint(at - at.min()).astype(int)) ** 2).sum()) for at in profiles)

    coarse = max(np.arange(-_MOST_SKEW_DEGREES, _MOST_SKEW_DEGREES + 0.1, 0.2), key=sharpness)
    return float(max(coarse + np.linspace(-0.2, 0.2, 21), key=sharpness))


def _levelled(grey: Pixels, degrees: float, zoom: float) -> Picture:
    height, width = grey.shape
    forward = np.vstack([cv2.getRotationMatrix2D((0, 0), degrees, zoom), [0, 0, 1]])
    corners = (forward @ np.array([[0, width, width, 0], [0, 0, height, height], [1, 1, 1, 1]]))[:2]
    forward[:2, 2] -= corners.min(axis=1)
    size = [int(extent) + 1 for extent in np.ptp(corners, axis=1)]
    # Shrinking without a blur would skip over thin rules and decimal points.
    source = cv2.GaussianBlur(grey, (0, 0), 0.4 / zoom) if zoom < 0.8 else grey
    levelled = cv2.warpAffine(source, forward[:2], size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    return Picture(np.asarray(levelled, np.uint8), np.linalg.inv(forward).astype(np.float64))
