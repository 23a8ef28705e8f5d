"""Rank the products of a finished worksheet, and write out one product's entries as a `Candidate`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import overload

import numpy as np

from ballscrew.sizing.bill import Bill
from ballscrew.sizing.order_codes import order_code
from ballscrew.sizing.results import Candidate, Check, Flag, Verdict
from ballscrew.sizing.worksheet import Limit, Worksheet, at
from ballscrew_checks.mechanics.values import Values

_VERDICTS: tuple[Verdict, ...] = ("pass", "unknown", "fail")
_UNUSABLE = ("error", "excluded")
# A condition with no margin counts as a shortfall of this factor, so that real near misses come before it.
_REFUSED_MARGIN = 0.1


def refuse_doubtful_data(work: Worksheet) -> None:
    status = work.products["status"]
    work.refuse("open_error", "Catalog data", "settle its open error; see `ballscrew show`", failed=status == "error")
    work.refuse("excluded", "Catalog data", "a reviewer has excluded it", failed=status == "excluded")
    work.assume(work.products["discontinued"] == 1, "It is discontinued: a newer edition no longer lists it.")


class Candidates(Sequence[Candidate]):
    """Those that pass, then the unknown, each in the order of `keys`; then those that fail, nearest first.

    Every verdict is settled at once. A product's texts are written when it is asked for.
    """

    def __init__(
        self,
        work: Worksheet,
        keys: Sequence[Values],
        flags_of: Callable[[int, Verdict], list[Flag]],
        bill: Bill | None = None,
    ) -> None:
        self.work = work
        self._flags_of, self._bill = flags_of, bill
        failed = np.any([limit.failed for limit in work.limits], axis=0)
        undecided = np.any([limit.undecided for limit in work.limits], axis=0)
        self._states = np.where(failed, 2, undecided)
        unusable = np.isin(work.products["status"], _UNUSABLE)
        names = [work.products[column].astype(str) for column in ("vendor", "model", "product_id")]
        self.order = np.lexsort([self._states, unusable, _shortfall(work), *keys, *names][::-1])
        self.counts = {verdict: int(np.sum(self._states == state)) for state, verdict in enumerate(_VERDICTS)}
        self.usable = work.count - int(unusable.sum())

    def __len__(self) -> int:
        return self.work.count

    @overload
    def __getitem__(self, rank: int) -> Candidate: ...
    @overload
    def __getitem__(self, rank: slice) -> list[Candidate]: ...
    def __getitem__(self, rank: int | slice) -> Candidate | list[Candidate]:
        if isinstance(rank, slice):
            return [self._write_out(index) for index in self.order[rank].tolist()]
        return self._write_out(int(self.order[rank]))

    def where(self, chosen: Values) -> list[Candidate]:
        return [self._write_out(index) for index in self.order[chosen[self.order]].tolist()]

    def index_of(self, candidate: Candidate) -> int:
        """Its place in the worksheet's arrays."""
        return int(np.flatnonzero(self.work.products["product_id"] == candidate.product_id)[0])

    def _write_out(self, index: int) -> Candidate:
        work, verdict = self.work, _VERDICTS[self._states[index]]
        checked = [(limit, _check(limit, index)) for limit in work.limits if limit.applies[index]]
        checks = [check for _, check in checked]
        deciding = [
            check for limit, check in checked if check.verdict == verdict and (verdict != "pass" or limit.governs)
        ]
        governing = min(deciding, key=lambda check: np.inf if check.margin is None else check.margin, default=None)
        product_id, vendor, model, process, variant = (
            work.products[column][index] for column in ("product_id", "vendor", "model", "process", "variant")
        )
        candidate = Candidate(
            product_id,
            vendor,
            model,
            process,
            variant,
            verdict,
            failed=tuple(check.name for check in checks if check.verdict == "fail"),
            undecided=tuple(check.name for check in checks if check.verdict == "unknown"),
            governing=governing.name if governing else None,
            margin=governing.margin if governing else None,
            checks=tuple(checks),
            advice=tuple(_advice(work, limit, check, index) for limit, check in checked if check.verdict != "pass"),
            assumptions=tuple(work.fill(text, index) for where, text in work.assumptions if at(where, index)),
            flags=tuple(self._flags_of(index, verdict)),
            results={line.name: at(work[line.name], index) for line in work.lines},
            series=work.products["series"][index],
        )
        if self._bill is None:
            return candidate
        code = order_code(work, index, candidate.failed)
        parts, motor = self._bill.materials(index, code), self._bill.motor(index)
        return replace(candidate, order_code=code, bill_of_materials=parts, motor=motor)


def flags_on_used_values(work: Worksheet, flags: dict[str, list[Flag]], index: int) -> list[Flag]:
    """Every error, and each warning on the whole row or on a value that was used. Editions repeat a flag."""
    shown: dict[tuple[str, str | None], Flag] = {}
    for flag in flags.get(work.products["product_id"][index], ()):
        fields = [field.strip() for field in (flag.field or "").split(",") if field]
        if flag.severity == "error" or not fields or any(at(work.used.get(field, False), index) for field in fields):
            shown.setdefault((flag.rule, flag.field), flag)
    return list(shown.values())


def _shortfall(work: Worksheet) -> Values:
    """How far each product is from passing: the logarithms of its failed margins, added up."""
    total = np.zeros(work.count)
    for limit in work.limits:
        margins = np.nan_to_num(limit.margin[limit.failed], nan=_REFUSED_MARGIN)
        total[limit.failed] -= np.log(np.where(margins > 0, margins, _REFUSED_MARGIN)) / limit.power
    return total


def _check(limit: Limit, index: int) -> Check:
    verdict: Verdict = "fail" if limit.failed[index] else "unknown" if limit.undecided[index] else "pass"
    margin, demand, capacity = at(limit.margin, index), at(limit.demand, index), at(limit.capacity, index)
    return Check(limit.name, limit.label, verdict, margin, demand, capacity, limit.unit)


def _advice(work: Worksheet, limit: Limit, check: Check, index: int) -> str:
    if check.verdict == "fail" or not limit.unit:
        return f"{limit.name}: {work.fill(limit.advice, index)}"
    if check.margin is None:
        return f"{limit.name}: the catalog lacks a value that this needs; ask the vendor"
    return f"{limit.name}: it falls short on an estimate; ask the vendor, or {work.fill(limit.advice, index)}"
