"""Turns a heading or a title in any known language into concepts, symbols and units."""

import re
from dataclasses import dataclass
from functools import cache

from ballscrew.extract.parse.languages import HAN, LOWER, entries
from ballscrew.extract.parse.unit_words import unit_names, unit_pattern, with_plain_units
from ballscrew.quick import lazy, record
from ballscrew.text.memo import remembered
from ballscrew.text.normal import latin, plain
from ballscrew_checks.evidence.groups import grouped

_WORD_START = re.compile(rf"(?<![{LOWER}])[{LOWER}]|[^\s{LOWER}]")
_SPACE_IN_HAN = re.compile(rf"(?<=[{HAN}×])\s+(?=[{HAN}×])")
_HYPHENATION = re.compile(rf"(?<=[{LOWER}]{{2}})-\s+(?=[{LOWER}])")
_LETTERS = {ord(pair[0]): pair[1] for _, _, rows in entries("letters") for row in rows for pair in row.split()}
# "C 0 a", "D 1"
_SPACED_SUBSCRIPT = re.compile(r"(?<![\w/])([A-Za-zС]) (\d|[A-Z](?= |$))(?: ?(a|а)\b)?")
# "C.a", "Co:a"
_SPECKLED_C0A = re.compile(r"\b[CС](?: ?[0oO]? ?[.:,·] ?|[0oO] )[aа]\b")
# As a symbol, and not as the preposition.
_CYRILLIC_C = re.compile(r"\bС(?=[0oOоО]?[aа]?\b(?! [а-я]{4}))")
# A rating's symbol and its unit, printed without a space: "CoN".
_RATING_IN_NEWTONS = re.compile(r"(?<![^\s(])([CС][0oO]?)([NН])(?![^\s)])")
_DIAMETER_SIGN = re.compile(r"φ(?= ?\d)")
# "d0xPhxDw"
_TIMES = re.compile(r"(?<=[dP0h])x(?=Ph?\b|Ph?x|D[wa])")
_NO_LETTERS = re.compile(r"[\d\s.,()×—-]*")
# "Dpw", "BCD-E", "W/2"
_SYMBOL = re.compile(r"[A-Za-zθ][A-Za-z0-9]*(?:[-,][A-Za-z](?![A-Za-z])|/2(?!\d))?")
# Shorter runs of Latin letters are symbols and series.
_UNKNOWN = re.compile(rf"[{HAN}]+|[Ѐ-џ]{{3,}}|[A-Za-zÀ-ÖØ-öø-ž][a-zß-öø-ž]{{4,}}|[A-Z]{{6,}}")


@record
class Meaning:
    concepts: frozenset[str] = frozenset()
    symbols: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    """Words that no vocabulary has."""
    languages: frozenset[str] = frozenset()

    @property
    def is_worded(self) -> bool:
        return bool(self.concepts or self.unknown)

    @property
    def is_understood(self) -> bool:
        """Whether it has a word or a unit of the vocabulary, as headings do and model codes don't."""
        return bool(self.concepts or self.units)

    def __add__(self, other: "Meaning") -> "Meaning":
        return Meaning(
            self.concepts | other.concepts,
            self.symbols + other.symbols,
            self.units + other.units,
            self.unknown + other.unknown,
            self.languages | other.languages,
        )


@dataclass(frozen=True)
class _Term:
    spelling: str
    stem: str
    """What a text must have, letter for letter, for the pattern to be worth trying."""
    concepts: frozenset[str]
    language: str

    @lazy
    def pattern(self) -> re.Pattern[str]:
        """Compiled on first need, as a file uses few of the terms."""
        if re.search(f"[{HAN}]", self.spelling):
            return re.compile(re.escape(self.spelling))
        words = (
            re.escape(word[:-1]) + rf"(?![{LOWER}])\.?" if word.endswith(".") else re.escape(word) + f"[{LOWER}]*"
            for word in self.spelling.split()
        )
        return re.compile(f"(?<![{LOWER}])" + r"[\s-]*".join(words))


