"""Among rows that should give one value, those that do not."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.rules.rule import Row


@dataclass(frozen=True)
class Vote:
    rows: list[Row]
    usual: float
    count: int
    """How many rows give the usual value."""
    odd: list[Row]
    is_tie: bool = False


def outvoted(values: Mapping[Row, float], key: Callable[[Row], Hashable], *, ties: bool = False) -> Iterator[Vote]:
    """A vote for each group in which most rows agree. With `ties`, also for two rows that differ: both are odd."""
    for rows in grouped(values, key).values():
        (usual, count), *_ = Counter(values[row] for row in rows).most_common(1)
        if count > 1 and 2 * count > len(rows):
            yield Vote(rows, usual, count, [row for row in rows if values[row] != usual])
        elif ties and len(rows) == 2:
            yield Vote(rows, usual, count, rows, is_tie=True)
