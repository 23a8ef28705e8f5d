"""Run the checks on corrections and added rows that have not been saved yet."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.added_rows import ADDED
from ballscrew.curate.decision_log import Decision
from ballscrew.curate.derived import with_derived
from ballscrew.curate.evidence import PrintedRow, Subject
from ballscrew.curate.rulings import new_values
from ballscrew.warehouse.comparisons import undoubted_rows
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis, Finding
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.wording import label

PendingDecision = tuple[Decision, Subject]
_NEW_ROW = "new row"
"""Stands for an added row's id, which differs between a preview and its save."""


def objections(con: Connection, proposals: Sequence[PendingDecision]) -> dict[str, list[Finding]]:
    """By decision id, the errors and warnings that each would leave on its value or newly cause."""
    batches = defaultdict(list)
    for decision, subject in proposals:
        if decision.action in ("correct", "add") and decision.kind:
            batches[decision.catalog_id, decision.kind].append((decision, subject))
    found = {}
    for (catalog_id, kind), batch in batches.items():
        findings = _check_with(con, catalog_id, KINDS[kind], batch)
        query = """SELECT rule, place, unnest(string_split(field, ',')) FROM (
            SELECT rule, field, unnest([coalesce(row_id, table_id)] || coalesce(other_row_ids, [])) AS place
            FROM flags WHERE catalog_id = ?)"""
        known = set(con.execute(query, [catalog_id]).fetchall())
        cleared = {(one.row_id, name) for one, _ in batch for name, value in one.corrected.items() if value is None}
        findings = [
            finding for finding in findings if not {(finding.row_id, name) for name in _fields(finding)} <= cleared
        ]
        for decision, subject in batch:
            places = {row[name] for row in subject.rows for name in ("row_id", "table_id")} | {_checked_as(decision)}
            found[decision.id] = [
                _as_proposed(finding, decision) if _is_about(finding, decision) else finding
                for finding in findings
                if (place := finding.row_id or finding.table_id) in places - {None}
                and (
                    _is_about(finding, decision)
                    or not {(finding.rule, place, name) for name in _fields(finding)} <= known
                )
            ]
            found[decision.id] += _doubted_factor(con, decision)
    return found


def current_rows(con: Connection, kind: Kind, column: str, value: str) -> dict[str, Record]:
    """The rows with this value in this column, as corrected and without the removed ones."""
    query = f"""FROM {kind.rows_table}
        ANTI JOIN (SELECT row_id FROM decisions WHERE action = 'remove' AND state = 'applied') USING (row_id)
        WHERE {column} = ? ORDER BY source_page, source_line, row_id"""
    return with_corrections(con, kind, fetch(con, query, [value]))


def with_corrections(con: Connection, kind: Kind, printed: Sequence[Record]) -> dict[str, Record]:
    rows: dict[str, Record] = {row["row_id"]: PrintedRow(row) for row in printed}
    for correction in fetch(con, f"FROM corrections WHERE row_id {IN_LIST}", [as_json(rows)]):
        text = correction["corrected_value"]
        as_type = {"DOUBLE": float, "BOOLEAN": "true".__eq__}.get(kind.by_name[correction["field"]].type, str)
        rows[correction["row_id"]][correction["field"]] = text and as_type(text)
    return rows


def _fields(finding: Finding) -> list[str]:
    return (finding.field or "").split(",")


def _doubted_factor(con: Connection, decision: Decision) -> list[Finding]:
    """A factor makes a misread table pass, though its values were right as printed."""
    query = f"SELECT rule, message FROM flags WHERE flag_id = ? AND diagnosis {IN_LIST}"
    parameters = [decision.flag_id, as_json((Diagnosis.KIND.value, Diagnosis.COLUMN.value))]
    flags = fetch(con, query, parameters) if decision.scale else []
    return [Finding(flag["rule"], "warning", flag["message"], decision.catalog_id) for flag in flags]


def _as_proposed(finding: Finding, decision: Decision) -> Finding:
    """The rules take the reviewer's values for printed ones."""
    message = finding.message
    for name in decision.corrected or _fields(finding):
        message = re.sub(f"({re.escape(label(name))}) is printed as ", r"\1 would be ", message, flags=re.IGNORECASE)
    return replace(finding, message=message)


def _checked_as(decision: Decision) -> str | None:
    return f"{_NEW_ROW} {decision.model}" if decision.action == "add" else decision.row_id


def _is_about(finding: Finding, decision: Decision) -> bool:
    if finding.row_id != _checked_as(decision):
        return False
    return bool({*_fields(finding)} & {*(decision.corrected or (decision.field or "").split(","))})


def _check_with(con: Connection, catalog_id: str, kind: Kind, batch: Sequence[PendingDecision]) -> list[Finding]:
    """The whole catalog is checked, since a rule measures a row against its peers."""
    rows = {row_id: dict(row) for row_id, row in current_rows(con, kind, "catalog_id", catalog_id).items()}
    for decision, subject in batch:
        if decision.action == "add":
            rows[decision.id] = subject.rows[0] | {"row_id": _checked_as(decision)}
            continue
        for row, changes in new_values(kind, decision, subject):
            if row["row_id"] in rows:
                fields = {name: value for name, value in changes.items() if name in kind.by_name}
                rows[row["row_id"]] |= with_derived(kind, rows[row["row_id"]], fields)
    columns = list(next(iter(rows.values()), ()))
    findings = _findings(kind.name, tuple(columns), tuple(tuple(map(row.get, columns)) for row in rows.values()))
    doubted = {(finding.row_id, name) for finding in findings for name in _fields(finding)}
    proposed = {row["row_id"] for _, subject in batch for row in subject.rows} | {_checked_as(one) for one, _ in batch}
    borrowed = _with_relatives(con, kind, list(rows.values()), proposed)
    return [*findings, *(each for each in borrowed if (each.row_id, _fields(each)[0]) not in doubted)]


def _with_relatives(con: Connection, kind: Kind, rows: list[Record], proposed: set[str | None]) -> list[Finding]:
    """A small series is held against the other catalogs, as it is in a build."""
    import pandas as pd

    from ballscrew_checks.evidence.small_series import RATED_KINDS, series_of
    from ballscrew_checks.validate import check_borrowing

    own = pd.DataFrame(rows)
    if kind not in RATED_KINDS or own.empty or not series_of(own)["is_small"][own["row_id"].isin(proposed)].any():
        return []
    printed = undoubted_rows(con, kind, ADDED)
    others = printed[printed["catalog_id"] != rows[0]["catalog_id"]]
    return check_borrowing(kind, pd.DataFrame([*rows, *others.to_dict("records")]), rows[0]["catalog_id"])


@lru_cache(maxsize=4)
def _findings(kind: str, columns: tuple[str, ...], rows: tuple[tuple[object, ...], ...]) -> list[Finding]:
    """Kept, since a save checks the very rows that its preview did."""
    import pandas as pd

    from ballscrew_checks.validate import check_catalog

    findings = check_catalog({kind: pd.DataFrame(list(rows), columns=list(columns))}, offers=False)
    return [finding for finding in findings if finding.severity != "info"]
