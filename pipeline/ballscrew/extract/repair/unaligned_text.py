"""Rebuilds rows and columns from a text layer, where empty cells left no trace and rows run over several lines."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from ballscrew.extract.alignment import align
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.ranges import Known, Texts, has_form, is_usual, typical_size
from ballscrew.extract.matching.sizes import code_size
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.heading_fit import Fitter
from ballscrew.extract.repair.shifted_rows import WRONG_SHAPE, Neighbours, misfit
from ballscrew.extract.repair.unaligned_headings import columns_before_model, headings_by_period, headings_in_order
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import BodyLine, Entry, HeadedTable, Section
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

RowEntries = list[Entry]
_MODEL_HEADING = Heading(field="model")
_DROPPED_CELL = 6.0
_SIGNED = re.compile(r"[-+] ?0[.,]\d+")


def lay_out_unaligned(
    section: Section, kind: KindSpec, sidecar: Sidecar, known: Known, with_models: bool
) -> HeadedTable:
    lines = _tokens(section.body)
    if with_models and (periodic := _periodic(section, kind, lines)):
        return periodic
    width = _commonest_length(lines)
    headings = sidecar.applied_to(headings_in_order(section.tiers, kind, width - with_models))
    if with_models:
        before = max(columns_before_model(section.tiers, headings), *(_model_place(line) or 0 for line in lines))
        if not any("model" in heading.own.concepts for heading in headings):
            headings.insert(before, _MODEL_HEADING)
        records = _records_by_model(lines, max(len(headings), width) - before, before)
        known = typical_size([_size_of(record, kind) for record in records])
    else:
        records = _records_by_length(lines, max(len(headings), *map(len, lines)))
    plain_records = [record for record in records if _stack_height(record) <= 1]
    longest = max(map(len, plain_records), default=0)
    lengths = [len(record) for record in plain_records]
    if longest > len(headings) and lengths.count(len(headings)) < 3 * lengths.count(longest):
        full = [record for record in plain_records if len(record) == longest]
        # Rows without a model lose cells towards their end, so all of them speak for the first columns.
        columns = [
            tuple(each[at].text for each in (full if with_models or 2 * at >= longest else plain_records) if each[at:])
            for at in range(longest)
        ]
        headings = Fitter(columns, kind, known).placed(headings, range(longest))[1]
    complete: dict[int, BodyLine] = {
        index: list(record)
        for index, record in enumerate(records)
        if len(record) == len(headings) and _stack_height(record) <= 1
    }
    neighbours = Neighbours(complete)
    placed = [
        complete.get(index)
        or place(record, headings, kind, neighbours.around(index), typical_size([_size_of(record, kind)]))
        for index, record in enumerate(records)
    ]
    return HeadedTable(section.index, headings, placed)


def place(
    record: RowEntries, headings: Sequence[Heading], kind: KindSpec, near: Sequence[Texts], known: Known
) -> BodyLine:
    """Spread a short row over the columns. Where models are stacked, a column may take a value for each."""
    height = _stack_height(record)
    fields = [[match.field for match in matches(heading, kind)] for heading in headings]
    merged = [any(field.merged for field in column) for column in fields]

    @cache
    def unlike(text: str, slot: int) -> float:
        if headings[slot].field == "model" or "model" in headings[slot].own.concepts:
            return WRONG_SHAPE * (not is_code(text))
        expected = (
            WRONG_SHAPE * (not has_form(field, text)) + (is_usual(field, headings[slot], (text,), known) is False)
            for field in fields[slot]
        )
        by_rule = min(expected, default=0) if shape(text) != "dash" else 0
        return max(by_rule, misfit(text, near[slot])) if near else by_rule

    def offers(item: int, slot: int) -> Iterator[tuple[int, float]]:
        yield 1, unlike(record[item].text, slot)
        stack = record[item : item + height]
        if height > 1 and len({entry.cell.line for entry in stack}) == height:
            yield height, max(unlike(entry.text, slot) for entry in stack) + 0.2 * merged[slot]

    slack = len(record) if height > 1 else 0
    _, pairs = align(
        len(record), len(headings), offers, lambda _: _DROPPED_CELL, lambda slot: 0.3 if merged[slot] else 1, slack
    )
    line: BodyLine = [None] * len(headings)
    for items, slot in pairs:
        line[slot] = record[items[0]].saying("\n".join(record[item].text for item in items))
    return line


def _tokens(body: Sequence[Sequence[Cell]]) -> list[RowEntries]:
    """Each line's cells, with split model codes joined and two-line tolerances dropped."""
    lines: list[RowEntries] = []
    open_tolerance = False
    for row in body:
        line = [Entry(cell, index) for index, cell in enumerate(row) if not codes.is_mark(cell.text)]
        if line and lines and (open_tolerance or _SIGNED.fullmatch(plain(line[0].text))):
            previous = lines.pop()
            previous = previous[:-1] if previous[-1].text == "0" else previous
            line = previous + line[line[0].text == "0" :]
        open_tolerance = bool(line) and plain(line[-1].text).startswith("+")
        if line := [entry for entry in line if not _SIGNED.fullmatch(plain(entry.text))]:
            lines.append(line)
    # The last line of a table's last tolerance is often cut off with the notes below.
    has_tolerances = any(_SIGNED.fullmatch(plain(row[0].text)) for row in body)
    if has_tolerances and lines and [entry.text for entry in lines[-1][1:][-1:]] == ["0"]:
        lines[-1].pop()
    return lines


