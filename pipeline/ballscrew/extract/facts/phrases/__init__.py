"""The regular expressions that find statements in prose, from one file for each language."""

import re
import tomllib
from functools import cache
from pathlib import Path


@cache
def phrase(name: str) -> re.Pattern[str]:
    """Matches the named phrase in any language and case."""
    patterns = [pattern for language in _languages() for pattern in language.get(name, ())]
    if not patterns:
        raise KeyError(name)
    return re.compile("|".join(patterns), re.IGNORECASE)


@cache
def _languages() -> list[dict[str, list[str]]]:
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in sorted(Path(__file__).parent.glob("??.toml"))]
