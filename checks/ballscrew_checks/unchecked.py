"""Says so where a product's ratings passed only because no rule had anything to hold them against."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from ballscrew_checks.evidence.nuts import RATINGS
from ballscrew_checks.evidence.peers import FEWEST_SIZES
from ballscrew_checks.evidence.small_series import series_of
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import FEW_RELATIVES, RATINGS_UNCHECKED, Finding, Severity

RULES_WITH_RELATIVES = (
    *("printed_twice", "same_track", "scales_with_turns", "figures_agree"),
    *("twin_parts_agree", "same_bearing", "editions_agree", "equivalents_agree"),
)
"""They examine a rating only by setting it beside another product's, even one of another series."""


class Notice(NamedTuple):
    rule: str
    severity: Severity
    message: str
    """With a place for what it is about."""


_NO_SIZE = Notice(
    RATINGS_UNCHECKED,
    "warning",
    "The ratings of {} could not be checked: no size (or for a screw, no lead) was read to hold them against, and no "
    "like part is printed elsewhere. Compare them with the source and accept them, or teach the table its size column.",
)
_NO_PEERS = Notice(
    FEW_RELATIVES,
    "info",
    "The ratings of {} could be checked only roughly, against what any design of that size can have: the series has "
    f"fewer than {FEWEST_SIZES} sizes, and no like part is printed elsewhere. A misprint could pass. "
    "Compare them with the source, or add the rest of the series under the same vendor.",
)


def notices(kind: Kind, frame: pd.DataFrame, compared: Mapping[str, Collection[str]]) -> Iterator[Finding]:
    """`frame` has all catalogs' rows of the kind, and `compared`, by rating, the ids of those that met a relative."""
    series = series_of(frame)
    dynamic, static = (frame[name].notna() & ~frame["row_id"].isin(compared[name]) for name in RATINGS)
    is_alone = dynamic | static
    has_size = series["size"].notna()
    has_peers = series.groupby("series")["size"].transform("nunique") >= FEWEST_SIZES
    yield from _on_rows(_NO_SIZE, kind, frame, is_alone & ~has_size)
    yield from _on_rows(_NO_PEERS, kind, frame, is_alone & has_size & ~has_peers)


def _on_rows(notice: Notice, kind: Kind, frame: pd.DataFrame, applies: pd.Series) -> Iterator[Finding]:
    """One finding for a table, where it holds for every row."""
    is_whole_table = applies.groupby(frame["table_id"]).transform("all")
    places = frame[["catalog_id", "table_id"]].assign(row_id=frame["row_id"].mask(is_whole_table, ""))[applies]
    for catalog_id, table_id, row_id in places.drop_duplicates().itertuples(index=False):
        message = notice.message.format("this product" if row_id else "this table")
        place = (catalog_id, kind.name, table_id, row_id or None)
        yield Finding(
            notice.rule, notice.severity, message, *place, field=",".join(RATINGS), cause=f"{table_id}: {notice.rule}"
        )
