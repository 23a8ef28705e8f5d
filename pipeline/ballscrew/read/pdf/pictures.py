"""Whether a picture on a page of text shows a table, and not a drawing or a photograph."""

import cv2
import numpy as np
from PIL import Image

SCALE = 2.0
"""Pixels to a point in the pictures that are judged."""
# In pixels: the heights of digits from 4 to 20 points, the gap between letters, and the shortest rule.
_LOWEST, _HIGHEST, _LETTER_GAP, _RULE = 5, 30, 4, 34
_CONTRAST = 40
# Nine drawings of four vendors had up to 8, six pictures of tables 27 or more, and three rows of four have 12.
_FEWEST_WORDS = 10


def shows_table(picture: Image.Image) -> bool:
    grey = np.asarray(picture)
    return any(count_tabulated(turned) >= _FEWEST_WORDS for turned in (grey, np.ascontiguousarray(grey.T)))


def count_tabulated(grey: np.ndarray) -> int:
    """The words that have another of their height beside them and a third above or below, as few labels do."""
    x, y, width, height = (column[:, None] for column in _words(grey).T)
    alike = (np.abs(height - height.T) <= 0.3 * height) & ~np.eye(len(x), dtype=bool)
    rise = np.abs(y + height / 2 - (y + height / 2).T)
    beside = alike & (rise < 0.35 * height)
    plumb = np.minimum(x + width, (x + width).T) - np.maximum(x, x.T) > 0.5 * np.minimum(width, width.T)
    stacked = alike & plumb & (rise > height) & (rise < 6 * height)
    in_rows = beside.any(axis=1)
    return int((in_rows & (stacked & in_rows).any(axis=1)).sum())


def _words(grey: np.ndarray) -> np.ndarray:
    """Left, top, width and height of each blot of several letters."""
    ink = (cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, np.ones((9, 9), np.uint8)) > _CONTRAST).astype(np.uint8)
    level = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, _RULE), np.uint8))
    # Small, soft print runs together into bars too, but thicker ones than rules are.
    level = cv2.subtract(level, cv2.morphologyEx(level, cv2.MORPH_OPEN, np.ones((_LOWEST, 1), np.uint8)))
    plumb = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((_RULE, 1), np.uint8))
    letters = cv2.subtract(ink, cv2.dilate(cv2.max(level, plumb), np.ones((2, 2), np.uint8)))
    blots = cv2.morphologyEx(letters, cv2.MORPH_CLOSE, np.ones((1, _LETTER_GAP + 1), np.uint8))
    stats = cv2.connectedComponentsWithStats(blots)[2][1:]
    width, height, area = stats[:, 2:].T
    is_word = (height >= _LOWEST) & (height <= _HIGHEST) & (width > 1.3 * height) & (area > 0.45 * width * height)
    # The pairs of more than these would take long, and are not needed.
    return stats[is_word, :4][:2000]
