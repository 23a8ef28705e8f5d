"""Parts that several vendors sell with the same figures, as a maker and those who copy or resell its range do."""

import math
from collections.abc import Iterator
from statistics import median

import numpy as np
import pandas as pd

from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, STATIC, nut_of
from ballscrew_checks.evidence.small_series import RATED_KINDS, SMALL_ROWS
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.rules.copies import EQUAL, LEAST_GAP, MOST_VENDORS, with_their_copies
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rows_of, rule
from ballscrew_checks.wording import percent

FEWEST_AGREEING = 3
AGREEING_SHARE = 0.7
_BOND = ["vendor", "series", "vendor_other"]
_TRACK = ["nominal_diameter_mm", "lead_mm", "loaded_turns"]


@rule(
    "agreement",
    "warning",
    *RATED_KINDS,
    threshold=f"{percent(LEAST_GAP)}, where another vendor agrees with the series on at least {FEWEST_AGREEING} and "
    f"{AGREEING_SHARE:.0%} of the nuts that share a rating. For a series of up to {SMALL_ROWS} rows: where the code is "
    "the same, or another of its rows has both ratings equal; and no second row differs in that rating.",
)
def equivalents_agree(frame: pd.DataFrame, kind: Kind) -> Verdicts:
    """Where two vendors print the same ratings for like parts, a part that shares one rating shares the other.

    The flag goes on the nut whose C0a/Ca lies further from that of the nuts they agree on. A small series of any kind
    yields to a large one, whose own rows vouch for its figure.
    """
    if frame["vendor"].nunique() < 2:
        return
    verdicts = list(_between_series(frame, kind)) if {*_TRACK, *RATINGS} <= {*frame.columns} else []
    doubted = {each.row["row_id"] for each in verdicts if isinstance(each, Suspect)}
    yield from verdicts
    for each in with_their_copies(frame, kind):
        if not (isinstance(each, Suspect) and each.row["row_id"] in doubted):
            yield each


def _between_series(frame: pd.DataFrame, kind: Kind) -> Verdicts:
    series = frame["series"].fillna("") if "series" in frame else ""
    rated = (
        frame[["vendor", *_TRACK, *RATINGS]]
        .assign(series=series)
        .dropna()
        .astype(dict.fromkeys((*_TRACK, *RATINGS), float))
    )
    rated = rated[rated[DYNAMIC].between(0, np.inf, "neither") & rated[STATIC].between(0, np.inf, "neither")]
    rated = rated.assign(figures=rated.groupby(list(rated.columns), sort=False).ngroup())
    pairs = _sharing_a_rating(rated.drop_duplicates("figures"))
    counts = pairs.assign(agrees=pairs["odd"].isna()).groupby(_BOND)["agrees"]
    pairs = pairs[(counts.transform("sum") >= FEWEST_AGREEING) & (counts.transform("mean") >= AGREEING_SHARE)]
    compared = rated[rated["figures"].isin(pairs["figures"])]
    yield from (Examined(rows_of(frame.loc[compared.index, ["row_id", name]], kind), name) for name in RATINGS)
    disputed = pairs.dropna(subset="odd")
    for bond, conflicts in disputed.groupby(_BOND):
        agreed = pairs[(pairs[_BOND] == list(bond)).all(axis=1) & pairs["odd"].isna()]
        involved = rated[
            rated["figures"].isin([*agreed["figures"], *conflicts["figures"], *conflicts["figures_other"]])
        ]
        rows: dict[int, list[Row]] = {}
        for figures, row in zip(involved["figures"], rows_of(frame.loc[involved.index], kind), strict=True):
            rows.setdefault(figures, []).append(row)
        usual = [ratio for figures in agreed["figures"] if (ratio := _ratio_residual(rows[figures][0])) is not None]
        for figures, theirs, name in conflicts[["figures", "figures_other", "odd"]].itertuples(index=False):
            yield from _blamed(rows[figures], rows[theirs][0], name, median(usual or [0]))


def _sharing_a_rating(nuts: pd.DataFrame) -> pd.DataFrame:
    """Each nut beside other vendors' like ones. `odd` names the rating in which they differ, if any."""
    witnesses = nuts[nuts.groupby(_TRACK)["vendor"].rank(method="dense") <= MOST_VENDORS]
    pairs = nuts.merge(witnesses, on=_TRACK, suffixes=("", "_other"))
    pairs = pairs[pairs["vendor"] != pairs["vendor_other"]]
    dynamic, static = (np.abs(np.log(pairs[name] / pairs[f"{name}_other"])) for name in RATINGS)
    odd = (
        pd.Series(None, index=pairs.index, dtype=object)
        .mask(dynamic > LEAST_GAP, DYNAMIC)
        .mask(static > LEAST_GAP, STATIC)
    )
    pairs = pairs.assign(odd=odd)[(dynamic < EQUAL) | (static < EQUAL)]
    # A nut that the other vendor also prints with both ratings equal is at odds with nothing.
    confirmed = pairs["odd"].isna().groupby([pairs["figures"], pairs["vendor_other"]]).transform("any")
    return pairs[pairs["odd"].isna() | ~confirmed]


def _ratio_residual(row: Row) -> float | None:
    nut = nut_of(row)
    return nut.residuals[STATIC] - nut.residuals[DYNAMIC] if nut else None


def _blamed(rows: list[Row], other: Row, name: str, usual: float) -> Iterator[Suspect]:
    own = _ratio_residual(rows[0])
    if own is None:
        return
    shift = math.log(other[name] / rows[0][name]) * (1 if name == STATIC else -1)
    lead = (abs(own - usual) - abs(own + shift - usual)) / abs(shift)
    if lead > 0:
        why = f"{other['model']} from {other['vendor']} has that beside the same other rating, and they agree elsewhere"
        # Another vendor's figure is evidence, but no correction.
        diagnosis = Diagnosis.UNKNOWN if lead > 0.5 else Diagnosis.NEIGHBOUR
        yield from (Suspect(row, name, Estimate(other[name], EQUAL), why, diagnosis=diagnosis) for row in rows)
