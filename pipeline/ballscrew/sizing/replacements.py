"""Products that could take another's place: the same diameter and lead, those that bolt straight on first."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal, get_args

from ballscrew.errors import InputError
from ballscrew.sizing.results import FAR_ABOVE, product_name
from ballscrew.warehouse.connect import Connection, connect
from ballscrew.warehouse.lookup import find_products, similar_models
from ballscrew.warehouse.records import Record, fetch
from ballscrew_checks.identity import full_name
from ballscrew_checks.kinds import BALL_SCREWS

Fit = Literal["drop-in", "same mounting", "unconfirmed", "different"]

_MATING = ("nut_diameter_mm", "bolt_circle_mm", "nut_width_mm", "nut_height_mm")
_CLEARING = ("flange_diameter_mm", "nut_length_mm")
DIMENSIONS = (*_MATING, *_CLEARING, "flange_thickness_mm")
_RATINGS = ("dynamic_load_n", "static_load_n", "rigidity_n_per_um")
_SAME_MM = 0.05
_SAME_SIZE = """
    FROM ball_screws LEFT JOIN (SELECT product_id, dynamic_ratio FROM rating_comparison) USING (product_id)
    WHERE abs(nominal_diameter_mm - ?) < 0.01 AND abs(lead_mm - ?) < 0.001 AND product_id <> ? AND status <> 'excluded'
        AND discontinued IS NOT TRUE
"""


@dataclass(frozen=True, slots=True)
class Alternative:
    replaces: str
    """The product asked about; one model code can name several."""
    replaces_status: str
    product_id: str
    vendor: str
    model: str
    process: str | None
    variant: str | None
    status: str
    fit: Fit
    differences: dict[str, float | None]
    """Each mounting dimension less the original's; None where only one of the two prints it."""
    ratios: dict[str, float | None]
    """Each rating over the original's."""
    notes: tuple[str, ...]
    series: str | None = None
    grades: str | None = None
    """Those that its own table or the sidecar limits it to."""


def alternatives(model: str, db: str | PathLike[str], vendor: str | None = None) -> list[Alternative]:
    """Replacements for each ball screw with this model code or `product_id`, the closest first."""
    with connect(Path(db)) as con:
        return [each for original in _originals(con, model, vendor, db) for each in replacements_for(con, original)]


def _originals(con: Connection, model: str, vendor: str | None, db: str | PathLike[str]) -> list[Record]:
    found = find_products(con, model)
    screws = [product for kind, product in found if kind is BALL_SCREWS]
    if not screws:
        close = [] if found else similar_models(con, model)
        raise InputError(db, f"no ball screw is called {model}" + (f"; try {', '.join(close)}" if close else ""))
    chosen = [screw for screw in screws if vendor is None or screw["vendor"].casefold() == vendor.casefold()]
    if not chosen:
        raise InputError(db, f"{model} is sold by {', '.join(sorted({s['vendor'] for s in screws}))}, not {vendor}")
    return chosen


def replacements_for(con: Connection, original: Record) -> list[Alternative]:
    others = fetch(con, _SAME_SIZE, [original[name] for name in ("nominal_diameter_mm", "lead_mm", "product_id")])
    return sorted(
        (_compare(original, other) for other in others if _is_rotary(other) == _is_rotary(original)), key=_closeness
    )


def _is_rotary(screw: Record) -> bool:
    """A nut that turns in its own bearing and one that is bolted fast need different machines."""
    return bool(screw["nut_inertia_kg_cm2"] or screw["bearing_dynamic_load_n"])


def _compare(original: Record, other: Record) -> Alternative:
    differences = {
        name: None if None in (other[name], original[name]) else round(other[name] - original[name], 3)
        for name in DIMENSIONS
        if (other[name], original[name]) != (None, None)
    }
    ratios = {name: other[name] / original[name] if other[name] and original[name] else None for name in _RATINGS}
    if any(other[name] != original[name] for name in ("rigidity_basis", "rigidity_load_ratio")):
        # Rigidities that are stated under different loads do not compare.
        ratios["rigidity_n_per_um"] = None
    identity = {name: other[name] for name in ("product_id", *BALL_SCREWS.identity, "status", "series", "grades")}
    model = full_name(original["model"], original["series"])
    return Alternative(
        replaces=product_name(original["vendor"], model, original["process"], original["variant"]),
        replaces_status=original["status"],
        **identity,
        fit="different" if {_shape(original), _shape(other)} == {"round", "square"} else _fit(differences),
        differences=differences,
        ratios=ratios,
        notes=_notes(original, other, ratios),
    )


def _shape(screw: Record) -> str | None:
    return "round" if screw["nut_diameter_mm"] else "square" if screw["nut_width_mm"] else None


def _fit(differences: dict[str, float | None]) -> Fit:
    if any(abs(differences.get(name) or 0) > _SAME_MM for name in _MATING):
        return "different"
    if differences.get("nut_diameter_mm") is None or differences.get("bolt_circle_mm") is None:
        return "unconfirmed"
    clears = all((difference := differences.get(name)) is not None and difference <= _SAME_MM for name in _CLEARING)
    return "drop-in" if clears else "same mounting"


def _notes(original: Record, other: Record, ratios: dict[str, float | None]) -> tuple[str, ...]:
    notes = {
        "lower rating": _strength(ratios) < 0.995,
        "rated far above other vendors": (other["dynamic_ratio"] or 0) >= FAR_ABOVE,
        "not listed as preloaded": original["preloaded"] and not other["preloaded"],
        "preloaded": other["preloaded"] and not original["preloaded"],
        "rolled, not ground": (original["process"], other["process"]) == ("ground", "rolled"),
        "peeled, not ground": (original["process"], other["process"]) == ("ground", "peeled"),
        "rolled, not peeled": (original["process"], other["process"]) == ("peeled", "rolled"),
        "limited reverse load": other["reverse_load_ratio"] and not original["reverse_load_ratio"],
        "lower DN limit": (other["dn_limit"] or float("inf")) < (original["dn_limit"] or 0),
        f"open {other['status']}": other["status"] != "ok",
    }
    return tuple(note for note, holds in notes.items() if holds)


def _strength(ratios: dict[str, float | None]) -> float:
    return min(ratios["dynamic_load_n"] or 1, ratios["static_load_n"] or 1)


def _closeness(each: Alternative) -> tuple[object, ...]:
    distance = sum(abs(difference or 0) for difference in each.differences.values())
    weakness = max(0.995 - _strength(each.ratios), 0)
    near = (distance, weakness) if each.fit == "different" else (weakness, distance)
    return get_args(Fit).index(each.fit), each.status == "error", *near, each.vendor, each.model, each.product_id
