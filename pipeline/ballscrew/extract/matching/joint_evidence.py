"""Evidence from columns taken together: how a product's values must relate to each other.

Physics judges whole columns by their medians. It never moves one cell, which would hide a misprint from the checks.
"""

from collections.abc import Mapping
from functools import lru_cache
from statistics import median

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.heading_evidence import printed_unit
from ballscrew.extract.matching.ranges import rows_are_usual
from ballscrew.extract.parse.cells import least_value, possible_values
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, STATIC
from ballscrew.quick import record


@record
class Addition:
    """One more claim, on top of those that are made already."""

    claim: Claim
    made: Mapping[str, Claim]
    dynamic: Claim | None
    """The dynamic rating, if the claim is that of its static one."""

    @property
    def named_ratings(self) -> int:
        """How many of the pair have a heading that names them."""
        return bool(self.claim.match) + bool(self.dynamic and self.dynamic.match)


TOGETHER = Criteria[Addition]()


@TOGETHER.veto
def is_out_of_proportion(step: Addition) -> bool:
    """A flange is measured against its nut, and a bolt circle against its flange."""
    claim = step.claim
    if claim.field.of is None or claim.is_sure:
        return False
    if basis := step.made.get(claim.field.of):
        return _fits_basis(claim, basis) is False
    is_flange = claim.field.of == "nut_diameter_mm" and claim.is_worded and "flange" in claim.heading.concepts
    return not (is_flange or "flange" in claim.heading.own.concepts)


@TOGETHER.veto
def is_no_larger_than_what_it_surrounds(step: Addition) -> bool:
    claim, inner = step.claim, step.made.get(step.claim.field.above or "")
    if inner is None or claim.is_worded:
        return False
    table = claim.sheet.table
    return table.typical(claim.column) < 1.1 * table.typical(inner.column)


@TOGETHER.veto
def rigidity_stands_apart_from_the_ratings(step: Addition) -> bool:
    """A lone K is a rigidity only beside the ratings."""
    claim = step.claim
    if claim.field.unit != "N/µm" or claim.is_worded or printed_unit(claim.heading, claim.field):
        return False
    return claim.column - 1 not in {made.column for name in (DYNAMIC, STATIC) if (made := step.made.get(name))}


@TOGETHER.veto
def ratings_are_in_an_odd_ratio(step: Addition) -> bool:
    """Ratings that their headings name may be swapped or misprinted: that is for the checks to find."""
    if step.dynamic is None or step.claim.sheet.kind.static_over_dynamic is None:
        return False
    is_printed_so = step.named_ratings == 2 and not step.claim.sheet.table.stray
    return not (is_printed_so or ratings_are_in_the_usual_ratio(step))


@TOGETHER.veto
def unnamed_ratings_differ_in_unit(step: Addition) -> bool:
    return bool(ratings_differ_in_unit(step)) and step.named_ratings < 2


@TOGETHER.veto
def unnamed_ratings_stand_apart(step: Addition) -> bool:
    if step.dynamic is None or abs(step.claim.column - step.dynamic.column) == 1:
        return False
    return step.named_ratings < (2 if step.claim.sheet.table.stray else 1)


@TOGETHER.weighed
def ratings_are_in_the_usual_ratio(step: Addition) -> bool:
    if step.dynamic is None or not (limits := step.claim.sheet.kind.static_over_dynamic):
        return False
    return any(limits[0] < ratio <= limits[1] for ratio in _ratios(step.claim, step.dynamic))


@TOGETHER.weighed
def ratings_differ_in_unit(step: Addition) -> bool:
    """A vendor that prints its ratings in two units prints a pair in each."""
    return step.dynamic is not None and step.dynamic.factor != step.claim.factor


@TOGETHER.weighed
def static_rating_follows_the_dynamic(step: Addition) -> bool:
    return step.dynamic is not None and step.claim.column == step.dynamic.column + 1


@TOGETHER.weighed
def static_rating_precedes_the_dynamic(step: Addition) -> bool:
    return step.dynamic is not None and step.claim.column == step.dynamic.column - 1


def joint_case(claim: Claim, made: Mapping[str, Claim]) -> Case:
    dynamic = (made.get(DYNAMIC) or made.get(DYNAMIC_100_KM)) if claim.field.name == STATIC else None
    return TOGETHER.of(claim.sheet.kind.name).judge(Addition(claim, made, dynamic))


@lru_cache(maxsize=256)
def _fits_basis(claim: Claim, basis: Claim) -> bool | None:
    references = [value * (basis.factor or 1) if (value := least_value(text)) else None for text in basis.cells]
    return rows_are_usual(claim.field, claim.cells, references, claim.factor or 1)


@lru_cache(maxsize=1024)
def _ratios(upper: Claim, lower: Claim) -> tuple[float, ...]:
    """The median ratio of two columns, with a point and with a comma for the decimal mark."""
    scale = upper.factor / lower.factor if upper.factor and lower.factor else 1
    pairs = zip(map(possible_values, upper.cells), map(possible_values, lower.cells), strict=True)
    both = [(above, below) for above, below in pairs if above and all(below) and below]
    return tuple(scale * median(above[side] / below[side] for above, below in both) for side in (0, -1) if both)
