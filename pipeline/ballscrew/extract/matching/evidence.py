"""A score is a sum of named pieces of evidence. Each piece is one function, which returns its weight."""

from collections.abc import Callable, Iterable
from math import inf
from typing import NamedTuple, TypeVar

RULED_OUT = -inf
Subject = TypeVar("Subject")


class Evidence(NamedTuple):
    name: str
    """That of the function that found it."""
    weight: float


Case = tuple[Evidence, ...]
"""All that speaks for or against one choice."""


def weigh(pieces: Iterable[Callable[[Subject], float]], subject: Subject) -> Case:
    """The pieces that have something to say, up to the first that rules the subject out."""
    found = []
    for piece in pieces:
        if weight := piece(subject):
            found.append(Evidence(piece.__name__, weight))
            if weight == RULED_OUT:
                break
    return tuple(found)


def total(case: Iterable[Evidence]) -> float:
    return sum(evidence.weight for evidence in case)
