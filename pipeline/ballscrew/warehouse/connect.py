"""Open the published database for reading."""

import queue
import re
import threading
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.warehouse.records import fetch_column, literal
from ballscrew.warehouse.schema import stand_in_for_what_is_missing
from ballscrew.warehouse.tables import FORMAT_VERSION

# Windows words its refusal in the user's language, so DuckDB's own words round it count too.
_LOCKED = re.compile(
    r"Could not set lock|Conflicting lock|being used by another process|already open in|locked a portion of the file"
    r"|Cannot open file \".*\": "
    r"(?!No such file|Permission denied|Access is denied|Too many open|The system cannot find)"
)
_SPARE: queue.Queue[Connection] = queue.Queue(maxsize=3)


class NewerFormat(InputError):
    """A database that a later release wrote, which this one must neither read nor replace."""


def connect(db: Path | str) -> Connection:
    """A read-only connection to the file as it is now. A later build does not change what it sees."""
    path = Path(db)
    require_database(path)
    con = scratch_connection()
    try:
        attach(con, path, "ballscrew", "READ_ONLY", shown_as=path)
    except InputError:
        con.close()
        raise
    con.execute("USE ballscrew")
    stand_in_for_what_is_missing(con, "ballscrew")
    return con


def require_database(path: Path) -> None:
    if not path.is_file():
        raise InputError(path, "there is no database here; run `ballscrew build` first")


def scratch_connection() -> Connection:
    """In memory, with files attached to it: connecting to a path returns any older file that is still open."""
    try:
        return _SPARE.get_nowait()
    except queue.Empty:
        return _new_connection()


def keep_spare_connections() -> None:
    """For a server: starting one takes 25 ms, and a save needs three."""

    def refill() -> None:
        while True:
            _SPARE.put(_new_connection())

    threading.Thread(target=refill, daemon=True).start()


def _new_connection() -> Connection:
    con = duckdb.connect(config={"autoinstall_known_extensions": False})
    con.execute("SET enable_progress_bar = false")
    return con


def attach(con: Connection, path: Path, name: str, options: str, shown_as: Path) -> None:
    """Attach a database of ours, in a format that this release knows."""
    try:
        con.execute(f"ATTACH {literal(path.resolve())} AS {name} (TYPE duckdb, {options})")
        version = fetch_column(con, f"SELECT max(format_version) FROM {name}.builds")[0]
    except duckdb.Error as error:
        con.execute(f"DETACH DATABASE IF EXISTS {name}")
        if _LOCKED.search(str(error)):
            cause = "another program has it open for writing; close that, or open it with `duckdb -readonly`"
            raise InputError(shown_as, cause) from error
        raise InputError(shown_as, "it is damaged or not a ballscrew database; `ballscrew build` makes one") from error
    if version is not None and version > FORMAT_VERSION:
        cause = f"it has format {version}, and this release reads format {FORMAT_VERSION}; upgrade ballscrew-catalog"
        raise NewerFormat(shown_as, cause)
