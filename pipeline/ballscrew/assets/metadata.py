"""Rows as what Dagster shows of an asset or a check. They go in tables, where a catalog's text stays text."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dagster as dg

from ballscrew.warehouse.records import as_text
from ballscrew_checks.fields import Field

Metadata = dict[str, Any]
GROUP = "ballscrew"
PREVIEW_ROWS = 5
_PREVIEW_COLUMNS = 12
# The event log is no place for a whole queue; the `flags` table has every row.
_FAILURES_SHOWN = 500


def describe_table(
    fields: Iterable[Field], count: int, rows: Sequence[Mapping[str, Any]], *, partial: bool
) -> Metadata:
    """`rows` are the first few. A `partial` table is one partition's."""
    columns = [dg.TableColumn(field.name, field.type, field.description) for field in fields]
    metadata = {"dagster/row_count": count, "dagster/column_schema": dg.TableSchema(columns)}
    if partial:
        metadata["dagster/partition_row_count"] = count
    if first := rows[:PREVIEW_ROWS]:
        filled = [column.name for column in columns if any(row.get(column.name) is not None for row in first)]
        metadata["preview"] = _table(first, filled[:_PREVIEW_COLUMNS])
    return metadata


def check_result(
    key: dg.AssetCheckKey, rows: Sequence[Mapping[str, Any]], totals: Metadata | None = None
) -> dg.AssetCheckResult:
    """Fails if there are any rows, and shows them as a table, errors first."""
    metadata: Metadata = {"failures": len(rows), **(totals or {})}
    errors = [row for row in rows if row.get("severity") == "error"]
    if rows:
        shown = [*errors, *(row for row in rows if row.get("severity") != "error")][:_FAILURES_SHOWN]
        metadata["failing_rows"] = _table(shown, list(rows[0]))
    severity = dg.AssetCheckSeverity.ERROR if errors else dg.AssetCheckSeverity.WARN
    return dg.AssetCheckResult(
        asset_key=key.asset_key, check_name=key.name, passed=not rows, severity=severity, metadata=metadata
    )


def _table(rows: Sequence[Mapping[str, Any]], names: Sequence[str]) -> dg.TableMetadataValue:
    records = [dg.TableRecord({name: _plain(row.get(name)) for name in names}) for row in rows]
    return dg.MetadataValue.table(records, dg.TableSchema([dg.TableColumn(name) for name in names]))


def _plain(value: object) -> str | float | None:
    if isinstance(value, int | float):
        return value
    text = as_text(value)
    return text and text.encode(errors="replace").decode()
