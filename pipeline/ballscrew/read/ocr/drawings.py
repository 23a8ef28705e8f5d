"""Tell the words of tables and titles from the labels and strokes of drawings and photographs."""

import re

import numpy as np

from ballscrew.read.ocr.pixels import TEXT_HEIGHT
from ballscrew.read.ocr.readings import SURE
from ballscrew.read.ocr.words import Word

_LEGIBLE = 0.6


def has_rows(words: list[Word]) -> bool:
    """Whether there are enough numbers for a table, some side by side or one under another."""
    figures = [word for word in words if word.confidence > _LEGIBLE and re.match(r"\W?[A-ZØ]{0,6} ?\d", word.text)]
    boxes = np.array([word.rect for word in figures]).reshape(-1, 4)
    lined_up = (max(_in_row(word, boxes), _in_column(word, boxes)) >= 3 for word in figures if word.is_figure)
    return sum(lined_up) >= 3


def without_drawings(words: list[Word]) -> list[Word]:
    """Keeps what reads as text, and whatever else stands in a row or a column of it."""
    boxes = np.array([word.rect for word in words if _is_text(word)]).reshape(-1, 4)
    return [word for word in words if _is_text(word) or _is_long(word) or _is_placed(word, boxes)]


def _is_placed(word: Word, boxes: np.ndarray) -> bool:
    """Being level with a row is not enough, since a photograph may stand beside the table."""
    x0, top, x1, bottom = word.rect
    if bottom - top > 2.6 * TEXT_HEIGHT and not word.sideways:
        return False
    if word.confidence < _LEGIBLE and max(word.height, x1 - x0) < 0.7 * TEXT_HEIGHT:
        return False
    sides = (_in_row(word, boxes[boxes[:, 0] < x0]), _in_row(word, boxes[boxes[:, 2] > x1]))
    column = _in_column(word, boxes)
    if min(sides) >= 1 or column >= 3:
        return True
    # An outer column may hold nothing but dashes or ones.
    return not word.is_stained and max(sides) >= (1 if column else 3) and (column > 0 or word.confidence > SURE)


def is_caption(word: Word) -> bool:
    """Whether a word outside the tables is worth handing on as a title or a note."""
    if word.mark or word.sideways or len(word.text) < 2:
        return False
    return word.confidence > _LEGIBLE or len(word.text) > 6


def _is_text(word: Word) -> bool:
    """Strokes read as 1, as a dash, or as the Chinese numerals that look like them."""
    if word.is_stained and (len(word.text) < 2 or word.confidence < SURE):
        return False
    return word.confidence > _LEGIBLE and bool(re.search(r"[^\W_1lI一二十]|\d\d", word.text))


def _is_long(word: Word) -> bool:
    """Chances multiply, so a long text is unsure even where nearly all of it is right. Russian is not legible yet."""
    x0, top, x1, bottom = word.rect
    is_line = x1 - x0 > 3 * TEXT_HEIGHT and 0.7 * TEXT_HEIGHT < bottom - top < 1.7 * TEXT_HEIGHT
    return is_line or bool(re.search(r"(\w\W*){4}|[\u4e00-\u9fff]{2}", word.text))


def _in_row(word: Word, boxes: np.ndarray) -> int:
    _, top, _, bottom = word.rect
    return int((abs(boxes[:, 1] + boxes[:, 3] - top - bottom) < 0.6 * TEXT_HEIGHT).sum())


def _in_column(word: Word, boxes: np.ndarray) -> int:
    x0, top, x1, _ = word.rect
    is_near = abs(boxes[:, 1] - top) < 20 * TEXT_HEIGHT
    return int((is_near & (boxes[:, 0] < x1) & (boxes[:, 2] > x0)).sum())
