"""The file behind a catalog of the database."""

from functools import lru_cache
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.extract.source import file_sha256
from ballscrew.refresh.folder import Source
from ballscrew.warehouse.records import fetch, fetch_column

CHANGED = "it has changed since it was built; run `ballscrew build`"


def built_source(con: Connection, folder: Path | None, catalog_id: str) -> Source:
    """The catalog's file. If it was read, it must be as it was. A link out of the folder is not followed."""
    found = fetch(con, "SELECT file_name, sha256, status FROM catalogs WHERE catalog_id = ?", [catalog_id])
    if not found or not found[0]["file_name"]:
        raise InputError(catalog_id, "no such catalog")
    [built_in] = fetch_column(con, "SELECT catalog_folder FROM builds ORDER BY build_id DESC LIMIT 1")
    root, name = (folder or Path(built_in)).resolve(), found[0]["file_name"]
    path = root / name
    if not path.resolve().is_relative_to(root):
        raise InputError(name, "it lies outside the catalog folder")
    if not path.is_file():
        raise InputError(name, "it is not in the catalog folder; `ballscrew serve --catalogs DIR` names another folder")
    if found[0]["status"] == "ok" and current_sha256(path) != found[0]["sha256"]:
        raise InputError(name, CHANGED)
    return Source(catalog_id, path, root if "/" in name else None)


def current_sha256(path: Path) -> str:
    status = path.stat()
    return _sha256(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1024)
def _sha256(path: Path, _modified_ns: int, _size: int) -> str:
    return file_sha256(path)
