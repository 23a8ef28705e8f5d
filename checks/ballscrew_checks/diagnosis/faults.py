"""Joins the doubts that one fault raises: in several fields of a row, or in the rows that share a cell."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ballscrew_checks.diagnosis.causes import Cause, diagnose
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import RATINGS
from ballscrew_checks.examination import Doubt
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.parts.laws import BORE, PART_KINDS, SIZE
from ballscrew_checks.rules.rule import Estimate, Row, Rule, Suspect, SuspectTable


@dataclass(frozen=True)
class Fault:
    rule: Rule[Any]
    diagnosis: Diagnosis
    suspects: Sequence[Suspect] = ()
    """One for each field of the first row."""
    other_rows: Sequence[Row] = ()
    table: SuspectTable | None = None
    offer: dict[str, float | str] = field(default_factory=dict)
    """By field: the right value, or for a table the factor."""
    objection: str | None = None
    """Why an offer was withdrawn."""
    advises: bool = True

    @property
    def rows(self) -> Sequence[Row]:
        return self.table.rows if self.table else [self.suspects[0].row, *self.other_rows]

    def unexplained(self) -> "Fault":
        """With no offer and no advice, for a value that a reviewer has typed."""
        return replace(self, offer={}, advises=False)


def faults_of(failures: Sequence[tuple[Rule[Any], Doubt]], rows: Sequence[Row]) -> list[Fault]:
    tables = grouped(sorted(rows, key=_printed_order), lambda row: row["table_id"]) if failures else {}
    on_rows = ((rule, doubt) for rule, doubt in failures if isinstance(doubt, Suspect))
    faults = [
        _of_one_row(group[0][0], [suspect for _, suspect in group], tables.get(group[0][1].row["table_id"], ()))
        for group in grouped(on_rows, lambda each: (each[0].name, each[1].row["row_id"])).values()
    ]
    return [
        *(_of_table(rule, doubt) for rule, doubt in failures if isinstance(doubt, SuspectTable)),
        *map(_of_one_cell, grouped(faults, _printed_cells).values()),
    ]


def _printed_order(row: Row) -> tuple[object, ...]:
    return row["source_page"] or 0, row["source_line"] or 0, row["row_id"]


def _of_table(rule: Rule[Any], table: SuspectTable) -> Fault:
    return Fault(
        rule, table.diagnosis, table=table, offer=dict.fromkeys(table.fields, table.scale) if table.scale else {}
    )


def _of_one_row(rule: Rule[Any], suspects: list[Suspect], table: Sequence[Row]) -> Fault:
    order = list(suspects[0].row.kind.by_name)
    suspects = sorted({each.field: each for each in suspects}.values(), key=lambda each: order.index(each.field))
    causes = [diagnose(suspect, table) for suspect in suspects]
    if _may_share_a_unit(suspects, causes):
        return Fault(rule, Diagnosis.UNIT, suspects)
    offer = {each.field: cause.value for each, cause in zip(suspects, causes, strict=True) if cause.value is not None}
    diagnoses = {cause.diagnosis for cause in causes}
    diagnosis = diagnoses.pop() if len(diagnoses) == 1 else Diagnosis.UNKNOWN
    return Fault(rule, diagnosis, suspects, offer=offer if len(offer) == len(suspects) else {})


def _may_share_a_unit(suspects: Sequence[Suspect], causes: Sequence[Cause]) -> bool:
    """Two points seldom slip at once, and an estimate cannot tell a factor of 10 from the 9.8 of a kgf."""
    estimated = all(isinstance(suspect.expected, Estimate) for suspect in suspects)
    return len(causes) > 1 and estimated and all(cause.diagnosis is Diagnosis.POINT for cause in causes)


def _printed_cells(fault: Fault) -> object:
    """One line may stand for several rows: the grades of a design table, or the flanges of one bushing."""
    row = fault.suspects[0].row
    is_placed = row["source_line"] is not None or row["source_page"] is not None
    if row.kind in PART_KINDS and is_placed and any(row.printed.get(name) for name in RATINGS):
        names = (SIZE, BORE, *RATINGS, *(each.field for each in fault.suspects))
        figures = tuple((name, row.printed.get(name)) for name in names)
        return fault.rule.name, row["table_id"], row["source_page"], row["source_line"], figures
    if "model" in row.kind.by_name or not all(each.field in row.kind.identity for each in fault.suspects):
        return id(fault)
    cells = tuple((each.field, row.printed.get(each.field), each.expected) for each in fault.suspects)
    return fault.rule.name, row["table_id"], row["source_line"], cells


def _of_one_cell(faults: list[Fault]) -> Fault:
    first, *others = sorted(faults, key=lambda fault: (fault.rows[0]["grade"] or "", fault.rows[0]["row_id"]))
    return replace(first, other_rows=[fault.rows[0] for fault in others])
