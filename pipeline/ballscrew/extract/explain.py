"""The evidence behind each table's reading, as text."""

from collections.abc import Iterator

from ballscrew.extract.evidence import Case
from ballscrew.extract.listings.readings import RankedReadings, Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.solver import judged_claims
from ballscrew.extract.pipeline import DocumentReading
from ballscrew.extract.products.accounting import unused_columns


def explain_grid(outcome: DocumentReading, index: int) -> Iterator[str]:
    """Lines about one grid: the proposals of its contest, best first, then each of its listings."""
    for place, (proposal, case) in enumerate(outcome.survey.contests[index].ranked):
        yield _scored("or" if place else "table", proposal.name, case)
    for listing in outcome.survey.listings:
        if listing.index == index:
            yield from _explain_decision(listing.decision)


def _explain_decision(decision: RankedReadings) -> Iterator[str]:
    best = decision.best
    for place, reading in enumerate(decision.readings):
        yield _scored("or" if place else "kind", reading.kind.name, reading.case)
    for kind, case in decision.passed_over.items():
        yield f"not: {kind}, {case}"
    if best.model:
        yield _scored("model", _column(best, best.model.column), best.model.case)
    for group in best.groups:
        yield from _explain_group(best, group)
    if unused := unused_columns(best):
        yield "no field: " + "; ".join(_column(best, column) for column in unused)


def _explain_group(reading: Reading, group: ColumnGroup) -> Iterator[str]:
    best, rival = group.solution.best, group.solution.rival
    if group.model is not None and reading.groups[1:]:
        yield f"for the models in {_column(reading, group.model)}:"
    for name, claim in best.claims.items():
        yield _scored(name, _column(reading, claim.column), best.cases[name])
    for claim, case in judged_claims(group.sheet):
        if case.veto and claim.match and claim.column not in group.fields.values():
            yield f"not {claim.field.name}: {_column(reading, claim.column)}, {case}"
    for name in group.solution.ambiguous:
        yield f"{name}: left empty, as two columns have the same claim to it"
    for name, claim in rival.ratings.items() if rival else ():
        if rival and claim.column != best.columns.get(name):
            yield f"runner-up, {best.score - rival.score:.2f} behind: {name} in {_column(reading, claim.column)}"


def _column(reading: Reading, column: int) -> str:
    heading = reading.table.headings[column]
    return f"column {column + 1}" + (f" '{heading.text}'" if heading else "")


def _scored(label: str, choice: str, case: Case) -> str:
    return f"{label}: {choice} = {case}"
