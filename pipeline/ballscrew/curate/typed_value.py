"""A value as a reviewer types it: `3,175`, `1 380 kgf`, `yes`."""

import re
import unicodedata

from ballscrew.curate.decision_log import Scalar, unfit
from ballscrew.extract.parse.model_codes import circuits
from ballscrew.extract.parse.numbers import Number
from ballscrew.extract.parse.units import FACTORS, convert
from ballscrew.warehouse.lookup import spelt_model
from ballscrew_checks.fields import MODEL, Field

FACTOR = Field("the factor", "DOUBLE", "What a whole table is multiplied by.", bounds=(1e-6, 1e6))

# Stricter than a catalog's cell, where a tolerance or a second value may follow and be dropped.
_TYPED_NUMBER = re.compile(
    r"(?P<digits>[1-9]\d{0,2}(?P<gap>[ ',.])\d{3}(?:(?P=gap)\d{3})*(?:(?!(?P=gap))[.,]\d+)?|\d*[.,]?\d+)"
    r"(?:[eE](?P<exponent>[-+]?\d\d?))? ?(?P<unit>[^\W\d].*)?"
)
_TRUTH = dict.fromkeys(("true", "yes", "1", "да", "истина", "是"), True)
_TRUTH |= dict.fromkeys(("false", "no", "0", "нет", "ложь", "否"), False)
_UNIT_SPELLINGS = {"кгс": "kgf", "кн": "kn", "н": "n", "мкм": "um", "мм": "mm", "кг": "kg", "μ": "u", "*": "·"}


def parse_value(field: Field, typed: str | float) -> Scalar:
    """In the field's own unit. Raises ValueError with the cause."""
    value: Scalar
    text = " ".join(unicodedata.normalize("NFKC", str(typed)).split())
    if not text:
        raise ValueError(f"the value for {field.name} is empty")
    if field.type == "DOUBLE":
        value = _number(field, text) if isinstance(typed, str) else float(typed)
    elif field.type == "BOOLEAN":
        value = _TRUTH.get(text.lower(), text)
    elif field.name == "circuits":
        value = circuits(text) or text
    elif field is MODEL:
        value = spelt_model(text)
    else:
        value = text.lower() if field.choices else text
    if problem := unfit(field, value):
        raise ValueError(problem)
    return value


def _number(field: Field, text: str) -> float:
    match = _TYPED_NUMBER.fullmatch(text)
    if match is None:
        raise ValueError(f"{text!r} is not a positive number")
    number = Number(match["digits"], int(match["exponent"] or 0))
    # A point is always a decimal point, but `14,200` may be either; the field's bounds often settle it.
    readings = [number.value("," if "," in number.digits else ".")]
    if number.ambiguous and "," in number.digits:
        readings.append(number.value("."))
    values = [_in_own_unit(field, reading, match["unit"]) for reading in readings]
    possible = [value for value in values if not unfit(field, value)]
    if len(possible) > 1:
        raise ValueError(f"{text!r} could be {readings[0]:g} or {readings[1]:g}; write one of those")
    return (possible or values)[0]


def _in_own_unit(field: Field, value: float, unit: str | None) -> float:
    if unit is None:
        return value
    known = {_unit_key(name): name for name in FACTORS.get(field.unit or "", ())}
    if field.unit is None or _unit_key(unit) not in known:
        raise ValueError(f"{unit!r} is not a unit of {field.name}, which takes {', '.join(known.values()) or 'none'}")
    return convert(value, known[_unit_key(unit)], field.unit)


def _unit_key(unit: str) -> str:
    key = unicodedata.normalize("NFKC", unit).lower().replace(" ", "")
    for spelling, usual in _UNIT_SPELLINGS.items():
        key = key.replace(spelling, usual)
    return key
