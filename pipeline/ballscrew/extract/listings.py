"""A table with a product on each line, laid out and with its model column found."""

from dataclasses import dataclass, replace

from ballscrew.extract.classify import SCREWS, classify, is_rated, words_of
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.flowed import lay_out_flowed
from ballscrew.extract.headings import Heading, stacked
from ballscrew.extract.layout import lay_out
from ballscrew.extract.mapping import Known
from ballscrew.extract.panels import model_columns
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.recipes import Recipe, matches
from ballscrew.extract.result import Note
from ballscrew.extract.stacks import unstacked
from ballscrew.extract.table import Draft, Table, is_code

MODEL_COLUMNS = 4
"""How many columns from the left a model usually stands within."""


@dataclass
class Listing:
    table: Table
    recipe: Recipe
    context: Context
    model_column: int | None
    heights: list[int]
    """How many lines each printed row became."""
    is_card: bool = False
    faced: bool = False

    @property
    def models(self) -> list[str]:
        if self.model_column is None:
            return []
        return [codes.model_code(entry.text) for entry in self.table.column(self.model_column)]


def headings_of(draft: Draft, sidecar: Sidecar) -> list[Heading]:
    loose = (Heading((cell.text,)) for tier in draft.tiers for cell in tier)
    return sidecar.applied_to(stacked(draft.tiers) if draft.aligned else list(loose))


def as_listing(draft: Draft, context: Context, sidecar: Sidecar, is_card: bool) -> Listing | None:
    if not draft.body or not draft.tiers:
        return None
    headings = headings_of(draft, sidecar)
    firsts = (
        next((cell.text for cell in (row if draft.aligned else row[:MODEL_COLUMNS]) if is_code(cell.text)), "")
        for row in draft.body
    )
    models = [codes.model_code(codes.split_models(text)[0]) for text in firsts if text]
    if "option" in words_of(headings):
        context = replace(context, topic=frozenset({"option"}))
    recipe = classify(headings, models, context, sidecar, _has_packed_sizes(draft))
    if not draft.aligned and (not models or ("model" not in words_of(headings) and 3 * len(models) < len(draft.body))):
        return None
    table = laid_out(draft, recipe, sidecar, {}, with_models=True)
    columns = model_columns(table, recipe)
    if not columns:
        named = (is_card and context.model) or _is_ordered_by_size(table, recipe)
        return Listing(table, recipe, context, None, [1] * len(table.lines), is_card) if named else None
    if (
        columns[0] == 1
        and "model" in table.headings[0].own.concepts
        and "model" not in words_of(table.headings[1:2])
        and table.headings[1]
        and not is_rated(table.headings, recipe)
    ):
        table = _without_labels(table)
    table, heights = unstacked(table, columns[0], recipe) if len(columns) == 1 else (table, [1] * len(table.lines))
    return Listing(table, recipe, context, columns[0], heights, is_card)


def _has_packed_sizes(draft: Draft) -> bool:
    return 2 * sum(any(codes.packed_size(cell.text) for cell in row[:3]) for row in draft.body) > len(draft.body)


def _without_labels(table: Table) -> Table:
    """Series and size in two columns under one heading push the other headings out of step, beyond repair."""
    note = Note("headings_dropped", "info", "The headings are out of step, so columns are named by their numbers.")
    headings = [Heading(), Heading(field="model"), *[Heading()] * (len(table.headings) - 2)]
    return replace(table, headings=headings, notes=[note])


def laid_out(draft: Draft, recipe: Recipe, sidecar: Sidecar, known: Known, with_models: bool) -> Table:
    if draft.aligned:
        return lay_out(draft, recipe, sidecar, known)
    return lay_out_flowed(draft, recipe, sidecar, known, with_models)


def _is_ordered_by_size(table: Table, recipe: Recipe) -> bool:
    names = {match.rule.name for heading in table.headings for match in matches(heading, recipe)}
    sized = {"lead_mm", "shaft_diameter_mm"} <= names or "packed_size" in names
    return recipe.kind.name == SCREWS and sized and is_rated(table.headings, recipe)


def lists_screws(listing: Listing) -> bool:
    return listing.recipe.kind.name == SCREWS and is_rated(listing.table.headings, listing.recipe)
