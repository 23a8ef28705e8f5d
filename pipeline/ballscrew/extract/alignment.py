"""The cheapest way to put items into slots without changing their order."""

from collections.abc import Callable, Iterable, Sequence
from math import inf

Pairs = list[tuple[range, int]]


def align(
    items: int,
    slots: int,
    matches: Callable[[int, int], Iterable[tuple[int, float]]],
    skip_item: Callable[[int], float],
    skip_slot: Callable[[int], float],
    slack: int,
) -> tuple[float, Pairs]:
    """The least total cost, and the items that each filled slot takes.

    `matches(item, slot)` offers ways to fill the slot from that item on: how many items it takes, at what cost.
    No item moves more than `slack` places beyond what the difference in counts demands.
    """
    cost = [[inf] * (slots + 1) for _ in range(items + 1)]
    came_from: dict[tuple[int, int], tuple[int, int]] = {}
    cost[0][0] = 0.0
    for item in range(items + 1):
        first, last = item + min(0, slots - items) - slack, item + max(0, slots - items) + slack
        for slot in range(max(first, 0), min(last, slots) + 1):
            if (so_far := cost[item][slot]) == inf:
                continue
            steps = [(item, slot + 1, skip_slot(slot))] if slot < slots else []
            if item < items:
                steps.append((item + 1, slot, skip_item(item)))
                if slot < slots:
                    steps += [(item + taken, slot + 1, price) for taken, price in matches(item, slot)]
            for to_item, to_slot, price in steps:
                if so_far + price < cost[to_item][to_slot] - 1e-9:
                    cost[to_item][to_slot] = so_far + price
                    came_from[to_item, to_slot] = item, slot
    pairs: Pairs = []
    here = items, slots
    while here in came_from:
        item, slot = came_from[here]
        if item < here[0] and slot < here[1]:
            pairs.append((range(item, here[0]), slot))
        here = item, slot
    return cost[items][slots], pairs[::-1]


def shift(printed: Sequence[int], slots: int, misfit: Callable[[int, int], float], penalty: float) -> list[int]:
    """A slot for every item, paying `penalty` each time an item moves by another distance than the one before."""
    best: dict[int, tuple[float, list[int]]] = {-1: (0.0, [])}
    before = -1
    for item, position in enumerate(printed):
        reached: dict[int, tuple[float, list[int]]] = {}
        cheapest: tuple[float, list[int]] = (inf, [])
        for slot in range(item, slots - len(printed) + item + 1):
            if slot - 1 in best and best[slot - 1][0] < cheapest[0]:
                cheapest = best[slot - 1]
            cost, path = best.get(slot - (position - before), (inf, []))
            if cheapest[0] + penalty < cost:
                cost, path = cheapest[0] + penalty, cheapest[1]
            if cost < inf:
                reached[slot] = cost + misfit(item, slot), [*path, slot]
        best, before = reached, position
    return min(best.values(), key=lambda path: path[0])[1]
