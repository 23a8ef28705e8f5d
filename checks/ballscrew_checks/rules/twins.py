"""Nuts of one catalog that share a ball track."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from ballscrew_checks.evidence.blame import Arbiter
from ballscrew_checks.evidence.digits import gap, same_but_for_rounding
from ballscrew_checks.evidence.fit import fit_field, fit_ratio
from ballscrew_checks.evidence.groups import grouped, pairs_of
from ballscrew_checks.evidence.nuts import MODELLED, RATINGS, RIGIDITY, STATIC, Nut, nuts_of
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import percent

Pair = tuple[Nut, Nut]

AGREEING_SHARE = 0.7
FEWEST_AGREEING = 3
# The nut's body adds to the rigidity: sound twins in the shipped catalogs differ by up to 13%.
RIGIDITY_SLACK = math.log(1.15)
DELIBERATE_SLACK = math.log(1.06)
_SAME_BALL = 0.08
_GROSS = math.log(1.25)
_TIE = 0.3
# The model settles nothing between close values, so it takes about one more witness.
_CLEAR_LEAD = 0.9


@rule(
    "agreement", "warning", BALL_SCREWS, threshold=f"Equal but for rounding; rigidity within {percent(RIGIDITY_SLACK)}."
)
def printed_twice(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A model that a catalog prints twice, with the same ball track, has the same ratings and rigidity both times."""
    nuts = nuts_of(rows)
    arbiter = Arbiter(nuts)
    models = grouped(nuts, lambda nut: nut.name)
    # With no process known, two tables may be the ground and the rolled product.
    pairs = [
        (first, second)
        for group in models.values()
        for first, second in pairs_of(group)
        if _are_twins(first, second) and (first.row["process"] or first.row["table_id"] == second.row["table_id"])
    ]
    for name in MODELLED:
        compared = list(_comparable(pairs, name))
        yield _examined(compared, name)
        conflicts = [pair for pair in compared if _differ(pair, name)]
        yield from _blame(
            nuts, arbiter, conflicts, conflicts, name, lambda twin: "the catalog's other row for this model prints that"
        )


