"""One product with the source of each value, its flags and its decisions."""

import json
from collections.abc import Iterable

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.history import past_of
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch
from ballscrew.warehouse.tables import product_table
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import FEW_RELATIVES, RATINGS_UNCHECKED
from ballscrew_checks.kinds import KINDS

_SOURCES = f"""
    SELECT field, catalog_id, file_name, source_line, source_page, source_sheet, heading, printed_text, printed_unit,
        origin, row_id, source_file, rules AS checked_by, guarded
    FROM source_values JOIN catalogs USING (catalog_id) LEFT JOIN value_checks USING (catalog_id, row_id, field)
    WHERE catalog_id {IN_LIST} AND row_id {IN_LIST} ORDER BY catalog_id, source_line, row_id, field"""
_FLAGS = """
    SELECT flag_id, severity, status, catalog_id, rule, field, message, decision_id FROM flags
    WHERE flag_id IN (SELECT flag_id FROM product_flags WHERE product_id = ?)
    ORDER BY status <> 'open', list_position(['error', 'warning', 'info'], severity), catalog_id, flag_id"""
_DECISIONS = """
    SELECT decision_id, action, state, field, corrected, scale, decided_by, decided_at, reason FROM decisions
    WHERE product_id = $1 OR flag_id IN (SELECT flag_id FROM product_flags WHERE product_id = $1)
        OR decision_id IN (SELECT decision_id FROM corrections WHERE product_id = $1)
    ORDER BY decided_at, decision_id"""
_EDITION_CHANGES = """
    SELECT field, old_value, new_value, old_catalog_id, new_catalog_id FROM edition_changes
    WHERE product_id = ? AND field <> 'attributes' ORDER BY field, old_catalog_id"""


def describe_product(con: Connection, kind: Kind, product: Record) -> Record:
    """The product's columns, its `caveat`, and lists `sources`, `flags`, `decisions`, `corrections`, `stale_catalogs`,
    `edition_changes` and `history`."""
    product_id, row_ids = [product["product_id"]], as_json(product["row_ids"])
    rows = {row["row_id"]: row for row in fetch(con, f"FROM {kind.rows_table} WHERE row_id {IN_LIST}", [row_ids])}
    catalog_ids = as_json(row["catalog_id"] for row in rows.values())
    sources = fetch(con, _SOURCES, [catalog_ids, row_ids])
    stale = f"SELECT catalog_id, reason FROM catalogs WHERE status = 'stale' AND catalog_id {IN_LIST} ORDER BY ALL"
    corrections = (
        "SELECT DISTINCT field, corrected_value, decision_id FROM corrections WHERE product_id = ? ORDER BY ALL"
    )
    flags = fetch(con, _FLAGS, product_id)
    return {
        "table": kind.name,
        **product,
        "caveat": caveat_of(product, flags),
        "attributes": json.loads(product.get("attributes") or "{}"),
        "sources": [source | {"value": rows[source["row_id"]].get(source["field"])} for source in sources],
        "flags": flags,
        "decisions": fetch(con, _DECISIONS, product_id),
        "corrections": fetch(con, corrections, product_id),
        "stale_catalogs": fetch(con, stale, [catalog_ids]),
        "edition_changes": fetch(con, _EDITION_CHANGES, product_id),
        "history": past_of(con, product["product_id"]),
    }


def caveat_of(product: Record, flags: Iterable[Record]) -> str | None:
    """What belongs beside its status, where neither the rules nor a reviewer have examined it closely."""
    if product["verified"]:
        return None
    raised = {flag["rule"] for flag in flags if flag["status"] in ("open", "noted")}
    if product["checked"] is False or RATINGS_UNCHECKED in raised:
        return "not checked"
    return "only roughly checked" if FEW_RELATIVES in raised else None


def describe_removed(con: Connection, product: Record) -> Record:
    """The same for one of `removed_products`, whose sources went with it."""
    lists = ("sources", "flags", "decisions", "corrections", "stale_catalogs", "edition_changes")
    columns = dict.fromkeys(product_table(KINDS[product["table"]]).columns) | product
    gone = {"status": "removed", "caveat": None, "attributes": product.get("attributes") or {}}
    return columns | gone | {name: [] for name in lists} | {"history": past_of(con, product["product_id"])}
