"""The fields that a column's values can identify where its heading does not name them."""

from collections.abc import Iterator, Sequence

from ballscrew.extract.evidence import Criteria
from ballscrew.extract.matching.claims import Claim, the_own_page_has_ratings, values_have_another_form
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import Match, printed_unit, states_another_life
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import DYNAMIC, STATIC, FieldSpec
from ballscrew.extract.structure.headers import Heading

# Concepts that contradict no field.
_SILENT = frozenset({"load", "nominal", "size", "diameter"})
_UNITS_OF_ONE_FIELD = frozenset({"kg", "kg/m", "kg·cm²/mm"})
# As a power of the size. Ratings go with its square or so, and dimensions with the size itself.
_SLOWEST_LOAD = 1.1

UNNAMED = Criteria[Claim]()


def unnamed_fields(sheet: ColumnSet, column: int, named: Sequence[Match]) -> Iterator[FieldSpec]:
    """The fields that a heading neither names nor contradicts."""
    heading, taken = sheet.table.headings[column], [match.field for match in named]
    others = [field for field in sheet.kind.fields.values() if field not in taken]
    if "moment" in heading.concepts:
        yield from (field for field in others if field.unit == "N·m")
    if not named:
        yield from (field for field in others if _has_its_letter(heading, field) or _is_only_its_unit(heading, field))
    if heading.field or heading.own.concepts - _SILENT:
        return
    if sheet.table.stray and heading.symbols and not heading.own.units:
        # Among loose headings a lone symbol may be a drawing's label, and the model code is the better witness.
        yield from (field for field in others if field.coded)
    if not any(match.sure for match in named):
        yield from (field for field in others if field.by_values and _admits(heading, field))
    elif taken[0].name == DYNAMIC and "dynamic" not in heading.concepts:
        # OCR drops the 0 of C0a, which leaves two columns called Ca.
        yield from (field for field in others if field.by_values and field.name == STATIC)


def _admits(heading: Heading, field: FieldSpec) -> bool:
    if field.excluded & heading.concepts or states_another_life(heading):
        return False
    if heading.own.units:
        return not FACTORS.get(field.unit, {}).keys().isdisjoint(set(heading.own.units) - {"kg"})
    return not heading.own.symbols


UNNAMED.veto(values_have_another_form)


@UNNAMED.veto
def nothing_but_its_range_speaks_for_it(claim: Claim) -> bool:
    """Many dimensions share a range, so a range alone names none."""
    pieces = UNNAMED.of(claim.sheet.kind.name).pieces
    return not any(observe(claim) for observe in pieces if observe not in _OF_ITS_RANGE)


@UNNAMED.veto
def values_are_out_of_range(claim: Claim) -> bool:
    return claim.in_range is False


UNNAMED.veto(the_own_page_has_ratings)


@UNNAMED.weighed
def has_its_letter_under_its_part(claim: Claim) -> bool:
    """Under "Rail dimensions", `W` with any subscript is the rail's width. Small subscripts are often misread."""
    return _has_its_letter(claim.heading, claim.field) and claim.in_range is True


def _has_its_letter(heading: Heading, field: FieldSpec) -> bool:
    if field.letter is None or heading.own.is_worded or len(heading.own.symbols) != 1:
        return False
    return heading.own.symbols[0].startswith(field.letter) and not field.concepts.isdisjoint(heading.group.concepts)


@UNNAMED.weighed
def its_unit_names_it(claim: Claim) -> bool:
    """Of a screw's fields, only the shaft's mass is in kg/m. A heading may have lost all but its unit."""
    return _is_only_its_unit(claim.heading, claim.field) and claim.in_range is True


def _is_only_its_unit(heading: Heading, field: FieldSpec) -> bool:
    if field.unit not in _UNITS_OF_ONE_FIELD:
        return False
    is_bare = not (heading.own.is_worded or heading.own.symbols or heading.concepts - field.concepts)
    return is_bare and printed_unit(heading, field) in heading.own.units


@UNNAMED.weighed
def is_a_force(claim: Claim) -> bool:
    """A unit of force over a column, or the word "load", where nothing says which."""
    has_unit = claim.field.is_force and printed_unit(claim.heading, claim.field) is not None
    if claim.field.is_load:
        return (has_unit or "load" in claim.heading.concepts) and not claim.sheet.table.stray
    return has_unit


@UNNAMED.weighed
def a_stray_heading_names_it(claim: Claim) -> float:
    if claim.field.name not in claim.sheet.named_loosely or not claim.field.is_load:
        return 0
    # A screw's code gives its size, which leaves few columns in range. Other kinds need the unit's place too.
    is_placed = claim.sheet.kind.has_coded_columns or claim.heading.is_force
    return 1 + claim.heading.is_force if claim.in_range and is_placed else 0


@UNNAMED.weighed
def grows_as_a_load_does(claim: Claim) -> bool:
    return claim.growth is not None and claim.growth > _SLOWEST_LOAD


@UNNAMED.weighed
def grows_as_a_dimension_does(claim: Claim) -> bool:
    return claim.growth is not None and claim.growth <= _SLOWEST_LOAD


@UNNAMED.weighed
def is_a_typical_load(claim: Claim) -> float:
    """A rating's range is wide, and real ones gather in its middle."""
    return 0 if claim.oddness is None or not claim.field.is_load else max(0, 1 - 2 * claim.oddness)


_OF_ITS_RANGE = (grows_as_a_load_does, grows_as_a_dimension_does, is_a_typical_load)
