"""The bore of a bushing or support unit against its model code."""

import re
from collections import Counter
from collections.abc import Sequence

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import LINEAR_BEARINGS, SUPPORT_UNITS
from ballscrew_checks.parts.laws import BORE
from ballscrew_checks.parts.standards import build_of, stated_bores, style_of
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule

FEWEST_AGREEING = 2
# An inch bore may be printed to a tenth of a millimetre.
_ROUNDED = 0.01
_FLOATING_STEP_MM = 2


@rule("agreement", "warning", SUPPORT_UNITS, LINEAR_BEARINGS, threshold="Any difference.")
def one_bore_to_a_code(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A table that prints one model code with two bores has misprinted a code or a bore.

    The flag goes on the bore that the code does not state, or on both.
    """
    for twins in grouped((row for row in rows if row[BORE]), lambda row: (row["table_id"], row["model"])).values():
        yield Examined(twins if twins[1:] else (), BORE)
        for row in twins:
            other = next((twin for twin in twins if twin[BORE] != row[BORE]), None)
            if other and f"{row[BORE]:g}" not in re.findall(r"\d+", row["model"]):
                why = f"the table also prints {row['model']} with {other[BORE]:g} mm, so a code may be misprinted"
                yield Suspect(row, BORE, None, why, likely={})


@rule(
    "geometry",
    "warning",
    SUPPORT_UNITS,
    LINEAR_BEARINGS,
    threshold=f"Exact, where at least {FEWEST_AGREEING} and most of the series state their bores in one way, or the "
    "code is one that the trade shares.",
)
def bore_fits_code(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A part has the bore that its code states: in mm, in sixteenths of an inch, or ahead of its length.

    A floating support is named after its fixed partner, and the small ones have a bore 2 mm under that.
    """
    coded = (row for row in rows if row.trusted(BORE) and not _may_be_named_after_its_partner(row))
    for style in grouped(coded, style_of).values():
        stated = {row: stated_bores(row) for row in style}
        fitting = {row: [way for way, bore in stated[row].items() if gap(bore, row[BORE]) < _ROUNDED] for row in style}
        [(way, count)] = Counter(way for ways in fitting.values() for way in ways).most_common(1) or [("mm", 0)]
        is_shown = count >= FEWEST_AGREEING and 2 * count > len(style)
        for row in style:
            if way in stated[row] and (is_shown or (len(style) <= FEWEST_AGREEING and build_of(row))):
                yield Examined([row], BORE)
                if not fitting[row]:
                    yield Suspect(row, BORE, stated[row][way], f"the code {row['model']} states that")


def _may_be_named_after_its_partner(row: Row) -> bool:
    build = build_of(row)
    is_a_step_under = stated_bores(row).get("mm") == row[BORE] + _FLOATING_STEP_MM
    return row.kind is SUPPORT_UNITS and (build == "floating" or (build is None and is_a_step_under))
