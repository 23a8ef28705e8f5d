"""Pairs labels with columns, keeping their order. Converters keep the order within a printed line, so the labels to
trust are unbroken sequences that are pinned at both ends."""

from collections.abc import Collection, Iterator, Sequence
from math import inf

Pair = tuple[int, int]
"""A label and its column."""
Fits = list[list[float]]
"""By label and column: what the label gains or loses by the column's values."""
FIRM, LOOSE, DOUBTED, NEVER = 1.5, 0.5, -0.75, -inf
"""Only a firm fit pins a sequence."""
_IN_SEQUENCE, _PAST_A_GROUP, _BREAK = 1.25, -0.7, -1.25
# The labels nearest the body are the likeliest to be in order.
_OVER_THE_FIRST, _OVER_THE_LAST = 1.0, 3.0
_CLEAR_LEAD = 0.6


def clear_pairs(fits: Fits, openers: Collection[int], groups: Sequence[bool], worded: Sequence[bool]) -> Iterator[Pair]:
    """The pairs that every nearly best order agrees on.

    `openers` are the labels that may head the first column. `groups` says of each label whether it could head a group,
    and so stand in a sequence without a column of its own, and `worded` whether it is more than a symbol or a unit.
    """
    if not fits or not fits[0]:
        return
    edges = {(label, 0): _OVER_THE_FIRST for label in openers} | {(len(fits) - 1, len(fits[0]) - 1): _OVER_THE_LAST}
    gains = [[fit + edges.get((at, slot), 0) for slot, fit in enumerate(row)] for at, row in enumerate(fits)]
    close = _nearly_best(gains, groups)
    clear = [pair for pair in close if sum(pair[0] == other[0] or pair[1] == other[1] for other in close) == 1]
    firm = [pair for pair in clear if fits[pair[0]][pair[1]] == FIRM]
    for sequence in _sequences(clear, groups):
        pins = [at for at, pair in enumerate(sequence) if pair in edges or pair in firm]
        is_last_tier = sequence[-1] in edges and not any(worded[label] for label, _ in sequence)
        if is_last_tier and _fills_the_rest(sequence, firm, fits):
            yield from sequence
        else:
            yield from sequence[pins[0] : pins[-1] + 1] if pins[1:] else (pair for pair in sequence if pair in firm)


def _fills_the_rest(sequence: list[Pair], firm: list[Pair], fits: Fits) -> bool:
    """A tier of symbols that has one for each column after a firm one, and that no column's values contradict."""
    own = [fits[label][column] for label, column in sequence]
    return any(column + 1 == sequence[0][1] for _, column in firm) and min(own) >= 0 and sum(own) >= FIRM


def _sequences(pairs: list[Pair], groups: Sequence[bool]) -> list[list[Pair]]:
    sequences: list[list[Pair]] = []
    for label, column in pairs:
        last_label, last_column = sequences[-1][-1] if sequences else (0, -2)
        if column != last_column + 1 or not all(groups[last_label + 1 : label]):
            sequences.append([])
        sequences[-1].append((label, column))
    return sequences


def _nearly_best(gains: Fits, groups: Sequence[bool]) -> list[Pair]:
    forward = _best_chains(gains, groups)
    backward = [row[::-1] for row in _best_chains([row[::-1] for row in gains[::-1]], groups[::-1])[::-1]]
    through = {
        (label, column): forward[label][column] + backward[label][column] - gain
        for label, row in enumerate(gains)
        for column, gain in enumerate(row)
        if gain > NEVER
    }
    least = max(through.values(), default=0) - _CLEAR_LEAD
    return [pair for pair, score in through.items() if score > least]


def _best_chains(gains: Fits, groups: Sequence[bool]) -> Fits:
    """For each label and column, the best score of an order-keeping choice of pairs that ends with that pair."""
    width = len(gains[0])
    chains: Fits = []
    # The best chain that ends left of each column, among the labels so far.
    before = [-inf] * (width + 1)
    # The best chain that each column would continue.
    last = [-inf] * width
    for row, is_group in zip(gains, groups, strict=True):
        chains.append([max(0, before[at] + _BREAK, last[at] + _IN_SEQUENCE) + gain for at, gain in enumerate(row)])
        for at, score in enumerate(chains[-1]):
            before[at + 1] = max(before[at + 1], before[at], score)
        passed = [score + _PAST_A_GROUP if is_group else -inf for score in last]
        last = list(map(max, [-inf, *chains[-1]], passed))
    return chains
