"""Publish whichever reading of each catalog is in force."""

from pathlib import Path

from ballscrew.refresh.cache import Shelf, State, sweep
from ballscrew.refresh.folder import Source, list_workspace, storable
from ballscrew.refresh.publish import Catalog, Published, publish
from ballscrew.refresh.settings import Settings


def release(settings: Settings) -> Published:
    sources = list_workspace(settings).sources
    published = publish(settings.out, [as_published(source, settings.out) for source in sources])
    sweep(settings.out, {source.partition: Shelf(settings.out, source.partition).state() for source in sources})
    return published


def as_published(source: Source, out: Path) -> Catalog:
    shelf = Shelf(out, source.partition)
    state = shelf.state()
    if state == State():
        state = State(reason=f"{source.file_name}: not read yet; build again")
    folder = shelf.folder / state.key if state.key else None
    lessons = tuple(each.decision_id for each in source.lessons)
    return Catalog(
        source.catalog_id, source.path, folder, state.status, state.reason, storable(source.file_name), lessons
    )
