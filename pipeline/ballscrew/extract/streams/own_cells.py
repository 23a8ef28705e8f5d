"""Records whose first model has a whole row, after which each further model has only the cells that differ."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf, log
from statistics import mean, mode

from ballscrew.extract.alignment import shift
from ballscrew.extract.streams.placing import Content
from ballscrew.extract.streams.records import Record
from ballscrew.extract.streams.tokens import Token, Tokens
from ballscrew_checks.evidence.groups import grouped

# A longer block's lengths, ratings, moments and mass are this many times the standard one's.
_USUAL_GROWTH, _MOST_GROWTH = log(1.35), log(3.0)
# Fewer cells would fit almost any row. Two ratings, a length and a mass always differ.
_FEWEST_OWN = 4
_MOST_STRETCHES = 4
_MOST_MISFITS = 0.2
_Row = Sequence[Content]


def without_own_cells(records: Sequence[Record]) -> list[Record]:
    """The first models' rows, if the usual record ends with cells that are another model's."""
    length, further = mode(len(record.tokens) for record in records), records[0].height - 1
    usual = [record for record in records if len(record.tokens) == length]
    # The narrowest row comes first: the end of the own cells fits too, if their start is taken for part of the row.
    for own in range((length - 1) // (further + 1), _FEWEST_OWN - 1, -1):
        width = length - own * further
        rows = [([(token,) for token in each.tokens[:width]], each.tokens[width : width + own]) for each in usual]
        if _slots(rows):
            return [replace(record, tokens=record.tokens[:width], height=1) for record in usual]
    return []


def own_columns(records: Mapping[int, tuple[_Row, Tokens, int]]) -> dict[int, list[Content]]:
    """Each row with its own cells under those that they replace, given the row, those cells and its count of models.

    Records that have as many own cells have them in the same columns. Those whose cells fit none are left out.
    """
    found = {}
    counts = {at: len(rest) // (height - 1) for at, (_, rest, height) in records.items()}
    for own, places in grouped(records, counts.__getitem__).items():
        slots = _slots([(records[at][0], records[at][1][:own]) for at in places])
        # A page's number may follow the last record.
        if slots is None and len(places) == 1 and places[0] == max(records):
            slots = _slots([(records[places[0]][0], records[places[0]][1][: (own := own - 1)])])
        for at in places if slots else ():
            row, rest, height = records[at]
            stacks = {slot: tuple(rest[item::own][: height - 1]) for item, slot in enumerate(slots or ())}
            found[at] = [(*content, *stacks.get(slot, ())) for slot, content in enumerate(row)]
    return found


def _slots(records: Sequence[tuple[_Row, Tokens]]) -> list[int] | None:
    own, width = len(records[0][1]), len(records[0][0])

    def misfit(item: int, slot: int) -> float:
        growths = [_growth(row[slot], rest[item]) for row, rest in records]
        usual = [abs(growth - _USUAL_GROWTH) for growth in growths if 0 < growth <= _MOST_GROWTH]
        return mean(usual) if len(usual) >= (1 - _MOST_MISFITS) * len(records) else inf

    if not _FEWEST_OWN <= own < width or not _can_be_placed(own, width, misfit):
        return None
    # Own cells stand together, so each further stretch of them costs.
    slots = shift(range(own), width, misfit, penalty=1)
    stretches = len({slot - item for item, slot in enumerate(slots)})
    return slots if stretches <= min(_MOST_STRETCHES, own / 2) else None


def _can_be_placed(own: int, width: int, misfit: Callable[[int, int], float]) -> bool:
    slots = iter(range(width))
    return all(any(misfit(item, slot) < inf for slot in slots) for item in range(own))


def _growth(first: Content, second: Token) -> float:
    one = first[0].magnitude if len(first) == 1 else None
    return 0.0 if one is None or second.magnitude is None else second.magnitude - one
