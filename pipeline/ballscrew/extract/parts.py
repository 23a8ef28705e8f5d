"""What is particular to the parts around a screw: lists of models, sizes in codes, sides and rating distances."""

import re
from dataclasses import replace

from ballscrew.extract.classify import MINOR_PARTS, OTHER
from ballscrew.extract.derive import RATING_50_OVER_100_KM
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.panels import Panel
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.recipes import Recipe
from ballscrew.extract.result import Value
from ballscrew.extract.rows import Reading, fill_merged
from ballscrew.read.grid import Cell

# A floating support's code names the fixed one that it goes with, and not its own bore.
_SIZED_BY_CODE = ("linear_guides", "linear_bearings")


def split_listed(readings: list[Reading]) -> list[Reading]:
    """A reading for each model of a cell that lists several."""
    split = []
    for reading in readings:
        models = codes.split_models(reading.anchor.text) if "model" in reading.values else ()
        if len(models) < 2:
            split.append(reading)
            continue
        for model in models:
            values = {**reading.values, "model": replace(reading.values["model"], value=codes.model_code(model))}
            split.append(
                replace(reading, values=values, attributes=dict(reading.attributes), notes=list(reading.notes))
            )
    return split


def finish_parts(
    readings: list[Reading], panel: Panel, recipe: Recipe, context: Context, sidecar: Sidecar
) -> list[Reading]:
    if recipe.kind.name == OTHER:
        readings = [each for each in readings if re.search(r"\d", str(each.get("model")))]
    if recipe.kind.name == "support_units":
        readings = [each for each in readings if "dynamic_load_n" in each.values or codes.is_model(each.anchor.text)]
    named = [reading for reading in readings if "model" in reading.values]
    sizes = [codes.leading_size(str(reading.get("model"))) for reading in named]
    fill_merged(named, recipe, list(sizes))
    for reading, size in zip(named, sizes, strict=True):
        if recipe.kind.name == "support_units":
            _finish_support(reading, panel, context)
        elif recipe.kind.name == "linear_guides":
            _finish_guide(reading, sidecar)
        elif recipe.kind.name == OTHER:
            reading.values |= part_kind(context)
        if "series" not in reading.values:
            reading.derive("series", codes.series_of(str(reading.get("model"))), "code")
        if recipe.kind.name in _SIZED_BY_CODE and recipe.size not in reading.values:
            reading.derive(recipe.size, size, "code")
    return readings


def part_kind(context: Context) -> dict[str, Value]:
    topic = context.topic | ({"shaft_support"} if {"plain_shaft", "support"} <= context.topic else set())
    named = next((name for name in (*MINOR_PARTS, "spline", "guide", "rail") if name in topic), None)
    return {"kind": Value(named or "dimensions", "title", Cell(context.title) if context.title else None)}


def _finish_support(reading: Reading, panel: Panel, context: Context) -> None:
    # These codes are the same across vendors, and some write them with a hyphen in one table only.
    model = reading.values["model"]
    reading.values["model"] = replace(model, value=re.sub(r"^([A-Z]+)-(?=\d)", r"\1", str(model.value)))
    titled = context.topic & {"fixed", "floating"}
    if panel.side:
        reading.derive("side", panel.side, "printed")
    elif len(titled) == 1 and context.series in {None, codes.series_of(str(model.value))}:
        reading.values["side"] = Value(min(titled), "title", Cell(context.title or ""))


def _finish_guide(reading: Reading, sidecar: Sidecar) -> None:
    if sidecar.guide_rating_km == 100 and "dynamic_load_n" in reading.values:
        reading.values.setdefault("dynamic_load_100km_n", reading.values.pop("dynamic_load_n"))
    if "dynamic_load_n" not in reading.values and (rating := reading.number("dynamic_load_100km_n")):
        reading.derive("dynamic_load_n", round(rating * RATING_50_OVER_100_KM, 1), "derived", "dynamic_load_100km_n")
