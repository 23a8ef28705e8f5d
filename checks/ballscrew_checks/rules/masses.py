"""Masses and inertia against the steel that the dimensions enclose."""

import math
from collections.abc import Sequence

from ballscrew_checks.evidence.designs import Miss, by_design
from ballscrew_checks.evidence.digits import last_place
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.peers import Norm, Sample, calibrate
from ballscrew_checks.evidence.typical import nut_envelope_mass_kg
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.mechanics.geometry import cylinder_mass_kg, shaft_inertia_kg_cm2_per_mm
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import percent

SHAFT_SLACK = 0.1
# A vendor may take the groove off the bar in two ways, which differ by up to 47% in the shipped catalogs.
SHAFT_MASS_TOLERANCE = math.log(1.55)
# Hollow shafts weigh down to 0.46 of a solid bar in the shipped catalogs.
LIGHTEST_SHAFT_SHARE = 0.35
USUAL_SHAFT_SHARE = 0.87
NUT_MASS_TOLERANCE = math.log(1.6)
WIDEST_NUT_MASS_TOLERANCE = math.log(1.85)
NUT_MASS_FACTOR = 3.0
# Part of a nut's body may be narrower than its printed diameter.
NUT_MASS_BY_DESIGN, _NUT_MASSES_ALIKE = math.log(2.5), 0.15


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"From {LIGHTEST_SHAFT_SHARE} of a bar of the shaft to {SHAFT_SLACK:.0%} over one of the ball circle. "
    f"Under a bar of the root, also within {percent(SHAFT_MASS_TOLERANCE)} of its peers.",
)
def shaft_mass(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A metre of shaft weighs a little less than a steel bar of its diameter: ρ · π/4 · d², with ρ = 7,850 kg/m³.

    A series may be lighter throughout, as hollow shafts are.
    """
    name = "shaft_mass_kg_per_m"
    bars = {row: _bars(row, cylinder_mass_kg(1, 1000), 2) for row in rows if row[name] and _diameter(row)}
    samples = [
        Sample(row["series"], (_diameter(row), row["lead_mm"]), (0, math.log(solid)), math.log(row[name] / solid))
        for row, (_, solid, _) in bars.items()
    ]
    yield Examined(bars, name)
    usual = Norm(math.log(USUAL_SHAFT_SHARE), math.log(USUAL_SHAFT_SHARE / LIGHTEST_SHAFT_SHARE), "")
    for (row, (low, solid, high)), norm in zip(bars.items(), calibrate(samples, usual), strict=True):
        share, peers = row[name] / solid, math.exp(norm.level)
        light = row[name] < low and math.log(peers / share) > max(norm.tolerance, SHAFT_MASS_TOLERANCE)
        if light or share < LIGHTEST_SHAFT_SHARE or row[name] > high:
            expected = solid * (peers if LIGHTEST_SHAFT_SHARE < peers < 1 else USUAL_SHAFT_SHARE)
            yield Suspect(row, name, Estimate(expected, 2 * SHAFT_SLACK), _times_a_bar(row, share))


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"Between a bar of the root (or 0.8 d) and one of the ball circle (or d), ±{SHAFT_SLACK:.0%}.",
)
def shaft_inertia(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The shaft's inertia per millimetre is that of a steel bar of its diameter: ρ · π/32 · d⁴."""
    name = "shaft_inertia_kg_cm2_per_mm"
    for row in rows:
        if row[name] and _diameter(row):
            yield Examined([row], name)
            low, solid, high = _bars(row, shaft_inertia_kg_cm2_per_mm(1), 4)
            if not low <= row[name] <= high:
                yield Suspect(
                    row,
                    name,
                    Estimate(math.sqrt(low * high), math.log(high / low) / 2),
                    _times_a_bar(row, row[name] / solid),
                )


def _diameter(row: Row) -> float:
    return row["shaft_diameter_mm"] or row["nominal_diameter_mm"]


def _bars(row: Row, unit_bar: float, power: int) -> tuple[float, float, float]:
    """The least that a solid shaft can have, what a plain bar has, and the most."""
    diameter = _diameter(row)
    inner = row.trusted("root_diameter_mm") or 0.8 * diameter
    outer = row.trusted("ball_center_diameter_mm") or diameter
    low, solid, high = (unit_bar * size**power for size in (inner, diameter, outer))
    return low * (1 - SHAFT_SLACK), solid, high * (1 + SHAFT_SLACK)


def _times_a_bar(row: Row, share: float) -> str:
    return f"that is {share:.2f} times a solid steel bar of {_diameter(row):g} mm"


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"{percent(NUT_MASS_TOLERANCE)} to {percent(WIDEST_NUT_MASS_TOLERANCE)} from its peers, as they scatter; "
    f"a factor of {NUT_MASS_FACTOR:g} with none, "
    f"and of {math.exp(NUT_MASS_BY_DESIGN):g} where the next size misses alike.",
)
def nut_mass(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A nut weighs about as much as its body and flange in solid steel, less the shaft, as its peers do."""
    envelopes = {row: mass for row in rows if row["nut_mass_kg"] and (mass := nut_envelope_mass_kg(row))}
    samples = [
        Sample(row["series"], row["row_id"], (0, math.log(mass)), math.log(row["nut_mass_kg"] / mass))
        for row, mass in envelopes.items()
    ]
    yield from (Examined(envelopes, name) for name in ("nut_mass_kg", "nut_diameter_mm", "nut_length_mm"))
    norms = calibrate(samples, Norm(0, math.log(NUT_MASS_FACTOR), "solid steel"))
    misses = {}
    for row, sample, norm in zip(envelopes, samples, norms, strict=True):
        printed, deviation = row["nut_mass_kg"], sample.residual - norm.level
        tolerance = min(norm.tolerance, WIDEST_NUT_MASS_TOLERANCE) if norm.from_own_series else norm.tolerance
        if abs(deviation) > max(tolerance, NUT_MASS_TOLERANCE) + last_place(printed) / 2:
            misses[Miss(row, printed, deviation, (math.log(row["nut_diameter_mm"]),))] = norm._replace(
                tolerance=tolerance
            )
    series = grouped(misses, lambda miss: miss.row["series"]).values()
    designed = {row for own in series for row in by_design(own, NUT_MASS_BY_DESIGN, _NUT_MASSES_ALIKE)}
    for (row, printed, deviation, _), norm in misses.items():
        if row not in designed:
            why = (
                f"a steel nut {row['nut_diameter_mm']:g} mm across and {row['nut_length_mm']:g} mm long weighs that, "
                f"going by {norm.basis}; one of these three values is wrong"
            )
            yield Suspect(row, "nut_mass_kg", Estimate(printed / math.exp(deviation), norm.tolerance), why)
