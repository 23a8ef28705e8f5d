"""The limits that are fitted to catalogs, as against those that follow from geometry or from what is made.

`benchmarks/unseen_vendors.py` fits them, and scores each vendor with limits that were fitted without it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Calibration(NamedTuple):
    peer_factor: float = 1.17
    """How far a rating or rigidity may lie from the contact model, once that is calibrated on its series."""
    turns_factor: float = 1.05
    """How far the ratings of one ball track may depart from their scaling with turns."""
    rigidity_turns_factor: float = 1.08
    rating_odds: float = 3
    """How much likelier a misprint must make a row's figures than no misprint does."""
    rigidity_odds: float = 10


FITTED = Calibration()
_in_force = ContextVar("calibration", default=FITTED)


def calibration() -> Calibration:
    return _in_force.get()


@contextmanager
def calibrated(limits: Calibration) -> Iterator[None]:
    token = _in_force.set(limits)
    try:
        yield
    finally:
        _in_force.reset(token)
