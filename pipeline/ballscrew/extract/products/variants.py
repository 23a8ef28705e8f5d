"""Tells apart the rows of one table that share a model code."""

from collections import defaultdict
from dataclasses import replace

from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.specs import KindSpec

_BY_CLASS = ("variant", "axial_clearance_mm")


def tell_apart(rows: list[ExtractedRow], kind: KindSpec, is_card: bool) -> list[ExtractedRow]:
    if is_card:
        rows = _collapsed(rows)
    twins: dict[tuple[object, object], list[ExtractedRow]] = defaultdict(list)
    for row in rows:
        twins[_identity(row)].append(row)
    return [_with_variant(row, twins[_identity(row)], kind) for row in rows]


def _identity(row: ExtractedRow) -> tuple[object, object]:
    return row.get("model"), (row.get("series"), row.get("process"), row.get("variant"))


def _with_variant(row: ExtractedRow, twins: list[ExtractedRow], kind: KindSpec) -> ExtractedRow:
    if len(twins) == 1 or "variant" in row.values:
        return row
    for name in kind.variants_by:
        values = {twin.get(name) for twin in twins}
        if len(values) > 1 and None not in values:
            value = row.values[name]
            text = f"{name}={value.value:g}" if isinstance(value.value, float) else f"{name}={value.value}"
            return replace(
                row, values={**row.values, "variant": replace(value, value=text, origin="derived", printed_unit=None)}
            )
    return row


def _collapsed(rows: list[ExtractedRow]) -> list[ExtractedRow]:
    """Columns of a card that differ in nothing but their variant's symbol are one product."""
    alike: dict[tuple[object, ...], list[ExtractedRow]] = defaultdict(list)
    for row in rows:
        alike[tuple((name, value.value) for name, value in row.values.items() if name not in _BY_CLASS)].append(row)
    collapsed = []
    for group in alike.values():
        values: dict[str, Value] = dict(group[0].values)
        symbols = "/".join(dict.fromkeys(str(row.get("variant")) for row in group if row.get("variant")))
        if (first := values.pop("variant", None)) and len(alike) > 1:
            values["variant"] = replace(first, value=symbols)
        if symbols:
            # It differs by class, and `stock_items` and `axial_clearance` have it so.
            values.pop("axial_clearance_mm", None)
        printed = group[0].attributes
        shared = {name: value for name, value in printed.items() if all(_says(row, name, value) for row in group)}
        unplaced = (*group[0].unplaced, *(value for name, value in printed.items() if name not in shared))
        collapsed.append(replace(group[0], values=values, attributes=shared, unplaced=unplaced))
    return collapsed


def _says(row: ExtractedRow, name: str, value: Value) -> bool:
    return name in row.attributes and row.attributes[name].value == value.value
