"""Rows that the reader missed and a reviewer typed in. They stand with the printed rows while their decisions do."""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.derived import with_derived
from ballscrew.extract.parse.model_codes import screw_sizes
from ballscrew.warehouse.census import list_unread_codes
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch, fetch_column, insert
from ballscrew.warehouse.tables import SOURCE_VALUES, TABLE_ROWS, rows_table
from ballscrew_checks.fields import Kind

ADDED = "added"
"""Starts the id of an added row. The others are hexadecimal."""
_IS_ADDED = f"starts_with(row_id, '{ADDED}')"
_TABLE_CHANGED = "its table has changed or gone; add the row again if it is still missed"


def place_added_rows(con: Connection, kind: Kind, decisions: Sequence[Decision]) -> dict[str, tuple[str, str]]:
    """Replaces those of the catalogs in scope. Returns the state of each decision that has lapsed, and why."""
    in_scope = f"{_IS_ADDED} AND catalog_id IN (SELECT catalog_id FROM scope)"
    if earlier := fetch_column(con, f"DELETE FROM {kind.rows_table} WHERE {in_scope} RETURNING row_id"):
        for table in (SOURCE_VALUES, TABLE_ROWS):
            con.execute(f"DELETE FROM {table.name} WHERE row_id {IN_LIST}", [as_json(earlier)])
    if not (decisions or earlier):
        return {}
    tables = tables_by_id(con, [each.table_id for each in decisions])
    current = [each for each in decisions if each.table_id in tables]
    rows = [added_row(kind, each, tables[each.table_id or ""]) for each in current]
    insert(con, rows_table(kind), rows)
    insert(con, TABLE_ROWS, rows)
    insert(
        con,
        SOURCE_VALUES,
        [value for each, row in zip(current, rows, strict=True) for value in _sources(kind, each, row)],
    )
    list_unread_codes(con, ADDED)
    return {each.id: ("stale", _TABLE_CHANGED) for each in decisions if each not in current}


def tables_by_id(con: Connection, table_ids: Sequence[str | None]) -> dict[str, Record]:
    query = (
        f"SELECT source_tables.*, vendor FROM source_tables JOIN catalogs USING (catalog_id) WHERE table_id {IN_LIST}"
    )
    return {table["table_id"]: table for table in fetch(con, query, [as_json(table_ids)])}


def added_row(kind: Kind, decision: Decision, table: Record) -> Record:
    """With what the typed values imply."""
    given = _sizes_in_code(kind, decision.corrected) | dict(decision.corrected)
    place = {name: table[name] for name in ("catalog_id", "table_id", "vendor", "source_line", "source_page")}
    return dict.fromkeys(kind.by_name) | with_derived(kind, {}, given) | place | {"row_id": decision.row_id}


def _sizes_in_code(kind: Kind, typed: Record) -> Record:
    sizes = screw_sizes(str(typed.get("model"))) if "code_lead_mm" in kind.by_name else ()
    diameter = typed.get("shaft_diameter_mm")
    if size := min(sizes, key=lambda size: abs(size.diameter - (diameter or size.diameter)), default=None):
        stated = {"nominal_diameter_mm": size.diameter, "shaft_diameter_mm": size.diameter}
        return stated | {"lead_mm": size.lead, "code_lead_mm": size.lead}
    return {"nominal_diameter_mm": diameter} if diameter and "nominal_diameter_mm" in kind.by_name else {}


def _sources(kind: Kind, decision: Decision, row: Record) -> list[Record]:
    place = {name: row[name] for name in ("row_id", "catalog_id", "table_id", "source_line", "source_page")}
    names = (name for name in kind.by_name if row[name] is not None and name != "vendor")
    return [
        place | {"field": name, "origin": "reviewer" if name in decision.corrected else "derived"} for name in names
    ]
