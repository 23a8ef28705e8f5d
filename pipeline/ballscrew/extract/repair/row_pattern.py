"""Puts runs of cells into columns, by the pattern that the complete rows show."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ballscrew.extract.alignment import align
from ballscrew.extract.matching.ranges import Texts
from ballscrew.extract.parse.cells import least_value, shape
from ballscrew.extract.parse.model_codes import THINNEST_SHAFT, Size
from ballscrew.extract.repair.shifted_rows import WRONG_SHAPE, misfit
from ballscrew.extract.structure.table import Undecided
from ballscrew.read.grid import Cell

Slots = list[Cell | None]
Limits = tuple[float, float]
Stated = Mapping[int, Limits]
"""By column, what a run's model code says that it must hold."""
# A merged cell is often missing, and a cell too many is rare. One misprint costs less than both, so it moves nothing.
MISSING, _EXTRA = 0.6, 3.0
# A cell whose place changes when each column further costs or saves this much could belong in either.
_LEAN = 0.1
_WORST_FIT = 0.8
# A row that shares its nut with the one above prints little more than its circuits and ratings.
_FEWEST_CELLS = 3
_FEWEST_REGULAR_ROWS = 3
NO_VALUE = "—"


@dataclass(frozen=True)
class Placing:
    rows: list[Slots | None]
    """None for a run that does not fit the pattern."""
    cost: float


def limits_of(size: Size) -> tuple[Limits, Limits]:
    """For the diameter and for the lead."""
    return (THINNEST_SHAFT * size.diameter, size.diameter), (size.lead, size.lead)


def is_within(text: str, limits: Limits) -> bool:
    return limits[0] <= (least_value(text) or 0) <= limits[1]


def stated_sizes(first: Sequence[Cell], sizes: Sequence[Size | None], offset: int = 0) -> list[Stated]:
    """Each row's diameter and lead, in the columns where the first row has its own."""
    columns: dict[int, int] = {}
    for role, limits in enumerate(limits_of(sizes[0]) if sizes[0] else ()):
        fitting = (
            at for at, cell in enumerate(first[:4]) if at not in columns.values() and is_within(cell.text, limits)
        )
        if (column := next(fitting, None)) is not None:
            columns[role] = column
    return [{offset + at: limits_of(size)[role] for role, at in columns.items()} if size else {} for size in sizes]


def usual_width(runs: Sequence[Sequence[Cell]]) -> int:
    """The length of a row that lacks no merged cell, which may be the first alone."""
    counts = Counter(map(len, runs))
    commonest = max(counts, key=lambda length: (counts[length], length))
    repeated = [length for length, count in counts.items() if count > (1 if length <= commonest + 2 else len(runs) / 5)]
    return max(length for length in (commonest, len(runs[0]), *repeated) if length <= 2 * commonest + 2)


def place_runs(
    runs: Sequence[Sequence[Cell]], width: int, stated: Sequence[Stated] = (), example: Sequence[Cell] = ()
) -> Placing:
    """`stated` has an entry for each run, if any. `example` is a complete row that comes before all of the runs."""
    above: list[Texts] = [(cell.text,) for cell in example] or [()] * width
    complete = [at for at, run in enumerate(runs) if len(run) == width]
    rows: list[Slots | None] = []
    cost = 0.0
    # Where no row lacks a cell, a large step in size is no sign of a slip.
    is_regular = len(complete) == len(runs) >= _FEWEST_REGULAR_ROWS
    for at, run in enumerate(runs):
        below = next((runs[later] for later in complete if later > at), None)
        near = [(*texts, below[slot].text) if below else texts for slot, texts in enumerate(above)]
        as_it_is: Slots | None = [*run] if len(run) == width else None
        own, slots = _Pattern(near, stated[at] if stated else {}).place(run) if any(near) else (0.0, as_it_is)
        slots = as_it_is if is_regular else slots
        rows.append(slots)
        cost += own
        for slot, cell in enumerate(slots or ()):
            above[slot] = (cell.text, *above[slot][:1]) if cell and cell.text != NO_VALUE else above[slot]
    return Placing(rows, cost)


@dataclass(frozen=True)
class _Pattern:
    """What one run's columns should look like."""

    near: Sequence[Texts]
    """The cells of each column in the rows around, the one above first."""
    stated: Stated

    def place(self, run: Sequence[Cell]) -> tuple[float, Slots | None]:
        width = len(self.near)
        if len(run) == width and (cost := sum(map(self._misfit, run, range(width)))) <= _EXTRA + MISSING:
            return cost, list(run)
        costs = [[self._misfit(cell, slot) for slot in range(width)] for cell in run]
        (left_cost, left), (right_cost, right) = (self._leaning(costs, lean) for lean in (_LEAN, -_LEAN))
        cost = (left_cost + right_cost) / 2
        if cost > _WORST_FIT * width + _EXTRA or len(run) < min(_FEWEST_CELLS, width / 3):
            return cost, None
        unsure = {slot for slot in left.keys() | right.keys() if left.get(slot) != right.get(slot)}
        slots: Slots = [None] * width
        for slot, item in (right | left).items():
            # An empty slot would be taken for a merged cell, and filled from above.
            is_sure = slot not in unsure and not _is_beside_dropped(run, item, left)
            slots[slot] = run[item] if is_sure else Undecided.of(run[item])
        return cost, slots

    def _misfit(self, cell: Cell, slot: int) -> float:
        if slot not in self.stated:
            return misfit(cell.text, self.near[slot])
        # A reward, as the size that a code states is seldom any other column's.
        return (
            -MISSING if is_within(cell.text, self.stated[slot]) else 2 if shape(cell.text) == "number" else WRONG_SHAPE
        )

    def _missing(self, slot: int) -> float:
        """A size is left out only where it is that of the row above."""
        if slot not in self.stated or not self.near[slot]:
            return MISSING
        return MISSING if is_within(self.near[slot][0], self.stated[slot]) else 3 * MISSING

    def _leaning(self, costs: list[list[float]], lean: float) -> tuple[float, dict[int, int]]:
        """The cheapest placing when cells lean to one side, as the item in each slot."""

        def offers(item: int, slot: int) -> list[tuple[int, float]]:
            return [(1, costs[item][slot] + lean * (slot - item))]

        cost, pairs = align(len(costs), len(self.near), offers, lambda _: _EXTRA, self._missing, slack=1)
        return cost, {slot: items[0] for items, slot in pairs}


def _is_beside_dropped(run: Sequence[Cell], item: int, placed: Mapping[int, int]) -> bool:
    """A cell too many could as well be either of its neighbours, if they look like it."""
    dropped = (other for other in (item - 1, item + 1) if 0 <= other < len(run) and other not in placed.values())
    return any(shape(run[other].text) == shape(run[item].text) for other in dropped)
