"""Watches the catalog folder: stages what changed, and publishes once those runs have ended."""

import json
import time
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import dagster as dg

from ballscrew.assets import CHECK_CATALOG, CHECK_DATABASE, PUBLISH, STAGE
from ballscrew.assets.catalog import CATALOGS
from ballscrew.assets.guard import UNFINISHED, close_abandoned_runs
from ballscrew.curate.apply import unapplied
from ballscrew.curate.decision_log import DECISIONS_NAME, read_decisions
from ballscrew.errors import InputError
from ballscrew.refresh.cache import unless_building
from ballscrew.refresh.folder import Source, list_workspace
from ballscrew.refresh.keys import digest, reader_files
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.verdicts import outdated_checks
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.tables import DATABASE_NAME

# A file that was written more recently may still be being copied.
_SETTLE_S = 3
# A run whose process was killed stays "started" for ever, and must not stop the sensor for good.
_LONGEST_RUN = timedelta(hours=1)


def make_sensor(settings: Settings, jobs: list[Any]) -> dg.SensorDefinition:
    @dg.sensor(jobs=jobs, minimum_interval_seconds=10, default_status=dg.DefaultSensorStatus.RUNNING)
    def catalog_folder(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Picks up new, changed and removed catalogs, and changes of sidecars, vocabulary, code and decisions."""
        return _tick(context, settings)

    return catalog_folder


def _tick(context: dg.SensorEvaluationContext, settings: Settings) -> dg.SensorResult:
    try:
        sources = list_workspace(settings).sources
    except InputError as error:
        return dg.SensorResult(skip_reason=str(error))
    if _runs_unfinished(context.instance, settings.out):
        return dg.SensorResult(skip_reason="Waiting for runs to end.")

    cursor = json.loads(context.cursor or "{}")
    seen: dict[str, str] = cursor.get("seen", {})
    code = _stamp(path for _, path in reader_files())
    stamps = {
        source.partition: digest(code, source.problem, source.lessons, _stamp(_files(source))) for source in sources
    }
    changed = [source for source in sources if stamps[source.partition] != seen.get(source.partition)]
    ready = [source.partition for source in changed if _settled(source)]
    removed = sorted(seen.keys() - stamps.keys())

    if ready or removed:
        seen = {name: stamp for name, stamp in seen.items() if name in stamps} | {name: stamps[name] for name in ready}
        return dg.SensorResult(
            run_requests=[dg.RunRequest(job_name=STAGE, partition_key=name) for name in ready],
            dynamic_partitions_requests=[CATALOGS.build_add_request(ready), CATALOGS.build_delete_request(removed)],
            cursor=json.dumps({"seen": seen, "unpublished": True}),
        )
    decisions = _stamp(settings.out.glob(DECISIONS_NAME))
    if cursor.get("unpublished") or (decisions != cursor.get("decisions") and _decisions_unapplied(settings.out)):
        cursor = {"seen": seen, "decisions": decisions}
        return dg.SensorResult([dg.RunRequest(job_name=PUBLISH)], cursor=json.dumps(cursor))
    database = _stamp(settings.out.glob(DATABASE_NAME))
    if database != cursor.get("database"):
        cursor = json.dumps(cursor | {"database": database})
        return dg.SensorResult(
            _checks_to_repeat(settings.out, [each for each in sources if each.partition in seen]), cursor=cursor
        )
    return dg.SensorResult(skip_reason="A file is still being written." if changed else "Nothing has changed.")


def _runs_unfinished(instance: dg.DagsterInstance, out: Path) -> bool:
    with unless_building(out) as is_free:
        if not is_free:
            return True
        close_abandoned_runs(instance)
    since, jobs = datetime.now(UTC) - _LONGEST_RUN, (STAGE, PUBLISH, CHECK_CATALOG, CHECK_DATABASE)
    filters = (dg.RunsFilter(job_name=name, statuses=UNFINISHED, updated_after=since) for name in jobs)
    return any(instance.get_runs_count(each) for each in filters)


def _checks_to_repeat(out: Path, sources: Sequence[Source]) -> list[dg.RunRequest]:
    try:
        with connect(out / DATABASE_NAME) as con:
            catalogs, is_database_behind = outdated_checks(con, out, sources)
    except InputError:
        return []
    requests = [dg.RunRequest(job_name=CHECK_CATALOG, partition_key=source.partition) for source in catalogs]
    return requests + [dg.RunRequest(job_name=CHECK_DATABASE)] * is_database_behind


def _decisions_unapplied(out: Path) -> bool:
    """A reviewer's own decisions reach the database at once; those that git brings do not."""
    try:
        with connect(out / DATABASE_NAME) as con:
            return bool(unapplied(con, read_decisions(out)))
    except InputError:
        # The run then fails with the cause, where it can be seen.
        return (out / DECISIONS_NAME).exists()


def _files(source: Source) -> list[Path]:
    return [path for path in (source.path, *source.sidecars) if path.exists()]


def _stamp(paths: Iterable[Path]) -> str:
    """Cheap enough for every tick. The run then compares contents, so a touched file is not read again."""
    return digest(
        [(path.name, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for path in paths for stat in [path.stat()]]
    )


def _settled(source: Source) -> bool:
    # abs, as a file server's clock may run ahead.
    return all(abs(time.time() - path.stat().st_mtime) > _SETTLE_S for path in _files(source))
