"""A picture's words and rules as a typeset page would have them: in points, on exact baselines."""

import re
from dataclasses import replace
from statistics import median

from ballscrew.read.grid import Box
from ballscrew.read.layout.rulings import Rules, merge_rules
from ballscrew.read.layout.runs import ASCENT, DESCENT, Run
from ballscrew.read.layout.words import Phrase, TextLine, find_lines, phrase_of
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Rect
from ballscrew.read.ocr.segments import Segments
from ballscrew.read.ocr.words import Word

# The geometry's tolerances are in points, for type of about 8.
PIXELS_PER_POINT = TEXT_HEIGHT / 6
_DIGIT_EMS, _HANZI_EMS = 0.72, 0.92
_SYMBOL = re.compile(r"Ø?[A-Za-z]\S{0,2}")


def phrases_of(words: list[Word], digit_height: float) -> dict[Phrase, Word]:
    boxes = _type_boxes(words, digit_height / _DIGIT_EMS)
    runs = [Run(*box, word.text, turns=0, bold=False, spaced=False) for word, box in zip(words, boxes, strict=True)]
    phrases = [phrase_of([run]) for run in runs]
    symbols = {phrase for line in find_lines(phrases) if _is_line_of_symbols(line) for phrase in line.phrases}
    return {
        replace(phrase, is_value=False) if phrase in symbols and len(phrase.text) <= 2 else phrase: word
        for phrase, word in zip(phrases, words, strict=True)
    }


def _is_line_of_symbols(line: TextLine) -> bool:
    """A heading's B, G and T may be read as 8, 0 and 1, which must not make it a row of values."""
    symbols = sum(not phrase.is_value and bool(_SYMBOL.fullmatch(phrase.text)) for phrase in line.phrases)
    return symbols >= max(4, 1.5 * line.values)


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


def rules_of(segments: Segments) -> Rules:
    def middles(rects: list[Rect], axis: int) -> list[float]:
        return _snapped([(rect[axis] + rect[axis + 2]) / 2 for rect in rects], TEXT_HEIGHT / 5)

    across, down = segments.horizontal, segments.vertical
    lines: list[Box] = [(rect[0], y, rect[2], y) for rect, y in zip(across, middles(across, 1), strict=True)]
    lines += [(x, rect[1], x, rect[3]) for rect, x in zip(down, middles(down, 0), strict=True)]
    return merge_rules(map(_in_points, lines))


def _in_points(box: Box) -> Box:
    return scaled(box, 1 / PIXELS_PER_POINT)


def scaled(box: Box, factor: float) -> Box:
    x0, top, x1, bottom = (round(edge * factor, 2) for edge in box)
    return x0, top, x1, bottom
