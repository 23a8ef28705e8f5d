"""The assignment of columns to fields that has the most evidence for it, and its closest rivals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from heapq import nlargest
from operator import attrgetter

from ballscrew.extract.evidence import Case
from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import possible_matches
from ballscrew.extract.matching.joint_evidence import joint_case
from ballscrew.extract.matching.named_columns import named_case
from ballscrew.extract.matching.unnamed_columns import UNNAMED, unnamed_fields
from ballscrew.extract.specs import RATINGS, STATIC

# Partial assignments kept after each field.
_BEAM = 16
# Of two equal claims the left one is taken.
_PER_COLUMN = 1e-4
_TIE = 0.02

_Options = dict[Claim, Case]


@dataclass(frozen=True)
class Assignment:
    claims: Mapping[str, Claim] = field(default_factory=dict)
    cases: Mapping[str, Case] = field(default_factory=dict)
    """By field: the evidence of the claim itself, then that of its agreement with the others."""
    score: float = 0.0
    overrides: int = 0
    """How many of the claims are settled. No score makes up for leaving one out."""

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


def judged_claims(sheet: ColumnSet) -> Iterator[tuple[Claim, Case]]:
    """Every pairing of a column with a field that its heading names or admits, vetoed or not."""
    for column in sheet.columns:
        named = possible_matches(sheet.table.headings[column], sheet.kind)
        for match in named:
            claim = Claim(sheet, column, match.field, match)
            yield claim, named_case(claim)
        for spec in unnamed_fields(sheet, column, named):
            claim = Claim(sheet, column, spec, None)
            yield claim, UNNAMED.of(sheet.kind.name).judge(claim)


def solve(sheet: ColumnSet) -> Solution:
    by_field: dict[str, _Options] = defaultdict(dict)
    for claim, case in judged_claims(sheet):
        if case.stands:
            by_field[claim.field.name][claim] = case
    ambiguous: list[str] = []
    while True:
        ranked = _search({name: by_field[name] for name in sheet.kind.fields if name not in ambiguous})
        best = ranked[0]
        if not (tied := _tied_fields(best, by_field)):
            rival = next((other for other in ranked if _rates_otherwise(best, other)), None)
            return Solution(best, rival, tuple(ambiguous))
        ambiguous += tied


def _search(by_field: Mapping[str, _Options]) -> list[Assignment]:
    """Field by field, in the order of the kind's data, where each comes after those that it is measured against."""
    beam = [Assignment()]
    for name, options in by_field.items():
        if not options:
            continue
        grown = [longer for partial in beam for longer in _extensions(partial, name, options)] + beam
        if name == STATIC:
            grown = list(filter(_ratings_are_borne_out, grown))
        # A dynamic rating is judged with the static one, so all of its claims stay until then.
        width = len(grown) if name in RATINGS - {STATIC} else _BEAM
        beam = nlargest(width, grown, key=attrgetter("overrides", "score"))
    return list(filter(_ratings_are_borne_out, beam)) or [Assignment()]


def _extensions(partial: Assignment, name: str, options: _Options) -> Iterator[Assignment]:
    taken = {claim.column for claim in partial.claims.values()}
    for claim, own in options.items():
        if claim.column not in taken and (case := own + joint_case(claim, partial.claims)).stands:
            score = partial.score + case.score - _PER_COLUMN * claim.column
            overrides = partial.overrides + bool(case.override)
            yield Assignment({**partial.claims, name: claim}, {**partial.cases, name: case}, score, overrides)


def _ratings_are_borne_out(assignment: Assignment) -> bool:
    """A lone C is more often a dimension, so a rating needs words, a force's unit or the other rating."""
    ratings = assignment.ratings.values()
    return len(ratings) != 1 or all(claim.is_worded for claim in ratings)


def _tied_fields(best: Assignment, by_field: Mapping[str, _Options]) -> list[str]:
    """A dimension whose symbol heads two columns of different values could be either."""
    taken = set(best.columns.values())
    return [
        name
        for name in best.claims
        if any(_ties(claim, own, best) for claim, own in by_field[name].items() if claim.column not in taken)
    ]


def _ties(claim: Claim, own: Case, best: Assignment) -> bool:
    chosen = best.claims[claim.field.name]
    if chosen.is_worded or chosen.field.is_load or chosen.cells == claim.cells:
        return False
    case = own + joint_case(claim, best.claims)
    return case.stands and abs(case.score - best.cases[claim.field.name].score) < _TIE


def _rates_otherwise(best: Assignment, other: Assignment) -> bool:
    """The same rating in another unit is no other rating."""
    return other.overrides == best.overrides and any(
        claim.cells != rival.cells and claim.factor == rival.factor
        for name, claim in best.ratings.items()
        if (rival := other.claims.get(name))
    )
