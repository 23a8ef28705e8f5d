"""When a catalog was issued, as `2026`, `2026-03` or `2026-03-15`."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from ballscrew.extract.parse.languages import HAN, phrase

_YEAR = r"(?<!\d)(?P<year>19[789]\d|20[0-3]\d)"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DAY = r"(?P<day>0[1-9]|[12]\d|3[01])"
DATE = re.compile(rf"{_YEAR}(?:-{_MONTH}(?:-{_DAY})?)?")
_IN_EDITION = re.compile(rf"{_YEAR}(?:[-./{HAN}]?{_MONTH}(?:[-./{HAN}]?{_DAY})?)?(?!\d)")
# A month and day in a name are more often those of a download, so only its year counts.
_IN_NAME = re.compile(rf"(?P<word>[^\W\d_]*)[\W_]*{_YEAR}(?:{_MONTH}{_DAY}?)?(?!\d)")


def edition_date(stated: str | None, edition: str | None, file_name: str, models: Sequence[str]) -> str | None:
    """`stated` is the sidecar's `date`. Of several dates in one text, the last in time counts."""
    if stated:
        return stated
    if dates := ["-".join(filter(None, found.groups())) for found in _IN_EDITION.finditer(edition or "")]:
        return max(dates)
    for name in reversed(PurePosixPath(file_name).with_suffix("").parts):
        if years := [
            found["year"] for found in _IN_NAME.finditer(name) if _is_year(found["word"], found["year"], models)
        ]:
            return max(years)
    return None


def _is_year(word_before: str, digits: str, models: Sequence[str]) -> bool:
    """2005, 2010 and 2020 are sizes of ball screws too, and cameras count through the years."""
    is_a_model = bool(word_before) and any(re.match(rf"{word_before.upper()}\W?0?{digits}", each) for each in models)
    is_the_size = 2 * sum(digits in model for model in models) > len(models)
    return not (is_a_model or is_the_size or phrase("numbered_file").fullmatch(word_before))
