"""Mend the cutting of words once they have been read: join what is one phrase, and part what is two cells."""

import re
from dataclasses import replace

import numpy as np

from ballscrew.read.layout.geometry import intersection, overlap
from ballscrew.read.layout.words import is_grouped_number
from ballscrew.read.ocr.gutters import cut, gaps, tight_cuts
from ballscrew.read.ocr.pixels import SPECK, TEXT_HEIGHT, Rect, outline
from ballscrew.read.ocr.readings import Transcript
from ballscrew.read.ocr.segments import Segments
from ballscrew.read.ocr.words import Word

_NUMBERS = re.compile(r"-?[\d.,]*\d( -?\d[\d.,]*)+")
_SEVERAL = re.compile(r"[\d.]*\d(?: \d|\.\d+\.)[\d. ]*")
_WORD = re.compile(r"[a-zа-яё]{2}|[\u3400-\u9fff]|[A-Z]{4}")
_UNIT = re.compile(r"\(?(mm|kgf?|kg/m|μm)\)?")
_UNIT_LABEL = re.compile(r"\(?(units?|单位|單位) ?[:.]?", re.IGNORECASE)


def cells_run_together(words: list[Word], segments: Segments) -> dict[Word, list[Rect]]:
    """The words that hold the entries of two or more columns, and the outlines of those."""
    boxes = np.array([word.rect for word in words]).reshape(-1, 4)
    listed = [word for word in words if _NUMBERS.fullmatch(word.text)]
    found = {}
    for word in words:
        xs = _spaces_of_stack(word, listed, segments) if word in listed else []
        if not xs and len(re.findall(r"\d", word.text)) >= 3 and not word.sideways:
            xs = tight_cuts(word.rect, boxes, segments.ink, segments.walls)
        if not xs and _SEVERAL.fullmatch(word.text):
            xs = _hidden_rules(word.rect, segments)
        if xs:
            found[word] = cut(word.rect, xs, segments.ink)
    return found


def _hidden_rules(word: Rect, segments: Segments) -> list[int]:
    """Where rules that stop just above or below the word would run through a gap in it."""
    x0, top, x1, bottom = word
    reach = (x0 + TEXT_HEIGHT // 3, top - 3 * TEXT_HEIGHT, x1 - TEXT_HEIGHT // 2, bottom + 3 * TEXT_HEIGHT)
    xs = [(rule[0] + rule[2]) / 2 for rule in segments.vertical if intersection(rule, reach)]
    # The wider the gap, the further from the rule it may be.
    return [
        (a + b) // 2
        for a, b in gaps(word, segments.ink, 1)
        if any(abs(a + b - 2 * x) < 2 * (b - a) + SPECK for x in xs)
    ]


def _spaces_of_stack(word: Word, listed: list[Word], segments: Segments) -> list[int]:
    """The spaces between numbers, if other rows have them too. Alone, one may be a point that did not print."""
    stack = [other for other in listed if overlap(*other.rect[::2], *word.rect[::2]) > TEXT_HEIGHT]
    if len(stack) < 3 or sum(not is_grouped_number(other.text) for other in stack) < 2:
        return []
    widest = sorted(gaps(word.rect, segments.ink, 0.25 * TEXT_HEIGHT), key=lambda gap: gap[0] - gap[1])
    return sorted((start + end) // 2 for start, end in widest[: word.text.count(" ")])


def join_phrases(words: list[Word], segments: Segments) -> list[Word]:
    """A space in a heading may lie over the gap between two columns, where it was taken for one."""
    joined: list[Word] = []
    for word in sorted(words, key=lambda word: word.rect):
        before = next((other for other in reversed(joined) if _continues(other, word, segments)), None)
        if before:
            joined.remove(before)
        joined.append(_joined(before, word, "\n" if word.sideways else " ") if before else word)
    return joined


def _continues(before: Word, word: Word, segments: Segments) -> bool:
    x0, top, _, bottom = word.rect
    gap = (x0 - before.rect[2]) / TEXT_HEIGHT
    if not 0 <= gap < 3 or before.sideways != word.sideways or overlap(top, bottom, *before.rect[1::2]) <= 0:
        return False
    if any(intersection(rule, (before.rect[2], top, x0, bottom)) for rule in segments.vertical):
        return False
    # The lines of a heading on its side stand abreast, where they would be taken for columns.
    if word.sideways:
        return gap <= 1
    if abs(before.baseline - word.baseline) > 0.4 * TEXT_HEIGHT:
        return False
    if _UNIT_LABEL.fullmatch(before.text):
        return bool(re.fullmatch(r"[:.]? ?\(?mm\)?", word.text))
    if not _reads_on(before.text, word.text):
        return False
    widest = 0.8 if word.text[0].islower() or word.text[0] == "(" else 0.6
    return gap < widest * max(1, word.height / TEXT_HEIGHT, (bottom - top) / TEXT_HEIGHT / 1.3)


def _reads_on(before: str, after: str) -> bool:
    """Symbols, units and numbers side by side belong to different columns."""
    if before == after or _UNIT.fullmatch(before) or not (_WORD.search(before) or _WORD.search(after)):
        return False
    if " " in before and len(before) > 15:
        return True
    return all(_WORD.search(text) or re.match(r"[A-Z]{3}|\(", text) for text in (before, after))


def _joined(before: Word, word: Word, between: str) -> Word:
    reading = Transcript.single(before.text + between + word.text, min(before.confidence, word.confidence))
    return replace(before, rect=outline([before.rect, word.rect]), reading=reading, mark="")
