"""A catalog's text outside its tables: its sentences, and which products each is about."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ballscrew.extract.facts.subjects import OTHER_PRODUCTS
from ballscrew.extract.facts.titles import is_title
from ballscrew.extract.parse.languages import LOWER, UPPER, phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.quick import lazy
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

# A series, and the size that makes it a screw's model: "BNF", "BNF 2005".
_CAPITALS = re.compile(r"(?<![A-Za-z\d])([A-Z][A-Z1]{1,6})(?![a-z])(?: ?(\d{4,5})(?![\d.]))?")
_LETTER = re.compile(r"[^\W\d_]")
LONGEST_TITLE = 90
REACH = 45
"""In lines with text: how far a title speaks for what follows it."""
_PARAGRAPH_LINES = 6
_PRODUCTS = frozenset({"screw", *OTHER_PRODUCTS})
# The full stop after an item's number, as in "Notes: 1. All", ends nothing.
_SENTENCE_END = re.compile(rf"(?<=[。！])|(?<=[.!])(?<!^\d\.)(?<![\s:]\d\.)\s+(?=[{UPPER}\d*(])")
_BROKEN_WORD = re.compile(rf"(?<=[^\W\d])- (?=[{LOWER}])|\ufffe")
# In bytes. A text layer's lines of prose are longer, unless they end a sentence or stand in a narrow column.
_WRAPPED_LINE = 55


@dataclass(frozen=True)
class Prose:
    lines: Sequence[Cell]
    """Those that are not blank."""
    series: Collection[str]
    """Of the catalog's products of one kind."""

    def series_in(self, text: str) -> frozenset[str]:
        """OCR takes the I of a series for a 1."""
        return frozenset(name.replace("1", "I") for name, _ in _CAPITALS.findall(text)).intersection(self.series)

    def models_in(self, text: str) -> tuple[str, ...]:
        return tuple(name + size for name, size in _CAPITALS.findall(text) if size and name in self.series)

    def having(self, *names: str) -> list[int]:
        """The lines in which one of these phrases stands."""
        found = {line for name in names for line in filter(phrase(name).search, self._worded)}
        return [at for at, line in enumerate(self.lines) if line.text in found] if found else []

    @lazy
    def _worded(self) -> list[str]:
        """Every phrase has letters, and most lines are figures or repeats."""
        return list(filter(_LETTER.search, {line.text for line in self.lines}))

    def above(self, at: int, reach: int = REACH) -> list[str]:
        """The nearest line comes first."""
        return [line.text for line in reversed(self.lines[max(0, at - reach) : at])]

    def paragraph(self, at: int) -> Sequence[Cell]:
        """This line, and the nearest of those that it runs on from and into."""
        start, end = at, at + 1
        while start > max(0, at - _PARAGRAPH_LINES) and _runs_on(self.lines[start - 1], self.lines[start]):
            start -= 1
        while end < min(len(self.lines), at + _PARAGRAPH_LINES) and _runs_on(self.lines[end - 1], self.lines[end]):
            end += 1
        return self.lines[start:end]

    def sentences_by(self, *names: str) -> Iterator[tuple[int, str]]:
        """Each line that has one of these phrases, with each sentence of its paragraph."""
        return ((at, sentence) for at in self.having(*names) for sentence, _ in sentences(self.paragraph(at)))

    def topic_above(self, at: int) -> str:
        """The nearest title that names a kind of product or a series, if one is within reach."""
        for line in self.above(at):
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

    def as_title(self, line: str) -> frozenset[str]:
        """The series of a line such as "Models BNF and BIF"."""
        is_short = len(line) <= LONGEST_TITLE and "\t" not in line and not re.search(r"[，。]|\d{4}", line)
        return self.series_in(line) if is_short and phrase("series").search(line) else frozenset()


def families_in(text: str, series: Collection[str]) -> frozenset[str]:
    """The series that a text names, if only by their first letters, as RG names RGH and RGW."""
    words = re.findall(r"(?<![A-Za-z])[A-Z]{2,7}(?![A-Za-z])", text)
    starts = tuple(word for word in words if word not in series)
    return frozenset(name for name in series if name in words or name.startswith(starts))


def sentences(lines: Sequence[Cell]) -> Iterator[tuple[str, Cell]]:
    """Each with the line that starts its paragraph."""
    paragraphs: list[list[Cell]] = []
    for line in lines:
        if not (paragraphs and _runs_on(paragraphs[-1][-1], line)):
            paragraphs.append([])
        paragraphs[-1].append(line)
    for paragraph in paragraphs:
        text = " ".join(plain(re.sub(r"\xad\s*$", "-", line.text)) for line in paragraph)
        yield from ((each, paragraph[0]) for each in _SENTENCE_END.split(_BROKEN_WORD.sub("", text)) if each)


def _runs_on(line: Cell, following: Cell) -> bool:
    text, start = line.text.rstrip(), following.text.lstrip()
    if text.startswith("# ") or text.endswith((".", "。", "!")) or phrase("remark").match(start):
        return False
    is_cut = text.endswith((",", "，", "-")) or len(text.encode()) > _WRAPPED_LINE
    return not start.startswith("# ") and "\t" not in start and (is_cut or start[:1].islower())
