"""A whole build: a run for each catalog that changed, then one that publishes.

Importing Dagster and pandas takes several seconds, so each is imported only when, and where, it is needed.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from ballscrew.assets import PUBLISH, STAGE
from ballscrew.errors import InputError
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source, list_workspace
from ballscrew.refresh.keys import is_current
from ballscrew.refresh.pool import cores, run_each
from ballscrew.refresh.publish import Published
from ballscrew.refresh.release import release
from ballscrew.refresh.settings import Settings

_Run = Callable[[str, str | None], dict[str, Any]]
_Progress = Callable[[str], None]


def build(settings: Settings, progress: _Progress) -> Published:
    """The caller holds the build lock."""
    sources = list_workspace(settings).sources
    changed = sorted((source for source in sources if not is_current(source, settings)), key=_size, reverse=True)
    progress(f"Catalogs: {len(changed)} to read, {len(sources) - len(changed)} unchanged.")
    if not changed:
        # There is no partition to run, and starting Dagster would be most of the wait.
        return release(settings)
    made = (_on_cluster if settings.scheduler else _on_this_machine)(settings, changed, progress)
    return Published(Path(made["path"]), made["build_id"], made["changes"], made["open_flags"], tuple(made["notices"]))


def _on_this_machine(settings: Settings, changed: list[Source], progress: _Progress) -> dict[str, Any]:
    """Workers read while this process imports Dagster, and each partition runs as soon as its reading ends."""
    from ballscrew.refresh.stage import stage_catalog

    @cache
    def runner() -> _Run:
        from ballscrew.assets.runner import Runner

        return Runner(replace(settings, read_ahead=True))

    workers = settings.options.workers or cores()
    # A long PDF starts processes of its own. It gets at least two, as its neighbours usually finish long before it.
    share = min(workers, max(2, workers // len(changed)))
    read = partial(stage_catalog, settings=replace(settings, options=replace(settings.options, workers=share)))
    with closing(run_each(read, changed, workers, meanwhile=runner)) as ended:
        for source in _reported(ended, len(changed), settings, progress):
            runner()(STAGE, source.partition)
    return runner()(PUBLISH, None)


def _on_cluster(settings: Settings, changed: list[Source], progress: _Progress) -> dict[str, Any]:
    from ballscrew.assets import cluster

    workers = cluster.check_workers(settings)
    with closing(run_each(partial(cluster.stage, settings), changed, workers)) as ended:
        list(_reported(ended, len(changed), settings, progress))
    return cluster.run(settings, PUBLISH, None)


def _reported(
    ended: Iterable[tuple[Source, bool]], total: int, settings: Settings, progress: _Progress
) -> Iterator[Source]:
    from ballscrew.refresh.stage import mark_unreadable

    for count, (source, survived) in enumerate(ended, 1):
        if not survived:
            mark_unreadable(source, settings, InputError(source.path, "its reader crashed or ran out of memory"))
        verb = "Read" if Shelf(settings.out, source.partition).state().status == "ok" else "Could not use"
        progress(f"[{count}/{total}] {verb} {source.file_name}")
        yield source


def _size(source: Source) -> int:
    """Large files start first, so that no worker is left with one at the end."""
    try:
        return source.path.stat().st_size
    except OSError:
        return 0
