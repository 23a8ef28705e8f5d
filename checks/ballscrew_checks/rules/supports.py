"""A support unit against the bearing inside it, and the screws that it is for."""

import math
import re
from collections.abc import Sequence

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.nuts import DYNAMIC, RIGIDITY, STATIC
from ballscrew_checks.evidence.votes import Vote, outvoted
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import SUPPORT_UNITS
from ballscrew_checks.parts.laws import LARGEST_SCREW, SMALLEST_SCREW
from ballscrew_checks.parts.review import Review, review_of
from ballscrew_checks.parts.standards import screw_diameters
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import percent

# Deep-groove and angular-contact bearings: the type, the series, then the bore's code.
_STANDARD_BEARING = re.compile(r"(?<![A-Za-z\d.])[67][02389](\d\d?)(?![\d.×])")
_SMALL_BORES_MM = {"00": 10, "01": 12, "02": 15, "03": 17}
ROUNDING = 0.03
_MADE_SIZE = 0.005


@rule("geometry", "warning", SUPPORT_UNITS, threshold="Exact, for a bearing with a standard number.")
def bearing_fits_bore(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A support's bore is the one that its bearing's number states: 8 mm for a 608, 12 for a 7001, 25 for a 6205."""
    for row in rows:
        if row.trusted("bore_mm") and (bore := _bore_mm(row["bearing"] or "")):
            yield Examined([row], "bore_mm")
            if bore != row["bore_mm"]:
                # Where the model code sides with the printed bore, the bearing's number is as likely the misprint.
                is_coded = f"{row['bore_mm']:g}" in re.findall(r"[1-9]\d*", row["model"] or "")
                diagnosis = Diagnosis.NEIGHBOUR if is_coded else None
                yield Suspect(row, "bore_mm", bore, f"its bearing {row['bearing']} has that bore", diagnosis=diagnosis)


def _bore_mm(bearing: str) -> float | None:
    if not (found := _STANDARD_BEARING.search(bearing)):
        return None
    code = found[1]
    return float(code if len(code) == 1 else _SMALL_BORES_MM.get(code, 5 * int(code)))


@rule(
    "agreement",
    "warning",
    SUPPORT_UNITS,
    threshold=f"{percent(ROUNDING)} from what most print. Of two, both are flagged unless other figures tell.",
)
def same_bearing(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Supports with the same bearing have the same ratings, permissible load and rigidity, whatever their housing."""
    for name in (DYNAMIC, STATIC, "permissible_load_n", RIGIDITY):
        values = {row: row[name] for row in rows if row["bearing"] and row.trusted(name)}
        for vote in outvoted(values, lambda row: (row["bearing"], row["side"]), ties=True):
            yield Examined(vote.rows, name)
            for row in _at_fault(vote, name, review_of(rows)):
                other = next(each for each in vote.rows if each is not row and (vote.is_tie or each not in vote.odd))
                if gap(row[name], other[name]) > ROUNDING:
                    why = f"{other['model']} has the same bearing, {row['bearing']}, and prints that"
                    yield Suspect(row, name, other[name], why, diagnosis=Diagnosis.NEIGHBOUR if vote.is_tie else None)


def _at_fault(vote: Vote, name: str, review: Review) -> list[Row]:
    blamed = [row for row in vote.odd if name in review.blamed(row)]
    return blamed if vote.is_tie and blamed else vote.odd


@rule("geometry", "warning", SUPPORT_UNITS, threshold="Exact.", compares=[(SMALLEST_SCREW,), (LARGEST_SCREW,)])
def screw_range_exists(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The screws that a support fits are of diameters that are made, and the smallest comes first."""
    review, made = review_of(rows), screw_diameters()
    for row in rows:
        ends = {name: row[name] for name in (SMALLEST_SCREW, LARGEST_SCREW) if row.trusted(name)}
        odd = [name for name, end in ends.items() if all(gap(end, size) > _MADE_SIZE for size in made)]
        yield from (Suspect(row, name, None, "no ball screw is made in that diameter") for name in odd)
        if not odd and ends.get(SMALLEST_SCREW, 0) > ends.get(LARGEST_SCREW, math.inf):
            blamed = [name for name in ends if name in review.blamed(row)] or ends
            yield from (Suspect(row, name, None, "the smallest screw exceeds the largest") for name in blamed)
