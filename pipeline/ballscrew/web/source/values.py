"""The records of `source_values`, and the catalog file that they point into."""

import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from duckdb import DuckDBPyConnection

from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.errors import InputError
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.extract.filing import Filing
from ballscrew.read.archive import File
from ballscrew.read.files import files_in
from ballscrew.read.forms import IMAGE_SUFFIXES
from ballscrew.read.grid import Box
from ballscrew.refresh.built import CHANGED, built_source, current_sha256
from ballscrew.text.phrases import describe_place
from ballscrew.warehouse.records import IN_LIST, Record, fetch, fetch_column


def cell_link(row_id: str, field: str) -> str:
    """One word that ties a value on the page to its place in the source."""
    return f"{row_id}-{zlib.crc32(field.encode(errors='replace')):x}"


@dataclass(frozen=True)
class SourceValue:
    row_id: str
    catalog_id: str
    table_id: str | None
    field: str
    text: str | None
    unit: str | None
    heading: str | None
    origin: str
    line: int | None
    page: int | None
    sheet: str | None
    file: str | None
    column: int | None
    confidence: float | None
    box: Box | None

    @classmethod
    def of(cls, record: Record) -> Self:
        """From a record of `source_values`."""
        box = record["box_x0"], record["box_top"], record["box_x1"], record["box_bottom"]
        named = {name: record[name] for name in ("row_id", "catalog_id", "table_id", "field", "heading", "origin")}
        named |= {name: record[f"source_{name}"] for name in ("line", "page", "sheet", "file", "column")}
        named |= {name: record[f"printed_{name}"] for name in ("text", "unit")}
        return cls(**named, confidence=record["confidence"], box=None if None in box else box)

    @property
    def location(self) -> Record:
        return {
            "source_line": self.line,
            "source_page": self.page,
            "source_sheet": self.sheet,
            "source_file": self.file,
        }

    @property
    def link(self) -> str:
        return cell_link(self.row_id, self.field)

    @property
    def where(self) -> str:
        return describe_place(self.location)

    @property
    def has_own_cell(self) -> bool:
        """False for a value worked out from another cell, a title or the sidecar."""
        return self.text is not None and self.origin not in ("code", "title", "sidecar", "derived", "text", "inferred")


def values_of_row(con: DuckDBPyConnection, catalog_id: str, row_id: str) -> list[SourceValue]:
    return _select(con, "catalog_id = ? AND row_id = ?", [catalog_id, row_id])


def values_of_rows(con: DuckDBPyConnection, catalog_id: str, row_ids: str) -> list[SourceValue]:
    """Those that have cells of their own. `row_ids` is as made by `as_json`."""
    values = _select(con, f"catalog_id = ? AND row_id {IN_LIST}", [catalog_id, row_ids])
    return [value for value in values if value.has_own_cell]


def values_of_table(con: DuckDBPyConnection, table: Record, line: int | None, rows: int) -> list[SourceValue]:
    """Those of the `rows` rows nearest to `line`. A table on a page has no lines, and comes whole."""
    in_table = "catalog_id = $1 AND table_id = $2"
    nearest = f"""SELECT row_id FROM source_values WHERE {in_table} GROUP BY row_id
        QUALIFY rank() OVER (ORDER BY min(abs(source_line - $3)) FILTER (origin NOT IN ('merged', 'title'))) <= $4"""
    return _select(con, f"{in_table} AND row_id IN ({nearest})", [table["catalog_id"], table["table_id"], line, rows])


def _select(con: DuckDBPyConnection, condition: str, parameters: list[object]) -> list[SourceValue]:
    order = "source_page, source_line, box_top, source_column, field"
    return list(map(SourceValue.of, fetch(con, f"FROM source_values WHERE {condition} ORDER BY {order}", parameters)))


@dataclass(frozen=True)
class Mark:
    """The cells to point at: some fields of one row, or of every row."""

    row_id: str | None = None
    fields: tuple[str, ...] = ()

    @classmethod
    def of(cls, row_id: str | None, field: str | None) -> "Mark":
        """`field` lists several between commas, as a flag's does. An attribute's heading may itself hold one."""
        names = [field] if field and field.startswith(ATTRIBUTE) else (field or "").split(",")
        return cls(row_id or None, tuple(filter(None, map(str.strip, names))))

    def covers(self, value: SourceValue) -> bool:
        return value.field in self.fields and self.row_id in (None, value.row_id)


@dataclass(frozen=True)
class CatalogFile:
    path: File
    """The catalog, or one file of it if it is an archive."""
    sha256: str
    filing: Filing

    @property
    def has_pages(self) -> bool:
        return self.path.suffix.lower() in (".pdf", *IMAGE_SUFFIXES)

    @property
    def encoding(self) -> str | None:
        return load_sidecars(self.filing.sidecars).encoding


def catalog_file(con: DuckDBPyConnection, table: Record, folder: Path | None) -> CatalogFile:
    """The file as it was built. Requests name a catalog, never a path."""
    source = built_source(con, folder, table["catalog_id"])
    file = file_of(source, table["source_file"])
    if fetch_column(con, "SELECT sha256 FROM catalogs WHERE catalog_id = ?", [source.catalog_id]) != [file.sha256]:
        raise InputError(source.file_name, CHANGED)
    return file


def file_of(source: Filing, member: str | None) -> CatalogFile:
    members = (each for each in files_in(source.path) if each.full_path == member) if member else ()
    return CatalogFile(next(iter(members), source.path), current_sha256(source.path), source)
