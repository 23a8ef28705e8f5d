"""Walks a document's grids, and sorts them into product listings, their facing pages and the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ballscrew.extract.cards import turned
from ballscrew.extract.classify import SCREWS, ratings_named, words_of
from ballscrew.extract.design_tables import read_design_table
from ballscrew.extract.design_tables.shaft_list import lengths_in_shaft_list
from ballscrew.extract.facing import Mismatch, joined
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context, advanced, confirmed, within
from ballscrew.extract.listings import MODEL_COLUMNS, Listing, as_listing, headings_of, laid_out, lists_screws
from ballscrew.extract.mapping import line_sizes, typical_values
from ballscrew.extract.pairs import with_ratings_apart
from ballscrew.extract.panels import model_columns
from ballscrew.extract.recipes import recipes
from ballscrew.extract.result import Row, TableReport
from ballscrew.extract.table import Draft, drafts, is_code, shape
from ballscrew.read.grid import Grid

# Small tables of parts and tolerances may stand between a table and its facing page.
_FACING_REACH = 4
_FEWEST_FACING_COLUMNS = 3


@dataclass
class Survey:
    listings: list[Listing] = field(default_factory=list)
    design_rows: list[Row] = field(default_factory=list)
    reports: list[tuple[int, TableReport]] = field(default_factory=list)
    """By grid, for all but the listings."""


def survey(grids: Sequence[Grid], sidecar: Sidecar) -> Survey:
    found = Survey()
    context = Context()
    headed: Draft | None = None
    for index, grid in enumerate(grids):
        context = advanced(context, grid.above, sidecar.precision_means_ground)
        process = context.process[0] if context.process else None
        if design := read_design_table(grid, index, process):
            found.design_rows += design[0]
            found.reports.append((index, design[1]))
            continue
        found.design_rows += lengths_in_shaft_list(grid, index, process)
        card = turned(grid, index, sidecar)
        for order, draft in enumerate([card] if card else drafts(grid, index)):
            context = within(context, draft.above[0 if order else len(grid.above) :], sidecar.precision_means_ground)
            whole = _continuing(draft, headed)
            if whole is not draft and not context.units:
                context = replace(context, units=found.listings[-1].context.units)
            draft = with_ratings_apart(whole)
            listing = as_listing(draft, context, sidecar, is_card=card is not None)
            may_face = not card and (listing is None or _may_be_facing(listing, found.listings))
            report = _as_facing_page(draft, found.listings, sidecar) if may_face else None
            if listing and (report is None or report.status != "joined"):
                found.listings.append(listing)
                context, headed = confirmed(context), whole
            else:
                report = report or _passed_over(draft, sidecar)
                found.reports.append((index, replace(report, title=context.title, rows_found=len(draft.body))))
    return found


def _may_be_facing(listing: Listing, earlier: list[Listing]) -> bool:
    """A facing page may repeat the models in its last column, often shortened, or be the only page to name them."""
    nameless = earlier and earlier[-1].model_column is None and not earlier[-1].is_card
    return not lists_screws(listing) and bool(nameless or (listing.model_column or 0) >= MODEL_COLUMNS)


def _continuing(draft: Draft, previous: Draft | None) -> Draft:
    """A table that goes on over the page need not repeat its headings."""
    if draft.tiers or not draft.body or previous is None or not previous.tiers or draft.index - previous.index > 1:
        return draft
    same_width = max(map(len, draft.body)) == max(map(len, previous.body))
    return (
        replace(draft, tiers=previous.tiers)
        if same_width and _code_columns(draft) == _code_columns(previous)
        else draft
    )


def _code_columns(draft: Draft) -> set[int]:
    return {at for row in draft.body for at, cell in enumerate(row[:3]) if is_code(cell.text)}


def _as_facing_page(draft: Draft, listings: list[Listing], sidecar: Sidecar) -> TableReport | None:
    """Join the table to the earliest open listing that it fits. None if it doesn't look like a facing page."""
    figures = max((sum(shape(cell.text) == "number" for cell in row) for row in draft.body), default=0)
    if not draft.tiers or figures < _FEWEST_FACING_COLUMNS:
        return None
    near = [each for each in listings if 0 < draft.index - each.table.index <= _FACING_REACH and not each.faced]
    near = [each for each in near if not each.is_card]
    refusal = None
    # Two tables on one page have their facing pages in the same order; otherwise the latest is meant.
    paired = len(near) > 1 and near[-1].table.index - near[-2].table.index == 1 and lists_screws(near[-2])
    for listing in near[-2:] if paired else near[-1:]:
        sizes = line_sizes(listing.table, listing.recipe, listing.model_column)
        known = typical_values(listing.table, listing.recipe, sizes)
        right = laid_out(draft, listing.recipe, sidecar, known, with_models=False)
        try:
            if not draft.aligned and max(listing.heights) > 1:
                raise Mismatch("its rows cannot be told apart, as each holds several models")
            listing.table = joined(listing.table, listing.heights, sizes, right, listing.recipe)
        except Mismatch as mismatch:
            if lists_screws(listing):
                refusal = refusal or TableReport(
                    "unread", SCREWS, f"no model column, and not the facing page of the table before it: {mismatch}"
                )
            continue
        listing.faced = True
        if listing.model_column is None and (
            named := model_columns(replace(listing.table, own_columns=None), listing.recipe)
        ):
            listing.table.own_columns, listing.model_column = None, named[0]
        reason = f"facing page of the table that starts with {next(iter(listing.models), 'the same rows')}"
        return TableReport(
            "joined", listing.recipe.kind.name, reason, rows_read=len(draft.body), notes=tuple(right.notes)
        )
    return refusal if refusal and words_of(headings_of(draft, sidecar)) & {"nut", "flange", "mass", "load"} else None


def _passed_over(draft: Draft, sidecar: Sidecar) -> TableReport:
    if not draft.body:
        return TableReport("skipped", reason="no rows of figures")
    headings = headings_of(draft, sidecar)
    figured = [row for row in draft.body if sum(shape(cell.text) == "number" for cell in row) > 1]
    coded = sum(any(shape(cell.text) == "model" for cell in row[:3]) for row in figured)
    if coded and 2 * coded >= len(figured):
        reason = "its model column could not be told from the others" if draft.tiers else "it has no headings"
        return TableReport("unread", reason=reason, has_models=True)
    if figured and any(len(ratings_named(headings, recipe)) > 1 for recipe in recipes().values()):
        return TableReport("unread", reason="it has load ratings, but no model or size to name them by")
    return TableReport("skipped", reason="no model column, and not a design table")
