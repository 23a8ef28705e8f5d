"""Rows that name two nuts for one screw, such as a single and a double one, in a column each."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code
from ballscrew.extract.parse.vocabulary import meaning, without_concepts
from ballscrew.extract.specs import kind_specs, trade_kind
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, Section
from ballscrew.text.memo import remembered

# What tells one build of nut from another.
_BUILDS = frozenset({"single", "double", "preloaded", "unloaded", "left", "right", "ground", "rolled", "peeled"})
_EMPTIED = re.compile(r"[(\[]\s*[)\]]|^[\s,:/-]+|[\s,:/-]+$")
_ROWS_SAMPLED = 40
Marks = frozenset[str]
"""Concepts and series letters."""


def split_by_nut(section: Section) -> list[Section]:
    """A section for each model column, with the columns that are its own and those that all share."""
    if not (section.aligned and section.tiers and section.body):
        return [section]
    headings = section.headings
    models = _model_columns(section.body, headings)
    if len(models) < 2:
        return [section]
    marks = {at: _marks(headings[at], section.body, at) for at in models}
    marks = {at: own.difference(*(marks[other] for other in models if other != at)) for at, own in marks.items()}
    owners = {at: _owner(at, headings, marks) for at in range(len(headings))}
    return [_only(section, model, owners, marks[model]) for model in models]


def _model_columns(body: Sequence[Cells], headings: Sequence[Heading]) -> list[int]:
    """Those whose codes have the same size row by row, and name products and not other makers' equivalents."""
    sample = body[:_ROWS_SAMPLED]
    coded = [at for at in range(len(headings)) if 2 * sum([_is_sized(row[at].text) for row in sample]) > len(sample)]
    own = [at for at in coded if headings[at].concepts.isdisjoint({"equivalent", "fits", "shaft"})]
    if len(own) < 2 or not all(_are_siblings([row[at].text for at in own]) for row in body):
        return []
    are_builds = any(headings[at].concepts & _BUILDS for at in own) or all("nut" in headings[at].concepts for at in own)
    are_the_trades = all(_is_the_trades(body, at) and not headings[at].own.unknown for at in own)
    return own if are_builds or are_the_trades else []


@remembered
def _is_sized(text: str) -> bool:
    return is_code(text) and codes.size_in(text) is not None


def _are_siblings(texts: Sequence[str]) -> bool:
    named = [text for text in texts if _is_sized(text)]
    diameters = {size.diameter for text in named if (size := codes.size_in(text))}
    return len(diameters) <= 1 and len(set(map(codes.first_model, named))) == len(named)


def _is_the_trades(body: Sequence[Cells], column: int) -> bool:
    """Whether the trade knows a series of the column, for one whose codes state their sizes."""
    kinds = {trade_kind(codes.first_model(row[column].text)) for row in body}
    return any(kind_specs()[kind].has_coded_columns for kind in kinds if kind)


def _marks(heading: Heading, body: Sequence[Cells], column: int) -> Marks:
    series = (codes.series_of(codes.first_model(row[column].text)) for row in body)
    return heading.concepts & _BUILDS | frozenset(filter(None, series))


def _owner(column: int, headings: Sequence[Heading], marks: dict[int, Marks]) -> int | None:
    """The model column that a column belongs to; None if it is shared."""
    heading = headings[column]
    if column in marks:
        return column
    said = heading.concepts | {*heading.own.symbols, *heading.group.symbols}
    if len(marked := [model for model, own in marks.items() if own & said]) == 1:
        return marked[0]
    # A heading that is printed once for each model goes with them in order.
    twins = [at for at, other in enumerate(headings) if other.label == heading.label]
    return sorted(marks)[twins.index(column)] if heading and len(twins) == len(marks) else None


def _only(section: Section, model: int, owners: dict[int, int | None], marks: Marks) -> Section:
    def kept(row: Cells) -> Cells:
        return tuple(cell if owners[at] in (None, model) else replace(cell, text="") for at, cell in enumerate(row))

    headings = section.headings
    texts = {at: [*heading.groups, *heading.parts] for at, heading in enumerate(headings)}
    texts |= {at: [_unmarked(text, marks) for text in texts[at]] for at, owner in owners.items() if owner == model}
    flat = tuple(
        replace(cell, text=" ".join(texts[at]).strip(), spanned=False) for at, cell in enumerate(section.tiers[-1])
    )
    tier = (*flat[:model], replace(flat[model], text="model"), *flat[model + 1 :])
    body = tuple(kept(row) for row in section.body if is_code(row[model].text))
    return replace(section, tiers=(kept(tier),), body=body)


def _unmarked(text: str, marks: Marks) -> str:
    for series in marks - _BUILDS:
        text = re.sub(rf"(?<![A-Z]){re.escape(series)}(?![A-Z])", "", text)
    return _EMPTIED.sub("", without_concepts(text, _BUILDS) if meaning(text).concepts & _BUILDS else text)
