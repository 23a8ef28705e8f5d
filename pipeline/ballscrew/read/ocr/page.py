"""One picture: its words and rules go through the same table geometry as a typeset page's."""

import multiprocessing
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import median
from typing import TypeVar

from PIL import Image

from ballscrew.processes import cores
from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.geometry import holds_middle, intersection
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.layout.tables import find_tables
from ballscrew.read.layout.words import Phrase, find_lines
from ballscrew.read.ocr.cells import is_legible, settle
from ballscrew.read.ocr.cyrillic import with_russian
from ballscrew.read.ocr.drawings import has_rows, is_caption, without_drawings
from ballscrew.read.ocr.lines import cells_run_together, join_phrases
from ballscrew.read.ocr.orientation import upright
from ballscrew.read.ocr.picture import Picture, prepare
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Rect
from ballscrew.read.ocr.readings import DOUBTFUL, Transcript
from ballscrew.read.ocr.recognise import load_model
from ballscrew.read.ocr.segments import Segments
from ballscrew.read.ocr.titles import with_large_titles
from ballscrew.read.ocr.typeset import PIXELS_PER_POINT, phrases_of, rules_of, scaled
from ballscrew.read.ocr.words import Word, glance, study, with_stains

# Pixels that a digit is high in the source. Below it, all looks may agree on a wrong digit.
_SMALLEST_TRUSTED = 6.5
_LONGEST_ENTRY = 14 * TEXT_HEIGHT
_MOST_THREADS = 8

_Item = TypeVar("_Item")


def read_page(image: Image.Image, page: int, scale: float) -> list[Grid]:
    if not (read := _read_phrases(image)):
        return []
    picture, segments, phrases = read
    found, loose = find_tables(list(phrases), rules_of(segments), partial(is_legible, words=phrases))
    tables = [settle(table, phrases, segments) for table in found]
    confidences = {phrase.box: word.confidence for phrase, word in phrases.items()}
    loose = [phrase for phrase in loose if is_caption(phrases[phrase])]
    return [
        replace(
            grid, rows=tuple(tuple(_placed(cell, confidences, picture, scale) for cell in row) for row in grid.rows)
        )
        for grid in to_grids(tables, loose, page, turns=0)
    ]


def read_page_lines(image: Image.Image, page: int, scale: float) -> list[list[Cell]]:
    if not (read := _read_phrases(image)):
        return []
    picture, _, phrases = read
    return [
        [
            _placed(Cell(each.text, page=page, box=each.box), {each.box: phrases[each].confidence}, picture, scale)
            for each in line.phrases
        ]
        for line in find_lines(phrases)
    ]


def _read_phrases(image: Image.Image) -> tuple[Picture, Segments, dict[Phrase, Word]] | None:
    prepared = prepare(image)
    if prepared is None:
        return None
    picture, segments = upright(prepared)
    words = _read_words(segments)
    heights = [word.height for word in words if word.is_figure]
    if not heights:
        return None
    height = median(heights)
    stained = [word.rect for word in words if word.is_stained]
    strays = [stray for stray in segments.stray_strokes() if any(intersection(stray, rect) for rect in stained)]
    words = [_limited(word, height, picture.zoom, strays) for word in with_large_titles(words, picture.grey)]
    return picture, segments, phrases_of(words, height)


def _read_words(segments: Segments) -> list[Word]:
    """The words that may be in a table or above one. Prose is slow to read, so it waits until there are rows."""
    first_look = partial(glance, segments)
    words = _in_threads(first_look, [rect for rect in segments.words if rect[2] - rect[0] <= _LONGEST_ENTRY])
    if not has_rows(words):
        return []
    lowest = max(word.rect[3] for word in words if word.is_figure) + 2 * TEXT_HEIGHT
    words += _in_threads(first_look, [r for r in segments.words if r[2] - r[0] > _LONGEST_ENTRY and r[1] < lowest])
    parted = cells_run_together(words, segments)
    words = [word for word in words if word not in parted]
    words += _in_threads(first_look, [rect for rects in parted.values() for rect in rects])
    words = with_russian(
        _in_threads(partial(study, segments), without_drawings(with_stains(words, segments))), segments
    )
    # Ink of a glyph's size that reads as nothing must not pass for an empty cell.
    illegible = Transcript.single(UNKNOWN, 0.0)
    words = [word if word.text else replace(word, reading=illegible) for word in words if _is_glyph(word)]
    return join_phrases(words, segments)


def _is_glyph(word: Word) -> bool:
    return bool(word.text) or word.height > TEXT_HEIGHT / 2


def _in_threads(read: Callable[[_Item], Word], items: Sequence[_Item]) -> list[Word]:
    """On every core, unless this process is one of several that share out a file's pages."""
    load_model()
    pool = ThreadPoolExecutor(1 if multiprocessing.parent_process() else min(cores(), _MOST_THREADS))
    try:
        return list(pool.map(read, items))
    finally:
        pool.shutdown(cancel_futures=True)


def _limited(word: Word, digit_height: float, zoom: float, strays: list[Rect]) -> Word:
    is_coarse = digit_height / zoom < _SMALLEST_TRUSTED
    is_undersized = word.is_number and word.height < 0.7 * digit_height
    is_struck = word.is_figure and any(intersection(word.rect, stray) for stray in strays)
    return replace(word, limit=DOUBTFUL) if is_coarse or is_undersized or is_struck else word


def _placed(cell: Cell, confidences: dict[Box, float], picture: Picture, scale: float) -> Cell:
    """The cell with the confidence of its least sure word, and its box in the source."""
    if cell.box is None:
        return cell
    within = [confidence for box, confidence in confidences.items() if holds_middle(cell.box, box)]
    box = picture.source_box(scaled(cell.box, PIXELS_PER_POINT))
    confidence = min(within, default=DOUBTFUL if cell.text else 1.0)
    if any(holds_middle(box, rect) for rect in picture.hidden):
        confidence = min(confidence, DOUBTFUL)
    return replace(cell, box=scaled(box, 1 / scale), confidence=round(confidence, 3))
