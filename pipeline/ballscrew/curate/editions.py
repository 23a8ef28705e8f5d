"""Lets the newest edition of a product speak, and finds the products that a newer edition has dropped."""

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.evidence import label_sql
from ballscrew.curate.rulings import RowField, Rulings
from ballscrew.warehouse.editions import has_editions, newer_sql, outdated_sql
from ballscrew.warehouse.records import IN_LIST, as_json, fetch_column, select_records
from ballscrew.warehouse.tables import EDITION_CHANGES
from ballscrew_checks.fields import Kind

# What a catalog may leave unsaid of a product, and still list it.
_OPTIONAL_NAMES = ("process", "variant")


def apply_editions(con: Connection, kind: Kind, rulings: Rulings, among_models: str) -> set[RowField]:
    """Empties the outdated cells of `temp.work_<kind>` and returns them, and fills `temp.dropped`."""
    in_scope = f"vendor IN (FROM scope_vendors) AND kind = '{kind.name}' AND {among_models}"
    con.execute(f"DELETE FROM edition_changes WHERE {in_scope}")
    if not has_editions(con):
        return set()
    work = f"work_{kind.name}"
    # A reviewer who accepts the older value, knowing the newer, overrules the order of editions.
    accepted = as_json({"row_id": row_id, "field": name} for row_id, name in rulings.accepted)
    cells = select_records({"row_id": "VARCHAR", "field": "VARCHAR"})
    query = f"FROM ({outdated_sql(kind, work)}) ANTI JOIN ({cells}) USING (row_id, field)"
    con.execute(f"CREATE OR REPLACE TEMP TABLE newer AS {query}", [accepted])
    con.execute(
        f"""INSERT INTO outdated SELECT DISTINCT row_id, field FROM newer;
            INSERT INTO edition_changes BY NAME
            SELECT product_id, '{kind.name}' AS kind, vendor, label AS model, field, old_value, old_catalog_id,
                unnest(arg_min({{'new_value': new_value, 'new_catalog_id': new_catalog_id}},
                    (edition_date, new_catalog_id)))
            FROM newer JOIN (SELECT row_id, vendor, {label_sql(kind)} AS label FROM {work}) USING (row_id)
            WHERE old_value IS NOT NULL
            GROUP BY product_id, vendor, label, field, old_value, old_catalog_id ORDER BY {EDITION_CHANGES.order}"""
    )
    if "model" in kind.by_name:
        con.execute(f"INSERT INTO dropped {_dropped_sql(kind, work)}")
    for name in fetch_column(con, "SELECT DISTINCT field FROM newer"):
        row_ids = fetch_column(con, "SELECT row_id FROM newer WHERE field = ?", [name])
        con.execute(f"UPDATE {work} SET {name} = NULL WHERE row_id {IN_LIST}", [as_json(row_ids)])
    return set(con.execute("SELECT row_id, field FROM newer").fetchall())


def _dropped_sql(kind: Kind, work: str) -> str:
    """An edition whose table of the series was not read whole proves nothing."""
    series = "series" if "series" in kind.by_name else "regexp_extract(model, '^\\pL*')"
    optional = [name for name in _OPTIONAL_NAMES if name in kind.by_name]
    names = [name for name in kind.identity if name not in optional]
    process = "process" if "process" in kind.by_name else "NULL::VARCHAR"
    same_product = " AND ".join(
        [
            *(f"own.{name} IS NOT DISTINCT FROM other.{name}" for name in names),
            *(f"coalesce(own.{name} = other.{name}, true)" for name in optional),
        ]
    )
    return f"""
        WITH dated AS (
            SELECT listed.*, {series} AS family, {process} AS made, edition_date
            FROM {work} AS listed JOIN catalogs USING (catalog_id) WHERE edition_date IS NOT NULL
        ), last_listed AS (
            SELECT own.product_id, own.vendor, own.family, own.made, max(other.edition_date) AS edition_date
            FROM dated AS own JOIN dated AS other ON {same_product} GROUP BY ALL
        ), editions AS (
            SELECT vendor, family, made, edition_date
            FROM (SELECT catalog_id, table_id, {series} AS family, {process} AS made FROM {kind.rows_table})
            JOIN catalogs USING (catalog_id)
            LEFT JOIN (SELECT table_id, status = 'partial' AS in_part FROM source_tables) USING (table_id)
            GROUP BY ALL HAVING NOT coalesce(bool_or(in_part), false)
        )
        SELECT DISTINCT product_id FROM last_listed AS own SEMI JOIN editions AS later
            ON own.vendor = later.vendor AND own.family IS NOT DISTINCT FROM later.family
            AND coalesce(own.made = later.made, true) AND {newer_sql("later.edition_date", "own.edition_date")}"""
