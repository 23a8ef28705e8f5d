"""Whether a column's values, and its place in the table, bear out the field that its heading names."""

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.matching.claims import Claim, the_own_page_has_ratings, values_have_another_form
from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.matching.ranges import holds_counts
from ballscrew.extract.parse.cells import least_value

NAMED = Criteria[Claim]()
NAMED.veto(values_have_another_form)
NAMED.veto(the_own_page_has_ratings)


def named_case(claim: Claim) -> Case:
    assert claim.match
    return claim.match.case + NAMED.of(claim.sheet.kind.name).judge(claim)


@NAMED.veto
def values_belie_the_heading(claim: Claim) -> bool:
    """Loads in a misprinted unit fit nothing, and must reach the checks as they are."""
    is_printed_so = not claim.sheet.table.stray and (claim.is_sure or claim.field.is_force)
    return not is_printed_so and claim.in_range is False


@NAMED.veto
def a_count_is_no_mass(claim: Claim) -> bool:
    """Ball rows stand beside the mass, and one heading is easily read as spanning both."""
    if claim.field.unit != "kg" or claim.heading.field or not holds_counts(claim.cells, claim.sheet.sizes):
        return False
    # The smallest parts do weigh a few grams.
    return not (claim.in_range and printed_unit(claim.heading, claim.field))


@NAMED.veto
def unknown_words_qualify_the_symbol(claim: Claim) -> bool:
    """Among known words an unknown one names some detail. In an unknown language it says nothing."""
    if not unknown_words_stand_by_the_symbol(claim):
        return False
    if claim.field.is_load:
        return claim.in_range is False
    return not claim.in_range or claim.sheet.is_in_a_known_language


@NAMED.veto
def a_plainer_symbol_heads_another_column(claim: Claim) -> bool:
    """`D1` is the nut's diameter only in a table that has no `D`, however that one is qualified."""
    plainest, table = claim.field.symbols[:1], claim.sheet.table
    is_own_dimension = not (claim.field.is_force or claim.field.of)
    has_lesser_symbol = not claim.is_worded and bool(plainest) and plainest[0] not in claim.heading.symbols
    if not (is_own_dimension and has_lesser_symbol):
        return False
    others = (at for at in claim.sheet.columns if table.headings[at].symbols[:1] == plainest and at in table.own)
    unclaimed = (
        at for at in others if not (table.headings[at].concepts or matches(table.headings[at], claim.sheet.kind))
    )
    return any(Claim(claim.sheet, at, claim.field, None).in_range is not False for at in unclaimed)


@NAMED.veto
def another_column_holds_the_coded_bore(claim: Claim) -> bool:
    """Loose headings may be those of a list of parts that stands above the table."""
    sheet = claim.sheet
    if claim.field.name != "bore_mm" or not sheet.table.stray or not all(sheet.sizes):
        return False
    coded = [at for at in sheet.columns if list(map(least_value, sheet.table.figures(at))) == sheet.sizes]
    return bool(coded) and claim.column not in coded


@NAMED.weighed
def values_suit_the_sizes(claim: Claim) -> bool:
    return claim.in_range is True


@NAMED.weighed
def unknown_words_stand_by_the_symbol(claim: Claim) -> bool:
    return claim.match is not None and claim.match.hedged


@NAMED.weighed
def stands_with_another_model(claim: Claim) -> float:
    return 0 if claim.column in claim.sheet.own else claim.heading_score


@NAMED.weighed
def stands_on_the_facing_page(claim: Claim) -> float:
    own_columns = claim.sheet.table.own_columns
    return claim.heading_score if own_columns and claim.column >= own_columns else 0


@NAMED.weighed
def is_the_larger_of_two_offered(claim: Claim) -> bool:
    """Room that is left for the larger of two bodies suits either."""
    other, table = claim.alternative, claim.sheet.table
    return other is not None and table.typical(claim.column) > table.typical(other)
