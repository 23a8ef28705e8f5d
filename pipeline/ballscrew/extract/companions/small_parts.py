"""Nut brackets and lock nuts, typed from the dimensions that `other_parts` keeps as text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.parse.threads import thread
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.products.attributes import lettered
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.specs import OTHER
from ballscrew_checks.kinds.companions import LOCK_NUTS, NUT_BRACKETS

# Of the bore, as for a nut's own flange.
_BOLT_CIRCLE = (1.1, 1.7)


def typed_parts(rows: Sequence[ExtractedRow]) -> Iterator[ExtractedRow]:
    for row in (row for row in rows if row.kind == OTHER and "variant" not in row.values):
        if row.get("kind") == "nut_bracket":
            yield _typed(row, NUT_BRACKETS.name, _bracket(row))
        elif row.get("kind") == "lock_nut":
            yield _typed(row, LOCK_NUTS.name, _lock_nut(row))


def _typed(row: ExtractedRow, kind: str, values: dict[str, Value | None]) -> ExtractedRow:
    shared = {name: row.values.get(name) for name in ("model", "mass_kg")} | {
        "length_mm": lettered(row.attributes, "L")
    }
    return ExtractedRow(
        kind, row.table, row.anchor, {name: value for name, value in (shared | values).items() if value}
    )


def _bracket(row: ExtractedRow) -> dict[str, Value | None]:
    bore = lettered(row.attributes, "D")
    circles = filter(None, (lettered(row.attributes, symbol) for symbol in ("PCD", "BCD", "W")))
    around = (
        each for each in circles if bore and _BOLT_CIRCLE[0] < float(each.value) / float(bore.value) < _BOLT_CIRCLE[1]
    )
    fitting = (
        value
        for name, value in row.attributes.items()
        if "model" in (said := meaning(name).concepts) and said & {"screw", "shaft", "fits"}
    )
    return {"bore_mm": bore, "bolt_circle_mm": next(around, None), "screw_models": next(fitting, None)}


def _lock_nut(row: ExtractedRow) -> dict[str, Value | None]:
    threads = (replace(value, value=pitch) for value in row.attributes.values() if (pitch := thread(str(value.value))))
    return {
        "thread": next((each for each in threads if "×" in str(each.value)), None),
        "outer_diameter_mm": lettered(row.attributes, "D"),
    }
