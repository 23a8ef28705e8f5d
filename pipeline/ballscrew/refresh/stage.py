"""Stage one catalog, unless that was done before, and decide which of its readings is in force."""

from functools import partial
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.catalog import NoRows
from ballscrew.refresh.cache import Shelf, State
from ballscrew.refresh.folder import Source, storable
from ballscrew.refresh.loss import loss_reason
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.staging import read_manifest, write_staged
from ballscrew.refresh.steps import Steps

_CENSUS = "census"


def stage_catalog(source: Source, settings: Settings) -> State:
    """A fault of the catalog ends up in the state. One of the output folder, such as a full disk, is raised."""
    try:
        return put_in_force(Steps(source, settings.out, settings.options), settings)
    except InputError as error:
        return hold_back(source, settings, error)


def put_in_force(steps: Steps, settings: Settings) -> State:
    shelf, key = Shelf(settings.out, steps.source.partition), steps.keys.staged
    if not shelf.has(key):
        extraction, outcome = steps.extraction, steps.outcome
        shelf.add(key, lambda folder: write_staged(extraction, outcome.findings, folder, outcome.examined))
    _guard_against_loss(steps.source, settings, shelf, key)
    shelf.set_state(State(key))
    return State(key)


def hold_back(source: Source, settings: Settings, error: InputError) -> State:
    """Keeps the last good reading in force, with the reason. An error of the output folder is raised again."""
    shelf, file = Shelf(settings.out, source.partition), Path(error.file)
    if file.resolve().is_relative_to(shelf.folder.resolve()):
        raise error
    # Without the folder, so that the same input gives the same reason wherever it lies.
    name = file.relative_to(settings.catalogs).as_posix() if settings.catalogs in file.parents else file.name
    reason = storable(str(InputError(name, error.cause, error.place)))
    state = State(shelf.state().key, reason)
    if state.key is None and isinstance(error, NoRows):
        shelf.add(_CENSUS, partial(write_staged, error.census, ()))
        state = State(None, reason, _CENSUS)
    shelf.set_state(state)
    return state


def _guard_against_loss(source: Source, settings: Settings, shelf: Shelf, key: str) -> None:
    good = shelf.state().key
    if good is None or source.catalog_id in settings.accept_loss:
        return
    if _only_lessons_differ(*(read_manifest(shelf.folder / each).catalog for each in (good, key))):
        return
    if reason := loss_reason(shelf.row_counts(good), shelf.row_counts(key)):
        raise InputError(source.path, f"{reason}; if that is meant, build with --accept-loss {source.catalog_id}")


def _only_lessons_differ(before: dict[str, object], after: dict[str, object]) -> bool:
    """Rows that go because a reviewer taught their table, or took that back, are meant to go."""
    return before["sha256"] == after["sha256"] and before.get("lessons") != after.get("lessons")
