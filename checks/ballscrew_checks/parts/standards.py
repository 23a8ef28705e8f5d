"""The sizes that the trade shares, and what a model code says of a part."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from ballscrew_checks.rules.rule import Row

_MM_PER_SIXTEENTH = 25.4 / 16
_MOST_DIGITS_OF_A_BORE = 3
_DEEP_GROOVE = re.compile(r"(?<![A-Za-z\d.])6[02389]\d\d?(?![\d.×])")


@dataclass(frozen=True)
class Standard:
    name: str
    sizes: tuple[tuple[float, dict[str, float]], ...]
    """Each size with its figures. A size that is made in several ways is listed for each."""


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("standards.toml").read_text(encoding="utf-8"))


@cache
def standards(kind_name: str) -> tuple[Standard, ...]:
    return tuple(
        Standard(
            series["name"],
            tuple((size, dict(zip(series["fields"], figures, strict=True))) for size, *figures in series["sizes"]),
        )
        for series in _data()[kind_name]
    )


def screw_diameters() -> list[float]:
    return list(_data()["screw_diameters"])


def build_of(row: Row) -> str | None:
    """`fixed` or `floating` for a support and `bare`, `flanged` or `housed` for a bushing, where the row shows it."""
    if row["side"]:
        return str(row["side"])
    if _DEEP_GROOVE.search(str(row["bearing"] or "")):
        return "floating"
    builds = _data()["builds"].get(row.kind.name, {})
    return next((build for build, start in builds.items() if re.match(start, model_of(row))), None)


def model_of(row: Row) -> str:
    return str(row["model"] or "")


def code_number(row: Row) -> float | None:
    """The first number in the model code."""
    found = re.search(r"[1-9]\d{0,8}", model_of(row))
    return float(found[0]) if found else None


def series_letters(row: Row) -> tuple[object, ...]:
    return re.split(r"\d", model_of(row))[0], row["series"]


def style_of(row: Row) -> tuple[object, ...]:
    """The model without its size: HGH20HA and HGH25HA are one style."""
    return re.sub(r"\d+", "#", model_of(row), count=1), row["series"], row["side"]


def stated_bores(row: Row) -> dict[str, float]:
    """By each way of reading the code's first number: 12 in LM12 and KH1228, and 19.05 in the inch size LMB12."""
    found = re.search(r"\d{1,6}", model_of(row))
    digits = found[0] if found else "0"
    if len(digits) > _MOST_DIGITS_OF_A_BORE:
        bores = {"mm": float(digits[:2])}
    else:
        bores = {"mm": float(digits), "inch": round(int(digits) * _MM_PER_SIXTEENTH, 3)}
    return {way: bore for way, bore in bores.items() if bore}
