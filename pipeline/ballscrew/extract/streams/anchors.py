"""Finds what each record of a stream has exactly once: its model codes, or without codes its size or its circuits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.streams.tokens import Form, Token, Tokens, entries_in
from ballscrew.text.memo import remembered

_SCREWS, _SIZES, _CIRCUITS = "screws", "sizes", "circuits"
# Beside a screw's code, other codes are those of its parts. Sizes and circuits serve only where there are no codes.
_WEIGHTS = {_SCREWS: 3, _SIZES: 0.2, _CIRCUITS: 0.1}
_MOST_TURNS, _RECURS = 12, 4
FEWEST_FIGURES, _FEWEST_IN_A_SUMMARY = 3, 2
_LONGEST_ROW = 80


def with_anchors(tokens: Tokens) -> tuple[list[Token], list[int]]:
    """The tokens with each stack of models as one, and the places of the anchors among them."""
    families = _families(tokens)
    counts = Counter(families.values())
    # A grease nipple's code recurs, and a model's does not.
    distinct = Counter(family for family, _ in {(family, tokens[at].text) for at, family in families.items()})
    counts = Counter(
        {each: count for each, count in counts.items() if each in _WEIGHTS or count < _RECURS * distinct[each]}
    )
    best = max(counts, key=lambda each: (distinct[each] + counts[each] / 10) * _WEIGHTS.get(each, 1), default=None)
    wanted = {at for at, family in families.items() if family == best}
    on_line = Counter(token.line for token in tokens if token.is_figure)
    beside = (pair for at in wanted if at + 1 in wanted and (pair := tokens[at : at + 2])[0].line == pair[1].line)
    are_variants = all(_is_one_size(*pair) for pair in beside if pair[0].form is Form.CODE)
    longest = max((other - one for one, other in pairwise(sorted(wanted))), default=0)
    joined: list[Token] = []
    places: list[int] = []
    for at, token in enumerate(tokens):
        is_next = bool(places) and places[-1] == len(joined) - 1
        if (
            is_next
            and token.form is Form.CODE
            and at in wanted
            and _shares_a_record(joined[-1], token, on_line, are_variants)
        ):
            joined[-1] = replace(joined[-1], stacked=(*(joined[-1].stacked or joined[-1:]), token))
            continue
        if at in wanted and not (places and _is_a_further_column(joined[places[-1] :], token, longest)):
            places.append(len(joined))
        joined.append(token)
    return joined, places


def _families(tokens: Tokens) -> dict[int, str]:
    models = {at: codes.first_model(token.text) for at, token in enumerate(tokens) if token.form is Form.CODE}
    # A screw of an unusual size belongs with those of its series.
    series = {codes.series_of(model) for model in models.values() if is_screw(model)}
    families = {
        at: family for at, token in enumerate(tokens) if token.form is Form.PRODUCT and (family := _marks(token.text))
    }
    for at, model in models.items():
        has_a_size = codes.series_of(model) in series and codes.screw_sizes(model)
        families[at] = _SCREWS if has_a_size else model[:2].rstrip("0123456789")
    return families


@remembered
def _marks(text: str) -> str | None:
    if shape(text) == "product" and 0 < codes.turns_of(codes.circuits(text) or "0") <= _MOST_TURNS:
        return _CIRCUITS
    size = codes.packed_size(text)
    return _SIZES if size and size.is_common and (size.ball or 0) < size.diameter / 3 else None


@remembered
def is_screw(model: str) -> bool:
    return codes.common_size(model) is not None and sum(map(str.isdigit, model)) > 2


def _shares_a_record(anchor: Token, code: Token, figures: Counter[int], are_variants: bool) -> bool:
    """Codes of one size are its variants. Codes of several sizes on lines of their own head cells that are stacked."""
    if anchor.form is not Form.CODE or code.text in [each.text for each in anchor.stacked or [anchor]]:
        return False
    last = (anchor.stacked or [anchor])[-1].line
    if last == code.line:
        # In whole rows, codes side by side are either all variants or all columns.
        return (are_variants or figures[last] <= FEWEST_FIGURES + 1) and _is_one_size(anchor, code)
    return not figures[last] or _is_one_size(anchor, code)


def _is_a_further_column(since: Tokens, code: Token, longest_row: int) -> bool:
    """A variant's code after a figure or two, or a code on the anchor's own line."""
    anchor = since[0]
    if anchor.form is not Form.CODE:
        return False
    figures = sum(token.form is Form.NUMBER for token in since)
    if anchor.line == code.line and not figures:
        return True
    if longest_row <= 2 * FEWEST_FIGURES and not (
        anchor.line == code.line and _is_one_size(anchor, code) and figures > FEWEST_FIGURES
    ):
        # A summary's rows are no longer than that.
        return False
    if anchor.line == code.line and not is_screw(codes.first_model(code.text)):
        return True
    near = (token for token in since[-FEWEST_FIGURES - 1 :] if token.form is Form.CODE)
    return _is_one_size(anchor, code) and any(_is_one_size(each, code) for each in near)


def _is_one_size(one: Token, other: Token) -> bool:
    models = [codes.first_model(token.text) for token in (one, other)]
    if any(map(is_screw, models)):
        return one.line == other.line and models[1].startswith(models[0])
    sizes = set(map(codes.leading_size, models))
    is_a_part_number = any(len(model) > 8 and model[1:].isdigit() for model in models)
    return len(sizes) == 1 and None not in sizes and not is_a_part_number


def chains(tokens: Tokens, anchors: Sequence[int]) -> Iterator[list[int]]:
    """Anchors with nothing but rows between them. The others stand in a drawing or in an example."""
    found = [list(anchors[:1])] if anchors else []
    for before, at in pairwise(anchors):
        between = tokens[before + 1 : at]
        words = sum(token.form is Form.WORD for token in between)
        if 2 * words > max(3, len(between) / 2) or _starts_another_series(tokens, before, at):
            found.append([])
        found[-1].append(at)
    for chain in found:
        while chain[1:] and not any(token.is_figure for token in tokens[chain[0] + 1 : chain[1]]):
            # A drawing's caption, or the page's own code.
            chain = chain[1:]
        figures = sum(token.is_figure for token in tokens[chain[0] : chain[-1]]) + len(cells_after(tokens, chain[-1]))
        if figures >= max(_FEWEST_IN_A_SUMMARY * len(chain), FEWEST_FIGURES):
            yield chain


def _starts_another_series(tokens: Tokens, before: int, at: int) -> bool:
    """Again from a small size, on lines that each hold a row, and so perhaps with other columns."""
    last, model = (codes.first_model(tokens[each].text) for each in (before, at))
    is_smaller = (codes.leading_size(model) or 0) < (codes.leading_size(last) or 0)
    on_its_line = sum(token.line == tokens[at].line for token in tokens[max(0, at - 4) : at + 5])
    is_other = codes.series_of(model) != codes.series_of(last) and not codes.common_size(model)
    return is_smaller and is_other and on_its_line > FEWEST_FIGURES + 1


def cells_after(tokens: Tokens, at: int) -> list[Token]:
    return list(entries_in(tokens[at + 1 : at + _LONGEST_ROW * len(tokens[at].stacked or [at])]))


def cells_before(tokens: Tokens, at: int) -> list[Token]:
    """From the first figure on. A page's own code parts its number from the table."""
    before: list[Token] = []
    for token in entries_in(tokens[max(0, at - _LONGEST_ROW) : at][::-1]):
        if token.form is Form.CODE and is_screw(codes.model_code(token.text)):
            break
        before.append(token)
    while before and not before[-1].is_figure:
        before.pop()
    return before[::-1]
