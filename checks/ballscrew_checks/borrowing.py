"""A small series is checked together with the sizes that its vendor prints in other catalogs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from ballscrew_checks.evidence.small_series import series_of
from ballscrew_checks.findings import Coverage, Finding
from ballscrew_checks.kinds import KINDS

_CATALOGS_NAMED = 3


@dataclass(frozen=True)
class Pool:
    """One series from several catalogs, with each model from one of them."""

    rows: pd.DataFrame
    borrowers: pd.DataFrame
    """Those of the rows whose own catalog prints few of the series."""

    def own_findings(self, findings: list[Finding]) -> Iterator[Finding]:
        """Those on the borrowers' numbers. A whole column, and a number that is missing, need no relatives."""
        rows = {row["row_id"]: row for row in self.borrowers.to_dict("records")}
        for finding in findings:
            row, names = rows.get(finding.row_id), (finding.field or "").split(",")
            if row is None or not all(_is_number(finding, name) and pd.notna(row.get(name)) for name in names):
                continue
            lenders = sorted({*self.rows["catalog_id"]} - {finding.catalog_id})
            named = ", ".join(lenders[:_CATALOGS_NAMED]) + (" and others" if lenders[_CATALOGS_NAMED:] else "")
            yield replace(finding, message=f"{finding.message} Further sizes of its series were taken from {named}.")

    def own_coverage(self, examined: Coverage) -> Coverage:
        own = {*self.borrowers["row_id"]}
        return {key: ids for key, row_ids in examined.items() if (ids := [each for each in row_ids if each in own])}


def pools_of(frame: pd.DataFrame) -> Iterator[Pool]:
    """`frame` has several catalogs' rows of one kind."""
    series = series_of(frame)
    by_series = series.groupby("series")
    is_wanted = by_series["is_small"].transform("any") & (by_series["printing"].transform("nunique") > 1)
    rows = frame.assign(is_small=series["is_small"])[is_wanted]
    for _, members in rows.groupby(series["series"]):
        yield from _pools_of_series(members.sort_values(["catalog_id", "row_id"]))


def _pools_of_series(members: pd.DataFrame) -> Iterator[Pool]:
    """One pool serves all small catalogs, unless they print the same model: editions are no witnesses of each other."""
    lacks_models = members.groupby("catalog_id")["model"].transform("nunique") < members["model"].nunique()
    small = members[members["is_small"] & lacks_models]
    for _, borrowers in small.groupby(_editions(small)):
        others = members[~members["model"].isin(borrowers["model"])]
        rows = pd.concat([borrowers, others[_editions(others) == 1]])
        if rows["catalog_id"].nunique() > 1:
            yield Pool(rows.drop(columns="is_small"), borrowers)


def _editions(rows: pd.DataFrame) -> pd.Series:
    """For each row, the place of its catalog among those that print its model, from 1."""
    catalogs = rows.groupby("catalog_id").ngroup()
    return catalogs.groupby(rows["model"], dropna=False).rank(method="dense")


def _is_number(finding: Finding, name: str) -> bool:
    kind = KINDS[finding.kind or ""]
    return name in kind.by_name and kind.by_name[name].type == "DOUBLE" and name not in kind.identity
