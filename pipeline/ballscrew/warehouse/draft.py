"""The next database, written beside the published one and swapped in whole. Readers never see a draft."""

import contextlib
import hashlib
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Connection
from filelock import FileLock, Timeout

import ballscrew_checks
from ballscrew.errors import InputError
from ballscrew.warehouse.connect import NewerFormat, attach, scratch_connection
from ballscrew.warehouse.files import swap_in, write_atomically
from ballscrew.warehouse.records import literal
from ballscrew.warehouse.schema import add_what_is_missing, create_schema, create_views_and_macros, foreign_objects
from ballscrew.warehouse.tables import DATABASE_NAME, PREVIOUS_DATABASE

_LOCK_WAIT_S = 900
_REPLACED = "replaced.duckdb"
_OLDEST_CLIENT_STORAGE = "STORAGE_VERSION 'v1.0.0'"


class HeldOpen(InputError):
    """The system refuses to replace the database."""


@dataclass
class Draft:
    """The published file is only ever copied, never opened, so no other program's lock on it can stop a build."""

    con: Connection
    out: Path
    folder: Path
    pristine: bool = True
    """Whether the draft holds only what this code wrote."""
    has_replaced: bool = False
    """Whether a copy of the published file is attached as `replaced`."""

    @property
    def published(self) -> Path:
        return self.out / DATABASE_NAME

    def published_is_pristine(self) -> bool:
        """False after an upgrade or a write by another program, when no part of the file may be reused."""
        try:
            is_same_file = (self.out / ".published").read_bytes() == _stamp(self.published)
            return is_same_file and not _log_of(self.published).exists()
        except FileNotFoundError:
            return False

    def start_from_published(self) -> None:
        self.pristine = self.published_is_pristine()
        self._start_from(self.published)

    def start_from_previous(self) -> None:
        self.pristine = False
        self._start_from(self.out / PREVIOUS_DATABASE)
        # It may be an earlier release's.
        create_views_and_macros(self.con)

    def _start_from(self, database: Path) -> None:
        shutil.copyfile(database, self.folder / DATABASE_NAME)
        attach(self.con, self.folder / DATABASE_NAME, "draft", _OLDEST_CLIENT_STORAGE, shown_as=database)
        self.con.execute("USE draft")
        if not self.pristine:
            add_what_is_missing(self.con)
        self.con.execute("BEGIN")

    def attach_replaced(self) -> list[str]:
        """With what another program has written to its log alone. Returns a notice if it cannot be read."""
        copy, log = self.folder / _REPLACED, _log_of(self.published)
        if not self.published.exists():
            return []
        for with_log in (True, False) if log.exists() else (False,):
            shutil.copyfile(self.published, copy)
            _log_of(copy).unlink(missing_ok=True)
            if with_log:
                shutil.copyfile(log, _log_of(copy))
            try:
                attach(self.con, copy, "replaced", "READ_WRITE", shown_as=self.published)
            except NewerFormat:
                raise
            except InputError:
                continue
            self.has_replaced = True
            return []
        return [f"{self.published} could not be read, so it was replaced and its history of changes is lost"]

    def foreign_objects_notice(self) -> list[str]:
        """Of what a user added to the published file, and the draft lacks."""
        if not (lost := foreign_objects(self.con, "replaced", "draft")):
            return []
        return [
            f"the new database lacks what was added to the last one: {', '.join(lost)}. That one is kept as "
            f"{self.out / PREVIOUS_DATABASE} until a later build changes something. Keep your own tables in "
            "another file, and ATTACH this one"
        ]

    def start_empty(self) -> None:
        self.con.execute(f"ATTACH {literal(self.folder / DATABASE_NAME)} AS draft ({_OLDEST_CLIENT_STORAGE})")
        self.con.execute("USE draft; BEGIN")
        create_schema(self.con)

    def finish(self) -> None:
        self.con.execute("COMMIT; CHECKPOINT draft; USE memory; DETACH draft")

    def swap_in(self, *, keep_previous: bool = False) -> None:
        stamp = _stamp(self.folder / DATABASE_NAME) if self.pristine else b""
        # This comes first, so that a build that is killed here loses nothing of the file that it replaces.
        if keep_previous and (replaced := self._replaced_file()):
            (self.out / PREVIOUS_DATABASE).parent.mkdir(exist_ok=True)
            _log_of(self.out / PREVIOUS_DATABASE).unlink(missing_ok=True)
            swap_in(replaced, self.out / PREVIOUS_DATABASE)
        # A log left by a program that wrote to the old file would be replayed onto the new one.
        _log_of(self.published).unlink(missing_ok=True)
        try:
            swap_in(self.folder / DATABASE_NAME, self.published)
        except PermissionError as error:
            cause = "the database is unchanged, as it cannot be replaced while another program has it open; close that"
            raise HeldOpen(self.published, cause) from error
        # Without the stamp the next build only does more work.
        with contextlib.suppress(OSError):
            write_atomically(self.out / ".published", stamp)

    def _replaced_file(self) -> Path | None:
        """A whole copy of what is published, if that can be read."""
        if self.has_replaced:
            self.con.execute("CHECKPOINT replaced; DETACH replaced")
        elif self.published_is_pristine():
            shutil.copyfile(self.published, self.folder / _REPLACED)
        else:
            return None
        return self.folder / _REPLACED


@contextlib.contextmanager
def drafting(out: Path) -> Iterator[Draft]:
    """Waits for any other build or decision in `out`. The system frees the lock of a killed process."""
    folder = out.resolve() / ".draft"
    try:
        with FileLock(out / ".publish.lock", timeout=_LOCK_WAIT_S):
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            try:
                with scratch_connection() as con:
                    con.execute(f"SET temp_directory = {literal(folder / 'spill')}")
                    # Trying these doubles the time of writing the file, and saves 1% of it.
                    con.execute("SET disabled_compression_methods = 'fsst,alp,alprd,chimp,patas,zstd'")
                    yield Draft(con, out, folder)
            finally:
                shutil.rmtree(folder, ignore_errors=True)
    except Timeout as error:
        raise InputError(out, f"another build or decision has held this folder for {_LOCK_WAIT_S} s") from error
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        cause = f"the new database could not be written, and the previous one is unchanged: {error}"
        raise InputError(out / DATABASE_NAME, cause) from error


def _log_of(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


def _stamp(database: Path) -> bytes:
    status = database.stat()
    return f"{code_digest()} {status.st_size} {status.st_mtime_ns}\n".encode()


@cache
def code_digest() -> str:
    package = Path(__file__).parent.parent
    folders = [package / name for name in ("warehouse", "curate", "extract", "refresh", "text")]
    folders.append(Path(ballscrew_checks.__file__).parent)
    digest = hashlib.sha256()
    files = (path for folder in folders for path in folder.rglob("*") if path.suffix in {".py", ".sql"})
    for path in (package / "columns.py", *sorted(files)):
        digest.update(path.read_bytes())
    return digest.hexdigest()
