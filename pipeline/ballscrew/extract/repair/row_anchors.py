"""Finds what each row of a scattered table has exactly once: its model code, or without codes, its ball circuits."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import trade_kind
from ballscrew.read.grid import Cell

FEWEST_FIGURES = 3
_FEWEST_IN_A_LONE_ROW = 5
# Symbols with small letters, threads, bolt circles, tolerance grades and standards.
_NO_SERIES = re.compile(r"\w?[a-z]|M\d|PCD|BCD|IT|DIN|ISO")
_SYMBOL = re.compile(r"[φA-LN-Za-z]{1,2} ?\d")
_SCREWS, _CIRCUITS = "screws", "circuits"
# Beside a screw's code, other codes are those of its parts. Circuits serve only where there are no codes.
_WEIGHTS = {_SCREWS: 3, _CIRCUITS: 0.1}
_MOST_TURNS = 12


@dataclass(frozen=True)
class LooseCell:
    cell: Cell
    line: int
    """Index of its row in the grid."""

    @property
    def text(self) -> str:
        return self.cell.text

    @property
    def is_figure(self) -> bool:
        return shape(self.text) in {"number", "product", "dash"} or codes.packed_size(self.text) is not None

    @property
    def is_entry(self) -> bool:
        """A figure, or such as M6×1 or 6202ZZ, and unlike a symbol or a word."""
        return self.is_figure or (any(map(str.isdigit, self.text)) and not _SYMBOL.fullmatch(self.text))


Words = Sequence[LooseCell]


def find_anchors(words: Words, are_rated: Callable[[], bool]) -> list[int]:
    """The places of the commonest family of codes, or else of the circuits. `are_rated` asks the distant labels."""
    families = _families(words)
    counts = Counter(families.values())
    best = max(counts, key=lambda family: counts[family] * _WEIGHTS.get(family, 1), default=None)
    places = [at for at, family in families.items() if family == best]
    if not places or not _may_be_models(words, places, families[places[0]], are_rated):
        return []
    # Further codes beside an anchor are columns of its row.
    firsts = [places[0], *(at for before, at in pairwise(places) if not _stand_abreast(words[before : at + 1]))]
    again = {
        at
        for before, at in pairwise(firsts)
        if words[before].line == words[at].line and _is_one_size(words[before], words[at])
    }
    return [at for at in firsts if at not in again]


def _is_one_size(one: LooseCell, other: LooseCell) -> bool:
    """As where a row ends with its model again, or with that of a variant."""
    models = [codes.first_model(word.text) for word in (one, other)]
    return not any(map(is_screw, models)) and len(set(map(codes.leading_size, models))) == 1


def _families(words: Words) -> dict[int, str]:
    models = {at: codes.first_model(word.text) for at, word in enumerate(words) if is_model(word.text)}
    # A screw of an unusual size belongs with those of its series.
    series = {codes.series_of(model) for model in models.values() if is_screw(model)}
    families = {at: _CIRCUITS for at, word in enumerate(words) if _is_circuits(word.text)}
    for at, model in models.items():
        has_a_size = codes.series_of(model) in series and codes.screw_sizes(model)
        families[at] = _SCREWS if has_a_size else model[:2].rstrip("0123456789")
    return dict(sorted(families.items()))


def is_model(text: str) -> bool:
    return is_code(text) and not meaning(text).is_understood and not _NO_SERIES.match(text)


def is_screw(model: str) -> bool:
    return codes.common_size(model) is not None and sum(map(str.isdigit, model)) > 2


def _is_circuits(text: str) -> bool:
    return shape(text) == "product" and 0 < codes.turns_of(codes.circuits(text) or "0") <= _MOST_TURNS


def _may_be_models(words: Words, places: Sequence[int], family: str, are_rated: Callable[[], bool]) -> bool:
    """On a facing page, the codes of grease nipples and bearings recur as models would."""
    if family in _WEIGHTS or trade_kind(codes.first_model(words[places[0]].text)):
        return True
    is_a_list = len({words[at].text for at in places}) == len(places) > 2
    return _has_model_label(words[: places[0]]) or (is_a_list and are_rated())


def _has_model_label(words: Words) -> bool:
    lines = groupby((word for word in words if not word.is_figure), key=lambda word: word.line)
    return any(meaning(" ".join(word.text for word in line)).concepts & {"model", "series"} for _, line in lines)


def _stand_abreast(stretch: Words) -> bool:
    return stretch[0].line == stretch[-1].line and all(shape(word.text) != "number" for word in stretch)


def longest_chain(words: Words, anchors: list[int]) -> list[int]:
    """Anchors with nothing but rows between them. The others stand in a drawing or in an example."""
    if not anchors:
        return []
    chains = [anchors[:1]]
    for before, at in pairwise(anchors):
        between = words[before + 1 : at]
        if 2 * sum(not word.is_entry for word in between) > max(3, len(between) / 2):
            chains.append([])
        chains[-1].append(at)
    best = max(chains, key=lambda chain: _count_figures(words, chain))
    while best[1:] and _is_caption(words, best[0], best[1]):
        best = best[1:]
    if len(best) == 1:
        return best if _is_lone_row(words, best[0]) else []
    return best if _count_figures(words, best) >= FEWEST_FIGURES * (len(best) - 1) else []


def _count_figures(words: Words, chain: list[int]) -> int:
    return sum(word.is_figure for word in words[chain[0] : chain[-1]]) + len(cells_after(words, chain[-1]))


def _is_caption(words: Words, first: int, second: int) -> bool:
    """A drawing's caption or the page's own code, as opposed to the first of two stacked models."""
    if any(word.is_figure for word in words[first + 1 : second]):
        return False
    return second > first + 1 or words[first].text[0] != words[second].text[0]


def _is_lone_row(words: Words, at: int) -> bool:
    figures = sum(word.is_figure for word in cells_after(words, at))
    if figures < _FEWEST_IN_A_LONE_ROW or not is_code(words[at].text):
        return False
    is_long_screw = figures >= 2 * _FEWEST_IN_A_LONE_ROW and is_screw(codes.model_code(words[at].text))
    return is_long_screw or _has_model_label(words[:at])


def _entries(words: Iterable[LooseCell]) -> list[LooseCell]:
    """Up to the first symbol or word. One alone among figures is a cell, such as a thread's `PT`."""
    listed = list(words)
    pairs = zip(listed, [*listed[1:], None], strict=False)
    taken = takewhile(lambda pair: pair[0].is_entry or _is_inside(*pair), pairs)
    return [word for word, _ in taken]


def _is_inside(word: LooseCell, following: LooseCell | None) -> bool:
    return following is not None and following.is_figure and following.line == word.line


def cells_after(words: Words, at: int) -> list[LooseCell]:
    return _entries(words[at + 1 : at + 80])


def cells_before(words: Words, at: int) -> list[LooseCell]:
    """From the first figure on. A page's own code parts its number from the table."""
    before = _entries(reversed(words[max(0, at - 80) : at]))
    before = list(takewhile(lambda word: not (is_model(word.text) and is_screw(codes.model_code(word.text))), before))
    while before and not before[-1].is_figure:
        before.pop()
    return before[::-1]
