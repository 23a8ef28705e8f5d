"""A small series against the catalog of another vendor that prints the same parts."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ballscrew_checks.evidence.digits import same_but_for_rounding
from ballscrew_checks.evidence.nuts import RATINGS
from ballscrew_checks.evidence.small_series import series_of
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.rules.rule import Estimate, Examined, Suspect, Verdicts, rows_of

# A value converted between kgf and N with g = 9.8 is 0.07% off, and one rounded to three digits up to 0.5%.
EQUAL = 0.005
LEAST_GAP = math.log(1.035)
# A dynamic rating for 50 km is 1.26 times that for 100 km, or 1.23 times with rollers.
_OTHER_LIFE = (math.log(1.21), math.log(1.28))
# Hundreds of vendors may resell one range, and a few of them are witness enough.
MOST_VENDORS = 8
_BUILD = ("loaded_turns", "ball_diameter_mm", "ball_rows")


def with_their_copies(frame: pd.DataFrame, kind: Kind) -> Verdicts:
    """Each row of a small series beside the closest like part of another vendor."""
    pairs = _like_parts(frame)
    if pairs.empty:
        return
    pairs = _closest(pairs)
    for name in RATINGS:
        odd = pairs[pairs[name] > LEAST_GAP]
        slips = _slips(odd, kind, name)
        compared = pairs.drop(odd.index.difference(slips.index))
        yield Examined(rows_of(frame.loc[compared["own"], ["row_id", name]], kind), name)
        yield from _suspects(frame, kind, slips, name)


def _like_parts(frame: pd.DataFrame) -> pd.DataFrame:
    """Pairs of `own` and `other` rows that share a rating, with the gap in each as a log ratio."""
    series = series_of(frame)
    ratings = frame.reindex(columns=list(RATINGS)).astype(float)
    rated = frame.reindex(columns=["vendor", "model", *_BUILD]).join([series, ratings.where(ratings > 0)])
    rated = rated.dropna(subset=["size", *RATINGS]).reset_index(names="own")
    lenders = rated[~rated["is_small"]].rename(columns={"own": "other"})
    lenders = lenders[lenders.groupby("size")["vendor"].rank(method="dense") <= MOST_VENDORS]
    pairs = rated[rated["is_small"]].merge(lenders, on="size", suffixes=("", "_other"))
    pairs = pairs.assign(**{name: np.abs(np.log(pairs[name] / pairs[f"{name}_other"])) for name in RATINGS})
    is_like = (pairs["vendor"] != pairs["vendor_other"]) & (pairs[list(RATINGS)] < EQUAL).any(axis=1)
    for name in _BUILD:
        is_like &= ~((pairs[name].astype(float) / pairs[f"{name}_other"].astype(float) - 1).abs() > 0.05)
    pairs = pairs.assign(gap=pairs[list(RATINGS)].max(axis=1))[is_like]
    # One rating in common may be chance, unless the code is the same or another row bears the copying out.
    is_equal = pairs["gap"] < EQUAL
    is_copied = is_equal.groupby([pairs["printing"], pairs["vendor_other"]]).transform("any")
    return pairs[is_copied | (_letters_and_digits(pairs["model"]) == _letters_and_digits(pairs["model_other"]))]


def _letters_and_digits(models: pd.Series) -> pd.Series:
    return models.astype(str).str.replace(r"\W", "", regex=True)


def _closest(pairs: pd.DataFrame) -> pd.DataFrame:
    """One pair for each row: a part with both ratings equal if there is any, so that such a row is never doubted."""
    return pairs.sort_values(["gap", "vendor_other", "model_other"]).drop_duplicates("own")


def _slips(odd: pd.DataFrame, kind: Kind, name: str) -> pd.DataFrame:
    """A slip is alone in its series. Several rows that differ in one rating are rated in a way of their own."""
    if "dynamic_load_100km_n" in kind.by_name and name == RATINGS[0]:
        odd = odd[~odd[name].between(*_OTHER_LIFE)]
    return odd.drop_duplicates("printing", keep=False)


def _suspects(frame: pd.DataFrame, kind: Kind, odd: pd.DataFrame, name: str) -> Iterator[Suspect]:
    for row, other in zip(rows_of(frame.loc[odd["own"]], kind), rows_of(frame.loc[odd["other"]], kind), strict=True):
        if not same_but_for_rounding(row[name], other[name]):
            why = (
                f"its series is too small to check itself, and {other['model']} from {other['vendor']} has that "
                "beside the same other rating"
            )
            # Another vendor's figure is evidence, but no correction.
            yield Suspect(row, name, Estimate(other[name], EQUAL), why, diagnosis=Diagnosis.UNKNOWN)
