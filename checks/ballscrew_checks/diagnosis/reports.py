"""A fault as a finding, whose message gives the printed value, the expected one, why, and what to do next."""

from dataclasses import replace

from ballscrew_checks.diagnosis.faults import Fault
from ballscrew_checks.findings import Diagnosis, Finding
from ballscrew_checks.rules.rule import Estimate, Suspect, SuspectTable
from ballscrew_checks.wording import (
    CHECK_AND_CORRECT,
    CHECK_AND_ENTER,
    CHECK_BOTH,
    Expectation,
    outward,
    quantity,
    sentence,
    statement,
)

_LIKELY_CAUSES = {
    Diagnosis.COLUMN: "It seems to belong to another column.",
    Diagnosis.UNIT: "It looks like a figure in another unit.",
    Diagnosis.POINT: "The decimal point seems to have slipped.",
    Diagnosis.DIGIT: "One digit seems to be wrong.",
    Diagnosis.SWAPPED_DIGITS: "Two digits seem to have changed places.",
    Diagnosis.SHIFTED_ROW: "A figure may have slid from another row.",
}
_NEXT_STEPS = {
    Diagnosis.MISSING: "Find it in the source or ask the vendor, and enter it; failing that, exclude the product.",
    Diagnosis.NEIGHBOUR: CHECK_BOTH,
    Diagnosis.CODE: "Compare the code with the source; correct the model if it is wrong, or else accept the row.",
}
_NEXT_STEPS_FOR_TABLES = {
    Diagnosis.KIND: "Check what the source's table lists, and teach it that kind if it was misread.",
    Diagnosis.COLUMN: "Check which of the source's columns they come from, and teach or correct the table.",
    Diagnosis.UNIT: "Check the unit in the source, and enter the factor only if the vendor confirms it.",
}


def as_finding(fault: Fault) -> Finding:
    return _on_table(fault, fault.table) if fault.table else _on_row(fault)


def _on_table(fault: Fault, table: SuspectTable) -> Finding:
    first = table.rows[0]
    scale = table.scale if fault.offer else None
    advice = _NEXT_STEPS_FOR_TABLES[fault.diagnosis]
    if scale:
        advice = f"Check the unit in the source; if it is wrong there, correct the table by the factor {scale:.6g}."
    message = " ".join((table.message, *_withdrawal(fault), advice)) if fault.advises else table.message
    place = (first["catalog_id"], first.kind.name, first["table_id"])
    found = Finding(fault.rule.name, fault.rule.severity, message, *place, field=",".join(table.fields), scale=scale)
    return replace(found, diagnosis=fault.diagnosis.value)


def _on_row(fault: Fault) -> Finding:
    first, row = fault.suspects[0], fault.rows[0]
    offer = {name: _in_printed_scale(value, row.scales.get(name)) for name, value in fault.offer.items()}
    expectations = [offer.get(each.field, _expectation(each)) for each in fault.suspects]
    clauses = [
        statement(row.kind.by_name[each.field], row.printed.get(each.field), expectation)
        for each, expectation in zip(fault.suspects, expectations, strict=True)
    ]
    doubt = sentence(f"{', and '.join(clauses)}: {'; '.join(dict.fromkeys(each.why for each in fault.suspects))}")
    estimated = _expectation(first)
    low, high = estimated if isinstance(estimated, tuple) else (None, None)
    return Finding(
        fault.rule.name,
        fault.rule.severity,
        " ".join((doubt, *_advice(fault, offer))) if fault.advises else doubt,
        *(row["catalog_id"], row.kind.name, row["table_id"], row["row_id"]),
        field=",".join(each.field for each in fault.suspects),
        printed_value=row.printed.get(first.field),
        expected_value=offer.get(first.field),
        # The same misprint in another series or edition has the same cause.
        cause=first.cause or f"{row['vendor']}: {doubt}",
        diagnosis=fault.diagnosis.value,
        expected_low=low,
        expected_high=high,
        expected_values=tuple(offer.items()) if len(offer) > 1 else (),
        other_row_ids=tuple(other["row_id"] for other in fault.other_rows),
    )


def _expectation(suspect: Suspect) -> Expectation:
    expected, scale = suspect.expected, suspect.row.scales.get(suspect.field)
    if not isinstance(expected, Estimate):
        return None if expected is None else _in_printed_scale(expected, scale)
    low, high = (end / (scale or 1) for end in expected.range)
    return outward(low, high, like=suspect.row.printed.get(suspect.field))


def _in_printed_scale(value: float | str, scale: float | None) -> float | str:
    """So that correcting the table by its factor, and then the row, comes out right."""
    return value if isinstance(value, str) else float(f"{value / (scale or 1):.12g}")


def _advice(fault: Fault, offer: dict[str, float | str]) -> list[str]:
    said = [_LIKELY_CAUSES[fault.diagnosis]] if fault.diagnosis in _LIKELY_CAUSES else []
    if fault.other_rows:
        said.append(f"The table prints this once for {len(fault.rows)} rows, and a decision covers them all.")
    if offer:
        row = fault.rows[0]
        values = " and ".join(quantity(value, row.kind.by_name[name]) for name, value in offer.items())
        return [*said, CHECK_AND_CORRECT.format(values)]
    return [*said, *_withdrawal(fault), _NEXT_STEPS.get(fault.diagnosis, CHECK_AND_ENTER)]


def _withdrawal(fault: Fault) -> list[str]:
    return [f"No correction is offered, as {fault.objection}."] if fault.objection else []
