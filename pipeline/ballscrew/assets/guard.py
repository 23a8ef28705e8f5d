"""What surrounds every asset that writes to the output folder."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import dagster as dg

from ballscrew.assets.metadata import Metadata
from ballscrew.errors import InputError
from ballscrew.refresh.cache import build_lock
from ballscrew.refresh.settings import Settings

BY_BUILD = {"ballscrew/command": "build"}
UNFINISHED = [dg.DagsterRunStatus[name] for name in ("QUEUED", "NOT_STARTED", "STARTING", "STARTED")]
_INTERRUPTS = ("DagsterExecutionInterruptedError", "KeyboardInterrupt")


@contextmanager
def writing(context: dg.AssetExecutionContext, settings: Settings) -> Iterator[None]:
    """Holds the build lock, and turns errors into failures whose text survives the trip from another machine."""
    try:
        with nullcontext() if settings.locked else build_lock(settings.out, context.log.info):
            yield
    except InputError as error:
        raise _fatal(error) from error
    except OSError as error:
        raise _fatal(InputError(error.filename or settings.out, error.strerror or str(error))) from error


def outcome(result: dg.ExecuteInProcessResult | dg.JobExecutionResult) -> Metadata:
    """The metadata of a run's last asset. Raises what made the run fail, unless that was one catalog's fault."""
    if result.success:
        last = result.get_asset_materialization_events()[-1:]
        return {name: entry.value for event in last for name, entry in event.materialization.metadata.items()}
    for event in result.get_step_failure_events():
        failure = event.step_failure_data.user_failure_data
        if failure is None:
            if getattr(event.step_failure_data.error, "cls_name", None) in _INTERRUPTS:
                raise KeyboardInterrupt
            raise RuntimeError(str(event.step_failure_data.error))
        if "cause" not in failure.metadata:
            return {}
        file, cause, place = (str(failure.metadata[name].value) for name in ("file", "cause", "place"))
        raise InputError(file, cause, place or None)
    raise RuntimeError("\n".join(str(event.event_specific_data) for event in result.all_events if event.is_failure))


def close_abandoned_runs(instance: dg.DagsterInstance) -> None:
    """A killed build's runs would hold up the UI's queue. The caller holds the build lock, so no build has any."""
    for run in instance.get_runs(dg.RunsFilter(statuses=UNFINISHED, tags=BY_BUILD)):
        instance.report_run_failed(run, "Its process ended before it did.")


def _fatal(error: InputError) -> dg.Failure:
    return dg.Failure(str(error), {"file": error.file, "cause": error.cause, "place": error.place or ""})
