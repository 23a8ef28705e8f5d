"""The odds that one of a nut's Ca, C0a and rigidity is misprinted, given what its witnesses print.

Vendors compute all three from the ball track. So once the contact model has taken out size and turns, a nut's figures
are those of some witness, but for an unprinted difference in the number of balls, which moves all three together. How
closely that holds is measured for each two series in the catalog itself. A misprint moves one figure alone.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ballscrew_checks.evidence.fit import with_vendors_helix_term
from ballscrew_checks.evidence.nuts import DYNAMIC, MODELLED, RIGIDITY, Nut
from ballscrew_checks.evidence.precision import printed_steps
from ballscrew_checks.evidence.trends import trend_of
from ballscrew_checks.evidence.witnesses import Kinship, pair_up
from ballscrew_checks.mechanics.values import Values

_CA, _C0A, _K = range(3)
# What Ca and the rigidity gain where more balls or turns raise C0a.
_CA_PER_C0A, _K_PER_C0A = 0.8, 0.7
# By kinship: its weight as a witness, then the spread of C0a, of Ca given C0a, and of the rigidity given C0a that
# is assumed until the catalog shows its own. The spreads are the medians over the shipped catalogs' series.
_KINSHIPS = np.array([
    (6, 0.004, 0.003, 0.015),
    (3, 0.004, 0.003, 0.015),
    (2, 0.020, 0.012, 0.030),
    (1, 0.025, 0.015, 0.035),
    (1, 0.100, 0.060, 0.100),
])  # fmt: skip
_ASSUMED_SIZES = 2
_FEWEST_SIZES = 3
_BALL_STEP = 0.02
_FARTHER = 1.2
_DRIFT = 0.04
"""What the spread gains with a witness's distance, beyond the distance that it was measured over. In the shipped
catalogs, the smallest sizes of a series lie about a distance of 1 from the rest, and 5% off their line."""
_STEADIER = 0.8
_LEAST_SPREAD = 0.002
_UNRELATED_SPREAD = 0.3
_UNRELATED = np.array([0.02, 0.3, 0.01, 0.01, 0.1])
"""By kinship, the chance that a witness is another design after all, until more sizes bear the kinship out."""
_OVERLAP = 0.3
"""Panels of witnesses copy from each other, so that n of them count as n to the power of 1 less this."""
_TAILS = 8
"""Degrees of freedom of Student's t, as a design departs from its series far more often than a normal spread does."""
_T_PEAK = math.gamma((_TAILS + 1) / 2) / math.gamma(_TAILS / 2) / math.sqrt(_TAILS * math.pi)
_T_MEDIAN = 0.74
_MISPRINT_DENSITY = 1.0
"""A misprint lands anywhere within a factor of about 1.6 either way. Grosser ones have rules of their own."""


class _Law(NamedTuple):
    """How the gaps between a nut and a witness go together. Each is a number, or an array with one for each pair."""

    ca_slope: Values
    k_slope: Values
    level_spread: Values
    ca_spread: Values
    k_spread: Values

    @property
    def level_per_ca(self) -> Values:
        """The gap in C0a that a gap of 1 in Ca leads one to expect."""
        return self.ca_slope * self.level_spread**2 / ((self.ca_slope * self.level_spread) ** 2 + self.ca_spread**2)

    @property
    def spread_given_ca(self) -> Values:
        return self.level_spread * np.sqrt(1 - self.ca_slope * self.level_per_ca)


_UNRELATED_LAW = _Law(_CA_PER_C0A, _K_PER_C0A, 0.2, 0.15, 0.2)


@dataclass(frozen=True)
class Testimony:
    """Arrays with a line for each nut, and a column for each of `MODELLED`."""

    odds: np.ndarray
    """How much likelier the figures are with that one misprinted than with none; 0 where nothing can be said."""
    deviation: np.ndarray
    """Log of printed over expected."""
    spread: np.ndarray
    shared: np.ndarray
    """How far the other rating lies from that witness's too, as a log ratio; 0 for the rigidity."""
    witness: np.ndarray
    """The place of the nut that says most."""
    kinship: np.ndarray


