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
from ballscrew.warehouse.connect import attach, scratch_connection
from ballscrew.warehouse.files import swap_in, write_atomically
from ballscrew.warehouse.records import literal
from ballscrew.warehouse.schema import add_what_is_missing, create_schema
from ballscrew.warehouse.tables import DATABASE_NAME

_LOCK_WAIT_S = 900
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

    @property
    def published(self) -> Path:
        return self.out / DATABASE_NAME

    def published_is_pristine(self) -> bool:
        """False after an upgrade or a write by another program, when no part of the file may be reused."""
        try:
            return (self.out / ".published").read_bytes() == _stamp(self.published)
        except FileNotFoundError:
            return False

    def start_from_published(self) -> None:
        self.pristine = self.published_is_pristine()
        self._attach_copy(DATABASE_NAME, "draft", _OLDEST_CLIENT_STORAGE)
        self.con.execute("USE draft")
        if not self.pristine:
            add_what_is_missing(self.con)
        self.con.execute("BEGIN")

    def attach_previous(self) -> None:
        self._attach_copy("previous.duckdb", "previous", "READ_ONLY")

    def start_empty(self) -> None:
        self.con.execute(f"ATTACH {literal(self.folder / DATABASE_NAME)} AS draft ({_OLDEST_CLIENT_STORAGE})")
        self.con.execute("USE draft; BEGIN")
        create_schema(self.con)

    def finish(self) -> None:
        self.con.execute("COMMIT; CHECKPOINT draft; USE memory; DETACH draft")

    def swap_in(self) -> None:
        stamp = _stamp(self.folder / DATABASE_NAME) if self.pristine else b""
        # A log left by a program that wrote to the old file would be replayed onto the new one.
        self.published.with_name(f"{DATABASE_NAME}.wal").unlink(missing_ok=True)
        try:
            swap_in(self.folder / DATABASE_NAME, self.published)
        except PermissionError as error:
            cause = "the database is unchanged, as it cannot be replaced while another program has it open; close that"
            raise HeldOpen(self.published, cause) from error
        # Without the stamp the next build only does more work.
        with contextlib.suppress(OSError):
            write_atomically(self.out / ".published", stamp)

    def _attach_copy(self, file_name: str, name: str, options: str) -> None:
        shutil.copyfile(self.published, self.folder / file_name)
        attach(self.con, self.folder / file_name, name, options, shown_as=self.published)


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
                    yield Draft(con, out, folder)
            finally:
                shutil.rmtree(folder, ignore_errors=True)
    except Timeout as error:
        raise InputError(out, f"another build or decision has held this folder for {_LOCK_WAIT_S} s") from error
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        cause = f"the new database could not be written, and the previous one is unchanged: {error}"
        raise InputError(out / DATABASE_NAME, cause) from error


def _stamp(database: Path) -> bytes:
    status = database.stat()
    return f"{_code_digest()} {status.st_size} {status.st_mtime_ns}\n".encode()


@cache
def _code_digest() -> str:
    package = Path(__file__).parent.parent
    folders = (package / "warehouse", package / "curate", package / "extract", Path(ballscrew_checks.__file__).parent)
    digest = hashlib.sha256()
    for path in sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in {".py", ".sql"}):
        digest.update(path.read_bytes())
    return digest.hexdigest()
