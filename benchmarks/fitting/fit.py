"""Softmax-margin training: each right option should lead every other by that one's cost."""

from collections.abc import Mapping, Sequence

import numpy as np

from benchmarks.fitting.choices import Choice

_STEPS = 400
# A piece keeps its sign. Left free, a fit learns from a few tables that L1 is likelier a length than L is.
_LEAST = 0.03
# In points. Steps shrink from this to nothing.
_FIRST_STEP = 0.05
# Per point. The solver takes the best option outright, and its ties are within a few tenths of a point.
_SHARPNESS = 4.0


def fitted(choices: Sequence[Choice], start: Mapping[str, float], pull: float) -> dict[str, float]:
    """`pull` draws each weight towards its start. One that no choice bears on stays there."""
    options = [option for choice in choices for option in choice]
    strengths = np.array([[option.strengths.get(name, 0) for name in start] for option in options], dtype=float)
    costs = np.array([option.cost for option in options], dtype=float)
    sizes = np.array([len(choice) for choice in choices])
    first = np.array(list(start.values()), dtype=float)
    weights, squares = first.copy(), np.zeros(len(first))
    for step in range(_STEPS):
        scores = strengths @ weights
        excess = _shares(scores + costs, sizes) - _shares(np.where(costs == 0, scores, -np.inf), sizes)
        gradient = excess @ strengths / len(choices) + pull * (weights - first)
        # RMSprop, as some evidence is met a thousand times as often as other.
        squares = 0.9 * squares + 0.1 * gradient**2
        weights -= _FIRST_STEP * (1 - step / _STEPS) * gradient / (np.sqrt(squares) + 1e-8)
        weights = np.sign(first) * np.maximum(np.sign(first) * weights, _LEAST)
    return {name: round(float(weight), 2) for name, weight in zip(start, weights, strict=True)}


def _shares(scores: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The softmax within each choice."""
    starts = np.cumsum(sizes) - sizes
    raised = np.exp(_SHARPNESS * (scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)))
    return raised / np.repeat(np.add.reduceat(raised, starts), sizes)
