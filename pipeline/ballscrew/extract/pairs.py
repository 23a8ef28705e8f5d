"""Splits a column that holds both ratings, such as `Ca/C0a` over `7.6/17.5`."""

import re
from dataclasses import replace

from ballscrew.extract.headings import Heading, stacked
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.table import Draft, shape
from ballscrew.read.grid import Cell

_DIVIDER = re.compile(r"\s*/\s*|\s*\n\s*")


def with_ratings_apart(draft: Draft) -> Draft:
    if not draft.aligned or not draft.body:
        return draft
    for at, heading in enumerate(stacked(draft.tiers)):
        halves = [_DIVIDER.split(row[at].text) for row in draft.body if row[at].text]
        paired = halves and all(len(half) == 2 and {*map(shape, half)} <= {"number", "dash"} for half in halves)
        if paired and (names := _rating_names(heading)):
            tiers = [_split(tier, at, ["", ""] if level else names) for level, tier in enumerate(draft.tiers)]
            body = [_split(row, at, [*_DIVIDER.split(row[at].text), ""]) for row in draft.body]
            return replace(draft, tiers=tuple(tiers), body=tuple(body))
    return draft


def _rating_names(heading: Heading) -> list[str]:
    """A heading for each half, in the printed order."""
    units = {unit for unit in (*heading.own.units, *heading.group.units) if unit in FACTORS["N"]}
    names = []
    for part in _DIVIDER.split(" ".join(heading.parts)):
        said = meaning(part)
        symbol = next((symbol for symbol in said.symbols if symbol.startswith("C")), "")
        if "static" in said.concepts or re.match("C[0oO]", symbol):
            names.append("static load")
        elif "dynamic" in said.concepts or symbol:
            names.append("dynamic load")
    unit = f" ({units.pop()})" if len(units) == 1 else ""
    return [name + unit for name in names] if len(names) == len(set(names)) == 2 else []


def _split(row: tuple[Cell, ...], at: int, texts: list[str]) -> tuple[Cell, ...]:
    return (*row[:at], *(replace(row[at], text=text, spanned=False) for text in texts[:2]), *row[at + 1 :])
