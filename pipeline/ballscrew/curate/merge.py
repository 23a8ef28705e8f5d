"""The printed rows of one kind to its products. SQL does the bulk; Python sees only rows that differ."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.disputes import Suspicion, compared_fields, resolve
from ballscrew.curate.editions import apply_editions
from ballscrew.curate.evidence import group_by_product, label_sql
from ballscrew.curate.rulings import RowField, Rulings
from ballscrew.warehouse.editions import product_id_sql
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch, select_records
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Finding


def prepare_rows(con: Connection, kind: Kind, rulings: Rulings, among_models: str) -> list[Finding]:
    """Make `temp.work_<kind>`: the rows in scope, corrected, with the rows of each product agreeing."""
    work = f"work_{kind.name}"
    con.execute(
        f"""CREATE OR REPLACE TEMP TABLE {work} AS SELECT *, {product_id_sql(kind)} AS product_id,
                row_id {IN_LIST} AS is_verified, row_id {IN_LIST} AS vouches
            FROM {kind.rows_table} WHERE catalog_id IN (SELECT catalog_id FROM scope) AND {among_models}""",
        [as_json(rulings.verified_rows)] * 2,
    )
    columns = f"'{kind.name}', {label_sql(kind)}, source_line, source_page"
    if removed := rulings.removed_rows:
        con.execute(
            f"INSERT INTO placed SELECT row_id, NULL, {columns} FROM {work} WHERE row_id {IN_LIST}", [as_json(removed)]
        )
        con.execute(f"DELETE FROM {work} WHERE row_id {IN_LIST}", [as_json(removed)])
    corrections = [(cell, correction.value) for cell, correction in rulings.corrections.items()]
    if renamed := [(cell, value) for cell, value in corrections if cell[1] in (*kind.identity, "series")]:
        _overwrite(con, kind, renamed)
        con.execute(f"UPDATE {work} SET product_id = {product_id_sql(kind)}")
    outdated = apply_editions(con, kind, rulings, among_models)
    disputed = _disputed_products(con, kind)
    suspicion = _suspicion(con, [row["row_id"] for rows in disputed for row in rows])
    values = {cell: value for cell, value in corrections if cell not in outdated}
    findings: list[Finding] = []
    overruled: set[str] = set()
    decided = {row_id for row_id, _ in (*rulings.corrections, *rulings.accepted)}
    for rows in disputed:
        is_decided = any(row["row_id"] in decided for row in rows)
        found, settled = resolve(kind, rows, suspicion, rulings if is_decided else None)
        findings += found
        for name, value in settled.items():
            now = {(row["row_id"], name): values.get((row["row_id"], name), row[name]) for row in rows}
            differing = {row_id for (row_id, _), held in now.items() if held not in (None, value)}
            if differing or not values.keys().isdisjoint(now):
                overruled |= differing
                values |= dict.fromkeys(now, value)
    _overwrite(con, kind, values.items())
    if overruled := overruled & rulings.verified_rows.keys():
        con.execute(f"UPDATE {work} SET vouches = false WHERE row_id {IN_LIST}", [as_json(overruled)])
    con.execute(f"INSERT INTO placed SELECT row_id, product_id, {columns} FROM {work}")
    return findings


def merge_rows(con: Connection, kind: Kind) -> None:
    """Make `temp.new_<kind>`. The rows of a product agree by now, so `min` only fills one's nulls from another."""
    merged = [
        f"{'min(attributes)::JSON' if field.type == 'JSON' else f'min({field.name})'} AS {field.name}"
        for field in kind.fields
    ]
    con.execute(
        f"""CREATE OR REPLACE TEMP TABLE new_{kind.name} AS
            SELECT product_id, {", ".join(merged)}, coalesce(min(verdict), 'ok') AS status,
                list_sort(list(row_id)) AS row_ids, {_checked_sql(kind)} AS checked, {_verified_sql(kind)} AS verified,
                product_id IN (FROM dropped) AS discontinued
            FROM work_{kind.name} LEFT JOIN verdicts USING (product_id) GROUP BY product_id"""
    )
    if "attributes" in kind.by_name:
        con.execute(_MERGE_ATTRIBUTES.format(kind=kind.name))


