"""The digits that a vendor printed, recovered from a value in newtons."""

import math
from collections.abc import Iterator
from functools import lru_cache

from ballscrew_checks.fields import NEWTONS_PER_KGF

_MOST_DIGITS = 6


def _significant(value: float) -> str:
    return f"{abs(value):.{_MOST_DIGITS + 1}e}"[: _MOST_DIGITS + 3].replace(".", "").rstrip("0")


def was_kgf(newtons: float) -> bool:
    """Whether the number is round in kgf, and not in newtons."""
    return len(_significant(newtons / NEWTONS_PER_KGF)) < min(len(_significant(newtons)), _MOST_DIGITS)


@lru_cache(maxsize=8192)
def _digits(value: float) -> str:
    """Significant digits, at least two, in whichever of N and kgf makes the number round."""
    return _significant(value / NEWTONS_PER_KGF if was_kgf(value) else value).ljust(2, "0")


def last_place(value: float) -> float:
    """One unit in the last printed place, as a share of the value."""
    return 1 / int(_digits(value))


def same_but_for_rounding(first: float, second: float) -> bool:
    """Whether they differ by at most one unit in the last place of the finer, or the coarser is the finer rounded."""
    if first == second:
        return True
    fine, coarse = sorted((first * last_place(first), second * last_place(second)))
    # A round figure such as 300 may be exact, so it gets no more slack than one dropped digit.
    return abs(first - second) <= 1.001 * max(fine, min(coarse / 2, 5 * fine))


def transpositions(value: float) -> Iterator[float]:
    """The values that the number would have with two neighbouring digits exchanged."""
    digits = _digits(value)
    for place in range(len(digits) - 1):
        swapped = digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :]
        if swapped != digits and swapped[0] != "0":
            yield value * int(swapped) / int(digits)


def substitutions(value: float) -> Iterator[float]:
    """The values that the number would have with one digit replaced."""
    digits = _digits(value)
    for place in range(len(digits)):
        for digit in sorted(set("0123456789"[place == 0 :]) - {digits[place]}):
            yield value * int(digits[:place] + digit + digits[place + 1 :]) / int(digits)


def gap(first: float, second: float) -> float:
    """How far apart two positive numbers are, as the size of their log ratio."""
    return abs(math.log(first / second))
