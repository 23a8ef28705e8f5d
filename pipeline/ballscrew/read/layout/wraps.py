"""Figures and codes that a narrow column breaks over two lines, told from two entries in one cell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ballscrew.read.layout.blocks import Block
from ballscrew.read.layout.columns import Column, columns_under
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.words import Phrase, find_lines, is_grouped_number

Wrap = tuple[Phrase, ...]

# In ems: the widest spacing of a cell's lines, and the most padding on its two sides (a word processor's is 1.2).
_LEADING, _PADDING = 1.65, 2.2
# A column's figures grow by less than this from one size to the next, and an entry is not this much below all others.
_GROWTH, _FALL = 8, 3
_FEWEST_TO_COMPARE = 3
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?|\d{1,3}(?:[ ,.]\d{3})+(?:[.,]\d+)?")
_HYPHENS = ("-", "–")
_BROKEN_AT_POINT = re.compile(r"\d+(?:[.,]\n|\n[.,])\d+")
_POINT = re.compile(r"[.,]")
_CODE_TAIL = re.compile(r"[\dA-ZА-Я\-–.,/+×x]+")


def with_codes_whole(phrases: Sequence[Phrase], rules: Rules) -> list[Phrase]:
    """Joins the codes that break after a hyphen. These need no column to tell, and their rests would pass for rows."""
    wraps = []
    for head in (phrase for phrase in phrases if phrase.is_code and phrase.text.endswith(_HYPHENS)):
        under = (p for p in phrases if _is_next_line(head, p, rules) and head.lines_up_with(p))
        if (rest := next(under, None)) and _is_one_code([head.text, rest.text], ()):
            wraps.append((head, rest))
    pieces = {piece for wrap in wraps for piece in wrap}
    others = [phrase for phrase in phrases if phrase not in pieces]
    return [*others, *(_as_one(wrap, others) for wrap in wraps)]


def without_wraps(block: Block, columns: Sequence[Column]) -> tuple[Block, dict[Phrase, Wrap]]:
    """The block with one phrase in place of each wrapped entry, and by that phrase, the entry's lines."""
    if not any(lower.y - upper.y < _LEADING * upper.size for upper, lower in pairwise(block.body)):
        return block, {}
    stacks: list[list[Phrase]] = [[] for _ in columns]
    for phrase in block.entries:
        stacks[columns_under(phrase, columns)[0]].append(phrase)
    wraps = [wrap for column, own in zip(columns, stacks, strict=True) for wrap in _Stack(block, column, own).wraps()]
    pieces = {piece for wrap in wraps for piece in wrap}
    others = [phrase for phrase in block.entries if phrase not in pieces]
    # Where two of the lines have other entries, they are two rows.
    wraps = [wrap for wrap in wraps if sum(_count_entries(others, piece.y) > 0 for piece in wrap) < 2]
    if not wraps:
        return block, {}
    joined = {_as_one(wrap, others): wrap for wrap in wraps}
    pieces = {piece for wrap in wraps for piece in wrap}
    lines = find_lines([*joined, *(phrase for phrase in block.entries if phrase not in pieces)])
    return replace(block, body=tuple(lines)), joined


def _as_one(wrap: Wrap, others: Sequence[Phrase]) -> Phrase:
    """On the line of its row, which may be set at the top, the middle or the foot of its cells."""
    first = wrap[0]
    y = max(((first.y + wrap[-1].y) / 2, first.y, wrap[-1].y), key=lambda y: _count_entries(others, y))
    text, runs = "".join(piece.text for piece in wrap), tuple(run for piece in wrap for run in piece.runs)
    return replace(first, text=text, runs=runs, y=y, top=y - first.size / 2, bottom=y + first.size / 2)


def _count_entries(phrases: Sequence[Phrase], y: float) -> int:
    return sum((phrase.is_value or phrase.is_code) and abs(phrase.y - y) < 0.2 * phrase.size for phrase in phrases)


def _is_next_line(upper: Phrase, lower: Phrase, rules: Rules) -> bool:
    em = upper.size
    is_near = 0.7 * em < lower.y - upper.y < _LEADING * em and upper.x0 < lower.x1 and lower.x0 < upper.x1
    return is_near and abs(lower.size - em) < 0.05 * em and not rules.floors(upper.y, lower.y, lower.x)


