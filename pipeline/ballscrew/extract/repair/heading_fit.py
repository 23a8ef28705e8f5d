"""Places a row of headings over columns, in order, where each suits its column's values best."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from ballscrew.extract.alignment import align
from ballscrew.extract.matching.heading_evidence import WORDED, Match, matches
from ballscrew.extract.matching.ranges import Known, Texts, is_usual, mostly_has_form
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.structure.headers import Heading

# One heading that fits better elsewhere is not worth two gaps.
FIT = 2.0
GAP = 1.2
# Of two equal fits, the one nearer the printed place is likelier.
_PER_COLUMN = 0.002
_FARTHEST_MOVE = 3


class Fitter:
    """How well headings suit the columns of one table."""

    def __init__(self, columns: Sequence[Texts], kind: KindSpec, known: Known) -> None:
        self.columns = columns
        # A heading is slow to hash, so it is looked up once for all of its slots.
        self._fits_of = cache(lambda heading: cache(lambda slot: fit(heading, columns[slot], kind, known)))

    def fit(self, heading: Heading, slot: int) -> float:
        return self._fits_of(heading)(slot)

    def placed(self, headings: Sequence[Heading], slots: Sequence[int]) -> tuple[float, list[Heading]]:
        """The cost, and a heading for each slot. Those that could as well belong next door are dropped."""

        fits = [self._fits_of(heading) for heading in headings]

        def offers(item: int, slot: int) -> list[tuple[int, float]]:
            return [(1, _PER_COLUMN * abs(item - slot) - fits[item](slots[slot]))]

        cost, pairs = align(len(headings), len(slots), offers, lambda _: GAP, lambda _: GAP, _FARTHEST_MOVE)
        sure = [(items[0], slot) for items, slot in pairs if self.fit(headings[items[0]], slots[slot]) > 0]
        return cost, between_anchors(headings, len(slots), sure)


def between_anchors(headings: Sequence[Heading], width: int, anchors: Sequence[tuple[int, int]]) -> list[Heading]:
    """The anchored headings in their slots, and those between two anchors if there are as many as slots."""
    fitted = [Heading()] * width
    for (item, slot), (next_item, next_slot) in pairwise([(-1, -1), *anchors, (len(headings), width)]):
        if item >= 0:
            fitted[slot] = headings[item]
        if next_item - item == next_slot - slot:
            fitted[slot + 1 : next_slot] = headings[item + 1 : next_item]
    return fitted


def fit(heading: Heading, texts: Texts, kind: KindSpec, known: Known) -> float:
    """Above 0 where the column bears the heading out, and below where it contradicts it."""
    if "model" in heading.own.concepts and any(shape(text) == "model" for text in texts):
        return FIT
    if "oil" in heading.own.concepts:
        return FIT / 2 if any(shape(text) == "text" for text in texts) else 0
    # On a facing page, a second "length" is not the nut's.
    open_matches = [match for match in matches(heading, kind) if match.sure or match.field.name not in known]
    return max(filter(None, (_fit_as(match, heading, texts, known) for match in open_matches)), default=0)


def _fit_as(match: Match, heading: Heading, texts: Texts, known: Known) -> float:
    field, is_named = match.field, match.sure or match.score > WORDED
    has_form = mostly_has_form(field, texts)
    in_range = is_usual(field, heading, texts, known) if has_form else None
    if has_form and in_range is not False:
        if field.of and not (in_range or is_named):
            return 0
        weight = FIT if is_named else FIT / 2
        # Few columns are as large as ratings, so one that suits a rating says twice as much.
        return 2 * weight if field.is_load and in_range else weight
    # A table in the wrong unit has loads that fit nothing, and must stay as it is.
    is_excused = has_form is None or (has_form and (field.is_force or field.of))
    if is_excused or not is_named:
        return 0
    return -FIT if match.sure else -FIT / 8 if field.is_number else -1e-6