class Hearing:
    """One catalog's nuts, each set beside its witnesses."""

    def __init__(self, nuts: Sequence[Nut]) -> None:
        self.nuts = nuts
        self.residuals = _residuals_of(nuts)
        self._pairs = pairs = pair_up(nuts, self.residuals)
        rounding = np.array([_rounding(nuts, name) for name in MODELLED]).T
        self._rounding = rounding[pairs.nut] ** 2 + rounding[pairs.witness] ** 2
        turns = np.array([nut.track.loaded_turns for nut in nuts])
        self._same_turns = (turns[pairs.nut] == turns[pairs.witness]) & (pairs.kinship <= Kinship.TWIN)
        # With no ball printed, another size may have any ball, and says no more than one of another series.
        guessed = np.array([not nut.ball_known for nut in nuts])[pairs.nut] & (pairs.kinship >= Kinship.SAME_BALL)
        self._kinship = np.where(guessed, Kinship.SAME_VENDOR, pairs.kinship)
        usual_distance = _medians(np.where(pairs.is_near, pairs.distance, np.nan), pairs.bond)[pairs.bond]
        self._reach = np.nan_to_num(np.sqrt(np.maximum(pairs.distance**2 - usual_distance**2, 0)))
        preloaded = np.array([nut.rigidity_basis[0] == "preload" for nut in nuts])
        self._other_basis = preloaded[pairs.nut] != preloaded[pairs.witness]

    def set_aside(self, place: int, column: int) -> None:
        """A doubted figure speaks against no other."""
        self.residuals[place, column] = np.nan

    def testimony(self) -> Testimony:
        gaps, is_rated_alike = self._gaps()
        # Equal figures are rounded alike.
        rounding = np.where(is_rated_alike & self._same_turns[:, None], 0.1, 1) * self._rounding
        ca, c0a, k = gaps.T
        ca_slope, k_slope = self._slope(ca, c0a, _CA_PER_C0A), self._slope(k, c0a, _K_PER_C0A)
        ca_miss = ca - ca_slope * c0a
        k_miss = k - k_slope * np.where(np.isnan(c0a), ca / _CA_PER_C0A, c0a)
        level_spread = self._spread(c0a, 1, rounding[:, _C0A])
        ca_spread = self._spread(ca_miss, 2, rounding[:, _CA] + ca_slope**2 * rounding[:, _C0A])
        k_spread = self._spread(k_miss, 3, rounding[:, _K])
        k_spread[self._other_basis & ~self._has_offset] = _UNRELATED_SPREAD

        pairs, law = self._pairs, _Law(ca_slope, k_slope, level_spread, ca_spread, k_spread)
        unrelated = (
            _UNRELATED[self._kinship] / np.where(self._kinship == Kinship.SAME_VENDOR, 1, pairs.sizes[pairs.bond])
        )[:, None]
        likelihoods = (1 - unrelated) * _likelihoods(gaps, law)
        # A witness of another design speaks neither for a misprint nor against one.
        likelihoods += unrelated * _likelihoods(gaps, _UNRELATED_LAW)[:, -1:]

        c0a_miss = c0a - law.level_per_ca * np.nan_to_num(ca)
        misses = np.stack([np.where(np.isnan(c0a), ca, ca_miss), c0a_miss, k_miss], axis=1)
        spreads = np.stack([ca_spread, law.spread_given_ca, k_spread], axis=1)
        likelihoods *= self._weights()[:, None]
        shared = np.nan_to_num(np.stack([c0a, ca, np.zeros_like(k)], axis=1))
        return self._summed(likelihoods, misses, spreads, shared)

    @property
    def _has_offset(self) -> np.ndarray:
        """Two series that share enough tracks show by how much one is rated above the other."""
        pairs = self._pairs
        return np.asarray((pairs.kinship == Kinship.TWIN) & (pairs.sizes[pairs.bond] >= _FEWEST_SIZES))

    def _gaps(self) -> tuple[np.ndarray, np.ndarray]:
        """Between each nut and witness, less what their series differ by; and whether those differ by nothing."""
        pairs = self._pairs
        gaps = self.residuals[pairs.nut] - self.residuals[pairs.witness]
        trend = trend_of(self.nuts, pairs, self.residuals)
        effects = trend + self._ball_effects(self.residuals - trend)
        gaps -= (effects[pairs.nut] - effects[pairs.witness]) * (pairs.kinship >= Kinship.SAME_SERIES)[:, None]
        offsets = np.stack([_medians(column, pairs.bond)[pairs.bond] for column in gaps.T], axis=1)
        offsets = np.nan_to_num(offsets) * self._has_offset[:, None]
        return gaps - offsets, (np.abs(offsets) < _LEAST_SPREAD) & [True, True, False]

    def _ball_effects(self, figures: np.ndarray) -> np.ndarray:
        """How far each nut's ball is rated above the rest of a series, going by the other sizes that use it."""
        pairs, effects = self._pairs, np.zeros_like(self.residuals)
        _, ball = np.unique([round(nut.position[0] / _BALL_STEP) for nut in self.nuts], return_inverse=True)
        speaks = np.isin(np.arange(len(ball)), pairs.speakers)
        is_common = np.bincount(ball, speaks) > _FEWEST_SIZES
        for column, residuals in enumerate(np.where(speaks[:, None], figures, np.nan).T):
            for _ in range(2):
                levels = _medians(residuals - effects[:, column], pairs.family)[pairs.family]
                effects[:, column] = np.nan_to_num(_medians(residuals - levels, ball) * is_common)[ball]
        return effects

    def _slope(self, gaps: np.ndarray, c0a: np.ndarray, usual: float) -> np.ndarray:
        """Some series hold Ca or the rigidity steady while their C0a varies. Those get a slope of 0."""
        pairs = self._pairs
        alone, beside = (_medians(np.abs(gaps - slope * c0a), pairs.bond) for slope in (0, usual))
        is_steady = (alone < _STEADIER * beside) & (pairs.sizes >= _FEWEST_SIZES)
        return np.asarray(np.where(is_steady, 0, usual)[pairs.bond])

    def _spread(self, misses: np.ndarray, column: int, rounding: np.ndarray) -> np.ndarray:
        pairs = self._pairs
        assumed, sizes = _KINSHIPS[self._kinship, column], pairs.sizes[pairs.bond] - 1
        usual = _medians(np.where(pairs.is_near & ~self._with_the_oddest(misses), np.abs(misses), np.nan), pairs.bond)
        seen = (usual / _T_MEDIAN) ** 2 - _medians(rounding, pairs.bond)
        seen = np.sqrt(np.maximum(seen, 0))[pairs.bond]
        spread = (sizes * np.where(np.isnan(seen), assumed, seen) + _ASSUMED_SIZES * assumed) / (sizes + _ASSUMED_SIZES)
        spread *= np.where(pairs.is_near, 1, _FARTHER)
        spread = np.hypot(spread, _DRIFT * self._reach)
        return np.asarray(np.sqrt(np.maximum(spread, _LEAST_SPREAD) ** 2 + np.nan_to_num(rounding)))

    def _with_the_oddest(self, misses: np.ndarray) -> np.ndarray:
        """The pairs of each series' oddest nut and its neighbours: in a short series they would hide its misprint."""
        pairs, least = self._pairs, np.full(len(self.nuts), np.inf)
        are_neighbours = np.isin(pairs.kinship, (Kinship.SAME_BALL, Kinship.SAME_SERIES))
        np.fmin.at(least, pairs.nut[are_neighbours], np.abs(misses[are_neighbours]))
        least[np.isinf(least)] = 0
        most = np.zeros(len(self.nuts))
        np.maximum.at(most, pairs.family, least)
        is_oddest = least == most[pairs.family]
        return np.asarray(are_neighbours & (is_oddest[pairs.nut] | is_oddest[pairs.witness]))

    def _weights(self) -> np.ndarray:
        pairs = self._pairs
        circle = pairs.nut * len(Kinship) + np.minimum(pairs.kinship, Kinship.SAME_BALL)
        weight = _KINSHIPS[pairs.kinship, 0] * pairs.nearness / np.bincount(circle, pairs.nearness)[circle]
        # A row with one rating in doubt may have been copied from the wrong place altogether.
        in_doubt = np.isnan(self.residuals[:, [_CA, _C0A]]).any(axis=1)
        return np.asarray(weight * ~in_doubt[pairs.witness])

    def _odds(self, faulty: np.ndarray, sound: np.ndarray) -> np.ndarray:
        """Each series of twins is a panel, as are the nut's own track and its neighbours. Their odds multiply."""
        pairs, count = self._pairs, len(self.nuts)
        key = np.where(pairs.kinship >= Kinship.SAME_BALL, 0, pairs.bond + 1)
        _, first, panel = np.unique(pairs.nut * (key.max() + 1) + key, return_index=True, return_inverse=True)
        for_it, against = np.bincount(panel, faulty), np.bincount(panel, sound)
        votes = np.log((for_it + 1e-300) / (against + 1e-300))
        voters = np.bincount(pairs.nut[first], for_it > 0, count)
        return np.exp(np.bincount(pairs.nut[first], votes, count) / np.maximum(voters, 1) ** _OVERLAP) * (voters > 0)

    def _summed(
        self, likelihoods: np.ndarray, misses: np.ndarray, spreads: np.ndarray, others: np.ndarray
    ) -> Testimony:
        pairs, count = self._pairs, len(self.nuts)
        faulty, sound = likelihoods[:, :-1], likelihoods[:, -1]
        shape = (count, len(MODELLED))
        odds, deviation, shared, spread = np.zeros(shape), np.zeros(shape), np.zeros(shape), np.full(shape, np.inf)
        witness, kinship = np.zeros(shape, dtype=int), np.zeros(shape, dtype=int)
        for column in range(len(MODELLED)):
            prints_it = ~np.isnan(misses[:, column])
            weight = faulty[:, column] * prints_it
            miss = np.nan_to_num(misses[:, column])
            total = np.bincount(pairs.nut, weight, count)
            heard = total > 0
            odds[:, column] = self._odds(weight, sound * prints_it)
            # The weighted median, so that the expected value is one that some witness stands for.
            order = np.lexsort((miss, pairs.nut))
            share = np.cumsum((weight / np.where(heard, total, 1)[pairs.nut])[order])
            middle = order[np.searchsorted(share, np.arange(heard.sum()) + 0.5)]
            deviation[heard, column] = miss[middle]
            witness[heard, column], kinship[heard, column] = pairs.witness[middle], pairs.kinship[middle]
            spread[heard, column], shared[heard, column] = spreads[middle, column], others[middle, column]
        return Testimony(odds, deviation, spread, shared, witness, kinship)


