"""Run one job per catalog in worker processes, so that a crash in a native library costs one catalog."""

import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from ballscrew.processes import follow_parent

Item = TypeVar("Item")

# A forked worker starts with Dagster and pandas imported, which takes longer than reading a small catalog.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_JOB: list[Callable[[Any], object]] = []


def run_each(
    job: Callable[[Item], object], items: Sequence[Item], workers: int
) -> Generator[tuple[Item, bool], None, None]:
    """Yields each item as it ends, with False if its process died."""
    waiting = list(items)
    while waiting:
        for item in _until_a_crash(job, list(waiting), workers):
            waiting.remove(item)
            yield item, True
        # Jobs start in order, so the one that crashed is among these.
        suspects, waiting = waiting[:workers], waiting[workers:]
        for item in suspects:
            yield item, bool(list(_until_a_crash(job, [item], 1)))


def _until_a_crash(job: Callable[[Item], object], items: list[Item], workers: int) -> Iterator[Item]:
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context(_START_METHOD)
    with ProcessPoolExecutor(min(workers, len(items)), context, _start_worker, (job,)) as pool:
        try:
            with _ctrl_c_deferred():
                futures = {pool.submit(_do, item): item for item in items}
            for future in as_completed(futures):
                if not isinstance(future.exception(), BrokenProcessPool):
                    future.result()
                    yield futures[future]
        except BrokenProcessPool:
            return
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Python drops an interrupt that arrives during a fork, and a half-started worker prints a traceback."""
    pressed = []
    handler = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)


def _start_worker(job: Callable[[Any], object]) -> None:
    """The job comes with the process, so that a forked one need not have it pickled."""
    follow_parent()
    # Reading makes millions of objects and few cycles, so collecting them often is wasted.
    gc.freeze()
    gc.set_threshold(100_000)
    _JOB.append(job)


def _do(item: object) -> None:
    _JOB[-1](item)
