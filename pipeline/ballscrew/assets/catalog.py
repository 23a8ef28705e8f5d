"""The assets with a partition per catalog. One op makes them all, so that a step hands its result on in memory."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

import dagster as dg

from ballscrew import columns
from ballscrew.assets.guard import writing
from ballscrew.assets.metadata import GROUP, PREVIEW_ROWS, Metadata, check_result, describe_table
from ballscrew.errors import InputError
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source, list_workspace, storable
from ballscrew.refresh.keys import code_key
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.stage import hold_back, put_in_force
from ballscrew.refresh.steps import Steps
from ballscrew.refresh.verdicts import undecided_rows
from ballscrew.warehouse.tables import FINDINGS
from ballscrew_checks.fields import Field, text
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.registry import CATALOG_RULES, GROUPS

CATALOGS = dg.DynamicPartitionsDefinition(name="catalogs")
STAGED = "staged_catalog"

_READING = "reading"
_CHECKS = {_READING: "Tables are read whole, with no doubt about a heading, a unit or a number.", **GROUPS}
_GROUP_OF_RULE = {rule.name: rule.group for rule in CATALOG_RULES}
_GRID_FIELDS = (
    Field("page", "INTEGER", "The page that the grid starts on."),
    Field("line", "INTEGER", "The line or row that it starts on."),
    Field("rows", "INTEGER", "Its rows, headings included."),
    Field("columns", "INTEGER", "The cells of its longest row."),
    text("first_row", "The texts of its first row."),
)
_Made = tuple[str, Metadata]
"""A data version, and what to show."""


def _source_file(steps: Steps, _: Settings) -> _Made:
    source, version = steps.source, steps.keys.source
    sidecars = storable(", ".join(path.name for path in source.sidecars))
    return version, {"file": storable(source.file_name), "bytes": source.path.stat().st_size, "sidecars": sidecars}


def _grids(steps: Steps, _: Settings) -> _Made:
    document = steps.printed.document
    first = [
        {"page": row[0].page, "line": row[0].line, "rows": len(grid.rows), "columns": max(map(len, grid.rows))}
        | {"first_row": " | ".join(cell.text for cell in row)[:200]}
        for grid in document.grids[:PREVIEW_ROWS]
        for row in grid.rows[:1]
        if row
    ]
    shown = describe_table(_GRID_FIELDS, len(document.grids), first, partial=True)
    return steps.keys.drawn, shown | {"unreadable": len(document.unreadable), "reused": bool(steps.reused)}


def _rows(steps: Steps, _: Settings) -> _Made:
    """The schema and the preview are those of its commonest kind."""
    rows = {name: steps.extraction.tables[kind.rows_table] for name, kind in KINDS.items()}
    commonest = max(rows, key=lambda name: len(rows[name]))
    fields = columns.row_columns(KINDS[commonest])
    shown = describe_table(fields, sum(map(len, rows.values())), rows[commonest], partial=True)
    counts = {name: len(listed) for name, listed in rows.items() if listed}
    return steps.keys.rows, shown | counts | {"reused": "rows" in steps.reused}


def _findings(steps: Steps, _: Settings) -> _Made:
    findings = [*steps.outcome.findings, *steps.extraction.findings]
    first = [asdict(finding) for finding in findings[:PREVIEW_ROWS]]
    shown = describe_table(FINDINGS.fields, len(findings), first, partial=True)
    counts = Counter(str(finding.severity) for finding in findings)
    return steps.keys.staged, shown | counts | {"reused": "findings" in steps.reused}


def _staged(steps: Steps, settings: Settings) -> _Made:
    put_in_force(steps, settings)
    counts = Shelf(settings.out, steps.source.partition).row_counts(steps.keys.staged)
    total = sum(counts.values())
    return steps.keys.staged, {"dagster/row_count": total, "dagster/partition_row_count": total, **counts}


# In running order: each asset's description, the step whose code it depends on, and its work.
_ASSETS: dict[str, tuple[str, str | None, Callable[[Steps, Settings], _Made]]] = {
    "raw_catalog": ("A vendor's file and its sidecars.", None, _source_file),
    "catalog_grids": ("The file's tables as located cells, by OCR if need be.", "grids", _grids),
    "catalog_rows": ("The printed rows of every kind, in their units, each value with its source.", "rows", _rows),
    "catalog_findings": ("What the schemas and the physics doubt in those rows.", "staged", _findings),
    STAGED: ("Rows and findings as Parquet files, unless too many rows were lost.", "staged", _staged),
}


def make_catalog_assets(settings: Settings, listed: Sequence[Source] = ()) -> dg.AssetsDefinition:
    """`listed` spares a caller that knows the catalogs a listing of the folder in every run."""
    specs = [
        dg.AssetSpec(
            name,
            deps=[before] if before else [],
            description=description,
            code_version=step and code_key(step),
            partitions_def=CATALOGS,
            group_name=GROUP,
            skippable=True,
        )
        for before, (name, (description, step, _)) in zip((None, *_ASSETS), _ASSETS.items(), strict=False)
    ]
    with warnings.catch_warnings(action="ignore", category=dg.PreviewWarning):
        checks = [
            dg.AssetCheckSpec(name, asset=STAGED, description=description, partitions_def=CATALOGS)
            for name, description in _CHECKS.items()
            if name == _READING or name in _GROUP_OF_RULE.values()
        ]

    @dg.multi_asset(specs=specs, check_specs=checks, can_subset=True)
    def read_catalog(context: dg.AssetExecutionContext) -> Iterator[Any]:
        with writing(context, settings):
            source = _source(listed or list_workspace(settings).sources, context.partition_key, settings)
            yield from _materialize(context, Steps(source, settings.out, settings.options), settings)
            if context.selected_asset_check_keys:
                yield from _check(context, source, settings)

    return read_catalog


def _materialize(context: dg.AssetExecutionContext, steps: Steps, settings: Settings) -> Iterator[Any]:
    for name, (_, _, work) in _ASSETS.items():
        if dg.AssetKey(name) in context.selected_asset_keys:
            try:
                version, metadata = work(steps, settings)
            except InputError as error:
                state = hold_back(steps.source, settings, error)
                raise dg.Failure(state.reason, {"status": state.status}) from None
            yield dg.MaterializeResult(asset_key=name, data_version=dg.DataVersion(version), metadata=metadata)


def _check(context: dg.AssetExecutionContext, source: Source, settings: Settings) -> Iterator[dg.AssetCheckResult]:
    if (rows := undecided_rows(settings.out, source)) is None:
        raise dg.Failure(f"{source.file_name} has no reading to check")
    for key in sorted(context.selected_asset_check_keys):
        yield check_result(key, [row for row in rows if _GROUP_OF_RULE.get(row["rule"], _READING) == key.name])


def _source(sources: Sequence[Source], partition: str, settings: Settings) -> Source:
    for source in sources:
        if source.partition == partition:
            return source
    raise InputError(settings.catalogs, f"no longer holds the catalog {partition}")
