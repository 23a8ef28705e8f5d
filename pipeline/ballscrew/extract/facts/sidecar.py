"""The optional `<id>.toml` beside a catalog: what its tables don't say."""

import datetime
import difflib
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ballscrew.errors import InputError
from ballscrew.extract.facts.edition import DATE
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Scalar
from ballscrew.extract.specs import kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.order_scheme import scheme_problem
from ballscrew.read.decode import decode
from ballscrew.text.normal import plain, without_paste_marks
from ballscrew_checks.kinds.ball_screws import BALL_SCREWS

IGNORE = "ignore"
_FACTS = (
    "process", "preloaded", "dn_limit", "rigidity_basis", "rigidity_load_ratio", "c7_load_factor", "grades",
    "max_temperature_c", "reverse_load_ratio", "axial_clearance_mm", "max_preload_ratio", "clearance_classes",
    "standard", "caution", "order_code_scheme",
)  # fmt: skip
_TYPES: dict[str, type] = {
    "vendor": str, "edition": str, "date": str, "language": str, "encoding": str, "min_rows": int, "load_unit": str,
    "load_units": dict, "decimal_mark": str, "guide_rating_km": int, "precision_means_ground": bool, "kinds": dict,
    "headings": dict, "facts": list,
}  # fmt: skip
_TOML_ADVICE = 'write key = value, with text in straight quotes ("kgf") and a number bare (0.5)'
_TYPE_NAMES = {str: "text in quotes", int: "a whole number", bool: "true or false", dict: "a table", list: "a list"}


@dataclass(frozen=True)
class Fact:
    """Values for the ball screws that match every given condition."""

    values: Mapping[str, Scalar]
    series: tuple[str, ...] = ()
    models: tuple[str, ...] = ()
    """Beginnings of model codes."""
    process: str | None = None

    def covers(self, series: object, model: str, process: object) -> bool:
        is_named = not self.series or series in self.series
        is_listed = not self.models or model.startswith(self.models)
        return is_named and is_listed and self.process in {None, process}


@dataclass(frozen=True)
class Sidecar:
    vendor: str | None = None
    edition: str | None = None
    date: str | None = None
    language: str | None = None
    encoding: str | None = None
    min_rows: int = 0
    load_unit: str | None = None
    load_units: Mapping[str, str] = field(default_factory=dict)
    decimal_mark: str | None = None
    guide_rating_km: int | None = None
    precision_means_ground: bool = False
    kinds: Mapping[str, list[str]] = field(default_factory=dict)
    headings: Mapping[str, str] = field(default_factory=dict)
    facts: tuple[Fact, ...] = ()
    headings_met: set[str] = field(default_factory=set, compare=False)
    """The keys of `headings` that a table has had so far."""

    def load_unit_of(self, kind: str) -> str | None:
        return self.load_units.get(kind, self.load_unit)

    def field_of(self, text: str) -> str | None:
        """The sidecar's `field` or `field unit` for a heading."""
        keys = [key for key in self.headings if folded(key) == folded(text)]
        self.headings_met.update(keys)
        return self.headings[keys[0]] if keys else None

    def applied_to(self, headings: list[Heading]) -> list[Heading]:
        return [self._overruled(heading) for heading in headings] if self.headings else headings

    def _overruled(self, heading: Heading) -> Heading:
        name, _, unit = (self.field_of(heading.text) or self.field_of(heading.label) or "").partition(" ")
        return replace(heading, field=name, unit=_unit_named(unit)) if name else heading


def sidecar_line(heading: str, target: str) -> str:
    """The line under [headings] that maps a heading."""
    escaped = heading.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}" = "{target}"'


def load_sidecars(paths: Iterable[Path]) -> Sidecar:
    """A later file's keys replace an earlier one's, but add to its tables and facts."""
    merged: dict[str, Any] = {}
    for path in paths:
        for key, value in _load(path).items():
            if isinstance(value, dict):
                value = merged.get(key, {}) | value
            merged[key] = merged.get(key, ()) + value if key == "facts" else value
    return Sidecar(**merged)


def _load(path: Path) -> dict[str, Any]:
    try:
        data = _parsed(decode(path.read_bytes(), path).text)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror or error}") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(path, f"not valid TOML: {error}; {_TOML_ADVICE}") from None
    _check_keys(path, data, _TYPES, "")
    if "date" in data:
        data["date"] = _date(path, data["date"])
    for key, value in data.items():
        if type(value) is not _TYPES[key] or value == "":
            raise InputError(path, f"must be {_TYPE_NAMES[_TYPES[key]]}", key)
    _check_choices(path, data)
    facts = tuple(_fact(path, entry, f"facts[{number}]") for number, entry in enumerate(data.pop("facts", []), start=1))
    return data | {"facts": facts}


