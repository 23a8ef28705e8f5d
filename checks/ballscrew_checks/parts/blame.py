"""Which figure of a part, if it were another, would best explain what its comparisons show."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, RIGIDITY, STATIC
from ballscrew_checks.parts.comparisons import Comparison, WithTwin
from ballscrew_checks.parts.laws import BORE, MOMENTS, PERMISSIBLE, PITCH, SIZE, YAW
from ballscrew_checks.parts.part import Part

LEAST_ERROR = math.log(1.22)
# Designs differ in both ratings together far more than in one, as they do with one more row of balls.
LEAST_JOINT_ERROR = math.log(1.9)
_ERRORS = np.arange(-9.5, 9.5, 0.02)
"""The logs of printed over right that are tried."""
_TOGETHER = (RATINGS, (PITCH, YAW), MOMENTS, (*RATINGS, *MOMENTS), (*RATINGS, PERMISSIBLE, RIGIDITY))
# Against a fault in one figure: the chance of one that moves several, of a swap, and of one in the model code.
_RARER, _SWAP, _IN_CODE = math.log(0.15), math.log(0.1), math.log(0.003)
# A rival that is at least this likely beside the best is named with it.
_CLOSE = math.log(1 / 3)
_NARROWEST = 0.04
# One size of a series may be built larger than its name says, or with other balls. The share of sizes that are, each
# way, and by how much.
_BY_DESIGN = ((SIZE, BORE), (*RATINGS, *MOMENTS, PERMISSIBLE))
_OTHER_DESIGN, _DESIGN_SPREAD = 0.1, 0.2


@dataclass(frozen=True)
class Explanation:
    errors: dict[str, float]
    """By field: the log of the printed value over the right one."""
    margin: float
    log_odds: float
    """Against the part's being sound."""
    is_swap: bool = False

    def shift(self, comparison: Comparison) -> float:
        return sum(comparison.powers.get(name, 0) * error for name, error in self.errors.items())

    def relief(self, comparison: Comparison) -> float:
        """How much of that comparison's surprise it takes away."""
        miss = comparison.miss
        return float(comparison.surprise(miss) - comparison.surprise(miss - self.shift(comparison)))


def explanations(comparisons: Sequence[Comparison], part: Part) -> list[Explanation]:
    """Every one that is tried."""
    logs = part.logs
    compared = dict.fromkeys(name for comparison in comparisons for name in comparison.powers)
    fields = [name for name in compared if part.row[name]]
    found = [_moved(names, comparisons, _prior_of(names, part)) for names in _groups(fields)]
    if {*RATINGS} <= logs.keys() and abs(apart := logs[STATIC] - logs[DYNAMIC]) > LEAST_ERROR / 2:
        swap = Explanation({DYNAMIC: -apart, STATIC: apart}, 0, 0, is_swap=True)
        found.append(replace(swap, log_odds=sum(map(swap.relief, comparisons)) + _SWAP))
    sound = _sound(comparisons)
    return [replace(each, log_odds=each.log_odds - sound) for each in found]


def _sound(comparisons: Sequence[Comparison]) -> float:
    """The log of how much likelier the figures are, with no fault, once a design may move several of them together."""
    laws = [each for each in comparisons if not isinstance(each, WithTwin)]
    designs = [_moved(names, laws, _DESIGN_PRIOR).log_odds + math.log(_OTHER_DESIGN) for names in _BY_DESIGN]
    return float(np.logaddexp.reduce([math.log(1 - _OTHER_DESIGN * len(designs)), *designs]))


def likeliest(found: Sequence[Explanation]) -> list[Explanation]:
    """The best, and then any rivals in other fields that are nearly as likely."""
    best, *rest = sorted(found, key=lambda each: -each.log_odds)
    rivals = [each for each in rest if each.log_odds > best.log_odds + _CLOSE and len(each.errors) == 1]
    return [best, *(each for each in rivals if each.errors.keys().isdisjoint(best.errors))]


def _groups(fields: Collection[str]) -> Iterator[tuple[str, ...]]:
    yield from ((name,) for name in fields)
    lengths = [name for name in fields if name.endswith("_mm") and name != SIZE]
    together = (tuple(name for name in names if name in fields) for names in (*_TOGETHER, lengths))
    yield from dict.fromkeys(names for names in together if len(names) > 1)


def _prior(least: float) -> np.ndarray:
    """The log chance of each of `_ERRORS`. Most faults are moderate, and a few are of a thousand times."""
    logs = np.where(np.abs(_ERRORS) > least, -2 * np.log1p(np.abs(_ERRORS)), -np.inf)
    return np.asarray(logs - np.logaddexp.reduce(logs))


_PRIOR, _JOINT_PRIOR, _SLIGHT_PRIOR = _prior(LEAST_ERROR), _prior(LEAST_JOINT_ERROR), _prior(LEAST_ERROR / 2)

_DESIGN_PRIOR = -0.5 * (_ERRORS / _DESIGN_SPREAD) ** 2
_DESIGN_PRIOR -= np.logaddexp.reduce(_DESIGN_PRIOR)


def _prior_of(names: tuple[str, ...], part: Part) -> np.ndarray:
    if names == (part.coded,):
        return _JOINT_PRIOR + _IN_CODE
    if {*RATINGS} <= {*names} or (names[1:] and names[0].endswith("_mm")):
        return _JOINT_PRIOR + _RARER
    return _PRIOR + _RARER if names[1:] else _PRIOR


def _moved(names: tuple[str, ...], comparisons: Sequence[Comparison], prior: np.ndarray) -> Explanation:
    """Those fields are all off by one factor."""
    logs = np.zeros_like(_ERRORS)
    for comparison in comparisons:
        if power := sum(comparison.powers.get(name, 0) for name in names):
            logs = logs + comparison.surprise(comparison.miss) - comparison.surprise(comparison.miss - power * _ERRORS)
    log_odds = _log_sum(logs + prior)
    # Once there is a fault, it may be a smaller one than was looked for.
    logs = logs + (_SLIGHT_PRIOR if log_odds > 0 else prior)
    weights = np.exp(logs - logs.max())
    error = np.average(_ERRORS, weights=weights)
    margin = 2 * math.sqrt(np.average((_ERRORS - error) ** 2, weights=weights))
    # The range must leave out the printed value.
    margin = min(max(margin, _NARROWEST), 0.8 * abs(error))
    return Explanation(dict.fromkeys(names, float(error)), float(margin), log_odds)


def _log_sum(logs: np.ndarray) -> float:
    peak = logs.max()
    return float(peak + math.log(np.exp(logs - peak).sum()))
