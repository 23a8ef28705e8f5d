"""A code such as `16-5T3` names a product only together with its series. One rule, for Python and for SQL."""

import re

# R and L before a size are the thread's hand.
_BARE_CODE = r"^[RL]?\d"

SERIES_OUTSIDE_CODE_SQL = f"if(regexp_matches(model, '{_BARE_CODE}') AND NOT contains(model, series), series, NULL)"


def series_outside_code(model: object, series: object) -> str | None:
    """The series, where the model code does not say it."""
    if isinstance(model, str) and isinstance(series, str) and re.match(_BARE_CODE, model):
        return None if series in model else series
    return None


def full_name(model: str, series: object) -> str:
    """`FSI 16-5T3`, and `SFU1605-4` as it is."""
    return " ".join(filter(None, (series_outside_code(model, series), model)))
