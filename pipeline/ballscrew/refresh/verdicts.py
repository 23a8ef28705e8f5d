"""What Dagster's checks report, once decisions are taken into account, and which reports that has outdated."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source
from ballscrew.refresh.kept import Kept
from ballscrew.refresh.keys import digest
from ballscrew.refresh.staging import failing_rows
from ballscrew.warehouse import census
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import Record, fetch
from ballscrew.warehouse.tables import DATABASE_NAME

COVERAGE = "coverage"
# Each check's description, and the query that gives its failing rows.
DATABASE_CHECKS = {
    "catalogs_current": (
        "Every catalog was read from its file as it is now.",
        "SELECT catalog_id, 'error' AS severity, status, reason FROM catalogs WHERE status <> 'ok' ORDER BY ALL",
    ),
    COVERAGE: (
        "Every model code and every figure that the catalogs' tables print was read.",
        f"""SELECT catalog_id, codes_read / nullif(codes_printed, 0) AS share_of_codes,
            figures_read / nullif(figures_printed, 0) AS share_of_figures, * EXCLUDE (catalog_id)
        FROM ({census.CATALOGS}) WHERE codes_read < codes_printed OR figures_read < figures_printed ORDER BY ALL""",
    ),
    "decisions_apply": (
        "No review decision has outlived its printed value, or contradicts another.",
        "SELECT decision_id, catalog_id, model, field, state, state_reason FROM decisions "
        "WHERE state IN ('stale', 'conflict') ORDER BY ALL",
    ),
    "no_open_flags": (
        "Every error and warning is decided, those from comparing catalogs included.",
        "SELECT flag_id, rule, severity, catalog_id, model, field, message FROM flags "
        "WHERE status = 'open' ORDER BY severity, catalog_id, model, flag_id",
    ),
}
_NAMING = ("rule", "row_id", "table_id", "field", "message")
# No catalog has this partition.
_DATABASE = ".database"


def undecided_rows(out: Path, source: Source) -> list[Record] | None:
    """A catalog's errors and warnings that no decision or newer edition has settled; None if it has no reading."""
    shelf = Shelf(out, source.partition)
    if (key := shelf.state().key) is None:
        return None
    try:
        with connect(out / DATABASE_NAME) as con:
            settled = _settled(con)[source.catalog_id]
    except InputError:
        settled = []
    Kept(out, source.partition).save("checked", "", digest(settled))
    named = set(settled)
    return [row for row in failing_rows(shelf.folder / key) if tuple(map(row.get, _NAMING)) not in named]


def failing_in_database(con: Connection, out: Path) -> dict[str, list[Record]]:
    failing = _failing(con)
    Kept(out, _DATABASE).save("checked", "", digest(failing))
    return failing


def outdated_checks(con: Connection, out: Path, sources: Sequence[Source]) -> tuple[list[Source], bool]:
    """The catalogs whose checks would now report something else, and whether the database's would."""
    settled = _settled(con)
    behind = [
        source
        for source in sources
        if (Kept(out, source.partition).load("checked", "") or digest([])) != digest(settled[source.catalog_id])
        and Shelf(out, source.partition).state().status == "ok"
    ]
    return behind, Kept(out, _DATABASE).load("checked", "") not in (None, digest(_failing(con)))


def _failing(con: Connection) -> dict[str, list[Record]]:
    return {name: fetch(con, query) for name, (_, query) in DATABASE_CHECKS.items()}


def _settled(con: Connection) -> dict[str, list[tuple[object, ...]]]:
    settled = defaultdict(list)
    query = f"SELECT catalog_id, {', '.join(_NAMING)} FROM flags WHERE status <> 'open' AND severity <> 'info'"
    for catalog_id, *naming in con.execute(f"{query} ORDER BY ALL").fetchall():
        settled[catalog_id].append(tuple(naming))
    return settled
