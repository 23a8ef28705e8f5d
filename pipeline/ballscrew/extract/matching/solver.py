"""The assignment of columns to fields that has the most evidence for it, and its closest rivals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from heapq import nlargest

from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.evidence import Case, total
from ballscrew.extract.matching.field_specs import RATINGS, STATIC
from ballscrew.extract.matching.joint_evidence import joint_case
from ballscrew.extract.matching.value_evidence import Claim, claims

# Partial assignments kept after each field.
_BEAM = 16
# Of two equal claims the left one is taken.
_PER_COLUMN = 1e-4
_TIE = 0.02


@dataclass(frozen=True)
class Assignment:
    claims: Mapping[str, Claim] = field(default_factory=dict)
    cases: Mapping[str, Case] = field(default_factory=dict)
    """By field: the evidence of the claim itself, then that of its agreement with the others."""
    score: float = 0.0

    @property
    def columns(self) -> dict[str, int]:
        return {name: claim.column for name, claim in self.claims.items()}

    @property
    def ratings(self) -> dict[str, Claim]:
        return {name: claim for name, claim in self.claims.items() if name in RATINGS}


@dataclass(frozen=True)
class Solution:
    best: Assignment
    rival: Assignment | None
    """The next best that takes a rating from another column."""
    ambiguous: tuple[str, ...]
    """Fields that were left empty, as two columns had the same claim to them."""


def solve(sheet: ColumnSet) -> Solution:
    by_field: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims(sheet):
        by_field[claim.field.name].append(claim)
    ambiguous: list[str] = []
    while True:
        ranked = _search([by_field[name] for name in sheet.kind.fields if name not in ambiguous])
        best = ranked[0]
        if not (tied := _tied_fields(best, by_field)):
            rival = next((other for other in ranked if _rates_otherwise(best, other)), None)
            return Solution(best, rival, tuple(ambiguous))
        ambiguous += tied


def _search(options: list[list[Claim]]) -> list[Assignment]:
    """Field by field, in the order of fields.toml, where each comes after those that it is measured against."""
    beam = [Assignment()]
    for alternatives in filter(None, options):
        grown = [longer for partial in beam for longer in _extensions(partial, alternatives)] + beam
        if alternatives[0].field.name == STATIC:
            grown = list(filter(_ratings_are_borne_out, grown))
        # A dynamic rating is judged with the static one, so all of its claims stay until then.
        width = len(grown) if alternatives[0].field.name in RATINGS - {STATIC} else _BEAM
        beam = nlargest(width, grown, key=lambda assignment: assignment.score)
    return list(filter(_ratings_are_borne_out, beam)) or [Assignment()]


def _extensions(partial: Assignment, alternatives: list[Claim]) -> Iterator[Assignment]:
    taken = {claim.column for claim in partial.claims.values()}
    for claim in alternatives:
        if claim.column not in taken:
            joint = joint_case(claim, partial.claims)
            if (gain := claim.score + total(joint) - _PER_COLUMN * claim.column) > 0:
                name = claim.field.name
                cases = {**partial.cases, name: claim.case + joint}
                yield Assignment({**partial.claims, name: claim}, cases, partial.score + gain)


def _ratings_are_borne_out(assignment: Assignment) -> bool:
    """A lone C is more often a dimension, so a rating needs words, a force's unit or the other rating."""
    ratings = assignment.ratings.values()
    return len(ratings) != 1 or all(claim.is_worded for claim in ratings)


def _tied_fields(best: Assignment, by_field: Mapping[str, list[Claim]]) -> list[str]:
    """A dimension whose symbol heads two columns of different values could be either."""
    free = [claim for name in best.claims for claim in by_field[name] if claim.column not in best.columns.values()]
    return list({claim.field.name for claim in free if _ties(claim, best)})


def _ties(claim: Claim, best: Assignment) -> bool:
    chosen = best.claims[claim.field.name]
    if chosen.is_worded or chosen.field.is_load or chosen.cells == claim.cells:
        return False
    score = claim.score + total(joint_case(claim, best.claims))
    return abs(score - total(best.cases[claim.field.name])) < _TIE


def _rates_otherwise(best: Assignment, other: Assignment) -> bool:
    """The same rating in another unit is no other rating."""
    return any(
        claim.cells != rival.cells and claim.factor == rival.factor
        for name, claim in best.ratings.items()
        if (rival := other.claims.get(name))
    )
