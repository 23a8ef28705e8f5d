"""The public tables as Parquet or CSV files, all from one version of the database."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from ballscrew.errors import InputError
from ballscrew.text.inert import _FORMULA, _SIGNED_NUMBER
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.files import swap_in
from ballscrew.warehouse.records import literal
from ballscrew.warehouse.tables import PUBLIC_TABLES, Table


def export_tables(db: Path, folder: Path, file_format: str, names: Sequence[str] = ()) -> list[Path]:
    """One file for each table named, or for all. No file is replaced until every one is written."""
    tables = [table for table in PUBLIC_TABLES if not names or table.name in names]
    paths = [folder / f"{table.name}.{file_format}" for table in tables]
    partials = [path.with_name(f".{path.name}.partial") for path in paths]
    with connect(db) as con:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for table, partial in zip(tables, partials, strict=True):
                ordered = f"(FROM {table.name} ORDER BY {table.order})"
                query = f"SELECT {_csv_columns(table) if file_format == 'csv' else '*'} FROM {ordered}"
                con.execute(f"COPY ({query}) TO {literal(partial.resolve())} (FORMAT {file_format})")
            for partial, path in zip(partials, paths, strict=True):
                swap_in(partial, path)
        except duckdb.IOException as error:
            raise InputError(folder, f"the export could not be written: {error}") from error
        finally:
            for partial in partials:
                partial.unlink(missing_ok=True)
    return paths


def _csv_columns(table: Table) -> str:
    as_csv = {"VARCHAR": _inert, "VARCHAR[]": "to_json({})".format}
    return ", ".join(f"{as_csv.get(field.type, str)(field.name)} AS {field.name}" for field in table.fields)


def _inert(column: str) -> str:
    """`for_spreadsheet` in SQL, since a table can have millions of rows."""
    formula = f"regexp_matches({column}, {literal(f'^(?:{_FORMULA.pattern})')})"
    number = f"regexp_full_match({column}, {literal(_SIGNED_NUMBER.pattern)})"
    return f"if({formula} AND NOT {number}, chr(39) || {column}, {column})"
