"""Turns each listing into rows of its kind, and says how much of it that covers."""

from collections.abc import Mapping, Sequence

from ballscrew.extract.classify import OTHER, RATINGS, SCREWS, classify, commonest, is_rated, ratings_named, words_of
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.headings import Heading
from ballscrew.extract.listings import Listing
from ballscrew.extract.panels import Panel, panels
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parts import finish_parts, split_listed
from ballscrew.extract.recipes import Recipe, recipes
from ballscrew.extract.result import Note, Row, TableReport, Value
from ballscrew.extract.rows import Reading, read_lines
from ballscrew.extract.screws import finish_screws
from ballscrew.extract.table import Table, shape
from ballscrew.extract.variants import tell_apart
from ballscrew.read.grid import Cell

_NOT_RATINGS = frozenset({"preload", "bearing", "spline", "torque", "moment", "mass"})


def rated_recipe(listing: Listing, sidecar: Sidecar) -> Recipe | None:
    """The listing's kind, now that its facing page is known, if it prints load ratings."""
    table = listing.table
    own = listing.recipe.kind.name == SCREWS and is_rated(table.headings[: table.own_columns], listing.recipe)
    recipe = listing.recipe if own else classify(table.headings, listing.models, listing.context, sidecar)
    return recipe if is_rated(table.headings, recipe) else None


def unrated_recipe(listing: Listing, rated_kinds: Mapping[str, str], sidecar: Sidecar) -> Recipe:
    """A table without ratings adds to the rated products that it names, or else stands alone."""
    models = [codes.match_key(model) for cell in listing.models for model in codes.split_models(cell)]
    series = commonest(map(codes.series_of, models))
    stated = next((kind for kind, listed in sidecar.kinds.items() if series in listed), None)
    # Rails may share their series letters with the blocks that run on them.
    rated_series = {kind for key, kind in rated_kinds.items() if codes.series_of(key) == series}
    if stated and (stated == OTHER or not rated_series):
        return recipes()[stated]
    said = words_of(listing.table.headings)
    kinds = [rated_kinds[model] for model in models if model in rated_kinds]
    if (
        kinds
        and 2 * len(kinds) >= len(models)
        and "option" not in said | listing.context.topic
        and "spline" not in said
    ):
        return recipes()[commonest(kinds) or OTHER]
    if ({"permissible", "speed"} <= said or "dn" in said) and SCREWS in rated_kinds.values():
        return recipes()[SCREWS]
    name = listing.recipe.kind.name
    alone = name in rated_series if name == "support_units" else name == "linear_bearings" and "bushing" in said
    return listing.recipe if alone else recipes()[OTHER]


def read_listing(listing: Listing, recipe: Recipe, sidecar: Sidecar) -> tuple[list[Row], TableReport]:
    table, kind = listing.table, recipe.kind.name
    found = panels(table, recipe)
    readings = [reading for panel in found for reading in _read_panel(listing, panel, recipe, sidecar)]
    rated = is_rated(table.headings, recipe)
    named = [reading for reading in readings if "model" in reading.values]
    lost = [reading for reading in readings if "model" not in reading.values and reading.values.keys() & {*RATINGS}]
    if kind == SCREWS and rated:
        lost += [each for each in named if listing.model_column is not None and not each.values.keys() & {*RATINGS}]
        named = [reading for reading in named if not any(reading is other for other in lost)]
    rows = tell_apart([reading.row(kind, table.index) for reading in named], listing.is_card)
    reason = _loss(lost) if lost else None if rows else "none of its rows has both a model and a value"
    unmapped = _unmapped(table, found)
    report = TableReport(
        "unread" if not rows else "partial" if lost else "read",
        kind,
        reason,
        rows_found=len(listing.heights),
        rows_read=max(len(listing.heights) - len(lost), 1) if rows else 0,
        has_models=True,
        title=listing.context.title,
        unmapped=tuple(table.headings[index].label for index in unmapped),
        notes=(*table.notes, *(_unknown_kind(listing, kind) or _unknown_loads(listing, found, unmapped))),
    )
    return rows, report


