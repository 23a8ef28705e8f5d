"""Settles a ball screw's diameter and lead from its model code, its cells and the merged cells around it."""

from collections.abc import Callable
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.model_codes import Size
from ballscrew.extract.result import Note, Value
from ballscrew.extract.rows import Reading

DIAMETER, LEAD = "shaft_diameter_mm", "lead_mm"
# A shaft may measure under its nominal size: 15 mm for a 16 is the most in the bundled catalogs.
_THINNEST_SHAFT = 0.9


def unpack(reading: Reading) -> None:
    """Spread a cell such as `25 x 10R x 3 - 4` over its fields, and join rows to turns."""
    size = codes.packed_size(str(reading.get("packed_size") or ""))
    if size:
        stated = {
            "nominal_diameter_mm": size.diameter,
            LEAD: size.lead,
            "ball_diameter_mm": size.ball,
            "circuits": size.circuits,
        }
        cell = reading.values["packed_size"]
        for name, value in stated.items():
            if value is not None:
                reading.values.setdefault(name, replace(cell, value=value))
    reading.values.pop("packed_size", None)
    rows, turns = reading.values.pop("circuit_rows", None), reading.values.get("circuits")
    if rows and turns and "×" not in str(turns.value):
        reading.values["circuits"] = replace(turns, value=f"{rows.value}×{turns.value}")
    elif rows:
        reading.attributes[rows.heading or "rows"] = rows


def settle_sizes(readings: list[Reading]) -> None:
    for reading in readings:
        if DIAMETER not in reading.values and DIAMETER not in reading.blank and "nominal_diameter_mm" in reading.values:
            reading.values[DIAMETER] = reading.values["nominal_diameter_mm"]
    sizes = _code_sizes(readings)
    for reading, size in zip(readings, sizes, strict=True):
        if size:
            _swap_back(reading, size)
    _settle(readings, sizes, DIAMETER, lambda size: size.diameter, _THINNEST_SHAFT)
    _settle(readings, sizes, LEAD, lambda size: size.lead, 1.0)
    for reading, size in zip(readings, sizes, strict=True):
        if size:
            reading.derive("nominal_diameter_mm", size.diameter, "code")
            reading.derive("code_lead_mm", size.lead, "code")
            reading.derive("code_turns", size.turns, "code")
        elif "nominal_diameter_mm" not in reading.values:
            reading.derive("nominal_diameter_mm", reading.get(DIAMETER), "derived", DIAMETER)


def _code_sizes(readings: list[Reading]) -> list[Size | None]:
    """What each code states, if the table's printed sizes show that its codes state sizes at all."""
    sizes: list[Size | None] = []
    votes: list[bool] = []
    for reading in readings:
        diameter, lead = reading.number(DIAMETER), reading.number(LEAD)

        def agreement(size: Size, diameter: float | None = diameter, lead: float | None = lead) -> int:
            return (lead == size.lead) + bool(diameter and _THINNEST_SHAFT <= diameter / size.diameter <= 1)

        best = max(codes.screw_sizes(str(reading.get("model") or "")), key=agreement, default=None)
        sizes.append(best)
        if printed := bool(diameter) + bool(lead):
            votes.append(best is not None and agreement(best) == printed)
    votes = votes or [bool(size and size.is_common) for size in sizes]
    return sizes if 2 * sum(votes) >= len(votes) else [None] * len(readings)


def _swap_back(reading: Reading, size: Size) -> None:
    """With a merged cell gone from the row, its neighbour slides into its column."""
    for name, other, expected, own in (
        (DIAMETER, LEAD, size.lead, size.diameter),
        (LEAD, DIAMETER, size.diameter, size.lead),
    ):
        if other in reading.blank and reading.number(name) == expected and (expected != own or name == DIAMETER):
            reading.values[other] = replace(reading.values.pop(name), origin="shifted")
            reading.blank ^= {name, other}
            return


def _settle(
    readings: list[Reading], sizes: list[Size | None], name: str, stated: Callable[[Size], float], least: float
) -> None:
    printed = [reading.values.get(name) for reading in readings]
    merged = any(name in reading.blank for reading in readings) or any(
        value and value.origin == "merged" for value in printed
    )
    expected = [stated(size) if size else None for size in sizes]
    for at, (reading, code) in enumerate(zip(readings, expected, strict=True)):
        own = printed[at]
        if code is None:
            if at and name in reading.blank and (above := readings[at - 1].values.get(name)):
                reading.values[name] = replace(above, origin="merged")
        elif own is None or (merged and _strayed(own, at, sizes, code, least)):
            usable = [
                index
                for index, value in enumerate(printed)
                if value
                and isinstance(value.value, float)
                and least * code <= value.value <= code
                and (
                    value.value == code or (expected[index] == code and not _strayed(value, index, sizes, code, least))
                )
            ]
            nearest = min(
                usable, key=lambda index: (expected[index] != code, index > at, abs(index - at)), default=None
            )
            source = printed[nearest] if nearest is not None else None
            if source:
                reading.values[name] = replace(source, origin="merged")
            else:
                reading.derive(name, code, "code")
            if own:
                message = (
                    f"The merged cell {own.value:g} belongs to a neighbouring row; the model code gives this row's."
                )
                reading.notes.append(Note("merged_cell_moved", "info", message, name, own.value, reading.number(name)))


def _strayed(value: Value, at: int, sizes: list[Size | None], code: float, least: float) -> bool:
    """A cell that contradicts its row's code but suits a neighbour's was put on the wrong row. Others are misprints."""
    if value.value == code or not isinstance(value.value, float):
        return False
    around = [size for size in sizes[max(0, at - 6) : at + 7] if size]
    if least * code <= value.value <= code:
        return any(size.diameter == value.value for size in sizes[max(0, at - 1) : at + 2] if size)
    return any(value.value == size.lead or least * size.diameter <= value.value <= size.diameter for size in around)
