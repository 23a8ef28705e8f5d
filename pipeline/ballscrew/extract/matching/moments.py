"""Tells a guide's three static moments apart where their symbols are unknown or misread."""

import re
from collections.abc import Sequence
from itertools import combinations

from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.structure.table import HeadedTable

ROLL, PITCH, YAW = "roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm"
# Leaves room for a misprint or two, and for the long blocks whose three moments all agree.
_MOST = 0.7
# Blocks for radial loads carry up to twice as much in pitch. Two blocks in contact carry five times what one does.
_PITCH_AGAINST_YAW = 2.5
_AXIS = re.compile("[MT][0Oo]?([XYZxyz])[0Oo]?")
# With x along the rail and z upright, so My is no yaw there.
_BY_AXIS = {"x": ROLL, "y": PITCH, "z": YAW}


def unnamed_moments(table: HeadedTable, columns: Sequence[int], kind: KindSpec) -> dict[int, str]:
    """By column. Most blocks carry as much in pitch as in yaw, so the moment that differs is the roll."""
    if ROLL not in kind.fields or table.stray:
        return {}
    moments = [at for at in columns if _is_a_static_moment(table, at, kind)]
    if len(moments) != 3:
        return {}
    axes = {at: found[1].lower() for at in moments if (found := _AXIS.fullmatch(" ".join(table.headings[at].symbols)))}
    if set(axes.values()) == _BY_AXIS.keys():
        return {at: _BY_AXIS[axis] for at, axis in axes.items()}
    named = {at: match.field.name for at in moments for match in matches(table.headings[at], kind)[:1]}
    unnamed = [at for at in moments if at not in named and not table.headings[at].field]
    lacking = [name for name in (ROLL, PITCH, YAW) if name not in named.values()]
    if len(unnamed) != len(lacking):
        return {}
    if len(unnamed) == 1:
        partner = next((at for at, name in named.items() if name != ROLL), unnamed[0])
        is_possible = lacking == [ROLL] or _are_near(table.typical(partner), table.typical(unnamed[0]))
        return {unnamed[0]: lacking[0]} if is_possible else {}
    pairs = [pair for pair in combinations(moments, 2) if _are_equal(table, *pair)]
    if len(pairs) != 1 or any((name == ROLL) == (at in pairs[0]) for at, name in named.items()):
        return {}
    return dict(zip(sorted(unnamed, key=lambda at: at in pairs[0]), lacking, strict=True))


def _is_a_static_moment(table: HeadedTable, column: int, kind: KindSpec) -> bool:
    heading, field = table.headings[column], kind.fields[ROLL]
    is_a_moment = "moment" in heading.concepts and printed_unit(heading, field) is not None
    return is_a_moment and field.excluded.isdisjoint(heading.concepts)


def _are_near(one: float, other: float) -> bool:
    return max(one, other) <= _PITCH_AGAINST_YAW * min(one, other)


def _are_equal(table: HeadedTable, one: int, other: int) -> bool:
    pairs = zip(map(possible_values, table.figures(one)), map(possible_values, table.figures(other)), strict=True)
    verdicts = [mine == theirs for mine, theirs in pairs if mine and theirs]
    return sum(verdicts) > _MOST * len(verdicts)
