"""Settles which columns of a rebuilt table are its ratings, where physics or a summary table leaves no doubt."""

from collections.abc import Sequence
from itertools import pairwise

from ballscrew.extract.matching.sizes import may_be_lengths
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.parse.units import LIKELY_LOAD_UNITS
from ballscrew.extract.specs import GUIDES, SUPPORTS
from ballscrew.extract.streams.pooled import Pooled, holds
from ballscrew.extract.streams.rating_columns import RatingPair, find_ratings, have_a_usual_ratio, sizes_tell_growth
from ballscrew.extract.streams.rating_labels import RatingLabels
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.extract.structure.table import Undecided

_MODEL_COLUMNS = _ONLY_RATINGS = 3
_NARROW = 12


def settled_ratings(
    pooled: Pooled, said: RatingLabels, labels: Sequence[Heading], reach: range, own: range
) -> RatingPair | None:
    """`reach` has the columns of the page whose labels name the ratings, and `own` those of the models' page."""
    # With no unit to go by, two dimensions of one size could pass for ratings.
    can_be_told = said.name_a_pair and (sizes_tell_growth(pooled.sizes) or (said.units and _is_in_full(pooled, reach)))
    found = _plausible(pooled, said, reach) if can_be_told and _has_sizes(pooled, said, labels, own) else []
    if len({(pair.dynamic, pair.unit if said.units else None) for pair in found}) > 1:
        found = [pair for pair in found if _is_in_a_summary(pooled, pair)]
    return found[0] if len({pair.dynamic for pair in found}) == 1 else None


def _is_in_full(pooled: Pooled, reach: range) -> bool:
    """Within one size, the ratings are the only pair that is possible, so none may be hidden or spoilt by one slip."""
    rows = pooled.stream.siblings.rows
    has_doubts = any(isinstance(row[at], Undecided) for row in rows for at in reach)
    return len(reach) <= _NARROW or (len(rows) > 1 and not has_doubts)


def _has_sizes(pooled: Pooled, said: RatingLabels, labels: Sequence[Heading], own: range) -> bool:
    """A guide prints no size that could bear its code out, and a spline's ratings would pass for either kind's."""
    anchor, words = pooled.stream.anchor, words_of(labels)
    if pooled.kind.has_coded_columns or anchor is None:
        return pooled.packed is not None or (any(pooled.screws) and bool(said.units))
    # A code in the middle of a row is more likely that of a part inside the product.
    if not any(pooled.sizes) or _MODEL_COLUMNS <= anchor < own[-1]:
        return False
    if len(own) == _ONLY_RATINGS == len(pooled.columns) or pooled.is_of_a_trade_series:
        return True
    if pooled.kind.name == GUIDES:
        return "rail" in words and bool({"block", "moment"} & words)
    if pooled.kind.name == SUPPORTS and words.isdisjoint({"support", "axial", "shaft"}):
        return False
    return words.isdisjoint({"spline", "torque"}) and any(holds(column, pooled.sizes) for column in pooled.columns)


def may_be_ratings(pooled: Pooled, dynamic: int, static: int) -> bool:
    """Of two columns that only their labels' order makes ratings. They may be in a misprinted unit."""
    are_lengths = pooled.kind.has_coded_columns and all(
        may_be_lengths(pooled.columns[at], pooled.sizes) for at in (dynamic, static)
    )
    has_a_usual_ratio = have_a_usual_ratio(pooled.columns[dynamic], pooled.columns[static], pooled.kind)
    return abs(dynamic - static) == 1 and has_a_usual_ratio and not are_lengths


def _plausible(pooled: Pooled, said: RatingLabels, reach: range) -> list[RatingPair]:
    """A column for each model of a stack is tried first, since any two of those columns would pass for a pair."""
    for span in dict.fromkeys((pooled.height, 1)):
        firsts = [at for at in reach[: len(reach) - 2 * span + 1] if span == 1 or _are_stacks(pooled, at)]
        if not sizes_tell_growth(pooled.sizes) and pooled.kind.has_coded_columns:
            firsts = [
                at
                for at in firsts
                if not all(may_be_lengths(pooled.columns[each], pooled.sizes) for each in (at, at + span))
            ]
        units = said.units or LIKELY_LOAD_UNITS
        if found := find_ratings(pooled.columns, firsts, pooled.sizes, pooled.kind, units, said.static_first, span):
            return found
    return []


def _are_stacks(pooled: Pooled, first: int) -> bool:
    return pooled.is_stack(first) and pooled.is_stack(first + pooled.height)


def _is_in_a_summary(pooled: Pooled, pair: RatingPair) -> bool:
    """Whether a table of little but ratings prints the same two figures for a model, one after the other."""
    for model, *own in zip(pooled.models, pooled.columns[pair.dynamic], pooled.columns[pair.static], strict=True):
        dynamic, static = (set(possible_values(text)) for text in own)
        for row in pooled.stream.summaries.get(codes.match_key(codes.first_model(model)), ()):
            printed = [possible_values(cell.text) for cell in row] if len(row) < len(pooled.columns) else []
            if any(dynamic.intersection(one) and static.intersection(other) for one, other in pairwise(printed)):
                return True
    return False
