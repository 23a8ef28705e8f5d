"""How much of each table is signed off, and which of the rest most need a person's eyes."""

from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

_PUBLISHED = " UNION ALL ".join(
    f"SELECT unnest(row_ids) AS row_id, checked, {kind in PRODUCT_KINDS} AS is_product FROM {name}"
    for name, kind in KINDS.items()
)
_PRINTED = " UNION ALL ".join(f"SELECT row_id, table_id, catalog_id FROM {kind.rows_table}" for kind in KINDS.values())
ROWS = f"""SELECT *, row_id IN (SELECT row_id FROM verified_rows) AS is_verified
    FROM ({_PRINTED}) JOIN ({_PUBLISHED}) USING (row_id)"""
"""Every printed row that has not been removed."""

_NARROW = """'reading_uncertain', 'heading_unknown', 'kind_unknown', 'unit_inferred', 'number_ambiguous',
    'lesson_unfit', 'lesson_unsure'"""
# The weights only order the list: a table that may be wrong throughout comes before one with a wrong cell.
_RISKS = {
    "read by OCR": (40, "table_id IN (SELECT table_id FROM source_values WHERE origin = 'ocr')"),
    "narrow margin": (35, f"table_id IN (SELECT table_id FROM flags WHERE status = 'open' AND rule IN ({_NARROW}))"),
    "not read whole": (30, "status IN ('unread', 'partial')"),
    "sign-off lapsed": (25, "verified_rows > 0"),
    "no rule can check it": (20, "unchecked_rows > 0"),
    "cells were moved": (15, "table_id IN (SELECT table_id FROM source_values WHERE origin = 'shifted')"),
    "open flags": (10, "table_id IN (SELECT table_id FROM flags WHERE status = 'open')"),
}
_NAMED = ", ".join(f"if({holds}, '{name}', NULL)" for name, (_, holds) in _RISKS.items())
_WEIGHTS = ", ".join(f"'{name}': {weight}" for name, (weight, _) in _RISKS.items())

TABLES = f"""
    WITH counts AS (
        SELECT table_id, count(*) AS published_rows, count(*) FILTER (is_verified) AS verified_rows,
            count(*) FILTER (is_product AND NOT checked) AS unchecked_rows
        FROM ({ROWS}) GROUP BY table_id
    ), counted AS (
        SELECT source_tables.*, coalesce(published_rows, 0) AS published_rows,
            coalesce(verified_rows, 0) AS verified_rows, unchecked_rows,
            coalesce(verified_rows = published_rows, table_id IN (
                SELECT table_id FROM decisions WHERE action = 'verify' AND state = 'applied')) AS verified
        FROM source_tables LEFT JOIN counts USING (table_id)
    ), named AS (
        SELECT * EXCLUDE (unchecked_rows),
            list_filter([{_NAMED}], lambda name: name IS NOT NULL AND NOT verified) AS risks
        FROM counted
    )
    SELECT *, coalesce(list_sum(list_transform(risks, lambda name: MAP {{{_WEIGHTS}}}[name])), 0) AS risk FROM named"""
"""`source_tables`, with `published_rows`, `verified_rows`, `verified`, `risks` and their weight, `risk`."""
OF_ONE_TABLE = """
    SELECT count(*) AS published_rows, count(*) FILTER (row_id IN (SELECT row_id FROM verified_rows)) AS verified_rows
    FROM internal.table_rows ANTI JOIN (FROM decisions WHERE action = 'remove' AND state = 'applied') USING (row_id)
    WHERE table_id = ?"""
RISKIEST_FIRST = "verified, risk DESC, published_rows DESC, catalog_id, source_page, source_line, table_id"
NEEDS_SIGN_OFF = "NOT verified AND (published_rows > 0 OR status IN ('unread', 'partial'))"
