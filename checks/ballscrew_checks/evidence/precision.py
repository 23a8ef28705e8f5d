"""The precision that a column is printed in. Alone, 300 may stand for 250 to 350; among 287 and 412 it does not."""

import math
from collections.abc import Iterable

from ballscrew_checks.evidence.digits import last_place
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.rules.rule import Row

_FEWEST_VALUES = 4


def printed_steps(rows: Iterable[Row], name: str) -> dict[Row, float]:
    """For each row that prints the field, one unit in the column's last place, in the field's own unit."""
    steps: dict[Row, float] = {}
    for column in grouped((row for row in rows if row[name]), lambda row: row["table_id"]).values():
        own = {row: row[name] * last_place(row[name]) for row in column}
        usual = {decade: _usual_step(own, name, decade) for decade in {_decade(row[name]) for row in column}}
        steps |= {row: min(step, usual[_decade(row[name])]) for row, step in own.items()}
    return steps


def suits_column(value: float, column: Iterable[Row], name: str) -> bool:
    """Whether the value has no more decimals than the column prints for numbers of its size."""
    printed = (row.printed.get(name) for row in column)
    steps = [
        each * last_place(each) for each in printed if each and 0 < each < math.inf and _decade(each) <= _decade(value)
    ]
    return len(steps) < _FEWEST_VALUES or value * last_place(value) > 0.99 * min(steps)


def _usual_step(own: dict[Row, float], name: str, decade: int) -> float:
    """Larger numbers are printed no finer than smaller ones. The finest few are left out, as they may be misprints."""
    steps = sorted(step for row, step in own.items() if _decade(row[name]) >= decade)
    return steps[len(steps) // 4]


def _decade(value: float) -> int:
    return math.floor(math.log10(abs(value)))
