"""Places the labels of one page over its columns, a sequence at a time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from math import inf

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.specs import RATINGS, FieldSpec, KindSpec
from ballscrew.extract.streams.label_fit import FIRM, LOOSE, NEVER, PINNED, UNLIKELY, Judge
from ballscrew.extract.streams.label_order import Label, Span, best_order
from ballscrew.extract.streams.labels import is_model_label, is_prose
from ballscrew.extract.streams.tokens import Form
from ballscrew.extract.structure.headers import Heading

# What a column is worth to a label that surely has one, and to words that may head a group instead.
_FOR_A_LEAF, _FOR_WORDS = 1.2, 0.4
_LEAF_LEFT_OUT, _WORDS_LEFT_OUT = 0.8, 0.15
# The block that is rated higher is the longer one.
_STACKED, _LONGER = -0.2, 0.8
# The main dimensions open a tier and stand together. Further on, a column may have its label in another tier.
_MAIN_DIMENSIONS, _GAP_AT_THE_START, _GAP = 3, 1.1, 0.45
# The labels nearest the rows are the likeliest to be in order.
_OVER_THE_FIRST, _OVER_THE_LAST, _ENDS_A_TIER = 0.7, 1.5, 0.4
_ACROSS_TIERS = 1.2
_LEAST_SCORE = 1.8
_COUNTED = frozenset({Form.NUMBER, Form.PRODUCT, Form.ENTRY})
_ROUNDS, _MOST_SEQUENCES, _LONG = 3, 5, 5


class PageLabels:
    def __init__(self, labels: Sequence[Heading], columns: range, judge: Judge, headings: dict[Span, Heading]) -> None:
        """`headings` has the columns that are taken, and gets those that this finds."""
        self._labels, self._columns, self._judge, self._headings = labels, columns, judge, headings
        # The model's label spans all tiers, and so stands in the order of none.
        self._own = [at for at, label in enumerate(labels) if label and not (is_model_label(label) or is_prose(label))]
        self._symbols = {at for at in self._own if _is_symbol(labels[at], judge.kind)}
        self._leaves = self._symbols | {at for at in self._own if _names_one_column(labels[at], judge.kind)}
        self._in_order = list(map(self._in_its_place, range(len(self._own))))
        self._gains: dict[int, dict[Span, float]] = {}
        self._found_for_gains = 0
        self.settled: dict[int, Span] = {}

    def place(self) -> None:
        """The pins of all tiers come first, and each further round has what the last one settled to go by."""
        self._place_lone_fits()
        for round_ in range(0 if self._has_torn_symbols() else _ROUNDS):
            self._place_symbols_under_words()
            known = len(self.settled)
            if self._judge.count_found != self._found_for_gains:
                self._gains, self._found_for_gains = {}, self._judge.count_found
            waiting, claimed = set(self._own), set() if round_ else set(self._columns)
            for _ in range(_MOST_SEQUENCES):
                if not self._place_a_sequence(waiting, claimed, pins_only=not round_):
                    break
            if round_ and len(self.settled) == known:
                break
        for at, span in self.settled.items():
            self._headings.setdefault(span, self._labels[at])
        if not self._has_torn_symbols():
            self._put_words_over_symbols()
        for span in [span for span in self._headings if span[0] in self._columns and self._may_be_half_a_stack(span)]:
            del self._headings[span]

    def _has_torn_symbols(self) -> bool:
        """Two in a row are alike, as `D D` is for D and D1 in text that was given by its height on the page.

        That mixes up the tiers too. A drawing may repeat its D6, and a dimension C may stand beside the rating C.
        """
        symbols = [self._labels[at].text if at in self._symbols else "" for at in self._own]
        twice = {one for one, other in pairwise(symbols) if one == other} - {"", "C"}
        return any(text[-1].isupper() for text in twice)

    def _may_be_half_a_stack(self, span: Span) -> bool:
        """Its neighbour has no label, and could hold another model's value for the same one."""
        label, height, taken = self._headings[span], self._judge.pooled.height, self._taken() - {span[0]}
        starts = range(max(self._columns[0], span[0] - height + 1), span[0] + 1) if span[1] - span[0] < height else ()
        return any(taken.isdisjoint(range(at, at + height)) and self._judge.may_be_stacked(label, at) for at in starts)

    def _settle(self, at: int, span: Span) -> None:
        self.settled[at] = span
        if not self._is_a_bare_force(at):
            self._headings.setdefault(span, self._labels[at])
            self._judge.note(self._labels[at], span[0])

    def _is_a_bare_force(self, at: int) -> bool:
        """Such as "(kN)", which leaves its column open to the label of a rating."""
        label = self._labels[at]
        return label.is_force and not (label.own.is_worded or label.own.symbols)

    def _place_lone_fits(self) -> None:
        """A label of one meaning that the codes bear out in one column alone, or whose words and values both do."""
        for at in self._own:
            label, taken, found = self._labels[at], self._taken(), self._judge.meanings(self._labels[at])
            least = FIRM if found and found[0].sure else PINNED if at in self._symbols and len(found) == 1 else inf
            fitting = [
                each
                for each in self._columns
                if each not in taken and least < inf and self._judge.fit(label, each) >= least
            ]
            is_printed_once = (
                not label.symbols or sum(self._labels[other].symbols == label.symbols for other in self._own) == 1
            )
            if len(fitting) == 1 and is_printed_once and at not in self.settled:
                self._settle(at, (fitting[0], fitting[0] + 1))

    def _place_symbols_under_words(self) -> None:
        """Where words have found a field's column, its symbol in the tier below has too."""
        printed = Counter(self._labels[at].symbols for at in self._symbols)
        for at in sorted(self._symbols - self.settled.keys()):
            label, lettered = self._labels[at], {span for other, span in self.settled.items() if other in self._symbols}
            spans = [each for each in self.settled.values() if each not in lettered and self._may_share(at, each)]
            if spans and printed[label.symbols] == 1 and not label.own.is_worded and self._fit(at, spans[0]) >= FIRM:
                self.settled[at] = spans[0]

    def _taken(self) -> set[int]:
        return {at for span in self._headings for at in range(*span)}

    def _place_a_sequence(self, waiting: set[int], claimed: set[int], pins_only: bool) -> bool:
        """Its labels leave `waiting`, and its columns join `claimed`, where only a pin can settle a later label."""
        taken, forms = self._taken(), self._judge.forms
        free = [form is Form.NUMBER and at in self._columns and at not in taken for at, form in enumerate(forms)]
        open_ones = [at for at in self._columns if at not in taken and forms[at] in _COUNTED] or self._columns
        reach = range(open_ones[0], open_ones[-1] + 1)
        labels = [self._label(place, waiting, taken) for place in range(len(self._own))]
        order = best_order(labels, [form in _COUNTED for form in forms], reach)
        tried = {self._own[place] for place, _ in order.close} & waiting
        if order.score < _LEAST_SCORE or not tried:
            return False
        found = {self._own[place]: span for place, span in order.clear.items()}
        closed = set(self._between_pins(found, free, taken))
        for at, span in found.items():
            is_a_pin, meaning = self._is_a_pin(at, span), self._meaning(at)
            suits = is_a_pin or at in closed or (at in self._symbols and self._fit(at, span) >= LOOSE)
            is_in_a_long_run = at in closed and len(closed) >= _LONG and not pins_only
            is_a_named_pin = is_a_pin and meaning is not None
            is_open = span[0] not in claimed or is_a_named_pin or is_in_a_long_run
            # A rating or a mass may be in a misprinted unit.
            is_possible = self._fit(at, span) > UNLIKELY or (meaning is not None and meaning.unit != "mm")
            if at not in self.settled and suits and is_open and is_possible:
                self._settle(at, span)
        waiting -= tried
        claimed |= {column for _, span in order.close for column in range(*span)}
        return True

    def _is_a_pin(self, at: int, span: Span) -> bool:
        """The column suits the label firmly, and its free neighbours do not."""
        beside = {span[0] - 1, span[1]}.intersection(self._columns) - self._taken()
        fit = self._fit(at, span)
        is_a_rating = any(match.field.name in RATINGS for match in self._judge.meanings(self._labels[at]))
        return fit >= FIRM and (is_a_rating or all(self._judge.fit(self._labels[at], each) < fit for each in beside))

    def _label(self, place: int, waiting: set[int], taken: set[int]) -> Label:
        at, label = self._own[place], self._in_order[place]
        if at in self.settled:
            gains = {self.settled[at]: (_FOR_A_LEAF + PINNED) * (at in waiting)}
            return label._replace(gains=gains, skip=inf if at in self._symbols else label.skip)
        if at not in waiting:
            return label
        own = self._gains_of(at).items()
        gains = {span: gain for span, gain in own if taken.isdisjoint(range(*span)) or self._may_share(at, span)}
        return label._replace(gains=gains)

    def _in_its_place(self, place: int) -> Label:
        """What a label costs and gains by its neighbours alone."""
        at, before = self._own[place], self._own[max(0, place - _MAIN_DIMENSIONS) : place]
        is_main = at in self._symbols and (place < _MAIN_DIMENSIONS or not self._symbols.issuperset(before))
        return Label(
            {},
            _GAP_AT_THE_START if is_main and self._symbols.intersection(before[-1:]) else _GAP,
            _LEAF_LEFT_OUT if at in self._leaves else _WORDS_LEFT_OUT,
            _ACROSS_TIERS * self._opens_a_tier(at),
            _OVER_THE_FIRST * self._opens_a_tier(at),
            _OVER_THE_LAST if at == self._own[-1] else _ENDS_A_TIER * self._ends_a_tier(at),
            frozenset(match.field for match in self._judge.meanings(self._labels[at])[:1]),
        )

    def _may_share(self, at: int, span: Span) -> bool:
        """A column that has a label is open only to another for the same field, or to that field's unit."""
        if (there := self._headings.get(span)) is None:
            return False
        fields = {match.field for match in matches(there, self._judge.kind)}
        found = self._judge.meanings(self._labels[at])
        # D may be the shaft's diameter, but is as often the nut's.
        is_ambiguous = at in self._symbols and len(found) > 1 and self._fit(at, span) < PINNED
        own = {match.field for match in found[:1] if not is_ambiguous}
        return any(field.is_load for field in fields) if self._is_a_bare_force(at) else bool(own & fields)

    def _meaning(self, at: int) -> FieldSpec | None:
        """The field that a label names beyond doubt."""
        found = self._judge.meanings(self._labels[at])
        return next((match.field for match in found if match.sure or match.field.is_force), None)

    def _opens_a_tier(self, at: int) -> bool:
        before = self._own[: self._own.index(at)][-2:]
        return not before or (at in self._symbols and len(before) > 1 and self._symbols.isdisjoint(before))

    def _ends_a_tier(self, at: int) -> bool:
        after = self._own[self._own.index(at) + 1 :][:1]
        return not after or any(at in such and after[0] not in such for such in (self._symbols, self._leaves))

    def _between_pins(self, found: dict[int, Span], free: list[bool], taken: set[int]) -> Iterator[int]:
        """The labels in unbroken sequences from one pin to another: a firm fit, or a tier's end at the columns' end."""

        def is_pinned(at: int, onward: range, is_at_an_end: bool) -> bool:
            has_room = any(free[each] for each in takewhile(lambda each: each not in taken, onward))
            return at in self.settled or self._is_a_pin(at, found[at]) or (is_at_an_end and not has_room)

        sequences = [list(found)[:1]]
        for before, at in pairwise(found):
            lacks_a_leaf = any(each in self._leaves for each in self._own if before < each < at)
            # Words that may head groups fill columns by chance.
            is_chance = len(found) < len(self._own) and any(map(self._may_head_a_group, (before, at)))
            if lacks_a_leaf or is_chance or any(free[found[before][1] : found[at][0]]):
                sequences.append([])
            sequences[-1].append(at)
        for own in sequences:
            firsts = [at for at in own if is_pinned(at, range(found[at][0] - 1, -1, -1), self._opens_a_tier(at))]
            lasts = [at for at in own if is_pinned(at, range(found[at][1], len(free)), self._ends_a_tier(at))]
            yield from (at for at in own if firsts and lasts and firsts[0] <= at <= lasts[-1] and firsts[0] < lasts[-1])

    def _may_head_a_group(self, at: int) -> bool:
        return at not in self._leaves and not self._judge.meanings(self._labels[at])

    def _gains_of(self, at: int) -> dict[Span, float]:
        if at not in self._gains:
            label, judge, height = self._labels[at], self._judge, self._judge.pooled.height
            worth = _FOR_A_LEAF if at in self._leaves else _FOR_WORDS
            fits = {column: fit for column in self._columns if (fit := judge.fit(label, column)) > NEVER}
            self._gains[at] = {(column, column + 1): worth + fit for column, fit in fits.items()}
            as_a_stack = _LONGER if any(match.field.largest for match in judge.meanings(label)) else _STACKED
            for column, fit in fits.items() if height > 1 else ():
                if fit >= 0 and column + height - 1 in fits and judge.may_be_stacked(label, column):
                    self._gains[at][column, column + height] = worth * height + fit + as_a_stack
        return self._gains[at]

    def _fit(self, at: int, span: Span) -> float:
        return self._judge.fit(self._labels[at], span[0])

    def _put_words_over_symbols(self) -> None:
        """A tier of words such as "Height, Width, Length" has its place where a symbol below is one's own."""
        kind = self._judge.kind
        run = [at for at in self._own if at not in self._symbols and at not in self.settled]
        run = [at for at in run if {match.field.name for match in matches(self._labels[at], kind)} - RATINGS]
        labels = [Label(dict(self._places_for_words(at)), _GAP) for at in run]
        order = best_order(labels, [True] * len(self._judge.forms), range(0))
        found = {run[place]: span for place, span in order.clear.items()}
        pinned = {at for at, span in found.items() if labels[run.index(at)].gains[span] >= PINNED}
        for at, span in found.items():
            is_beside = any(found[other][0] == span[1] or found[other][1] == span[0] for other in pinned)
            # The word may head a group, whose own dimension comes first and whose others may be as large.
            is_first = all(other[0] >= span[0] for other in labels[run.index(at)].gains)
            if at in pinned or (is_beside and is_first):
                self._headings[span] = _above(self._labels[at], self._headings.get(span, Heading()))

    def _places_for_words(self, at: int) -> Iterator[tuple[Span, float]]:
        label, judge = self._labels[at], self._judge
        taken = {each for span in self._headings for each in range(*span)}
        named = {match.field for match in matches(label, judge.kind)[:1]}
        symbols = {span: below for span, below in self._headings.items() if below.symbols and not below.own.is_worded}
        bare = {(column, column + 1): Heading() for column in self._columns if column not in taken}
        for span, below in (symbols | bare).items():
            is_its_symbol = any({*below.symbols} & {*each.symbols, *each.qualified} for each in named)
            is_open = span[0] in self._columns and (is_its_symbol or not judge.meanings(below))
            if is_open and judge.bears_out(_above(label, below), span[0], named):
                yield span, PINNED if is_its_symbol else FIRM


def _above(words: Heading, symbol: Heading) -> Heading:
    return replace(symbol, parts=(*words.parts, *symbol.parts), groups=words.groups)


def _is_symbol(label: Heading, kind: KindSpec) -> bool:
    """Unlike a word that ends like one."""
    return bool(label.own.symbols) and (not label.own.unknown or bool(matches(label, kind)))


def _names_one_column(label: Heading, kind: KindSpec) -> bool:
    """Unlike the words over a group, which may have its unit too."""
    said = label.own
    heads_a_group = bool(said.concepts & {"size", "moment"}) or said.concepts == {"load"}
    has_a_unit = bool(said.units) and not heads_a_group and (said.is_worded or label.is_force)
    return has_a_unit or any(match.sure for match in matches(label, kind))