@dataclass(frozen=True, slots=True)
class _Stack:
    """One column's entries."""

    block: Block
    column: Column
    phrases: list[Phrase]

    def wraps(self) -> Iterator[Wrap]:
        chains = [[phrase] for phrase in self.phrases[:1]]
        # A cell's lines stand closer than rows do.
        steps = [lower.y - upper.y for upper, lower in pairwise(self.phrases)]
        leading = min((step for step in steps if step > 0.7 * self.block.size), default=0)
        for upper, lower in pairwise(self.phrases):
            if lower.y - upper.y < 1.15 * leading and self._may_run_on(upper, lower):
                chains[-1].append(lower)
            else:
                chains.append([lower])
        texts = [[phrase.text for phrase in chain] for chain in chains]
        whole = [own[0] for own in texts if len(own) == 1]
        is_narrow = _are_all_broken(texts)
        for chain, own in zip(chains, texts, strict=True):
            if len(own) == 1:
                continue
            others = ["".join(other) for other in texts if other is not own]
            if is_narrow or _is_one_number(own, whole, others) or _is_one_code(own, whole):
                yield tuple(chain)

    def _may_run_on(self, upper: Phrase, lower: Phrase) -> bool:
        if not _is_next_line(upper, lower, self.block.rules):
            return False
        if _BROKEN_AT_POINT.fullmatch(f"{upper.text}\n{lower.text}"):
            return True
        # A word is broken only when its line is full, so the rest is no longer.
        is_broken = len(lower.text) <= len(upper.text) or _breaks_freely(upper.text, lower.text)
        return is_broken and self._is_full(upper, lower)

    def _is_full(self, upper: Phrase, lower: Phrase) -> bool:
        """Whether the line has no room for the next character, or the next word where it breaks between words."""
        letter = _width(upper) / len(upper.text)
        needed = _width(upper) + (_width(lower) if _breaks_freely(upper.text, lower.text) else 0.95 * letter)
        room = self.column.x1 - self.column.x0
        inside = [p for p in self.block.headings if self.column.x0 < p.x0 and p.x1 < self.column.x1 and p.upright]
        if any(_width(phrase) > needed + 0.1 * letter for phrase in (*self.phrases, *inside)):
            return False
        is_walled = len(self.block.rules.walls(self.column.x0 - 1, self.column.x1 + 1, upper.y)) > 1
        return not is_walled or room < needed + _PADDING * upper.size


def _width(phrase: Phrase) -> float:
    return phrase.x1 - phrase.x0


def _breaks_freely(upper: str, lower: str) -> bool:
    """After a hyphen, or at the space between thousands."""
    return upper.endswith(_HYPHENS) or is_grouped_number(f"{upper} {lower}")


def _amount(text: str) -> float:
    """Enough to compare with the others of its column."""
    whole, point, rest = text.replace(" ", "").replace(",", ".").rpartition(".")
    return float(f"{whole.replace('.', '')}{point}{rest}")


def _is_one_number(pieces: Sequence[str], whole: Sequence[str], others: Sequence[str]) -> bool:
    """It suits its column, and its last piece alone does not."""
    joined, tail = "".join(pieces), pieces[-1]
    if not _NUMBER.fullmatch(joined):
        return False
    if not all(map(_NUMBER.fullmatch, pieces)) or re.match(r"0\d", tail):
        return True
    known = [_amount(text) for text in whole if _NUMBER.fullmatch(text)]
    peers = [_amount(text) for text in others if _NUMBER.fullmatch(text)]
    if known and _amount(joined) > _GROWTH * max(known) and not _steps_down_to(_amount(joined), peers, max(known)):
        return False
    shown = _decimals(pieces[0])
    lacks_a_decimal = shown > 1 or (shown and shown not in map(_decimals, whole))
    if lacks_a_decimal and _decimals(joined) in map(_decimals, others):
        return len(tail) == 1
    if not known:
        return len(tail) <= len(pieces[0]) - 2 and not _POINT.search(pieces[0])
    return _FALL * _amount(tail) < min(*known, _amount(joined))


def _are_all_broken(entries: Sequence[Sequence[str]]) -> bool:
    """Every figure breaks at one length, or at its thousands.

    A second value would keep in step with the first, as last digits do not.
    """
    if len(entries) < _FEWEST_TO_COMPARE or not all(own[1:] and "".join(own).isdecimal() for own in entries):
        return False
    starts, rests = zip(*sorted((int(own[0]), int(own[1])) for own in entries), strict=True)
    ratios = [rest / max(1, start) for start, rest in zip(starts, rests, strict=True)]
    is_erratic = max(ratios) > _FALL * min(ratios) and list(rests) not in (sorted(rests), sorted(rests, reverse=True))
    breaks_alike = len({len(own[0]) for own in entries}) == 1 or all(
        is_grouped_number(" ".join(own)) for own in entries
    )
    return breaks_alike and (is_erratic or any(re.match(r"0\d", own[-1]) for own in entries))


def _steps_down_to(amount: float, peers: Sequence[float], known: float) -> bool:
    """Whether other wrapped figures lead from the largest whole one to this."""
    steps = sorted({known, amount, *(peer for peer in peers if known < peer < amount)})
    return all(larger <= _GROWTH * smaller for smaller, larger in pairwise(steps))


def _decimals(text: str) -> int:
    return len(_POINT.split(text)[-1]) if _POINT.search(text) else 0


def _is_one_code(pieces: Sequence[str], whole: Sequence[str]) -> bool:
    """Its rest is no code of its own, and its start is not one like the others of its column."""
    head, rest = pieces[0], "".join(pieces[1:])
    if not (re.match(r"[A-ZА-Я]{2}", head) and _CODE_TAIL.fullmatch(rest) and re.search(r"\d\d", head + rest)):
        return False
    if re.match(r"[A-ZА-Я]{2,}[ -]?\d\d", rest):
        return False
    shapes = set(map(code_shape, whole))
    return head.endswith(_HYPHENS) or code_shape(head + rest) in shapes or code_shape(head) not in shapes


def code_shape(text: str) -> str:
    """The same for the codes of one series, and of its relatives."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "A", text.replace(" ", "")))
