"""A vendor's scheme for order codes, as a sidecar writes it: `{model} +{length}L {grade|C10=}`."""

import re
from collections.abc import Mapping

NAMES = ("model", "series", "diameter", "lead", "turns", "rows", "process", "grade", "clearance", "preloaded", "length")
_PLACEHOLDER = re.compile(r"\{(?P<name>\w+)(?::0(?P<digits>\d))?(?:\|(?P<symbols>[^{}]*))?\}")
_OTHERWISE, _UNKNOWN = "*", "?"


def scheme_problem(scheme: str) -> str | None:
    if re.search("[{}]", _PLACEHOLDER.sub("", scheme)):
        return "has a brace that is part of no {name}, {name:03} or {name|value=symbol,...}"
    for found in _PLACEHOLDER.finditer(scheme):
        if found["name"] not in NAMES:
            return f"has no {{{found['name']}}}; use {', '.join(NAMES)}"
        if found["symbols"] is not None and not all("=" in pair for pair in found["symbols"].split(",")):
            return f"needs pairs of value=symbol after {{{found['name']}|"
    return None


def fill_scheme(scheme: str, values: Mapping[str, object]) -> str | None:
    """None if a part of the code is not known: half a code would order something else."""
    if scheme_problem(scheme):
        return None
    parts = [_part(found, values.get(found["name"])) for found in _PLACEHOLDER.finditer(scheme)]
    if None in parts:
        return None
    remaining = iter(parts)
    return " ".join(_PLACEHOLDER.sub(lambda _: next(remaining) or "", scheme).split())


def _part(placeholder: re.Match[str], value: object) -> str | None:
    if value is None:
        return None
    text = f"{value:g}" if isinstance(value, int | float) else str(value)
    pairs = (pair.partition("=") for pair in (placeholder["symbols"] or "").split(","))
    symbols = {name.strip(): symbol.strip() for name, _, symbol in pairs}
    # A scheme that has symbols for processes was written for those alone.
    unlisted = _UNKNOWN if placeholder["name"] == "process" and placeholder["symbols"] else text
    symbol = symbols.get(text, symbols.get(_OTHERWISE, unlisted))
    return None if symbol == _UNKNOWN else symbol.zfill(int(placeholder["digits"] or 0))
