"""The assets with a partition per catalog."""

import warnings
from collections.abc import Iterator

import dagster as dg

from ballscrew.assets.checks import check_result
from ballscrew.assets.guard import writing
from ballscrew.errors import InputError
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source, list_workspace
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.stage import failing_rows, stage_catalog
from ballscrew_checks.registry import CATALOG_RULES, GROUPS

CATALOGS = dg.DynamicPartitionsDefinition(name="catalogs")

_READING = "reading"
_CHECKS = {_READING: "Tables are read whole, with no doubt about a heading, a unit or a number.", **GROUPS}
_GROUP_OF_RULE = {rule.name: rule.group for rule in CATALOG_RULES}

with warnings.catch_warnings(action="ignore", category=dg.PreviewWarning):
    _CHECK_SPECS = [
        dg.AssetCheckSpec(name, asset="staged_catalog", description=description, partitions_def=CATALOGS)
        for name, description in _CHECKS.items()
        if name == _READING or name in _GROUP_OF_RULE.values()
    ]

raw_catalog = dg.AssetSpec(
    "raw_catalog", description="A vendor's file and its sidecar.", partitions_def=CATALOGS, group_name="ballscrew"
)


@dg.asset(deps=[raw_catalog], partitions_def=CATALOGS, check_specs=_CHECK_SPECS, group_name="ballscrew")
def staged_catalog(
    context: dg.AssetExecutionContext, settings: dg.ResourceParam[Settings]
) -> Iterator[dg.MaterializeResult]:
    """One catalog's printed rows, their sources and their findings, as Parquet files."""
    with writing(context, settings):
        shelf = Shelf(settings.out, context.partition_key)
        state = shelf.state() if settings.read_ahead else stage_catalog(_source(settings, shelf.partition), settings)
        if state.reason or state.key is None:
            raise dg.Failure(state.reason, {"status": state.status})
        counts = shelf.row_counts(state.key)
        rows = failing_rows(shelf.folder / state.key)
    yield dg.MaterializeResult(
        data_version=dg.DataVersion(state.key),
        metadata={"dagster/partition_row_count": sum(counts.values()), **counts},
        check_results=[
            check_result(
                spec.name, [row for row in rows if _GROUP_OF_RULE.get(str(row["rule"]), _READING) == spec.name]
            )
            for spec in _CHECK_SPECS
        ],
    )


def _source(settings: Settings, partition: str) -> Source:
    for source in list_workspace(settings).sources:
        if source.partition == partition:
            return source
    raise InputError(settings.catalogs, f"no longer holds the catalog {partition}")
