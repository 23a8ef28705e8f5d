"""One heading per column, from heading rows that span and stack."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import Meaning, meaning, unit_named
from ballscrew.quick import lazy
from ballscrew.read.grid import Cell
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain

Tiers = Sequence[Sequence[Cell]]
_ISO_FIT = re.compile("[fgh][5-9]|H[67]|js[5-9]")
BLURRED = 0.5
"""The confidence below which OCR's reading is a guess: in a shop's small picture, most such subscripts were wrong."""


@dataclass(frozen=True)
class Heading:
    parts: tuple[str, ...] = ()
    """The column's own heading cells, top first."""
    groups: tuple[str, ...] = ()
    """Headings that it shares with its neighbours."""
    field: str | None = None
    """Set by a sidecar, as is `unit`; both overrule the vocabulary."""
    unit: str | None = None
    is_blurred: bool = False
    """OCR could not make out its lowest cell."""

    @lazy
    def own(self) -> Meaning:
        # A word can wrap from one heading row to the next.
        text = " ".join(self.parts)
        return meaning(_with_lone_unit_marked(text, self.groups) if self.groups else text)

    @lazy
    def group(self) -> Meaning:
        return sum(map(meaning, self.groups), Meaning())

    @lazy
    def concepts(self) -> frozenset[str]:
        """Its own and its group's."""
        return self.own.concepts | self.group.concepts

    @property
    def units(self) -> tuple[str, ...]:
        """Its own, then its group's."""
        return self.own.units + self.group.units

    @lazy
    def is_force(self) -> bool:
        """Whether its unit is one of force, or it has none and speaks of a load."""
        units = self.own.units or self.group.units
        if units:
            return not FORCE_UNITS.isdisjoint(units)
        return "load" in self.own.concepts and self.concepts.isdisjoint({"moment", "torque"})

    @lazy
    def symbols(self) -> tuple[str, ...]:
        """Its own symbols; a column headed only by a unit takes its group's."""
        unfitted = tuple(symbol for symbol in self.own.symbols if not _ISO_FIT.fullmatch(symbol))
        return unfitted or self.own.symbols or (() if self.own.concepts - {"double"} else self.group.symbols)

    @property
    def is_damaged(self) -> bool:
        return "\ufffd" in self.label

    @property
    def is_a_fit(self) -> bool:
        return bool(_ISO_FIT.fullmatch(self.label))

    @lazy
    def label(self) -> str:
        return _one_line(self.parts) or _one_line(self.groups)

    @lazy
    def text(self) -> str:
        return _one_line((*self.groups, *self.parts))

    def __bool__(self) -> bool:
        return bool(self.parts or self.groups)


def _with_lone_unit_marked(text: str, groups: Sequence[str]) -> str:
    """A last letter such as `g` or `N` is a unit after words for its quantity, and those may be the group's."""
    *words, last = plain(text).split() or [""]
    if len(last) > 1 or meaning(text).units:
        return text
    above = " ".join(groups)
    is_a_unit = not meaning(above).units and "size" not in meaning(above).concepts and meaning(f"{above} {text}").units
    return " ".join((*words, f"({last})")) if is_a_unit else text


def words_of(headings: Iterable[Heading]) -> set[str]:
    """The concepts and symbols that stand in any of the headings."""
    return {word for heading in headings for word in (*heading.concepts, *heading.own.symbols)}


@remembered
def _one_line(texts: tuple[str, ...]) -> str:
    return " ".join(plain(" ".join(texts)).replace("^{", "").replace("}", "").split())


def stacked(tiers: Tiers) -> list[Heading]:
    """The headings as printed."""
    if not tiers:
        return []
    parts: list[list[str]] = [[] for _ in tiers[0]]
    groups: list[list[str]] = [[] for _ in tiers[0]]
    starts = {0}
    tiers = [*tiers[:-1], _with_units_spread(tiers[-1])] if tiers[1:] else tiers
    for level, tier in enumerate(tiers):
        for start, end in _spans(tier, tiers[:level], tiers[level + 1 :], starts):
            for column in range(start, end):
                (groups if end - start > 1 else parts)[column].append(tier[start].text)
        starts |= {column for column, cell in enumerate(tier) if cell.text and not cell.spanned}
    return [
        Heading(tuple(own), tuple(shared), is_blurred=is_blurred(lowest))
        for own, shared, lowest in zip(parts, groups, tiers[-1], strict=False)
    ]


def is_blurred(cell: Cell) -> bool:
    return cell.confidence is not None and cell.confidence < BLURRED


def _with_units_spread(tier: Sequence[Cell]) -> Sequence[Cell]:
    """A row of units may print each once, under the first of the columns that it holds for."""
    texts = [cell.text for cell in tier if cell.text]
    units = [text for text in texts if text.strip() not in "-–—"]
    is_sparse = len(texts) <= len(tier) / 2 and len(set(units)) == len(units) > 1
    if not is_sparse or not all(map(unit_named, units)):
        return tier
    spread: list[Cell] = []
    for cell in tier:
        text = f"({cell.text})" if cell.text in units else ""
        spread.append(replace(cell, text=text if cell.text or not spread else spread[-1].text, spanned=False))
    return spread


def _spans(tier: Sequence[Cell], above: Tiers, below: Tiers, starts: set[int]) -> Iterator[tuple[int, int]]:
    start = 0
    while start < len(tier):
        cell, end = tier[start], start + 1
        repeated = any(row[start].text == cell.text for row in above)
        # An empty cell extends the heading to its left only where both have headings below.
        divided = any(row[start].text for row in below)
        while cell.text and end < len(tier):
            merged = tier[end].text == cell.text and (tier[end].spanned or divided)
            is_open = divided and not tier[end].text and end not in starts
            if not (merged or (is_open and any(row[end].text for row in below))):
                break
            end += 1
        if cell.text and not repeated:
            yield start, end
        start = end
