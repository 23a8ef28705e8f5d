"""The figures of guides, support units and linear bearings against each other and against those of like parts.

One review of the rows weighs all the evidence and blames a figure. Each rule reports the faults in its own fields.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, RIGIDITY
from ballscrew_checks.evidence.order import Rung, dips, in_sequence
from ballscrew_checks.evidence.votes import outvoted
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import LINEAR_GUIDES, SUPPORT_UNITS
from ballscrew_checks.parts import laws
from ballscrew_checks.parts.blame import LEAST_ERROR, Explanation
from ballscrew_checks.parts.comparisons import Comparison, WithTwin
from ballscrew_checks.parts.laws import DYNAMIC_100_KM, MASSES, MOMENTS, PART_KINDS, PERMISSIBLE
from ballscrew_checks.parts.part import size_of
from ballscrew_checks.parts.review import LEAST_ODDS, Misfit, Review, review_of
from ballscrew_checks.parts.standards import style_of
from ballscrew_checks.rules.part_columns import exchanged, likely
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import departure, label, percent, quantity

# A support one size up may take a lighter series of bearing, rated 7% lower.
FALL_SLACK = 0.1
# Twins in the shipped catalogs are equal, so this is room for another way of rounding.
TWIN_TOLERANCE = math.log(1.04)
# ISO 14728-1 gives 1.26 for balls and 1.23 for rollers, and vendors round both ratings.
LIFE_RATIOS = (1.17, 1.33)
# Bushings of 12 and 13 mm have the same balls.
NEXT_SIZE = math.log(1.18)
# A twin's figure is close to exact, and a wider range would let a chance slip of one digit pass for the cause.
_TWIN_MARGIN = 0.01
_LEAST_POINT_SLIP = math.log(7)
# Up to this share of a series' sizes, two builds under one code are more likely a slip than the way of the series.
_STRAY_BUILDS = 0.15
_CAPACITIES = (*RATINGS, RIGIDITY, PERMISSIBLE)
_INSIDE = (
    (laws.BORE, laws.OUTER),
    (laws.BORE, laws.WIDTH),
    (laws.BORE, laws.HEIGHT),
    (laws.RAIL_WIDTH, laws.BLOCK_WIDTH),
    (laws.RAIL_HEIGHT, laws.HEIGHT),
)
_REVIEWED = f"A fault of at least {percent(LEAST_ERROR)} makes the row's figures {LEAST_ODDS} times as likely as none."


@rule("geometry", "error", *PART_KINDS, threshold="Strict.", compares=_INSIDE)
def part_dimensions(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A bore is smaller than its bushing or housing, and a rail is narrower and lower than its block.

    The flag goes on the outer dimension, unless the part's other figures point at the inner one.
    """
    review = review_of(rows)
    for row in rows:
        for inner, outer in _INSIDE:
            if row.trusted(inner) and row.trusted(outer) and row[inner] >= row[outer]:
                name, other = (inner, outer) if inner in review.blamed(row) else (outer, inner)
                why = f"it must {'exceed' if name == outer else 'be under'} the {label(other)} of {row[other]:g} mm"
                yield Suspect(row, name, None, why, likely={})