def _parsed(text: str) -> dict[str, Any]:
    data = tomllib.loads(without_paste_marks(text))
    with suppress(tomllib.TOMLDecodeError):
        # A vendor's name is part of its products' ids, so it stays as typed.
        data |= {key: value for key, value in tomllib.loads(text).items() if key == "vendor"}
    return data


def _date(path: Path, value: object) -> str:
    text = value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)
    if not DATE.fullmatch(text):
        raise InputError(path, 'must be a date, a month or a year: 2026-03-15, "2026-03" or 2026', "date")
    return text


def _check_choices(path: Path, data: dict[str, Any]) -> None:
    for key, choices in (("load_unit", FACTORS["N"]), ("decimal_mark", (".", ",")), ("guide_rating_km", (50, 100))):
        if key in data:
            _choose(path, key, data[key], choices)
    for key in ("load_units", "kinds"):
        _check_keys(path, data.get(key, {}), kind_specs(), f"{key}.")
    for kind, unit in data.get("load_units", {}).items():
        _choose(path, f"load_units.{kind}", unit, FACTORS["N"])
    for kind, series in data.get("kinds", {}).items():
        _texts(path, f"kinds.{kind}", series)
    fields = {name: spec for kind in kind_specs().values() for name, spec in kind.fields.items()}
    for heading, target in data.get("headings", {}).items():
        name, _, unit = str(target).partition(" ")
        _check_keys(path, [name], {*fields, "model", IGNORE}, f'headings."{heading}" = ')
        if unit:
            units = FACTORS.get(fields[name].unit, {}) if name in fields else {}
            _choose(path, f'headings."{heading}"', _unit_named(unit) or unit, units)


def _fact(path: Path, entry: object, place: str) -> Fact:
    if not isinstance(entry, dict) or not isinstance(entry.get("set"), dict):
        raise InputError(path, "needs a table of values, such as set = { dn_limit = 70000 }", place)
    _check_keys(path, entry, ("series", "models", "process", "set"), f"{place}.")
    _check_keys(path, entry["set"], _FACTS, f"{place}.set.")
    if "process" in entry:
        _choose(path, f"{place}.process", entry["process"], BALL_SCREWS.by_name["process"].choices)
    values = {name: _fact_value(path, f"{place}.set.{name}", name, value) for name, value in entry["set"].items()}
    series, models = (_texts(path, f"{place}.{key}", entry.get(key, [])) for key in ("series", "models"))
    return Fact(values, series, models, entry.get("process"))


def _fact_value(path: Path, place: str, name: str, value: Any) -> Scalar:
    declared = BALL_SCREWS.by_name[name]
    if declared.bounds:
        if type(value) not in {int, float} or not declared.bounds[0] <= value <= declared.bounds[1]:
            raise InputError(path, "must be a number from {:g} to {:g}".format(*declared.bounds), place)
        return float(value)
    if name == "grades":
        if not isinstance(value, str) or not re.fullmatch(r"(?:[A-Z][a-zA-Z]?\d\d?(?:, |$))+", value):
            raise InputError(path, 'must list grades, as in "C3, C5"', place)
    elif declared.choices:
        _choose(path, place, value, declared.choices)
    elif declared.type == "VARCHAR":
        if not isinstance(value, str) or not value.strip():
            raise InputError(path, "must be text in quotes", place)
        if name == "order_code_scheme" and (problem := scheme_problem(value)):
            raise InputError(path, problem, place)
    elif not isinstance(value, bool):
        raise InputError(path, "must be true or false", place)
    return value


def _check_keys(path: Path, keys: Collection[str], known: Collection[str], prefix: str) -> None:
    for key in keys:
        if key not in known:
            close = difflib.get_close_matches(key, known, 1)
            advice = f"did you mean {close[0]}?" if close else f"use one of {', '.join(sorted(known))}"
            raise InputError(path, f"unknown name; {advice}", prefix + key)


def _choose(path: Path, place: str, value: object, choices: Collection[object]) -> None:
    if value not in list(choices):
        raise InputError(path, f"{value!r} is not one of {', '.join(map(repr, choices))}", place)


def _texts(path: Path, place: str, value: object) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise InputError(path, "must be a list of texts in quotes", place)
    return tuple(value)


def _unit_named(text: str) -> str | None:
    return next(iter(meaning(f"({text})").units), None)


def folded(text: str) -> str:
    """A heading without what differs between two printings of it."""
    return re.sub(r"[\s^{}]", "", plain(text))
