"""Publish whichever reading of each catalog is in force."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from ballscrew.curate.apply import unapplied
from ballscrew.curate.decision_log import read_decisions
from ballscrew.errors import InputError
from ballscrew.refresh.cache import Shelf, State, sweep
from ballscrew.refresh.folder import Source, list_workspace, storable
from ballscrew.refresh.kept import forget_all_but
from ballscrew.refresh.publish import Catalog, Published, publish
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.staging import read_manifest
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.tables import DATABASE_NAME


def release(settings: Settings, listed: Sequence[Source] = ()) -> Published:
    sources = listed or list_workspace(settings).sources
    published = publish(settings.out, [as_published(source, settings.out) for source in sources])
    sweep(settings.out, {source.partition: Shelf(settings.out, source.partition).state() for source in sources})
    forget_all_but(settings.out, {source.partition for source in sources})
    return published


def is_released(settings: Settings, sources: Sequence[Source]) -> bool:
    """Whether the database has just these readings and the present decisions."""
    catalogs = [as_published(source, settings.out) for source in sources]
    wanted = {(each.catalog_id, each.folder and read_manifest(each.folder).digest) for each in catalogs}
    query = "SELECT catalog_id, digest FROM catalogs LEFT JOIN internal.inputs USING (catalog_id)"
    try:
        with connect(settings.out / DATABASE_NAME) as con:
            return set(con.execute(query).fetchall()) == wanted and not unapplied(con, read_decisions(settings.out))
    except (InputError, duckdb.Error):
        return False


def as_published(source: Source, out: Path) -> Catalog:
    shelf = Shelf(out, source.partition)
    state = shelf.state()
    if state == State():
        state = State(reason=f"{source.file_name}: not read yet; build again")
    folder = shelf.folder / state.published if state.published else None
    lessons = tuple(each.decision_id for each in source.lessons)
    return Catalog(
        source.catalog_id, source.path, folder, state.status, state.reason, storable(source.file_name), lessons
    )
