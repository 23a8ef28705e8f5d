"""Screws that come only in the lengths, grades and clearances of their stock items."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.grades import GRADES
from ballscrew.sizing.stock import Stock
from ballscrew.sizing.worksheet import Worksheet
from ballscrew.warehouse.records import Record
from ballscrew_checks.mechanics.values import Values


def offer_stock(
    work: Worksheet, duty: Duty, backlash_mm: float | None, stock: Stock, offers: dict[str, Values]
) -> None:
    """Replace a stocked screw's offers by its best item in each grade, and add what is known of that item."""
    shape, products = offers["is_made"].shape, work.products
    offers["order_code"], offers["stock_stroke_mm"] = np.full(shape, None, object), np.full(shape, math.nan)
    for index in np.flatnonzero(products["is_stocked"]).tolist():
        items = _of_variant(
            stock.items[products["vendor"][index], products["model"][index], products["process"][index]],
            products["variant"][index],
        )
        fallback = {name: values[offers["is_made"][:, index].argmax(), index] for name, values in offers.items()}
        for rank, grade in enumerate(GRADES):
            graded = [item for item in items if (item["grade"] or GRADES[0]) == grade]
            if item := min(
                graded, key=lambda item: _merit(item, duty, backlash_mm, work["nut_length_mm"][index]), default=None
            ):
                known = (
                    {}
                    if offers["is_made"][rank, index]
                    else {name: fallback[name] for name in ("clearance_mm", "clearance_is_estimated")}
                )
                for name, value in (known | _offer(item, work["nut_length_mm"][index])).items():
                    offers[name][rank, index] = value
            offers["is_made"][rank, index] = item is not None


def _of_variant(items: Sequence[Record], variant: str | None) -> Sequence[Record]:
    """A model whose ratings depend on its clearance is one product for each, named by the classes."""
    classes = set(re.split(r"\W+", variant or ""))
    return [item for item in items if item["clearance_class"] in classes] or items


def _stroke_mm(item: Record, nut_length_mm: float) -> float:
    return float(item["stroke_mm"] or item["shaft_length_mm"] - nut_length_mm)


def _merit(item: Record, duty: Duty, backlash_mm: float | None, nut_length_mm: float) -> tuple[object, ...]:
    """The shortest and loosest that will do, or else the one that misses least."""
    least_mm = max(duty.span_mm, duty.shaft_length_mm or 0)
    shortfall = max(duty.stroke_mm - _stroke_mm(item, nut_length_mm), least_mm - item["shaft_length_mm"], 0)
    clearance = item["axial_clearance_mm"] or 0
    excess = 0 if backlash_mm is None else max(clearance - backlash_mm, 0)
    return shortfall, excess, item["shaft_length_mm"], -clearance, item["order_code"]


def _offer(item: Record, nut_length_mm: float) -> Record:
    offer = {
        "order_code": item["order_code"],
        "clearance_class": item["clearance_class"],
        "stock_stroke_mm": _stroke_mm(item, nut_length_mm),
        "max_length_mm": item["shaft_length_mm"],
        "length_is_estimated": False,
        "length_with_clearance_mm": math.inf,
        "length_if_standard_mm": math.inf,
    }
    printed = item["axial_clearance_mm"]
    return offer if printed is None else offer | {"clearance_mm": printed, "clearance_is_estimated": False}
