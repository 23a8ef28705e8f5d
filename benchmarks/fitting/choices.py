"""The choices that reading a table takes, as vectors of evidence with the cost of each option."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ballscrew.extract.evidence import Case
from ballscrew.extract.listings.readings import RankedReadings, Reading
from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.joint_evidence import joint_case
from ballscrew.extract.matching.model_evidence import model_claims
from ballscrew.extract.matching.solver import judged_claims
from ballscrew.extract.specs import DYNAMIC, OTHER, RATINGS, STATIC

# In points by which the right option should lead.
ABSENT, WRONG_DIMENSION, WRONG_RATING = 0.3, 1.0, 3.0
Columns = Mapping[str, int]


@dataclass(frozen=True)
class Option:
    strengths: Mapping[str, float]
    cost: float
    """0 for the right one."""


Choice = list[Option]


def choices(decision: RankedReadings, kind: str, model: int | None, fields: Columns) -> list[Choice]:
    """Those that weights decide, given the table's true kind and columns."""
    found = [_kinds(decision, kind)]
    for reading in decision.readings:
        if reading.kind.name == kind and len(reading.groups) == 1:
            found += [_model_columns(reading, model), list(_assignments(reading.groups[0].sheet, fields))]
    return [choice for choice in found if len(choice) > 1 and not all(option.cost for option in choice)]


def _option(cases: Iterable[Case], cost: float) -> Option:
    strengths: Counter[str] = Counter()
    for case in cases:
        strengths.update(dict(case.evidence))
    return Option(dict(strengths), cost)


def _kinds(decision: RankedReadings, truth: str) -> Choice:
    if decision.best.case.override:
        return []
    costs = {OTHER: ABSENT, truth: 0.0}
    return [_option([each.case], costs.get(each.kind.name, WRONG_RATING)) for each in decision.readings]


def _model_columns(reading: Reading, truth: int | None) -> Choice:
    claims = model_claims(reading.table, reading.kind)
    if any(claim.case.override for claim in claims):
        return []
    return [_option([claim.case], 0 if claim.column == truth else WRONG_RATING) for claim in claims]


def _assignments(sheet: ColumnSet, fields: Columns) -> Iterator[Option]:
    """The best assignment that the vetoes allow, and each that is one step from it."""
    judged = {(claim.field.name, claim.column): (claim, case) for claim, case in judged_claims(sheet) if not case.veto}
    if any(case.override for _, case in judged.values()):
        return
    truth = {name: column for name, column in fields.items() if (name, column) in judged}
    for columns in (truth, *_neighbours(truth, judged)):
        made: dict[str, Claim] = {}
        cases = []
        for name in (name for name in sheet.kind.fields if (name, columns.get(name)) in judged):
            claim, own = judged[name, columns[name]]
            cases.append(own + joint_case(claim, made))
            made[name] = claim
        if not any(case.veto for case in cases):
            yield _option(cases, _cost(made, truth, sheet))


def _neighbours(truth: Columns, possible: Iterable[tuple[str, int]]) -> Iterator[Columns]:
    for name, column in possible:
        others = {other: at for other, at in truth.items() if other != name and at != column}
        yield others if truth.get(name) == column else others | {name: column}
    if truth.keys() >= {DYNAMIC, STATIC}:
        yield {**truth, DYNAMIC: truth[STATIC], STATIC: truth[DYNAMIC]}


def _cost(made: Mapping[str, Claim], truth: Columns, sheet: ColumnSet) -> float:
    """A column with the same cells as the true one is as good."""
    wrong = [name for name in made if name not in truth or made[name].cells != sheet.table.figures(truth[name])]
    absent = truth.keys() - made.keys()
    return ABSENT * len(absent) + sum(WRONG_RATING if name in RATINGS else WRONG_DIMENSION for name in wrong)
