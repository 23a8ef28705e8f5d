"""The printed numbers that no rule guards."""

from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.warehouse.records import Record, fetch, fetch_column
from ballscrew_checks.kinds import KINDS

_WANTED = "catalog_id = coalesce($catalog, catalog_id) AND kind = coalesce($kind, kind)"


def unguarded_counts(con: Connection, catalog: str | None, kind: str | None) -> list[Record]:
    _require_record(con, catalog)
    query = f"""SELECT catalog_id, kind, field, count(*) FILTER (NOT guarded) AS unguarded, count(*) AS printed
        FROM value_checks WHERE {_WANTED} GROUP BY ALL HAVING unguarded > 0 ORDER BY ALL"""
    return fetch(con, query, {"catalog": catalog, "kind": kind})


def unguarded_values(con: Connection, catalog: str | None, kind: str | None, field: str) -> list[Record]:
    _require_record(con, catalog)
    if not any(field in each.by_name for each in KINDS.values()):
        raise InputError(field, "is no column of any kind; without --field, the columns are listed")
    query = f"""SELECT catalog_id, kind, row_id, field, printed_text, printed_unit, source_page, source_line
        FROM value_checks JOIN source_values USING (catalog_id, row_id, field)
        WHERE {_WANTED} AND field = $field AND NOT guarded ORDER BY catalog_id, source_page, source_line, row_id"""
    return fetch(con, query, {"catalog": catalog, "kind": kind, "field": field})


def _require_record(con: Connection, catalog: str | None) -> None:
    """An empty answer must mean that all is guarded."""
    recorded = fetch_column(con, "SELECT DISTINCT catalog_id FROM value_checks ORDER BY ALL")
    if not recorded:
        raise InputError("the database", "does not say what was checked; run `ballscrew build` again")
    if catalog and catalog not in recorded:
        raise InputError(catalog, f"is no catalog with printed numbers; choose from {', '.join(recorded)}")
