"""The checks that compare catalogs, and the record of which rules could examine each value."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse import tables
from ballscrew.warehouse.editions import has_editions, outdated_sql, product_id_sql
from ballscrew.warehouse.findings import examined_records, finding_record
from ballscrew.warehouse.records import IN_LIST, as_json, column_types, fetch_column, insert, select_records
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = as_json(
    {"kind": kind.name, "field": field.name}
    for kind in KINDS.values()
    for field in kind.fields
    if field.type == "DOUBLE"
)
_EVERY_ROW = " UNION ALL ".join(
    f"SELECT '{name}' AS kind, row_id FROM {kind.rows_table}" for name, kind in KINDS.items()
)
_LIST_VALUES = f"""
    INSERT INTO value_checks BY NAME
    WITH printed AS (
        SELECT DISTINCT catalog_id, kind, row_id, field FROM source_values
        JOIN ({_EVERY_ROW}) USING (row_id)
        SEMI JOIN ({select_records({"kind": "VARCHAR", "field": "VARCHAR"})}) USING (kind, field)
        WHERE printed_text IS NOT NULL
    ), examined AS (
        SELECT row_id, field, list_sort(list(rule)) AS rules, bool_or(rule NOT {IN_LIST}) AS guarded
        FROM (SELECT DISTINCT unnest(row_ids) AS row_id, field, rule FROM internal.examined) GROUP BY ALL
    )
    SELECT printed.*, coalesce(rules, []) AS rules, coalesce(guarded, false) AS guarded
    FROM printed LEFT JOIN examined USING (row_id, field) ORDER BY {tables.VALUE_CHECKS.order}
"""


def compare_catalogs(con: Connection, added_prefix: str) -> set[str]:
    """Replace the findings that compare catalogs, and return the catalogs whose findings differ from before."""
    from ballscrew_checks.registry import COARSE_RULES
    from ballscrew_checks.validate import examine_across

    frames = {kind.name: undoubted_rows(con, kind, added_prefix) for kind in KINDS.values()}
    outcome = examine_across(frames)
    con.execute("DELETE FROM internal.examined WHERE catalog_id IS NULL; DELETE FROM value_checks")
    insert(con, tables.EXAMINED, examined_records(outcome.examined, None))
    con.execute(_LIST_VALUES, [_NUMBERS, as_json(COARSE_RULES)])
    findings = (*outcome.findings, *_unchecked(con, frames))
    records = as_json(finding_record(finding, across=True) for finding in findings)
    con.execute(f"CREATE TEMP TABLE across AS {select_records(column_types(tables.FINDINGS))}", [records])
    before, after = "(FROM internal.findings WHERE across)", "(FROM temp.across)"
    differing = fetch_column(con, f"SELECT catalog_id FROM (({before} EXCEPT {after}) UNION ({after} EXCEPT {before}))")
    con.execute(f"DELETE FROM internal.findings WHERE across; INSERT INTO internal.findings BY NAME {after}")
    return set(differing)


def _unchecked(con: Connection, frames: Mapping[str, "pd.DataFrame"]) -> list[Finding]:
    from ballscrew_checks.evidence.nuts import RATINGS
    from ballscrew_checks.evidence.small_series import RATED_KINDS
    from ballscrew_checks.unchecked import RULES_WITH_RELATIVES, notices

    query = f"SELECT DISTINCT unnest(row_ids) FROM internal.examined WHERE rule {IN_LIST} AND field = ?"
    compared = {name: fetch_column(con, query, [as_json(RULES_WITH_RELATIVES), name]) for name in RATINGS}
    return [
        each for kind in RATED_KINDS if len(frames[kind.name]) for each in notices(kind, frames[kind.name], compared)
    ]


def undoubted_rows(con: Connection, kind: Kind, added_prefix: str) -> "pd.DataFrame":
    """The printed rows, less the numbers that are no witness: doubted by their own catalog's rules, or outdated."""
    from ballscrew_checks.registry import RULES

    # Added rows come and go without a build, so no finding may rest on one.
    query = f"FROM {kind.rows_table} WHERE NOT starts_with(row_id, ?) ORDER BY catalog_id, row_id"
    frame = con.execute(query, [added_prefix]).df()
    printed = f"(SELECT *, {product_id_sql(kind)} AS product_id FROM {kind.rows_table})"
    outdated = f"UNION SELECT row_id, field FROM ({outdated_sql(kind, printed)})" if has_editions(con) else ""
    doubts = f"""SELECT field, list(row_id) FROM (
        SELECT row_id, unnest(string_split(field, ',')) AS field FROM internal.findings
        WHERE kind = ? AND row_id IS NOT NULL AND NOT across AND rule {IN_LIST} {outdated}) GROUP BY field"""
    for name, row_ids in con.execute(doubts, [kind.name, as_json(list(RULES))]).fetchall() if len(frame) else ():
        if kind.by_name[name].type == "DOUBLE" and name not in kind.identity:
            frame[name] = frame[name].mask(frame["row_id"].isin(row_ids))
    return frame
