"""Finishes the rows of ball screws: order codes, speeds merged over a diameter and titles."""

from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.facts.titles import Context
from ballscrew.extract.kinds.ball_screws.details import add_screw_details
from ballscrew.extract.kinds.ball_screws.sizes import DIAMETER, LEAD, settle_sizes, unpack
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.products.rows import RowDraft, fill_merged
from ballscrew.extract.result import Note, Value
from ballscrew.read.grid import Cell

_RATINGS = ("dynamic_load_n", "static_load_n")
_SPEED = "permissible_speed_rpm"


def finish_screws(drafts: list[RowDraft], reading: Reading) -> list[RowDraft]:
    kind, context = reading.kind, reading.context
    for draft in drafts:
        unpack(draft)
    ordered_by_size = not any("model" in draft.values for draft in drafts)
    if ordered_by_size:
        drafts = _name_by_size(drafts, context)
    has_more_lines = ordered_by_size and len(drafts) < len(reading.table.lines)
    named = [draft for draft in drafts if "model" in draft.values]
    _prefix_series(named)
    settle_sizes(named)
    rated = [draft for draft in named if draft.is_rated]
    _spread_speeds(rated)
    fill_merged(rated, kind, [(draft.get("nominal_diameter_mm"), draft.get("series")) for draft in rated])
    if ordered_by_size:
        _doubt_twins(named)
    for draft in named:
        _apply_titles(draft, context)
        add_screw_details(draft, has_more_lines)
    # A screw that has a code but none of its table's ratings is a row that came apart.
    return rated if reading.is_rated and reading.model else named


def _name_by_size(drafts: list[RowDraft], context: Context) -> list[RowDraft]:
    """Where a vendor orders by series, diameter and lead, those make the model: BRSAS-8-2."""
    current: dict[str, Value] = {}
    kept: list[RowDraft] = []
    for draft in drafts:
        own = {
            name: draft.values[name]
            for name in ("series", DIAMETER, "nominal_diameter_mm", LEAD)
            if name in draft.values
        }
        # A merged diameter is not printed again within its series, so the same number there is a lead.
        repeats_diameter = DIAMETER in current and draft.get(DIAMETER) == current[DIAMETER].value
        if draft.shifted and own.keys() == {DIAMETER} and repeats_diameter:
            own = {LEAD: draft.values.pop(DIAMETER)}
            draft.values |= own
        current |= own
        diameter = current.get("nominal_diameter_mm") or current.get(DIAMETER)
        starts_product = own.keys() - {"series"} or (draft.is_rated and "circuits" in draft.values)
        if diameter and LEAD in current and starts_product:
            series = current["series"].value if "series" in current else context.series
            size = f"{diameter.value:g}", f"{current[LEAD].value:g}"
            draft.derive("model", "-".join((str(series), *size)) if series else "X".join(size), "derived", LEAD)
            draft.values |= {
                name: replace(value, origin="merged") for name, value in current.items() if name not in own
            }
            kept.append(draft)
    return kept


def _prefix_series(drafts: list[RowDraft]) -> None:
    """A table may print the series and the rest of the code in two columns."""
    series = None
    for draft in drafts:
        series = draft.values.get("series") or (series if "series" in draft.blank else None)
        model = draft.values["model"]
        lacks_series = series and str(model.value)[0].isdigit() and str(series.value) not in str(model.value).split("-")
        if series and lacks_series and codes.screw_sizes(str(model.value)):
            draft.values["model"] = replace(model, value=f"{series.value}{model.value}")


def _doubt_twins(drafts: list[RowDraft]) -> None:
    """Where some sizes lost their ratings, those ratings may have landed on another size."""
    if all(_RATINGS[0] in draft.values for draft in drafts):
        return
    first: dict[tuple[object, object], RowDraft] = {}
    for draft in drafts:
        twin = first.setdefault((draft.get(DIAMETER), draft.get(LEAD)), draft)
        mine, theirs = draft.number(_RATINGS[0]), twin.number(_RATINGS[0])
        if mine and theirs and mine != theirs:
            message = (
                f"The table's merged cells came apart, and {twin.get('model')} has other ratings for the same size. "
                "These may belong to a lead whose row is empty. Compare the row with the source."
            )
            draft.notes.append(Note("ratings_displaced", "warning", message, _RATINGS[0], mine))


def _spread_speeds(drafts: list[RowDraft]) -> None:
    """A speed is merged over whole diameters, and a converter may leave it on the last row before its own."""
    if sum(_SPEED in draft.blank for draft in drafts) < 2:
        return
    sizes = [draft.get("nominal_diameter_mm") for draft in drafts]
    for at in range(1, len(drafts) - 1):
        here, before, after = drafts[at], drafts[at - 1], drafts[at + 1]
        ends_size = sizes[at - 1] == sizes[at] != sizes[at + 1]
        earlier = any(_SPEED in draft.values for draft in drafts[:at])
        stands_alone = _SPEED in here.values and _SPEED in before.blank & after.blank
        if stands_alone and ends_size and earlier:
            after.values[_SPEED] = replace(here.values.pop(_SPEED), origin="merged")
            after.blank.remove(_SPEED)
            here.blank.add(_SPEED)
    for before, draft in pairwise(drafts):
        if _SPEED in draft.blank and _SPEED in before.values:
            draft.values[_SPEED] = replace(before.values[_SPEED], origin="merged")


def _apply_titles(draft: RowDraft, context: Context) -> None:
    for name, stated in (("process", context.process), ("preloaded", context.preloaded)):
        if stated:
            is_implied = name == "process" and stated[0] not in meaning(stated[1]).concepts
            draft.values.setdefault(name, Value(stated[0], "inferred" if is_implied else "title", Cell(stated[1])))
    draft.name_series(context)
