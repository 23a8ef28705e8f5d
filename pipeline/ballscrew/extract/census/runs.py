"""The runs of figures among a document's words, and which of them are tables and not a drawing's or a chart's."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from operator import sub
from statistics import median
from typing import NamedTuple

from ballscrew.extract.census.words import PrintedLine, Sort, Word, cells_of, numbers_of
from ballscrew.extract.facts.titles import CAPTION
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.quick import lazy
from ballscrew.text.memo import remembered

# A table's body may hold a remark such as "on request", and a few dashes and threads in a row.
_MOST_PROSE, _MOST_SYMBOLS = 2, 6
_OF_A_TABLE = (Sort.FIGURE, Sort.CODE)
# A title ends a run as a sentence does, whatever its words.
_A_SENTENCE = (Word("", Sort.PROSE),) * _MOST_PROSE
FEWEST_IN_A_ROW = 3
FEWEST_IN_A_TABLE = 12
_WIDEST_TABLE = 40
_FIGURES_TO_A_WORD, _FIGURES_IN_A_ROW = 4, 0.7
# The drawings of the bundled catalogs stay above this ratio of the gap between rows to the usual gap.
_REGULAR = 0.4
_SMALL = 0.01
_HEADING_LINES = 70
_LONGEST_HEADING = 60
# A bare C0 is as often a grade of accuracy or a class of preload.
_STATIC_SYMBOL = re.compile("C[0oO][ar]m?")


class Token(NamedTuple):
    word: Word
    line: int
    """Index of its line."""


@dataclass(frozen=True, eq=False)
class Run:
    """Figures and codes with no sentence among them."""

    tokens: Sequence[Token]
    lines: Sequence[PrintedLine]
    """All of the document's."""

    @lazy
    def figures(self) -> list[Token]:
        return [token for token in self.tokens if token.word.sort is Sort.FIGURE]

    @lazy
    def codes(self) -> list[Token]:
        return [token for token in self.tokens if token.word.sort is Sort.CODE]

    @lazy
    def heading_lines(self) -> list[PrintedLine]:
        """Back to its caption, or to the table or the paragraph before."""
        first = self.tokens[0].line
        return list(_up_to_a_break(reversed(self.lines[max(0, first - _HEADING_LINES) : first])))[::-1]

    @property
    def caption(self) -> str | None:
        return next((line.text for line in self.heading_lines if CAPTION.match(line.text)), None)

    @lazy
    def is_rated(self) -> bool:
        """Whether the headings speak of load ratings. A converter may put them after the rows."""
        first, last = self.tokens[0].line, self.tokens[-1].line
        said = _said_by(line.text for line in (*self.heading_lines, *self.lines[first : min(first + 2, last) + 1]))
        if said.concepts.isdisjoint({"model", "size", "load"}) and not self.caption:
            said = _said_by(line.text for line in _up_to_a_break(self.lines[last + 1 : last + _HEADING_LINES]))
        return _names_ratings(said)

    @lazy
    def is_table(self) -> bool:
        prose = sum(token.word.sort is Sort.PROSE for token in self.tokens)
        if len(self.figures) < max(FEWEST_IN_A_TABLE / 2, _FIGURES_TO_A_WORD * prose):
            return False
        if self.has_a_series:
            return True
        values = [_value(token.word.text) for token in self.figures]
        # A watermark repeats the few figures of its telephone number.
        if len(values) < FEWEST_IN_A_TABLE or len(set(values)) < FEWEST_IN_A_TABLE / 2 or _is_a_scale(values):
            return False
        return self._has_full_lines or bool(self.caption) or _is_regular(values)

    @property
    def _has_full_lines(self) -> bool:
        counts = Counter(token.line for token in self.figures)
        return sum(count > FEWEST_IN_A_ROW for count in counts.values()) >= FEWEST_IN_A_ROW

    @lazy
    def has_a_series(self) -> bool:
        members = Counter(map(family, {token.word.text for token in self.codes}))
        return max(members.values(), default=0) > 1 and len(self.figures) >= len(self.codes)


