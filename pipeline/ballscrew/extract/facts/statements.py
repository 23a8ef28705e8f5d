"""What a catalog's text says outside its product tables: limits, and what each series is."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ballscrew.extract.design_tables.cells import coarseness, grades
from ballscrew.extract.parse.vocabulary import meaning, phrase
from ballscrew.extract.result import Scalar
from ballscrew.quick import lazy
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_LETTER = re.compile(r"[^\W\d_]")
_CAPITALS = re.compile(r"(?<![A-Za-z\d])([A-Z][A-Z1]{1,6})(?![a-z])(?: ?(\d{4,5})(?![\d.]))?")
_LONGEST_TITLE = 90
# In lines with text: how far a title speaks for what follows it.
_REACH = 45
_SENTENCE_LINES = 3


@dataclass(frozen=True)
class Statement:
    field: str
    value: Scalar
    cell: Cell
    series: frozenset[str] = frozenset()
    """Empty where it holds for the whole catalog."""
    models: tuple[str, ...] = ()
    """Beginnings of codes."""
    process: str | None = None
    has_exceptions: bool = False
    is_inferred: bool = False
    """The text implies it, or which series it is about."""


@dataclass(frozen=True)
class Text:
    lines: Sequence[Cell]
    """Those that are not blank."""
    series: Collection[str]
    """Of the catalog's ball screws."""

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

    def where(self, name: str) -> list[Cell]:
        return [self.lines[at] for at in self.having(name)]

    def sentence(self, at: int, before: int = 0) -> str:
        """A short line may be only a part of one."""
        if len(self.lines[at].text) > 150:
            return plain(self.lines[at].text)
        lines = self.lines[max(0, at - before) : at + _SENTENCE_LINES]
        return re.sub(r"(?<=[^\W\d])- (?=[a-zа-я])", "", " ".join(plain(line.text) for line in lines))

    def titled_series(self, at: int) -> frozenset[str]:
        """Those of the nearest title or row above a line that names any."""
        lines = reversed(self.lines[max(0, at - _REACH) : at])
        return next(filter(None, (self._as_title(line.text) or self._as_row(line.text) for line in lines)), frozenset())

    def _as_row(self, line: str) -> frozenset[str]:
        return self.series_in(line) if self.models_in(line) else frozenset()

    def _as_title(self, line: str) -> frozenset[str]:
        is_short = len(line) <= _LONGEST_TITLE and "\t" not in line and not re.search(r"[，。]|\d{4}", line)
        return self.series_in(line) if is_short and phrase("series").search(line) else frozenset()

    def preloads(self) -> Iterator[Statement]:
        """A title such as "Preloaded types" speaks for the series whose titles follow it."""
        titles = [at for at in self.having("preload") if len(self.lines[at].text) <= _LONGEST_TITLE]
        said = {at: meaning(self.lines[at].text) for at in titles if "\t" not in self.lines[at].text}
        said = {at: each for at, each in said.items() if each.concepts & {"preloaded", "unloaded"}}
        for at, following in zip(said, [*list(said)[1:], len(self.lines)], strict=False):
            line, states = self.lines[at], said[at].concepts & {"preloaded", "unloaded"}
            is_bare = not said[at].unknown and said[at].concepts <= {"preloaded", "unloaded", "series"}
            under = self.lines[at + 1 : min(following, at + _REACH)] if is_bare or line.text.count("【") else ()
            series = self._as_title(line.text).union(*(self._as_title(each.text) for each in _until_a_table(under)))
            if len(states) == 1 and series and not phrase("either").search(self.sentence(at)[: len(line.text) + 60]):
                yield Statement("preloaded", "preloaded" in states, line, series)

    def temperatures(self) -> Iterator[Statement]:
        for at in self.having("temperature"):
            sentence = self.sentence(at)
            limit = phrase("temperature_limit").search(sentence)
            if limit and not _is_about_something_else(sentence[: limit.end()]):
                degrees = float(next(filter(None, limit.groups())))
                yield Statement("max_temperature_c", degrees, self.lines[at], self.series_in(sentence[: limit.end()]))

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
            series = frozenset().union(*(self._as_title(line.text) for line in chapter))
            if listed and series:
                yield Statement("grades", grade_list(listed), self.lines[at], series, is_inferred=True)

    def rating_distance(self) -> Statement | None:
        """The first distance that a sentence gives the dynamic rating. Later ones compare it with other makers'."""
        for at in self.having("distance"):
            sentence = self.sentence(at, before=_SENTENCE_LINES)
            distance = phrase("distance").search(self.lines[at].text)
            if distance and {"dynamic", "load"} <= meaning(sentence).concepts and not re.search("[=＝]", sentence):
                return Statement("guide_rating_km", 100.0 if distance[0][0] == "1" else 50.0, self.lines[at])
        return None


def grade_list(listed: Collection[str]) -> str:
    return ", ".join(sorted(set(listed), key=lambda grade: (coarseness(grade), grade)))


def _is_about_something_else(sentence: str) -> bool:
    return bool(phrase("lubricant").search(sentence) or meaning(sentence).concepts & {"guide", "bushing", "support"})


def _until_a_table(lines: Sequence[Cell]) -> Iterator[Cell]:
    """Or until the next chapter."""
    for line in lines:
        if line.text.startswith("# ") or "\t" in line.text or len(re.findall(r"\d+", line.text)) > 7:
            return
        yield line


def with_upright_words(lines: Sequence[Cell]) -> list[Cell]:
    """A word that is set on its side comes out a letter or two to a line."""
    joined: list[Cell] = []
    for is_piece, group in groupby(
        lines, key=lambda line: len(line.text) <= 2 and line.text.isalpha() and line.text != "D"
    ):
        run = list(group)
        joined += [replace(run[0], text="".join(line.text for line in run))] if is_piece and len(run) > 2 else run
    return joined
