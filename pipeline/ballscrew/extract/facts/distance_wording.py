"""How catalogs word the distance that a dynamic rating is for.

| wording | distance |
|---|---|
| The dynamic rating is the load for a life of 100 000 m. | 100 km |
| This is C100R; for C50R use C50R = 1.23 × C100R. | 100 km, on rollers |
| The rating is for 50 km (100 km on rollers). | 50 km on balls, 100 km on rollers |
| For 100 km, divide C by 1.26. | 50 km |
| L = (C / P)³ × 50 km | 50 km |
| Grease it every 100 km. | none |
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from ballscrew.extract.parse.languages import HAN, phrase, spelled
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_CLAUSE_END = re.compile(
    rf"(?<!\d)[,;]|[,;](?!\d)|\((?=[^()]*100)|(?:{spelled('conjunction')}|{spelled('either')})(?=.*\d)"
)
_SYMBOL = r"[CС] ?(?:dyn)?(50|100)?[BR]?(?: ?\(?(?:50|100) ?km\)?)?"
_FACTOR = r"(?:1[.,]2[36]|0[.,](?:79\d?|81\d?))(?!\d)"
# "C50 = 1.26 × C100" or "C100 = C / 1.23"
_CONVERSION = re.compile(rf"{_SYMBOL} ?= ?(?:{_FACTOR} ?[×xх*·]? ?{_SYMBOL}|{_SYMBOL} ?[×xх*·/÷:] ?{_FACTOR})")
_ROLLER_FIGURES = re.compile(r"1[.,]23(?!\d)|0[.,]81|[CС] ?(?:50|100)R\b|10 ?/ ?3(?!\d)|\^\{3[.,]3")
_BALL_FIGURES = re.compile(r"1[.,]26(?!\d)|0[.,]79|[CС] ?(?:50|100)B\b")
_RATING, _LOAD = re.compile(r"(?<![A-Za-zА-я])[CС](?:dyn)?\b"), re.compile("[PРF]")
_WORD = re.compile(rf"[^\W\d]{{4}}|[{HAN}]")
_LIFE = re.compile(r"(?<![A-Za-z])L\w{0,3} ?=")
_LIFE_FACTOR = re.compile(r"(?<![\w.,/])(?:(50)|100)(?:[ ,.]?000)?(?![\d.,]\d|\d)|10\^\{5\}")
_WORKED_EXAMPLE = re.compile(r"=.*=|L[1-4]\b|\d[.,]\d{1,2}(?<!3[.,]3)(?<!3[.,]33)\b")
# A text layer sets each part of a formula on a line of its own.
_FORMULA_LINES, _LONGEST_PART = 6, 32
_LEGEND_LINES = 16
_NOWHERE = Cell("")


@dataclass(frozen=True)
class Basis:
    km: int
    element: str | None = None
    """ "balls" or "rollers", where it is said of one of them."""
    is_sure: bool = True
    """False for a formula between the two ratings, which holds whichever is printed."""
    cell: Cell = _NOWHERE
    series: frozenset[str] = frozenset()
    """Empty where it holds for every guide."""


def element_in(text: str) -> str | None:
    named = [name for name in ("balls", "rollers") if phrase(name).search(text)]
    return named[0] if len(named) == 1 else None


def bases_in(sentence: str, is_by_a_table: bool = False) -> list[Basis]:
    """How to convert a rating says which one is printed only in a note to the table."""
    if not distances_in(sentence) or phrase("lubricant").search(sentence) or phrase("trial").search(sentence):
        return []
    if not (phrase("rating").search(sentence) or (is_by_a_table and phrase("life").search(sentence))):
        return []
    clauses = [phrase("negation").split(clause)[0] for clause in _CLAUSE_END.split(sentence)]
    count = next((at for at, clause in enumerate(clauses) if _converts(clause)), len(clauses))
    if 1 < count < len(clauses) and phrase("made_for").match(clauses[count - 1].strip()):
        count -= 1
    element = _element_by_figures(sentence)
    defining, conversion = clauses[:count], ",".join(clauses[count:])
    if km := _by_direction(conversion):
        # "For 100 km, divide by 1.26" names the distance that is not printed.
        return [Basis(km, element)] if is_by_a_table or distances_in(",".join(defining)) == [km] else []
    stated = [Basis(km, element_in(clause) or element) for clause in defining for km in distances_in(clause)]
    if len({basis.km for basis in stated}) == 1:
        return [Basis(stated[0].km, stated[0].element or element_in(" ".join(defining)))]
    if {(basis.km, basis.element) for basis in stated} == {(50, None), (100, "rollers")}:
        return [Basis(50, "balls"), Basis(100, "rollers")]
    if stated:
        # Otherwise it explains the symbols of a table that prints both.
        return stated if len({basis.element for basis in stated} - {None}) == 2 else []
    return _converted_from(sentence, element) if is_by_a_table else []


def distances_in(text: str) -> list[int]:
    found = [(match.start(), km) for km in (50, 100) if (match := phrase(f"km{km}").search(text))]
    return [km for _, km in sorted(found)]


def _converts(clause: str) -> bool:
    return bool(
        phrase("converting").search(clause) or phrase("other_makers").search(clause) or re.search(_FACTOR, clause)
    )


def _by_direction(conversion: str) -> int | None:
    """A rating that is to be raised is for the longer distance, unless it is another maker's."""
    factor = re.search(_FACTOR, conversion)
    multiplies, divides = (bool(phrase(name).search(conversion)) for name in ("multiplying", "dividing"))
    if not factor or multiplies == divides or phrase("other_makers").search(conversion):
        return None
    return 100 if multiplies == factor[0].startswith("1") else 50