@rule(
    "agreement",
    "warning",
    LINEAR_GUIDES,
    SUPPORT_UNITS,
    threshold=f"{percent(TWIN_TOLERANCE)} from a value that at least 2 twins, and most of them, print.",
)
def twin_parts_agree(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Parts of one size that share one rating and their roll moment have the same balls, and so the other rating too.

    Bushings are left out: one long bushing and a block with two short ones share only their static rating.
    """
    for name, other in (RATINGS, RATINGS[::-1]):
        rated = (row for row in rows if size_of(row) and row.trusted(name) and row.trusted(other))
        designs = {row: (size_of(row), row[other], row[laws.ROLL]) for row in rated}
        for vote in outvoted({row: row[name] for row in designs}, designs.__getitem__):
            yield Examined(vote.rows, name)
            why = f"{vote.count} parts of this size with the same {label(other)} print that"
            odd = (row for row in vote.odd if gap(row[name], vote.usual) > TWIN_TOLERANCE)
            yield from (Suspect(row, name, vote.usual, why, likely=likely(name, vote.usual)) for row in odd)


@rule("agreement", "warning", *PART_KINDS, threshold=f"Both ratings equal, in sizes over {percent(NEXT_SIZE)} apart.")
def repeats_other_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A part does not have the very ratings of another size of its style, as one with a neighbour's line would.

    The flag goes on the part whose figures fit worse.
    """
    review = review_of(rows)
    rated = (row for row in rows if size_of(row) and all(map(row.trusted, RATINGS)))
    for style in grouped(rated, style_of).values():
        yield from (Examined(style if len(set(map(size_of, style))) > 1 else (), name) for name in RATINGS)
        for copies in grouped(style, lambda row: tuple(map(row.get, RATINGS))).values():
            owner = min(copies, key=lambda row: (review.surprise(row), row["row_id"])) if copies[1:] else copies[0]
            for row in (row for row in copies if gap(size_of(row) or 1, size_of(owner) or 1) > NEXT_SIZE):
                why = f"{owner['model']} is of another size and has the very same ratings"
                names = dict.fromkeys([*RATINGS, *review.blamed(row)])
                yield from (Suspect(row, name, None, why, diagnosis=Diagnosis.SHIFTED_ROW) for name in names)


@rule("ratings", "warning", LINEAR_GUIDES, threshold=f"A ratio from {LIFE_RATIOS[0]} to {LIFE_RATIOS[1]}.")
def ratings_for_two_lives(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A guide's dynamic rating for 50 km is 1.26 times that for 100 km, or 1.23 times with rollers.

    So the rules that guard the first guard the second too. Where the first fits the part, the flag goes on the second.
    """
    review = review_of(rows)
    low, high = LIFE_RATIOS
    for row in rows:
        if not row.trusted(DYNAMIC) or not row.trusted(DYNAMIC_100_KM) or DYNAMIC in review.blamed(row):
            continue
        # One is often worked out from the other, and then their agreeing says nothing.
        yield Examined([row] if DYNAMIC in review.guarded[row] else [], DYNAMIC_100_KM)
        if DYNAMIC not in row.scales and not low <= (ratio := row[DYNAMIC] / row[DYNAMIC_100_KM]) <= high:
            expected = Estimate(row[DYNAMIC] / math.sqrt(low * high), math.log(high / low) / 2)
            yield Suspect(row, DYNAMIC_100_KM, expected, f"the rating for 50 km is {ratio:.2f} times that, not 1.26")


@rule("ratings", "warning", *PART_KINDS, threshold=_REVIEWED)
def static_to_dynamic(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """C0/C is that of the nearest sizes in the series, and usual for the kind of part.

    The flag goes on the rating that the other figures point at, or on both if they have changed places.
    """
    review = review_of(rows)
    rated = [row for row in rows if {*RATINGS} <= review.guarded[row]]
    yield from (Examined(rated, name) for name in RATINGS)
    for row, (first, *_) in review.misfits.items():
        if first.best.is_swap or any(each.powers.keys() == {*RATINGS} for each in first.grounds(first.best)):
            yield from _suspects(row, review)


@rule("ratings", "warning", *PART_KINDS, threshold=f"A fall of over {FALL_SLACK:.0%}.")
def ratings_rise_with_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Of models that differ only in size, the larger is rated no lower, is no less rigid and has no fewer ball rows.

    In a series of several lengths to a size, as slides are, those sizes are no measure for another, and nor is a longer
    part for a shorter one. Where one code alone stands for two builds, the code of the weaker may have lost a letter.
    """
    review = review_of(rows)
    for style in grouped((row for row in rows if size_of(row)), style_of).values():
        for name in (*_CAPACITIES, laws.BALL_ROWS):
            steps = [Rung(row, size_of(row) or 0, row[name]) for row in style if row.trusted(name)]
            builds = Counter(size for size, _ in {(step.size, step.value) for step in steps})
            if _has_several_builds(builds):
                steps = [step for step in steps if builds[step.size] == 1]
            yield Examined(in_sequence(steps), name)
            for dip in dips(steps, FALL_SLACK):
                pair = (dip.odd.row, dip.neighbour.row)
                if any(name in review.blamed(row) or _size_is_doubted(row, review) for row in pair):
                    yield from (each for row in pair if name in review.blamed(row) for each in _suspects(row, review))
                elif builds[dip.odd.size] > 1 or not _larger_is_shorter(*pair):
                    side = "smaller" if dip.neighbour.size < dip.odd.size else "larger"
                    theirs = quantity(dip.neighbour.value, kind.by_name[name])
                    yield Suspect(dip.odd.row, name, dip.expected, f"the {side} {pair[1]['model']} has {theirs}")


def _size_is_doubted(row: Row, review: Review) -> bool:
    return not {laws.SIZE, laws.BORE}.isdisjoint([*row.doubted, *review.blamed(row)])


def _has_several_builds(builds: Counter[float]) -> bool:
    """Whether that is the way of the series, given the number of builds in each size."""
    return sum(count > 1 for count in builds.values()) > _STRAY_BUILDS * len(builds)


def _larger_is_shorter(*pair: Row) -> bool:
    lengths = [row[laws.BLOCK_LENGTH] or row[laws.LENGTH] for row in sorted(pair, key=lambda row: size_of(row) or 0)]
    return all(lengths) and lengths[1] < lengths[0]


@rule("ratings", "warning", *PART_KINDS, threshold=_REVIEWED)
def ratings_fit_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Ratings, permissible load and rigidity are what the part's size and length give.

    A guide's ratings go with its size squared, and those of a support or bushing with its bore to the power 1.5. The
    factor is that of the nearest sizes in its series, and within those of all known designs. A part that agrees with
    another series, or with one that the trade shares, in its other figures and sizes agrees in this one too.
    """
    return _reported(rows, _CAPACITIES)


@rule("ratings", "warning", LINEAR_GUIDES, threshold=_REVIEWED)
def moments_fit_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A permissible moment is C0 times a lever arm.

    The arm is about half the rail's width in roll, and a tenth of the block's length in pitch and yaw.
    """
    return _reported(rows, MOMENTS)


@rule("geometry", "warning", *PART_KINDS, threshold=_REVIEWED)
def part_mass(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A block, rail, support or bushing weighs the usual share of the steel that its dimensions enclose.

    Where those are not printed, its size stands in for them.
    """
    return _reported(rows, MASSES)


@rule("geometry", "warning", *PART_KINDS, threshold=_REVIEWED)
def part_proportions(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Dimensions and ball rows are in proportion to the size and to each other, and agree with the mass and moments.

    A part that has the other dimensions of a standard size, such as those of ISO 12090 or ISO 10285, has this one too.
    """
    return _reported(rows, kind.by_name.keys() - {*_CAPACITIES, *MOMENTS, *MASSES})


def _reported(rows: Sequence[Row], names: Collection[str]) -> Verdicts:
    review = review_of(rows)
    for name in names:
        yield Examined([row for row in rows if name in review.guarded[row]], name)
    for row, (first, *_) in review.misfits.items():
        if first.fields[0] in names:
            yield from _suspects(row, review)


def _suspects(row: Row, review: Review) -> Iterator[Suspect]:
    """All that the review blames in a row is one flag, but for what another rule has doubted already."""
    misfits = review.misfits[row]
    for misfit in (each for each in misfits if row.doubted.keys().isdisjoint(each.fields)):
        if misfit.best.is_swap:
            yield from exchanged(row)
            continue
        for explanation in misfit.explanations:
            why = _why(misfit, explanation, review.blamed(row))
            for name in explanation.errors:
                expected, diagnosis = _expected(misfit, explanation, name)
                yield Suspect(row, name, expected, why, likely=likely(name, expected.value), diagnosis=diagnosis)


def _expected(misfit: Misfit, explanation: Explanation, name: str) -> tuple[Estimate, Diagnosis | None]:
    """With the diagnosis, where it must not be left to the printed digits."""
    error, margin = explanation.errors[name], explanation.margin
    twin = next((each for each in misfit.comparisons if isinstance(each, WithTwin) and name in each.powers), None)
    diagnosis = Diagnosis.NEIGHBOUR if misfit.explanations[1:] else None
    if twin and twin.is_standard and abs(error) < _LEAST_POINT_SLIP:
        # Some slip of a digit always lands near the standard's figure, and that would make it a source of values.
        diagnosis = diagnosis or Diagnosis.UNKNOWN
    elif twin and not twin.is_standard and name not in MASSES and abs(twin.miss - error) < margin:
        error, margin = twin.miss, _TWIN_MARGIN
    return Estimate(misfit.part.row[name] / math.exp(error), margin), diagnosis


def _why(misfit: Misfit, explanation: Explanation, blamed: Sequence[str]) -> str:
    """The two strongest grounds that are about different figures."""
    grounds = grouped(misfit.grounds(explanation), lambda each: tuple(each.powers)).values()
    subject = blamed[0] if len(blamed) == 1 else None
    return ", and ".join(_stated(strongest, subject, misfit.part.row) for strongest, *_ in list(grounds)[:2])


def _stated(comparison: Comparison, subject: str | None, row: Row) -> str:
    name, *others = comparison.powers
    it = "it" if name == subject else f"the {label(name)}"
    if not others:
        theirs = float(f"{row[name] / math.exp(comparison.miss):.6g}")
        return f"{it} is {quantity(theirs, row.kind.by_name[name])} {comparison.basis}"
    *first, last = map(label, others)
    sources = f"{', '.join(first)} and {last} give" if first else f"{last} gives"
    return f"{it} is {departure(comparison.miss)} what the {sources} {comparison.basis}"
