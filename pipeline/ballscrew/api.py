"""Reading and building from Python."""

import tempfile
from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ballscrew.assets.apart import build_apart
from ballscrew.errors import InputError
from ballscrew.extract.filing import Filing
from ballscrew.read.grid import ReadOptions
from ballscrew.refresh.folder import Source
from ballscrew.refresh.publish import publish
from ballscrew.refresh.release import as_published
from ballscrew.refresh.settings import DEFAULT_CATALOGS, DEFAULT_OUT, Settings
from ballscrew.refresh.summary import BuildSummary
from ballscrew.warehouse import tables
from ballscrew.warehouse.connect import connect
from ballscrew_checks.kinds import KINDS

if TYPE_CHECKING:
    import pandas as pd

_FRAMES = {name: tables.product_table(kind) for name, kind in KINDS.items()} | {
    "tables": tables.SOURCE_TABLES,
    "flags": tables.FLAGS,
    "values": tables.SOURCE_VALUES,
}


class CatalogData:
    """One file as DataFrames, with the columns of the database's tables.

    There is one for each kind, such as `ball_screws`, and `tables`, `flags` and `values` are `source_tables`, `flags`
    and `source_values`.
    """

    def __init__(self, vendor: str, frames: dict[str, "pd.DataFrame"]) -> None:
        self.vendor, self._frames = vendor, frames

    def __getattr__(self, name: str) -> "pd.DataFrame":
        if name not in _FRAMES:
            raise AttributeError(f"a catalog has no {name!r}; it has {', '.join(_FRAMES)}")
        return self._frames[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_FRAMES]

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(frame)} {name}" for name, frame in self._frames.items() if len(frame))
        return f"<CatalogData of {self.vendor!r}: {counts}>"


def read_catalog(path: str | PathLike[str], *, encoding: str | None = None, verify: bool = False) -> CatalogData:
    """Read and check one file, with its sidecar if it has one. Nothing is kept, and no review decision applies."""
    from ballscrew.refresh.stage import put_in_force
    from ballscrew.refresh.steps import Steps

    filing = Filing.alone(Path(path))
    source = Source(filing.catalog_id, filing.path, filing.root)
    with tempfile.TemporaryDirectory() as folder:
        # One process, as a script that starts others needs a main guard on some systems.
        settings = Settings(source.path.parent, Path(folder), ReadOptions(encoding, verify, workers=1))
        put_in_force(Steps(source, settings.out, settings.options), settings)
        with connect(publish(settings.out, [as_published(source, settings.out)]).database) as con:
            frames = {
                name: con.execute(f"FROM {each.name} ORDER BY {each.order}").df() for name, each in _FRAMES.items()
            }
            [(vendor,)] = con.execute("SELECT vendor FROM catalogs").fetchall()
    return CatalogData(vendor, frames)


def build(
    catalogs: str | PathLike[str] = DEFAULT_CATALOGS,
    out: str | PathLike[str] = DEFAULT_OUT,
    *,
    recursive: bool = False,
    verify: bool = False,
    accept_loss: str | Iterable[str] = (),
    workers: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> BuildSummary:
    """What `ballscrew build` does. A catalog that cannot be used raises nothing: see the summary's `problems`."""
    catalogs, out = Path(catalogs).absolute(), Path(out).absolute()
    if catalogs.resolve() == out.resolve():
        raise InputError(out, "is the folder of catalogs too; the two must differ")
    if workers is not None and workers < 1:
        raise InputError("workers", f"must be 1 or more, not {workers}")
    accepted = (accept_loss,) if isinstance(accept_loss, str) else tuple(accept_loss)
    settings = Settings(catalogs, out, ReadOptions(verify=verify, workers=workers), accepted, recursive=recursive)
    return build_apart(settings, progress or (lambda _: None))
