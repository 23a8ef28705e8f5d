"""Findings to flags: ids, products and statuses."""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.evidence import Subject, digest_flag
from ballscrew.curate.rulings import SETTLED, Rulings, conflicts
from ballscrew.warehouse.findings import finding_record
from ballscrew.warehouse.records import IN_LIST, as_json, column_types, fetch, select_records
from ballscrew.warehouse.tables import FINDINGS, FLAGS
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

_UNITS = as_json(
    {"kind": kind.name, "field": field.name, "unit": field.unit}
    for kind in KINDS.values()
    for field in kind.fields
    if field.unit
)
# The id leaves out values, lines and wording, which change. It starts with a letter so that no spreadsheet
# reads it as a number.
_RAISE_FLAGS = f"""
    CREATE OR REPLACE TEMP TABLE new_flags AS
    WITH raised AS (
        FROM internal.findings WHERE catalog_id IN (SELECT catalog_id FROM scope)
            AND coalesce(kind, '') IN (FROM scope_kinds)
            AND (? OR row_id IS NULL OR row_id IN (SELECT row_id FROM placed))
        UNION ALL BY NAME {select_records(column_types(FINDINGS))}
    ), keyed AS (
        SELECT *, json_array(catalog_id, kind, rule, coalesce(row_id, table_id), field)::VARCHAR AS key FROM raised
    )
    SELECT keyed.* EXCLUDE (key, across), vendor, product_id, model, unit,
        'f' || left(md5(key || row_number() OVER (
            PARTITION BY key ORDER BY across, printed_value, expected_value, message, severity)), 11) AS flag_id,
        if(severity = 'info', 'noted', 'open') AS status,
        if(keyed.row_id IS NULL, source.source_line, placed.source_line) AS source_line,
        if(keyed.row_id IS NULL, source.source_page, placed.source_page) AS source_page,
        NULL::VARCHAR AS decision_id
    FROM keyed
    JOIN scope USING (catalog_id)
    LEFT JOIN placed ON placed.row_id = keyed.row_id
    LEFT JOIN source_tables AS source ON source.table_id = keyed.table_id
    LEFT JOIN ({select_records(dict.fromkeys(("kind", "field", "unit"), "VARCHAR"))}) AS units
        ON units.kind = keyed.kind AND units.field = split_part(keyed.field, ',', 1)
"""

# A table's flag stays open, since the products that only its edition lists still rest on it.
_NOTE_OUTDATED = """
    UPDATE new_flags SET status = 'noted' WHERE other_row_ids IS NULL AND EXISTS (
        FROM outdated WHERE outdated.row_id = new_flags.row_id AND outdated.field IN string_split(new_flags.field, ','))
"""

_LINK_PRODUCTS = """
    CREATE OR REPLACE TEMP TABLE new_product_flags AS
    SELECT product_id, flag_id FROM new_flags WHERE product_id IS NOT NULL
    UNION
    SELECT product_id, flag_id FROM (
        SELECT flag_id, field, kind, unnest(other_row_ids) AS row_id FROM new_flags
        UNION ALL
        SELECT flag_id, field, kind, member.row_id FROM new_flags AS flag
        JOIN internal.table_rows AS member USING (table_id) WHERE flag.row_id IS NULL
    ) AS wider JOIN placed USING (row_id, kind)
    LEFT JOIN (SELECT row_id, list(field) AS outdated_fields FROM outdated GROUP BY row_id) USING (row_id)
    WHERE product_id IS NOT NULL AND list_has_all(outdated_fields, string_split(field, ',')) IS NOT TRUE
"""

_EXCLUDE_PRODUCTS = f"""
    CREATE OR REPLACE TEMP TABLE excluded_products AS
    SELECT product_id, min(decision_id) AS decision_id
    FROM ({select_records({"row_id": "VARCHAR", "decision_id": "VARCHAR"})}) JOIN placed USING (row_id)
    WHERE product_id IS NOT NULL GROUP BY ALL
"""

