"""What a catalog's text says outside its product tables: limits, and what each series is."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ballscrew.extract.facts.subjects import OTHER_PRODUCTS, is_about_another_part
from ballscrew.extract.facts.titles import is_title
from ballscrew.extract.parse.languages import UPPER, phrase, spelled
from ballscrew.extract.parse.limits import coarseness, grades
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Scalar
from ballscrew.quick import lazy
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_LETTER = re.compile(r"[^\W\d_]")
_CAPITALS = re.compile(r"(?<![A-Za-z\d])([A-Z][A-Z1]{1,6})(?![a-z])(?: ?(\d{4,5})(?![\d.]))?")
_LONGEST_TITLE = 90
# In lines with text: how far a title speaks for what follows it.
_REACH, _NEAR = 45, 15
_SENTENCE_LINES = 3
_PRODUCTS = frozenset({"screw", *OTHER_PRODUCTS})
_SENTENCE_END = re.compile(rf"(?<=[。！])|(?<=[.!])(?<!^\d\.)(?<![\s:]\d\.)\s+(?=[{UPPER}\d*(])")
# "Do not use above 80 °C", or the upper end of "Operating temperature: -10 °C to +80 °C".
_TEMPERATURE_LIMIT = re.compile(
    rf"(?:{spelled('temperature_limit')}|{spelled('operating_temperature')}[^.。\d]{{0,30}}"
    r"(?:\d+ ?°? ?[CС]?(?: ?(?:[^\W\d]{1,3}|[~-]|\.{3}) ?)\+?)?(?<![^\d°CС][ :(]-)(?<!:-)(\d{2,3}) ?°)(?! ?F)"
)
# A text layer's lines of prose are longer, unless they end a sentence or stand in a narrow column.
_WRAPPED_LINE = 55


@dataclass(frozen=True)
class Statement:
    field: str
    value: Scalar
    cell: Cell
    series: frozenset[str] = frozenset()
    """Empty where it holds for the whole catalog."""
    models: tuple[str, ...] = ()
    """Beginnings of codes."""
    processes: frozenset[str | None] = frozenset()
    """Empty where it holds for any. None stands for the screws whose process is not known."""
    has_exceptions: bool = False
    is_inferred: bool = False
    """The text implies it, or which series it is about."""
    yields_to_titles: bool = False

    def names(self, row: ExtractedRow) -> bool:
        is_named = not self.series or row.get("series") in self.series
        return is_named and (not self.models or str(row.get("model")).startswith(self.models))


@dataclass(frozen=True)
class Text:
    lines: Sequence[Cell]
    """Those that are not blank."""
    series: Collection[str]
    """Of the catalog's products of one kind."""

    def series_in(self, text: str) -> frozenset[str]:
        """OCR takes the I of a series for a 1."""
        return frozenset(
            name for found in _CAPITALS.finditer(text) if (name := found[1].replace("1", "I")) in self.series
        )

    def models_in(self, text: str) -> tuple[str, ...]:
        return tuple(found[1] + found[2] for found in _CAPITALS.finditer(text) if found[2] and found[1] in self.series)

    def having(self, name: str) -> list[int]:
        """The lines in which one of the vocabulary's phrases starts."""
        found = set(filter(phrase(name).search, self._worded))
        return [at for at, line in enumerate(self.lines) if line.text in found] if found else []

    @lazy
    def _worded(self) -> list[str]:
        """Every phrase has letters, and most lines are figures or repeats."""
        return list(filter(_LETTER.search, {line.text for line in self.lines}))

    @lazy
    def headings(self) -> list[Cell]:
        return [line for line in self.lines if line.text.startswith("#")]

    def where(self, name: str) -> list[Cell]:
        return [self.lines[at] for at in self.having(name)]

    def sentence(self, at: int) -> str:
        """A short line may be only a part of one."""
        if len(self.lines[at].text) > 150:
            return plain(self.lines[at].text)
        lines = self.lines[at : at + _SENTENCE_LINES]
        return re.sub(r"(?<=[^\W\d])- (?=[a-zа-я])", "", " ".join(plain(line.text) for line in lines))

    def paragraph(self, at: int) -> Sequence[Cell]:
        """This line, and the nearest of those that it runs on from and into."""
        start, end = at, at + 1
        while start > max(0, at - 2 * _SENTENCE_LINES) and _runs_on(self.lines[start - 1], self.lines[start]):
            start -= 1
        while end < min(len(self.lines), at + 2 * _SENTENCE_LINES) and _runs_on(self.lines[end - 1], self.lines[end]):
            end += 1
        return self.lines[start:end]

    def topic_above(self, at: int, reach: int = _REACH) -> str:
        """The nearest title that names a kind of product or a series, if one is within reach."""
        for line in (line.text for line in reversed(self.lines[max(0, at - reach) : at])):
            names_a_series = phrase("series").search(line) and _CAPITALS.search(line)
            if "\t" not in line and is_title(line) and (names_a_series or meaning(line).concepts & _PRODUCTS):
                return line
        return ""

    def may_be_about(self, concept: str, at: int, sentence: str) -> bool:
        """False if the sentence, or else the title above it, names only other kinds of product."""
        # Vendors call a guide a bearing too.
        others = _PRODUCTS - {concept} - ({"rail", "bearing"} if concept == "guide" else set())
        for text in (sentence, self.topic_above(at)):
            if (named := meaning(text).concepts) & {concept, *others}:
                return concept in named
        return True

    def titled_series(self, at: int) -> frozenset[str]:
        """Those of the nearest title or row above a line that names any."""
        lines = reversed(self.lines[max(0, at - _REACH) : at])
        return next(filter(None, (self.as_title(line.text) or self._as_row(line.text) for line in lines)), frozenset())

    def _as_row(self, line: str) -> frozenset[str]:
        return self.series_in(line) if self.models_in(line) else frozenset()

    def as_title(self, line: str) -> frozenset[str]:
        is_short = len(line) <= _LONGEST_TITLE and "\t" not in line and not re.search(r"[，。]|\d{4}", line)
        return self.series_in(line) if is_short and phrase("series").search(line) else frozenset()

    def temperatures(self) -> Iterator[Statement]:
        for at in self.having("temperature"):
            sentence = self.sentence(at)
            limit = _TEMPERATURE_LIMIT.search(sentence)
            if limit and self._limits_a_screw(at, sentence[: limit.end()]):
                degrees = float(next(filter(None, limit.groups())))
                yield Statement("max_temperature_c", degrees, self.lines[at], self.series_in(sentence[: limit.end()]))

    def _limits_a_screw(self, at: int, sentence: str) -> bool:
        # "This product" is a lubricator, in the few lines under the title of one.
        if phrase("lubricant").search(f"{self.topic_above(at, _NEAR)} {sentence}") or is_about_another_part(sentence):
            return False
        return self.may_be_about("screw", at, sentence)

    def reverse_loads(self) -> Iterator[Statement]:
        for at in self.having("reverse"):
            sentence = self.sentence(at)
            share = re.search(r"(0[.,]\d+) ?[×x·*]? ?[CС] ?[aа]", sentence)
            if share and (series := self.series_in(sentence[: share.end()]) or self.titled_series(at)):
                yield Statement("reverse_load_ratio", float(share[1].replace(",", ".")), self.lines[at], series)

    def sole_grades(self) -> Iterator[Statement]:
        """A line such as "Lead accuracy: C5" in a series' chapter."""
        for at in self.having("grade_line"):
            listed = grades(re.split("[:：]", plain(self.lines[at].text), maxsplit=1)[-1].strip())
            chapter = self.lines[max(0, at - _REACH) : at]
            series = frozenset().union(*(self.as_title(line.text) for line in chapter))
            if listed and series:
                yield Statement("grades", grade_list(listed), self.lines[at], series, is_inferred=True)


