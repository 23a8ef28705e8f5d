"""Staged catalogs and the decisions file to a new database, doing again only what has changed."""

import glob
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Literal

import duckdb
from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.added_rows import ADDED
from ballscrew.curate.apply import ALL_KINDS, curate, unapplied, vendors_of
from ballscrew.curate.changes import Revision
from ballscrew.curate.decision_log import read_decisions
from ballscrew.errors import InputError
from ballscrew.refresh.staging import Manifest, read_manifest, staged_file
from ballscrew.warehouse import tables
from ballscrew.warehouse.census import list_unread_codes
from ballscrew.warehouse.comparisons import compare_catalogs
from ballscrew.warehouse.connect import NewerFormat
from ballscrew.warehouse.draft import Draft, drafting
from ballscrew.warehouse.lookup import count_changes, lapsed_decisions
from ballscrew.warehouse.records import IN_LIST, as_json, fetch_column, insert
from ballscrew_checks.kinds import KINDS


@dataclass(frozen=True)
class Catalog:
    catalog_id: str
    source: Path
    folder: Path | None
    """Its staged tables: the last good ones if it is stale, and its census alone, if any, if it has failed."""
    status: Literal["ok", "stale", "failed"] = "ok"
    reason: str | None = None
    path_in_folder: str | None = None
    lessons: tuple[str, ...] = ()

    @property
    def file_name(self) -> str:
        return self.path_in_folder or self.source.name

    @property
    def catalog_folder(self) -> Path:
        return self.source.absolute().parents[self.file_name.count("/")].resolve()


@dataclass(frozen=True)
class Published:
    database: Path
    build_id: int
    changes: Mapping[str, int]
    """Products or flags, by the values of `changes.change`."""
    open_flags: Mapping[str, int]
    notices: tuple[str, ...]
    """What the user should hear of, such as decisions that no longer apply."""


def publish(out: Path, catalogs: Sequence[Catalog]) -> Published:
    """Replace the database in `out` with one of exactly these catalogs, or leave it as it was."""
    out.mkdir(parents=True, exist_ok=True)
    staged = _staged(catalogs)
    with drafting(out) as draft:
        con = draft.con
        decisions = read_decisions(out)
        vendors, notices = _start(draft)
        was_edited = draft.has_replaced and bool(notices)
        loaded = set(con.execute("FROM internal.inputs").fetchall())
        wanted = {(catalog_id, manifest.digest) for catalog_id, (_, manifest) in staged.items()}
        changed = {catalog_id for catalog_id, _ in loaded ^ wanted}
        vendors |= vendors_of(con, changed)
        con.execute("DELETE FROM catalogs; DELETE FROM internal.inputs")
        _list_catalogs(con, catalogs, staged)
        touched = changed | {catalog_id for catalog_id, _ in unapplied(con, decisions)}
        if changed:
            _load(con, changed, staged)
            touched |= compare_catalogs(con, ADDED)
        folder = min((str(catalog.catalog_folder) for catalog in catalogs), default=None)
        build_id = record_build(con, folder, len(changed))
        if touched or vendors:
            curate(con, decisions, vendors | vendors_of(con, touched), ALL_KINDS, Revision(build_id))
        published = summary_of(draft, build_id, notices)
        draft.finish()
        # A build that changes nothing must not cost the way back from the one before it.
        draft.swap_in(keep_previous=bool(published.changes) or was_edited)
    return published


def reload(con: Connection, catalogs: Sequence[Catalog]) -> set[str]:
    """Replace some catalogs of a draft, and return the vendors whose products must be redone."""
    staged, changed = _staged(catalogs), {catalog.catalog_id for catalog in catalogs}
    vendors = vendors_of(con, changed)
    for table in (tables.CATALOGS, tables.INPUTS):
        con.execute(f"DELETE FROM {table.name} WHERE catalog_id {IN_LIST}", [as_json(changed)])
    _list_catalogs(con, catalogs, staged)
    _load(con, changed, staged)
    return vendors | vendors_of(con, changed | compare_catalogs(con, ADDED))


def _staged(catalogs: Sequence[Catalog]) -> dict[str, tuple[Path, Manifest]]:
    return {each.catalog_id: (each.folder, read_manifest(each.folder)) for each in catalogs if each.folder}


def _start(draft: Draft) -> tuple[set[str], list[str]]:
    """Open the draft. Returns the vendors whose products were carried over only to be compared, and any notice."""
    if draft.published_is_pristine():
        try:
            draft.start_from_published()
            return set(), []
        except NewerFormat:
            raise
        except InputError:
            (draft.folder / tables.DATABASE_NAME).unlink()
    notices = draft.attach_replaced()
    draft.start_empty()
    if not draft.has_replaced:
        return set(), notices
    carry_over(draft.con)
    return every_vendor(draft.con), draft.foreign_objects_notice()


def every_vendor(con: Connection) -> set[str]:
    return set(fetch_column(con, " UNION ".join(f"SELECT vendor FROM {name}" for name in (*KINDS, "flags"))))


