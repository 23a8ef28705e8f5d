"""A whole build: a run for each catalog that changed, then one that publishes.

Importing Dagster and pandas takes several seconds, so a build with nothing to do imports neither.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ballscrew.assets import CHECK_CATALOG, CHECK_DATABASE, PUBLISH
from ballscrew.curate.decision_log import read_decisions
from ballscrew.errors import InputError
from ballscrew.processes import cores
from ballscrew.refresh.cache import Shelf, build_lock
from ballscrew.refresh.folder import Source, list_workspace
from ballscrew.refresh.keys import is_current
from ballscrew.refresh.pool import run_each
from ballscrew.refresh.publish import Published
from ballscrew.refresh.release import is_released, release
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.summary import BuildSummary, summarize
from ballscrew.refresh.verdicts import outdated_checks
from ballscrew.warehouse.connect import connect

if TYPE_CHECKING:
    from ballscrew.assets.runner import Runner

_Progress = Callable[[str], None]


def run_build(settings: Settings, progress: _Progress) -> BuildSummary:
    if not settings.out.exists():
        # A build that is refused leaves no folder behind.
        _check_inputs(settings)
    with build_lock(settings.out, progress):
        sources, skipped = _check_inputs(settings)
        for line in skipped:
            progress(f"warning: skipped {line}")
        changed = sorted((source for source in sources if not is_current(source, settings)), key=_size, reverse=True)
        progress(f"Catalogs: {len(changed)} to read, {len(sources) - len(changed)} unchanged.")

        @cache
        def runner() -> "Runner":
            from ballscrew.assets.runner import Runner

            options = replace(settings.options, workers=_share_of_cores(settings, changed))
            return Runner(replace(settings, options=options, locked=True), sources, progress)

        if changed:
            _stage(runner, changed, settings, progress)
        published = release(settings, sources) if not changed and is_released(settings, sources) else _publish(runner())
        with connect(published.database) as con:
            summary = summarize(con, published, skipped)
            catalogs_behind, is_database_behind = outdated_checks(con, settings.out, sources)
        for source in catalogs_behind:
            runner().run(CHECK_CATALOG, source.partition)
        if is_database_behind:
            runner().run(CHECK_DATABASE)
    return summary


def _check_inputs(settings: Settings) -> tuple[Sequence[Source], Sequence[str]]:
    """Refuses what it can before Dagster is imported. Returns the catalogs, and a line for each file passed over."""
    listing = list_workspace(settings)
    if unknown := set(settings.accept_loss) - {source.catalog_id for source in listing.sources}:
        raise UnknownCatalog(settings.catalogs, f"no catalog has the id {min(unknown)!r}")
    read_decisions(settings.out)
    return listing.sources, listing.passed_over


class UnknownCatalog(InputError):
    """A loss is accepted for a catalog that is not there."""


def _share_of_cores(settings: Settings, changed: Sequence[Source]) -> int:
    """A long PDF starts processes of its own, as many as its share of the work deserves.

    It gets at least two, as its neighbours usually finish long before it.
    """
    workers, sizes = settings.options.workers or cores(), [_size(source) for source in changed]
    return min(workers, max(2, math.ceil(workers * max(sizes, default=0) / max(sum(sizes), 1))))


def _stage(runner: Callable[[], "Runner"], changed: Sequence[Source], settings: Settings, progress: _Progress) -> None:
    """Each run has a process to itself, so that a crash in a native library costs one catalog."""
    from ballscrew.refresh.stage import hold_back

    workers = settings.options.workers or cores()
    if settings.scheduler:
        from ballscrew.assets.cluster import check_workers

        workers = check_workers(settings)
    runner().prepare()
    with closing(run_each(runner().stage, changed, workers)) as ended:
        for count, (source, survived) in enumerate(ended, 1):
            if not survived:
                hold_back(source, settings, InputError(source.path, "its reader crashed or ran out of memory"))
            verb = "Read" if Shelf(settings.out, source.partition).state().status == "ok" else "Could not use"
            progress(f"[{count}/{len(changed)}] {verb} {source.file_name}")
    runner().close_abandoned_runs()


def _publish(runner: "Runner") -> Published:
    made = runner.run(PUBLISH)
    return Published(Path(made["path"]), made["build_id"], made["changes"], made["open_flags"], tuple(made["notices"]))


def _size(source: Source) -> int:
    """Large files start first, so that no worker is left with one at the end."""
    try:
        return source.path.stat().st_size
    except OSError:
        return 0
