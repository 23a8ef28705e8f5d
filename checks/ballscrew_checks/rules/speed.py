"""A printed permissible speed against the vendor's DN limit."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import nuts_of
from ballscrew_checks.evidence.order import Rung, dips, in_sequence
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule

SPEED = "permissible_speed_rpm"
# Vendors round the speed to tens, and some divide by the shaft diameter, up to 5% under the ball circle.
SPEED_SLACK = 0.06
FOLLOWING_SHARE = 0.75
RISE_SLACK = 0.15


@rule(
    "speed",
    "warning",
    BALL_SCREWS,
    threshold=f"{SPEED_SLACK:.0%} over; or as far under, where {FOLLOWING_SHARE:.0%} of the series print the DN speed.",
    compares=[(SPEED, "dn_limit")],
)
def speed_within_dn(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A printed permissible speed keeps to the vendor's DN limit divided by the ball circle."""
    limited = (row for row in rows if row[SPEED] and row["dn_limit"] and row["dn_speed_rpm"])
    for series in grouped(limited, _series).values():
        odd = [row for row in series if gap(row[SPEED], row["dn_speed_rpm"]) > SPEED_SLACK]
        follows_dn = len(odd) <= (1 - FOLLOWING_SHARE) * len(series)
        for row in odd:
            if (follows_dn or row[SPEED] > row["dn_speed_rpm"]) and "ball_center_diameter_mm" not in row.doubted:
                why = f"that is the speed at the vendor's DN limit of {row['dn_limit']:,.0f}"
                yield Suspect(row, SPEED, Estimate(row["dn_speed_rpm"], SPEED_SLACK), why)


@rule(
    "speed",
    "warning",
    BALL_SCREWS,
    threshold=f"{SPEED_SLACK:.0%} over the vendor's highest DN limit, or a rise with size of over {RISE_SLACK:.0%}.",
)
def speed_without_dn(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Where a series has no DN limit, its printed speeds keep to the vendor's highest, and fall as the size rises."""
    highest = max((row["dn_limit"] or 0 for row in rows), default=0) or math.inf
    circles = {nut.row: nut.track.ball_center_diameter_mm for nut in nuts_of(rows) if nut.row[SPEED]}
    for series in grouped((row for row in circles if not row["dn_limit"]), _series).values():
        # As times per turn, which rise with size.
        steps = [Rung(row, circles[row], 1 / row[SPEED]) for row in series]
        yield Examined(in_sequence(steps), SPEED)
        for dip in dips(steps, RISE_SLACK):
            other = dip.neighbour.row
            side = "smaller" if dip.neighbour.size < dip.odd.size else "larger"
            why = f"the {side} {other['model']} may turn at {other[SPEED]:,.0f} rpm"
            yield Suspect(dip.odd.row, SPEED, dip.expected and replace(dip.expected, value=1 / dip.expected.value), why)
        for row in series:
            if (dn := row[SPEED] * circles[row]) > highest * (1 + SPEED_SLACK):
                yield Suspect(
                    row, SPEED, None, f"that is a DN of {dn:,.0f}, and the vendor's highest is {highest:,.0f}"
                )


def _series(row: Row) -> tuple[object, ...]:
    return row["series"], row["process"]