def grade_list(listed: Collection[str]) -> str:
    return ", ".join(sorted(set(listed), key=lambda grade: (coarseness(grade), grade)))


def sentences(lines: Sequence[Cell]) -> Iterator[tuple[str, Cell]]:
    """Each with the line that starts its paragraph."""
    paragraphs: list[list[Cell]] = []
    for line in lines:
        if not (paragraphs and _runs_on(paragraphs[-1][-1], line)):
            paragraphs.append([])
        paragraphs[-1].append(line)
    for paragraph in paragraphs:
        text = re.sub(r"(?<=[^\W\d])- (?=[a-zа-я])|\ufffe", "", " ".join(plain(line.text) for line in paragraph))
        yield from ((each, paragraph[0]) for each in _SENTENCE_END.split(text) if each)


def _runs_on(line: Cell, following: Cell) -> bool:
    text, start = line.text.rstrip(), following.text.lstrip()
    if text.startswith("# ") or text.endswith((".", "。", "!")) or phrase("remark").match(start):
        return False
    is_cut = text.endswith((",", "，", "-")) or len(text.encode()) > _WRAPPED_LINE
    return not start.startswith("# ") and "\t" not in start and (is_cut or start[:1].islower())


def with_upright_words(lines: Sequence[Cell]) -> list[Cell]:
    """A word that is set on its side comes out a letter or two to a line."""
    joined: list[Cell] = []
    for is_piece, group in groupby(
        lines, key=lambda line: len(line.text) <= 2 and line.text.isalpha() and line.text != "D"
    ):
        run = list(group)
        joined += [replace(run[0], text="".join(line.text for line in run))] if is_piece and len(run) > 2 else run
    return joined
