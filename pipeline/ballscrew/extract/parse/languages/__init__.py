"""The languages that catalogs are read in. Each is one file in this folder, and `en.toml` explains its sections.

Code never asks which language a text is in, as catalogs mix them. It asks for a phrase by name, and gets it in all.
"""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# Alphabets, for use inside a pattern's square brackets. Greek letters are symbols here.
LOWER = "a-zß-öø-žа-џ"
UPPER = "A-ZÀ-ÖØ-ÞЀ-Я"
HAN = "\u3041-\u30fc\u4e00-\u9fff"
"""With the Japanese syllables, which are written without spaces too."""


@cache
def phrase(name: str) -> re.Pattern[str]:
    """Finds the named phrase in any language and case. Raises KeyError if no language has it."""
    patterns = [pattern for _, key, listed in entries("phrases") if key == name for pattern in listed]
    if not patterns:
        raise KeyError(name)
    return re.compile("|".join(patterns), re.IGNORECASE)


def spelled(name: str) -> str:
    """The named phrase as a group, to build a longer pattern from: `rf"{spelled('table')} \\d+"`."""
    return f"(?i-x:{phrase(name).pattern})"


def entries(section: str) -> Iterator[tuple[str, str, list[str]]]:
    """The language, the key and the list of each entry under `letters`, `words`, `units` or `phrases`."""
    for language, sections in _languages().items():
        for key, listed in sections.get(section, {}).items():
            yield language, key, listed


@cache
def _languages() -> dict[str, dict[str, dict[str, list[str]]]]:
    files = sorted(Path(__file__).parent.glob("??.toml"))
    return {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}
