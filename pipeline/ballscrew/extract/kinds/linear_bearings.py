"""Ball bushings, bare or in blocks."""

from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.named_columns import NAMED, named_case
from ballscrew.extract.products.kind import ProductKind
from ballscrew.extract.specs import BUSHINGS
from ballscrew.extract.structure.headers import words_of

_OF_A_FLANGE = frozenset({"flange", "PCD", "BCD", "Df", "Dp"})


class Kind(ProductKind):
    """Its rows need nothing of their own."""


@NAMED.of(BUSHINGS).veto
def symbol_means_something_else_here(claim: Claim) -> bool:
    """`D` is a bushing's outer diameter, but in a block that has a width it is some other distance."""
    sheet = claim.sheet
    if claim.field.unless is None or claim.is_worded or _shows_a_flange(sheet):
        return False
    named = ((at, match) for at in sheet.columns for match in matches(sheet.table.headings[at], sheet.kind))
    rivals = (Claim(sheet, at, match.field, match) for at, match in named if match.field.name == claim.field.unless)
    return any(named_case(rival).stands for rival in rivals)


@NAMED.of(BUSHINGS).veto
def belongs_to_one_of_several_flanges(claim: Claim) -> bool:
    """Where round, square and oval flanges share a row, `W` is the width of the oval one alone."""
    sheet = claim.sheet
    if claim.field.name != "width_mm" or claim.is_worded or not _shows_a_flange(sheet):
        return False
    return len(sheet.columns) < len(sheet.table.headings) - 1


def _shows_a_flange(sheet: ColumnSet) -> bool:
    return not _OF_A_FLANGE.isdisjoint(words_of(sheet.table.headings))
