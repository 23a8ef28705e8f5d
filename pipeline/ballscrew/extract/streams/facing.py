"""Pairs a table of models with the facing page that goes on with its rows and does not name them again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import log

from ballscrew.extract.streams.bodies import Body
from ballscrew.extract.streams.rating_labels import name_ratings
from ballscrew.extract.streams.records import Record, without_anchors

# Small tables of parts and tolerances may stand between a table and its facing page.
_REACH = 4
_ANOTHER_SIZE = log(1.1)
# Stacked cells move the columns in between.
_COMPARED = (0, 1, 2, -2, -1)
_MOST = 0.85


def pair_facing_pages(bodies: Sequence[Body], pages: Mapping[int, int]) -> None:
    """`pages` has each grid's page, or 0 where the text shows none."""
    for at, right in enumerate(bodies):
        near = [each for each in bodies[max(0, at - _REACH) : at] if 0 < right.index - each.index <= _REACH]
        for left in _may_be_faced([each for each in near if pages[right.index] - pages[each.index] <= 1], pages):
            if records := _with_the_same_models(left, right) or _by_their_order(left, right):
                right.records, right.faces, left.facing = records, left.index, right
                break


def _may_be_faced(near: Sequence[Body], pages: Mapping[int, int]) -> list[Body]:
    """The latest table of models. Two on one page have their facing pages in the same order."""
    named = [each for each in near if each.records and not each.cells and each.faces is None][-2:]
    if not named or named[-1].facing:
        return []
    shares_its_page = pages[named[0].index] == pages[named[-1].index] and not named[0].facing
    return named if shares_its_page else named[-1:]


def _by_their_order(left: Body, right: Body) -> list[Record]:
    cuts = (cut for cut in without_anchors(right.cells, len(left.records)) if len(cut) == len(left.records))
    own = next((cut for cut in cuts if _grow_together(left.records, cut)), [])
    return [
        replace(one, height=named.height, stated=named.stated[:1])
        for one, named in zip(own, left.records, strict=False)
    ]


def _with_the_same_models(left: Body, right: Body) -> list[Record]:
    """A page that names the models again with their ratings, which the first lacks: its records without the models."""
    models = [[each.anchor and each.anchor.text for each in body.records] for body in (left, right)]
    if right.cells or models[0] != models[1] or name_ratings(left.labels) or not name_ratings(right.labels):
        return []
    return [
        replace(each, tokens=[own for own in each.tokens if own is not each.anchor], anchor=None)
        for each in right.records
    ]


def _grow_together(left: Sequence[Record], right: Sequence[Record]) -> bool:
    """Where the size rises from row to row, some column rises with it, and where the size falls, that column falls."""
    steps = [
        (log(after.size / before.size), one.tokens, other.tokens)
        for (before, after), (one, other) in zip(pairwise(left), pairwise(right), strict=True)
        if before.size and after.size and abs(log(after.size / before.size)) > _ANOTHER_SIZE
    ]

    def follows(column: int) -> bool:
        growths = [step * ((other[column].magnitude or 0) - (one[column].magnitude or 0)) for step, one, other in steps]
        return sum(growth > 0 for growth in growths) >= _MOST * len(growths)

    return any(map(follows, _COMPARED))
