"""From a document's grids to rows of every kind, with a report on each grid."""

from collections import defaultdict
from dataclasses import dataclass, replace

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.field_specs import OTHER
from ballscrew.extract.matching.readings import Reading, decide_again
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.accounting import combined, report_withheld
from ballscrew.extract.products.parts import part_kind
from ballscrew.extract.products.supplements import Products
from ballscrew.extract.products.tables import read_products
from ballscrew.extract.result import Note, Row, TableReport
from ballscrew.extract.survey import Listing, Survey
from ballscrew.read.grid import Document

_FEWEST_PRODUCT_COLUMNS = 6


@dataclass(frozen=True)
class Outcome:
    rows: list[Row]
    reports: list[TableReport]
    """One for each grid."""
    survey: Survey


def read_document(document: Document, sidecar: Sidecar) -> Outcome:
    """Rated products come first, as a table without ratings is understood by the products that it names."""
    survey = Survey(sidecar, document.rivals)
    survey.walk(document.grids)
    products = Products()
    reports: dict[int, list[TableReport]] = defaultdict(list)
    for index, report in survey.reports:
        reports[index].append(report)
    unrated = []
    for listing in sorted(survey.listings, key=lambda listing: _is_half_rated(listing.reading)):
        if not listing.reading.is_rated or _only_quotes(listing.reading, products):
            unrated.append(listing)
            continue
        rows, report = read_products(listing.decision)
        reports[listing.index].append(report)
        for row in rows:
            products.add(row)
    rated_kinds = products.kinds()
    for listing in unrated:
        if not listing.reading.clues.is_rated or listing.reading.kind.name != OTHER or _is_known(listing, rated_kinds):
            listing.decision = decide_again(listing.reading, listing.reading.table, rated_kinds)
    is_a_catalog = any(listing.reading.kind.name != OTHER for listing in survey.listings) or bool(survey.design_rows)
    for listing in sorted(unrated, key=lambda listing: listing.index):
        reports[listing.index].append(report_withheld(listing.reading, is_a_catalog) or _supplement(listing, products))
    rows = sorted([*products.rows, *survey.design_rows], key=lambda row: row.table)
    by_grid = [combined(reports[index]) for index in range(len(document.grids))]
    return Outcome(rows, _with_units_confirmed(by_grid, rows), survey)


def _is_half_rated(reading: Reading) -> bool:
    return len(reading.table.headings) < _FEWEST_PRODUCT_COLUMNS and len(reading.ratings) < 2


def _only_quotes(reading: Reading, products: Products) -> bool:
    """A worked example quotes one rating of products that have their own tables."""
    if not _is_half_rated(reading) or not reading.models:
        return False
    known = products.kinds()
    return all(codes.match_key(model) in known for model in reading.models)


def _is_known(listing: Listing, rated_kinds: dict[str, str]) -> bool:
    return any(codes.match_key(model) in rated_kinds for model in listing.reading.models)


def _supplement(listing: Listing, products: Products) -> TableReport:
    """A table without ratings adds to the products that it names, or else stands alone."""
    rows, report = read_products(listing.decision)
    before = len(products.rows)
    for row in rows:
        products.supplement(row, part_kind(listing.reading.context))
    added = products.rows[before:]
    if rows and not added and report.status == "read":
        return replace(report, status="joined", reason="its values went to the rows of the same models")
    if rows and len(added) == len(rows) and added[0].kind == OTHER:
        return replace(report, kind=OTHER)
    return report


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
