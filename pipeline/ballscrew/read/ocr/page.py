"""One scanned page: its words and rules go through the same table geometry as a typeset page's."""

import re
from dataclasses import replace
from statistics import median

from PIL import Image

from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.geometry import holds_middle, intersection
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.rulings import merge_rules
from ballscrew.read.layout.runs import ASCENT, DESCENT, UNKNOWN, Run
from ballscrew.read.layout.tables import find_tables
from ballscrew.read.layout.words import phrase_of
from ballscrew.read.ocr.cyrillic import with_russian
from ballscrew.read.ocr.picture import TEXT_HEIGHT, Picture, prepare
from ballscrew.read.ocr.recognise import recognise
from ballscrew.read.ocr.segments import Rect, Segments, segment
from ballscrew.read.ocr.words import DOUBTFUL, Word, read_word

# The geometry's tolerances are in points, for type of about 8.
_PIXELS_PER_POINT = TEXT_HEIGHT / 6
_DIGIT_EMS, _HANZI_EMS = 0.72, 0.92
# Pixels that a digit is high in the source. In benchmarks/ocr.py both looks agree on wrong text at 5.5, not at 7.3.
_SMALLEST_TRUSTED = 6.5
_SAMPLE_WORDS = 16


def read_page(image: Image.Image, page: int, scale: float) -> list[Grid]:
    prepared = prepare(image)
    if prepared is None:
        return []
    picture, segments = _upright(prepared)
    words = _join_sideways(with_russian([read_word(segments, rect) for rect in segments.words], segments), segments)
    # Ink of a glyph's size that reads as nothing must not pass for an empty cell.
    words = [replace(word, text=word.text or UNKNOWN) for word in words if word.text or word.height > TEXT_HEIGHT / 2]
    heights = [word.height for word in words if word.is_number]
    if not heights:
        return []
    height = median(heights)
    boxes = _type_boxes(words, height / _DIGIT_EMS)
    confidences = {box: _confidence(word, height, picture.zoom) for word, box in zip(words, boxes, strict=True)}
    runs = [Run(*box, word.text, turns=0, bold=False, spaced=False) for word, box in zip(words, boxes, strict=True)]
    grids = to_grids(*find_tables([phrase_of([run]) for run in runs], merge_rules(_rules(segments))), page, turns=0)
    return [
        replace(
            grid, rows=tuple(tuple(_placed(cell, confidences, picture, scale) for cell in row) for row in grid.rows)
        )
        for grid in grids
    ]


def _upright(picture: Picture) -> tuple[Picture, Segments]:
    """The quarter turn at which the words read best."""
    best = (-1.0, picture, segment(picture.grey))
    for turns in range(4):
        segments = segment(picture.grey) if turns else best[2]
        legibility = _legibility(segments)
        if legibility > best[0]:
            best = (legibility, picture, segments)
        if legibility > 0.9:
            break
        picture = picture.turned()
    return best[1:]


def _legibility(segments: Segments) -> float:
    wide = [rect for rect in segments.words if 2 * TEXT_HEIGHT < rect[2] - rect[0] < 12 * TEXT_HEIGHT]
    sample = wide[:: len(wide) // _SAMPLE_WORDS + 1]
    readings = [recognise(segments.crop(rect)) for rect in sample]
    return sum(reading.confidence for reading in readings if len(reading.text) > 1) / max(
        len(sample), _SAMPLE_WORDS / 2
    )


def _join_sideways(words: list[Word], segments: Segments) -> list[Word]:
    """The lines of a heading on its side stand abreast, where they would be taken for columns."""
    joined: list[Word] = []
    for word in sorted((word for word in words if word.sideways), key=lambda word: word.rect):
        x0, top, x1, bottom = word.rect
        reach = (x0 - TEXT_HEIGHT, top, x0, bottom)
        before = next((other for other in joined if intersection(other.rect, reach)), None)
        if before and not any(intersection(rule, (before.rect[2], top, x0, bottom)) for rule in segments.vertical):
            joined.remove(before)
            rect = (before.rect[0], top, x1, bottom)
            confidence = min(before.confidence, word.confidence)
            joined.append(replace(before, rect=rect, text=f"{before.text}\n{word.text}", confidence=confidence))
        else:
            joined.append(word)
    return [word for word in words if not word.sideways] + joined


def _confidence(word: Word, digit_height: float, zoom: float) -> float:
    is_coarse = digit_height / zoom < _SMALLEST_TRUSTED
    is_undersized = word.is_number and word.height < 0.7 * digit_height
    return min(word.confidence, DOUBTFUL) if is_coarse or is_undersized else word.confidence


def _type_boxes(words: list[Word], em: float) -> list[Box]:
    """Typeset text has exact baselines and sizes, so the scatter of a scan is taken out of both."""
    metrics = [_metrics(word, em) for word in words]
    baselines = _snapped([baseline for baseline, _ in metrics], 0.25 * em)
    return [
        _in_points((word.rect[0], baseline - ASCENT * size, word.rect[2], baseline + DESCENT * size))
        for word, baseline, (_, size) in zip(words, baselines, metrics, strict=True)
    ]


def _metrics(word: Word, em: float) -> tuple[float, float]:
    """A word's baseline and type size."""
    _, top, _, bottom = word.rect
    if word.sideways:
        size, baseline = em, word.baseline
    elif re.search(r"[\u4e00-\u9fff]", word.text):
        size = (bottom - top) / _HANZI_EMS
        baseline = top + 0.82 * min(size, em if size < 1.3 * em else size)
    elif word.height < 0.3 * em:
        size, baseline = em, (top + bottom) / 2 + 0.3 * em
    else:
        size, baseline = (word.baseline - top) / _DIGIT_EMS, word.baseline
    return baseline, size if size > 1.3 * em else em


def _snapped(positions: list[float], reach: float) -> list[float]:
    """Each position moved to the median of those near it."""
    groups: list[list[float]] = []
    for position in sorted(positions):
        if groups and position - median(groups[-1]) <= reach:
            groups[-1].append(position)
        else:
            groups.append([position])
    middles = {position: middle for group in groups for middle in [median(group)] for position in group}
    return [middles[position] for position in positions]


def _rules(segments: Segments) -> list[Box]:
    def middles(rects: list[Rect], axis: int) -> list[float]:
        return _snapped([(rect[axis] + rect[axis + 2]) / 2 for rect in rects], TEXT_HEIGHT / 5)

    across, down = segments.horizontal, segments.vertical
    lines: list[Box] = [(rect[0], y, rect[2], y) for rect, y in zip(across, middles(across, 1), strict=True)]
    lines += [(x, rect[1], x, rect[3]) for rect, x in zip(down, middles(down, 0), strict=True)]
    return [_in_points(line) for line in lines]


def _in_points(box: Box) -> Box:
    return _scaled(box, 1 / _PIXELS_PER_POINT)


def _scaled(box: Box, factor: float) -> Box:
    x0, top, x1, bottom = (round(edge * factor, 2) for edge in box)
    return x0, top, x1, bottom


def _placed(cell: Cell, confidences: dict[Box, float], picture: Picture, scale: float) -> Cell:
    """The cell with the confidence of its least sure word, and its box in the source."""
    if cell.box is None:
        return cell
    within = [confidence for box, confidence in confidences.items() if holds_middle(cell.box, box)]
    box = picture.source_box(_scaled(cell.box, _PIXELS_PER_POINT))
    confidence = min(within, default=DOUBTFUL if cell.text else 1.0)
    return replace(cell, box=_scaled(box, 1 / scale), confidence=round(confidence, 3))
