"""Turns a document's listings into products. A table without ratings is understood by the rated products it names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import Reading, decide_again
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.accounting import report_withheld
from ballscrew.extract.products.supplements import Products, part_kind
from ballscrew.extract.products.tables import read_products
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew.extract.specs import OTHER, kind_specs

_FEWEST_PRODUCT_COLUMNS = 6


@dataclass(frozen=True)
class ListedProducts:
    rows: list[ExtractedRow]
    reports: list[tuple[int, TableReport]]
    """By grid."""
    listings: list[Listing]
    """As they were read: the kind of one without ratings is settled only here."""


def read_listings(listings: Sequence[Listing], has_design_tables: bool) -> ListedProducts:
    products, reports, unrated = Products(), [], []
    # A worked example can be told only once the products that it quotes are known.
    for listing in sorted(listings, key=lambda listing: _is_half_rated(listing.reading)):
        if not listing.reading.is_rated or _only_quotes(listing.reading, products):
            unrated.append(listing)
            continue
        rows, report = read_products(listing.decision)
        reports.append((listing.index, report))
        for row in rows:
            products.add(row)
    rated_kinds = products.kinds()
    settled = {listing: _among_rated_products(listing, rated_kinds) for listing in unrated}
    final = [settled.get(listing, listing) for listing in listings]
    is_a_catalog = has_design_tables or any(listing.reading.kind.name != OTHER for listing in final)
    for listing in sorted(settled.values(), key=lambda listing: listing.index):
        reports.append(
            (listing.index, report_withheld(listing.reading, is_a_catalog) or _supplement(listing, products))
        )
    return ListedProducts(products.rows, reports, final)


def _is_half_rated(reading: Reading) -> bool:
    return len(reading.table.headings) < _FEWEST_PRODUCT_COLUMNS and len(reading.ratings) < 2


def _only_quotes(reading: Reading, products: Products) -> bool:
    """A worked example quotes one rating of products that have their own tables."""
    if reading.teaching or not (_is_half_rated(reading) and reading.models):
        return False
    known = products.kinds()
    return all(codes.match_key(model) in known for model in reading.models)


def _among_rated_products(listing: Listing, rated_kinds: Mapping[str, str]) -> Listing:
    """Other parts that have ratings of their own, and name no rated product, stay what they are."""
    reading = listing.reading
    has_own_ratings = reading.kind.name == OTHER and reading.clues.is_rated
    is_unrelated = has_own_ratings and not any(codes.match_key(model) in rated_kinds for model in reading.models)
    if reading.teaching or is_unrelated:
        return listing
    return replace(listing, decision=decide_again(reading, reading.table, rated_kinds))


def _supplement(listing: Listing, products: Products) -> TableReport:
    """A table without ratings adds to the products that it names, or else stands alone."""
    reading = listing.reading
    rows, report = read_products(listing.decision)
    if reading.teaching:
        return _added(rows, report, reading, products)
    is_other, has_place = reading.kind.name == OTHER, any(map(products.has_place_for, rows))
    if reading.section.layout == "rebuilt" and not has_place:
        return replace(report, status="unread", rows_read=0, reason="it has no ratings, and adds to no table nearby")
    if (is_other or not has_place) and _describes_screws(reading, products):
        return TableReport("skipped", reason="it says more of screws that other tables list", title=report.title)
    rows = [row for row in rows if not is_other or row.attributes or "mass_kg" in row.values]
    if rows or not is_other:
        return _added(rows, report, reading, products)
    if any(map(codes.is_model, reading.models)):
        return replace(report, status="unread", rows_read=0, reason="its headings came apart from their columns")
    return replace(report, status="skipped", rows_read=0, reason="its rows name no parts", has_models=False)


def _describes_screws(reading: Reading, products: Products) -> bool:
    """Tolerances and worked examples name screws that have tables of their own, and no further parts."""
    if not reading.models or (reading.clues.is_rated and "spline" in reading.context.topic):
        return False
    screws = [key for key, kind in products.kinds().items() if kind_specs()[kind].has_coded_columns]
    return all(any(key.startswith(start) for key in screws) for start in map(codes.match_key, reading.models))


def _added(rows: list[ExtractedRow], report: TableReport, reading: Reading, products: Products) -> TableReport:
    before = len(products.rows)
    for row in rows:
        if reading.teaching and not products.has_place_for(row):
            products.add(row)
        else:
            products.supplement(row, part_kind(reading.context))
    added = products.rows[before:]
    if rows and not added and report.status == "read":
        return replace(report, status="joined", reason="its values went to the rows of the same models")
    if rows and len(added) == len(rows) and added[0].kind == OTHER:
        return replace(report, kind=OTHER)
    return report
