"""Fields that a symbol alone cannot name, and that the form of a value and its row's geometry confirm."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.statements import grade_list
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.limits import fraction, grades, span, whole
from ballscrew.extract.parse.numbers import numbers_in
from ballscrew.extract.parse.threads import thread
from ballscrew.extract.parse.units import FORCE_UNITS, convert
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import Value
from ballscrew.extract.specs import DYNAMIC, STATIC

# Of the flange's diameter; the bundled catalogs have 0.06 to 0.15.
_BOLT_HOLE = (0.05, 0.2)
_LARGEST_OIL_HOLE_MM = 10
# Of the screw's own rating; the bundled catalogs have 0.25 to 2.7.
_BEARING_SHARE = (0.15, 5.0)
_SHORTEST_SHAFT_IN_DIAMETERS = 8
_Details = Iterator[tuple[str, Value]]


def add_screw_details(draft: RowDraft, has_more_lines: bool) -> None:
    """More lines offer the same screw in other materials or grades, whose clearances differ."""
    every = [(meaning(value.heading or ""), value) for value in draft.spare_cells]
    placed = [(meaning(value.heading or ""), value) for value in draft.attributes.values()]
    found = [
        *_bolt_hole(draft, placed),
        *_oil_hole(draft, every),
        *_bearing_ratings(draft, placed),
        *_shaft_lengths(draft, every),
    ]
    if not has_more_lines:
        found += [*_clearance(placed), *_grades(placed)]
    for name, value in found:
        draft.values.setdefault(name, value)


def _grades(cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    for said, value in cells:
        if "grade" in said.concepts and (listed := grades(str(value.value))):
            yield "grades", replace(value, value=grade_list(listed))


def _bolt_hole(draft: RowDraft, cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    flange, circle = draft.number("flange_diameter_mm"), draft.number("bolt_circle_mm") or 0
    for said, value in cells:
        is_worded = {"hole", "diameter"} <= said.concepts and said.concepts.isdisjoint({"oil", "center"})
        is_lettered = any(symbol in ("d1", "di", "X") for symbol in said.symbols[:1]) and "oil" not in said.concepts
        size = next(iter(numbers_in(str(value.value))), 0) if re.match(r"φ?\d[\d.,]*(?:$| ?×)", str(value.value)) else 0
        fits_the_flange = flange and _BOLT_HOLE[0] < size / flange < _BOLT_HOLE[1] and circle + size < flange
        if (is_worded or is_lettered) and fits_the_flange:
            yield "bolt_hole_mm", replace(value, value=size, printed_unit="mm")


def _oil_hole(draft: RowDraft, cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    """`A` is also the thread on the nose of a nut with no flange."""
    for said, value in cells:
        is_named = "oil" in said.concepts or (
            said.symbols[-1:] in (("Q",), ("A",)) and "flange_diameter_mm" in draft.values
        )
        if is_named and (size := thread(str(value.value))) and numbers_in(size)[0] <= _LARGEST_OIL_HOLE_MM:
            yield "oil_hole", replace(value, value=size)


def _bearing_ratings(draft: RowDraft, cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    """A second pair of ratings, under a bearing's heading or on the facing page, is that of a rotary nut's bearing."""
    for said, value in cells:
        name = STATIC if "static" in said.concepts or "C0a" in said.symbols else DYNAMIC
        is_rating = name == STATIC or "dynamic" in said.concepts or "Ca" in said.symbols
        own, number = draft.values.get(name), least_value(str(value.value))
        is_the_bearings = ("bearing" in said.concepts or value.origin == "joined") and "support" not in said.concepts
        if is_rating and is_the_bearings and own and number:
            unit = next((unit for unit in said.units if unit in FORCE_UNITS), own.printed_unit) or "N"
            if _BEARING_SHARE[0] < (load := convert(number, unit, "N")) / float(own.value) < _BEARING_SHARE[1]:
                yield f"bearing_{name}", replace(value, value=load, printed_unit=unit)


def _clearance(cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    for said, value in cells:
        is_axial = "clearance" in said.concepts and said.concepts.isdisjoint({"radial", "symbol"})
        if is_axial and (found := span(str(value.value))) and found.high:
            unit = "µm" if "µm" in said.units else "mm"
            if (size := fraction(found.high) / (1000 if unit == "µm" else 1)) < 1:
                yield "axial_clearance_mm", replace(value, value=size, printed_unit=unit)


def _shaft_lengths(draft: RowDraft, cells: Sequence[tuple[Meaning, Value]]) -> _Details:
    """A range of many diameters can only be the shaft's length, whichever column it has slipped to."""
    is_offered = any(said.symbols[:1] == ("L",) or "length" in said.concepts for said, _ in cells) or draft.shifted
    diameter = draft.number("nominal_diameter_mm") or 0
    for _, value in cells if is_offered and diameter else ():
        found = span(str(value.value))
        low, high = (found.low, found.high) if found and found.low != found.high else (None, None)
        if low and high and whole(high) > _SHORTEST_SHAFT_IN_DIAMETERS * diameter:
            yield "min_shaft_length_mm", replace(value, value=whole(low), printed_unit="mm")
            yield "max_shaft_length_mm", replace(value, value=whole(high), printed_unit="mm")
