"""Motion-component catalogs as checked data, and ball-screw sizing on that data."""

from importlib import import_module
from typing import TYPE_CHECKING

from ballscrew.errors import InputError

if TYPE_CHECKING:
    from ballscrew.sizing.ranking import Sizing, size
    from ballscrew.sizing.replacements import Alternative, alternatives
    from ballscrew.sizing.results import Candidate, Part
    from ballscrew.sizing.sheet import render_sheet

__all__ = ["Alternative", "Candidate", "InputError", "Part", "Sizing", "alternatives", "render_sheet", "size"]

# Imported on first use, since every command imports this package and few need DuckDB.
_MODULES = {
    "Alternative": "replacements",
    "Candidate": "results",
    "Part": "results",
    "Sizing": "ranking",
    "alternatives": "replacements",
    "render_sheet": "sheet",
    "size": "ranking",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"ballscrew.sizing.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