def _read_panel(listing: Listing, panel: Panel, recipe: Recipe, sidecar: Sidecar) -> list[Reading]:
    context = listing.context
    if (
        recipe.kind.name == "linear_guides"
        and sidecar.guide_rating_km is None
        and panel.fields.keys() & {*RATINGS[::2]} == {RATINGS[0]}
    ):
        message = (
            "The dynamic rating was taken to be for 50 km. If it is for 100 km, set guide_rating_km in the sidecar."
        )
        listing.table.notes.append(Note("rating_distance_assumed", "info", message, RATINGS[0]))
    readings = read_lines(listing.table, panel, recipe, context, sidecar)
    if listing.is_card and panel.model is None and context.model:
        for reading in readings:
            reading.values["model"] = Value(context.model, "title", Cell(context.title or context.model))
    if recipe.kind.name == SCREWS:
        return finish_screws(readings, recipe, context, sidecar)
    return finish_parts(split_listed(readings), panel, recipe, context, sidecar)


def _loss(lost: Sequence[Reading]) -> str:
    cells = [reading.anchor.cell for reading in lost[:5]]
    places = ", ".join(f"line {cell.line}" if cell.line else f"'{' '.join(cell.text.split())}'" for cell in cells)
    return f"{len(lost)} of its rows lack a model or their ratings ({places})"


def _unmapped(table: Table, found: Sequence[Panel]) -> list[int]:
    used = {index for panel in found for index in (panel.model, *panel.fields.values())}
    return [
        index
        for index, heading in enumerate(table.headings)
        if index not in used and heading and not heading.field and table.column(index)
    ]


def _unknown_kind(listing: Listing, kind: str) -> list[Note]:
    said = words_of(listing.table.headings)
    rated = len(ratings_named(listing.table.headings, recipes()[SCREWS])) > 1 and "option" not in listing.context.topic
    if kind != OTHER or not rated or {"spline", "sliding"} & (said | listing.context.topic):
        return []
    series = commonest(map(codes.series_of, listing.models))
    message = (
        "The table has load ratings, but nothing shows what its products are, so they went to other_parts. "
        f'If they are ball screws, add to the sidecar under [kinds]: ball_screws = ["{series}"]'
    )
    return [Note("kind_unknown", "warning", message)]


def _unknown_loads(listing: Listing, found: Sequence[Panel], unmapped: Sequence[int]) -> list[Note]:
    """A column of forces that fills no field, in a table short of a rating, is probably that rating."""
    table = listing.table
    if {"spline", "sliding"} & (listing.context.topic | words_of(table.headings)):
        return []
    missing = [name for name in RATINGS[:2] if not any(name in panel.fields for panel in found)]
    if any(RATINGS[2] in panel.fields for panel in found):
        missing = [name for name in missing if name != RATINGS[0]]
    forces = [
        table.headings[index].label
        for index in unmapped
        if _may_be_rating(table.headings[index]) and any(shape(entry.text) == "number" for entry in table.column(index))
    ]
    lines = "; ".join(sidecar_line(label, name) for label, name in zip(forces, missing, strict=False))
    message = (
        "A column of forces has a heading that is not understood. "
        f"If it is a rating, add to the sidecar under [headings]: {lines}"
    )
    return [Note("heading_unknown", "warning", message)] if lines else []


def _may_be_rating(heading: Heading) -> bool:
    said = words_of([heading])
    forces = {*heading.own.units, *heading.group.units} & FACTORS["N"].keys() - {"kg"}
    return not said & _NOT_RATINGS and bool(
        (forces and heading.own.unknown) or ("load" in said and said & {"dynamic", "static"})
    )


def sidecar_line(heading: str, field: str) -> str:
    escaped = heading.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}" = "{field}"'
