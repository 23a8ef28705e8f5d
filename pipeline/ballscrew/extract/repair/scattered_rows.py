"""Rebuilds the rows of a table of which only the order of the cells holds.

Each row has one anchor: its model code, or in a table without codes, its ball circuits. The cells between two anchors
end one row and start the next.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile

from ballscrew.extract.matching.field_specs import trade_kind
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, least_value, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.loose_labels import split_labels, title_end
from ballscrew.extract.repair.lost_times import restore_times, with_halves_fused
from ballscrew.extract.repair.row_pattern import Placing, Slots, place_runs, usual_width
from ballscrew.extract.repair.scattered_cells import split_cells
from ballscrew.extract.repair.shifted_rows import misfit
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Cell, Grid

_FEWEST_FIGURES = 3
_FEWEST_IN_A_LINE = 5
# Fewer are the head of a page on which a table goes on.
_FEWEST_LABELS = 3
# Figures before the first anchor or after the last row may be a page's number or a drawing's.
_DROPPED_BEFORE, _DROPPED_AFTER = 1.0, 1.5
# Symbols with small letters, threads, bolt circles, tolerance grades and standards.
_NO_SERIES = re.compile(r"\w?[a-z]|M\d|PCD|BCD|IT|DIN|ISO")
_MOST_CUTS = 8
_THINNEST_SHAFT = 0.9


@dataclass(frozen=True)
class _Word:
    cell: Cell
    line: int
    """Index of its row in the grid."""

    @property
    def text(self) -> str:
        return self.cell.text

    @property
    def is_figure(self) -> bool:
        return shape(self.text) in {"number", "product", "dash"}


Words = Sequence[_Word]
Rows = list[Slots | None]


def rebuild(grid: Grid, index: int) -> Section:
    """The grid's rows with a cell for every column. Its headings are only split into labels."""
    lines = split_cells(grid.rows)
    words = [_Word(cell, at) for at, line in enumerate(lines) for cell in line]
    anchors = _anchors(words)
    if anchors and not _may_be_models(words, anchors):
        anchors = []
    chain = _longest_chain(words, anchors)
    start, rows = _anchored_rows(words, chain, _has_circuits(grid)) if chain else _whole_lines(lines)
    lost = [words[at].cell for at, row in zip(chain, rows, strict=False) if row is None]
    if 5 * len(lost) > 2 * len(rows):
        lost, rows = [words[at].cell for at in chain], []
    if len(anchors) > max(2, len(chain)):
        lost += [words[at].cell for at in anchors if at not in chain and _starts_a_row(words, at, rows)]
    titles = title_end(grid.rows[:start]) if any(rows) else start
    above = (*grid.above, *(" ".join(cell.text for cell in row) for row in grid.rows[:titles]))
    labels = split_labels(grid.rows[titles:start])
    body = tuple(tuple(cell or Cell("") for cell in row) for row in rows if row)
    lost_models = tuple(cell for cell in lost if is_code(cell.text))
    coded = {id(words[at].cell) for at in chain if is_code(words[at].text)}
    anchor = next((column for row in body for column, cell in enumerate(row) if id(cell) in coded), None)
    return Section(
        index,
        above,
        (labels,) if len(labels) >= _FEWEST_LABELS else (),
        body,
        "rebuilt",
        anchor=anchor,
        lost_rows=lost_models,
    )


def _may_be_models(words: Words, anchors: list[int]) -> bool:
    """On a facing page, the codes of grease nipples and bearings recur as models would."""
    first = words[anchors[0]].text
    if _family(first) in {"screw", "circuits"} or trade_kind(codes.model_code(first)):
        return True
    return any(meaning(word.text).concepts & {"model", "series"} for word in words[: anchors[0]] if not word.is_figure)


def _starts_a_row(words: Words, at: int, rows: Rows) -> bool:
    """Unlike the code in an example of an order, which has few figures after it."""
    cells = list(takewhile(lambda word: not is_code(word.text), _cells_after(words, at)))
    return 2 * len(cells) > max((len(row) for row in rows if row), default=2 * _FEWEST_FIGURES)


