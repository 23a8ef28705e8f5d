"""The maker that a catalog's text names."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from ballscrew.extract.parse.languages import phrase, spelled
from ballscrew.extract.parse.model_codes import is_common_abbreviation
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.read.grid import Cell
from ballscrew.text.normal import latin

_DOMAIN = re.compile(r"(?:www\.|https?://(?:\w+\.)?|@)([a-z][a-z\d-]{1,20})\.(?:com|net|[a-z]{2})\b", re.IGNORECASE)
_TRADEMARK = re.compile(r"([A-Z][A-Za-z-]{1,15}) ?\[?(?:<sup>)?[®™]")
# "Acme Motion GmbH"
_COMPANY = re.compile(rf"\b((?:[A-Z][a-z]{{2,12}} )?[A-Z][a-z]{{2,15}}) {spelled('legal_form')}(?!\w)")
_CAPITALS = re.compile(rf"(?<![A-Za-z\d\\_-])[A-Z]{{3,12}}(?![A-Za-z\d_-]| ?\d|{spelled('series_suffix')})")
_FEWEST_MENTIONS = 6
# An address or a trademark sign counts as this many mentions.
_SIGN = 6


def detected_maker(lines: Sequence[Cell], series: Collection[str]) -> str | None:
    """The company, or the word in capitals that is no series, that the prose repeats most. None if two are close."""
    prose = "\n".join(line.text for line in lines if "\t" not in line.text.strip())
    mentions = Counter(_CAPITALS.findall(prose) + _COMPANY.findall(prose))
    signed = {name.upper(): name for pattern in (_DOMAIN, _TRADEMARK) for name in pattern.findall(prose)}
    # "acme-industrie.fr" vouches for ACME.
    signed |= {first: first for name in signed if (first := name.split("-")[0]) in mentions}
    scores = Counter({name: count * (_SIGN if name in signed else 1) for name, count in mentions.items()})
    scores.update(dict.fromkeys(signed, _SIGN))
    ranked = [(name, score) for name, score in scores.most_common(60) if _may_be_a_maker(name, series)]
    if not ranked or ranked[0][1] < _FEWEST_MENTIONS or any(score > ranked[0][1] / 1.5 for _, score in ranked[1:2]):
        return None
    name = ranked[0][0]
    return name if name in mentions else signed[name]


def _may_be_a_maker(name: str, series: Collection[str]) -> bool:
    said = meaning(name)
    is_a_word = said.languages or said.units or is_common_abbreviation(name)
    return not (is_a_word or latin(name) in series or phrase("web_service").fullmatch(name))
