"""What the checks return, as records of the internal tables."""

from ballscrew.warehouse.records import Record, as_text
from ballscrew.warehouse.tables import FINDINGS
from ballscrew_checks.findings import Coverage, Finding

_FINDING_FIELDS = [name for name in FINDINGS.columns if name != "across"]


def finding_record(finding: Finding, *, across: bool) -> Record:
    return {name: getattr(finding, name) for name in _FINDING_FIELDS} | {
        "printed_value": as_text(finding.printed_value),
        "expected_value": as_text(finding.expected_value),
        "expected_values": dict(finding.expected_values) or None,
        "other_row_ids": finding.other_row_ids or None,
        "across": across,
    }


def examined_records(examined: Coverage, catalog_id: str | None) -> list[Record]:
    return [
        {"catalog_id": catalog_id, "rule": rule, "field": name, "row_ids": row_ids}
        for (rule, name), row_ids in sorted(examined.items())
    ]
