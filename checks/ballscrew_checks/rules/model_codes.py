"""A ball screw's row against what its model code says."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.fit import fit_ratings, misfit
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import nuts_of
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule

# Shafts measure 0.94 to 1.0 of their nominal size in the shipped catalogs; the next size is at least 9% away.
SHAFT_TO_NOMINAL = (0.92, 1.05)
# A code writes 5 for an inch lead of 5.08, and 2.6 for 2.65 turns.
CODE_ROUNDING = 0.025
CONVENTION_SHARE = 0.75
_CLEARLY_BETTER = 0.1


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold="Shaft from {} to {} of the code's size. ".format(*SHAFT_TO_NOMINAL)
    + "In a series of undersized shafts, under it by up to the depth of the thread.",
)
def code_diameter(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The shaft diameter is the size in the model code, or slightly under it."""
    low, high = SHAFT_TO_NOMINAL
    coded = [row for row in rows if row["shaft_diameter_mm"] and row["nominal_diameter_mm"]]
    odd = _exceptions(coded, lambda row: low <= row["shaft_diameter_mm"] / row["nominal_diameter_mm"] <= high)
    yield from (Examined(coded, name) for name in ("shaft_diameter_mm", "nominal_diameter_mm"))
    undersized = {
        _series(row) for row in coded if row not in odd and row["shaft_diameter_mm"] < row["nominal_diameter_mm"]
    }
    odd = [row for row in odd if not (_series(row) in undersized and _is_within_its_balls(row))]
    for conflict in _conflicts(rows, "shaft_diameter_mm", {row: row["nominal_diameter_mm"] for row in odd}):
        # In a series whose shafts measure under their size, the code gives the diameter only roughly.
        roughly = Estimate(conflict.row["nominal_diameter_mm"] * math.sqrt(low), -math.log(low) / 2)
        yield replace(conflict, expected=roughly) if _series(conflict.row) in undersized else conflict


@rule(
    "geometry", "warning", BALL_SCREWS, threshold=f"Within {CODE_ROUNDING:.1%}.", compares=[("lead_mm", "code_lead_mm")]
)
def code_lead(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The lead is the one in the model code."""
    coded = [row for row in rows if row["lead_mm"] and row["code_lead_mm"]]
    # A code in whole millimetres drops the half of a 2.5 mm lead.
    odd = _exceptions(coded, lambda row: _rounds_to(row["lead_mm"], row["code_lead_mm"]) or _omits_the_point(row))
    return _conflicts(rows, "lead_mm", {row: row["code_lead_mm"] for row in odd})


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"Within {CODE_ROUNDING:.1%}, in a series where {CONVENTION_SHARE:.0%} of codes follow one convention.",
)
def code_turns(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The circuits give the turns in the model code.

    A series counts either the loaded turns or both halves of a preloaded nut. One that does neither is left alone.
    """
    stated: dict[Row, float] = {}
    for series in grouped((row for row in rows if row["loaded_turns"] and row["code_turns"]), _series).values():
        for halves in (1, 2):
            odd = [row for row in series if gap(row["loaded_turns"] * halves, row["code_turns"]) > CODE_ROUNDING]
            if len(odd) <= (1 - CONVENTION_SHARE) * len(series):
                yield Examined(series, "loaded_turns")
                stated |= {row: row["code_turns"] / halves for row in odd if not _drops_fraction(row, halves)}
    for conflict in _conflicts(rows, "loaded_turns", stated):
        row = conflict.row
        why = f"that is {row['loaded_turns']:g} loaded turns, but {conflict.why}"
        if row["circuits"] is None:
            yield conflict
        else:
            yield replace(conflict, field="circuits", expected=f"{stated[row]:g}", why=why)


def _series(row: Row) -> tuple[object, ...]:
    return row["series"], row["process"]


def _is_within_its_balls(row: Row) -> bool:
    """Where the code gives the ball circle, rounded up to a standard size, the crest lies under it."""
    shaft, root = row["shaft_diameter_mm"], row["root_diameter_mm"]
    return bool(root) and 0 < row["nominal_diameter_mm"] - shaft < shaft - root


def _rounds_to(value: float, coded: float) -> bool:
    return gap(value, coded) <= CODE_ROUNDING or int(value) == coded


def _omits_the_point(row: Row) -> bool:
    """As in 08025, where the zero before the lead shows that it is 02.5."""
    tenths = f"{row['code_lead_mm']:g}"
    return f"{10 * row['lead_mm']:g}" == tenths and bool(re.search(rf"\d0{tenths}(?!\d)", row["model"] or ""))


def _drops_fraction(row: Row, halves: int) -> bool:
    return abs(row["loaded_turns"] * halves - row["code_turns"]) < 1 and row["code_turns"] % 1 == 0


def _exceptions(rows: list[Row], agrees: Callable[[Row], bool]) -> list[Row]:
    """Rows that disagree with their code. Where nearly all of a series do, its codes mean something else."""
    exceptions = []
    for series in grouped(rows, _series).values():
        odd = [row for row in series if not agrees(row)]
        if len(odd) < 3 or len(odd) < CONVENTION_SHARE * len(series):
            exceptions += odd
    return exceptions


def _conflicts(rows: Sequence[Row], name: str, stated: dict[Row, float]) -> list[Suspect]:
    """The ratings say whether the row or its code is the misprint, and later rules go on with the one they fit."""
    if not stated:
        return []
    nuts = {nut.row: nut for nut in nuts_of(rows)}
    fits = fit_ratings(list(nuts.values()))
    suspects = []
    for row, coded in stated.items():
        why, likely, diagnosis = f"the model code says {coded:g}", coded, None
        if (nut := nuts.get(row)) and misfit(nut, fits) + _CLEARLY_BETTER < misfit(nut, fits, **{name: coded}):
            why, likely = f"{why}; the ratings fit the row, so the code may be the misprint", row[name]
            diagnosis = Diagnosis.CODE
        suspects.append(Suspect(row, name, coded, why, likely={name: likely}, diagnosis=diagnosis))
    return suspects
