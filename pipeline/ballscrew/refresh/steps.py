"""One catalog from its file to its findings. Each step is done when it is asked for, unless its result was kept."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ballscrew.columns import row_columns
from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.extract.result import Extraction
from ballscrew.extract.source import Printed, read_printed
from ballscrew.read.files import read_file, rivals_in
from ballscrew.read.grid import Document, Grid, ReadOptions
from ballscrew.refresh.folder import Source
from ballscrew.refresh.kept import Kept
from ballscrew.refresh.keys import Keys, catalog_keys
from ballscrew_checks.kinds import KINDS

if TYPE_CHECKING:
    from ballscrew_checks.validate import Outcome

Result = TypeVar("Result")


class Steps:
    """A fault of the catalog is raised as InputError, and one of the output folder as OSError."""

    def __init__(self, source: Source, out: Path, options: ReadOptions) -> None:
        self.source, self._options, self._kept = source, options, Kept(out, source.partition)
        self.reused: set[str] = set()
        """The steps that did not have to be done."""

    @cached_property
    def keys(self) -> Keys:
        return catalog_keys(self.source, self._options)

    @cached_property
    def document(self) -> Document:
        """The file's own grids, without those that reviewers drew."""
        options = replace(
            self._options, encoding=self._options.encoding or load_sidecars(self.source.sidecars).encoding
        )
        return self._step("grids", self.keys.grids, lambda: replace(read_file(self.source.path, options), rivals=None))

    @cached_property
    def printed(self) -> Printed:
        def read() -> Printed:
            return read_printed(self.source.path, lambda: self.document, self.source.areas)

        printed = self._step("drawn", self.keys.drawn, read) if self.source.areas else read()
        return replace(printed, document=self.with_rivals(printed.document))

    @cached_property
    def extraction(self) -> Extraction:
        return self._step(
            "rows", self.keys.rows, lambda: extract_catalog(self.source.path, printed=self.printed, filing=self.source)
        )

    @cached_property
    def outcome(self) -> "Outcome":
        return self._step("findings", self.keys.staged, self._check)

    def with_rivals(self, document: Document) -> Document:
        """Asking other readers takes longer than the first reading did, so their answers are kept too."""
        if (ask := rivals_in(self.source.path, self._options.verify, document.pdfs)) is None:
            return document
        answers: dict[Grid, Sequence[Grid]] = self._kept.load("rivals", self.keys.grids) or {}

        def rivals(grid: Grid) -> Sequence[Grid]:
            if grid not in answers:
                answers[grid] = ask(grid)
                self._keep("rivals", self.keys.grids, answers)
            return answers[grid]

        return replace(document, rivals=rivals)

    def _check(self) -> "Outcome":
        import pandas as pd

        from ballscrew_checks.validate import examine_catalog

        rows = {name: self.extraction.tables[kind.rows_table] for name, kind in KINDS.items()}
        columns = {name: [field.name for field in row_columns(kind)] for name, kind in KINDS.items()}
        return examine_catalog({name: pd.DataFrame(rows[name], columns=columns[name]) for name in rows if rows[name]})

    def _step(self, name: str, key: str, work: Callable[[], Result]) -> Result:
        result: Result | None = self._kept.load(name, key)
        if result is not None:
            self.reused.add(name)
            return result
        try:
            result = work()
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, OSError) and Path(error.filename or "").is_relative_to(self._kept.out):
                raise
            # A bug that one file brings out must not hold back the other catalogs.
            frame = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{Path(frame.filename).name}:{frame.lineno}"
            raise InputError(self.source.path, f"reading failed with {error!r} at {where}") from error
        self._keep(name, key, result)
        return result

    def _keep(self, name: str, key: str, result: object) -> None:
        if catalog_keys(self.source, self._options) != self.keys:
            raise InputError(self.source.path, "changed while it was being read; build again")
        self._kept.save(name, key, result)


def options_of_kept_grids(source: Source, out: Path) -> ReadOptions:
    """For a review, which must read as the build did, and in its own process."""
    twice = ReadOptions(verify=True, workers=1)
    with suppress(InputError):
        if Kept(out, source.partition).has("grids", catalog_keys(source, twice).grids):
            return twice
    return ReadOptions(workers=1)