def _has_circuits(grid: Grid) -> bool:
    worded = (cell.text for row in grid.rows for cell in row if not cell.text[:1].isdigit())
    return any("circuits" in meaning(text).concepts for text in worded)


def _anchors(words: Words) -> list[int]:
    """The places of the commonest family of codes, or else of the circuits."""
    families = {at: _family(word.text) for at, word in enumerate(words) if _may_anchor(words, at)}
    # A screw of an unusual size belongs with those of its series.
    series = {codes.series_of(codes.model_code(words[at].text)) for at, name in families.items() if name == "screw"}
    for at in families:
        model = codes.model_code(words[at].text)
        if is_code(words[at].text) and codes.series_of(model) in series and codes.screw_sizes(model):
            families[at] = "screw"
    counts = Counter(families.values())
    if not counts:
        return []
    rank = {"screw": 3, "circuits": 0.1}
    best = max(counts, key=lambda family: counts[family] * rank.get(family, 1))
    places = [at for at, family in families.items() if family == best]
    # Further codes on an anchor's line are columns of its row.
    return [at for before, at in zip([-1, *places], places, strict=False) if not _abreast(words, before, at)]


def _abreast(words: Words, before: int, at: int) -> bool:
    if before < 0 or words[before].line != words[at].line:
        return False
    return all(shape(word.text) != "number" for word in words[before:at])


def _may_anchor(words: Words, at: int) -> bool:
    text = words[at].text
    if is_code(text):
        return not meaning(text).is_understood and not _NO_SERIES.match(text)
    return shape(text) == "product" and 0 < codes.turns_of(codes.circuits(text) or "0") <= 12


def _family(text: str) -> str:
    if not is_code(text):
        return "circuits"
    model = codes.model_code(text)
    return "screw" if codes.common_size(model) and len(re.findall(r"\d", model)) > 2 else model[:2].rstrip("0123456789")


def _longest_chain(words: Words, anchors: list[int]) -> list[int]:
    """Anchors with nothing but rows between them. The others stand in a drawing or in an example."""
    chains = [anchors[:1]]
    for before, at in pairwise(anchors):
        between = words[before + 1 : at]
        if 2 * sum(not word.is_figure and not _is_entry(word.text) for word in between) > max(3, len(between) / 2):
            chains.append([])
        chains[-1].append(at)

    def figures(chain: list[int]) -> int:
        inside = words[chain[0] : chain[-1]] if chain else ()
        return sum(word.is_figure for word in inside) + (len(_cells_after(words, chain[-1])) if chain else 0)

    best = max(chains, key=figures)
    # A drawing's caption or the code of the page may stand just before the table.
    while best[1:] and not any(word.is_figure for word in words[best[0] + 1 : best[1]]) and _is_caption(words, best):
        best = best[1:]
    is_table = figures(best) >= _FEWEST_FIGURES * len(best) and (len(best) > 1 or _is_lone_row(words, best))
    return best if is_table else []


def _is_caption(words: Words, chain: list[int]) -> bool:
    """As opposed to the first of two stacked models, which stand together and share their first letter."""
    return chain[1] > chain[0] + 1 or words[chain[0]].text[0] != words[chain[1]].text[0]


def _is_lone_row(words: Words, chain: list[int]) -> bool:
    is_headed = any("model" in meaning(word.text).concepts for word in words[: chain[0]]) if chain else False
    return is_headed and is_code(words[chain[0]].text) and len(_cells_after(words, chain[0])) >= _FEWEST_IN_A_LINE


def _is_entry(text: str) -> bool:
    """Such as M6×1 or 6202ZZ, and unlike a symbol or a word."""
    return any(map(str.isdigit, text)) and not re.fullmatch(r"[φA-LN-Za-z]{1,2} ?\d", text)


def _cells_after(words: Words, at: int) -> list[_Word]:
    return list(takewhile(lambda word: word.is_figure or _is_entry(word.text), words[at + 1 :]))


def _cells_before(words: Words, at: int) -> list[_Word]:
    before = list(takewhile(lambda word: word.is_figure or _is_entry(word.text), reversed(words[:at])))[::-1]
    # A page's own code parts its number from the table.
    before = before[max((place + 1 for place, word in enumerate(before) if _family(word.text) == "screw"), default=0) :]
    return before[next((place for place, word in enumerate(before) if word.is_figure), len(before)) :]


