"""Stock items and nut options against their like: a vendor works these tables out, so they agree exactly."""

import re
from collections.abc import Sequence

from ballscrew_checks.evidence.votes import outvoted
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds.companions import NUT_OPTIONS, STOCK_ITEMS
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule

_BY_MAJORITY = "Any difference from what two or more of them, and most, print."


@rule("agreement", "warning", STOCK_ITEMS, threshold=_BY_MAJORITY)
def stroke_follows_length(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The nut and the shaft's ends take the same length in every stock item of a model, and the rest is the stroke."""
    ends = {
        row: round(row["shaft_length_mm"] - row["stroke_mm"], 3)
        for row in rows
        if row["shaft_length_mm"] and row.trusted("stroke_mm")
    }
    for vote in outvoted(ends, lambda row: (row["model"], row["process"], row["table_id"])):
        yield from (Examined(vote.rows, name) for name in ("stroke_mm", "shaft_length_mm"))
        for row in vote.odd:
            why = f"{vote.count} other lengths of {row['model']} are {vote.usual:g} mm longer than their stroke"
            # Only an order code that states the length shows that the stroke is the one at fault.
            diagnosis = None if row["code_length_mm"] else Diagnosis.UNKNOWN
            yield Suspect(row, "stroke_mm", row["shaft_length_mm"] - vote.usual, why, diagnosis=diagnosis)


@rule("agreement", "warning", STOCK_ITEMS, threshold=_BY_MAJORITY)
def class_has_one_clearance(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A symbol for clearance stands for one clearance in every stock item of a model."""
    name = "axial_clearance_mm"
    clearances = {row: row[name] for row in rows if row["clearance_class"] and row.trusted(name) is not None}
    for vote in outvoted(clearances, lambda row: (row["model"], row["process"], row["clearance_class"])):
        yield Examined(vote.rows, name)
        for row in vote.odd:
            yield Suspect(
                row, name, vote.usual, f"{vote.count} other items in class {row['clearance_class']} have that"
            )


@rule("agreement", "warning", NUT_OPTIONS, threshold="Any difference. With only two nuts, the flag goes on both.")
def option_adds_one_length(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """An option adds the same length to every nut of one series and size, whatever its turns."""
    name = "nut_length_mm"
    added = {
        row: round(row[name] - row["plain_nut_length_mm"], 3)
        for row in rows
        if row.trusted(name) and row["plain_nut_length_mm"]
    }
    for vote in outvoted(added, lambda row: (_without_turns(row["model"]), row["process"], row["option"]), ties=True):
        yield Examined(vote.rows, name)
        for row in vote.odd:
            other = next(
                each for each in vote.rows if added[each] != added[row] and (vote.is_tie or each not in vote.odd)
            )
            plain = row["plain_nut_length_mm"]
            why = f"{row['option']} adds {added[other]:g} mm to {other['model']}, and this nut is {plain:g} mm without"
            diagnosis = Diagnosis.NEIGHBOUR if vote.is_tie else None
            yield Suspect(row, name, plain + added[other], why, diagnosis=diagnosis)


def _without_turns(model: str | None) -> str:
    return re.sub(r"(?<=\d{4})([A-Z]*)-[\d.]+$", r"\1", model or "")
