"""How much of what each catalog prints was read: the queries behind every figure of coverage."""

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.records import Record, fetch
from ballscrew.warehouse.tables import CODES_LEFT, UNREAD_CODES
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

CATALOGS = """
    SELECT catalog_id, codes_printed, codes_printed - coalesce(unread, 0) AS codes_read,
        figures_printed::BIGINT AS figures_printed, figures_read::BIGINT AS figures_read
    FROM catalogs
    LEFT JOIN (SELECT catalog_id, count(*) AS unread FROM unread_codes GROUP BY ALL) USING (catalog_id)
    LEFT JOIN (SELECT catalog_id, sum(figures_printed) AS figures_printed, sum(figures_read) AS figures_read
        FROM source_tables GROUP BY ALL) USING (catalog_id)"""
"""The counts are null for a file that could not be opened, and in a database from before the census."""

TOTALS = f"""
    SELECT sum(COLUMNS(* EXCLUDE (catalog_id)))::BIGINT AS '\\0' FROM ({CATALOGS})"""

# A file without pages has its losses counted by table.
LOSSES = """
    WITH losses AS (
        SELECT catalog_id, table_id, source_file, source_sheet, source_page, source_line, code, 0 AS figures
        FROM unread_codes
        UNION ALL BY NAME
        SELECT catalog_id, table_id, source_file, source_sheet, source_page, source_line,
            figures_printed - figures_read AS figures
        FROM source_tables WHERE figures_read < figures_printed
    )
    SELECT catalog_id, source_file, source_sheet, source_page, min(source_line) AS source_line,
        count(code) AS codes_unread, sum(figures)::BIGINT AS figures_unread,
        coalesce(list(code ORDER BY source_line, code) FILTER (code IS NOT NULL), []) AS codes,
        arg_max(table_id, figures) AS table_id
    FROM losses
    GROUP BY catalog_id, source_file, source_sheet, source_page, if(source_page IS NULL, table_id, NULL)"""
GREATEST_FIRST = "codes_unread DESC, figures_unread DESC, catalog_id, source_file, source_page, source_line"

_LETTERS_AND_DIGITS = r"regexp_replace(upper({}), '[^\pL\pN]', '', 'g')"


def list_unread_codes(con: Connection, added: str) -> None:
    """Those that extraction left, less the models of the rows whose ids start with `added`."""
    models = " UNION ALL ".join(
        f"SELECT catalog_id, {_LETTERS_AND_DIGITS.format('model')} AS key FROM {kind.rows_table} "
        f"WHERE starts_with(row_id, '{added}')"
        for kind in PRODUCT_KINDS
    )
    con.execute(
        f"""DELETE FROM unread_codes;
            INSERT INTO unread_codes BY NAME FROM {CODES_LEFT.name} AS codes ANTI JOIN ({models}) AS added
                ON added.catalog_id = codes.catalog_id AND key = {_LETTERS_AND_DIGITS.format("code")}
            ORDER BY {UNREAD_CODES.order}"""
    )


def fields_filled(con: Connection, catalog: str | None, by_table: bool) -> list[Record]:
    """For each kind of row in each catalog or table: its rows, and how many of them have each printed field."""
    return [record for kind in KINDS.values() for record in _filled(con, kind, catalog, by_table)]


def _filled(con: Connection, kind: Kind, catalog: str | None, by_table: bool) -> list[Record]:
    names = [name for name in kind.by_name if name not in {"vendor", "attributes"}]
    counts = ", ".join(f"'{name}': count(printed.{name})" for name in names)
    place = ", ".join(f"tables.{name}" for name in ("source_file", "source_sheet", "source_page", "source_line"))
    query = f"""SELECT printed.catalog_id, {f"table_id, {place}, title," if by_table else ""}
            '{kind.name}' AS kind, count(*) AS rows, {{{counts}}} AS filled
        FROM {kind.rows_table} AS printed JOIN source_tables AS tables USING (table_id)
        WHERE printed.catalog_id = coalesce(?, printed.catalog_id)
        GROUP BY ALL ORDER BY printed.catalog_id {f", {place}, table_id" if by_table else ""}"""
    return fetch(con, query, [catalog])