def _anchored_rows(words: Words, chain: list[int], has_circuits: bool) -> tuple[int, Rows]:
    """The line on which the body starts, and a row for each anchor."""
    anchors = [words[at] for at in chain]
    opening: Words = _cells_before(words, chain[0])
    runs = [list(words[a + 1 : b]) for a, b in pairwise(chain)] + [_cells_after(words, chain[-1])]
    on_line = Counter(word.line for word in words)
    if 2 * sum(on_line[anchor.line] >= _FEWEST_FIGURES for anchor in anchors) > len(anchors):
        opening, rows = _rows_by_line(anchors, opening, runs, has_circuits)
    else:
        opening, rows = _rows_by_count(anchors, opening, runs)
    # Models that are stacked share some cells and interleave the others.
    stacked = {at + step for at, run in enumerate(runs[:-1]) if not run for step in (0, 1)}
    return (opening or anchors)[0].line, [None if at in stacked else row for at, row in enumerate(rows)]


def _cells(words: Words) -> list[Cell]:
    return [word.cell for word in words]


def _joined(*parts: Slots | None) -> Slots | None:
    return None if None in parts else [cell for part in parts for cell in part or ()]


def _rows_by_count(anchors: Words, opening: Words, runs: list[list[_Word]]) -> tuple[Words, Rows]:
    """One cell to a line. The first row shows how many cells come before an anchor, and the pattern how many after."""
    cells = [_cells(run) for run in runs]
    cut = min((_Cut.of(before, after, _cells(opening), cells) for before, after in _cuts(opening, cells)), key=_cost)
    starts = [list[Cell | None](cut.first), *(row and row[cut.after :] for row in cut.rows)]
    ends = [row and row[: cut.after] for row in cut.rows] if cut.after else [[] for _ in anchors]
    rows = [_joined(start, [anchor.cell], end) for start, anchor, end in zip(starts, anchors, ends, strict=False)]
    return opening[len(opening) - len(cut.first) :], rows


def _cuts(opening: Words, runs: list[list[Cell]]) -> list[tuple[int, int]]:
    """How many cells a row could have before and after its anchor: the few that leave fewest over at either end."""
    inner = runs[:-1] or runs
    options = [
        (before, after)
        for before in range(1, len(opening) + 1)
        for after in range(max(0, len(inner[0]) - before), len(inner[0]) + 1)
    ]
    options.sort(key=lambda option: len(opening) - option[0] + abs(len(runs[-1]) - option[1]))
    return [(0, usual_width(inner)), *options[:_MOST_CUTS]]


@dataclass(frozen=True)
class _Cut:
    """One way to share the cells between two anchors out to the rows before and after them."""

    first: list[Cell]
    """The cells before the first anchor."""
    after: int
    rows: Rows
    """From each anchor to the next."""
    cost: float

    @classmethod
    def of(cls, before: int, after: int, opening: list[Cell], runs: list[list[Cell]]) -> "_Cut":
        first = opening[len(opening) - before :]
        example = runs[0][:after] + first if before else []
        # The last row is followed by no other's opening, so the first one's stands in for it.
        last = [runs[-1][:after] + first] if after else []
        placing = place_runs([*runs[:-1], *last], before + after, example)
        others = [row[after:] for row in placing.rows[: len(runs) - 1] if row]
        columns = [tuple(cell.text for cell in column if cell)[:2] for column in zip(*others, strict=True)]
        unlike = sum(misfit(cell.text, column) for cell, column in zip(first, columns, strict=False) if column)
        dropped_after = max(0, min(len(runs[-1]), len(runs[0])) - after)
        dropped = _DROPPED_BEFORE * (len(opening) - before) + _DROPPED_AFTER * dropped_after
        return cls(first, after, placing.rows, placing.cost + unlike + dropped)


def _cost(cut: _Cut) -> float:
    return cut.cost


