"""How Dagster itself is set up: silent, and with no telemetry."""

import json
from pathlib import Path

_INSTANCE = {
    "telemetry": {"enabled": False},
    "nux": {"enabled": False},
    # Runs take the build lock, so more than one would only wait.
    "concurrency": {"runs": {"max_concurrent_runs": 1}},
}


def console_from(level: str) -> dict[str, object]:
    """Run configuration that keeps lesser messages off the terminal."""
    return {"loggers": {"console": {"config": {"log_level": level}}}}


def make_home(out: Path) -> Path:
    """Prepares the DAGSTER_HOME that builds and the UI share, keeping any settings that it already has."""
    folder = out / "dagster"
    folder.mkdir(parents=True, exist_ok=True)
    settings = folder / "dagster.yaml"
    if not settings.exists() or not settings.stat().st_size:
        settings.write_text(json.dumps(_INSTANCE, indent=2), encoding="utf-8")
    return folder
