"""Gives a rebuilt table the headings that physics can place: its ratings, its mass and its dimensions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isclose

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.ranges import rows_are_usual
from ballscrew.extract.matching.sizes import Sizes
from ballscrew.extract.parse.cells import least_value, possible_values, shape
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.repair.rating_columns import (
    Column,
    growth,
    sizes_tell_growth,
)
from ballscrew.extract.repair.rating_headings import RatingLabels, units_of, with_ratings
from ballscrew.extract.repair.symbol_runs import Fit, place_symbols
from ballscrew.extract.specs import (
    BUSHINGS,
    FieldSpec,
    KindSpec,
)
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Entry, HeadedTable

_MASS_GROWTH = (1.7, 3.6)
_MOST = 0.75
_ROUNDING = 0.005
# The rail of a size 25 guide is 23 mm wide.
_UNDERSIZE = 0.1
_SIZE_FIELDS = frozenset({"bore_mm", "rail_width_mm"})
_SIXTEENTH_MM = 25.4 / 16
_MODEL_COLUMNS = 3
_TOLERANCE = re.compile(r"(?:[-+]?[\d.,]+/)?[-+±][\d.,]+(?:/[-+]?[\d.,]+)?")


def place_by_physics(
    table: HeadedTable, anchor: int, sizes: Sizes, labels: Sequence[Heading], kind: KindSpec
) -> HeadedTable | None:
    """None if the labels name no ratings or the codes state no sizes, so that physics has nothing to go by."""
    said = RatingLabels(labels, kind)
    is_stacked = any("\n" in text for text in table.texts(anchor))
    if not (is_stacked or (said.name_a_pair and any(sizes))):
        return None
    table = replace(table, stray=tuple(labels))
    if kind.name == BUSHINGS:
        table, sizes = _with_bores(table, sizes, labels, kind)
    # A code in the middle of a row is more likely that of a part inside the product.
    names_the_row = anchor < _MODEL_COLUMNS or anchor == len(table.headings) - 1
    # With no unit to go by, two dimensions of one size could pass for ratings.
    can_be_told = said.name_a_pair and (bool(said.units) or sizes_tell_growth(sizes))
    rated = with_ratings(table, anchor, sizes, said, kind) if can_be_told and names_the_row and any(sizes) else None
    if rated is None:
        return table
    # With interleaved ratings, more of the columns are the second model's, and nothing shows which.
    if len(rated.headings) == len(table.headings):
        rated = _with_dimensions(_with_mass(rated, sizes, labels, kind), sizes, labels, kind)
    return _with_a_line_for_each_model(rated, anchor)


def _with_a_line_for_each_model(table: HeadedTable, anchor: int) -> HeadedTable:
    """The models come first, since the ratings suit their sizes wherever they were printed."""
    place = next(at for at, entry in enumerate(table.lines[0]) if entry and entry.column == anchor)
    order = [place, *(at for at in range(len(table.headings)) if at != place)]
    lines = [
        [entry and _share_of(entry, model) for entry in map(line.__getitem__, order)]
        for line, models in zip(table.lines, table.cells(place), strict=True)
        for model in range(models.count("\n") + 1)
    ]
    return replace(table, headings=[table.headings[at] for at in order], lines=lines, stray=())


def _share_of(entry: Entry, model: int) -> Entry:
    parts = entry.text.split("\n")
    if len(parts) > model and parts[1:]:
        return entry.saying(parts[model])
    return replace(entry, origin="merged") if model else entry


def _with_mass(table: HeadedTable, sizes: Sizes, labels: Sequence[Heading], kind: KindSpec) -> HeadedTable:
    """If the labels name a mass and its unit, and only one free column grows and weighs like one."""
    field = next((field for field in kind.fields.values() if field.unit == "kg" and field.ratio), None)
    named = next((label for label in labels if label.own.concepts == {"mass"}), None)
    units = {unit for label in labels for unit in units_of(label)} & {"kg", "g"}
    if field is None or named is None:
        return table
    free = (at for at, heading in enumerate(table.headings) if not heading)
    found = [(at, unit) for at in free for unit in units if _weighs_so(table.figures(at), sizes, field, unit)]
    if len(found) != 1:
        return table
    headings = list(table.headings)
    headings[found[0][0]] = replace(named, unit=found[0][1])
    return replace(table, headings=headings)


def _weighs_so(column: Column, sizes: Sizes, field: FieldSpec, unit: str) -> bool:
    rows = zip(sizes, map(possible_values, column), strict=True)
    slope = growth([(size, values[0]) for size, values in rows if size and values and values[0]])
    is_usual = rows_are_usual(field, column, sizes, FACTORS["kg"][unit])
    return bool(is_usual) and slope is not None and _MASS_GROWTH[0] < slope < _MASS_GROWTH[1]


def _with_dimensions(table: HeadedTable, sizes: Sizes, labels: Sequence[Heading], kind: KindSpec) -> HeadedTable:
    """Columns of tolerances are passed over, as their labels stand in a tier of their own."""
    slots = [at for at in range(len(table.headings)) if not _holds_tolerances(table.texts(at))]
    columns = [
        None if table.headings[at] and not _states_sizes(table.figures(at), sizes) else table.figures(at)
        for at in slots
    ]
    headings = list(table.headings)
    for label, slot in place_symbols([_fits(label, columns, sizes, kind) for label in labels]):
        headings[slots[slot]] = labels[label]
    return replace(table, headings=headings)


def _fits(label: Heading, columns: Sequence[Column | None], sizes: Sizes, kind: KindSpec) -> list[Fit]:
    """`columns` has None for those that are taken."""
    if label.own.is_worded or not label.own.symbols:
        return [Fit.CONTRADICTED] * len(columns)
    fields = [match.field for match in matches(label, kind) if match.field.unit == "mm" and match.field.ratio]
    fields = [field for field in fields if not _has_another_meaning(field, kind)][:1]
    if not fields:
        return [Fit.CONTRADICTED if column is None else Fit.UNTOLD for column in columns]
    suits = [column is not None and bool(rows_are_usual(fields[0], column, sizes, 1)) for column in columns]
    # A field that gives the part its size stands only where the sizes do, if they stand anywhere.
    gives_the_size = fields[0].name in _SIZE_FIELDS
    sized = [gives_the_size and _states_sizes(column or (), sizes, _UNDERSIZE) for column in columns]
    suits = sized if any(sized) else suits

    def fit(at: int, column: Column | None) -> Fit:
        if column is None or not suits[at]:
            return Fit.CONTRADICTED
        stands_out = sum(suits[max(0, at - 1) : at + 2]) == 1
        return Fit.PINNED if stands_out or sized[at] else Fit.POSSIBLE

    return [fit(at, column) for at, column in enumerate(columns)]


def _has_another_meaning(field: FieldSpec, kind: KindSpec) -> bool:
    """W is a block's width, but on a plain bushing that of a groove."""
    return any(other.unless == field.name for other in kind.fields.values())


