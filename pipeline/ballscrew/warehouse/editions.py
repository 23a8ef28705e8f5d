"""Which rows print one product, which of its dated editions is the newer, and which values that outdates."""

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.records import fetch_column, text_sql
from ballscrew_checks.fields import Field, Kind
from ballscrew_checks.identity import SERIES_OUTSIDE_CODE_SQL

_ROUNDING = 0.01


def product_id_sql(kind: Kind) -> str:
    identity = f"json_array('{kind.name}', {', '.join(kind.identity)})::VARCHAR"
    series = SERIES_OUTSIDE_CODE_SQL if "series" in kind.by_name else "NULL"
    return f"'p' || left(md5(concat({identity}, {series})), 15)"


def newer_sql(date: str, than: str) -> str:
    """Null if either is undated. `2026` and `2026-03` are of one age, as far as anyone can tell."""
    return f"(left({date}, length({than})) > left({than}, length({date})))"


def has_editions(con: Connection) -> bool:
    query = "SELECT vendor FROM catalogs GROUP BY vendor HAVING count(DISTINCT edition_date) > 1 LIMIT 1"
    return bool(fetch_column(con, query))


def outdated_sql(kind: Kind, rows: str) -> str:
    """Each value of `rows`, which have a product_id, that a newer edition replaces: `row_id`, `field`, and the change.

    An older edition fills the gaps of a newer one, unless their dimensions differ: then it describes another design.
    """
    fields = [field for field in kind.fields if field.name not in kind.identity]
    redesigned = (
        " OR ".join(
            f"abs(old.{each.name} - new.{each.name}) > {_ROUNDING} * old.{each.name}"
            for each in fields
            if _is_dimension(each)
        )
        or "false"
    )
    pairs = ", ".join(
        f"('{each.name}', {text_sql(f'old.{each.name}', each.type)}, {text_sql(f'new.{each.name}', each.type)})"
        for each in fields
    )
    return f"""
        WITH dated AS (SELECT listed.*, edition_date FROM {rows} AS listed JOIN catalogs USING (catalog_id))
        SELECT * EXCLUDE (pair, redesigned), pair[1] AS field, pair[2] AS old_value, pair[3] AS new_value FROM (
            SELECT old.row_id, product_id, old.catalog_id AS old_catalog_id, new.catalog_id AS new_catalog_id,
                new.edition_date, coalesce({redesigned}, false) AS redesigned, unnest([{pairs}]) AS pair
            FROM dated AS old JOIN dated AS new USING (product_id)
            WHERE {newer_sql("new.edition_date", "old.edition_date")}
        ) WHERE pair[2] IS DISTINCT FROM pair[3]
            AND (pair[3] IS NOT NULL OR (redesigned AND pair[1] {_measured(kind)}))"""


def _is_dimension(field: Field) -> bool:
    return field.unit == "mm" or field.name == "loaded_turns"


def _measured(kind: Kind) -> str:
    return f"IN {tuple(field.name for field in kind.fields if field.type == 'DOUBLE')!r}"
