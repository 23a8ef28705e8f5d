"""A catalog's file as the reader sees it without lessons. It is kept, since a reviewer tries many settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.facts.sidecar import Sidecar, load_sidecars
from ballscrew.extract.pipeline import DocumentReading, read_document
from ballscrew.extract.records import Ledger
from ballscrew.extract.source import Printed, with_areas
from ballscrew.extract.teaching.lesson import Area
from ballscrew.read.grid import Document
from ballscrew.refresh.built import current_sha256
from ballscrew.refresh.folder import Source, vendor_of
from ballscrew.refresh.steps import Steps, options_of_kept_grids
from ballscrew.warehouse.records import Record


@dataclass(frozen=True)
class Study:
    source: Source
    printed: Printed
    outcome: DocumentReading
    tables: Sequence[Record]
    """One for each grid, as in `source_tables`."""
    problem: str | None

    @property
    def sidecar(self) -> Sidecar:
        return self.outcome.survey.sidecar

    @property
    def table_ids(self) -> list[str]:
        return [table["table_id"] for table in self.tables]


def study(source: Source, out: Path) -> Study:
    contents = tuple(map(current_sha256, (source.path, *source.sidecars)))
    return _study(Source(source.catalog_id, source.path, source.root), out, contents, source.areas)


@lru_cache(maxsize=4)
def _study(source: Source, out: Path, contents: tuple[str, ...], areas: tuple[Area, ...]) -> Study:
    sidecar = load_sidecars(source.sidecars)
    document, problem = _document(source, out, contents)
    printed = with_areas(document, source.path, areas)
    outcome = read_document(printed.document, sidecar)
    ledger = Ledger(source.catalog_id, vendor_of(source), printed.document, sidecar.precision_means_ground)
    for index, report in enumerate(outcome.reports):
        ledger.add_table(index, report)
    return Study(source, printed, outcome, ledger.tables["source_tables"], problem)


@lru_cache(maxsize=4)
def _document(source: Source, out: Path, _contents: tuple[str, ...]) -> tuple[Document, str | None]:
    """From the build's grids. A file that gives none may still have pages to draw on."""
    steps = Steps(source, out, options_of_kept_grids(source, out))
    try:
        return steps.with_rivals(steps.document), None
    except InputError as error:
        return Document(()), error.cause