def _residuals_of(nuts: Sequence[Nut]) -> np.ndarray:
    residuals = {nut: _residuals(nut) for nut in nuts}
    rigidities = with_vendors_helix_term({nut: each[_K] for nut, each in residuals.items() if not math.isnan(each[_K])})
    return np.array([(*each[:_K], rigidities.get(nut, math.nan)) for nut, each in residuals.items()])


def _residuals(nut: Nut) -> list[float]:
    """Of the trusted values. That of the rigidity is freed of the printed Ca, so that one misprint moves one."""
    found = nut.residuals
    freed = found | {RIGIDITY: found.get(RIGIDITY, math.nan) + found.get(DYNAMIC, 0) / 3}
    return [freed[name] if nut.row.trusted(name) else math.nan for name in MODELLED]


def _rounding(nuts: Sequence[Nut], name: str) -> list[float]:
    """The standard deviation that rounding gives each value, as a share of it."""
    steps = printed_steps((nut.row for nut in nuts if nut.row.trusted(name)), name)
    return [steps[nut.row] / nut.row[name] / math.sqrt(12) if nut.row in steps else math.nan for nut in nuts]


def _likelihoods(gaps: np.ndarray, law: _Law) -> np.ndarray:
    """Of each pair's gaps, were Ca misprinted, or C0a, or the rigidity, or none."""
    ca, c0a, k = gaps.T
    of_c0a = _density(c0a, law.level_spread)
    of_ca = _density(ca, np.hypot(law.ca_slope * law.level_spread, law.ca_spread))
    k_by_ca = k - law.k_slope * law.level_per_ca * ca
    of_k_by_ca = _density(k_by_ca, np.hypot(law.k_spread, law.k_slope * law.spread_given_ca))
    of_k = np.where(np.isnan(c0a), of_k_by_ca, _density(k - law.k_slope * c0a, law.k_spread))
    of_ratings = np.where(np.isnan(c0a), of_ca, of_c0a * _density(ca - law.ca_slope * c0a, law.ca_spread))
    faulty = [of_c0a * of_k, of_ca * of_k_by_ca, of_ratings]
    return np.stack([*(_MISPRINT_DENSITY * each for each in faulty), of_ratings * of_k], axis=1)


def _density(misses: np.ndarray, spreads: np.ndarray) -> np.ndarray:
    density = _T_PEAK / spreads * (1 + (misses / spreads) ** 2 / _TAILS) ** (-(_TAILS + 1) / 2)
    return np.where(np.isnan(misses), _MISPRINT_DENSITY, density)


def _medians(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """For each group, with missing values left out."""
    ordered = np.append(values[np.lexsort((values, groups))], np.nan)
    sizes = np.bincount(groups)
    starts, known = np.cumsum(sizes) - sizes, np.bincount(groups, ~np.isnan(values)).astype(int)
    return np.asarray((ordered[starts + np.maximum(known - 1, 0) // 2] + ordered[starts + known // 2]) / 2)
