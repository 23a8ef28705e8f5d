"""Choose a character for each glyph of one font, from its shape and from the words in which it stands."""

import re
import string
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Generic, NamedTuple, TypeVar

from ballscrew.read.pdf.fonts.shapes import NEAR, Likeness

Key = TypeVar("Key", bound=Hashable)
# In the distances of `Likeness`. In typefaces that the atlas lacked, no digit lay further than 0.2 behind the nearest.
CONTENDING = 0.22
_CLEAR = 0.12
_COMPANY, _TAKEN, _OTHER_SCRIPT, _RARITY = 0.4, 0.2, 0.25, 0.15
CYRILLIC = re.compile("[А-яЁё]")
_HARMLESS = ("-–", "x×Xх", "Øø", "фФφ", "'\"", "([{", ")]}")
# Where the shape leaves a choice, these are the less likely.
_RARE = "[]{}_–αβγδεηθλπσωﬁﬂ"
# Some faces draw these alike, so that each contends with the others from twice as far.
_TWINS = ("1lI", "0O")
# The atlas has three fractions, and the others look like them.
_UNCHECKED = "½¼¾"


class Choice(NamedTuple):
    text: str
    sure: bool = True


def contenders(likeness: Likeness) -> list[str]:
    nearest, least = next(iter(likeness.placed.items()))
    twins = next((group for group in _TWINS if nearest in group), "")
    near = takewhile(lambda entry: entry[1] < least + 2 * CONTENDING, likeness.placed.items())
    return [character for character, distance in near if distance < least + CONTENDING or character in twins]


class Chooser(Generic[Key]):
    """`known` are the glyphs that are settled, and `words` the font's text as sequences of glyphs."""

    def __init__(self, unknown: Mapping[Key, Likeness], known: Mapping[Key, str], words: Sequence[Sequence[Key]]):
        nearest = [next(iter(likeness.placed)) for likeness in unknown.values()]
        lacking = {*string.digits} - {*nearest, *known.values()}
        if "1" in lacking and len(lacking) < 4:
            unknown = {key: _maybe_one(likeness) for key, likeness in unknown.items()}
        self.unknown = unknown
        self.taken = set(known.values())
        options = {key: contenders(likeness) for key, likeness in unknown.items()}
        plain = {**known, **{key: found[0] for key, found in options.items() if len(found) == 1}}
        self.has_cyrillic = any(map(CYRILLIC.match, plain.values()))
        company = _company(words, plain)
        self.costs = {
            key: {option: self._cost(option, unknown[key], company.get(key, Counter())) for option in found}
            for key, found in options.items()
        }

    def choose(self, distinct: bool = True) -> dict[Key, Choice]:
        """The plainest glyphs choose first. If the glyphs are `distinct`, no two are likely to be one character."""
        choices = {}
        for key in sorted(self.costs, key=lambda key: (len(self.costs[key]) > 1, min(self.costs[key].values()))):
            taken = self.taken if distinct else set()
            costs = {option: cost + _TAKEN * (option in taken) for option, cost in self.costs[key].items()}
            best = min(costs, key=costs.__getitem__)
            is_second_of_its_digit = best.isdigit() and best in taken
            choices[key] = Choice(best, self._is_clear(best, costs, self.unknown[key]) and not is_second_of_its_digit)
            self.taken.add(best)
        return choices

    def _cost(self, option: str, likeness: Likeness, company: Counter[str]) -> float:
        share = company[_kind(option)] / max(1, company.total())
        if _kind(option) == "sign":
            share = max(share, 0.5)
        is_foreign = bool(CYRILLIC.match(option)) and not self.has_cyrillic
        return likeness.placed[option] - _COMPANY * share + _OTHER_SCRIPT * is_foreign + _RARITY * (option in _RARE)

    def _is_clear(self, best: str, costs: Mapping[str, float], likeness: Likeness) -> bool:
        if best in _UNCHECKED:
            return False
        if likeness.placed[best] > NEAR and best.isalnum() and not self._is_last_digit(best):
            return False
        rivals = [option for option in costs if option != best and not _is_harmless(best, option)]
        # Nothing but its shape tells one digit from another.
        if best.isdigit() and any(map(str.isdigit, rivals)):
            return False
        return all(costs[rival] - costs[best] > _CLEAR for rival in rivals)

    def _is_last_digit(self, character: str) -> bool:
        """An odd form is still that digit if the font's other nine are accounted for."""
        others = self.taken | {min(costs, key=costs.__getitem__) for costs in self.costs.values()}
        return character.isdigit() and others >= {*string.digits}


def _maybe_one(likeness: Likeness) -> Likeness:
    """A font that has most digits but no 1 draws it as a bare stroke, which only its company tells from I and l."""
    nearest, distance = next(iter(likeness.placed.items()))
    if nearest not in "Il/":
        return likeness
    return replace(
        likeness, placed=dict(sorted((likeness.placed | {"1": distance}).items(), key=lambda entry: entry[1]))
    )


def _is_harmless(a: str, b: str) -> bool:
    return any(a in group and b in group for group in _HARMLESS)


def _kind(character: str) -> str:
    if character.isdigit():
        return "digit"
    if CYRILLIC.match(character):
        return "cyrillic"
    return "small" if character.islower() else "capital" if character.isupper() else "sign"


def _company(words: Sequence[Sequence[Key]], plain: Mapping[Key, str]) -> dict[Key, Counter[str]]:
    """For each glyph, the kinds of character that its plain neighbours speak for."""
    company: dict[Key, Counter[str]] = {}
    for word in words:
        kinds = [_kind(plain[key]) if key in plain else "sign" for key in word]
        for key, before, after in zip(word, ["start", *kinds], [*kinds[1:], "end"], strict=False):
            company.setdefault(key, Counter()).update(_expected(before, after, "cyrillic" in kinds))
    return company


def _expected(before: str, after: str, in_cyrillic: bool) -> list[str]:
    if in_cyrillic:
        return ["cyrillic"]
    if (before, after) == ("start", "end"):
        return ["digit"]
    if (before, after) in (("small", "end"), ("capital", "small")):
        return ["small", "sign"]
    if (before, after) == ("start", "small"):
        return ["small", "capital"]
    return [kind for kind in (before, after) if kind in ("digit", "small", "capital")]
