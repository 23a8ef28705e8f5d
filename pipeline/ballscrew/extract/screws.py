"""What is particular to ball screws: order codes, speeds merged over a diameter, titles and the sidecar's facts."""

from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.recipes import Recipe
from ballscrew.extract.result import Note, Value
from ballscrew.extract.rows import Reading, fill_merged
from ballscrew.extract.screw_sizes import DIAMETER, LEAD, settle_sizes, unpack
from ballscrew.read.grid import Cell

_RATINGS = ("dynamic_load_n", "static_load_n")
_SPEED = "permissible_speed_rpm"


def finish_screws(readings: list[Reading], recipe: Recipe, context: Context, sidecar: Sidecar) -> list[Reading]:
    for reading in readings:
        unpack(reading)
    ordered_by_size = not any("model" in reading.values for reading in readings)
    if ordered_by_size:
        readings = _name_by_size(readings, context)
    named = [reading for reading in readings if "model" in reading.values]
    _prefix_series(named)
    settle_sizes(named)
    rated = [reading for reading in named if any(name in reading.values for name in _RATINGS)]
    _spread_speeds(rated)
    fill_merged(rated, recipe, [(reading.get("nominal_diameter_mm"), reading.get("series")) for reading in rated])
    if ordered_by_size:
        _doubt_twins(named)
    for reading in named:
        _apply_titles(reading, context)
        _apply_facts(reading, sidecar)
    return readings


def _name_by_size(readings: list[Reading], context: Context) -> list[Reading]:
    """Where a vendor orders by series, diameter and lead, those make the model: BRSAS-8-2."""
    current: dict[str, Value] = {}
    kept: list[Reading] = []
    for reading in readings:
        own = {
            name: reading.values[name]
            for name in ("series", DIAMETER, "nominal_diameter_mm", LEAD)
            if name in reading.values
        }
        # A merged diameter is not printed again within its series, so the same number there is a lead.
        if (
            own.keys() == {DIAMETER}
            and reading.shifted
            and DIAMETER in current
            and own[DIAMETER].value == current[DIAMETER].value
        ):
            own = {LEAD: reading.values.pop(DIAMETER)}
            reading.values |= own
        current |= own
        ratings = [reading.get(name) for name in _RATINGS]
        diameter = current.get("nominal_diameter_mm") or current.get(DIAMETER)
        if (
            diameter
            and LEAD in current
            and (own.keys() - {"series"} or (any(ratings) and "circuits" in reading.values))
        ):
            series = current["series"].value if "series" in current else context.series
            size = f"{diameter.value:g}", f"{current[LEAD].value:g}"
            reading.derive("model", "-".join((str(series), *size)) if series else "X".join(size), "derived", LEAD)
            reading.values |= {
                name: replace(value, origin="merged") for name, value in current.items() if name not in own
            }
            kept.append(reading)
        # Lines that only list lengths or materials, or repeat ratings already read, lose nothing.
        elif any(ratings) and ratings not in (
            [other.get(name) for name in _RATINGS] for other in readings if other.values.keys() & {LEAD}
        ):
            kept.append(reading)
    return kept


def _prefix_series(readings: list[Reading]) -> None:
    """A table may print the series and the rest of the code in two columns."""
    series = None
    for reading in readings:
        series = reading.values.get("series") or (series if "series" in reading.blank else None)
        model = reading.values["model"]
        if series and codes.screw_sizes(str(model.value)) and str(model.value)[0].isdigit():
            reading.values["model"] = replace(model, value=f"{series.value}{model.value}")


def _doubt_twins(readings: list[Reading]) -> None:
    """Where some sizes lost their ratings, those ratings may have landed on another size."""
    if all(_RATINGS[0] in reading.values for reading in readings):
        return
    first: dict[tuple[object, object], Reading] = {}
    for reading in readings:
        twin = first.setdefault((reading.get(DIAMETER), reading.get(LEAD)), reading)
        mine, theirs = reading.number(_RATINGS[0]), twin.number(_RATINGS[0])
        if mine and theirs and mine != theirs:
            message = (
                f"The table's merged cells came apart, and {twin.get('model')} has other ratings for the same size. "
                "These may belong to a lead whose row is empty."
            )
            reading.notes.append(Note("ratings_displaced", "warning", message, _RATINGS[0], mine, theirs))


def _spread_speeds(readings: list[Reading]) -> None:
    """A speed is merged over whole diameters, and a converter may leave it on the last row before its own."""
    if sum(_SPEED in reading.blank for reading in readings) < 2:
        return
    sizes = [reading.get("nominal_diameter_mm") for reading in readings]
    for at in range(1, len(readings) - 1):
        here, before, after = readings[at], readings[at - 1], readings[at + 1]
        ends_size = sizes[at - 1] == sizes[at] != sizes[at + 1]
        earlier = any(_SPEED in reading.values for reading in readings[:at])
        if _SPEED in here.values and ends_size and earlier and _SPEED in before.blank & after.blank:
            after.values[_SPEED] = replace(here.values.pop(_SPEED), origin="merged")
            after.blank.remove(_SPEED)
            here.blank.add(_SPEED)
    for before, reading in pairwise(readings):
        if _SPEED in reading.blank and _SPEED in before.values:
            reading.values[_SPEED] = replace(before.values[_SPEED], origin="merged")


def _apply_titles(reading: Reading, context: Context) -> None:
    for name, stated in (("process", context.process), ("preloaded", context.preloaded)):
        if stated:
            reading.values.setdefault(name, Value(stated[0], "title", Cell(stated[1])))
    if "series" not in reading.values:
        reading.derive("series", codes.series_of(str(reading.get("model"))), "code")
    if "series" not in reading.values and context.series:
        reading.values["series"] = Value(context.series, "title", Cell(context.title or ""))


def _apply_facts(reading: Reading, sidecar: Sidecar) -> None:
    for fact in sidecar.facts:
        if fact.covers(reading.get("series"), str(reading.get("model")), reading.get("process")):
            for name, value in fact.values.items():
                if name not in reading.values or reading.values[name].origin in {"title", "sidecar"}:
                    reading.values[name] = Value(value, "sidecar")
