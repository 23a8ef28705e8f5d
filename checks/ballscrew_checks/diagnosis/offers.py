"""Tries out each correction that would be offered, and withdraws those that the rules then doubt."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ballscrew_checks.diagnosis.faults import Fault
from ballscrew_checks.examination import Examination
from ballscrew_checks.rules.rule import Row, Rule, Suspect
from ballscrew_checks.wording import label

# A table in the wrong unit may have misprints too, but not in many of its rows.
_MOST_STILL_DOUBTED = 1 / 3
_Doubts = dict[str, list[tuple[str, str]]]
"""By row id: each field that is still doubted, and the rule that doubts it."""


def with_offers_tried(faults: list[Fault], rows: Sequence[Row], rules: Sequence[Rule[Any]]) -> list[Fault]:
    if not any(fault.offer for fault in faults):
        return faults
    doubts = _doubts(_corrected(rows, faults), rules)
    return [
        replace(fault, offer={}, objection=objection) if (objection := _objection(fault, doubts)) else fault
        for fault in faults
    ]


def _corrected(rows: Sequence[Row], faults: Sequence[Fault]) -> list[Row]:
    changes: dict[Row, dict[str, object]] = defaultdict(dict)
    for fault in sorted((fault for fault in faults if fault.offer), key=lambda fault: fault.table is None):
        for row in fault.rows:
            changes[row] |= _scaled(row, fault.offer) if fault.table else fault.offer | _following(fault.suspects)
    return [Row(row.kind, {**row.printed, **changes[row]}) if row in changes else row.as_printed() for row in rows]


def _scaled(row: Row, factors: dict[str, Any]) -> dict[str, Any]:
    return {name: row.printed[name] * factor for name, factor in factors.items() if row.printed.get(name) is not None}


def _following(suspects: Sequence[Suspect]) -> dict[str, object]:
    """Values that are worked out from the corrected ones, as the turns are from the circuits."""
    return {name: value for each in suspects for name, value in (each.likely or {}).items() if name != each.field}


def _doubts(rows: list[Row], rules: Sequence[Rule[Any]]) -> _Doubts:
    examination = Examination(rows[0].kind, rows)
    found: _Doubts = defaultdict(list)
    for rule in rules:
        for doubt in examination.run(rule):
            on_rows, names = ([doubt.row], (doubt.field,)) if isinstance(doubt, Suspect) else (doubt.rows, doubt.fields)
            for row in on_rows:
                found[row["row_id"]] += ((name, rule.name) for name in names)
    return found


def _objection(fault: Fault, doubts: _Doubts) -> str | None:
    if not fault.offer:
        return None
    left = [doubts.get(row["row_id"], []) for row in fault.rows]
    if fault.table:
        left = [[doubt for doubt in of_row if doubt[0] in fault.offer] for of_row in left]
    failing = [of_row[0] for of_row in left if of_row]
    if len(failing) <= (_MOST_STILL_DOUBTED * len(left) if fault.table else 0):
        return None
    name, rule = failing[0]
    return f"the {label(name)} would then fail the rule {rule}"
