"""Turns a heading or a title in any known language into concepts, symbols and units."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ballscrew.extract.parse.unit_phrases import UnitPhrases
from ballscrew.quick import lazy, record
from ballscrew.text.memo import remembered
from ballscrew.text.normal import latin, plain
from ballscrew_checks.evidence.groups import grouped

FOLDER = Path(__file__).parent
# With the Japanese syllables, which are written without spaces too.
_HAN = "\u3041-\u30fc\u4e00-\u9fff"
_LETTER = "A-Za-zА-яЁё"
_LOWER_CASE = "a-zа-яäöüß"
_WORD_START = re.compile(rf"(?<![{_LOWER_CASE}])[{_LOWER_CASE}]|[^\s{_LOWER_CASE}]")
_SPACE_IN_HAN = re.compile(rf"(?<=[{_HAN}×])\s+(?=[{_HAN}×])")
_HYPHENATION = re.compile(r"(?<=[а-яa-z]{2})-\s+(?=[а-яa-z])")
_SPACED_SUBSCRIPT = re.compile(r"(?<![\w/])([A-Za-zС]) (\d|[A-Z](?= |$))(?: ?(a|а)\b)?")
_SPECKLED_C0A = re.compile(r"\b[CС](?: ?[0oO]? ?[.:,·] ?|[0oO] )[aа]\b")
_NEWTON_MULTIPLES = {"10": "daN", "100": "hN", "10^{2}": "hN", "1000": "kN", "10^{3}": "kN"}
_SCALED_NEWTONS = re.compile(r"(?:[×xх*] ?|(?<=[(\[,])|(?<=, ))(10\^\{[23]\}|10{1,3}) ?[NН](?![^\W\d])")
# As a symbol, and not as the preposition.
_CYRILLIC_C = re.compile(r"\bС(?=[0oOоО]?[aа]?\b(?! [а-я]{4}))")
# A rating's symbol and its unit, printed without a space.
_RATING_IN_NEWTONS = re.compile(r"(?<![^\s(])([CС][0oO]?)([NН])(?![^\s)])")
# Without its prefix, the N of "(k N)" would be a unit too.
_SPACED_PREFIX = re.compile(r"(?:(?<=[(\[])|(?<=, ))([kKкК]|[dD]a|да) ([NН])\b")
# Elsewhere a bare "in" is the preposition.
_DUAL_INCH = re.compile(r"\bin\.?(?= ?[(\[]mm[)\]])")
_DIAMETER_SIGN = re.compile(r"φ(?= ?\d)")
_SMALL_NEWTON = re.compile(r"(?<=[(\[])[nн](?=[)\]])")
_TIMES = re.compile(r"(?<=[dP0h])x(?=Ph?\b|Ph?x|D[wa])")
_UNIT_LIKE = re.compile(r"[^\W\d_]+(?:[/·-][^\W\d_]+)?")
_NO_LETTERS = re.compile(r"[\d\s.,()×—-]*")
_SYMBOL = re.compile(r"[A-Za-zθ][A-Za-z0-9]*(?:[-,][A-Za-z](?![A-Za-z])|/2(?!\d))?")
_UNKNOWN = re.compile(rf"[{_HAN}]+|[А-яЁё]{{3,}}|[A-Za-zÀ-ÿ][a-zà-ÿ]{{4,}}|[A-Z]{{6,}}")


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
    concepts: frozenset[str]
    language: str

    @lazy
    def stem(self) -> str:
        return self.spelling.split()[0].removesuffix(".")

    @lazy
    def pattern(self) -> re.Pattern[str]:
        """Compiled on first need, as a file uses few of the terms."""
        return re.compile(_term_pattern(self.spelling))


@remembered
def meaning(text: str) -> Meaning:
    if _NO_LETTERS.fullmatch(text):
        return Meaning()
    text = _SPACE_IN_HAN.sub("", _HYPHENATION.sub("", plain(text))).replace("-\n", "-")
    text = _SCALED_NEWTONS.sub(lambda match: f" {_NEWTON_MULTIPLES[match[1]]}", text)
    text = " ".join((_without_superscripts(text) if "^" in text else text).split())
    text = _unit_phrases().freed(_DUAL_INCH.sub("inch", _SPACED_PREFIX.sub(r"\1\2", text)))
    text = _TIMES.sub(" × ", _DIAMETER_SIGN.sub(" ", text))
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


def _without_superscripts(text: str) -> str:
    """Those of a unit run on."""
    text = re.sub(r"\^\{(-1|2)\}", r"\1", text) if re.search(r"(?:[cm]m|[см]м|min|мин)\^", text) else text
    return re.sub(r"\^\{[^{}]*\}", " ", text)


@remembered
def unit_named(text: str) -> str | None:
    """The unit of a text that says nothing else."""
    said = meaning(f"({text.strip('()[]')})") if len(text) < 16 and not any(map(str.isdigit, text[:1])) else Meaning()
    return said.units[0] if len(said.units) == 1 and not (said.symbols or said.is_worded) else None


def without_concepts(text: str, concepts: frozenset[str]) -> str:
    """The text without the terms that name any of these."""
    for term in _take_terms(text)[1]:
        if term.concepts & concepts:
            text = re.sub(term.pattern.pattern, " ", text, flags=re.IGNORECASE)
    return " ".join(text.split())


@cache
def phrase(name: str) -> re.Pattern[str]:
    """Matches the named phrase in any language."""
    patterns = (each for vocabulary in _languages().values() for each in vocabulary.get("phrases", {}).get(name, ()))
    return re.compile("|".join(patterns), re.IGNORECASE)


def _take_units(text: str) -> tuple[str, tuple[str, ...]]:
    pattern, names = _units()
    found: list[str] = []

    def take(match: re.Match[str]) -> str:
        spelling = re.sub(r"[\s*]", "", match[0].replace("*", "·"))
        # A lone letter is more often a dimension's symbol: N1, H. It is a unit in brackets or after a label.
        lone = spelling in {"N", "H", "Н", "g"}
        before, after = text[: match.start()].rstrip(), text[match.end() :].strip()
        if lone and (after[:1].isalnum() or not (before.endswith(tuple("([,:/C")) or _is_label(before, spelling))):
            return match[0]
        found.append(names[spelling])
        return " "

    return pattern.sub(take, _in_usual_case(_RATING_IN_NEWTONS.sub(r"\1 \2", text))), tuple(found)


def _in_usual_case(text: str) -> str:
    """Headings that are set all in capitals, or all in small letters, change their units too."""
    usual = _usual_spellings()
    _, names = _units()
    text = _SMALL_NEWTON.sub("N", text)
    return _UNIT_LIKE.sub(lambda word: word[0] if word[0] in names else usual.get(word[0].casefold(), word[0]), text)


def _is_label(before: str, spelling: str) -> bool:
    concepts = frozenset().union(*(term.concepts for term in _take_terms(before)[1]))
    if spelling == "g":
        return "mass" in concepts
    return bool(concepts & {"load", "dynamic", "static"}) or bool(re.search(r"\b[CС](?:[0oaа]+m?|dyn|stat)$", before))


def _take_terms(text: str) -> tuple[str, list[_Term]]:
    folded = text.lower().replace("ё", "е")
    if len(folded) != len(text):
        text = folded
    kept: list[str] = []
    terms, done = [], 0
    for start in _WORD_START.finditer(folded):
        index = start.start()
        if index < done or not (candidates := _terms(folded[index : index + 2])):
            continue
        started = [term for term in candidates if folded.startswith(term.stem, index)]
        if matches := [(match.end(), term) for term in started if (match := term.pattern.match(folded, index))]:
            kept += text[done:index], " "
            done, term = max(matches, key=lambda found: (found[0], len(found[1].pattern.pattern)))
            terms.append(term)
    return "".join(kept) + text[done:], terms


@cache
def _languages() -> dict[str, dict[str, dict[str, list[str]]]]:
    files = sorted(FOLDER.glob("??.toml"))
    return {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}


@remembered
def _terms(beginning: str) -> list[_Term]:
    """Those that may start with these two letters."""
    return [term for term in _terms_by_initial().get(beginning[0], ()) if beginning.startswith(term.stem[:2])]


@cache
def _terms_by_initial() -> dict[str, list[_Term]]:
    terms = (
        _Term(term.lower(), frozenset(concepts.split()), language)
        for language, vocabulary in _languages().items()
        for concepts, terms in vocabulary["words"].items()
        for term in terms
    )
    return grouped(terms, lambda term: term.spelling[0])


def _term_pattern(term: str) -> str:
    if re.search(f"[{_HAN}]", term):
        return re.escape(term)
    words = [
        re.escape(word[:-1]) + r"(?![a-zа-яäöüß])\.?" if word.endswith(".") else re.escape(word) + "[a-zа-яäöüß]*"
        for word in term.split()
    ]
    return "(?<![a-zа-яäöüß])" + r"[\s-]*".join(words)


@cache
def _unit_phrases() -> UnitPhrases:
    return UnitPhrases(phrase, _units()[1])


@cache
def _usual_spellings() -> dict[str, str]:
    """By their folded forms. Two letters in another case are more often a symbol: `Cm`, `LB`."""
    return {name.casefold(): name for name in reversed(_units()[1]) if len(name) > 2 or name in {"kN", "кН", "мм"}}


@cache
def _units() -> tuple[re.Pattern[str], dict[str, str]]:
    names = {
        spelling.replace(" ", ""): unit
        for vocabulary in _languages().values()
        for unit, spellings in vocabulary["units"].items()
        for spelling in spellings
    }
    spelled = (
        re.sub(r"(\\-|\\\.|[/·2]|(?<=μ))", r" ?\1 ?", re.escape(spelling)).replace("·", "[·*]")
        for spelling in sorted(names, key=len, reverse=True)
    )
    return re.compile(rf"(?<![{_LETTER}μ])(?:{'|'.join(spelled)})(?![{_LETTER}])"), names
