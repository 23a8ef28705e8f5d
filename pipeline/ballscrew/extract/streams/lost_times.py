"""A text layer may lose the sign of 1×2.5, which leaves `12.5`, or `1` and `2.5`. The turns in the codes show it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import log

from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.model_codes import Size, size_in
from ballscrew.extract.streams.records import Record
from ballscrew.extract.structure.table import Cells

_FUSED = re.compile(r"([1-8])([0-4](?:\.\d\d?)?)")
_MOST = 0.7


def with_halves_fused(records: Sequence[Record]) -> list[Record]:
    """So that each has as many cells as those in which the two numbers ran together."""
    return [_fused(record, _size(record)) for record in records]


def _fused(record: Record, size: Size | None) -> Record:
    tokens = record.tokens
    start = tokens.index(record.anchor) + 1 if size and record.anchor else len(tokens)
    for at in range(start, len(tokens) - 1):
        one, text = tokens[at], tokens[at].text + tokens[at + 1].text
        is_size = at < start + 2 and least_value(one.text) in record.stated
        if len(one.text) == 1 and not is_size and _gives_turns(text, size):
            both = replace(one, cell=replace(one.cell, text=text), magnitude=log(float(text)))
            return replace(record, tokens=[*tokens[:at], both, *tokens[at + 2 :]])
    return record


def with_times_restored(records: Sequence[Record], rows: Sequence[Cells | None]) -> Sequence[Cells | None]:
    """In the first column whose numbers, split after one digit, mostly multiply to the turns in the codes."""
    coded = [(size, row) for size, row in zip(map(_size, records), rows, strict=True) if size and row]
    for column in range(len(coded[0][1]) if coded else 0):
        filled = [(size, row[column].text) for size, row in coded if row[column].text]
        are_diameters = all(0.65 < (least_value(text) or 0) / size.diameter < 1.15 for size, text in filled)
        if not are_diameters and sum(_gives_turns(text, size) for size, text in filled) > _MOST * len(filled):
            return [row and _with_times(row, column) for row in rows]
    return rows


def _with_times(row: Cells, column: int) -> Cells:
    fused = _FUSED.fullmatch(row[column].text)
    return (*row[:column], replace(row[column], text="×".join(fused.groups())), *row[column + 1 :]) if fused else row


def _size(record: Record) -> Size | None:
    return size_in(record.anchor.text) if record.anchor else None


def _gives_turns(text: str, size: Size | None) -> bool:
    """A code may round its turns down, and that of a preloaded nut may count both halves."""
    fused = _FUSED.fullmatch(text)
    if fused is None or size is None or size.turns is None:
        return False
    turns = int(fused[1]) * float(fused[2])
    return -0.1 < turns - size.turns < 0.7 or abs(2 * turns - size.turns) < 0.11
