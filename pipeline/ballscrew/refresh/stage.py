"""Read and check one catalog, unless that was done before, and decide which of its readings is in force."""

import json
import traceback
from pathlib import Path

import pandas as pd

from ballscrew.columns import row_columns
from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.result import Extraction
from ballscrew.refresh.cache import Shelf, State
from ballscrew.refresh.folder import Source, storable
from ballscrew.refresh.keys import catalog_key
from ballscrew.refresh.loss import loss_reason
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.staging import read_manifest, write_staged
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.validate import Outcome, examine_catalog

_FAILING_ROWS = "failing_rows.json"


def stage_catalog(source: Source, settings: Settings) -> State:
    """A fault of the catalog ends up in the state. One of the output folder, such as a full disk, is raised."""
    shelf = Shelf(settings.out, source.partition)
    try:
        key = catalog_key(source, settings.options)
        if not shelf.has(key):
            _add_reading(source, settings, shelf, key)
        _guard_against_loss(source, settings, shelf, key)
    except InputError as error:
        if Path(error.file).resolve().is_relative_to(shelf.folder.resolve()):
            raise
        return mark_unreadable(source, settings, error)
    shelf.set_state(State(key))
    return State(key)


def mark_unreadable(source: Source, settings: Settings, error: InputError) -> State:
    shelf = Shelf(settings.out, source.partition)
    # Without the folder, so that the same input gives the same reason wherever it lies.
    file = Path(error.file)
    name = file.relative_to(settings.catalogs).as_posix() if settings.catalogs in file.parents else file.name
    reason = storable(str(InputError(name, error.cause, error.place)))
    state = State(shelf.state().key, reason)
    shelf.set_state(state)
    return state


def failing_rows(reading: Path) -> list[dict[str, object]]:
    """The errors and warnings of a staged catalog, before any decision."""
    return json.loads((reading / _FAILING_ROWS).read_bytes())


def _add_reading(source: Source, settings: Settings, shelf: Shelf, key: str) -> None:
    extraction, outcome = _read_and_check(source, settings)
    findings = [*extraction.findings, *outcome.findings]
    if catalog_key(source, settings.options) != key:
        raise InputError(source.path, "changed while it was being read; build again")

    def write(folder: Path) -> None:
        write_staged(extraction, findings, folder, outcome.examined)
        (folder / _FAILING_ROWS).write_text(json.dumps(_located(extraction, findings)), encoding="utf-8")

    shelf.add(key, write)


def _read_and_check(source: Source, settings: Settings) -> tuple[Extraction, Outcome]:
    try:
        extraction = extract_catalog(source.path, settings.options, filing=source)
        frames = {
            name: pd.DataFrame(extraction.tables[kind.rows_table], columns=[field.name for field in row_columns(kind)])
            for name, kind in KINDS.items()
            if extraction.tables[kind.rows_table]
        }
        return extraction, examine_catalog(frames)
    except InputError:
        raise
    except Exception as error:
        # A bug that one file brings out must not hold back the other catalogs.
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(frame.filename).name}:{frame.lineno}"
        raise InputError(source.path, f"reading failed with {error!r} at {where}") from error


def _guard_against_loss(source: Source, settings: Settings, shelf: Shelf, key: str) -> None:
    good = shelf.state().key
    if good is None or source.catalog_id in settings.accept_loss:
        return
    if _only_lessons_differ(*(read_manifest(shelf.folder / each).catalog for each in (good, key))):
        return
    if reason := loss_reason(shelf.row_counts(good), shelf.row_counts(key)):
        raise InputError(source.path, f"{reason}; if that is meant, build with --accept-loss {source.catalog_id}")


def _only_lessons_differ(before: dict[str, object], after: dict[str, object]) -> bool:
    """Rows that go because a reviewer taught their table, or took that back, are meant to go."""
    return before["sha256"] == after["sha256"] and before.get("lessons") != after.get("lessons")


def _located(extraction: Extraction, findings: list[Finding]) -> list[dict[str, object]]:
    places = {table["table_id"]: table for table in extraction.tables["source_tables"]}
    places |= {row["row_id"]: row for kind in KINDS.values() for row in extraction.tables[kind.rows_table]}
    return [
        {
            **{name: getattr(finding, name) for name in ("rule", "severity", "catalog_id", "field", "message")},
            **{name: place.get(name) for name in ("model", "source_line", "source_page")},
        }
        for finding in findings
        if finding.severity != "info"
        for place in [places.get(finding.row_id or finding.table_id, {})]
    ]
