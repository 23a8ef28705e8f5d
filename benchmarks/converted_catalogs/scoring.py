"""Compares what a build published with what the catalogs truly say."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose

from ballscrew.warehouse.records import Record
from benchmarks.converted_catalogs.tables import WORDING, Row

OUTCOMES = ("right", "flagged", "unread", "silently wrong")
_RATINGS = ("dynamic_load_n", "static_load_n")
_UNPRINTED = ["nominal_diameter_mm", "size_mm", "nut_width_mm", "nut_height_mm", "shaft_mass_kg_per_m", "width_mm"]
_UNPRINTED += ["height_mm", "permissible_load_n", "permissible_speed_rpm", "axial_clearance_mm", "rigidity_n_per_um"]
_SCORED = {column[0] for columns in WORDING["columns"].values() for column in columns} | set(_UNPRINTED)


@dataclass(frozen=True)
class Verdict:
    kind: str
    model: str
    outcome: str
    """One of `OUTCOMES`, or `stray` for an `ok` product with ratings that is no printed model."""
    detail: str = ""
    values_right: int = 0
    values_printed: int = 0


def judge(rows: list[Row], products: list[Record], fields: dict[str, set[str]]) -> Iterator[Verdict]:
    """`products` are one file's, each with its `kind`. `fields` are the columns of each kind's table."""
    found: dict[int, list[Record]] = {}
    names = [{_key(row.model), _key(row.series + row.model)} for row in rows]
    for product in products:
        own = {_key(product["model"]), _key((product["series"] or "") + product["model"])}
        # A code such as 16-5T3 recurs in each series.
        if named := [n for n in range(len(rows)) if names[n] & own]:
            found.setdefault(min(named, key=lambda n: len(_faults(rows[n], product))), []).append(product)
        elif product["status"] == "ok" and any(map(product.get, _RATINGS)):
            yield Verdict(product["kind"], product["model"], "stray", "no such model is printed")
    for n, row in enumerate(rows):
        yield _verdict(row, found.get(n, []), fields[row.kind] & set(row.printed))


def _verdict(row: Row, products: list[Record], printed: set[str]) -> Verdict:
    """A row is right if it has both ratings and no wrong value, whether or not it has a flag."""
    faulty = [product for product in products if _faults(row, product)]
    if faulty:
        worst = max(faulty, key=lambda product: product["status"] == "ok")
        outcome = "silently wrong" if worst["status"] == "ok" else "flagged"
        return Verdict(row.kind, row.model, outcome, "; ".join(_faults(row, worst)), 0, len(printed))
    read = {name for name in printed if any(product.get(name) is not None for product in products)}
    if read.issuperset(_RATINGS):
        return Verdict(row.kind, row.model, "right", ", ".join(sorted(printed - read)), len(read), len(printed))
    return Verdict(row.kind, row.model, "unread", "no ratings" if products else "no product", len(read), len(printed))


def _faults(row: Row, product: Record) -> list[str]:
    if product["kind"] != row.kind:
        return [f"published in {product['kind']}"]
    truth = row.implied | row.printed
    published = {name: value for name, value in product.items() if name in _SCORED and value is not None}
    return [
        f"{name} is {_shown(value)}, not {_shown(truth.get(name, 'printed'))}"
        for name, value in published.items()
        if not _agrees(value, truth.get(name))
    ]


def _agrees(value: float | str, true: float | str | None) -> bool:
    if true is None:
        return False
    if isinstance(value, str) or isinstance(true, str):
        return re.findall(r"\d+", str(value)) == re.findall(r"\d+", str(true))
    return isclose(value, true, rel_tol=1e-3)


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _key(model: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", model.upper().replace("×", "X"))
