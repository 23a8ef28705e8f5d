"""What the text says of some screws, and which statement holds for each."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache

from ballscrew.extract.parse.limits import coarseness
from ballscrew.extract.result import ExtractedRow, Scalar, Value
from ballscrew.read.grid import Cell

WEAK_ORIGINS = frozenset({"title", "inferred"})
"""Those of the values that a statement may overrule."""


@dataclass(frozen=True)
class Statement:
    field: str
    value: Scalar
    cell: Cell
    series: frozenset[str] = frozenset()
    """Empty where it holds for the whole catalog."""
    models: tuple[str, ...] = ()
    """Beginnings of codes."""
    processes: frozenset[str | None] = frozenset()
    """Empty where it holds for any. None stands for the screws whose process is not known."""
    has_exceptions: bool = False
    is_inferred: bool = False
    """The text implies it, or which series it is about."""
    yields_to_titles: bool = False

    def names(self, series: object, model: str) -> bool:
        return (not self.series or series in self.series) and (not self.models or model.startswith(self.models))

    @property
    def precedence(self) -> tuple[bool, ...]:
        scope = bool(self.models), bool(self.series), bool(self.processes)
        return *scope, not self.is_inferred, not self.yields_to_titles


class Statements:
    """Those on one field. They are weighed once for all the screws that they cannot tell apart."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self._by_series: dict[object, list[Statement]] = defaultdict(list)
        self._models: set[str] = set()
        for statement in statements:
            self._models.update(statement.models)
            for series in statement.series or [None]:
                self._by_series[series].append(statement)
        self._weighed = cache(self._weigh)

    def value_for(self, row: ExtractedRow, has_one: bool) -> Value | None:
        """`has_one` says that a title or an inference has given the row a value already."""
        model = str(row.get("model"))
        named = next((model[:end] for end in range(len(model), 0, -1) if model[:end] in self._models), "")
        has_own_speed = "permissible_speed_rpm" in row.values
        return self._weighed(row.get("series"), named, row.get("process"), has_own_speed, has_one)

    def _weigh(self, series: object, model: str, process: object, has_own_speed: bool, has_one: bool) -> Value | None:
        named = [each for key in {series, None} for each in self._by_series[key] if each.names(series, model)]
        held = [each for each in named if not each.processes or process in each.processes]
        held = [each for each in held if not (has_own_speed and each.has_exceptions)]
        held = [each for each in held if not (has_one and each.yields_to_titles)]
        if not held:
            return None
        rank = max(each.precedence for each in held)
        chosen, *rivals = sorted((each for each in held if each.precedence == rank), key=lambda each: each.value)
        # Of two limits the lower is safe. Two other statements that differ settle nothing.
        if isinstance(chosen.value, float) or all(each.value == chosen.value for each in rivals):
            return Value(chosen.value, "inferred" if chosen.is_inferred else "text", chosen.cell)
        return None


def grade_list(listed: Collection[str]) -> str:
    return ", ".join(sorted(set(listed), key=lambda grade: (coarseness(grade), grade)))
