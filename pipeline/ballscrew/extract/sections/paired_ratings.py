"""Splits a column that holds both ratings, such as `Ca/C0a` over `7.6/17.5`."""

import re
from dataclasses import replace

from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.languages import spelled
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Cell

_DIVIDER = re.compile(r"\s*/\s*|\s*\n\s*")
# A converter that loses the rule between the two columns leaves only a space.
_SPACE = re.compile(rf"(?<=\d) +(?=\d)|(?<=[\w)]) +(?={spelled('static')})| +(?=[CС][0oOо])")


def with_ratings_apart(section: Section) -> Section:
    if not section.aligned or not section.body:
        return section
    for at, heading in enumerate(section.headings):
        divider = _divider_of([row[at].text for row in section.body if row[at].text])
        if divider and (names := _rating_names(heading, divider)):
            tiers = [_split(tier, at, ["", ""] if level else names) for level, tier in enumerate(section.tiers)]
            body = [_split(row, at, [*divider.split(row[at].text), ""]) for row in section.body]
            return replace(section, tiers=tuple(tiers), body=tuple(body))
    return section


def _divider_of(texts: list[str]) -> re.Pattern[str] | None:
    """What parts every cell of a column into two figures."""

    def is_pair(halves: list[str]) -> bool:
        return len(halves) == 2 and {*map(shape, halves)} <= {"number", "dash"}

    return next((each for each in (_DIVIDER, _SPACE) if texts and all(map(is_pair, map(each.split, texts)))), None)


def _rating_names(heading: Heading, divider: re.Pattern[str]) -> list[str]:
    """A heading for each half, in the printed order."""
    units = {unit for unit in heading.units if unit in FACTORS["N"]}
    names = []
    for part in (_DIVIDER if "/" in heading.label else divider).split(" ".join(heading.parts)):
        said = meaning(part)
        symbol = next((symbol for symbol in said.symbols if symbol.startswith("C")), "")
        if "static" in said.concepts or re.match("C[0oO]", symbol):
            names.append("static load")
        elif "dynamic" in said.concepts or symbol:
            names.append("dynamic load")
    unit = f" ({units.pop()})" if len(units) == 1 else ""
    # "Static load C0" is cut in two, and names one rating.
    return [name + unit for name in dict.fromkeys(names)] if len(set(names)) == 2 else []


def _split(row: tuple[Cell, ...], at: int, texts: list[str]) -> tuple[Cell, ...]:
    return (*row[:at], *(replace(row[at], text=text, spanned=False) for text in texts[:2]), *row[at + 1 :])
