"""Runs the jobs for a build, and records them in the history that the UI shows."""

import sqlite3
import tempfile
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import cached_property
from pathlib import Path
from typing import Any

import dagster as dg
from sqlalchemy.exc import SQLAlchemyError

from ballscrew.assets import STAGE
from ballscrew.assets.catalog import CATALOGS
from ballscrew.assets.event_log import HeldEventLog
from ballscrew.assets.guard import BY_BUILD, close_abandoned_runs, outcome
from ballscrew.assets.instance import console_from, make_home
from ballscrew.assets.jobs import make_definitions
from ballscrew.assets.metadata import Metadata
from ballscrew.errors import InputError
from ballscrew.refresh.folder import Source
from ballscrew.refresh.settings import Settings
from ballscrew_checks.validate import load_backend

# Capturing a step's output starts two processes, and the terminal needs the progress of long files.
_NO_CAPTURE = {
    "compute_logs": {"module": "dagster.core.storage.noop_compute_log_manager", "class": "NoOpComputeLogManager"}
}
_ROOM_FOR_A_RUN = 2**21
_STORAGE_FAULTS = (SQLAlchemyError, sqlite3.Error)


class Runner:
    """The caller holds the build lock. A forked worker inherits it ready to run, and a spawned one makes it anew,
    without `warn`."""

    def __init__(
        self, settings: Settings, sources: Sequence[Source], warn: Callable[[str], None] | None = None
    ) -> None:
        self._settings, self._sources, self._warn = settings, sources, warn or (lambda _: None)
        self._is_worker = warn is None
        self._definitions = make_definitions(settings, sources)

    def __reduce__(self) -> tuple[object, ...]:
        return Runner, (self._settings, self._sources)

    @cached_property
    def _instance(self) -> dg.DagsterInstance:
        try:
            home = make_home(self._settings.out)
            # Dagster answers a full disk with a traceback for every event.
            with tempfile.TemporaryFile(dir=home) as probe:
                probe.write(bytes(_ROOM_FOR_A_RUN))
            instance = dg.DagsterInstance.local_temp(str(home), _NO_CAPTURE | self._event_log(home))
            self._list_partitions(instance)
            if not self._is_worker:
                close_abandoned_runs(instance)
        except (OSError, *_STORAGE_FAULTS) as error:
            return self._without_history(error)
        return instance

    def prepare(self) -> None:
        """Does once what each worker would otherwise do."""
        _ = self._instance
        load_backend()
        self._definitions.resolve_job_def(STAGE)

    def close_abandoned_runs(self) -> None:
        close_abandoned_runs(self._instance)

    def stage(self, source: Source) -> None:
        self.run(STAGE, source.partition)

    def run(self, job_name: str, partition: str | None = None) -> Metadata:
        if self._settings.scheduler:
            from ballscrew.assets import cluster

            return cluster.run(self._settings, self._instance, job_name, partition)
        try:
            return self._run_here(job_name, partition)
        except _STORAGE_FAULTS as error:
            self._instance = self._without_history(error)
            return self._run_here(job_name, partition)

    def _run_here(self, job_name: str, partition: str | None) -> Metadata:
        job = self._definitions.resolve_job_def(job_name)
        quiet = console_from("CRITICAL")
        log = self._instance.event_log_storage
        with log.held_open() if isinstance(log, HeldEventLog) else nullcontext():
            result = job.execute_in_process(quiet, self._instance, partition, raise_on_error=False, tags=BY_BUILD)
        return outcome(result)

    def _event_log(self, home: Path) -> dict[str, Any]:
        """Unless the user has set up another storage, or a cluster's workers write the events."""
        if self._settings.scheduler or "storage" in (home / "dagster.yaml").read_text(encoding="utf-8"):
            return {}
        config = {"base_dir": str(home / "history" / "runs")}
        return {"event_log_storage": {"module": HeldEventLog.__module__, "class": "HeldEventLog", "config": config}}

    def _list_partitions(self, instance: dg.DagsterInstance) -> None:
        name, wanted = str(CATALOGS.name), [source.partition for source in self._sources]
        present = set(instance.get_dynamic_partitions(name))
        if not present.issuperset(wanted):
            instance.add_dynamic_partitions(name, wanted)
        for gone in present.difference(wanted):
            instance.delete_dynamic_partition(name, gone)

    def _without_history(self, error: Exception) -> dg.DagsterInstance:
        """A damaged history is no reason to hold the data back, but a cluster's workers report through it."""
        fault = InputError(
            self._settings.out / "dagster", f"the run history cannot be written ({getattr(error, 'orig', error)})"
        )
        if self._settings.scheduler:
            raise fault from error
        self._warn(f"warning: {fault}, so this build is not in it; if it is damaged, delete that folder")
        instance = dg.DagsterInstance.ephemeral()
        self._list_partitions(instance)
        return instance
