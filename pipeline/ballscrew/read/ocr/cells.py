"""Settle each word's text once its place in a table is known."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from statistics import median

from ballscrew.read.layout.body import Patch
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase, find_lines, is_grouped_number
from ballscrew.read.ocr.formats import NUMBER, as_heading, in_column, may_be_mispointed, with_diameter_signs
from ballscrew.read.ocr.readings import DOUBTFUL, SURE, Transcript
from ballscrew.read.ocr.segments import Segments
from ballscrew.read.ocr.words import Word, read_between

# Those that differ from their small letters in shape.
_CAPITAL = re.compile(r"[ABD-HK-NRT]\w?")


def is_legible(table: PageTable, words: dict[Phrase, Word]) -> bool:
    """The strokes of a drawing can fall into a grid, but few of them read as anything."""
    body = [words[phrase] for patch in table.body for phrase in patch.phrases if not words[phrase].is_dash]
    read = [word for word in body if word.reading.confidence > DOUBTFUL and word.text not in ("1", "一")]
    numbers = sum(word.is_figure for word in read)
    return len(read) > 0.6 * len(body) and numbers >= max(3, len(body) / 8)


def settle(table: PageTable, words: dict[Phrase, Word], segments: Segments) -> PageTable:
    """The table with the texts that suit each heading and column best. `words` gets the same changes."""
    parted = [part for patch in table.body for part in _parted(patch, table, words)]
    table = replace(
        table, patches=(*(patch for patch in table.patches if patch.rows.start < table.heading_rows), *parted)
    )
    columns: dict[int, list[Phrase]] = defaultdict(list)
    for patch in table.body:
        # A stain or a watermark's stroke in place of a point leaves two numbers.
        for left, right in pairwise(patch.phrases):
            if words[left].is_number and words[right].is_number and abs(left.y - right.y) < left.size / 2:
                words[left] = replace(words[left], limit=DOUBTFUL)
        columns[patch.columns.start] += [phrase for phrase in patch.phrases if not words[phrase].is_dash]
    for phrases in columns.values():
        words.update(zip(phrases, _settled_column([words[phrase] for phrase in phrases]), strict=True))
    headings = [p for patch in table.patches if patch.rows.start < table.heading_rows for p in patch.phrases]
    for line in find_lines(headings):
        level = [words[phrase] for phrase in line.phrases]
        for phrase, word in zip(line.phrases, level, strict=True):
            words[phrase] = _settled_heading(word, level, segments)
    patches = [
        replace(patch, phrases=tuple(replace(phrase, text=words[phrase].text) for phrase in patch.phrases))
        for patch in table.patches
    ]
    return replace(table, patches=tuple(patches))


def _parted(patch: Patch, table: PageTable, words: dict[Phrase, Word]) -> list[Patch]:
    """A line that lies across columns and has an entry for each, such as `AB40 AB40G`, is their cells run together."""
    lines = find_lines(patch.phrases)
    entries = [(phrase, text) for phrase in lines[0].phrases for text in phrase.text.split()]
    if len(lines) > 1 or not 1 < len(entries) == len(patch.columns) or is_grouped_number(patch.phrases[0].text):
        return [patch]
    if not all(re.search(r"\d", text) for _, text in entries):
        return [patch]
    whole = {phrase: words.pop(phrase) for phrase in patch.phrases}
    parts = []
    for (phrase, text), column in zip(entries, patch.columns, strict=True):
        word = whole[phrase]
        part = replace(phrase, text=text, x0=table.xs[column][0], x1=table.xs[column][1])
        words[part] = replace(word, reading=Transcript.single(text, word.confidence), mark="")
        parts.append(Patch((part,), patch.rows, range(column, column + 1)))
    return parts


def _settled_column(words: list[Word]) -> list[Word]:
    readings = in_column(with_diameter_signs([word.reading for word in words]))
    texts = [reading.text for reading in readings]
    settled = []
    for index, (word, reading) in enumerate(zip(words, readings, strict=True)):
        is_doubted = _is_overruled(word, reading.text) or may_be_mispointed(texts, index)
        settled.append(replace(word, reading=reading, limit=DOUBTFUL if is_doubted else word.limit))
    return settled


def _is_overruled(word: Word, text: str) -> bool:
    """The column may choose between two numbers, but cannot vouch for one that the ink hardly shows."""
    return word.is_number and bool(NUMBER.fullmatch(text)) and dict(word.reading.options).get(text, 0) < 0.3


def _settled_heading(word: Word, level: list[Word], segments: Segments) -> Word:
    """`level` are the headings on the same line."""
    reading = word.reading
    letters = [other for other in level if re.fullmatch(r"[A-Z]", other.text) and other.confidence > SURE]
    is_symbol = len(word.text) == 1 and len(letters) > sum(other.is_number for other in level)
    if is_symbol and (word.is_number or word.confidence < SURE):
        reading = Transcript.pooled([reading, *(read_between(word, letter, segments) for letter in letters[:2])])
    reading = as_heading(reading, _starts_tall(word, level))
    is_stray_digit = len(reading.text) == 1 and reading.text.isdigit() and sum(other.is_number for other in level) < 3
    is_doubted = is_stray_digit or reading.text == "l" or (is_symbol and reading.text.isdigit())
    return replace(word, reading=reading, limit=DOUBTFUL if is_doubted else word.limit)


def _starts_tall(word: Word, level: list[Word]) -> bool | None:
    """Whether the first letter is as high as a capital, going by the word's brackets or the symbols beside it."""
    if re.fullmatch(r"\w{1,3} ?\(.*", word.text):
        return word.initial > 0.66 * (word.rect[3] - word.rect[1])
    capitals = [other.initial for other in level if _CAPITAL.fullmatch(other.text)]
    return word.initial > 0.88 * median(capitals) if capitals else None
