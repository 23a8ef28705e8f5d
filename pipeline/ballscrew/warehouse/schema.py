"""Create the tables, views and comments of an empty database."""

from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.records import fetch_column, literal
from ballscrew.warehouse.tables import INTERNAL_TABLES, PUBLIC_TABLES, Table
from ballscrew_checks.fields import Field


def create_schema(con: Connection) -> None:
    con.execute("CREATE SCHEMA internal")
    for table in (*PUBLIC_TABLES, *INTERNAL_TABLES):
        con.execute(_definition(table))
    create_views_and_macros(con)


def create_views_and_macros(con: Connection) -> None:
    for script in sorted(Path(__file__).with_name("sql").glob("*.sql")):
        con.execute(script.read_text(encoding="utf-8"))


def add_what_is_missing(con: Connection) -> None:
    """Give a copy of an earlier release's database the tables and columns that came later, empty."""
    for table, missing in _gaps(con):
        if missing == table.fields:
            con.execute(_definition(table))
        else:
            con.execute(";".join(f'ALTER TABLE {table.name} ADD "{field.name}" {field.type}' for field in missing))


def stand_in_for_what_is_missing(con: Connection, database: str) -> None:
    """The same for a file that is open for reading: temporary views are found before its tables."""
    for table, missing in _gaps(con):
        nulls = ", ".join(f'NULL::{field.type} AS "{field.name}"' for field in missing)
        rows = (
            f"SELECT {nulls} WHERE false"
            if missing == table.fields
            else f"SELECT *, {nulls} FROM {database}.{table.name}"
        )
        if table in PUBLIC_TABLES:
            con.execute(f"CREATE TEMP VIEW {table.name} AS {rows}")


def foreign_objects(con: Connection, database: str, ours: str) -> list[str]:
    """The tables, views, macros and columns of one attached database that the other lacks."""
    query = """SELECT 'table ' || {table} FROM duckdb_tables() WHERE database_name = $1
        UNION ALL SELECT 'view ' || {view} FROM duckdb_views() WHERE database_name = $1 AND NOT internal
        UNION ALL SELECT 'macro ' || {macro} FROM duckdb_functions() WHERE database_name = $1 AND NOT internal
        UNION ALL SELECT 'column ' || {table} || '.' || column_name FROM duckdb_columns()
            SEMI JOIN (FROM duckdb_tables() WHERE database_name = $2) USING (schema_name, table_name)
            WHERE database_name = $1"""
    schema = "if(schema_name = 'main', '', schema_name || '.') || "
    query = query.format(table=schema + "table_name", view=schema + "view_name", macro=schema + "function_name")
    theirs, own = (set(fetch_column(con, query, [name, ours])) for name in (database, ours))
    return sorted(theirs - own)


def _gaps(con: Connection) -> list[tuple[Table, tuple[Field, ...]]]:
    name = "if(schema_name = 'main', '', schema_name || '.') || table_name"
    query = f"SELECT {name}, column_name FROM duckdb_columns() WHERE database_name = current_database()"
    present = set(con.execute(query).fetchall())
    lacking = (
        (table, tuple(field for field in table.fields if (table.name, field.name) not in present))
        for table in (*PUBLIC_TABLES, *INTERNAL_TABLES)
    )
    return [(table, missing) for table, missing in lacking if missing]


def _definition(table: Table) -> str:
    columns = ", ".join(f'"{field.name}" {field.type}' for field in table.fields)
    return ";".join(
        [
            f"CREATE TABLE {table.name} ({columns})",
            f"COMMENT ON TABLE {table.name} IS {literal(table.description)}",
            *(f'COMMENT ON COLUMN {table.name}."{field.name}" IS {literal(_comment(field))}' for field in table.fields),
        ]
    )


def _comment(field: Field) -> str:
    unit = f" In {field.unit}." if field.unit else ""
    choices = f" One of: {', '.join(field.choices)}." if field.choices else ""
    return field.description + unit + choices
