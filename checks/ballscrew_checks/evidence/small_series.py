"""The series of a catalog that are too small to vouch for their own rows."""

import pandas as pd

from ballscrew_checks.evidence.peers import FEWEST_SIZES
from ballscrew_checks.kinds import BALL_SCREWS, LINEAR_BEARINGS, LINEAR_GUIDES, SUPPORT_UNITS

RATED_KINDS = (BALL_SCREWS, LINEAR_GUIDES, SUPPORT_UNITS, LINEAR_BEARINGS)
SMALL_ROWS = 5
_SIZES = ("nominal_diameter_mm", "shaft_diameter_mm", "size_mm", "rail_width_mm", "bore_mm")
_LEADS = ("lead_mm", "code_lead_mm")


def series_of(frame: pd.DataFrame) -> pd.DataFrame:
    """For each row of several catalogs' rows of a kind, with the same index:

    `size` numbers its size, or is missing; `series` numbers its vendor's series, and `printing` that series in its own
    catalog; `is_small` says whether that printing has few rows or few sizes.
    """
    dimensions = [_first_of(frame, _SIZES), *([_first_of(frame, _LEADS)] if {*_LEADS} & {*frame.columns} else [])]
    size = frame.groupby(dimensions, sort=False).ngroup()
    # Rows with no series are those of their table.
    name = frame.reindex(columns=["series"])["series"].astype(object).fillna(frame["table_id"])
    series = frame.groupby([frame["vendor"], name], dropna=False, sort=False).ngroup()
    printing = frame.groupby([series, frame["catalog_id"]], sort=False).ngroup()
    sizes = size.groupby(printing)
    is_small = (sizes.transform("size") <= SMALL_ROWS) | (sizes.transform("nunique") < FEWEST_SIZES)
    return pd.DataFrame({"size": size, "series": series, "printing": printing, "is_small": is_small})


def _first_of(frame: pd.DataFrame, names: tuple[str, ...]) -> pd.Series:
    values = frame.reindex(columns=list(names)).astype(float)
    return values.where(values > 0).bfill(axis=1)[names[0]]
