"""Rules that compare catalogs. They group whole frames, and visit only the rows that disagree."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
import pandas as pd

from ballscrew_checks.evidence.digits import same_but_for_rounding
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.identity import series_outside_code
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.kinds.design_tables import LEAD_ACCURACY
from ballscrew_checks.rules.rule import Examined, Suspect, SuspectTable, Verdicts, rows_of, rule

# Computed from other fields or taken from the sidecar, so a difference here is no misprint of its own.
_NOT_PRINTED = frozenset({
    "nominal_diameter_mm", "dn_limit", "dn_speed_rpm", "rigidity_load_ratio", "c7_load_factor",
    "dynamic_load_100km_n", "root_diameter_estimate_mm", "plain_nut_length_mm", "code_length_mm",
})  # fmt: skip
# A value converted between kgf and N with g = 9.8 is 0.07% off.
EDITION_SLACK = 0.001
_VENDORS_NAMED = 3
SHIFTED_SHARE = 0.5
_LIMITS = ("travel_error_um", "fluctuation_um", "error_per_300mm_um", "fluctuation_per_turn_um")


@rule("agreement", "warning", *KINDS.values(), threshold="Equal but for rounding.")
def editions_agree(frame: pd.DataFrame, kind: Kind) -> Verdicts:
    """A vendor's catalogs print the same numbers for the same product.

    The flag goes on the value that the vendor prints less often for parts of that size, and on both in a tie.
    """
    frame = frame[frame.groupby("vendor")["catalog_id"].transform("nunique") > 1]
    if frame.empty:
        return
    if "series" in frame:
        outside = [series_outside_code(*named) or "" for named in zip(frame["model"], frame["series"], strict=True)]
        frame = frame.assign(outside_code=outside)
    frame = frame.assign(product=_groups(frame, (*kind.identity, "outside_code")))
    shared = frame[frame.groupby("product")["catalog_id"].transform("nunique") > 1]
    printed = {field.name: field for field in kind.fields if field.bounds and field.name in frame}
    names = [name for name in printed if name not in {*_NOT_PRINTED, *kind.identity}]
    low, high = np.array([printed[name].bounds for name in names]).reshape(-1, 2).T
    # A value out of bounds has its own flag.
    values = shared[names].astype(float).where(lambda table: (table >= low) & (table <= high))
    by_product = values.groupby(shared["product"])
    differing = values.notna() & (by_product.transform("max") > by_product.transform("min") * (1 + EDITION_SLACK))
    rows = rows_of(shared[["row_id", *names]], kind)
    printed_twice = (by_product.transform("count") > 1) & values.notna()
    for name in names:
        yield Examined(list(compress(rows, printed_twice[name].tolist())), name)
        if differing[name].any():
            yield from _edition_conflicts(frame, kind, name, differing.index[differing[name]])


def _groups(frame: pd.DataFrame, names: tuple[str, ...]) -> pd.Series:
    return frame.groupby([name for name in names if name in frame], dropna=False, sort=False).ngroup()


def _edition_conflicts(frame: pd.DataFrame, kind: Kind, name: str, differing: pd.Index) -> Iterator[Suspect]:
    sizes = _groups(frame, ("vendor", "nominal_diameter_mm", "lead_mm", "size_mm", "bore_mm", name))
    printings = frame.loc[differing].assign(support=sizes.map(sizes.value_counts()))
    printings = printings.sort_values(["support", "catalog_id"], ascending=[False, True], kind="stable")
    for rows in grouped(rows_of(printings, kind), lambda row: row["product"]).values():
        printed = {(row["catalog_id"], row[name]) for row in rows}
        leaders = [group[0] for group in grouped(rows, lambda row: row[name]).values()][:2]
        for row in rows:
            other = next(leader for leader in leaders if leader[name] != row[name])
            # A catalog that contradicts itself has its own flag, and is not at odds with another edition for that.
            agreed = {(other["catalog_id"], row[name]), (row["catalog_id"], other[name])} & printed
            if agreed or other["support"] < row["support"]:
                continue
            if not (row[name] and other[name] and same_but_for_rounding(row[name], other[name])):
                why = f"the vendor's catalog {other['catalog_id']} prints that"
                yield Suspect(row, name, other[name], why, diagnosis=_unless_outvoted(row["support"], other["support"]))


def _unless_outvoted(votes: int, rival_votes: int) -> Diagnosis | None:
    return None if rival_votes > votes else Diagnosis.NEIGHBOUR


@rule(
    "agreement",
    "warning",
    LEAD_ACCURACY,
    threshold=f"Any difference. One flag on the table where {SHIFTED_SHARE:.0%} of its rows differ.",
)
def lead_accuracy_agrees(frame: pd.DataFrame, kind: Kind) -> Verdicts:
    """Vendors quote one standard, JIS B 1192, so their limits for a grade and length agree.

    The flag goes on the value that fewer vendors print, and on both in a tie.
    """
    frame = frame.assign(band=_groups(frame, ("grade", "length_up_to_mm")))
    for name in (name for name in _LIMITS if name in frame):
        stated = frame.dropna(subset=name)
        quoted = stated[stated.groupby("band")["vendor"].transform("nunique") > 1]
        yield Examined(rows_of(quoted[["row_id", name]], kind), name)
    suspects = [suspect for name in _LIMITS if name in frame for suspect in _outvoted(frame, kind, name)]
    odd_rows = frame[frame["row_id"].isin({suspect.row["row_id"] for suspect in suspects})]
    counts, totals = odd_rows["table_id"].value_counts(), frame["table_id"].value_counts()
    shifted = {table for table, count in counts.items() if count >= max(3, SHIFTED_SHARE * totals[str(table)])}
    yield from (suspect for suspect in suspects if suspect.row["table_id"] not in shifted)
    for table, rows in frame[frame["table_id"].isin(shifted)].groupby("table_id"):
        message = (
            f"{counts[str(table)]} of this table's {len(rows)} rows differ from the limits that other vendors quote "
            "from JIS B 1192. Its columns may be shifted, or it may follow another standard."
        )
        yield SuspectTable(rows_of(rows, kind), _LIMITS[:2], message, Diagnosis.COLUMN)


def _outvoted(frame: pd.DataFrame, kind: Kind, name: str) -> Iterator[Suspect]:
    stated = frame.dropna(subset=name)
    disputed = stated[stated.groupby("band")[name].transform("nunique") > 1]
    for band in grouped(rows_of(disputed, kind), lambda row: row["band"]).values():
        # A range that a table prints twice is a misprinted range, which `lengths_contiguous` reports.
        tables = grouped(band, lambda row: row["table_id"]).values()
        rows = [table[0] for table in tables if len({row[name] for row in table}) == 1]
        voters = grouped(rows, lambda row: row[name])
        votes = {value: len({row["vendor"] for row in alike}) for value, alike in voters.items()}
        if len(votes) == 1 or len({row["vendor"] for row in rows}) == 1:
            continue
        leaders = sorted(votes, key=lambda value: (-votes[value], value))[:2]
        for row in rows:
            rival = next(value for value in leaders if value != row[name])
            if votes[rival] >= votes[row[name]]:
                vendors = " and ".join(sorted({other["vendor"] for other in voters[rival]})[:_VENDORS_NAMED])
                why = f"that is JIS B 1192's limit for {row['grade']} according to {vendors}"
                yield Suspect(row, name, rival, why, diagnosis=_unless_outvoted(votes[row[name]], votes[rival]))