def carry_over(con: Connection) -> None:
    """Take the history, and the products and flags to compare with, from the file that is being replaced."""
    query = "SELECT table_name, column_name, data_type FROM duckdb_columns() WHERE database_name = 'replaced'"
    present = set(con.execute(f"{query} AND schema_name = 'main'").fetchall())
    con.execute("DELETE FROM product_flags")
    for table in (tables.BUILDS, tables.CHANGES, tables.FLAGS, *map(tables.product_table, KINDS.values())):
        con.execute(f"DELETE FROM {table.name}")
        if shared := [field.name for field in table.fields if (table.name, field.name, field.type) in present]:
            con.execute(f"INSERT INTO {table.name} BY NAME SELECT {', '.join(shared)} FROM replaced.{table.name}")


def _list_catalogs(con: Connection, catalogs: Sequence[Catalog], staged: Mapping[str, tuple[Path, Manifest]]) -> None:
    records = [
        (staged[each.catalog_id][1].catalog if each.folder else {})
        | {"catalog_id": each.catalog_id, "file_name": each.file_name, "status": each.status, "reason": each.reason}
        | {"lessons": each.lessons}
        for each in catalogs
    ]
    insert(con, tables.CATALOGS, records)
    insert(con, tables.INPUTS, [{"catalog_id": name, "digest": each.digest} for name, (_, each) in staged.items()])


def _load(con: Connection, changed: set[str], staged: Mapping[str, tuple[Path, Manifest]]) -> None:
    for table in tables.STAGED_TABLES:
        con.execute(f"DELETE FROM {table.name} WHERE catalog_id {IN_LIST}", [as_json(changed)])
        present = (staged[catalog_id] for catalog_id in sorted(changed & set(staged)))
        files = [staged_file(folder, table) for folder, manifest in present if manifest.counts.get(table.name)]
        if not files:
            continue
        # By name, since a stale catalog's files may come from an earlier release.
        source = "read_parquet(?, union_by_name = true, hive_partitioning = false)"
        names = "|".join(table.columns)
        try:
            con.execute(
                f"INSERT INTO {table.name} BY NAME SELECT COLUMNS('^({names})$') FROM {source}",
                [[glob.escape(str(file.resolve())) for file in files]],
            )
        except duckdb.InvalidInputException as error:
            cause = f"a staged file is damaged; delete the folder that holds it and build again: {error}"
            raise InputError(os.path.commonpath(files), cause) from error
    list_unread_codes(con, ADDED)


def record_build(con: Connection, catalog_folder: str | None, changed: int, restores: int | None = None) -> int:
    [build_id] = fetch_column(con, "SELECT coalesce(max(build_id), 0) + 1 FROM builds")
    record = {
        "build_id": build_id,
        "built_at": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "format_version": tables.FORMAT_VERSION,
        "package_version": version("ballscrew-catalog"),
        "catalog_folder": catalog_folder,
        "catalogs": fetch_column(con, "SELECT count(*) FROM catalogs")[0],
        "restores": restores,
        "catalogs_changed": changed,
    }
    insert(con, tables.BUILDS, [record])
    return int(build_id)


def summary_of(draft: Draft, build_id: int, notices: list[str]) -> Published:
    con = draft.con
    changes = count_changes(con, build_id, "build")
    open_flags = dict(con.execute("SELECT severity, count(*) FROM flags WHERE status = 'open' GROUP BY ALL").fetchall())
    return Published(
        draft.published,
        build_id,
        changes,
        open_flags,
        (*notices, *lapsed_decisions(con), *_unused_headings(con), *_one_maker(con)),
    )


def _unused_headings(con: Connection) -> list[str]:
    """A folder's sidecar may name a heading that only some of its files have, but not one that none has."""
    query = """SELECT vendor, printed_value FROM flags WHERE rule = 'sidecar_unused' GROUP BY vendor, printed_value
        HAVING bool_or(status = 'open') OR (bool_and(severity = 'info')
            AND count(*) = (SELECT count(*) FROM catalogs WHERE catalogs.vendor = flags.vendor)) ORDER BY ALL"""
    return [
        f"a sidecar of {vendor} names '{heading}' under [headings], and no table of products has that heading"
        for vendor, heading in con.execute(query).fetchall()
    ]


def _one_maker(con: Connection) -> list[str]:
    """Files that name one maker are most likely its editions, which merge only under one `vendor`."""
    query = """SELECT min(detected_vendor), list(file_name ORDER BY file_name) FROM catalogs
        WHERE detected_vendor IS NOT NULL GROUP BY upper(detected_vendor)
        HAVING count(DISTINCT vendor) > 1 ORDER BY ALL"""
    return [
        f"{' and '.join(files)} name the maker {maker}. "
        f'To merge them, give each a sidecar with the line: vendor = "{maker}"'
        for maker, files in con.execute(query).fetchall()
    ]
