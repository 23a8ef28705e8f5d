"""Brackets, lock nuts, rails and whatever else has a model and is of no other kind."""

import re

from ballscrew.extract.facts.titles import MINOR_PARTS, Context
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.kind_evidence import KIND, KindClaim
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.kind import ProductKind
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.products.supplements import part_kind
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.specs import OTHER, kind_specs

# With a figure, and not a symbol with its unit, such as t1 (s).
_PART_NUMBER = re.compile(r"(?![A-Z]\d\()(?=.*\d)[^={}]+")
# A part's dimensions may go on in the next table, or in the one after it.
_REACH = 2


class Kind(ProductKind):
    def finish(self, drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
        parts = [draft for draft in drafts if _PART_NUMBER.fullmatch(str(draft.get("model") or ""))]
        for draft in parts:
            draft.values |= part_kind(reading.context)
            draft.name_series(Context())
        return parts

    def may_add_to(self, listed: ExtractedRow, row: ExtractedRow) -> bool:
        repeats_headings = 2 * len(listed.attributes.keys() & row.attributes.keys()) > len(row.attributes)
        has_series = bool(codes.series_of(codes.match_key(str(row.get("model")))))
        return has_series and 0 < row.table - listed.table <= _REACH and not repeats_headings


@KIND.of(OTHER).override
def title_names_an_accessory(claim: KindClaim) -> bool:
    clues = claim.clues
    if clues.context.topic.isdisjoint(MINOR_PARTS) or clues.is_rated:
        return False
    # An option's table lists the products that it fits.
    lists_options = "option" in clues.context.topic and "option" in clues.said
    traded = kind_specs()[clues.trade_kind or OTHER]
    return lists_options or traded is claim.kind or traded.needs_ratings


@KIND.of(OTHER).weighed
def any_part_could_be_meant(claim: KindClaim) -> bool:
    return True


@KIND.of(OTHER).weighed
def title_names_a_product_of_another_kind(claim: KindClaim) -> bool:
    topic = claim.clues.context.topic
    return "foreign" in topic or ("spline" in topic and "lead" not in claim.clues.said)
