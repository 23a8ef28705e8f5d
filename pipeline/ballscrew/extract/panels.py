"""Finds a table's model columns, and the columns that belong to each."""

import re
from dataclasses import dataclass

from ballscrew.extract.classify import is_rated
from ballscrew.extract.mapping import assign, line_sizes
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.recipes import Recipe, matches
from ballscrew.extract.table import Entry, Table, is_code, shape

_SIDES = frozenset({"fixed", "floating"})
# A model column under one of these lists other products.
_REFERENCES = frozenset({"fits", "shaft", "screw", "bearing", "floating", "nut"})
_FOREIGN_COLUMN = 2.0


@dataclass(frozen=True)
class Panel:
    model: int | None
    columns: tuple[int, ...]
    fields: dict[str, int]
    sizes: list[float | None]
    side: str | None


def model_columns(table: Table, recipe: Recipe) -> list[int]:
    own = range(len(table.headings))[: table.own_columns]
    if forced := [index for index in own if table.headings[index].field == "model" and table.column(index)]:
        return forced[:1]
    free = [index for index in own if table.headings[index].field is None]
    headed = [index for index in free if _says_model(table, index) and _holds_codes(table, index, recipe)]
    lettered = [
        index
        for index in free
        if _share(table.column(index)) >= 0.7 and 2 * len(table.column(index)) >= len(table.lines)
    ]
    rated = is_rated(table.headings, recipe)
    # Without a heading that says so, a column of codes names the products if it comes first or they have ratings.
    unheaded = [
        index
        for index in (lettered + [index for index in free if rated and _holds_part_numbers(table, index)])[:1]
        if (index < 3 or rated) and not any(match.sure for match in matches(table.headings[index], recipe))
    ]
    found = sorted(headed, key=lambda index: _rank(table, index, recipe)) or unheaded
    return found[:1] + sorted(index for index in found[1:] if _is_sibling(table, index, found[0], recipe))


def _holds_part_numbers(table: Table, index: int) -> bool:
    named = table.headings[index].own.concepts & {"size", "series", "screw"} and not table.headings[index].own.units
    texts = [entry.text for entry in table.column(index)]
    return bool(named and texts) and all(re.fullmatch(r"\d{5,}[\d -]*", text) for text in texts)


def _concepts(table: Table, index: int) -> frozenset[str]:
    return table.headings[index].own.concepts | table.headings[index].group.concepts


def _says_model(table: Table, index: int) -> bool:
    heading = table.headings[index]
    return "model" in heading.own.concepts or ("model" in heading.group.concepts and _share(table.column(index)) > 0.5)


def _share(column: list[Entry]) -> float:
    texts = [entry.text for entry in column if shape(entry.text) != "dash"]
    return sum(map(is_code, texts)) / len(texts) if texts else 0


def _holds_codes(table: Table, index: int, recipe: Recipe) -> bool:
    """Bare numbers under a model heading are part numbers only if ratings come with them."""
    texts = [entry.text for entry in table.column(index) if shape(entry.text) != "dash"]
    rated = any(match.rule.is_load for heading in table.headings for match in matches(heading, recipe))
    if not rated and 4 * len(texts) < len(table.lines):
        return False
    coded = [
        text
        for text in texts
        if any(map(str.isdigit, text)) and (rated or shape(text) != "number" or "φ" in text.lower())
    ]
    return 2 * len(coded) > len(texts) and not (
        table.headings[index].own.concepts >= {"bearing"} and index > 0 and not _share(table.column(index)) > 0.9
    )


def _rank(table: Table, index: int, recipe: Recipe) -> tuple[bool, bool, int]:
    """A code that spells out the product beats a part number, and both beat a list of other products."""
    refers = bool(table.headings[index].own.concepts & _REFERENCES - {"floating"}) and "support" not in _concepts(
        table, index
    )
    sized = "lead_mm" in recipe.rules and any(
        codes.screw_sizes(codes.model_code(entry.text)) for entry in table.column(index)
    )
    return refers, not sized, index


def _is_sibling(table: Table, index: int, first: int, recipe: Recipe) -> bool:
    """Whether a second model column holds more products of this table, rather than references to others."""
    mine, theirs = _concepts(table, index), _concepts(table, first)
    if _share(table.column(index)) < 0.9 or ("support" in theirs) != ("support" in mine):
        return False
    if "support" not in mine and (mine - theirs) & _REFERENCES - ({"floating"} if "fixed" in theirs else set()):
        return False
    if table.headings[index].text == table.headings[first].text and index > first + 1:
        return True
    pairs = [(line[first], line[index]) for line in table.lines]
    sizes = [
        {codes.leading_size(codes.model_code(entry.text)) for entry in pair if entry} for pair in pairs if all(pair)
    ]
    return "lead_mm" not in recipe.rules and (
        not sizes or 2 * sum(len(found - {None}) <= 1 for found in sizes) > len(sizes)
    )


def panels(table: Table, recipe: Recipe) -> list[Panel]:
    models = sorted(model_columns(table, recipe))
    width = len(table.headings)
    if not models:
        return [_panel(table, recipe, None, range(width), range(width))]
    ends = [*models[1:], width]
    stretches = [range(start if at else 0, end) for at, (start, end) in enumerate(zip(models, ends, strict=True))]
    alone = [_panel(table, recipe, model, stretch, stretch) for model, stretch in zip(models, stretches, strict=True)]
    if len(models) == 1 or sum("dynamic_load_n" in panel.fields for panel in alone) > 1:
        return alone
    shared = [index for index in range(width) if index not in models]
    return [_panel(table, recipe, model, shared, stretch) for model, stretch in zip(models, stretches, strict=True)]


def _panel(table: Table, recipe: Recipe, model: int | None, candidates: range | list[int], own: range) -> Panel:
    sides = _concepts(table, model) & _SIDES if model is not None else frozenset()
    labels = {table.headings[index].label for index in own}
    columns = {
        index: _FOREIGN_COLUMN * ((index not in own) + (index >= (table.own_columns or len(table.headings))))
        for index in candidates
        if index != model
        and not (sides and table.headings[index].own.concepts & _SIDES - sides)
        and (index in own or table.headings[index].label not in labels)
    }
    sizes = line_sizes(table, recipe, model)
    side = next(iter(sides)) if len(sides) == 1 else None
    return Panel(model, tuple(columns), assign(table, recipe, columns, sizes), sizes, side)
