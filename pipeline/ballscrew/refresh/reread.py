"""Read catalogs again within a review, because a table was taught or a lesson withdrawn."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.lessons import catalogs_behind
from ballscrew.errors import InputError
from ballscrew.refresh.built import built_source, current_sha256
from ballscrew.refresh.cache import Shelf, State
from ballscrew.refresh.folder import Source, with_lessons
from ballscrew.refresh.publish import Catalog, reload
from ballscrew.refresh.release import as_published
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.stage import stage_catalog
from ballscrew.refresh.steps import options_of_kept_grids
from ballscrew.warehouse.records import fetch_column


def reread(
    con: Connection, out: Path, folder: Path | None, decisions: Sequence[Decision], needed: set[str]
) -> set[str] | None:
    """Loads them into the draft, and returns the vendors to curate, or None if none was read.

    The caller holds the build lock. A catalog whose file is missing or has changed is left to the next build, unless
    it is one of those `needed`, when InputError is raised.
    """
    catalogs = []
    for catalog_id in catalogs_behind(con, decisions):
        with suppress(*(() if catalog_id in needed else (InputError,))):
            source = with_lessons(built_source(con, folder, catalog_id), decisions)
            catalogs.append(_staged_again(con, out, source))
    return reload(con, catalogs) if catalogs else None


def _staged_again(con: Connection, out: Path, source: Source) -> Catalog:
    settings = Settings(source.root or source.path.parent, out, options_of_kept_grids(source, out))
    state = stage_catalog(source, settings)
    query = "SELECT count(*) > 0 FROM catalogs WHERE catalog_id = ? AND sha256 = ?"
    if state.status == "stale" and fetch_column(con, query, [source.catalog_id, current_sha256(source.path)])[0]:
        # Its last rows came from this very file, by a lesson that has gone.
        Shelf(out, source.partition).set_state(State(None, state.reason))
    return as_published(source, out)
