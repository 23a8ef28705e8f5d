"""Publish whichever reading of each catalog is in force."""

from ballscrew.refresh.cache import Shelf, State, sweep
from ballscrew.refresh.folder import list_workspace, storable
from ballscrew.refresh.settings import Settings
from ballscrew.warehouse.publish import Catalog, Published, publish


def release(settings: Settings) -> Published:
    catalogs, in_force = [], {}
    for source in list_workspace(settings).sources:
        shelf = Shelf(settings.out, source.partition)
        state = in_force[source.partition] = shelf.state()
        if state == State():
            state = State(reason=f"{source.file_name}: not read yet; build again")
        folder = shelf.folder / state.key if state.key else None
        catalogs.append(
            Catalog(source.catalog_id, source.path, folder, state.status, state.reason, storable(source.file_name))
        )
    published = publish(settings.out, catalogs)
    sweep(settings.out, in_force)
    return published
