"""One comparison of a part's figures, and how unlikely its outcome is for a sound part."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ballscrew_checks.mechanics.values import Values

# Degrees of freedom of Student's t, as a design departs from its series far more often than a normal spread does.
_TAILS = 5
# Beyond the range of all known designs, the chance of one more falls by e with each such step.
_STEP_BEYOND = 0.05
ALIKE = 0.03
"""As a log ratio: vendors who copy a figure round it, or convert it from kgf, in their own ways."""
_OTHER_DESIGN_SPREAD = 0.3
_NOTICEABLE = math.log(3)


@dataclass(frozen=True, slots=True)
class Comparison:
    powers: Mapping[str, float]
    """By field: how far `miss` moves with the log of its value."""
    miss: float
    """The log of what is printed over what is expected."""
    spread: float
    basis: str
    """Who expects that, as the end of a sentence."""

    def surprise(self, miss: Values) -> Values:
        """The negative log of the likelihood of that miss, against that of none."""
        return _student(miss / self.spread)

    def guards(self, name: str) -> bool:
        """Whether it would notice a threefold fault in that field of an ordinary part."""
        return abs(self.powers.get(name, 0)) * _NOTICEABLE > 2 * self.spread


@dataclass(frozen=True, slots=True)
class WithAnyDesign(Comparison):
    """`spread` is half the range that known designs cover, and `miss` is counted from its middle."""

    def surprise(self, miss: Values) -> Values:
        beyond = np.maximum(np.abs(miss) - self.spread, 0)
        return np.minimum(np.abs(miss) / self.spread, 1) ** 2 + beyond / _STEP_BEYOND

    def guards(self, name: str) -> bool:
        return abs(self.powers.get(name, 0)) * _NOTICEABLE > self.spread

    @property
    def is_beyond(self) -> bool:
        return abs(self.miss) > self.spread


@dataclass(frozen=True, slots=True)
class WithTwin(Comparison):
    """A like part prints the same figure, but for the `chance` that this size is another design after all."""

    chance: float
    is_standard: bool

    def surprise(self, miss: Values) -> Values:
        def density(miss: Values) -> Values:
            same = np.exp(-0.5 * (miss / self.spread) ** 2) / self.spread
            other = np.exp(-_student(miss / _OTHER_DESIGN_SPREAD)) / _OTHER_DESIGN_SPREAD
            return (1 - self.chance) * same + self.chance * other

        return np.log(density(0.0) / density(miss))


def _student(deviations: Values) -> Values:
    return (_TAILS + 1) / 2 * np.log1p(deviations**2 / _TAILS)
