"""Whole columns of guides, bushings or support units that cannot be what their headings say."""

from collections.abc import Iterator, Sequence
from statistics import median

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, STATIC
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.parts.columns import STRAY_SHARE, StrayColumns, stray_columns, with_rating_for_100_km
from ballscrew_checks.parts.laws import DYNAMIC_100_KM, PART_KINDS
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
        rated = [row for row in table if row[DYNAMIC] and row[STATIC]]
        if sum(row[DYNAMIC] == row[STATIC] for row in rated) >= max(FEWEST_ROWS, STRAY_SHARE * len(rated)):
            message = "This table's dynamic and static loads are equal, so one column may have been taken for both."
            yield SuspectTable(table, RATINGS, message, Diagnosis.COLUMN)
            parts = parts_of([row.but(**dict.fromkeys(RATINGS)) for row in table])
        strays = list(stray_columns(parts))
        if any(stray.is_swap for stray in strays):
            yield from (suspect for row in rated for suspect in exchanged(row))
        if strays := [stray for stray in strays if not stray.is_swap and len(stray.found) >= FEWEST_ROWS]:
            yield _one_flag(strays, table, kind)


def _one_flag(strays: list[StrayColumns], table: list[Row], kind: Kind) -> SuspectTable:
    """Columns that have slid or changed places are one fault."""
    doubts = (
        f"{', '.join(map(label, stray.fields))} values are about {departure(median(stray.errors))}" for stray in strays
    )
    message = (
        f"This table's {', and its '.join(doubts)} what its other figures give for {label(kind.name)}. "
        "No known design has that, so they may come from another column."
    )
    names = tuple(name for stray in strays for name in with_rating_for_100_km(stray, table))
    return SuspectTable(table, names, message, Diagnosis.COLUMN)


def likely(name: str, value: float) -> dict[str, float | None]:
    """The rating for 100 km is worked out from the other, and so is no objection to a correction of it."""
    return {name: value, DYNAMIC_100_KM: None} if name == DYNAMIC else {name: value}


def exchanged(row: Row) -> Iterator[Suspect]:
    why = f"C0/C is {row[STATIC] / row[DYNAMIC]:.2f}, and they fit such a part exchanged"
    cause = f"{row['table_id']}: C and C0 swapped"
    for name, other in (RATINGS, RATINGS[::-1]):
        yield Suspect(row, name, row[other], why, cause, likely(name, row[other]), Diagnosis.SWAPPED_CELLS)
