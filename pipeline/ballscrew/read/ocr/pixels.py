"""The few operations on masks that every step uses, and the unit of length."""

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]
Rect = tuple[int, int, int, int]
"""x0, top, x1, bottom in the prepared picture."""

TEXT_HEIGHT = 24
"""Pixels that a digit is high once the picture is prepared. Every other length is a multiple of it."""
SPECK = TEXT_HEIGHT / 4


def _morph(pixels: Pixels, operation: int, width: float, height: float) -> Pixels:
    # An even kernel has no centre and would shift the result.
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(pixels, operation, kernel), np.uint8)


def opened(pixels: Pixels, width: float, height: float) -> Pixels:
    """Without the marks into which this rectangle does not fit."""
    return _morph(pixels, cv2.MORPH_OPEN, width, height)


def closed(pixels: Pixels, width: float, height: float) -> Pixels:
    """Without the gaps into which this rectangle does not fit."""
    return _morph(pixels, cv2.MORPH_CLOSE, width, height)


def dilated(pixels: Pixels, width: float, height: float) -> Pixels:
    return _morph(pixels, cv2.MORPH_DILATE, width, height)


def eroded(pixels: Pixels, width: float, height: float) -> Pixels:
    return _morph(pixels, cv2.MORPH_ERODE, width, height)


def blurred(pixels: Pixels, width: float, height: float) -> Pixels:
    return np.asarray(cv2.blur(pixels, (int(width) | 1, int(height) | 1)), np.uint8)


def resized(pixels: Pixels, width: float, height: float) -> Pixels:
    method = cv2.INTER_AREA if height < pixels.shape[0] else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(pixels, (max(1, round(width)), max(1, round(height))), interpolation=method), np.uint8)


def transposed(pixels: Pixels) -> Pixels:
    return np.asarray(cv2.transpose(pixels), np.uint8)


def mask_of(condition: NDArray[np.bool_]) -> Pixels:
    return condition.view(np.uint8)


def blots(mask: Pixels) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Connected ink: a label for each pixel, from 1, and x, y, width, height and area for each label."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    return np.asarray(labels, np.int32), np.asarray(stats[1:], np.int32)


def keep_blots(labels: NDArray[np.int32], wanted: NDArray[np.bool_]) -> Pixels:
    return np.concatenate([[False], wanted]).astype(np.uint8).take(labels)


def touched(labels: NDArray[np.int32], count: int, mask: Pixels) -> NDArray[np.bool_]:
    """For each of `count` blots, whether the mask meets it."""
    return np.bincount(labels[mask > 0], minlength=count + 1)[1:] > 0


def rects(mask: Pixels) -> list[Rect]:
    """The outline of each blot. Tracing is several times faster than labelling on a sparse mask."""
    contours, nesting = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    outer = (cv2.boundingRect(contour) for index, contour in enumerate(contours) if nesting[0][index][3] < 0)
    return [(x, y, x + width, y + height) for x, y, width, height in outer]


def window(rect: Rect) -> tuple[slice, slice]:
    return slice(max(rect[1], 0), max(rect[3], 0)), slice(max(rect[0], 0), max(rect[2], 0))


def outline(parts: list[Rect]) -> Rect:
    x0, top, x1, bottom = zip(*parts, strict=True)
    return min(x0), min(top), max(x1), max(bottom)


def is_speck(rect: Rect) -> bool:
    return max(rect[2] - rect[0], rect[3] - rect[1]) <= SPECK
