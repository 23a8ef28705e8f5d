"""Run the jobs on a Dask cluster, through dagster-dask."""

import uuid
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import TypeAdapter

from ballscrew.assets.guard import BY_BUILD, outcome
from ballscrew.assets.instance import console_from
from ballscrew.assets.jobs import make_definitions
from ballscrew.assets.metadata import Metadata
from ballscrew.errors import InputError
from ballscrew.refresh.cache import scratch_folder
from ballscrew.refresh.keys import code_key
from ballscrew.refresh.settings import Settings

_SETTINGS = TypeAdapter(Settings)


def check_workers(settings: Settings) -> int:
    """Counts the workers, and refuses a cluster that could give other rows than this machine would."""
    address = str(settings.scheduler)
    try:
        import dagster_dask  # noqa: F401
        from distributed import Client
    except ImportError:
        raise InputError(address, 'a cluster needs the dask extra: pip install -c constraints.txt ".[dask]"') from None
    with scratch_folder(settings.out) as token:
        try:
            with Client(address, set_as_default=False) as client:
                replies: dict[str, Any] = client.run(_worker_facts, [token, settings.catalogs], on_error="return")
                threads = client.nthreads()
        except (OSError, ValueError) as error:
            raise InputError(address, f"no Dask scheduler answers there ({error})") from error
        except ImportError as error:
            raise InputError(address, f"the workers need this package with its dask extra ({error})") from error
    if not replies:
        raise InputError(address, "the cluster has no workers")
    for worker, reply in replies.items():
        if problem := _worker_problem(reply, threads[worker]):
            raise InputError(address, problem, f"worker {worker}")
    return len(replies)


def run(settings: Settings, instance: dg.DagsterInstance, job_name: str, partition: str | None) -> Metadata:
    # dagster-dask names a task after its job and step, and Dask runs equally named tasks only once.
    suffix = f"_{uuid.uuid4().hex}"
    arguments = {"settings": _SETTINGS.dump_json(settings).decode(), "job_name": job_name, "suffix": suffix}
    job = dg.build_reconstructable_job(__name__, "load_job", reconstructable_kwargs=arguments)
    tags = BY_BUILD | ({"dagster/partition": partition} if partition else {})
    with dg.execute_job(job, instance, console_from("CRITICAL"), tags) as result:
        return outcome(result)


def load_job(settings: str, job_name: str, suffix: str) -> dg.JobDefinition:
    """How a worker gets the job."""
    return make_definitions(_SETTINGS.validate_json(settings), suffix=suffix).resolve_job_def(job_name + suffix)


def _worker_facts(folders: list[Path]) -> tuple[str, bool]:
    return code_key("staged"), all(folder.is_dir() for folder in folders)


def _worker_problem(reply: tuple[str, bool] | Exception, threads: int) -> str | None:
    if isinstance(reply, Exception):
        return f"cannot run this package ({reply!r})"
    key, sees_folders = reply
    if not sees_folders:
        return "does not see the catalog and output folders under the same paths"
    if key != code_key("staged"):
        return "runs other code, libraries or OCR languages than this machine; install the same and restart it"
    if threads > 1:
        return "has several threads, which Dagster does not allow; start it with --nthreads 1"
    return None
