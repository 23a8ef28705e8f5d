"""Staged catalogs on disk.

    OUT/staged/<partition>/state.json    which reading is in force, and why the latest one is not
    OUT/staged/<partition>/<key>/        one reading: Parquet files, and their sizes to notice damage by

Both appear by a rename, so a killed build leaves only leftovers, which `sweep` removes.
"""

import json
import shutil
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

from ballscrew.refresh.staging import staged_counts
from ballscrew_checks.kinds import KINDS

_STAGED = "staged"
_STATE = "state.json"
_SIZES = "sizes.json"
_BUILD_LOCK = ".build.lock"
_SCRATCH = ".scratch"


@dataclass(frozen=True)
class State:
    key: str | None = None
    """The last good reading."""
    reason: str | None = None
    """Why the file as it is now gave no good reading."""
    census: str | None = None
    """What the file prints, where there never was a good reading."""

    @property
    def published(self) -> str | None:
        return self.key or self.census

    @property
    def status(self) -> Literal["ok", "stale", "failed"]:
        if self.key is None:
            return "failed"
        return "stale" if self.reason else "ok"


@dataclass(frozen=True)
class Shelf:
    """The readings of one catalog."""

    out: Path
    partition: str

    @property
    def folder(self) -> Path:
        return self.out / _STAGED / self.partition

    def state(self) -> State:
        """A damaged cache counts as an empty one."""
        try:
            state = State(**json.loads((self.folder / _STATE).read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            return State()
        return state if state.published and self.has(state.published) else State(None, state.reason)

    def set_state(self, state: State) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        draft = self._draft()
        draft.write_text(json.dumps(asdict(state)), encoding="utf-8")
        draft.replace(self.folder / _STATE)

    def has(self, key: str) -> bool:
        """Whether that reading is here and whole."""
        try:
            sizes = json.loads((self.folder / key / _SIZES).read_bytes())
            return all((self.folder / key / name).stat().st_size == size for name, size in sizes.items())
        except (FileNotFoundError, ValueError):
            return False

    def row_counts(self, key: str) -> dict[str, int]:
        counts = staged_counts(self.folder / key)
        return {name: counts.get(kind.rows_table, 0) for name, kind in KINDS.items()}

    def add(self, key: str, write: Callable[[Path], None]) -> None:
        """Store the reading that `write` puts in an empty folder."""
        self.set_state(self.state())  # Marks the folder as ours to sweep.
        draft = self._draft()
        draft.mkdir()
        try:
            write(draft)
            sizes = {path.name: path.stat().st_size for path in sorted(draft.iterdir())}
            (draft / _SIZES).write_text(json.dumps(sizes), encoding="utf-8")
            _remove(self.folder / key)
            draft.rename(self.folder / key)
        finally:
            _remove(draft)

    def _draft(self) -> Path:
        return self.folder / f"draft-{uuid.uuid4().hex}"


def sweep(out: Path, in_force: Mapping[str, State]) -> None:
    """Remove superseded readings, removed catalogs and what a killed build left. `in_force` is by partition."""
    for state_file in list((out / _STAGED).glob(f"*/{_STATE}")):
        folder = state_file.parent
        state = in_force.get(folder.name)
        for path in list(folder.iterdir()):
            if path != state_file and (state is None or path.name != state.published):
                _remove(path)
        if state is None:
            _remove(folder)


@contextmanager
def scratch_folder(out: Path) -> Iterator[Path]:
    """A new folder that the workers of a cluster see too. The caller holds the build lock."""
    folder = out / _SCRATCH / uuid.uuid4().hex
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def build_lock(out: Path, on_wait: Callable[[str], None]) -> Iterator[None]:
    """One build at a time in a folder. The system frees the lock of a killed one."""
    out.mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / _BUILD_LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait(f"Waiting for another build in {out} to finish.")
        lock.acquire()
    try:
        shutil.rmtree(out / _SCRATCH, ignore_errors=True)
        yield
    finally:
        lock.release()


@contextmanager
def unless_building(out: Path) -> Iterator[bool]:
    """Holds the build lock if it is free, and says whether it was."""
    out.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        lock = None
        with suppress(Timeout):
            lock = held.enter_context(FileLock(out / _BUILD_LOCK, timeout=0))
        yield lock is not None


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
