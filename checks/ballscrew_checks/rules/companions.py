"""Stock items, options, supports' fits, shaft ends, brackets and lock nuts."""

import re
from collections.abc import Sequence

from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.kinds.companions import (
    LOCK_NUTS,
    NUT_BRACKETS,
    NUT_OPTIONS,
    SHAFT_ENDS,
    STOCK_ITEMS,
    SUPPORT_FITS,
)
from ballscrew_checks.rules.rule import Row, Suspect, Verdicts, rule

LENGTH, STROKE = "shaft_length_mm", "stroke_mm"
# A wiper ring may replace a thicker seal, and lubricators make a small nut several times as long.
SHORTEST_WITH_OPTION, LONGEST_WITH_OPTION = 0.9, 3.5
# Shipped: from a screw of 4 mm with a sleeve in a bore of 6, to one of 12 mm turned down to 6.
THINNEST_SCREW, THICKEST_SCREW = 0.6, 2.1


@rule("geometry", "warning", STOCK_ITEMS, threshold="Strict.", compares=[(LENGTH, "code_length_mm"), (LENGTH, STROKE)])
def stock_length(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A stock item is as long as its order code says, and longer than its stroke."""
    for row in rows:
        printed, coded = row["shaft_length_mm"], row["code_length_mm"]
        if printed and coded and printed != coded:
            yield Suspect(row, "shaft_length_mm", coded, "the order code states that")
        elif printed and row["stroke_mm"] and row["stroke_mm"] >= printed:
            yield Suspect(row, "stroke_mm", None, f"it must be under the shaft's length of {printed:g} mm")


@rule(
    "geometry",
    "warning",
    NUT_OPTIONS,
    threshold=f"From {SHORTEST_WITH_OPTION} to {LONGEST_WITH_OPTION} times the plain nut.",
    compares=[("nut_length_mm", "plain_nut_length_mm")],
)
def option_lengthens_nut(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A nut with wipers or lubricators is about as long as without them, or longer."""
    for row in rows:
        fitted, plain = row["nut_length_mm"], row["plain_nut_length_mm"]
        if fitted and plain and not SHORTEST_WITH_OPTION <= fitted / plain <= LONGEST_WITH_OPTION:
            yield Suspect(row, "nut_length_mm", None, f"the nut's own table gives it {plain:g} mm with no option")


@rule(
    "geometry",
    "warning",
    SUPPORT_FITS,
    threshold=f"From {THINNEST_SCREW} to {THICKEST_SCREW} bores.",
    compares=[("screw_diameter_mm", "bore_mm")],
)
def screw_suits_support(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A support is recommended for screws whose ends can be made to its bore."""
    for row in rows:
        screw, bore = row["screw_diameter_mm"], row["bore_mm"]
        if screw and bore and not THINNEST_SCREW <= screw / bore <= THICKEST_SCREW:
            yield Suspect(row, "screw_diameter_mm", None, f"the support's bore is {bore:g} mm", likely={})


@rule(
    "geometry",
    "warning",
    SHAFT_ENDS,
    threshold="Strict.",
    compares=[("journal_diameter_mm", other) for other in ("bore_mm", "thread", "drive_diameter_mm")],
)
def end_fits_support(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The journal has the support's bore and its thread's diameter, and the seat for the coupling is thinner."""
    for row in (row for row in rows if row["journal_diameter_mm"]):
        journal, threaded = row["journal_diameter_mm"], _thread_mm(row)
        if row["bore_mm"] and journal != row["bore_mm"]:
            yield Suspect(row, "journal_diameter_mm", row["bore_mm"], "the support's own table gives that bore")
        elif threaded and threaded != journal:
            yield Suspect(row, "thread", None, f"the lock nut's thread is cut on a journal of {journal:g} mm")
        elif row["drive_diameter_mm"] and row["drive_diameter_mm"] >= journal:
            yield Suspect(row, "drive_diameter_mm", None, f"the lock nut of {journal:g} mm must pass over it")


@rule(
    "geometry",
    "warning",
    NUT_BRACKETS,
    LOCK_NUTS,
    threshold="Strict.",
    compares=[("bolt_circle_mm", "bore_mm"), ("outer_diameter_mm", "thread")],
)
def wall_has_thickness(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A bracket's bolts lie outside its bore, and a lock nut is wider than its thread."""
    name = "bolt_circle_mm" if kind is NUT_BRACKETS else "outer_diameter_mm"
    for row in rows:
        inner = row["bore_mm"] or _thread_mm(row)
        if inner and row[name] and row[name] <= inner:
            yield Suspect(row, name, None, f"it must exceed the bore of {inner:g} mm")


@rule(
    "geometry", "warning", BALL_SCREWS, threshold="Strict.", compares=[("min_shaft_length_mm", "max_shaft_length_mm")]
)
def shaft_lengths_in_order(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The shortest shaft that is made is no longer than the longest."""
    for row in rows:
        least, most = row["min_shaft_length_mm"], row["max_shaft_length_mm"]
        if least and most and least > most:
            yield Suspect(row, "max_shaft_length_mm", None, f"it must be at least the shortest, {least:g} mm")


def _thread_mm(row: Row) -> float | None:
    match = re.match(r"M(\d+(?:\.\d+)?)", row["thread"] or "")
    return float(match[1]) if match else None
