"""Read each word, and doubt a number whose ink does not bear the reading out."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ballscrew.read.layout.words import is_grouped_number
from ballscrew.read.ocr.formats import NUMBER, plausibility
from ballscrew.read.ocr.glyphs import glyphs_of, ink_fits, is_struck_through, separator_fit, tall, without_dust
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Rect, outline
from ballscrew.read.ocr.readings import DOUBTFUL, Transcript
from ballscrew.read.ocr.recognise import Look, recognise
from ballscrew.read.ocr.scripts import split_mark, with_subscript
from ballscrew.read.ocr.segments import Segments

_FURTHER_LOOKS = (Look(0.25, 1.2), Look(0.15, 1.1, blur=0.8))
_FIGURE = re.compile(r"[-+±Ø]?\d[\d., ]*(?:mm|k?N|kgf?|g)?", re.IGNORECASE)
_CERTAIN = 0.995
# Of 255. A watermark that can be seen at all is darker.
_STAIN = 14
_CLEAR_OF_STAIN = 0.9


@dataclass(frozen=True, slots=True, eq=False)
class Word:
    rect: Rect
    reading: Transcript
    baseline: float
    height: float
    """Of its typical glyph."""
    initial: float = 0.0
    """The height of its first letter."""
    sideways: bool = False
    mark: str = ""
    """What is raised after the text."""
    is_stained: bool = False
    limit: float = 1.0
    """The most confidence that the ink allows."""

    @property
    def text(self) -> str:
        return self.reading.text + self.mark

    @property
    def confidence(self) -> float:
        return min(self.reading.confidence, self.limit)

    @property
    def is_number(self) -> bool:
        return bool(NUMBER.fullmatch(self.reading.text))

    @property
    def is_figure(self) -> bool:
        """A number, which may have a sign or a unit."""
        return bool(_FIGURE.fullmatch(self.reading.text))

    @property
    def is_dash(self) -> bool:
        return self.text == "-"


def glance(segments: Segments, rect: Rect) -> Word:
    """A first reading, which is enough to tell text from a drawing."""
    x0, top, x1, bottom = rect
    if bottom - top < 0.35 * TEXT_HEIGHT and x1 - x0 > 1.5 * (bottom - top):
        return Word(rect, Transcript.single("-"), bottom, bottom - top)
    reading = recognise(segments.crop(rect))
    if rect in segments.sideways:
        return Word(rect, reading, (top + bottom) / 2, TEXT_HEIGHT, sideways=True)
    return Word(rect, reading, *_line_of(glyphs_of(rect, segments.ink)))


def with_stains(words: list[Word], segments: Segments) -> list[Word]:
    """Marks the words whose ground is less clean than that of most."""
    stains = [segments.stain(word.rect) for word in words]
    most = np.median(stains) + _STAIN
    return [replace(word, is_stained=bool(stain > most)) for word, stain in zip(words, stains, strict=True)]


def study(segments: Segments, word: Word) -> Word:
    """Looks again at a word that may be a cell, and checks a number against its ink."""
    if word.is_dash or word.sideways or len(word.text) > 20:
        return word
    reading, glyphs, mark = word.reading, glyphs_of(word.rect, segments.ink), ""
    is_plain = word.is_number and word.confidence > 0.9
    if not is_plain and (symbol := with_subscript(reading, word.rect, segments)):
        return Word(word.rect, symbol, *_line_of(glyphs[:1]))
    if re.search(r"\d", reading.text):
        glyphs, mark = split_mark(reading.text, without_dust(glyphs), segments)
    crop = segments.crop(outline(glyphs))
    looks = [reading if outline(glyphs) == word.rect else recognise(crop)]
    if word.is_stained:
        looks.append(recognise(segments.crop(outline(glyphs), floor=segments.stain(word.rect))))
    for look in _FURTHER_LOOKS:
        if Transcript.pooled(looks).confidence > _CERTAIN and _fits(looks[0].text, glyphs):
            break
        looks.append(recognise(crop, look))
    reading = Transcript.pooled(looks).respelled(lambda text: _as_inked(text, glyphs, segments))
    reading = reading.weighed(lambda text: plausibility(text) * separator_fit(text, glyphs))
    limit = 1.0 if _fits(reading.text, glyphs) and plausibility(reading.text) > 0.1 else DOUBTFUL
    # A stroke of a watermark can turn 7 into 2 in every look, but seldom leaves them all certain.
    if word.is_stained and min(look.confidence for look in looks) < _CLEAR_OF_STAIN:
        limit = DOUBTFUL
    return Word(word.rect, reading, *_line_of(glyphs), mark=mark, is_stained=word.is_stained, limit=limit)


def read_between(word: Word, letter: Word, segments: Segments) -> Transcript:
    """Reads a lone glyph with a known letter on each side. Alone, the model takes a soft B for 8 and a D for 0."""
    top, bottom = min(word.rect[1], letter.rect[1]), max(word.rect[3], letter.rect[3])
    known, unknown = (segments.crop((each.rect[0], top, each.rect[2], bottom)) for each in (letter, word))
    options = recognise(np.hstack([known, unknown, known])).options
    return Transcript.of(
        (text[1:-1].strip(), chance) for text, chance in options if text[:1] == text[-1:] == letter.text
    )


def _as_inked(text: str, glyphs: list[Rect], segments: Segments) -> str:
    """Mends what the ink settles: the room beside a narrow 1 is no space, and a struck-through 0 is a diameter sign."""
    if NUMBER.fullmatch(text) and not is_grouped_number(text) and ink_fits(text.replace(" ", ""), glyphs):
        text = text.replace(" ", "")
    if re.match(r"[0O] ?[1-9]", text) and is_struck_through(glyphs[0], segments.marks):
        text = f"Ø{text[1:].lstrip()}"
    return text


def _fits(text: str, glyphs: list[Rect]) -> bool:
    if not NUMBER.fullmatch(text):
        return True
    return ink_fits(text, glyphs) and (" " not in text or is_grouped_number(text))


def _line_of(glyphs: list[Rect]) -> tuple[float, float, float]:
    """The baseline, the height of the typical glyph, and that of the first."""
    baseline, height = np.median([(bottom, bottom - top) for _, top, _, bottom in tall(glyphs)], axis=0)
    _, top, _, bottom = outline([glyph for glyph in glyphs if glyph[0] - glyphs[0][0] < 0.3 * TEXT_HEIGHT])
    return float(baseline), float(height), bottom - top
