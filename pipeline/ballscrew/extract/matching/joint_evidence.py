"""Evidence from columns taken together: how a product's values must relate to each other.

Physics judges whole columns by their medians. It never moves one cell, which would hide a misprint from the checks.
"""

from collections.abc import Mapping
from functools import lru_cache
from math import log
from statistics import median

from ballscrew.extract.matching.evidence import RULED_OUT, Case, weigh
from ballscrew.extract.matching.field_specs import DYNAMIC, DYNAMIC_100_KM, STATIC
from ballscrew.extract.matching.heading_evidence import printed_unit
from ballscrew.extract.matching.ranges import rows_are_usual
from ballscrew.extract.matching.value_evidence import Claim
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value, possible_values
from ballscrew.quick import record
from ballscrew_checks.mechanics import contact

# Wide enough for vendors' own ways of rating, and narrower than the usual gap between the two ratings.
_NEAR_THE_MODEL = log(1.8)


@record
class Addition:
    """One more claim, on top of those that are made already."""

    claim: Claim
    made: Mapping[str, Claim]

    @property
    def dynamic(self) -> Claim | None:
        """The dynamic rating, if the claim is that of its static one."""
        return (self.made.get(DYNAMIC) or self.made.get(DYNAMIC_100_KM)) if self.claim.field.name == STATIC else None


def is_in_proportion(step: Addition) -> float:
    """A flange is measured against its nut, and a bolt circle against its flange."""
    claim = step.claim
    if claim.field.of is None or claim.is_sure:
        return 0
    if (basis := step.made.get(claim.field.of)) is None:
        is_flange = claim.field.of == "nut_diameter_mm" and claim.is_worded and "flange" in claim.heading.concepts
        return 0 if is_flange or "flange" in claim.heading.own.concepts else RULED_OUT
    return RULED_OUT if _fits_basis(claim, basis) is False else 0.5


def is_no_larger_than_what_it_surrounds(step: Addition) -> float:
    claim, inner = step.claim, step.made.get(step.claim.field.above or "")
    if inner is None or claim.is_worded:
        return 0
    table = claim.sheet.table
    return RULED_OUT if table.typical(claim.column) < 1.1 * table.typical(inner.column) else 0


def rigidity_stands_apart_from_the_ratings(step: Addition) -> float:
    """A lone K is a rigidity only beside the ratings."""
    claim = step.claim
    if claim.field.unit != "N/µm" or claim.is_worded or printed_unit(claim.heading, claim.field):
        return 0
    ratings = {made.column for name in (DYNAMIC, STATIC) if (made := step.made.get(name))}
    return 0 if claim.column - 1 in ratings else RULED_OUT


def ratings_stand_together(step: Addition) -> float:
    if step.dynamic is None:
        return 0
    named = bool(step.claim.match) + bool(step.dynamic.match)
    apart = 0 if named > bool(step.claim.sheet.table.stray) else RULED_OUT
    return {1: 1.25, -1: 0.5}.get(step.claim.column - step.dynamic.column, apart)


def ratings_are_in_the_usual_ratio(step: Addition) -> float:
    """Ratings that their headings name may be swapped or misprinted: that is for the checks to find."""
    dynamic, static = step.dynamic, step.claim
    limits = static.sheet.kind.static_over_dynamic
    if dynamic is None or limits is None:
        return 0
    if any(limits[0] < ratio <= limits[1] for ratio in _ratios(static, dynamic)):
        return 1
    return 0 if static.match and dynamic.match and not static.sheet.table.stray else RULED_OUT


def ratings_differ_in_unit(step: Addition) -> float:
    """A vendor that prints its ratings in two units prints a pair in each."""
    dynamic, static = step.dynamic, step.claim
    if dynamic is None or dynamic.factor == static.factor:
        return 0
    return -0.5 if static.match and dynamic.match else RULED_OUT


def agrees_with_the_contact_model(step: Addition) -> float:
    claim, ball, circuits = step.claim, step.made.get("ball_diameter_mm"), step.made.get("circuits")
    if claim.field.name not in {DYNAMIC, STATIC} or ball is None or circuits is None:
        return 0
    return 0.5 if _distance_from_model(claim, ball, circuits) < _NEAR_THE_MODEL else 0


_PIECES = (
    is_in_proportion,
    is_no_larger_than_what_it_surrounds,
    rigidity_stands_apart_from_the_ratings,
    ratings_are_in_the_usual_ratio,
    ratings_differ_in_unit,
    ratings_stand_together,
    agrees_with_the_contact_model,
)


def joint_case(claim: Claim, made: Mapping[str, Claim]) -> Case:
    return weigh(_PIECES, Addition(claim, made))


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


@lru_cache(maxsize=1024)
def _distance_from_model(rating: Claim, balls: Claim, circuits: Claim) -> float:
    model = contact.dynamic_load_n if rating.field.name == DYNAMIC else contact.static_load_n
    distances = []
    for size, text, ball_text, turns_text in zip(
        rating.sheet.sizes, rating.cells, balls.cells, circuits.cells, strict=True
    ):
        ball, turns = least_value(ball_text), codes.circuits(turns_text)
        values = [value * (rating.factor or 0) for value in possible_values(text)]
        if turns and any(values) and 0 < (ball or 0) < (size or 0):
            # The lead hardly matters, so a usual one stands in for it.
            expected = model(contact.Track(size or 0, (size or 0) / 4, ball or 0, codes.turns_of(turns)))
            distances.append(min(abs(log(value / expected)) for value in values))
    return median(distances) if distances else _NEAR_THE_MODEL
