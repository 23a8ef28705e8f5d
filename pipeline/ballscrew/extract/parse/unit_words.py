"""The units of a heading, freed from the words round them and brought to the spellings that the languages list."""

import re
from functools import cache

from ballscrew.extract.parse.languages import LOWER, UPPER, entries, phrase, spelled

_WORD = r"[^\W\d_]+"
# "×10 N", "(100 N)", "×10^{3} N"
_SCALED_NEWTONS = re.compile(r"(?:[×xх*] ?|(?<=[(\[,])|(?<=, ))(10\^\{[23]\}|10{1,3}) ?[NН](?![^\W\d])")
_NEWTON_MULTIPLES = {"10": "daN", "100": "hN", "10^{2}": "hN", "1000": "kN", "10^{3}": "kN"}
# With the two letters before it: "cm^{2}", "Ca^{1)}"
_SUPERSCRIPT = re.compile(r"(\w{0,2})\^\{([^{}]*)\}")
# "(k N)", whose N would be a unit without its prefix too.
_SPACED_PREFIX = re.compile(r"(?:(?<=[(\[])|(?<=, ))(\w\w?) ([NН])\b")
# "mm / turn of screw"
_PER_ONE = re.compile(rf"({_WORD})\.? ?(?:/|{spelled('per')}) ?{spelled('turn_or_piece')}\.?(?![^\W\d])")
# "kg per m"
_QUOTIENT = re.compile(rf"({_WORD})\.? {spelled('per')} ({_WORD})")
# "(N at 10^{6} rev)"
_QUALIFIED = re.compile(rf"(?:(?<=[(\[])|(?<=, ))([NnНнgG]) (?=(?:{spelled('per')}|{spelled('condition')})(?!\w))")
# "thousands of N"
_THOUSANDS = re.compile(rf"{spelled('thousands')} ?({_WORD})")
_THOUSANDFOLD = {"N": "kN", "kgf": "tf", "lbf": "kip"}
_SMALL_NEWTON = re.compile(r"(?<=[(\[])[nн](?=[)\]])")
_UNIT_LIKE = re.compile(rf"{_WORD}(?:[/·-]{_WORD})?")
# A longer text is a sentence, which may end with "screwed in."
_LONGEST_HEADING = 80


@cache
def unit_names() -> dict[str, str]:
    """Each spelling's unit."""
    return {spelling.replace(" ", ""): unit for _, unit, spellings in entries("units") for spelling in spellings}


@cache
def unit_pattern() -> re.Pattern[str]:
    """Finds any spelling, even with spaces round its signs: `N / μ m`."""
    spaced = (
        re.sub(r"(\\-|\\\.|[/·2]|(?<=μ))", r" ?\1 ?", re.escape(spelling)).replace("·", "[·*]")
        for spelling in sorted(unit_names(), key=len, reverse=True)
    )
    return re.compile(rf"(?<![{UPPER}{LOWER}μ])(?:{'|'.join(spaced)})(?![{UPPER}{LOWER}])")


def with_plain_units(text: str) -> str:
    """The text on one line, without footnote marks, and with `(in. / turn of screw)` as `(inch)`."""
    text = _SCALED_NEWTONS.sub(lambda match: f" {_NEWTON_MULTIPLES[match[1]]}", text)
    text = " ".join((_SUPERSCRIPT.sub(_power_or_nothing, text) if "^" in text else text).split())
    text = _SPACED_PREFIX.sub(lambda match: _known(match[1] + match[2]) or match[0], text)
    if len(text) <= _LONGEST_HEADING:
        text = _PER_ONE.sub(lambda match: _known(match[1]) or match[0], phrase("inch").sub("inch", text))
        text = _QUOTIENT.sub(lambda match: _known(f"{match[1]}/{match[2]}") or match[0], text)
        text = _THOUSANDS.sub(_thousandfold, _QUALIFIED.sub(r"\1, ", text))
    text = _SMALL_NEWTON.sub("N", text)
    return _UNIT_LIKE.sub(lambda word: _in_usual_case(word[0]), text)


def _known(spelling: str) -> str | None:
    return spelling if spelling in unit_names() else None


def _power_or_nothing(superscript: re.Match[str]) -> str:
    """The power of a unit runs on. Any other superscript is a footnote's mark."""
    letters, power = superscript.groups()
    is_a_power = len(letters) == 2 and power in {"-1", "2"} and any(letters + power in name for name in unit_names())
    return letters + (power if is_a_power else " ")


def _thousandfold(match: re.Match[str]) -> str:
    unit = _THOUSANDFOLD.get(unit_names().get(match[1], ""))
    return f" {unit}" if unit else match[0]


def _in_usual_case(word: str) -> str:
    """Headings that are set all in capitals, or all in small letters, change their units too."""
    return word if word in unit_names() else _usual_spellings().get(word.casefold(), word)


@cache
def _usual_spellings() -> dict[str, str]:
    """By their folded forms. Two letters in another case are more often a symbol: `Cm`, `LB`."""
    return {name.casefold(): name for name in reversed(unit_names()) if len(name) > 2}
