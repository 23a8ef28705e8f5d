"""Tables to grids: cells with their text and box, the lines above, and the order of reading."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from statistics import median

from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.blocks import TITLE_SIZE
from ballscrew.read.layout.body import Patch
from ballscrew.read.layout.geometry import overlap, turned
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase, TextLine, find_lines

_HAN = "\u3400-\u9fff"
# Chinese headings are spread out to fill a cell, or set one character to a line.
_SPREAD = re.compile(rf"(?<=[{_HAN}]) (?=[{_HAN}])|(?<=(?<![^\n])[{_HAN}])\n(?=[{_HAN}](?![^\n]))")
_WORDS = re.compile(rf"[^\W\d_]{{2}}|[{_HAN}]")


def to_grids(tables: Sequence[PageTable], loose: Sequence[Phrase], page: int, turns: int) -> list[Grid]:
    ordered = _reading_order(list(tables))
    return [
        Grid(_cells(table, page, turns), _above(table, ordered, loose), below=_below(table, ordered, loose))
        for table in ordered
    ]


def _below(table: PageTable, tables: Sequence[PageTable], loose: Sequence[Phrase]) -> tuple[str, ...]:
    """The lines under the lowest table of a page."""
    if any(other.box[1] >= table.box[3] for other in tables):
        return ()
    return tuple(map(_line_text, find_lines(p for p in loose if p.upright and p.y > table.box[3])))


def _reading_order(tables: list[PageTable]) -> list[PageTable]:
    """Down each column of the page, between the tables that span the columns."""
    if len(tables) < 2:
        return tables
    for start, end in ((0, 2), (1, 3)):
        ranked = sorted(tables, key=lambda table: table.box[start])
        for cut in range(1, len(ranked)):
            if max(table.box[end] for table in ranked[:cut]) <= ranked[cut].box[start] + 1:
                return _reading_order(ranked[:cut]) + _reading_order(ranked[cut:])
    return ranked


def _cells(table: PageTable, page: int, turns: int) -> tuple[tuple[Cell, ...], ...]:
    def box(rows: range, columns: range) -> Box:
        upright = (table.xs[columns[0]][0], table.ys[rows.start], table.xs[columns[-1]][1], table.ys[rows.stop])
        x0, top, x1, bottom = turned(upright, -turns)
        return (round(x0, 2), round(top, 2), round(x1, 2), round(bottom, 2))

    placed: dict[tuple[int, int], Cell] = {}
    # Small cells first: text that overflows into a neighbour must not displace it.
    for patch in sorted(table.patches, key=lambda patch: len(patch.rows) * len(patch.columns)):
        cell = Cell(_text(_unwrapped(patch)), page=page, box=box(patch.rows, patch.columns))
        places = list(product(patch.rows, patch.columns))
        free = [place for place in places if place not in placed]
        if not free:
            placed[places[0]] = replace(cell, text=f"{placed[places[0]].text}\n{cell.text}")
        for index, place in enumerate(free):
            placed[place] = replace(cell, spanned=True) if index else cell
    return tuple(
        tuple(
            placed.get((row, column)) or Cell("", page=page, box=box(range(row, row + 1), range(column, column + 1)))
            for column in range(len(table.xs))
        )
        for row in range(len(table.ys) - 1)
    )


def _unwrapped(patch: Patch) -> Sequence[Phrase]:
    phrases: list[Phrase] = []
    for at, phrase in enumerate(patch.phrases):
        if at in patch.run_on:
            phrases[-1] = replace(phrases[-1], text=phrases[-1].text + phrase.text)
        else:
            phrases.append(phrase)
    return phrases


def _text(phrases: Sequence[Phrase]) -> str:
    if len(phrases) == 1:
        return _SPREAD.sub("", phrases[0].text) if " " in phrases[0].text else phrases[0].text
    lying = sorted((phrase for phrase in phrases if not phrase.upright), key=lambda phrase: phrase.runs[0].top)
    lines = [(line.y, _line_text(line)) for line in find_lines(phrase for phrase in phrases if phrase.upright)]
    lines += [(lying[0].y, phrase.text) for phrase in lying]
    return _SPREAD.sub("", "\n".join(text for _, text in sorted(lines, key=lambda line: line[0])))


def _line_text(line: TextLine) -> str:
    return " ".join(phrase.text for phrase in line.phrases)


def _above(table: PageTable, tables: Sequence[PageTable], loose: Sequence[Phrase]) -> tuple[str, ...]:
    """Text between this table and the one over it, without what stands over a table beside it."""
    x0, top, x1, _ = table.box
    others = [other.box for other in tables if other is not table]
    ceiling = max((box[3] for box in others if box[1] < top and overlap(box[0], box[2], x0, x1) > 1), default=-1e6)
    beside = [box for box in others if box[3] > ceiling and overlap(box[0], box[2], x0, x1) <= 1]
    em = median(phrase.size for patch in table.body for phrase in patch.phrases)
    prose = [phrase.size for phrase in loose if phrase.is_prose]
    # Tables are often set smaller than the running text, which is no title for all that.
    em = max(em, median(prose)) if len(prose) > 3 else em

    def is_mine(phrase: Phrase) -> bool:
        mine = overlap(phrase.x0, phrase.x1, x0, x1)
        return mine > 0 or all(overlap(phrase.x0, phrase.x1, box[0], box[2]) < mine for box in beside)

    near = (p for p in loose if p.upright and ceiling < p.y < top and _WORDS.search(p.text) and is_mine(p))
    above = []
    for line in find_lines(near):
        titles = [p for p in line.phrases if p.size > TITLE_SIZE * em or all(run.bold for run in p.runs)]
        if titles:
            above.append("# " + " ".join(phrase.text for phrase in titles))
        above += [phrase.text for phrase in line.phrases if phrase not in titles]
    return tuple(above)
