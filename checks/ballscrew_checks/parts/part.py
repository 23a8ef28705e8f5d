"""A row as the comparisons see it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from ballscrew_checks.evidence.digits import was_kgf
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.fields import NEWTONS_PER_KGF
from ballscrew_checks.kinds import SUPPORT_UNITS
from ballscrew_checks.parts.comparisons import WithAnyDesign
from ballscrew_checks.parts.laws import BORE, LAWS, MASSES, MOMENTS, RAIL_WIDTH, SIZE, Law, laws_for
from ballscrew_checks.parts.standards import build_of, code_number, stated_bores, style_of
from ballscrew_checks.rules.rule import Row

_MOST_DIGITS = 6


@dataclass(eq=False)
class Part:
    row: Row
    style: tuple[object, ...]
    build: str | None
    size: float | None
    """What the trade calls it by: a guide's size, a bushing's bore, or the number in a support's code."""
    logs: dict[str, float]
    """Of each figure that no rule has doubted. A code that the trade shares stands in for a missing bore."""
    rounding: dict[str, float] = field(default_factory=dict)
    """For masses and moments, which may have one digit: half a step of their column, as a share of the value."""

    @property
    def coded(self) -> str | None:
        """The field that the model code bears out."""
        return SIZE if SIZE in self.logs else BORE if self.row[BORE] in stated_bores(self.row).values() else None

    def rounding_in(self, law: Law) -> float:
        return sum(abs(power) * self.rounding.get(name, 0) for name, power in law.powers.items())

    def with_any_design(self) -> Iterator[WithAnyDesign]:
        for law in laws_for(self.row.kind.name, self.logs):
            low, high = law.log_span(self.build)
            miss, reach = law.log_factor(self.logs) - (low + high) / 2, (high - low) / 2 + self.rounding_in(law)
            yield WithAnyDesign(law.powers, miss, reach, "in a usual design")


def parts_of(rows: Sequence[Row]) -> list[Part]:
    parts = [_part(row) for row in rows]
    for table in grouped(parts, lambda part: part.row["table_id"]).values():
        for name in (*MASSES, *MOMENTS):
            column = [part for part in table if name in part.logs]
            step = min((_last_step(part.row[name]) for part in column), default=0)
            for part in column:
                part.rounding[name] = step / 2 / part.row[name]
    return parts


def size_of(row: Row) -> float | None:
    """The size of a guide, or the bore of a support or bushing, in mm."""
    return next((row[name] for name in (SIZE, RAIL_WIDTH, BORE) if _is_positive(row[name])), None)


def _part(row: Row) -> Part:
    logs = {name: math.log(row[name]) for name in _fields(row.kind.name) if _is_positive(row.trusted(name))}
    build, number = build_of(row), code_number(row)
    if build and number and row.printed.get(BORE) is None:
        logs[BORE] = math.log(number)
    size = number if row.kind is SUPPORT_UNITS else size_of(row)
    return Part(row, style_of(row), build, size or size_of(row) or (number if build else None), logs)


@cache
def _fields(kind_name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for law in LAWS[kind_name] for name in law.powers))


def _is_positive(value: object) -> bool:
    return isinstance(value, int | float) and 0 < value < math.inf


def _last_step(value: float) -> float:
    """One unit in the last place that is not a zero: 10 for 120, and 0.01 for 0.03."""
    unit = NEWTONS_PER_KGF if was_kgf(value) else 1
    digits, exponent = f"{value / unit:.{_MOST_DIGITS}e}".split("e")
    return float(unit * 10.0 ** (int(exponent) - len(digits.rstrip("0").partition(".")[2])))
