"""The records of `source_values`, and the catalog file that they point into."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from ballscrew.errors import InputError
from ballscrew.extract.facts.filing import Filing
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.read.archive import File
from ballscrew.read.files import files_in
from ballscrew.read.forms import IMAGE_SUFFIXES
from ballscrew.read.grid import Box
from ballscrew.warehouse.records import Record, fetch
from ballscrew.web.display import ATTRIBUTE
from ballscrew.wording import describe_place

_SELECT = """
    SELECT row_id, catalog_id, table_id, field, printed_text AS text, printed_unit AS unit, heading, origin,
        source_line AS line, source_page AS page, source_sheet AS sheet, source_file AS file,
        source_column AS "column", confidence,
        [box_x0, box_top, box_x1, box_bottom] AS box
    FROM source_values
"""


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

    @property
    def location(self) -> Record:
        return {
            "source_line": self.line,
            "source_page": self.page,
            "source_sheet": self.sheet,
            "source_file": self.file,
        }

    @property
    def where(self) -> str:
        return describe_place(self.location)

    @property
    def has_own_cell(self) -> bool:
        """False for a value worked out from another cell, a title or the sidecar."""
        return self.text is not None and self.origin not in ("code", "title", "sidecar", "derived", "text", "inferred")


def values_of_row(con: DuckDBPyConnection, catalog_id: str, row_id: str) -> list[SourceValue]:
    return _select(con, "catalog_id = ? AND row_id = ?", [catalog_id, row_id])


def values_of_table(con: DuckDBPyConnection, table: Record, line: int | None, rows: int) -> list[SourceValue]:
    """Those of the `rows` rows nearest to `line`. A table on a page has no lines, and comes whole."""
    in_table = "catalog_id = $1 AND table_id = $2"
    nearest = f"""SELECT row_id FROM source_values WHERE {in_table} GROUP BY row_id
        QUALIFY rank() OVER (ORDER BY min(abs(source_line - $3)) FILTER (origin NOT IN ('merged', 'title'))) <= $4"""
    return _select(con, f"{in_table} AND row_id IN ({nearest})", [table["catalog_id"], table["table_id"], line, rows])


def _select(con: DuckDBPyConnection, condition: str, parameters: list[object]) -> list[SourceValue]:
    order = "source_page, source_line, box_top, source_column, field"
    records = fetch(con, f"{_SELECT} WHERE {condition} ORDER BY {order}", parameters)
    return [SourceValue(**{**r, "box": None if None in r["box"] else tuple(r["box"])}) for r in records]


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
    """The file as it was built. Requests name a catalog, never a path, and a link out of the folder is not followed."""
    catalog_id = table["catalog_id"]
    found = fetch(con, "SELECT file_name, sha256 FROM catalogs WHERE catalog_id = ?", [catalog_id])
    if not found or not found[0]["file_name"]:
        raise InputError(catalog_id, "no such catalog")
    (build,) = fetch(con, "SELECT catalog_folder FROM builds ORDER BY build_id DESC LIMIT 1")
    folder = (folder or Path(build["catalog_folder"])).resolve()
    name = found[0]["file_name"]
    path = (folder / name).resolve()
    if not path.is_relative_to(folder):
        raise InputError(name, "it lies outside the catalog folder")
    if not path.is_file():
        raise InputError(name, "it is not in the catalog folder; `ballscrew serve --catalogs DIR` names another folder")
    status = path.stat()
    if _sha256(path, status.st_mtime_ns, status.st_size) != found[0]["sha256"]:
        raise InputError(name, "it has changed since it was built; run `ballscrew build`")
    members = (
        (member for member in files_in(path) if member.full_path == table["source_file"])
        if table["source_file"]
        else ()
    )
    return CatalogFile(next(iter(members), path), found[0]["sha256"], Filing(catalog_id, folder / name, folder))


@lru_cache(maxsize=1024)
def _sha256(path: Path, _modified_ns: int, _size: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
