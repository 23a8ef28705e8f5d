"""Puts the cells of an aligned grid under the right headings, undoing shifted rows and headings out of step."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from ballscrew.extract.alignment import align
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.headings import Heading, orphans, reflowed, rejoined, stacked
from ballscrew.extract.mapping import LOAD_FACTOR, Known, Texts, code_size, credible, shaped_texts, typical_size, usual
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.recipes import Recipe, matches
from ballscrew.extract.result import Note
from ballscrew.extract.shifts import unshifted
from ballscrew.extract.table import Draft, Entry, Line, Table, entries, shape

# One heading that fits better elsewhere is not worth two gaps.
_FIT = 2.0
_GAP = 1.2
# Of two equal fits, the one nearer the printed place is likelier.
_PER_COLUMN = 0.002
_FARTHEST_MOVE = 3


class _Fitter:
    """How well headings suit the columns of one table."""

    def __init__(self, columns: Sequence[Sequence[Entry]], recipe: Recipe, known: Known) -> None:
        self.columns = [tuple(entry.text for entry in column) for column in columns]
        self.fit = cache(lambda heading, slot: _fit(heading, self.columns[slot], recipe, known))

    def placed(self, headings: Sequence[Heading], slots: Sequence[int]) -> tuple[float, list[Heading]]:
        """A heading for each slot. Those that could as well belong next door are dropped rather than guessed."""

        def offers(item: int, slot: int) -> list[tuple[int, float]]:
            return [(1, _PER_COLUMN * abs(item - slot) - self.fit(headings[item], slots[slot]))]

        cost, pairs = align(len(headings), len(slots), offers, lambda _: _GAP, lambda _: _GAP, _FARTHEST_MOVE)
        sure = [(items[0], slot) for items, slot in pairs if self.fit(headings[items[0]], slots[slot]) > 0]
        fitted = [Heading()] * len(slots)
        for (item, slot), (next_item, next_slot) in pairwise([(-1, -1), *sure, (len(headings), len(slots))]):
            if item >= 0:
                fitted[slot] = headings[item]
            if next_item - item == next_slot - slot:
                fitted[slot + 1 : next_slot] = headings[item + 1 : next_item]
        return cost, fitted


def lay_out(draft: Draft, recipe: Recipe, sidecar: Sidecar, known: Known) -> Table:
    lines = [entries(row) for row in draft.body]
    width = len(lines[0])
    headings = sidecar.applied_to(stacked(draft.tiers)) or [Heading()] * width
    # Cells that were placed by their position on a page cannot be out of step.
    if any(cell.box for cell in draft.body[0]):
        return Table(draft.index, headings, lines)
    table = Table(draft.index, headings, unshifted(lines))
    known = known or typical_size(_coded_sizes(table.lines, recipe))
    if unit := sidecar.load_unit_of(recipe.kind.name):
        known = {**known, LOAD_FACTOR: FACTORS["N"][unit]}
    fitter = _Fitter([table.column(index) for index in range(width)], recipe, known)
    stranded = orphans(draft.tiers)
    if not draft.tiers or not (stranded or _out_of_step(headings, fitter)):
        return table
    filled = [index for index in range(width) if fitter.columns[index]]
    as_printed = sum(
        -fitter.fit(heading, slot) if heading and slot in filled else _GAP * bool(heading or slot in filled)
        for slot, heading in enumerate(headings)
    )
    orders = dict.fromkeys((tuple(sidecar.applied_to(order)), extra) for order, extra in reflowed(draft.tiers))
    tried = ((cost + extra, fitted) for order, extra in orders for cost, fitted in [fitter.placed(order, filled)])
    cost, fitted = min(tried, key=lambda found: found[0])
    if cost >= as_printed + stranded * _GAP / 2 - 0.1:
        return table
    note = Note("headings_realigned", "info", "The headings were out of step with their columns and were put back.")
    return Table(draft.index, fitted, [[line[index] for index in filled] for line in table.lines], [note])


def fit_headings(
    headings: list[Heading], columns: Sequence[Sequence[Entry]], recipe: Recipe, known: Known
) -> list[Heading]:
    return _Fitter(columns, recipe, known).placed(headings, range(len(columns)))[1]


def _coded_sizes(lines: list[Line], recipe: Recipe) -> list[float | None]:
    models = (next((entry.text for entry in line if entry and shape(entry.text) == "model"), None) for line in lines)
    return credible([code_size(recipe, text) for text in models if text])


def _out_of_step(headings: list[Heading], fitter: _Fitter) -> bool:
    """Values that look wrong are no ground alone: where each column has one heading, they are the vendor's."""
    filled = [slot for slot, column in enumerate(fitter.columns) if column]
    overhang = any(headings[max(filled, default=0) + 1 :])
    return overhang or not all(headings[slot] for slot in filled) or len(rejoined(headings)) < len(headings)


def _fit(heading: Heading, texts: Texts, recipe: Recipe, known: Known) -> float:
    if "model" in heading.own.concepts and any(shape(text) == "model" for text in texts):
        return _FIT
    if "oil" in heading.own.concepts:
        return _FIT / 2 * any(shape(text) == "text" for text in texts)
    verdicts = []
    for match in matches(heading, recipe):
        rule, named = match.rule, match.sure or match.score > 2
        if rule.name in known and not match.sure:
            # On a facing page, a second "length" is not the nut's.
            continue
        has_shape = shaped_texts(rule, texts)
        in_range = usual(rule, heading, texts, known) if has_shape else None
        if has_shape and in_range is not False:
            if rule.of is None or in_range or named:
                # Few columns are as large as ratings, so one that suits a rating says twice as much.
                verdicts.append((_FIT if named else _FIT / 2) * (1 + (rule.is_load and bool(in_range))))
        # A table in the wrong unit has loads that fit nothing, and must stay as it is.
        elif named and has_shape is not None and not (has_shape and (rule.is_force or rule.of)):
            verdicts.append(-_FIT if match.sure else -_FIT / 8 * (rule.field.type == "DOUBLE"))
    return max(verdicts, default=0)
