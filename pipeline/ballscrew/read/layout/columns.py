"""A table's columns, from its plumb rules and from the blank strips in its body."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from pdfplumber.utils import cluster_list

from ballscrew.read.layout.blocks import Block
from ballscrew.read.layout.geometry import overlap
from ballscrew.read.layout.rulings import TOUCH
from ballscrew.read.layout.words import Phrase, find_lines, phrase_of

_DIGIT = re.compile(r"\d")
# Points. Entries that are set flush differ by less than this, even where they are placed on whole pixels.
_FLUSH = 0.8


@dataclass(frozen=True, slots=True)
class Column:
    x0: float
    x1: float
    left: float
    right: float
    """`left` and `right` bound the text, `x0` and `x1` the cells."""

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2


@dataclass(slots=True)
class _Strand:
    left: float
    right: float
    phrases: list[Phrase]

    def absorb(self, other: "_Strand") -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.phrases += other.phrases

    def meets(self, phrase: Phrase) -> bool:
        return phrase.x0 < self.right and self.left < phrase.x1

    @property
    def flush(self) -> int:
        """-1 where the entries are set flush left, 1 where flush right, and 0 where centred or equally wide."""
        starts, ends = zip(*((phrase.x0, phrase.x1) for phrase in self.phrases), strict=True)
        return (max(ends) - min(ends) < _FLUSH) - (max(starts) - min(starts) < _FLUSH)

    def rows_with(self, other: "_Strand") -> int:
        heights = {round(phrase.y) + step for phrase in self.phrases for step in range(-1, 2)}
        return sum(round(phrase.y) in heights for phrase in other.phrases)


def find_columns(block: Block) -> list[Column]:
    edges = [block.box[0], *_ruled_edges(block), block.box[2]]
    entries = block.entries
    groups = [
        _strands([phrase for phrase in entries if x0 <= phrase.x < x1 and not _crosses(phrase, x0, x1)])
        for x0, x1 in pairwise(edges)
    ]
    ruled = 2 * sum(len(strands) == 1 for strands in groups) > sum(map(len, groups)) > 1
    columns = []
    for (x0, x1), found in zip(pairwise(edges), groups, strict=True):
        headings = [phrase for phrase in block.headings if x0 <= phrase.x < x1]
        strands = _joined(found, headings, ruled)
        if strands and not ruled:
            strands = _widened_to_cells(strands, headings, x0, x1)
            strands = sorted([*strands, *_blank_columns(strands, headings)], key=lambda strand: strand.left)
        elif not strands and any(_is_walled(phrase, x0, x1, block) for phrase in headings):
            strands = [_Strand(x0 + 1, x1 - 1, [])]
        if strands:
            cuts = _cuts(strands, x0, x1)
            columns += [Column(*cut, s.left, s.right) for cut, s in zip(pairwise(cuts), strands, strict=True)]
    return columns


def columns_under(phrase: Phrase, columns: Sequence[Column]) -> range:
    """The columns whose text a phrase overlaps, or else the nearest."""
    met = [index for index, column in enumerate(columns) if phrase.x0 < column.right and column.left < phrase.x1]
    if met:
        return range(met[0], met[-1] + 1)
    nearest = max(range(len(columns)), key=lambda i: overlap(phrase.x0, phrase.x1, columns[i].x0, columns[i].x1))
    return range(nearest, nearest + 1)


def with_neighbours_parted(block: Block, columns: Sequence[Column]) -> Block:
    """Splits what looked like one entry, such as `58 110`, where the other rows show two columns."""

    def parts(phrase: Phrase) -> list[Phrase]:
        if len(phrase.runs) != 2 or not phrase.is_value or "<" in phrase.text:
            return [phrase]
        halves = [phrase_of([run]) for run in phrase.runs]
        homes = {column for half in halves for column in columns if column.left <= half.x <= column.right}
        return halves if len(homes) == 2 else [phrase]

    entries = [part for phrase in block.entries for part in parts(phrase)]
    return replace(block, body=tuple(find_lines(entries))) if len(entries) > len(block.entries) else block


def _cuts(strands: list[_Strand], x0: float, x1: float) -> list[float]:
    """Centred text gives away the unruled edges of its cells; otherwise they are put midway."""
    cuts = list(
        accumulate((strand.left + strand.right for strand in strands), lambda cut, ends: ends - cut, initial=x0)
    )
    if abs(cuts[-1] - x1) < TOUCH and all(a < s.left for a, s in zip(cuts, strands, strict=False)):
        return [*cuts[:-1], x1]
    return [x0, *((a.right + b.left) / 2 for a, b in pairwise(strands)), x1]


def _crosses(phrase: Phrase, *edges: float) -> bool:
    slack = 0.4 * phrase.size
    return any(phrase.x0 + slack < x < phrase.x1 - slack for x in edges)


def _is_walled(phrase: Phrase, x0: float, x1: float, block: Block) -> bool:
    inner = [x for x in (x0, x1) if x not in (block.box[0], block.box[2])]
    return not _crosses(phrase, x0, x1) and all(block.rules.walls(x - TOUCH, x + TOUCH, phrase.y) for x in inner)


def _ruled_edges(block: Block) -> list[float]:
    """Plumb rules that part more lines than run across them; the others outline a badge or part only headings."""
    x0, _, x1, _ = block.box
    lines, entries = block.head + block.body, block.entries
    inner = block.rules.plumb_between(x0 + TOUCH, x1 - TOUCH)
    edges = []
    for cluster in cluster_list(sorted({rule.at for rule in inner}), TOUCH):
        x = sum(cluster) / len(cluster)
        pieces = block.rules.plumb_between(cluster[0], cluster[-1])
        parted = sum(any(rule.covers(line.y) for rule in pieces) for line in lines)
        crossing = sum(phrase.x0 < x < phrase.x1 and _crosses(phrase, x) for phrase in entries)
        if parted > crossing:
            edges.append(x)
    return edges


def _strands(phrases: list[Phrase]) -> list[_Strand]:
    """Narrow phrases first, so that a merged cell finds its columns already apart."""
    strands: list[_Strand] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.x1 - phrase.x0):
        met = [strand for strand in strands if strand.meets(phrase)]
        if any(a.rows_with(b) for a, b in pairwise(met)) and not _are_padded_codes(met, phrase):
            continue
        own = _Strand(phrase.x0, phrase.x1, [phrase])
        if not met:
            strands = sorted([*strands, own], key=lambda strand: strand.left)
            continue
        for other in [*met[1:], own]:
            met[0].absorb(other)
        strands = [strand for strand in strands if not any(strand is other for other in met[1:])]
    return strands


def _are_padded_codes(met: list[_Strand], code: Phrase) -> bool:
    """A short size is set apart from its series, to stand flush with the longer ones of the other codes."""
    if len(met) != 2 or not code.is_code:
        return False
    series, sizes = ([phrase for phrase in strand.phrases if phrase.text[0].isalnum()] for strand in met)
    return len(series) == len(sizes) > 0 and all(p.is_series and code.text.startswith(p.text) for p in series)


def _joined(strands: list[_Strand], headings: list[Phrase], ruled: bool) -> list[_Strand]:
    between = [b for a, b, c in zip(strands, strands[1:], strands[2:], strict=False) if _straddles(a, b, c, headings)]
    joined = strands[:1]
    for strand in (strand for strand in strands[1:] if not any(strand is other for other in between)):
        if _are_apart(joined[-1], strand, headings, ruled) and not _take_turns(joined[-1], strand, strands, headings):
            joined.append(strand)
        else:
            joined[-1].absorb(strand)
    return joined


def _straddles(a: _Strand, b: _Strand, c: _Strand, headings: list[Phrase]) -> bool:
    """Values that two columns share, set midway between them under no heading of their own."""
    midway = abs(a.left + a.right + c.left + c.right - 2 * (b.left + b.right)) < 2 * b.phrases[0].size
    alone = not a.rows_with(b) and not c.rows_with(b) and a.rows_with(c) >= 2 * len(b.phrases)
    return bool(midway and alone and _have_own_headings(a, c, headings)) and not any(
        abs(2 * phrase.x - b.left - b.right) < phrase.size and not (a.meets(phrase) or c.meets(phrase))
        for phrase in headings
    )


def _take_turns(a: _Strand, b: _Strand, strands: list[_Strand], headings: list[Phrase]) -> bool:
    """One column whose entries stand at either side, as numbers and text do in a spreadsheet."""
    if not headings or a.rows_with(b) or _have_own_headings(a, b, headings):
        return False
    fullest = max(strands, key=lambda strand: len(strand.phrases))
    return fullest.rows_with(a) + fullest.rows_with(b) == len(a.phrases + b.phrases) == len(fullest.phrases)


def _have_own_headings(a: _Strand, b: _Strand, headings: list[Phrase]) -> bool:
    return all(any(own.meets(p) and not other.meets(p) for p in headings) for own, other in ((a, b), (b, a)))


def _are_full_of_values(a: _Strand, b: _Strand) -> bool:
    return a.rows_with(b) >= 3 and all(phrase.is_value for phrase in a.phrases + b.phrases)


def _are_apart(a: _Strand, b: _Strand, headings: list[Phrase], ruled: bool) -> bool:
    """A blank strip may also run through one column: after a mark, or between a series and its size."""
    if ruled and b.left - a.right < 0.8 * a.phrases[0].size:
        return _have_own_headings(a, b, headings) and _are_full_of_values(a, b)
    if _have_own_headings(a, b, headings):
        return True
    if 2 * len(a.phrases) <= len(b.phrases) and all(phrase.is_series for phrase in a.phrases):
        return True
    if not a.rows_with(b) and b.left - a.right < a.phrases[0].size:
        return False
    one_space = b.left - a.right < 0.7 * a.phrases[0].size and all(phrase.runs[0].spaced for phrase in b.phrases)
    if (
        one_space
        and any(phrase.is_code for phrase in a.phrases)
        and not any(b.meets(p) and p.x0 > a.right for p in headings)
    ):
        return False
    if ruled:
        return all(2 * sum(phrase.is_value for phrase in s.phrases) > len(s.phrases) > 1 for s in (a, b))
    is_affix = any(
        all(len(p.text) <= 5 and not _DIGIT.search(p.text) and not p.is_value for p in s.phrases) for s in (a, b)
    )
    return not is_affix or b.left - a.right > (2 if headings else 1) * a.phrases[0].size


def _widened_to_cells(strands: list[_Strand], headings: list[Phrase], x0: float, x1: float) -> list[_Strand]:
    """Entries set to one side of wide cells miss headings that are centred, or set to the other side."""
    usual = sum(strand.flush for strand in strands if strand.phrases[0].is_value)
    if not usual or not headings:
        return strands
    at_right = [(s.flush or (usual if s.phrases[0].is_value else -1)) > 0 for s in strands]
    gap = 0.4 * strands[0].phrases[0].size
    cells = [_Strand(strand.left, strand.right, strand.phrases) for strand in strands]
    for index, cell in enumerate(cells):
        before, after = strands[max(0, index - 1) : index], strands[index + 1 : index + 2]
        if not at_right[index]:
            open_ended = after and at_right[index + 1]
            cell.right = cell.right if open_ended else max(cell.right, after[0].left - gap if after else x1)
        elif not before or at_right[index - 1]:
            cell.left = min(cell.left, before[0].right + gap if before else x0)
        else:
            own = (p.x0 for p in headings if before[0].right < p.x0 < cell.left)
            cell.left = min(own, default=cell.left)

    def headed(columns: list[_Strand]) -> int:
        return sum(any(_is_set_over(phrase, column) for phrase in headings) for column in columns)

    return cells if headed(cells) > headed(strands) else strands


def _is_set_over(heading: Phrase, strand: _Strand) -> bool:
    offsets = (heading.x - (strand.left + strand.right) / 2, heading.x0 - strand.left, heading.x1 - strand.right)
    return min(map(abs, offsets)) < 0.5 * heading.size


def _blank_columns(strands: list[_Strand], headings: list[Phrase]) -> list[_Strand]:
    """A heading over no entries, whose neighbours have headings of their own."""
    blanks: list[_Strand] = []
    for phrase in sorted(headings, key=lambda phrase: -phrase.y):
        if any(strand.meets(phrase) for strand in strands + blanks):
            continue
        beside = [s for s in strands if s.right <= phrase.x0][-1:] + [s for s in strands if s.left >= phrase.x1][:1]
        level = [other for other in headings if abs(other.y - phrase.y) < 0.7 * phrase.size]
        lower = any(other.top > phrase.y and any(s.meets(other) for s in beside) for other in headings)
        own_stack = any(other.top > phrase.y and abs(other.x - phrase.x) < phrase.size for other in headings)
        if all(any(strand.meets(other) for other in level) for strand in beside) and (own_stack or not lower):
            blanks.append(_Strand(phrase.x0, phrase.x1, []))
    return blanks
