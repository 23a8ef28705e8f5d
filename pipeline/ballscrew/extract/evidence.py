"""How a choice is judged: by vetoes and overrides, which decide, and by a weighted sum of evidence, which ranks."""

import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from ballscrew.quick import record

Subject = TypeVar("Subject")

_SECTIONS = tomllib.loads(Path(__file__).with_name("weights.toml").read_text(encoding="utf-8"))
WEIGHTS: dict[str, float] = {name: weight for section in _SECTIONS.values() for name, weight in section.items()}
"""The points for each piece of evidence, by the name of the function that observes it."""


class Evidence(NamedTuple):
    name: str
    strength: float
    """1 for a plain observation, or else a count or a share."""

    @property
    def points(self) -> float:
        return self.strength * WEIGHTS[self.name]


@record
class Case:
    """All that speaks for or against one choice."""

    evidence: tuple[Evidence, ...] = ()
    score: float = 0.0
    """The sum of the evidence's points. A veto or an override adds nothing to it."""
    veto: str | None = None
    override: str | None = None
    precedence: int = 0
    """Of the override, against others: the lowest wins."""

    @classmethod
    def of(cls, name: str, strength: float) -> "Case":
        return cls((Evidence(name, strength),), strength * WEIGHTS[name])

    def __add__(self, other: "Case") -> "Case":
        evidence, score = self.evidence + other.evidence, self.score + other.score
        return Case(evidence, score, self.veto or other.veto, self.override or other.override, self.precedence)

    def __str__(self) -> str:
        if self.veto:
            return f"vetoed by {self.veto}"
        pieces = ", ".join(f"{each.name} {each.points:+.2f}" for each in self.evidence)
        weighed = f"{self.score:.2f} ({pieces})"
        return f"settled by {self.override}; otherwise {weighed}" if self.override else weighed

    @property
    def stands(self) -> bool:
        """Whether the choice is better than none."""
        return not self.veto and (self.score > 0 or self.override is not None)

    @property
    def rank(self) -> tuple[bool, bool, int, float]:
        """Greater for the better of two choices. No score makes up for a veto, or for another's override."""
        return not self.veto, self.override is not None, -self.precedence, self.score


class Criteria(Generic[Subject]):
    """The functions that judge one sort of choice, which its decorators collect. `--explain` prints their names.

    Vetoes and overrides are tried in the order of their definition, and the first that applies decides.
    """

    def __init__(self) -> None:
        self.rulings: list[tuple[Callable[[Subject], bool], Case]] = []
        self.pieces: list[Callable[[Subject], float]] = []
        self._by_kind: dict[str, Criteria[Subject]] = {}

    def of(self, kind: str) -> "Criteria[Subject]":
        """These criteria, followed by those that the module of one kind of product adds."""
        if kind not in self._by_kind:
            extended = self._by_kind[kind] = Criteria()
            extended.rulings, extended.pieces = list(self.rulings), list(self.pieces)
        return self._by_kind[kind]

    def veto(self, applies: Callable[[Subject], bool]) -> Callable[[Subject], bool]:
        """For what cannot be, whatever speaks for it."""
        self.rulings.append((applies, Case(veto=applies.__name__)))
        return applies

    def override(self, applies: Callable[[Subject], bool]) -> Callable[[Subject], bool]:
        """For what a person, or the file itself, has settled."""
        self.rulings.append((applies, Case(override=applies.__name__, precedence=len(self.rulings))))
        return applies

    def weighed(self, observe: Callable[[Subject], float]) -> Callable[[Subject], float]:
        """For an observation. It returns its strength, and weights.toml has its weight."""
        self.pieces.append(observe)
        return observe

    def judge(self, subject: Subject) -> Case:
        ruling = None
        for applies, case in self.rulings:
            if applies(subject):
                if case.veto:
                    return case
                ruling = case
                break
        evidence, score = [], 0.0
        for observe in self.pieces:
            if strength := observe(subject):
                evidence.append(Evidence(observe.__name__, strength))
                score += strength * WEIGHTS[observe.__name__]
        weighed = Case(tuple(evidence), score)
        return ruling + weighed if ruling else weighed
