"""From a document's grids to rows of every kind, with a report on each grid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.classify import OTHER, ratings_named
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listings import Listing
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parts import part_kind
from ballscrew.extract.products import rated_recipe, read_listing, unrated_recipe
from ballscrew.extract.recipes import Recipe
from ballscrew.extract.result import Note, Row, TableReport, TableStatus
from ballscrew.extract.supplements import Products
from ballscrew.extract.survey import survey
from ballscrew.read.grid import Grid

_FEWEST_PRODUCT_COLUMNS = 6


def read_grids(grids: Sequence[Grid], sidecar: Sidecar) -> tuple[list[Row], list[TableReport]]:
    found = survey(grids, sidecar)
    products = Products()
    reports: dict[int, list[TableReport]] = defaultdict(list)
    for index, report in found.reports:
        reports[index].append(report)
    unrated = []
    rated = [(listing, rated_recipe(listing, sidecar)) for listing in found.listings]
    for listing, recipe in sorted(rated, key=lambda pair: _is_half_rated(*pair)):
        if recipe is None or (_is_half_rated(listing, recipe) and _only_quotes(listing, products)):
            unrated.append(listing)
            continue
        rows, report = read_listing(listing, recipe, sidecar)
        reports[listing.table.index].append(report)
        for row in rows:
            products.add(row)
    unrated.sort(key=lambda listing: listing.table.index)
    rated_kinds = products.kinds()
    for listing in unrated:
        rows, report = read_listing(listing, unrated_recipe(listing, rated_kinds, sidecar), sidecar)
        before = len(products.rows)
        for row in rows:
            products.supplement(row, part_kind(listing.context))
        added = products.rows[before:]
        if rows and not added:
            report = replace(report, status="joined", reason="its values went to the rows of the same models")
        elif rows and len(added) == len(rows) and added[0].kind == OTHER:
            report = replace(report, kind=OTHER)
        reports[listing.table.index].append(report)
    rows = sorted([*products.rows, *found.design_rows], key=lambda row: row.table)
    return rows, _with_units_confirmed([_combined(reports[index]) for index in range(len(grids))], rows)


def _is_half_rated(listing: Listing, recipe: Recipe | None) -> bool:
    return (
        recipe is not None
        and len(listing.table.headings) < _FEWEST_PRODUCT_COLUMNS
        and len(ratings_named(listing.table.headings, recipe)) < 2
    )


def _only_quotes(listing: Listing, products: Products) -> bool:
    """A worked example quotes one rating of products that have their own tables."""
    known = products.kinds()
    return bool(listing.models) and all(codes.match_key(model) in known for model in listing.models)


def _with_units_confirmed(reports: list[TableReport], rows: list[Row]) -> list[TableReport]:
    """An inferred unit is in no doubt where every other table that has the field prints that unit."""
    inferred = {
        (index, note.field)
        for index, report in enumerate(reports)
        for note in report.notes
        if note.rule == "unit_inferred"
    }
    fields = {name for _, name in inferred if name}
    printed: dict[tuple[str | None, str | None], set[object]] = defaultdict(set)
    for row in rows:
        for name in fields & row.values.keys():
            if (row.table, name) not in inferred:
                printed[row.kind, name].add(row.values[name].printed_unit)

    def judged(note: Note, kind: str | None) -> Note:
        confirmed = note.rule == "unit_inferred" and printed[kind, note.field] == {note.expected_value}
        return replace(note, severity="info") if confirmed else note

    return [replace(report, notes=tuple(judged(note, report.kind) for note in report.notes)) for report in reports]


def _combined(parts: list[TableReport]) -> TableReport:
    """One report for a grid that held several tables."""
    parts = [part for part in parts if part.status != "skipped"] or parts[:1]
    if len(parts) == 1:
        return parts[0]
    statuses = {part.status for part in parts}
    status: TableStatus = "partial" if statuses & {"unread", "partial"} else "read"
    return TableReport(
        statuses.pop() if len(statuses) == 1 else status,
        next((part.kind for part in parts if part.kind), None),
        "; ".join(dict.fromkeys(part.reason for part in parts if part.reason)) or None,
        sum(part.rows_found for part in parts),
        sum(part.rows_read for part in parts),
        any(part.has_models for part in parts),
        parts[0].title,
        tuple(dict.fromkeys(heading for part in parts for heading in part.unmapped)),
        tuple(note for part in parts for note in part.notes),
    )