_JUDGE_PRODUCTS = """
    UPDATE new_flags SET status = 'excluded', decision_id = excluded_products.decision_id FROM excluded_products
    WHERE new_flags.product_id = excluded_products.product_id AND status = 'open' AND other_row_ids IS NULL;

    CREATE OR REPLACE TEMP TABLE verdicts AS
    SELECT product_id, 'excluded' AS verdict FROM excluded_products
    UNION ALL
    SELECT link.product_id, if(bool_or(severity = 'error'), 'error', 'warning')
    FROM new_product_flags AS link JOIN new_flags USING (flag_id)
    WHERE status = 'open' AND link.product_id NOT IN (SELECT product_id FROM excluded_products) GROUP BY link.product_id
"""

_REPLACE_FLAGS = f"""
    DELETE FROM product_flags WHERE product_id IN (FROM old_products);
    DELETE FROM flags WHERE flag_id IN (SELECT flag_id FROM old_flags);
    INSERT INTO flags BY NAME FROM new_flags ORDER BY {FLAGS.order};
    INSERT INTO product_flags FROM new_product_flags ORDER BY ALL
"""


def raise_flags(con: Connection, disagreements: Sequence[Finding], *, every_row: bool) -> None:
    """Make `temp.new_flags`, as yet undecided: those on tables, and those on every row or only on the placed ones."""
    records = as_json(finding_record(finding, across=True) for finding in disagreements)
    con.execute(_RAISE_FLAGS, [every_row, records, _UNITS])
    con.execute(_NOTE_OUTDATED)
    con.execute(_LINK_PRODUCTS)


def rule_on_rowless(con: Connection, rulings: Rulings, decisions: Sequence[Decision]) -> None:
    """A decision on an unread table or a whole catalog holds for as long as its flag does."""
    if not decisions:
        return
    flags = fetch(con, f"FROM new_flags WHERE flag_id {IN_LIST}", [as_json(each.flag_id for each in decisions)])
    digests = {flag["flag_id"]: digest_flag(flag) for flag in flags}
    current = [decision for decision in decisions if digests.get(decision.flag_id) == decision.digest]
    rulings.lapsed |= {decision.id: ("stale", "its flag has changed or gone") for decision in decisions}
    clashes = conflicts([(decision, Subject()) for decision in current])
    for decision in current:
        del rulings.lapsed[decision.id]
        if decision.id not in clashes:
            rulings.by_flag[decision.flag_id or ""] = (SETTLED[decision.action], decision.id)
    rulings.lapsed |= clashes


def settle_flags(con: Connection, rulings: Rulings) -> None:
    """Give each flag its status, make `temp.verdicts` for the products, and replace the flags in scope."""
    touched = fetch(
        con,
        f"FROM new_flags WHERE flag_id {IN_LIST} OR row_id {IN_LIST}",
        [as_json(rulings.by_flag), as_json({row_id for row_id, _, _ in rulings.by_value} | {*rulings.removed_rows})],
    )
    settled = [
        {"flag_id": flag["flag_id"], "status": verdict[0], "decision_id": verdict[1]}
        for flag in touched
        if (verdict := rulings.status_of(flag))
    ]
    if settled:
        con.execute(
            f"""UPDATE new_flags SET status = settled.status, decision_id = settled.decision_id
                FROM ({select_records(dict.fromkeys(settled[0], "VARCHAR"))}) AS settled
                WHERE new_flags.flag_id = settled.flag_id""",
            [as_json(settled)],
        )
    excluded = ({"row_id": row, "decision_id": decision} for row, decision in rulings.excluded_rows.items())
    con.execute(_EXCLUDE_PRODUCTS, [as_json(excluded)])
    con.execute(_JUDGE_PRODUCTS)
    con.execute(_REPLACE_FLAGS)
