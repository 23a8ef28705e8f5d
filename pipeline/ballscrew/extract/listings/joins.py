"""Joins a section to an earlier listing: as its facing page, or as its ratings by size.

Nothing here changes a listing. A `Join` is an offer, which the survey takes up if it wins its grid.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.listings.continuation import Mismatch, ends_with_sizes_of, join_by_size, join_facing
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import MODEL_COLUMNS, RankedReadings, Reading, decide_again
from ballscrew.extract.matching.ranges import typical_size
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.repair.layout import lay_out, loose_headings
from ballscrew.extract.result import TableReport
from ballscrew.extract.structure.headers import words_of
from ballscrew.extract.structure.table import HeadedTable, Section

# Small tables of parts and tolerances may stand between a table and its facing page.
_REACH = 4
_FEWEST_FACING_COLUMNS = 3


@dataclass(frozen=True)
class Join:
    earlier: Listing
    joined: Listing
    """Takes the place of the earlier one."""
    report: TableReport
    """On the section that was joined."""


def join_to_earlier(
    section: Section, alone: RankedReadings | None, earlier: Sequence[Listing]
) -> Join | TableReport | None:
    """The section as the rest of a listing before it.

    `alone` is how the section reads by itself, and `earlier` has the listings of the same file, in order.
    Gives a report if the section looks like a facing page and fits none, and None if it does not look like one.
    """
    near = [each for each in earlier[-2 * _REACH :] if 0 < section.index - each.index <= _REACH]
    near = [each for each in near if not each.reading.section.is_card]
    if section.stream and section.stream.faces is not None:
        return _paired_already(section, near)
    if section.is_card or not (near and section.tiers and section.body):
        return None
    if _names_no_product(alone) and (join := _by_size(near[-1], section)):
        return join
    if alone and not _may_face(alone.best, earlier[-1].reading):
        return None
    return _as_facing_page(section, [each for each in near if not each.is_faced])


def join_to_later(section: Section, listing: Listing) -> Join | None:
    """A section that named no product, as the ratings of a listing that is printed after it."""
    return _by_size(listing, section) if listing.index - section.index <= _REACH else None


def _paired_already(section: Section, near: Sequence[Listing]) -> Join | None:
    """A rebuilt table has taken its facing page's columns, unless none of them suited its models."""
    for listing in reversed(near):
        left = listing.reading
        facing = left.section.stream.facing if left.section.stream else None
        if facing and facing[0] == section.index and left.table.own_columns is not None:
            return _join(listing, Listing(listing.decision, is_faced=True), left.table, "facing page of", section)
    return None


def _names_no_product(alone: RankedReadings | None) -> bool:
    """Bare sizes under a model heading name none."""
    return alone is None or all(model.isdigit() and len(model) < 4 for model in alone.best.models)


def _may_face(reading: Reading, last: Reading) -> bool:
    """A facing page may repeat the models in its last column, or be the only page to name them."""
    follows_nameless = last.model is None and not last.section.is_card
    return not reading.lists_screws and (follows_nameless or (reading.model_column or 0) >= MODEL_COLUMNS)


def _by_size(listing: Listing, section: Section) -> Join | None:
    left = listing.reading
    if left.is_rated or left.teaching or not section.aligned:
        return None
    right = lay_out(section, left.kind, left.clues.sidecar, {}, with_models=False)
    both = join_by_size(left, right)
    if both is None or not (decision := decide_again(left, both)).best.is_rated:
        return None
    return _join(listing, Listing(decision, listing.is_faced), right, "ratings by size for", section)


def _as_facing_page(section: Section, near: list[Listing]) -> Join | TableReport | None:
    if max(sum(shape(cell.text) == "number" for cell in row) for row in section.body) < _FEWEST_FACING_COLUMNS:
        return None
    refusal = None
    for listing in _may_be_faced(near, section):
        try:
            return _face(listing, section)
        except Mismatch as mismatch:
            if listing.reading.lists_screws and refusal is None:
                reason = f"no model column, and not the facing page of the table before it: {mismatch}"
                refusal = TableReport("unread", listing.reading.kind.name, reason)
    if refusal is None:
        return None
    said = words_of(loose_headings(section, near[-1].reading.clues.sidecar))
    return refusal if said & {"nut", "flange", "mass", "load"} else None


def _may_be_faced(near: list[Listing], section: Section) -> list[Listing]:
    """The latest table, and the one just before it if they may share a page. Likeliest first."""
    if len(near) < 2 or near[-1].index - near[-2].index != 1:
        return near[-1:]
    earlier, latest = near[-2:]
    if earlier.reading.lists_screws:
        # Two tables on one page have their facing pages in the same order.
        return [earlier, latest]
    if ends_with_sizes_of(earlier.reading, section):
        return [earlier]
    return [latest]


def _face(listing: Listing, section: Section) -> Join:
    left = listing.reading
    if left.section.stream and section.stream:
        raise Mismatch("its rows do not pair with those models")
    if not section.aligned and max(left.heights) > 1:
        raise Mismatch("its rows cannot be told apart, as each holds several models")
    right = lay_out(section, left.kind, left.clues.sidecar, _typical_values(left), with_models=False)
    both = join_facing(left, right)
    # The facing page may be the one that names the models.
    named = decide_again(left, replace(both, own_columns=None)) if left.model is None else None
    decision = named if named and named.best.model else decide_again(left, both)
    return _join(listing, Listing(decision, is_faced=True), right, "facing page of", section)


def _typical_values(reading: Reading) -> dict[str, float]:
    """What a facing page's columns can be measured against."""
    group = reading.groups[0]
    found = {name: value for name, column in group.fields.items() if (value := reading.table.typical(column))}
    return found | typical_size(group.sizes)


def _join(earlier: Listing, joined: Listing, right: HeadedTable, relation: str, section: Section) -> Join:
    reason = f"{relation} the table that starts with {next(iter(joined.reading.models), 'the same rows')}"
    report = TableReport("joined", joined.reading.kind.name, reason, rows_read=len(section.body), notes=right.notes)
    return Join(earlier, joined, report)