def _element_by_figures(sentence: str) -> str | None:
    rollers, balls = bool(_ROLLER_FIGURES.search(sentence)), bool(_BALL_FIGURES.search(sentence))
    return None if rollers == balls else "rollers" if rollers else "balls"


def _converted_from(sentence: str, element: str | None) -> list[Basis]:
    """The distance that a conversion does not lead to."""
    if formula := _CONVERSION.search(sentence):
        wanted, given = formula[1], formula[2] or formula[3]
        if wanted:
            return [Basis(150 - int(wanted), element, is_sure=not given)]
        return [Basis(150 - int(given), element)] if given else []
    named = distances_in(sentence)
    if not re.search(_FACTOR, sentence):
        return []
    return [Basis(150 - named[0], element) if len(named) == 1 else Basis(named[0], element, is_sure=False)]


def life_formula_basis(lines: Sequence[Cell], at: int) -> list[Basis]:
    """The factor of the formula for life at this line, if it has C over a load and gives a distance."""
    if not _LIFE.search(plain(lines[at].text)):
        return []
    before, after = _parts(lines[max(0, at - _FORMULA_LINES) : at][::-1]), _parts(lines[at + 1 : at + _FORMULA_LINES])
    formula = " ".join([*reversed(before), plain(lines[at].text), *after])
    legend = " ".join(line.text for line in lines[at : at + _LEGEND_LINES])
    factors = {50 if found[1] else 100 for found in _LIFE_FACTOR.finditer(formula)}
    is_a_definition = _RATING.search(formula) and _LOAD.search(formula) and not _WORKED_EXAMPLE.search(formula)
    if len(factors) != 1 or not is_a_definition or not phrase("distance_unit").search(legend):
        return []
    return [Basis(min(factors), "rollers" if re.search(r"10 ?/? ?3(?!\d)|3[.,]33", formula) else None)]


def _parts(lines: Sequence[Cell]) -> list[str]:
    """Up to the first with a word in it."""
    texts = (plain(line.text) for line in lines)
    return list(takewhile(lambda text: len(text) <= _LONGEST_PART and not _WORD.search(text), texts))
