"""Pairs labels with columns, keeping their order. Converters keep the order within a printed line, so the labels to
trust are unbroken sequences that are pinned at both ends."""

from collections.abc import Collection, Iterator
from itertools import groupby
from math import inf

Pair = tuple[int, int]
"""A label and its column."""
Fits = list[list[float]]
"""By label and column: what the label gains or loses by the column's values."""
FIRM, LOOSE, DOUBTED, NEVER = 1.5, 0.5, -0.75, -inf
"""Only a firm fit pins a sequence."""
_IN_SEQUENCE, _BREAK = 1.25, -1.25
# The labels nearest the body are the likeliest to be in order.
_OVER_THE_FIRST, _OVER_THE_LAST = 1.0, 3.0
_CLEAR_LEAD = 0.6


def clear_pairs(fits: Fits, openers: Collection[int]) -> Iterator[Pair]:
    """The pairs that every nearly best order agrees on. `openers` are the labels that may head the first column."""
    if not fits or not fits[0]:
        return
    edges = {(label, 0): _OVER_THE_FIRST for label in openers} | {(len(fits) - 1, len(fits[0]) - 1): _OVER_THE_LAST}
    gains = [[fit + edges.get((at, slot), 0) for slot, fit in enumerate(row)] for at, row in enumerate(fits)]
    close = _nearly_best(gains)
    clear = [pair for pair in close if sum(pair[0] == other[0] or pair[1] == other[1] for other in close) == 1]
    for _, group in groupby(enumerate(clear), key=lambda entry: (entry[1][0] - entry[0], entry[1][1] - entry[0])):
        sequence = [pair for _, pair in group]
        firm = [pair for pair in sequence if fits[pair[0]][pair[1]] == FIRM]
        pins = [at for at, pair in enumerate(sequence) if pair in edges or pair in firm]
        yield from sequence[pins[0] : pins[-1] + 1] if pins[1:] else firm


def _nearly_best(gains: Fits) -> list[Pair]:
    forward = _best_chains(gains)
    backward = [row[::-1] for row in _best_chains([row[::-1] for row in gains[::-1]])[::-1]]
    through = {
        (label, column): forward[label][column] + backward[label][column] - gain
        for label, row in enumerate(gains)
        for column, gain in enumerate(row)
        if gain > NEVER
    }
    least = max(through.values(), default=0) - _CLEAR_LEAD
    return [pair for pair, score in through.items() if score > least]


def _best_chains(gains: Fits) -> Fits:
    """For each label and column, the best score of an order-keeping choice of pairs that ends with that pair."""
    width = len(gains[0])
    chains: Fits = []
    # The best chain that ends left of each column, among the labels so far.
    before = [-inf] * (width + 1)
    for row in gains:
        last = [-inf, *chains[-1]] if chains else [-inf] * width
        chains.append([max(0, before[at] + _BREAK, last[at] + _IN_SEQUENCE) + gain for at, gain in enumerate(row)])
        for at, score in enumerate(chains[-1]):
            before[at + 1] = max(before[at + 1], before[at], score)
    return chains