def _checked_sql(kind: Kind) -> str:
    groups = (" OR ".join(f"count(work_{kind.name}.{name}) > 0" for name in names) for names in kind.checked_by)
    return " AND ".join(f"({group})" for group in groups) or "false"


def _verified_sql(kind: Kind) -> str:
    """All of its rows are signed off, or one that is gives every value that is published."""
    columns = (f"work_{kind.name}.{field.name}" for field in compared_fields(kind))
    given = (f"bool_or(vouches AND {column} IS NOT NULL) = (count({column}) > 0)" for column in columns)
    return f"bool_and(is_verified) OR ({' AND '.join(['bool_or(vouches)', *given])})"


# Attributes are text that no rule reads. Where two rows differ under one heading, the headings of one of them have
# slipped, so only what both print alike is kept. Converters differ in the spaces in a heading: `B 1`, `B1`.
_MERGE_ATTRIBUTES = """
    WITH entries AS (
        SELECT product_id, unnest(map_entries(attributes::MAP(VARCHAR, VARCHAR)), recursive := true) FROM work_{kind}
        WHERE product_id IN (SELECT product_id FROM work_{kind} GROUP BY ALL HAVING min(attributes) <> max(attributes))
    ), texts AS (
        SELECT product_id, max(key) AS key, max(value) AS value, count(*) AS printings,
            count(DISTINCT translate(lower(entries.value), ',×х–— ', '.xx--')) = 1 AS agreed
        FROM entries GROUP BY product_id, replace(entries.key, ' ', '')
    ), judged AS (
        SELECT *, agreed AND (printings > 1 OR bool_and(agreed) OVER (PARTITION BY product_id)) AS kept FROM texts
    ), merged AS (
        SELECT product_id, to_json(map_from_entries(list_sort(list((key, value)) FILTER (kept)))) AS attributes
        FROM judged GROUP BY ALL
    )
    UPDATE new_{kind} SET attributes = merged.attributes FROM merged WHERE new_{kind}.product_id = merged.product_id
"""


def _overwrite(con: Connection, kind: Kind, values: Iterable[tuple[RowField, object]]) -> None:
    by_field = defaultdict(list)
    for (row_id, name), value in values:
        if name in kind.by_name:
            by_field[name].append({"row_id": row_id, "value": value})
    for name, records in by_field.items():
        given = select_records({"row_id": "VARCHAR", "value": kind.by_name[name].type.replace("JSON", "VARCHAR")})
        con.execute(
            f"UPDATE work_{kind.name} AS w SET {name} = value FROM ({given}) AS given WHERE w.row_id = given.row_id",
            [as_json(records)],
        )


def _disputed_products(con: Connection, kind: Kind) -> list[list[Record]]:
    differ = " OR ".join(f"min({field.name}) <> max({field.name})" for field in compared_fields(kind))
    rows = fetch(
        con,
        f"""FROM work_{kind.name} WHERE product_id IN
            (SELECT product_id FROM work_{kind.name} GROUP BY product_id HAVING {differ}) ORDER BY row_id""",
    )
    return list(group_by_product(rows).values())


def _suspicion(con: Connection, row_ids: list[str]) -> Suspicion:
    if not row_ids:
        return {}
    query = f"""
        SELECT row_id, trim(unnest(string_split(field, ','))) FROM (
            SELECT row_id, field, severity FROM internal.findings
            UNION ALL
            SELECT unnest(other_row_ids), field, severity FROM internal.findings
            UNION ALL
            SELECT member.row_id, field, severity FROM internal.findings AS finding
            JOIN internal.table_rows AS member USING (table_id) WHERE finding.row_id IS NULL
        ) WHERE severity <> 'info' AND row_id {IN_LIST}"""
    return Counter(con.execute(query, [as_json(row_ids)]).fetchall())
