"""The code location for Dagster's own tools: `dagster dev -m ballscrew.assets.definitions`."""

import os

import dagster as dg

from ballscrew.assets.jobs import make_definitions
from ballscrew.assets.sensor import make_sensor
from ballscrew.refresh.settings import Settings

__all__ = ["defs"]


def with_sensor(settings: Settings) -> dg.Definitions:
    definitions = make_definitions(settings)
    return dg.Definitions.merge(
        definitions, dg.Definitions(sensors=[make_sensor(settings, list(definitions.jobs or ()))])
    )


defs = with_sensor(Settings.from_environment(os.environ))
