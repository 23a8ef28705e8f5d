"""From a document's grids to rows of every kind, with a report on each grid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.companions.small_parts import typed_parts
from ballscrew.extract.companions.supports import with_fitting_screws
from ballscrew.extract.facts.applying import (
    inference_notes,
    precision_is_not_rolled,
    text_lines,
    with_facts,
    with_stated_facts,
)
from ballscrew.extract.facts.grade_tables import grades_in_tables
from ballscrew.extract.facts.rating_distance import with_rating_distances
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import Reading, decide_again
from ballscrew.extract.matching.field_specs import OTHER, SCREWS
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.accounting import combined, report_withheld
from ballscrew.extract.products.details import with_envelope
from ballscrew.extract.products.masses import with_masses
from ballscrew.extract.products.parts import part_kind
from ballscrew.extract.products.supplements import Products
from ballscrew.extract.products.tables import read_products
from ballscrew.extract.result import ExtractedRow, Note, TableReport
from ballscrew.extract.survey import Survey
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.grid import Document
from ballscrew_checks.kinds.companions import SUPPORT_FITS

_FEWEST_PRODUCT_COLUMNS = 6


@dataclass(frozen=True)
class DocumentReading:
    rows: list[ExtractedRow]
    reports: list[TableReport]
    """One for each grid."""
    survey: Survey
    assumptions: tuple[str, ...] = ()


def read_document(document: Document, sidecar: Sidecar, teacher: Teacher | None = None) -> DocumentReading:
    """Rated products come first, as a table without ratings is understood by the products that it names."""
    lines = text_lines(document)
    sidecar = replace(sidecar, precision_means_ground=sidecar.precision_means_ground or precision_is_not_rolled(lines))
    survey = Survey(sidecar, document.rivals, teacher or Teacher())
    survey.walk(document)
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
    for listing in (listing for listing in unrated if not listing.reading.teaching):
        if not listing.reading.clues.is_rated or listing.reading.kind.name != OTHER or _is_known(listing, rated_kinds):
            listing.decision = decide_again(listing.reading, listing.reading.table, rated_kinds)
    is_a_catalog = any(listing.reading.kind.name != OTHER for listing in survey.listings) or bool(survey.design_rows)
    for listing in sorted(unrated, key=lambda listing: listing.index):
        reports[listing.index].append(report_withheld(listing.reading, is_a_catalog) or _supplement(listing, products))
    guides = with_rating_distances(products.rows, document, lines, sidecar.guide_rating_km)
    named = with_stated_facts(guides.rows, document, lines, sidecar)
    named = with_facts(named, list(grades_in_tables(document.grids, named)), sidecar)
    companions: list[ExtractedRow] = []
    for index, (found, report) in survey.companions.read(named, survey.design_rows):
        companions += found
        reports[index].append(report)
    named = with_masses(with_fitting_screws(list(map(with_envelope, named)), companions), survey.design_rows)
    rows = sorted(
        [*named, *typed_parts(named), *_once_each(companions), *survey.design_rows], key=lambda row: row.table
    )
    by_grid = [combined(reports[index]) for index in range(len(document.grids))]
    for fit in survey.teacher.fits:
        taught_by = dict.fromkeys((*by_grid[fit.index].taught_by, fit.taught.decision_id))
        by_grid[fit.index] = replace(by_grid[fit.index], taught_by=tuple(taught_by))
    for index, note in (*inference_notes(rows), *guides.notes, *survey.teacher.notes()):
        by_grid[index] = replace(by_grid[index], notes=(*by_grid[index].notes, note))
    return DocumentReading(rows, _with_units_confirmed(by_grid, rows), survey, guides.assumptions)


def _once_each(companions: Sequence[ExtractedRow]) -> list[ExtractedRow]:
    """A fit is printed in the list of fits, and again with its shaft end."""
    fits = {
        (row.get("model"), row.get("screw_diameter_mm")): row
        for row in reversed(companions)
        if row.kind == SUPPORT_FITS.name
    }
    return [*(row for row in companions if row.kind != SUPPORT_FITS.name), *reversed(fits.values())]


def _describes_screws(listing: Listing, products: Products) -> bool:
    """Tolerances and worked examples name screws that have tables of their own, and no further parts."""
    models = [key for key, kind in products.kinds().items() if kind == SCREWS]
    is_known = (any(key.startswith(codes.match_key(model)) for key in models) for model in listing.reading.models)
    return (
        bool(listing.reading.models)
        and all(is_known)
        and not (listing.reading.clues.is_rated and "spline" in listing.reading.context.topic)
    )


def _is_half_rated(reading: Reading) -> bool:
    return len(reading.table.headings) < _FEWEST_PRODUCT_COLUMNS and len(reading.ratings) < 2


def _only_quotes(reading: Reading, products: Products) -> bool:
    """A worked example quotes one rating of products that have their own tables."""
    if reading.teaching or not (_is_half_rated(reading) and reading.models):
        return False
    known = products.kinds()
    return all(codes.match_key(model) in known for model in reading.models)


def _is_known(listing: Listing, rated_kinds: dict[str, str]) -> bool:
    return any(codes.match_key(model) in rated_kinds for model in listing.reading.models)


def _supplement(listing: Listing, products: Products) -> TableReport:
    """A table without ratings adds to the products that it names, or else stands alone."""
    rows, report = read_products(listing.decision)
    if listing.reading.teaching:
        return _added(rows, report, listing, products)
    if listing.reading.section.layout == "rebuilt" and not any(map(products.has_place_for, rows)):
        return replace(report, status="unread", rows_read=0, reason="it has no ratings, and adds to no table nearby")
    is_new = listing.reading.kind.name == OTHER or not any(map(products.has_place_for, rows))
    if is_new and _describes_screws(listing, products):
        return TableReport("skipped", reason="it says more of screws that other tables list", title=report.title)
    if listing.reading.kind.name == OTHER:
        rows = [row for row in rows if row.attributes or "mass_kg" in row.values]
        if not rows:
            is_listing = any(map(codes.is_model, listing.reading.models))
            reason = "its headings came apart from their columns" if is_listing else "its rows name no parts"
            return replace(
                report, status="unread" if is_listing else "skipped", rows_read=0, reason=reason, has_models=is_listing
            )
    return _added(rows, report, listing, products)


def _added(rows: list[ExtractedRow], report: TableReport, listing: Listing, products: Products) -> TableReport:
    before = len(products.rows)
    for row in rows:
        if listing.reading.teaching and not products.has_place_for(row):
            products.add(row)
        else:
            products.supplement(row, part_kind(listing.reading.context))
    added = products.rows[before:]
    if rows and not added and report.status == "read":
        return replace(report, status="joined", reason="its values went to the rows of the same models")
    if rows and len(added) == len(rows) and added[0].kind == OTHER:
        return replace(report, kind=OTHER)
    return report


def _with_units_confirmed(reports: list[TableReport], rows: list[ExtractedRow]) -> list[TableReport]:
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
