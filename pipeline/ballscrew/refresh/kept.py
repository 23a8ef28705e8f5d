"""What each step made of a catalog, so that a change costs only the steps after it.

    OUT/steps/<partition>/<step>    the key that it was made under, a checksum, and the result

A file that is damaged, or was made under another key, counts as absent.
"""

import dataclasses
import hashlib
import io
import pickle
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import Any

from ballscrew.warehouse.files import write_atomically

_STEPS = "steps"
_NAMES = ("grids", "drawn", "rivals", "rows", "findings", "checked")
_RECORDS = {
    *(("ballscrew.read.grid", name) for name in ("Cell", "Document", "Grid", "Unreadable")),
    ("ballscrew.extract.result", "Extraction"),
    ("ballscrew.extract.source", "Printed"),
    ("ballscrew.extract.teaching.lesson", "Area"),
    ("ballscrew_checks.findings", "Finding"),
    ("ballscrew_checks.validate", "Outcome"),
}


@dataclass(frozen=True)
class Kept:
    out: Path
    partition: str

    def load(self, step: str, key: str) -> Any:
        """None if it is absent."""
        try:
            head, _, data = self._path(step).read_bytes().partition(b"\n")
            return _Loader(io.BytesIO(data)).load() if head == _head(key, data) else None
        except (FileNotFoundError, pickle.UnpicklingError):
            return None

    def has(self, step: str, key: str) -> bool:
        with suppress(FileNotFoundError), self._path(step).open("rb") as file:
            return file.readline().startswith(f"{key} ".encode())
        return False

    def save(self, step: str, key: str, result: object) -> None:
        _Saver(buffer := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(result)
        self._path(step).parent.mkdir(parents=True, exist_ok=True)
        # A page of the server may be saving the same step, and take the unfinished file with it.
        with suppress(FileNotFoundError):
            write_atomically(self._path(step), _head(key, buffer.getvalue()) + b"\n" + buffer.getvalue(), durably=False)

    def _path(self, step: str) -> Path:
        assert step in _NAMES
        return self.out / _STEPS / self.partition / step


def forget_all_but(out: Path, partitions: Collection[str]) -> None:
    for folder in (out / _STEPS).glob("[!.]*/"):
        if folder.name not in partitions:
            for name in (*_NAMES, *(f".{name}.partial" for name in _NAMES)):
                (folder / name).unlink(missing_ok=True)
            with suppress(OSError):
                folder.rmdir()


def _head(key: str, data: bytes) -> bytes:
    return f"{key} {hashlib.sha256(data).hexdigest()}".encode()


class _Saver(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A record as a call of its class, which is several times quicker than by its state."""
        record: Any = type(value)
        if hasattr(record, "__dataclass_fields__"):
            return record, _fields_of(record)(value)
        # One of numpy's numbers.
        return (float, (float(value),)) if isinstance(value, float) else NotImplemented


@cache
def _fields_of(record: type) -> Callable[[object], tuple[object, ...]]:
    return attrgetter(*(field.name for field in dataclasses.fields(record)))


class _Loader(pickle.Unpickler):
    """Makes only this project's plain records, so that a file in a shared folder cannot run code."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("builtins", "float"):
            return float
        if (module, name) in _RECORDS:
            return super().find_class(module, name)
        raise pickle.UnpicklingError(f"{module}.{name} is no record of ours")