def _states_sizes(column: Column, sizes: Sizes, tolerance: float = _ROUNDING) -> bool:
    rows = zip(map(least_value, column), sizes, strict=False)
    agreeing = sum(isclose(value, size, rel_tol=tolerance) for value, size in rows if value and size)
    return agreeing >= _MOST * len(sizes)


def _with_bores(
    table: HeadedTable, sizes: Sizes, labels: Sequence[Heading], kind: KindSpec
) -> tuple[HeadedTable, Sizes]:
    """A bushing's code counts millimetres or sixteenths of an inch. No sizes unless a column bears one out."""
    columns = [table.figures(at) for at in range(len(table.headings))]
    if any(_states_sizes(column, sizes) for column in columns):
        return table, sizes
    bores = [size and size * _SIXTEENTH_MM for size in sizes]
    place = next((at for at, column in enumerate(columns) if _states_sizes(column, bores)), None)
    label = next((each for each in labels if any(match.field.name == kind.size for match in matches(each, kind))), None)
    if place is None or label is None:
        return table, []
    # Without its column, the bore would be taken from the code.
    return replace(table, headings=[label if at == place else each for at, each in enumerate(table.headings)]), bores


def _holds_tolerances(texts: Sequence[str]) -> bool:
    figures = [text for text in texts if shape(text) != "dash"]
    return 2 * sum(bool(_TOLERANCE.fullmatch(text)) for text in figures) > len(figures)
