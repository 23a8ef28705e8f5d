"""The model codes that a document prints in tables, less those that published rows account for."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ballscrew.extract.census.runs import FEWEST_IN_A_ROW, Run, family, is_worth_reading
from ballscrew.extract.census.words import PrintedLine, Sort, Spot, words_of
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.specs import OTHER, RATINGS, trade_kind
from ballscrew.text.memo import remembered
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.kinds import PRODUCT_KINDS

_NEAR_LINES = 8
# A drawing and a small table of parts may stand between the models and their ratings on the facing page.
_FACING_TABLES, _FACING_LINES = 2, 400
_LONGEST_VARIANT = 3
# A model may open and close its row. A code that recurs more often is that of a part which many rows share.
_MOST_PRINTINGS = 2
_NUMBERED_SYMBOL = re.compile(r"[A-Z]+(\d)(?:[A-Z]+\d)?")
_ORDERED_LENGTH = re.compile(r"\s\+ ?\d+L")
_FROM_PROSE = frozenset({"title", "text", "inferred"})


class UnreadCode(NamedTuple):
    code: str
    spot: Spot
    run: Run


class _Printed(NamedTuple):
    model: str
    line: int
    run: Run


@remembered
def code_key(code: str) -> str:
    """Its letters and digits."""
    return re.sub(r"[\W_]", "", codes.model_code(code))


class _Codes:
    """The codes that rows hold, each as its key."""

    def __init__(self, rows: Sequence[ExtractedRow]) -> None:
        products = {kind.name for kind in PRODUCT_KINDS}
        named = [(row, code_key(str(row.get("model")))) for row in rows if row.get("model")]
        self.products = {key for row, key in named if row.kind in products}
        self.rated = {key for row, key in named if not RATINGS.isdisjoint(row.values)}
        self.series = {family(str(row.get("model"))) for row, _ in named if row.kind != OTHER}
        self.mentioned = {key for _, key in named} | {key for row in rows for key in _parts_named(row)}
        self.symbols = {name for row in rows for name in row.attributes} - self.series
        # A table may print the series once, or in a cell of its own.
        self.sizes = {re.sub("^[A-Z]+", "", key) for _, key in named} - self.products
        self._sorted = sorted(self.products | self.sizes)

    def has_longer(self, key: str) -> bool:
        """Whether it is the size of some products: BNF2005 of BNF2005-5."""
        at = bisect_left(self._sorted, key)
        longer = (model for model in self._sorted[at : at + 40] if model.startswith(key))
        return any(_is_a_break(key, model[len(key) :]) for model in longer)

    def added_to_a_product(self, key: str) -> str | None:
        """What follows a product's code in it, as in an order."""
        ends = (end for end in reversed(range(len(key))) if key[:end] in self.products)
        return next((key[end:] for end in ends if _is_a_break(key[:end], key[end:])), None)


def _parts_named(row: ExtractedRow) -> Iterator[str]:
    """The codes of a row's bearing, nipple or equivalents. One of its own series is another product's."""
    own = family(str(row.get("model") or ""))[:2]
    values = (value for value in (*row.values.values(), *row.attributes.values()) if value.origin not in _FROM_PROSE)
    words = (word for value in values if value.cell for word in words_of(value.cell.text) if word.sort is Sort.CODE)
    return (code_key(word.text) for word in words if family(word.text)[:2] != own or RATINGS.isdisjoint(row.values))


def _is_a_break(start: str, rest: str) -> bool:
    """LM1 is not the start of LM10, but turns may follow a screw's four digits."""
    return not (start[-1:].isdigit() and rest[:1].isdigit()) or start[-4:].isdigit()


def count_codes(
    runs: Sequence[Run],
    unread_ratings: Collection[Run],
    lost_lines: Collection[int | None],
    rows: Sequence[ExtractedRow],
) -> tuple[int, list[UnreadCode]]:
    """How many products' codes were read, and the codes that were not."""
    published = _Codes(rows)
    rated_nearby = set(_by_unread_ratings([run for run in runs if run.is_table], unread_ratings))
    listed = list(_in_tables(runs, published))
    forms = Counter((run, _form(model)) for run, model in {(each.run, each.model) for each in listed})
    unread: dict[str, UnreadCode] = {}
    # A code is best shown where its ratings are.
    for each in sorted(listed, key=lambda each: each.run not in rated_nearby):
        key, has_its_like = code_key(each.model), forms[each.run, _form(each.model)] > 1
        if key in unread or key in published.rated:
            continue
        spot = each.run.lines[each.line].spot
        is_cut_short = key in published.products and spot.line in lost_lines and each.run.is_rated
        if is_cut_short or _is_a_loss(each, published, each.run in rated_nearby, has_its_like):
            unread[key] = UnreadCode(each.model, spot, each.run)
    return len(published.products - unread.keys()), list(unread.values())


