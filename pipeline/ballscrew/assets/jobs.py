"""The jobs: stage one catalog, publish them all, and report either's checks again after a review."""

from collections.abc import Sequence
from dataclasses import replace

import dagster as dg

from ballscrew.assets import CHECK_CATALOG, CHECK_DATABASE, PUBLISH, STAGE
from ballscrew.assets.catalog import STAGED, make_catalog_assets
from ballscrew.assets.database import make_database_assets
from ballscrew.assets.instance import console_from
from ballscrew.refresh.folder import Source
from ballscrew.refresh.settings import Settings


def make_definitions(settings: Settings, listed: Sequence[Source] = (), suffix: str = "") -> dg.Definitions:
    """With no resource and no default executor, so that they merge with any others. `suffix` ends each job's name."""
    if settings.scheduler:
        # Dask workers may not start processes.
        settings = replace(settings, options=replace(settings.options, workers=1))
    catalog, database = make_catalog_assets(settings, listed), make_database_assets(settings, listed)
    selections = {
        STAGE: dg.AssetSelection.assets(catalog),
        PUBLISH: dg.AssetSelection.assets(database),
        # A job of checks alone can have no partitions. Staging again what is staged costs nothing.
        CHECK_CATALOG: dg.AssetSelection.assets(STAGED),
        CHECK_DATABASE: dg.AssetSelection.checks_for_assets(database),
    }
    jobs = [
        dg.define_asset_job(
            name + suffix,
            selection,
            config=console_from("INFO"),
            executor_def=_executor(settings),
        )
        for name, selection in selections.items()
    ]
    return dg.Definitions(assets=[catalog, database], jobs=jobs)


def _executor(settings: Settings) -> dg.ExecutorDefinition:
    if settings.scheduler is None:
        # A run has one step, and the multiprocess executor would import everything again for it.
        return dg.in_process_executor
    from ballscrew.assets.executor import dask_executor

    return dask_executor(settings.scheduler)
