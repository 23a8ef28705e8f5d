"""Lead accuracy, clearance and shaft-length tables, each by itself."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.order import Rung, dips, in_sequence
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds.design_tables import AXIAL_CLEARANCE, LEAD_ACCURACY, MAX_SHAFT_LENGTHS
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import quantity

OVER, UP_TO = "length_over_mm", "length_up_to_mm"
FROM, TO = "diameter_from_mm", "diameter_to_mm"
# Ranges name the sizes that are made, and neighbouring sizes lie up to 1.27 times apart (63 and 80).
WIDEST_DIAMETER_GAP = 1.35
_RISING = {
    LEAD_ACCURACY.name: (UP_TO, ("travel_error_um", "fluctuation_um")),
    AXIAL_CLEARANCE.name: (FROM, ("max_clearance_mm",)),
    MAX_SHAFT_LENGTHS.name: (FROM, ("max_length_mm",)),
}


def _columns(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows under each printed grade, class or process, in printed order."""
    return list(
        grouped(rows, lambda row: (row["table_id"], row["grade"], row["process"], row["clearance_class"])).values()
    )


@rule("design_tables", "error", LEAD_ACCURACY, threshold="Exact.")
def lengths_contiguous(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Each range of thread lengths starts where the one before it ends.

    The ranges grow geometrically, which says which of two unequal ends is the misprint.
    """
    for column in _columns([row for row in rows if row[UP_TO]]):
        yield from (Examined(column[1:], OVER), Examined(column[:-1], UP_TO))
        for before, row in pairwise(column):
            end, start = before[UP_TO], row[OVER]
            if not start or start == end:
                continue
            middle = math.sqrt((before[OVER] or row[UP_TO] / 4) * row[UP_TO])
            if (before[OVER], end) == (start, row[UP_TO]):
                repeated = "the next row has the same range, with other limits"
                yield Suspect(before, UP_TO, start, repeated)
                yield Suspect(before, OVER, _end_before(column, before), repeated)
            elif gap(end, middle) <= gap(start, middle):
                yield Suspect(row, OVER, end, "the range before it ends there")
            else:
                yield Suspect(before, UP_TO, start, "the next range starts there")


def _end_before(column: list[Row], row: Row) -> float:
    index = column.index(row)
    return column[index - 1][UP_TO] if index else 0.0


@rule(
    "design_tables",
    "warning",
    AXIAL_CLEARANCE,
    MAX_SHAFT_LENGTHS,
    threshold=f"No overlap; between two ranges, no gap wider than a factor of {WIDEST_DIAMETER_GAP}.",
    compares=[(FROM, TO)],
)
def diameters_contiguous(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Ranges of shaft diameter run upwards, do not overlap and leave out no size."""
    for column in _columns([row for row in rows if row[FROM]]):
        yield from (
            Suspect(row, TO, None, f"the range starts at {row[FROM]:g} mm")
            for row in column
            if (row[TO] or math.inf) < row[FROM]
        )
        for before, row in pairwise(sorted((row for row in column if row[TO]), key=lambda row: row[TO])):
            both_ranges = before[FROM] < before[TO] and row[FROM] < row[TO]
            if row[FROM] < before[TO] or (both_ranges and row[FROM] > WIDEST_DIAMETER_GAP * before[TO]):
                yield Suspect(row, FROM, None, f"the range before it ends at {before[TO]:g} mm")


@rule("design_tables", "warning", LEAD_ACCURACY, AXIAL_CLEARANCE, MAX_SHAFT_LENGTHS, threshold="Any fall.")
def limits_rise(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Travel error and fluctuation rise with the thread's length; clearance and shaft length rise with the diameter.

    A length that is printed for the shaft of one lead is a matter of stock, and is left alone.
    """
    size, names = _RISING[kind.name]
    for column in _columns([row for row in rows if not row["lead_mm"]]):
        for name in names:
            steps = [Rung(row, row[size], row[name]) for row in column if row[size] and row[name]]
            yield Examined(in_sequence(steps), name)
            for dip in dips(steps, slack=0):
                why = f"the row for {dip.neighbour.size:g} mm has {quantity(dip.neighbour.value, kind.by_name[name])}"
                yield Suspect(dip.odd.row, name, dip.expected, why)
