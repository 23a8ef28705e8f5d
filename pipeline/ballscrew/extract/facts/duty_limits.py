"""The limits on a screw's temperature, and on a load against its preload."""

import re
from collections.abc import Iterator

from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.facts.subjects import is_about_another_part
from ballscrew.extract.parse.languages import phrase, spelled

# "Do not use above 80 °C", or the upper end of "Operating temperature: -10 °C to +80 °C".
_TEMPERATURE_LIMIT = re.compile(
    rf"""(?: {spelled("temperature_limit")}
           | {spelled("operating_temperature")} [^.。\d]{{0,30}}
             (?: \d+[ ]?°?[ ]?[CС]? [ ]?(?:[^\W\d]{{1,3}}|[~-]|\.{{3}})[ ]?\+? )?   # the lower end, and "to"
             (?<![^\d°CС][ :(]-) (?<!:-) (\d{{2,3}})[ ]?°                          # the upper, with no minus sign
        ) (?![ ]?F)""",
    re.VERBOSE,
)
# "0.1 × Ca"
_SHARE_OF_RATING = re.compile(r"(0[.,]\d+) ?[×x·*]? ?[CС] ?[aа]")
# A lubricant's own range stands in a passage on it. Precautions for a screw mention grease once in as many lines.
_NEAR_LINES, _MENTIONS_OF_A_LUBRICANT = 15, 3


def temperatures(prose: Prose) -> Iterator[Statement]:
    for at, sentence in prose.sentences_by("temperature"):
        limit = _TEMPERATURE_LIMIT.search(sentence)
        if limit and _limits_a_screw(prose, at, subject := sentence[: limit.end()]):
            degrees = float(next(filter(None, limit.groups())))
            yield Statement("max_temperature_c", degrees, prose.lines[at], prose.series_in(subject))


def _limits_a_screw(prose: Prose, at: int, subject: str) -> bool:
    mentions = sum(bool(phrase("lubricant").search(line)) for line in prose.above(at, _NEAR_LINES))
    is_a_lubricants = mentions >= _MENTIONS_OF_A_LUBRICANT or phrase("lubricant").search(subject)
    return not (is_a_lubricants or is_about_another_part(subject)) and prose.may_be_about("screw", at, subject)


def reverse_loads(prose: Prose) -> Iterator[Statement]:
    for at, sentence in prose.sentences_by("reverse"):
        share = _SHARE_OF_RATING.search(sentence)
        if share and (series := prose.series_in(sentence[: share.end()]) or _series_above(prose, at)):
            yield Statement("reverse_load_ratio", float(share[1].replace(",", ".")), prose.lines[at], series)


def _series_above(prose: Prose, at: int) -> frozenset[str]:
    """Those of the nearest row or title that names any."""
    named = (prose.series_in(line) if prose.models_in(line) else prose.as_title(line) for line in prose.above(at))
    return next(filter(None, named), frozenset())
