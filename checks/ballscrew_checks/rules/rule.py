"""What a rule is, what it reads and what it reports."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd

from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis, Severity

Subject = TypeVar("Subject")


class Row(dict[str, Any]):
    """A working copy of a printed row. A missing value is None, and a row equals only itself.

    Once a rule doubts a value, later rules see the likely one in its place, so one misprint raises one flag.
    """

    __slots__ = ("doubted", "kind", "memo", "printed", "scales")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__
    __ne__ = object.__ne__

    def __init__(self, kind: Kind, printed: Mapping[str, Any]) -> None:
        super().__init__(printed)
        self.kind = kind
        self.printed = printed
        self.doubted: dict[str, Suspect | None] = {}
        """Why each doubted value is so; None where its whole column is."""
        self.scales: dict[str, float] = {}
        """The factors by which a wrong unit in its table was put right."""
        self.memo: dict[str, Any] = {}
        """What was worked out from the values, until one changes."""

    def __missing__(self, name: str) -> None:
        return None

    def trusted(self, name: str) -> Any:
        """The value, unless a rule has doubted it."""
        return None if name in self.doubted else self[name]

    def revise(self, changes: Mapping[str, object]) -> None:
        self.update(changes)
        self.memo.clear()

    def as_printed(self) -> "Row":
        """A copy that is free of every doubt, for another pass."""
        return Row(self.kind, self.printed)

    def but(self, **changes: object) -> "Row":
        return Row(self.kind, self | changes)


def rows_of(frame: pd.DataFrame, kind: Kind) -> list[Row]:
    names = list(frame.columns)
    cells = frame.to_numpy(dtype=object, copy=True)
    cells[pd.isna(cells)] = None
    return [Row(kind, dict(zip(names, line, strict=True))) for line in cells.tolist()]


@dataclass(frozen=True, slots=True)
class Estimate:
    """What a model or a trend gives, as against a value that the catalog prints elsewhere."""

    value: float
    margin: float
    """How far from it the right value may lie, as a log ratio."""

    @property
    def range(self) -> tuple[float, float]:
        return self.value / math.exp(self.margin), self.value * math.exp(self.margin)


Expected = float | str | Estimate | None


def point_value(expected: Expected) -> float | str | None:
    return expected.value if isinstance(expected, Estimate) else expected


@dataclass(frozen=True, slots=True)
class Suspect:
    """One value that a rule doubts. `why` completes a message that starts with the printed and expected values."""

    row: Row
    field: str
    expected: Expected
    why: str
    cause: str | None = None
    likely: Mapping[str, object] | None = None
    """What later rules should see, where that is not `expected` in `field`."""
    diagnosis: Diagnosis | None = None
    """Where the rule has evidence that the value's own digits cannot give."""


@dataclass(frozen=True, slots=True)
class SuspectTable:
    """Whole columns of one table. `scale` would put them right, where a factor can."""

    rows: Sequence[Row]
    fields: tuple[str, ...]
    message: str
    diagnosis: Diagnosis
    scale: float | None = None


@dataclass(frozen=True, slots=True)
class Examined:
    """Rows that a rule found peers or twins to compare with, whatever came of it."""

    rows: Iterable[Row]
    field: str


Verdicts = Iterable[Suspect | SuspectTable | Examined]


@dataclass(frozen=True)
class Rule(Generic[Subject]):
    """`find` takes one catalog's rows of a kind, or for a rule across catalogs the frame of them all."""

    name: str
    group: str
    severity: Severity
    kinds: tuple[Kind, ...]
    description: str
    threshold: str
    find: Callable[[Subject, Kind], Verdicts]
    compares: tuple[tuple[str, ...], ...] = ()
    """It examines each group's fields in every row that has them all. A rule that needs peers yields `Examined`."""


def rule(
    group: str, severity: Severity, *kinds: Kind, threshold: str, compares: Iterable[tuple[str, ...]] = ()
) -> Callable[[Callable[[Subject, Kind], Verdicts]], Rule[Subject]]:
    """Makes a rule of a function, whose name and docstring become the rule's."""

    def declare(find: Callable[[Subject, Kind], Verdicts]) -> Rule[Subject]:
        description = inspect.getdoc(find) or ""
        return Rule(find.__name__, group, severity, kinds, description, threshold, find, tuple(compares))

    return declare
