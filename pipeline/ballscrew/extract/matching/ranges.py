"""Whether cells could be a field's: their form, and their magnitude for a product's size."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from statistics import median

from ballscrew.extract.matching.heading_evidence import printed_unit
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value, possible_values, shape
from ballscrew.extract.parse.units import convert
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import FieldSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain

SIZE = "size"
LOAD_FACTOR = "load_factor"
"""Newtons in the load unit that holds where a heading gives none."""
LIKELY_MASS_UNITS = ("kg", "g")
"""What a mass that states no unit may be in."""
_COUNTS = range(2, 13)
_ONE_ROW_MORE = 4 / 3
Texts = tuple[str, ...]
Known = Mapping[str, float]
"""Typical values of the table's size and of the fields found so far."""


@remembered
def has_form(field: FieldSpec, text: str) -> bool:
    if field.is_number:
        return shape(text) == "number"
    match field.name:
        case "circuits":
            return codes.circuits(text) is not None or all(map(codes.circuits, plain(text).split()))
        case "circuit_rows":
            return re.fullmatch("[1-8]", plain(text)) is not None
        case "packed_size":
            return codes.packed_size(text) is not None
        case "bearing":
            # The shortest designations have three digits, as 608 has.
            return re.fullmatch(r"\d\d?(?:[.,]\d+)?", plain(text)) is None
        case "series":
            return re.fullmatch(r"[A-Z][A-Z-]{1,11}", codes.model_code(text)) is not None
        case "process":
            return bool(meaning(text).concepts & {"ground", "rolled", "peeled"})
    return True


@lru_cache(maxsize=16384)
def mostly_has_form(field: FieldSpec, column: Texts) -> bool | None:
    """Whether most of a column could be the field; None if it holds only dashes."""
    texts = [text for text in column if shape(text) != "dash"]
    if not texts:
        return None
    fitting = sum(has_form(field, text) for text in texts)
    return 2 * fitting > len(texts) or (fitting, len(texts)) == (1, 2)


@lru_cache(maxsize=8192)
def unit_factor(heading: Heading, field: FieldSpec) -> float | None:
    """From the printed unit to the field's; None for a force that prints none."""
    unit = printed_unit(heading, field)
    if unit is None:
        return None if field.is_force else 1.0
    return convert(1.0, unit, field.unit)


def is_usual(field: FieldSpec, heading: Heading, texts: Texts, known: Known) -> bool | None:
    """Whether the typical value is in the field's range; None where that can't be told."""
    limits = field.usual_range(known.get(field.of or SIZE))
    factor = unit_factor(heading, field) or (known.get(LOAD_FACTOR) if field.is_load else None)
    if limits is None or factor is None or not (medians := _medians(texts)):
        return None
    return any(limits[0] <= value * factor <= limits[1] for value in medians)


def rows_are_usual(
    field: FieldSpec, cells: Sequence[str], references: Sequence[float | None], factor: float
) -> bool | None:
    """Whether more rows are in the field's range than out of it. A misprint or two changes nothing."""
    inside = outside = 0
    for text, reference in zip(cells, references, strict=True):
        limits, values = field.usual_range(reference), possible_values(text)
        if limits and values:
            fits = limits[0] <= values[0] * factor <= limits[1] or limits[0] <= values[-1] * factor <= limits[1]
            inside, outside = inside + fits, outside + (not fits)
    return inside > outside if inside or outside else None


@remembered
def _medians(texts: Texts) -> tuple[float, ...]:
    found = [both for text in texts if (both := possible_values(text))]
    return tuple({median(both[side] for both in found) for side in (0, -1)}) if found else ()


def holds_counts(cells: Sequence[str], sizes: Sequence[float | None]) -> bool:
    """Small whole numbers that grow no faster than the size, as ball rows do. A mass grows with its cube."""
    rows = [(size or 0, value) for size, text in zip(sizes, cells, strict=True) if (value := least_value(text))]
    if not rows or any(value not in _COUNTS for _, value in rows):
        return False
    (smallest, first), (largest, last) = min(rows), max(rows)
    return not smallest or last / first <= max(largest / smallest, _ONE_ROW_MORE)


def typical(texts: Sequence[str]) -> float | None:
    values = [value for text in texts if (value := least_value(text)) is not None]
    return median(values) if values else None


def typical_size(sizes: Sequence[float | None]) -> dict[str, float]:
    return {SIZE: median(filter(None, sizes))} if any(sizes) else {}
