"""What a build reads, where it writes, and how."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from ballscrew.read.grid import ReadOptions

DEFAULT_CATALOGS = "raw_catalogs"
DEFAULT_OUT = "curated"
SCHEDULER_VARIABLE = "BALLSCREW_SCHEDULER"


@dataclass(frozen=True)
class Settings:
    catalogs: Path
    out: Path
    options: ReadOptions = field(default_factory=ReadOptions)
    accept_loss: tuple[str, ...] = ()
    """Ids of the catalogs that are meant to have lost rows."""
    scheduler: str | None = None
    """Address of the Dask scheduler that runs the assets; None runs them on this machine."""
    locked: bool = False
    """The caller holds the build lock, so the assets must not wait for it."""
    recursive: bool = False
    """Sub-folders are read though they have no sidecar."""

    @classmethod
    def from_environment(cls, variables: Mapping[str, str]) -> Self:
        """How the processes that Dagster starts get their settings."""
        return cls(
            Path(variables.get("BALLSCREW_CATALOGS", DEFAULT_CATALOGS)).absolute(),
            Path(variables.get("BALLSCREW_OUT", DEFAULT_OUT)).absolute(),
            ReadOptions(verify=variables.get("BALLSCREW_VERIFY") == "1"),
            scheduler=variables.get(SCHEDULER_VARIABLE) or None,
            recursive=variables.get("BALLSCREW_RECURSIVE") == "1",
        )

    def as_environment(self) -> dict[str, str]:
        return {
            "BALLSCREW_CATALOGS": str(self.catalogs),
            "BALLSCREW_OUT": str(self.out),
            "BALLSCREW_VERIFY": str(int(self.options.verify)),
            "BALLSCREW_RECURSIVE": str(int(self.recursive)),
            SCHEDULER_VARIABLE: self.scheduler or "",
        }
