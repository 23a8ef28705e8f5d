"""Puts runs of cells into columns, by the pattern that the complete rows show."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.alignment import align
from ballscrew.extract.matching.ranges import Texts
from ballscrew.extract.repair.shifted_rows import misfit
from ballscrew.read.grid import Cell

Slots = list[Cell | None]
# A merged cell is often missing, and a cell too many is rare. One misprint costs less than both, so it moves nothing.
_MISSING, _EXTRA = 0.6, 3.0
# A cell whose place changes when each column further costs or saves this much could belong in either.
_LEAN = 0.1
_WORST_FIT = 0.8
NO_VALUE = "—"


@dataclass(frozen=True)
class Placing:
    rows: list[Slots | None]
    """None for a run that does not fit the pattern."""
    cost: float

    def without_last(self) -> "Placing":
        return Placing([row and row[:-1] for row in self.rows], self.cost)


def usual_width(runs: Sequence[Sequence[Cell]]) -> int:
    """The length of a row that lacks no merged cell, which may be the first alone."""
    counts = Counter(map(len, runs))
    commonest = max(counts, key=lambda length: (counts[length], length))
    repeated = [length for length, count in counts.items() if count > max(1, len(runs) / 10)]
    return max(length for length in (commonest, len(runs[0]), *repeated) if length <= 2 * commonest + 2)


def place_runs(runs: Sequence[Sequence[Cell]], width: int, example: Sequence[Cell] = ()) -> Placing:
    """`example` is a complete row that comes before all of the runs."""
    above: list[Texts] = [(cell.text,) for cell in example] or [()] * width
    complete = [at for at, run in enumerate(runs) if len(run) == width]
    rows: list[Slots | None] = []
    cost = 0.0
    for at, run in enumerate(runs):
        below = next((runs[later] for later in complete if later > at), None)
        near = [(*texts, below[slot].text) if below else texts for slot, texts in enumerate(above)]
        as_it_is: Slots | None = [*run] if len(run) == width else None
        own, slots = _placed(run, near) if any(near) else (0.0, as_it_is)
        rows.append(slots)
        cost += own
        for slot, cell in enumerate(slots or ()):
            above[slot] = (cell.text, *above[slot][:1]) if cell else above[slot]
    return Placing(rows, cost)


def _placed(run: Sequence[Cell], near: Sequence[Texts]) -> tuple[float, Slots | None]:
    costs = [[misfit(cell.text, texts) for texts in near] for cell in run] if len(run) != len(near) else []
    if not costs and len(run) == len(near):
        in_place = sum(misfit(cell.text, texts) for cell, texts in zip(run, near, strict=True))
        if in_place <= _EXTRA + _MISSING:
            return in_place, list(run)
        costs = [[misfit(cell.text, texts) for texts in near] for cell in run]
    (left_cost, left), (right_cost, right) = (_leaning(costs, len(near), lean) for lean in (_LEAN, -_LEAN))
    cost = (left_cost + right_cost) / 2
    if cost > _WORST_FIT * len(near) + _EXTRA or 3 * len(run) < len(near):
        return cost, None
    slots: Slots = [None] * len(near)
    for slot in left.keys() | right.keys():
        item = left.get(slot, right.get(slot, 0))
        # An empty slot would be taken for a merged cell, and filled from above.
        slots[slot] = run[item] if left.get(slot) == right.get(slot) else replace(run[item], text=NO_VALUE)
    return cost, slots


def _leaning(costs: list[list[float]], width: int, lean: float) -> tuple[float, dict[int, int]]:
    """The cheapest placing when cells lean to one side, as the item in each slot."""

    def offers(item: int, slot: int) -> list[tuple[int, float]]:
        return [(1, costs[item][slot] + lean * (slot - item))]

    cost, pairs = align(len(costs), width, offers, lambda _: _EXTRA, lambda _: _MISSING, slack=1)
    return cost, {slot: items[0] for items, slot in pairs}
