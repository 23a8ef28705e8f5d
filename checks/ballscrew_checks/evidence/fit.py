"""How well each nut's printed ratings and rigidity fit the contact model, once calibrated on its peers."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from ballscrew_checks.calibration import Calibration, calibration
from ballscrew_checks.evidence.digits import last_place
from ballscrew_checks.evidence.groups import grouped, pairs_of
from ballscrew_checks.evidence.nuts import DYNAMIC, MODELLED, RATINGS, RIGIDITY, STATIC, Nut, nut_of
from ballscrew_checks.evidence.peers import Norm, Sample, calibrate
from ballscrew_checks.mechanics.contact import RIGIDITY_HELIX_EXPONENT
from ballscrew_checks.rules.rule import Estimate
from ballscrew_checks.wording import departure

# The shipped series lie between 0.58 and 1.85 times the model, and their C0a/Ca between 0.7 and 1.25 times.
ABSOLUTE_FACTOR = 2.5
ABSOLUTE_RATIO_FACTOR = 2.0
# Nuts have from 1 to 10 turns, where 3 are assumed.
ABSOLUTE_FACTOR_WITHOUT_TURNS = 5.0
# A guessed ball is within 30% of the real one on 96% of the shipped rows.
GUESSED_BALL_FACTOR = 1.6
# One slip changes one number. In the shipped catalogs, sound sizes whose nuts miss alike lie up to 23% off.
CORROBORATED_TOLERANCE = math.log(1.27)
_ALIKE = 0.03
# A series may take a size over from another range, and the ranges of one vendor lie up to 40% apart.
ELSEWHERE_TOLERANCE = math.log(1.4)
_CLOSE = math.log(1.12)
_UNCALIBRATED = "the shipped catalogs, for want of peers"


class Fit(NamedTuple):
    deviation: float
    """Log of printed over expected."""
    norm: Norm

    @property
    def is_off(self) -> bool:
        return abs(self.deviation) > self.norm.tolerance

    def is_off_beyond_rounding(self, printed: float) -> bool:
        return self.is_off and abs(self.deviation) > self.norm.tolerance + last_place(printed) / 2

    def expected(self, printed: float) -> Estimate:
        return Estimate(printed / math.exp(self.deviation), self.norm.tolerance)

    def describe(self) -> str:
        size = f"{departure(self.deviation)} what its geometry gives, calibrated on {self.norm.basis}"
        limit = departure(math.copysign(self.norm.tolerance, self.deviation))
        return f"{size}, and the check allows up to {limit}" if self.is_off else size


def fit_field(nuts: Sequence[Nut], name: str) -> dict[Nut, Fit]:
    """The fit of every nut that prints the field."""
    return _fit_field(tuple(nuts), name, calibration())


# A row gets a new nut when a value changes, so equal arguments mean equal values.
@lru_cache(maxsize=4)
def _fit_field(nuts: tuple[Nut, ...], name: str, _: Calibration) -> dict[Nut, Fit]:
    residuals = {nut: nut.residuals[name] for nut in nuts if nut.row[name]}
    if name == RIGIDITY:
        residuals = with_vendors_helix_term(residuals)
    return _fit(residuals, ABSOLUTE_FACTOR, _least_tolerance)


def fit_ratio(nuts: Sequence[Nut]) -> dict[Nut, Fit]:
    """The fit of C0a/Ca, which hardly depends on the ball or the turns, and so holds where they are not printed."""
    return _fit_ratio(tuple(nuts), calibration())


@lru_cache(maxsize=1)
def _fit_ratio(nuts: tuple[Nut, ...], _: Calibration) -> dict[Nut, Fit]:
    rated = (nut for nut in nuts if nut.row[DYNAMIC] and nut.row[STATIC])
    residuals = {nut: nut.residuals[STATIC] - nut.residuals[DYNAMIC] for nut in rated}
    return _fit(residuals, ABSOLUTE_RATIO_FACTOR, lambda nut: 0)


def misfit(nut: Nut, fits: dict[str, dict[Nut, Fit]], **changes: object) -> float:
    """How far the worse of its ratings would lie from their norms, were these values printed instead."""
    changed = nut_of(nut.row.but(**changes))
    names = [name for name in RATINGS if nut in fits[name]]
    if changed is None or not names:
        return math.inf
    return max(abs(changed.residuals[name] - fits[name][nut].norm.level) for name in names)


def fit_ratings(nuts: Sequence[Nut]) -> dict[str, dict[Nut, Fit]]:
    return {name: fit_field(nuts, name) for name in RATINGS}


def _least_tolerance(nut: Nut) -> float:
    if not nut.turns_known and not nut.turns_in_code:
        return math.log(ABSOLUTE_FACTOR_WITHOUT_TURNS)
    guesses = (not nut.ball_known) + (not nut.turns_known)
    return math.sqrt(guesses) * math.log(GUESSED_BALL_FACTOR)


def _fit(residuals: dict[Nut, float], absolute: float, least_tolerance: Callable[[Nut], float]) -> dict[Nut, Fit]:
    uncalibrated = Norm(0.0, math.log(absolute), _UNCALIBRATED)
    samples = [
        Sample(nut.family, nut.size, nut.position, residual, nut.ball_known) for nut, residual in residuals.items()
    ]
    fits = {}
    for (nut, residual), norm in zip(residuals.items(), calibrate(samples, uncalibrated), strict=True):
        least = least_tolerance(nut)
        # Peers cannot vouch for each other when the whole series is beyond anything that steel can do.
        if abs(norm.level) > uncalibrated.tolerance + least:
            norm = uncalibrated
        if least > norm.tolerance:
            norm = norm._replace(tolerance=least)
        fits[nut] = Fit(residual - norm.level, norm)
    for nut in _corroborated(fits):
        fits[nut] = Fit(fits[nut].deviation, fits[nut].norm._replace(tolerance=CORROBORATED_TOLERANCE))
    for nut in _at_home_elsewhere(fits):
        fits[nut] = Fit(fits[nut].deviation, fits[nut].norm._replace(tolerance=ELSEWHERE_TOLERANCE))
    return fits


def _at_home_elsewhere(fits: dict[Nut, Fit]) -> list[Nut]:
    """Nuts that miss moderately, with figures that another series prints too and fits closely."""
    odd = [nut for nut, fit in fits.items() if fit.is_off and abs(fit.deviation) < ELSEWHERE_TOLERANCE]
    if not odd:
        return []
    close = (nut for nut, fit in fits.items() if fit.norm.from_own_series and abs(fit.deviation) < _CLOSE)
    vouched_for = set(map(_figures, close))
    return [nut for nut in odd if _figures(nut) in vouched_for]


def _figures(nut: Nut) -> tuple[object, ...]:
    basis = nut.rigidity_basis if nut.row[RIGIDITY] else None
    return nut.size, basis, *map(nut.row.get, MODELLED)


def _corroborated(fits: dict[Nut, Fit]) -> list[Nut]:
    """Nuts that miss a little, and by as much as one of their size and series with other turns does."""
    near = [
        nut for nut, fit in fits.items() if fit.norm.tolerance - _ALIKE < abs(fit.deviation) < CORROBORATED_TOLERANCE
    ]
    return [
        nut
        for group in grouped(near, lambda nut: (nut.family, nut.size)).values()
        for first, second in pairs_of(group)
        if first.track.loaded_turns != second.track.loaded_turns
        and abs(fits[first].deviation - fits[second].deviation) < _ALIKE
        for nut in (first, second)
    ]


def with_vendors_helix_term(residuals: dict[Nut, float]) -> dict[Nut, float]:
    """Some vendors lower the rigidity of a steep helix, as Hertz does, and some do not: take whichever fits."""
    without = {nut: r + RIGIDITY_HELIX_EXPONENT * math.log(nut.track.helix_cosine) for nut, r in residuals.items()}
    return min(residuals, without, key=_total_deviation)


def _total_deviation(residuals: dict[Nut, float]) -> float:
    total = 0.0
    for family in grouped(residuals, lambda nut: nut.family).values():
        level = median(residuals[nut] for nut in family)
        total += sum(abs(residuals[nut] - level) for nut in family)
    return total
