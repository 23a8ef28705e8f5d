"""Remembers what each cell's text parses as, for as long as its file is being read.

A cache of fixed size will not do. Each pass over a column visits its cells in the same order, so once the column is
longer than the cache, every entry is dropped just before it is needed again.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

Result = TypeVar("Result")

# A smaller cache is kept for the next file, whose headings and figures are much the same.
_WORTH_KEEPING = 50_000
_caches: list[Any] = []


def remembered(function: Callable[..., Result]) -> Callable[..., Result]:
    _caches.append(cached := cache(function))
    return cached


def forget_large() -> None:
    for cached in _caches:
        if cached.cache_info().currsize > _WORTH_KEEPING:
            cached.cache_clear()
