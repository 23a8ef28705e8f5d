"""Tells apart the rows of one table that share a model code."""

from collections import defaultdict
from dataclasses import replace

from ballscrew.extract.result import Row, Value

# Rows that differ only in their ratings are one product printed twice, which the checks must get to see.
_BUILD = (
    "circuits", "nut_diameter_mm", "nut_length_mm", "flange_diameter_mm", "ball_diameter_mm", "block_length_mm",
    "bore_mm",
)  # fmt: skip


def tell_apart(rows: list[Row], is_card: bool) -> list[Row]:
    if is_card:
        rows = _collapsed(rows)
    twins: dict[tuple[object, object], list[Row]] = defaultdict(list)
    for row in rows:
        twins[_identity(row)].append(row)
    return [_with_variant(row, twins[_identity(row)]) for row in rows]


def _identity(row: Row) -> tuple[object, object]:
    return row.get("model"), (row.get("series"), row.get("process"), row.get("variant"))


def _with_variant(row: Row, twins: list[Row]) -> Row:
    if len(twins) == 1 or "variant" in row.values:
        return row
    for name in _BUILD:
        values = {twin.get(name) for twin in twins}
        if len(values) > 1 and None not in values:
            value = row.values[name]
            text = f"{name}={value.value:g}" if isinstance(value.value, float) else f"{name}={value.value}"
            return replace(
                row, values={**row.values, "variant": replace(value, value=text, origin="derived", printed_unit=None)}
            )
    return row


def _collapsed(rows: list[Row]) -> list[Row]:
    """Columns of a card that differ in nothing but their variant's symbol are one product."""
    alike: dict[tuple[object, ...], list[Row]] = defaultdict(list)
    for row in rows:
        alike[tuple((name, value.value) for name, value in row.values.items() if name != "variant")].append(row)
    collapsed = []
    for group in alike.values():
        values: dict[str, Value] = dict(group[0].values)
        symbols = "/".join(dict.fromkeys(str(row.get("variant")) for row in group if row.get("variant")))
        if (first := values.pop("variant", None)) and len(alike) > 1:
            values["variant"] = replace(first, value=symbols)
        attributes = {
            name: replace(
                value,
                value=" | ".join(
                    dict.fromkeys(str(row.attributes[name].value) for row in group if name in row.attributes)
                ),
            )
            for name, value in group[0].attributes.items()
        }
        collapsed.append(replace(group[0], values=values, attributes=attributes))
    return collapsed