def _commonest_length(lines: list[RowEntries]) -> int:
    weights: Counter[int] = Counter()
    for line in lines:
        weights[len(line)] += len(line)
    return weights.most_common(1)[0][0]


def _model_place(line: RowEntries) -> int | None:
    return next((index for index, entry in enumerate(line[:3]) if is_code(entry.text)), None)


def _stack_height(record: RowEntries) -> int:
    place = _model_place(record)
    return 0 if place is None else len(codes.split_models(record[place].text))


def _size_of(record: RowEntries, kind: KindSpec) -> float | None:
    place = _model_place(record)
    return None if place is None else code_size(kind, record[place].text)


def _records_by_model(lines: list[RowEntries], from_model: int, before: int) -> list[RowEntries]:
    """A model starts a row. Lines after it fill that row; what is left over leads the next one."""
    records: list[RowEntries] = []
    leading: RowEntries = []
    for line in lines:
        place = _model_place(line)
        last = records[-1] if records else []
        filled = len(last) - (_model_place(last) or 0)
        if place == 0 and last and filled == 1:
            last[-1] = last[-1].saying(f"{last[-1].text}\n{line[0].text}")
            last += line[1:]
        elif place is not None:
            records.append((leading + line)[max(0, len(leading) + place - 2) :])
            leading = []
        elif last and (_stack_height(last) > 1 or filled + len(line) <= from_model or len(line) > max(before, 2)):
            last += line
        else:
            leading += line
    return records


def _records_by_length(lines: list[RowEntries], width: int) -> list[RowEntries]:
    if opened := _records_by_opening(lines, width):
        return opened
    records: list[RowEntries] = []
    for line in lines:
        if records and len(records[-1]) + len(line) <= width:
            records[-1] += line
        else:
            records.append(list(line))
    return records


def _records_by_opening(lines: list[RowEntries], width: int) -> list[RowEntries] | None:
    """Rows that open with a line of merged cells, and go on with a line for each shaft length. The first is kept."""
    starts = [at for at, line in enumerate(lines) if len(line) == len(lines[0])]
    groups = [lines[start:end] for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)]
    if len(lines[0]) >= width or len(groups) < 2 or any(len(group) < 3 for group in groups):
        return None
    firsts = [{len(line): line for line in reversed(group)} for group in groups]
    records = [
        [entry for line in group if first[len(line)] is line for entry in line]
        for group, first in zip(groups, firsts, strict=True)
    ]
    return records if len({len(record) for record in records}) == 1 else None


def _periodic(section: Section, kind: KindSpec, lines: list[RowEntries]) -> HeadedTable | None:
    """Read a table whose cells wrap so much that only their count shows where a row ends."""
    if sum("model" in meaning(cell.text).concepts for tier in section.tiers for cell in tier) < 2:
        return None
    cells: RowEntries = []
    for entry in (entry for line in lines for entry in line):
        if cells and entry.text.startswith("(") and shape(entry.text) == "text":
            cells[-1] = cells[-1].saying(f"{cells[-1].text} {entry.text}")
        elif cells and entry.column == 0 and _lists_another_model(entry.text, cells[-1].text):
            cells[-1] = cells[-1].saying(f"{cells[-1].text}\n{entry.text}")
        else:
            cells.append(entry)
    for width in range(3, min(24, len(cells) // 2 + 1)):
        if len(cells) % width == 0:
            columns = [cells[start::width] for start in range(width)]
            if headings := headings_by_period(section.tiers, kind, columns):
                rows = [cells[start : start + width] for start in range(0, len(cells), width)]
                return HeadedTable(
                    section.index,
                    headings,
                    [[replace(entry, column=at) for at, entry in enumerate(row)] for row in rows],
                )
    return None


def _lists_another_model(text: str, cell: str) -> bool:
    """Whether a line adds a code to the cell before it that differs only in its letters."""
    forms = {re.sub("[A-Z]", "A", codes.model_code(code)) for code in (text, cell.split("\n")[0])}
    return shape(text) == shape(cell) == "model" and len(forms) == 1
