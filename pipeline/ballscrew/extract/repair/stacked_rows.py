"""Records of several models: their codes one under the other, a whole row, and perhaps the cells that differ."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf, log
from statistics import mean

from ballscrew.extract.alignment import shift
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.repair.row_anchors import LooseCell, Words, cells_after, is_model, is_screw
from ballscrew.extract.repair.row_pattern import usual_width
from ballscrew_checks.evidence.groups import grouped

# A longer block's lengths, ratings, moments and mass are this many times the standard one's.
_USUAL_GROWTH, _MOST_GROWTH = 1.35, 3.0
# Fewer cells would fit almost any row. Two ratings, a length and a mass always differ.
_FEWEST_OWN = 4
_MOST_STRETCHES = 4
_MOST_MISFITS = 0.2


def with_models_joined(words: Words) -> list[LooseCell]:
    """Codes of one size on lines that follow each other become one cell, with a line for each."""
    joined: list[LooseCell] = []
    on_line = Counter(word.line for word in words)
    for word in words:
        last = joined[-1] if joined else None
        if last and last.line != word.line and on_line[last.line] == 1 and _share_a_row(last.text, word.text):
            joined[-1] = LooseCell(replace(last.cell, text=f"{last.text}\n{word.text}"), word.line)
        else:
            joined.append(word)
    return joined


def _share_a_row(stack: str, code: str) -> bool:
    if not (is_model(stack) and is_model(code)) or code in stack.split("\n"):
        return False
    first, model = codes.first_model(stack), codes.model_code(code)
    is_of_one_size = codes.leading_size(first) == codes.leading_size(model) is not None
    return is_of_one_size and first[0] == model[0] and not is_screw(model)


def models_in(anchor: LooseCell) -> int:
    return anchor.text.count("\n") + 1


def with_own_cells_stacked(words: Words, chain: list[int]) -> Words:
    """Where a second model's own cells follow the first one's row, each goes under the cell that it replaces."""
    by_count = grouped(chain, lambda at: models_in(words[at]))
    if not by_count.get(2):
        return words
    runs = {at: words[at + 1 : after] for at, after in pairwise(chain)} | {chain[-1]: cells_after(words, chain[-1])}
    length = usual_width([[word.cell for word in runs[at]] for at in by_count[2]])
    # A page's number may follow the last record.
    runs[chain[-1]] = runs[chain[-1]][:length]
    records = {at: runs[at] for at in by_count[2] if len(runs[at]) == length}
    singles = [[word.cell for word in runs[at]] for at in by_count.get(1, ())]
    widths = [usual_width(singles)] if singles else range(length // 2 + 1, length)
    # The narrowest row comes first: the end of the own cells fits too, if their start is taken for part of the row.
    columns = next(filter(None, (_own_columns(list(records.values()), width) for width in widths if records)), None)
    result = list(words)
    for at, record in reversed(records.items()) if columns else ():
        result[at + 1 : at + 1 + length] = _stacked(record, columns or ())
    return result


def _own_columns(records: Sequence[Words], width: int) -> list[int] | None:
    """The column of each cell after the first `width`, which is the same in every record."""
    own = len(records[0]) - width
    if not _FEWEST_OWN <= own < width:
        return None

    def misfit(item: int, slot: int) -> float:
        growths = [_growth(record[slot].text, record[width + item].text) for record in records]
        usual = [abs(log(growth / _USUAL_GROWTH)) for growth in growths if 1 < growth <= _MOST_GROWTH]
        return mean(usual) if len(usual) >= (1 - _MOST_MISFITS) * len(records) else inf

    if not _can_be_placed(own, width, misfit):
        return None
    # Own cells stand together, so each further stretch of them costs.
    slots = shift(range(own), width, misfit, penalty=1)
    stretches = len({slot - item for item, slot in enumerate(slots)})
    return slots if stretches <= min(_MOST_STRETCHES, own / 2) else None


def _can_be_placed(own: int, width: int, misfit: Callable[[int, int], float]) -> bool:
    slots = iter(range(width))
    return all(any(misfit(item, slot) < inf for slot in slots) for item in range(own))


def _growth(first: str, second: str) -> float:
    one, other = least_value(first), least_value(second)
    return other / one if one and other else 0


def _stacked(record: Words, columns: Sequence[int]) -> list[LooseCell]:
    row = list(record[: -len(columns)])
    for column, own in zip(columns, record[-len(columns) :], strict=True):
        row[column] = replace(row[column], cell=replace(row[column].cell, text=f"{row[column].text}\n{own.text}"))
    return row
