"""Which of two nuts that contradict each other is at fault."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ballscrew_checks.evidence.nuts import MODELLED, RIGIDITY, Nut
from ballscrew_checks.evidence.odds import Hearing

# Under this the witnesses cannot tell two values apart, and over it the contact model alone can.
_SUBTLE, _GROSS = math.log(1.035), math.log(1.25)
_LEANING_ODDS, _CLEAR_ODDS = 3.0, 10.0


class Blame(NamedTuple):
    nuts: list[Nut]
    is_clear: bool


class Arbiter:
    """Hears the witnesses of one catalog's nuts, once and only if a dispute needs them."""

    def __init__(self, nuts: Sequence[Nut]) -> None:
        self._nuts = sorted(nuts, key=lambda nut: nut.row["row_id"])

    @cached_property
    def _odds(self) -> dict[Nut, list[float]]:
        return dict(zip(self._nuts, Hearing(self._nuts).testimony().odds.tolist(), strict=True))

    def at_fault(self, accused: Nut, other: Nut, name: str, apart: float) -> Blame:
        """The accused, unless the witnesses point at the other."""
        if not _SUBTLE < apart < _GROSS or not accused.row.doubted.keys().isdisjoint(MODELLED):
            return Blame([accused], is_clear=True)
        odds = {nut: self._odds[nut][MODELLED.index(name)] for nut in (accused, other)}
        first, second = sorted(odds, key=lambda nut: -odds[nut])
        if odds[first] > _LEANING_ODDS * odds[second]:
            return Blame([first], is_clear=odds[first] > _CLEAR_ODDS * odds[second])
        # A wrong rating must not pass for sound. Rigidities scatter too much to be worth two flags.
        return Blame([accused] if name == RIGIDITY else [accused, other], is_clear=False)
