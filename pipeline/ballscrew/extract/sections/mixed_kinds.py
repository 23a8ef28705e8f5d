"""Price lists that put nuts, supports and guides under one set of headings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import OTHER, SCREWS, kind_named, kind_specs, trade_kind
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, Section

_NAMING_COLUMNS = 4
_UNKNOWN = ""


def split_by_kind(section: Section) -> list[Section]:
    """A section for each kind that the rows name, by their words or by a series of the trade."""
    if not (section.aligned and section.body and _lists_goods(section.headings)):
        return [section]
    worded = [_worded_kind(row) for row in section.body]
    named = [words or trade_kind(_code(row)) for words, row in zip(worded, section.body, strict=True)]
    kinds = _with_gaps_filled(named, section)
    if len(set(kinds)) == 1:
        return [replace(section, stated_kind=kinds[0]) if all(worded) else section]
    rows: dict[str, list[Cells]] = defaultdict(list)
    for kind, row in zip(kinds, section.body, strict=True):
        rows[kind].append(row)
    return [
        replace(section, tiers=_over(body, section.tiers), body=tuple(body), stated_kind=kind or OTHER)
        for kind, body in rows.items()
    ]


def _lists_goods(headings: Sequence[Heading]) -> bool:
    """A table of what fits what has codes of several kinds too, but neither ratings nor prices."""
    return any("price" in heading.concepts for heading in headings) or names_a_rating(headings, kind_specs()[SCREWS])


def _code(row: Cells) -> str:
    return next((codes.first_model(cell.text) for cell in row[:_NAMING_COLUMNS] if is_code(cell.text)), "")


def _worded_kind(row: Cells) -> str | None:
    """From the words round the code, or in a cell before the figures."""
    for cell in row[:_NAMING_COLUMNS]:
        if codes.has_words(cell.text) and (kind := kind_named(meaning(cell.text).concepts)):
            return kind
    return None


def _with_gaps_filled(named: Sequence[str | None], section: Section) -> list[str]:
    """A row of no known kind is of the kind whose columns it fills, and else of none."""
    known = list(dict.fromkeys(filter(None, named)))
    is_sized = [codes.common_size(_code(row)) is not None for row in section.body]
    leads = [at for at, heading in enumerate(section.headings) if "lead" in heading.own.concepts]
    lists_screws = bool(leads) and 2 * sum(is_sized) >= sum(bool(_code(row)) for row in section.body) > 0
    if len(known) < 2 and not lists_screws:
        return [next(iter(known), _UNKNOWN)] * len(named)
    outlines = {_outline(row): kind for kind, row in zip(named, section.body, strict=True) if kind}
    kinds: list[str] = []
    for kind, row, sized in zip(named, section.body, is_sized, strict=True):
        if kind is None and not _code(row):
            kind = next(reversed(kinds), next(iter(known), SCREWS))
        elif kind is None and lists_screws:
            kind = SCREWS if sized or any(shape(row[at].text) == "number" for at in leads) else _UNKNOWN
        kinds.append(outlines.get(_outline(row), _UNKNOWN) if kind is None else kind)
    return kinds


def _outline(row: Cells) -> tuple[bool, ...]:
    return tuple(shape(cell.text) == "number" for cell in row)


def _over(body: Sequence[Cells], tiers: Sequence[Cells]) -> tuple[Cells, ...]:
    """Without the headings of the columns that these rows leave empty, which are the other kinds'."""
    used = {at for row in body for at, cell in enumerate(row) if cell.text and shape(cell.text) != "dash"}
    return (*tiers[:-1], tuple(cell if at in used else replace(cell, text="") for at, cell in enumerate(tiers[-1])))
