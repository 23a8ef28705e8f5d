"""Run the whole procedure for one duty over every product."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ballscrew.errors import InputError
from ballscrew.sizing.bill import Bill, guide_parts
from ballscrew.sizing.candidates import Candidates, flags_on_used_values, refuse_doubtful_data
from ballscrew.sizing.cycle import Cycle, plan_cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.duty_file import load_duty, parse_duty
from ballscrew.sizing.guide import size_guide
from ballscrew.sizing.merit import ORDERS, sort_keys
from ballscrew.sizing.results import FAR_ABOVE, Candidate, Flag, Verdict
from ballscrew.sizing.stages.accuracy import check_accuracy
from ballscrew.sizing.stages.cautions import check_cautions
from ballscrew.sizing.stages.drive import check_drive
from ballscrew.sizing.stages.loads import find_loads
from ballscrew.sizing.stages.preload import find_preload
from ballscrew.sizing.stages.product import read_product
from ballscrew.sizing.stages.ratings import check_ratings
from ballscrew.sizing.stages.rigidity import check_rigidity
from ballscrew.sizing.stages.shaft import check_shaft
from ballscrew.sizing.stages.support import choose_support
from ballscrew.sizing.stock import SmallParts, Stock, load_stock
from ballscrew.sizing.units import number_text
from ballscrew.sizing.worksheet import Worksheet, at
from ballscrew.warehouse.lookup import model_key, spelt_model

_NEAREST_MISSES = 5


@dataclass(frozen=True)
class Sizing:
    duty: Duty
    db: Path
    cycle: Cycle
    candidates: Candidates
    """Every product, in order of merit."""
    guides: Candidates | None
    parts: SmallParts

    @property
    def order(self) -> str:
        """How the candidates of one verdict are ranked, in words."""
        return f"{self.duty.rank_by}: {ORDERS[self.duty.rank_by]}"

    @property
    def passing(self) -> list[Candidate]:
        return self.candidates[: self.candidates.counts["pass"]]

    @property
    def nearest_misses(self) -> list[Candidate]:
        """The products nearest to passing; none with an open error, since no change of duty would help it."""
        first = self.candidates.counts["pass"]
        return self.candidates[first : min(first + _NEAREST_MISSES, self.candidates.usable)]

    @property
    def guide(self) -> Candidate | None:
        """The smallest guide that passes, or else the nearest miss; None if the duty or the database has no guide."""
        return self.guides[0] if self.guides else None

    def find(self, model: str) -> list[Candidate]:
        """The products with this model code or `product_id`, best first."""
        products = self.candidates.work.products
        key, spelt = model_key(model), spelt_model(model)
        exact = (products["model"] == spelt) | (products["product_id"] == model)
        alike = exact if exact.any() else np.array([model_key(each) == key for each in products["model"]], bool)
        return self.candidates.where(alike)


def size(
    duty: Duty | Mapping[str, Any] | str | PathLike[str],
    db: str | PathLike[str],
    rank_by: str | None = None,
    *,
    include_discontinued: bool = False,
) -> Sizing:
    """Evaluate every product in the database `db` for a duty, given as a TOML file's path or as its keys.

    `rank_by`, and `include_discontinued` if true, take the place of the duty's keys of those names.
    """
    if not isinstance(duty, Duty):
        duty = parse_duty(duty) if isinstance(duty, Mapping) else load_duty(duty)
    if rank_by is not None:
        if rank_by not in ORDERS:
            raise InputError("rank_by", f"must be one of {', '.join(ORDERS)}, not {rank_by!r}")
        duty = duty.model_copy(update={"rank_by": rank_by})
    if include_discontinued:
        duty = duty.model_copy(update={"include_discontinued": True})
    stock, cycle = load_stock(Path(db), duty), plan_cycle(duty)
    # A missing value is NaN and an absent load is a division by zero; the checks read both.
    with np.errstate(all="ignore"):
        guides = size_guide(duty, duty.guide, cycle, stock) if duty.guide else None
        return Sizing(
            duty, Path(db), cycle, _size_screws(duty, cycle, stock, guides[0] if guides else None), guides, stock.parts
        )


def _size_screws(duty: Duty, cycle: Cycle, stock: Stock, guide: Candidate | None) -> Candidates:
    work = Worksheet(stock.screws)
    work.given(**dict(duty.motor), **dict(duty))
    for notice in duty.notices:
        work.assume(True, notice)
    read_product(work, duty)
    find_loads(work, duty, cycle)
    check_shaft(work, duty, cycle)
    check_accuracy(work, duty, cycle, stock)
    find_preload(work, duty)
    check_ratings(work, duty, cycle)
    check_cautions(work, duty, cycle)
    check_drive(work, duty, cycle)
    choose_support(work, duty, stock.supports)
    check_rigidity(work, duty)
    refuse_doubtful_data(work)
    bill = Bill(work, duty, stock.parts, guide_parts(duty, guide, stock.parts))
    return Candidates(work, sort_keys(work, duty, cycle), partial(_flags, work, stock.flags), bill)


def _flags(work: Worksheet, open_flags: dict[str, list[Flag]], index: int, verdict: Verdict) -> list[Flag]:
    flags = flags_on_used_values(work, open_flags, index)
    for flag in open_flags.get(work["support_product_id"][index], ()):
        flags.append(replace(flag, message=f"{work['support_unit'][index]}: {flag.message}"))
    return flags + _optimistic_ratings(work, index) if verdict == "pass" else flags


def _optimistic_ratings(work: Worksheet, index: int) -> list[Flag]:
    """Where the product would fail on what other vendors claim for the same geometry."""
    flags = []
    for field, symbol, check, power in (
        ("dynamic_load_n", "Ca", "life", 3),
        ("static_load_n", "C0a", "static_safety", 1),
    ):
        own, peer = at(work[field], index), at(work.products[f"peer_{field}"], index)
        if peer and own >= FAR_ABOVE * peer and (margin := work.margin(check)[index] * (peer / own) ** power) < 1:
            message = (
                f"It passes only because its vendor rates {symbol} at {number_text(own)} N, {own / peer:.2f} times the "
                f"{number_text(peer)} N that other vendors give the same geometry. On theirs the {check} margin is "
                f"{margin:.2f}."
            )
            flags.append(Flag(None, "optimistic_rating", "warning", field, message))
    return flags