def _is_a_loss(printed: _Printed, published: _Codes, lost_its_ratings: bool, has_its_like: bool) -> bool:
    key, line = code_key(printed.model), printed.run.lines[printed.line]
    if "□" in printed.model and family(printed.model) in published.series:
        return False
    if key in published.mentioned or key in published.sizes or published.has_longer(key):
        is_named_short = key not in published.mentioned and printed.run.is_rated and _names_a_row(line)
        return lost_its_ratings and (key in published.products or is_named_short)
    if (added := published.added_to_a_product(key)) is None:
        return has_its_like or _names_a_row(line)
    if added.isdigit() and printed.model[-len(added) - 1].isalpha():
        # The next cell's figure, which touches the code.
        return False
    is_a_variant = (has_its_like or len(added) <= _LONGEST_VARIANT) and _names_a_row(line)
    return is_a_variant and printed.run.is_table and (lost_its_ratings or printed.run.is_rated)


def _names_a_row(line: PrintedLine) -> bool:
    """Unlike an order, whose options follow the code."""
    sorts = Counter(word.sort for word in line.words)
    is_an_order = _ORDERED_LENGTH.search(line.text) is not None
    return not is_an_order and (sorts.keys() == {Sort.CODE} or sorts[Sort.FIGURE] >= FEWEST_IN_A_ROW)


def _form(model: str) -> str:
    return re.sub(r"[\d.]+", "0", model)


def _by_unread_ratings(tables: Sequence[Run], unread_ratings: Collection[Run]) -> Iterator[Run]:
    """The tables whose ratings were not read, and those with none that such a table may face."""
    for at, run in enumerate(tables):
        if run not in unread_ratings:
            continue
        yield run
        own = {family(token.word.text) for token in run.codes}
        for before in tables[max(0, at - _FACING_TABLES) : at]:
            is_near = run.tokens[0].line - before.tokens[-1].line < _FACING_LINES
            names_the_same = not run.has_a_series or any(family(token.word.text) in own for token in before.codes)
            if is_near and names_the_same and not before.is_rated:
                yield before


def _in_tables(runs: Sequence[Run], published: _Codes) -> Iterator[_Printed]:
    """Codes that stand by figures, and by others of their series unless that series is known."""
    beside = [
        _Printed(codes.model_code(token.word.text), token.line, run)
        for run in runs
        if len(run.figures) >= max(FEWEST_IN_A_ROW, len(run.codes))
        for token in run.codes
    ]
    for name, members in grouped(beside, lambda each: family(each.model)).items():
        is_known = name in published.series or any(trade_kind(each.model) for each in members)
        are_symbols = name in published.symbols or _are_numbered([each.model for each in members])
        if are_symbols and name not in published.series:
            continue
        in_run = Counter(run for run, _ in {(each.run, each.model) for each in members})
        printings = Counter(each.run for each in members)
        for at, each in enumerate(members):
            others = (other for other in members[max(0, at - 1) : at + 2] if other.model != each.model)
            if not is_known and printings[each.run] > _MOST_PRINTINGS * in_run[each.run]:
                continue
            has_sibling = in_run[each.run] > 1 or any(abs(other.line - each.line) <= _NEAR_LINES for other in others)
            if has_sibling or (is_known and _is_a_lone_row(each)):
                yield each


def _is_a_lone_row(printed: _Printed) -> bool:
    """Unlike the label of a curve, whose figures are the chart's scales."""
    figures = [token.word.text for token in printed.run.figures]
    return len(figures) > FEWEST_IN_A_ROW and is_worth_reading(figures)


def _are_numbered(models: Sequence[str]) -> bool:
    """KS1 and KS2 are a formula's or a drawing's. Sizes do not start at 1 and end before 10."""
    numbered = [found[1] for model in models if (found := _NUMBERED_SYMBOL.fullmatch(model))]
    return len(numbered) == len(models) and min(numbered) <= "2"
