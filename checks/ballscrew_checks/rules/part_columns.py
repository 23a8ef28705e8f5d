"""Whole columns of guides, bushings or support units that cannot be what their headings say."""

from collections.abc import Iterator, Sequence
from statistics import median

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, STATIC
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.parts.columns import STRAY_SHARE, stray_columns, with_rating_for_100_km
from ballscrew_checks.parts.laws import PART_KINDS
from ballscrew_checks.parts.part import parts_of
from ballscrew_checks.rules.rule import Examined, Row, Suspect, SuspectTable, Verdicts, rule
from ballscrew_checks.wording import departure, label

FEWEST_ROWS = 3


@rule(
    "units",
    "warning",
    *PART_KINDS,
    threshold=f"{STRAY_SHARE:.0%} of a column of at least {FEWEST_ROWS} rows beyond every known design.",
)
def column_fits_part(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A column's figures are possible beside the others of their rows, as a count of ball rows is not for a mass.

    That is one flag on the table. Where the two ratings have changed places, each row is offered them exchanged.
    """
    for table in grouped(rows, lambda row: row["table_id"]).values():
        if len(table) < FEWEST_ROWS:
            continue
        parts = parts_of(table)
        for part in parts:
            compared = {name for comparison in part.with_any_design() for name in comparison.powers}
            yield from (Examined([part.row], name) for name in compared)
        for stray in stray_columns(parts):
            if stray.is_swap:
                yield from (suspect for row in table if row[DYNAMIC] and row[STATIC] for suspect in exchanged(row))
            elif len(stray.found) >= FEWEST_ROWS:
                names = ", ".join(map(label, stray.fields))
                message = (
                    f"This table's {names} values are about {departure(median(stray.errors))} what its other figures "
                    f"give for {label(kind.name)}. No known design has that, so they may come from another column."
                )
                yield SuspectTable(table, with_rating_for_100_km(stray, table), message, Diagnosis.COLUMN)


def exchanged(row: Row) -> Iterator[Suspect]:
    why = f"C0/C is {row[STATIC] / row[DYNAMIC]:.2f}, and they fit such a part exchanged"
    cause = f"{row['table_id']}: C and C0 swapped"
    for name, other in (RATINGS, RATINGS[::-1]):
        yield Suspect(row, name, row[other], why, cause, diagnosis=Diagnosis.SWAPPED_CELLS)
