"""Fields, schemas, mechanics and rules. Importing this package itself loads no third-party library."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ballscrew_checks.schemas import schema
    from ballscrew_checks.validate import flags

__all__ = ["flags", "schema"]
_MODULES = {"flags": "validate", "schema": "schemas"}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
