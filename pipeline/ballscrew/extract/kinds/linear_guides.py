"""Linear guides, whose three static moments must be told apart where their symbols are unknown or misread."""

import re
from functools import lru_cache
from itertools import combinations

from ballscrew.extract.derive import Fields, positive, rating_ratio
from ballscrew.extract.facts.rating_distance import with_rating_distances
from ballscrew.extract.matching.claims import Claim, mostly
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.matching.named_columns import NAMED
from ballscrew.extract.matching.unnamed_columns import UNNAMED
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.products.kind import Completed, ProductKind, WholeFile
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.specs import GUIDES, KindSpec
from ballscrew.extract.structure.table import HeadedTable

ROLL, PITCH, YAW = "roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm"
# Blocks for radial loads carry up to twice as much in pitch. Two blocks in contact carry five times what one does.
_PITCH_AGAINST_YAW = 2.5
_AXIS = re.compile("[MT][0Oo]?([XYZxyz])[0Oo]?")
# With x along the rail and z upright, so My is no yaw there.
_BY_AXIS = {"x": ROLL, "y": PITCH, "z": YAW}


class Kind(ProductKind):
    def complete(self, rows: list[ExtractedRow], file: WholeFile) -> Completed:
        rated = with_rating_distances(rows, file.document, file.lines, file.sidecar.guide_rating_km)
        return Completed(rated.rows, rated.notes, rated.assumptions)

    def derive(self, record: Fields, earlier: Fields) -> dict[str, float | None]:
        rating = positive(record, "dynamic_load_n")
        return {"dynamic_load_100km_n": rating and round(rating / rating_ratio(earlier), 1)}


@NAMED.of(GUIDES).veto
def is_about_another_axis(claim: Claim) -> bool:
    axis = _unnamed_moments(claim.sheet).get(claim.column, claim.field.name)
    return axis != claim.field.name and not claim.heading.field


@UNNAMED.of(GUIDES).weighed
def is_the_remaining_moment(claim: Claim) -> bool:
    return _unnamed_moments(claim.sheet).get(claim.column) == claim.field.name


@lru_cache(maxsize=1)
def _unnamed_moments(sheet: ColumnSet) -> dict[int, str]:
    """By column. Most blocks carry as much in pitch as in yaw, so the moment that differs is the roll."""
    table, kind = sheet.table, sheet.kind
    moments = [at for at in sheet.columns if _is_a_static_moment(table, at, kind)]
    if len(moments) != 3 or table.stray:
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
    # Not all: that leaves room for a misprint or two, and for the long blocks whose three moments all agree.
    return mostly([mine == theirs for mine, theirs in pairs if mine and theirs])
