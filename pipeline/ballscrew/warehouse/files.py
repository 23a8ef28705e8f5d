"""Replace a file so that a crash leaves either the old one or the new one."""

import os
import time
from contextlib import suppress
from pathlib import Path

# Windows does not replace a file that is open, and a page of the server holds it for a moment.
_PAUSES_S = (0.01, 0.02, 0.05, 0.1, 0.1, 0.2, 0.2, 0.4, 0.4, 0.5, 1.0)


def write_atomically(path: Path, data: bytes, *, durably: bool = True) -> None:
    """A file that proves itself whole when it is read need not wait for the disk."""
    # The name is fixed, so that the next write reuses whatever a killed one left.
    target = path.resolve()
    partial = target.with_name(f".{target.name}.partial")
    try:
        partial.write_bytes(data)
        (swap_in if durably else Path.replace)(partial, target)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from error


def swap_in(finished: Path, path: Path) -> None:
    with finished.open("rb+") as file:
        os.fsync(file.fileno())
    for pause in _PAUSES_S:
        with suppress(PermissionError):
            finished.replace(path)
            return
        time.sleep(pause)
    finished.replace(path)