@rule(
    "agreement",
    "warning",
    BALL_SCREWS,
    threshold=f"Two series that agree on at least {FEWEST_AGREEING} and {AGREEING_SHARE:.0%} of their twins. Rigidity "
    f"within {percent(RIGIDITY_SLACK)}; a rating that a second series repeats, within {percent(DELIBERATE_SLACK)}.",
)
def same_track(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Two series, or ground and rolled tables, that print the same ratings for most shared tracks do so for all.

    The flag goes on the value that fewer series print and that lies further from the model, or on both in a tie.
    """
    nuts = nuts_of(rows)
    arbiter = Arbiter(nuts)
    sizes = grouped(nuts, lambda nut: nut.size).values()
    pairs = [pair for group in sizes for pair in pairs_of(group) if _are_twins(*pair)]
    for name in MODELLED:
        akin = []
        for shared in _by_series(_between_conformers(list(_comparable(pairs, name)), name)):
            agreeing = sum(first.row[name] == second.row[name] for first, second in shared)
            if agreeing >= max(FEWEST_AGREEING, AGREEING_SHARE * len(shared)):
                akin += shared
        yield _examined(akin, name)
        yield from _blame(nuts, arbiter, [pair for pair in akin if _differ(pair, name)], akin, name, _same_track_as)


def _examined(pairs: list[Pair], name: str) -> Examined:
    return Examined([nut.row for nut in {nut for pair in pairs for nut in pair}], name)


def _between_conformers(pairs: list[Pair], name: str) -> list[Pair]:
    """Leaves out a series that matches no twin in any of several sizes: it is rated in a way of its own."""
    sizes, matched = defaultdict(set), set()
    for first, second in pairs:
        if first.family != second.family:
            for nut in (first, second):
                sizes[nut.family].add(nut.size)
            if first.row[name] == second.row[name]:
                matched |= {first.family, second.family}
    loners = {family for family in sizes.keys() - matched if len(sizes[family]) >= FEWEST_AGREEING}
    return [pair for pair in pairs if pair[0].family not in loners and pair[1].family not in loners]


def _by_series(pairs: list[Pair]) -> list[list[Pair]]:
    """The twins of each two series. Series that share too few to judge are judged together."""
    groups = grouped(pairs, lambda pair: frozenset(nut.family for nut in pair)).values()
    few = (pair for group in groups if len(group) <= FEWEST_AGREEING for pair in group)
    pooled = grouped(few, lambda pair: frozenset(nut.row["process"] for nut in pair)).values()
    return [*(group for group in groups if len(group) > FEWEST_AGREEING), *pooled]


def _same_track_as(twin: Nut) -> str:
    return f"{twin.name} has the same ball track and prints that, and such twins agree elsewhere"


def _are_twins(first: Nut, second: Nut) -> bool:
    """The same track as far as it is printed; where it is not, an equal rating stands in for it."""
    if first.size != second.size or bool(first.row["spacer_balls"]) != bool(second.row["spacer_balls"]):
        return False
    balls, turns = first.ball_known and second.ball_known, first.turns_known and second.turns_known
    if balls and gap(first.track.ball_diameter_mm, second.track.ball_diameter_mm) > _SAME_BALL:
        return False
    if turns and first.track.loaded_turns != second.track.loaded_turns:
        return False
    same_model = first.model == second.model
    return (balls and turns) or same_model or any(first.row[name] == second.row[name] for name in RATINGS)


def _comparable(pairs: list[Pair], name: str) -> Iterator[Pair]:
    for first, second in pairs:
        same_basis = name != RIGIDITY or bool(first.row["preloaded"]) == bool(second.row["preloaded"])
        if same_basis and first.row.trusted(name) and second.row.trusted(name):
            yield first, second


def _differ(pair: Pair, name: str) -> bool:
    first, second = (nut.row[name] for nut in pair)
    return not same_but_for_rounding(first, second) and (name != RIGIDITY or gap(first, second) > RIGIDITY_SLACK)


def _blame(
    nuts: list[Nut], arbiter: Arbiter, conflicts: list[Pair], akin: list[Pair], name: str, why: Callable[[Nut], str]
) -> Iterator[Suspect]:
    """Of each pair in conflict, the nut further from what the model and the like nuts of kindred series say."""
    if not conflicts:
        return
    fits, ratios = fit_field(nuts, name), fit_ratio(nuts)
    by_size = grouped(fits, lambda nut: nut.size)
    kin: dict[object, set[object]] = defaultdict(set)
    for first, second in akin:
        for nut in (first, second):
            kin[nut.family] |= {first.family, second.family}
    series = Counter(key[:2] for key in {(nut.size, nut.row[name], nut.row["series"]) for nut in fits})
    for pair in conflicts:
        known = max(pair, key=lambda nut: (nut.turns_known, nut.ball_known))
        families = kin[pair[0].family] | kin[pair[1].family]
        values = [nut.row[name] for nut in pair]
        # Any series that prints one of the two values for this track is a witness too.
        witnesses = [
            nut
            for nut in by_size[known.size]
            if nut.row.trusted(name) and (nut.family in families or nut.row[name] in values)
        ]
        voices = [value for nut in witnesses if (value := _implied(nut, known, name))]
        deviation = fits[known].deviation
        # Twins that share the other rating are told apart best by C0a/Ca, which needs less of the geometry.
        shared = any(pair[0].row[other] == pair[1].row[other] for other in RATINGS)
        if (shared or not known.turns_known) and name in RATINGS and known in ratios:
            deviation = ratios[known].deviation * (1 if name == STATIC else -1)
        modelled = known.row[name] / math.exp(deviation)
        apart = gap(*values)
        if apart > _GROSS and len(voices) <= len(pair) and min(gap(value, modelled) for value in values) > _TIE * apart:
            for odd, twin in (pair, pair[::-1]):
                undecided = f"{why(twin)}; the geometry fits neither clearly better"
                yield Suspect(odd.row, name, twin.row[name], undecided, diagnosis=Diagnosis.NEIGHBOUR)
            continue
        # The model only breaks ties between close values, but outweighs any number of copies of a gross one.
        voices += [modelled] * (2 * len(voices) + 1 if apart > _GROSS else 0)
        twin, odd = sorted(pair, key=lambda nut: _distance(nut.row[name], voices, modelled))
        if series[odd.size, odd.row[name]] > 1 and apart < DELIBERATE_SLACK:
            continue
        lead = sum(gap(odd.row[name], voice) - gap(twin.row[name], voice) for voice in voices)
        blame = arbiter.at_fault(odd, twin, name, apart)
        is_clear = blame.is_clear and (apart > DELIBERATE_SLACK or lead > _CLEAR_LEAD * apart)
        for nut in blame.nuts:
            other = twin if nut is odd else odd
            yield Suspect(
                nut.row, name, other.row[name], why(other), diagnosis=None if is_clear else Diagnosis.NEIGHBOUR
            )


def _distance(value: float, voices: list[float], modelled: float) -> float:
    return sum(gap(value, voice) for voice in voices) + gap(value, modelled) / 2


def _implied(witness: Nut, nut: Nut, name: str) -> float | None:
    """What a nut of the same size implies for this one, if it has the same balls."""
    if _are_twins(witness, nut):
        return witness.row[name]
    same_balls = witness.track.ball_diameter_mm == nut.track.ball_diameter_mm
    if same_balls and witness.turns_known and nut.turns_known:
        return witness.row[name] * nut.computed(name) / witness.computed(name)
    return None
