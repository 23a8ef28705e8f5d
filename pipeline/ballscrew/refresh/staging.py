"""One catalog's tables and findings as Parquet files, ready to publish."""

import glob
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Connection
from pydantic_core import PydanticSerializationError, to_json

from ballscrew.errors import InputError
from ballscrew.extract.result import Extraction
from ballscrew.warehouse.connect import scratch_connection
from ballscrew.warehouse.findings import examined_records, finding_record
from ballscrew.warehouse.records import Record, as_json, column_types, literal
from ballscrew.warehouse.tables import CODES_LEFT, EXAMINED, FINDINGS, STAGED_TABLES, TABLE_ROWS, Table
from ballscrew_checks.findings import Coverage, Finding
from ballscrew_checks.kinds import KINDS

_MANIFEST = "manifest.json"
_FAILING_ROWS = "failing_rows.json"


@dataclass(frozen=True)
class Manifest:
    catalog: Record
    """The catalog's row of `catalogs`."""
    counts: dict[str, int]
    """Rows by table. An empty table has no file."""
    digest: str


def write_staged(
    extraction: Extraction, findings: Sequence[Finding], folder: Path, examined: Coverage | None = None
) -> None:
    """Write the extraction with its own findings and those given. The manifest comes last, and marks it whole."""
    tables = {
        **_staged_records(extraction, findings),
        EXAMINED.name: examined_records(examined or {}, extraction.catalog_id),
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MANIFEST).unlink(missing_ok=True)
    catalog = extraction.tables["catalogs"][0]
    digest = hashlib.sha256(as_json([catalog]).encode())
    with scratch_connection() as con:
        # Every core already has a catalog of its own.
        con.execute("SET threads = 1")
        for table in STAGED_TABLES:
            if records := tables.get(table.name):
                payload = _json_bytes(records)
                digest.update(table.name.encode() + payload)
                _write_parquet(con, table, payload, staged_file(folder, table).resolve())
    located = _located(extraction, list(dict.fromkeys((*extraction.findings, *findings))))
    (folder / _FAILING_ROWS).write_text(json.dumps(located), encoding="utf-8")
    counts = {table.name: len(tables.get(table.name, ())) for table in STAGED_TABLES}
    manifest = Manifest(catalog, counts, digest.hexdigest())
    (folder / _MANIFEST).write_text(json.dumps(vars(manifest)), encoding="utf-8")


def _json_bytes(records: Sequence[Record]) -> bytes:
    """Four times as fast as `as_json`, which is left the text that is not valid UTF-8."""
    try:
        return to_json(records)
    except PydanticSerializationError:
        return as_json(records).encode()


def _write_parquet(con: Connection, table: Table, payload: bytes, path: Path) -> None:
    """By way of a file, which DuckDB parses ten times as fast as a parameter."""
    source = path.with_suffix(".json")
    records = "read_json(?, format = 'array', columns = ?, hive_partitioning = false)"
    try:
        source.write_bytes(payload)
        con.execute(
            f"COPY (FROM {records} ORDER BY {table.order}) TO {literal(path)} (FORMAT parquet)",
            [glob.escape(str(source)), column_types(table)],
        )
    except (OSError, duckdb.IOException) as error:
        raise InputError(path, f"cannot be written: {error}") from error
    finally:
        source.unlink(missing_ok=True)


def staged_file(folder: Path, table: Table) -> Path:
    return folder / f"{table.name}.parquet"


def read_manifest(folder: Path) -> Manifest:
    try:
        return Manifest(**json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError) as error:
        raise InputError(folder, "the staged catalog is incomplete; delete this folder and build again") from error


def failing_rows(folder: Path) -> list[Record]:
    """The errors and warnings of a staged catalog, before any decision."""
    rows: list[Record] = json.loads((folder / _FAILING_ROWS).read_bytes())
    return rows


def staged_counts(folder: Path) -> dict[str, int]:
    return read_manifest(folder).counts


def _staged_records(extraction: Extraction, findings: Iterable[Finding]) -> Mapping[str, Sequence[Record]]:
    tables = extraction.tables
    rows = [(kind.name, row) for kind in KINDS.values() for row in tables.get(kind.rows_table, ())]
    if any(row["vendor"] != tables["catalogs"][0]["vendor"] for _, row in rows):
        raise ValueError(f"{extraction.catalog_id}: products are merged by vendor, so a catalog must have only one")
    kind_of_row = {row["row_id"]: kind for kind, row in rows}
    # A facing page has no rows of its own, but a flag on it concerns the rows that it gave values to.
    sources = (*(row for _, row in rows), *tables.get("source_values", ()))
    members = dict.fromkeys((source["table_id"], source["row_id"]) for source in sources if source.get("table_id"))
    kinds_of_table = defaultdict(set)
    for table_id, row_id in members:
        kinds_of_table[table_id].add(kind_of_row[row_id])

    def with_kind(finding: Finding) -> list[Finding]:
        if finding.row_id:
            return [replace(finding, kind=kind_of_row[finding.row_id])]
        kinds = kinds_of_table[finding.table_id]
        if finding.kind in kinds:
            return [finding]
        return [replace(finding, kind=kind) for kind in sorted(kinds)] or [replace(finding, kind=None)]

    placed = dict.fromkeys(each for finding in (*extraction.findings, *findings) for each in with_kind(finding))
    return {
        **tables,
        CODES_LEFT.name: tables.get("unread_codes", ()),
        FINDINGS.name: [finding_record(finding, across=False) for finding in placed],
        TABLE_ROWS.name: [
            {"catalog_id": extraction.catalog_id, "table_id": table_id, "row_id": row_id}
            for table_id, row_id in members
        ],
    }


def _located(extraction: Extraction, findings: list[Finding]) -> list[dict[str, object]]:
    places = {table["table_id"]: table for table in extraction.tables.get("source_tables", ())}
    places |= {row["row_id"]: row for kind in KINDS.values() for row in extraction.tables.get(kind.rows_table, ())}
    return [
        {
            **{name: getattr(finding, name) for name in ("rule", "severity", "catalog_id", "field", "message")},
            **{name: place.get(name) for name in ("model", "source_line", "source_page")},
            **{name: getattr(finding, name) for name in ("row_id", "table_id")},
        }
        for finding in findings
        if finding.severity != "info"
        for place in [places.get(finding.row_id or finding.table_id, {})]
    ]