def family(code: str) -> str:
    """The letters that start a code, or its form if it starts with its size."""
    model = codes.model_code(code)
    letters = re.match(r"[A-ZА-Я]*", model)
    return (letters and letters[0]) or re.sub(r"[\d.]+", "0", re.sub("[A-Z]", "A", model))


def find_runs(lines: Sequence[PrintedLine]) -> Iterator[Run]:
    """A run starts at a figure or a code, and ends at its last one before a title or too many other words."""
    tokens: list[Token] = []
    # The tokens up to `end` finish with a figure or a code.
    end = prose = lettered = 0
    for at, line in enumerate(lines):
        for word in _A_SENTENCE if _starts_a_table(line.text) else line.words:
            if word.sort in _OF_A_TABLE:
                tokens.append(Token(word, at))
                end, prose, lettered = len(tokens), 0, 0
            elif tokens:
                tokens.append(Token(word, at))
                prose, lettered = prose + (word.sort is Sort.PROSE), lettered + any(map(str.isalpha, word.text))
                if prose >= _MOST_PROSE or lettered > _MOST_SYMBOLS:
                    yield Run(tokens[:end], lines)
                    tokens = []
    if tokens:
        yield Run(tokens[:end], lines)


def _up_to_a_break(lines: Iterable[PrintedLine]) -> Iterator[PrintedLine]:
    for line in takewhile(lambda line: not _is_a_row(line), lines):
        yield line
        if _starts_a_table(line.text):
            return


@remembered
def _starts_a_table(text: str) -> bool:
    """A caption or a title. A row of cells may start with a sign for its number."""
    return "\t" not in text and (text.startswith(("# ", "##")) or CAPTION.match(text) is not None)


def speaks_of_ratings(texts: Iterable[str]) -> bool:
    return _names_ratings(_said_by(texts))


def _names_ratings(said: Meaning) -> bool:
    names_both = {"dynamic", "static"} <= said.concepts or any(map(_STATIC_SYMBOL.fullmatch, said.symbols))
    return names_both or ("load" in said.concepts and not FORCE_UNITS.isdisjoint(said.units))


def _said_by(texts: Iterable[str]) -> Meaning:
    """By the cells that are short enough for headings."""
    cells = {cell for text in texts for cell in cells_of(text)}
    return sum((meaning(cell) for cell in cells if len(cell) <= _LONGEST_HEADING and "。" not in cell), Meaning())


def _is_a_row(line: PrintedLine) -> bool:
    fewest = max(2 * FEWEST_IN_A_ROW, _FIGURES_IN_A_ROW * len(line.words))
    return len(line.words) > fewest and sum(word.sort is Sort.FIGURE for word in line.words) > fewest


def is_worth_reading(figures: Sequence[str]) -> bool:
    """Whether the figures of a grid are data, and not a few remarks or the scales of a chart."""
    words = [_value(word) for figure in figures for word in figure.split()]
    return len(words) > FEWEST_IN_A_ROW and (len(words) < FEWEST_IN_A_TABLE or not _steps_evenly(words))


@remembered
def _value(figure: str) -> float:
    whole, _, fraction = next(iter(numbers_of(figure)), "0").partition(".")
    return float(f"{whole[:12]}.{fraction.partition('.')[0]}")


def _is_a_scale(values: Sequence[float]) -> bool:
    """The labels of a chart's axis, or the pages of an index, which only rise."""
    falls = sum(after < before for before, after in pairwise(values))
    return _steps_evenly(values) or falls <= len(values) / _WIDEST_TABLE


def _steps_evenly(values: Sequence[float]) -> bool:
    steps = [round(after - before, 6) for before, after in pairwise(values)]
    return 2 * sum(one == other != 0 for one, other in pairwise(steps)) > len(steps)


def _is_regular(values: Sequence[float]) -> bool:
    """Whether figures one row apart are much more alike than any two, for some length of a row."""
    sizes = [math.log(value + _SMALL) for value in values[: 10 * _WIDEST_TABLE]]
    periods = range(1, min(_WIDEST_TABLE, len(sizes) // 3) + 1)
    gaps = [median(map(abs, map(sub, sizes, sizes[period:]))) for period in periods]
    return min(gaps) <= _REGULAR * median(gaps)