def _rows_by_line(anchors: Words, opening: Words, runs: list[list[_Word]], has_circuits: bool) -> tuple[Words, Rows]:
    """A line to a row, but for merged cells, which have lines of their own or are left out."""
    opening = _opening_of(anchors[0], opening)
    starts, ends = [list(opening)], []
    for run, following in zip(runs[:-1], anchors[1:], strict=True):
        starts.append(_opening_of(following, run))
        ends.append(run[: len(run) - len(starts[-1])])
    ends.append(_last_row(anchors[-1], runs[-1], ends))
    tails = [_cells(end) for end in ends]
    sizes = [codes.size_in(anchor.text) if has_circuits else None for anchor in anchors]
    tails = [with_halves_fused(size, tail) for size, tail in zip(sizes, tails, strict=True)]
    after = place_runs(tails, usual_width(tails)).rows
    restore_times(sizes, after)
    if not opening and (column := _diameter_column(anchors, after)) is not None:
        _spread_centred(anchors, starts, after, column)
        starts = [[] for _ in anchors]
    before = _place_openings([_cells(start) for start in starts]).rows
    return opening, [_joined(a, [anchor.cell], b) for a, anchor, b in zip(before, anchors, after, strict=True)]


def _opening_of(anchor: _Word, run: Words) -> list[_Word]:
    """The cells before an anchor on its line, and the sizes on lines of their own just above it."""
    taken = [word for word in run if word.line == anchor.line]
    size = codes.size_in(anchor.text)
    for _, group in groupby(reversed(run[: len(run) - len(taken)]), key=lambda word: word.line):
        line = list(group)[::-1]
        if size is None or len(line) + len(taken) > 2 or not all(_states(size, word.text) for word in line):
            break
        taken = line + taken
    return taken


def _states(size: codes.Size, text: str) -> bool:
    value = least_value(text) or 0
    return value == size.lead or _THINNEST_SHAFT * size.diameter <= value <= size.diameter


def _last_row(anchor: _Word, run: list[_Word], others: list[list[_Word]]) -> list[_Word]:
    """It takes further lines only while it is shorter than the others."""
    shortest = min((len(other) for other in others if other), default=0)
    row: list[_Word] = []
    for line, group in groupby(run, key=lambda word: word.line):
        if line != anchor.line and len(row) >= shortest:
            break
        row += group
    return row


def _place_openings(starts: list[list[Cell]]) -> Placing:
    """The outer of two merged columns is the first to be left out."""
    width = max(map(len, starts))
    if width > 2:
        return place_runs([[*start, Cell("x")] for start in starts], width + 1).without_last()
    return Placing([[*[None] * (width - len(start)), *start] for start in starts], 0)


def _diameter_column(anchors: Words, rows: Rows) -> int | None:
    """The first column after the codes, if it has gaps and holds their diameters."""
    sizes = [codes.size_in(anchor.text) for anchor in anchors]
    filled = [(size, cell) for size, row in zip(sizes, rows, strict=True) if size and row and (cell := row[0])]
    holds_diameters = all(_states(replace(size, lead=0), cell.text) for size, cell in filled)
    return 0 if 0 < len(filled) < len(rows) and holds_diameters else None


def _spread_centred(anchors: Words, starts: list[list[_Word]], rows: Rows, column: int) -> None:
    """A merged cell between two rows is centred, so it covers as many rows above it as below."""
    sizes = [size and size.diameter for anchor in anchors for size in [codes.size_in(anchor.text)]]
    for at, start in enumerate(starts):
        for step in range(min(at, len(rows) - at) if start else 0):
            pair = (at - 1 - step, at + step)
            free = [row for place in pair if (row := rows[place]) and not row[column] and sizes[place] == sizes[at]]
            if len(free) < len(pair):
                break
            for row in free:
                row[column] = replace(start[0].cell, spanned=True)


def _whole_lines(lines: list[list[Cell]]) -> tuple[int, Rows]:
    """Without anchors, as on a facing page, only lines that each hold a row can be read."""
    is_full = [sum(shape(cell.text) in {"number", "dash"} for cell in line) >= _FEWEST_IN_A_LINE - 1 for line in lines]
    places = [at for at, full in enumerate(is_full) if full]
    body = [line for line in lines[places[0] : places[-1] + 1] if line] if places else []
    rows = place_runs(body, usual_width(body)).rows if len(body) == len(places) > 1 else []
    return (places[0], rows) if rows and all(rows) else (len(lines), [])