@remembered
def meaning(text: str) -> Meaning:
    if _NO_LETTERS.fullmatch(text):
        return Meaning()
    text = _SPACE_IN_HAN.sub("", _HYPHENATION.sub("", plain(text))).replace("-\n", "-")
    text = _TIMES.sub(" × ", _DIAMETER_SIGN.sub(" ", with_plain_units(text)))
    text, units = _take_units(_SPECKLED_C0A.sub("C0a", _CYRILLIC_C.sub("C", text)))
    text, terms = _take_terms(text)
    unknown = tuple(_UNKNOWN.findall(text))
    rest = _SPACED_SUBSCRIPT.sub(lambda match: "".join(filter(None, match.groups())), _UNKNOWN.sub(" ", text))
    return Meaning(
        frozenset().union(*(term.concepts for term in terms)) - {"neutral"},
        tuple(symbol.replace(",", "") for symbol in _SYMBOL.findall(latin(rest))),
        units,
        unknown,
        frozenset(term.language for term in terms),
    )


@remembered
def unit_named(text: str) -> str | None:
    """The unit of a text that says nothing else."""
    said = meaning(f"({text.strip('()[]')})") if len(text) < 16 and not any(map(str.isdigit, text[:1])) else Meaning()
    return said.units[0] if len(said.units) == 1 and not (said.symbols or said.is_worded) else None


def without_concepts(text: str, concepts: frozenset[str]) -> str:
    """The text without the terms that name any of these."""
    return " ".join(_take_terms(text, concepts)[0].split())


def _take_units(text: str) -> tuple[str, tuple[str, ...]]:
    text = _RATING_IN_NEWTONS.sub(r"\1 \2", text)
    found: list[str] = []

    def take(match: re.Match[str]) -> str:
        spelling = re.sub(r"[\s*]", "", match[0].replace("*", "·"))
        # A lone letter is more often a dimension's symbol: N1, H. It is a unit in brackets or after a label.
        lone = spelling in {"N", "H", "Н", "g"}
        before, after = text[: match.start()].rstrip(), text[match.end() :].strip()
        if lone and (after[:1].isalnum() or not (before.endswith(tuple("([,:/C")) or _is_label(before, spelling))):
            return match[0]
        found.append(unit_names()[spelling])
        return " "

    return unit_pattern().sub(take, text), tuple(found)


def _is_label(before: str, spelling: str) -> bool:
    concepts = frozenset().union(*(term.concepts for term in _take_terms(before)[1]))
    if spelling == "g":
        return "mass" in concepts
    return bool(concepts & {"load", "dynamic", "static"}) or bool(re.search(r"\b[CС](?:[0oaа]+m?|dyn|stat)$", before))


def _take_terms(text: str, only: frozenset[str] | None = None) -> tuple[str, list[_Term]]:
    """The text with a space for each term, and the terms. Of those that start at one place, the longest counts."""
    folded = _folded(text)
    text = text if len(folded) == len(text) else folded
    rest, terms, done = "", [], 0
    for start in map(re.Match.start, _WORD_START.finditer(folded)):
        if start < done or not (candidates := _terms_starting(folded[start : start + 2])):
            continue
        started = [term for term in candidates if folded.startswith(term.stem, start)]
        if matches := [(match.end(), term) for term in started if (match := term.pattern.match(folded, start))]:
            end, term = max(matches, key=lambda found: (found[0], len(found[1].pattern.pattern)))
            rest += text[done:start] + " " if only is None or term.concepts & only else text[done:end]
            terms.append(term)
            done = end
    return rest + text[done:], terms


def _folded(text: str) -> str:
    return text.lower().translate(_LETTERS)


@remembered
def _terms_starting(letters: str) -> list[_Term]:
    """Those that may start with these two."""
    return [term for start in dict.fromkeys((letters, letters[0])) for term in _terms_by_start().get(start, ())]


@cache
def _terms_by_start() -> dict[str, list[_Term]]:
    terms = (
        _Term(spelling, spelling.split()[0].removesuffix("."), frozenset(concepts.split()), language)
        for language, concepts, listed in entries("words")
        for spelling in map(_folded, listed)
    )
    return grouped(terms, lambda term: term.stem[:2])
