"""Motion-component catalogs as checked data, and ball-screw sizing on that data."""

from importlib import import_module
from typing import TYPE_CHECKING

from ballscrew.errors import InputError

if TYPE_CHECKING:
    from ballscrew.api import CatalogData, build, read_catalog
    from ballscrew.refresh.summary import BuildSummary
    from ballscrew.sizing.ranking import Sizing, size
    from ballscrew.sizing.replacements import Alternative, alternatives
    from ballscrew.sizing.results import Candidate, Part
    from ballscrew.sizing.sheet import render_sheet

__all__ = [
    "Alternative",
    "BuildSummary",
    "Candidate",
    "CatalogData",
    "InputError",
    "Part",
    "Sizing",
    "alternatives",
    "build",
    "read_catalog",
    "render_sheet",
    "size",
]

# Imported on first use, since every command imports this package and few need DuckDB.
_MODULES = {
    "Alternative": "sizing.replacements",
    "BuildSummary": "refresh.summary",
    "Candidate": "sizing.results",
    "CatalogData": "api",
    "Part": "sizing.results",
    "Sizing": "sizing.ranking",
    "alternatives": "sizing.replacements",
    "build": "api",
    "read_catalog": "api",
    "render_sheet": "sizing.sheet",
    "size": "sizing.ranking",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"ballscrew.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
