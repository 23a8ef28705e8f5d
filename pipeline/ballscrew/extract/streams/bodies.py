"""The tables in one scattered grid: each one's records, its labels and its titles."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, takewhile

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.specs import trade_kind
from ballscrew.extract.streams.anchors import FEWEST_FIGURES, cells_after, chains, is_screw, with_anchors
from ballscrew.extract.streams.by_column import by_column, heads_columns
from ballscrew.extract.streams.cells import split_cells, with_lines_restored
from ballscrew.extract.streams.labels import split_labels, title_end
from ballscrew.extract.streams.lost_times import with_halves_fused
from ballscrew.extract.streams.rating_labels import name_ratings
from ballscrew.extract.streams.records import Record, round_anchors, without_anchors
from ballscrew.extract.streams.tokens import Form, Token, Tokens, entries_in, tokens_of
from ballscrew.extract.structure.table import Cells
from ballscrew.quick import lazy
from ballscrew.read.grid import Cell, Grid

# Fewer are the head of a page on which a table goes on.
_FEWEST_LABELS = 3
_FEWEST_IN_A_LONE_ROW = 5
_MOST_LINES = 90
_SIGNATURE = 24
# A facing page may name a few parts, such as grease nipples.
_MOST_PARTS = 5


@dataclass(eq=False)
class Body:
    index: int
    above: tuple[str, ...]
    labels: Cells
    records: Sequence[Record]
    cells: Tokens = ()
    """All of a table that names no models, which the table that it faces may help to cut."""
    strays: Sequence[Cell] = ()
    """Models with rows of their own that belong to no table."""
    facing: "Body | None" = field(default=None, repr=False)
    faces: int | None = None

    @lazy
    def signature(self) -> tuple[str, ...]:
        """The symbols nearest its rows."""
        said = [(label.text, meaning(label.text)) for label in self.labels[-_SIGNATURE:]]
        last = max((at for at, (_, each) in enumerate(said) if "size" in each.concepts), default=0)
        return tuple(text for text, each in said[last:] if each.symbols)

    @property
    def has_lost_its_labels(self) -> bool:
        return not _count_headings(self.labels)

    @lazy
    def has_circuits(self) -> bool:
        return _has_circuits(self.labels)


def bodies_of(grid: Grid, index: int) -> list[Body]:
    """At least one, which has no records if none can be told."""
    grid = replace(grid, rows=tuple(with_lines_restored(grid.rows)))
    tokens, anchors = with_anchors(tokens_of(split_cells(grid.rows)))
    if columns := [at for at in anchors if heads_columns(tokens[at])]:
        return _in_columns(grid, index, tokens, columns)
    found = [chain for chain in chains(tokens, anchors) if _lists_models(grid, tokens, chain)]
    longest = max(map(len, found), default=0)
    found = [chain for chain in found if len(chain) > 1 or longest == 1]
    if not found:
        return [_without_models(grid, index, tokens, anchors)]
    tables = [
        round_anchors(tokens[: _start_of(tokens, after)], chain)
        for chain, after in zip(found, [*found[1:], []], strict=True)
    ]
    bodies: list[Body] = []
    done = 0
    for records in tables:
        start = records[0].tokens[0].line
        above, labels = _titles_and_labels(grid, done, start)
        labels = labels or (bodies[-1].labels if bodies else ())
        lacks_columns = records is tables[-1] and _lack_columns(records, tokens)
        distant = _own_or_distant(grid, () if lacks_columns else labels, tables[-1][-1].tokens[-1].line + 1) or labels
        labels = distant if distant is labels or _show_their_kind(records, distant) else labels
        if lacks_columns:
            labels = tuple(label for label in labels if _is_no_dimension(meaning(label.text)))
        bodies.append(Body(index, above, labels, with_halves_fused(records) if _has_circuits(labels) else records))
        done = records[-1].tokens[-1].line + 1
    listed = {at for chain in found for at in chain}
    strays = [at for at in anchors if at not in listed] if len(anchors) > max(2, len(listed)) else []
    bodies[0].strays = [tokens[at].cell for at in strays if _starts_a_row(tokens, at, len(tables[0][0].tokens))]
    return bodies


def _lack_columns(records: Sequence[Record], tokens: Tokens) -> bool:
    """Most of the table's figures follow its rows, column by column, so the order of its labels says nothing."""
    last = records[-1].tokens[-1].line
    following = list(
        takewhile(lambda token: token.form is not Form.WORD, (each for each in tokens if each.line > last))
    )
    return (
        len({token.line for token in following if token.form is Form.NUMBER})
        > sum(len(each.tokens) for each in records) / 2
    )


def _is_no_dimension(said: Meaning) -> bool:
    return "mm" not in said.units and bool(said.concepts or said.units)


def _in_columns(grid: Grid, index: int, tokens: Tokens, anchors: Sequence[int]) -> list[Body]:
    """Headings stand before the models, or among the columns, or after them all."""
    opens_with_models = sum(token.is_figure for token in tokens[: anchors[0]]) < len(tokens[anchors[0]].stacked) * 2
    bounds = [*anchors, len(tokens)] if opens_with_models else [0, *(at + 1 for at in anchors)]
    spans = dict(zip(anchors, pairwise(bounds), strict=True))
    tables = {at: by_column(tokens[start:end], at - start) for at, (start, end) in spans.items()}
    broken = _series_of_stray_models(tokens, {at for at, records in tables.items() if records})
    bodies = []
    for at, (start, end) in spans.items():
        models = tokens[at].stacked
        records = [] if _series(tokens[at]) in broken else tables[at]
        used = {token.cell.line for record in records for token in record.tokens}
        first = 0 if at == anchors[0] else tokens[start].line
        last = tokens[end].line if end < len(tokens) and opens_with_models else len(grid.rows)
        titles = first + title_end(grid.rows[first : tokens[start].line])
        labels = split_labels([row for row in grid.rows[titles:last] if row and row[0].line not in used])
        labels = _own_or_distant(grid, labels, last) if not name_ratings(labels) else labels
        above = (*grid.above[: 0 if first else None], *map(_text, grid.rows[first:titles]))
        bodies.append(Body(index, above, labels, records, strays=() if records else [model.cell for model in models]))
    return bodies


def _series_of_stray_models(tokens: Tokens, heads: set[int]) -> set[str | None]:
    """With some of its models apart from the others, a column's height is unknown."""
    on_line = Counter(token.line for token in tokens)
    others = (token for at, token in enumerate(tokens) if token.form is Form.CODE and at not in heads)
    return {_series(token) for token in others if on_line[token.line] == 1}


def _series(code: Token) -> str | None:
    return codes.series_of(codes.first_model(code.text))


def _start_of(tokens: Tokens, chain: Sequence[int]) -> int:
    """Where the line of a table's first model starts."""
    return next(at for at, token in enumerate(tokens) if token.line == tokens[chain[0]].line) if chain else len(tokens)


def _without_models(grid: Grid, index: int, tokens: Tokens, anchors: Sequence[int]) -> Body:
    runs, at = [], 0
    while at < len(tokens):
        runs.append(list(entries_in(tokens[at:])) if tokens[at].is_figure else [])
        at += len(runs[-1]) or 1
    cells = max(runs, key=len, default=[])
    # Rows with models that could not be told must not be cut blindly.
    cells = (
        []
        if len({token.text for token in cells if token.form is Form.CODE and len(token.text) > 4}) > _MOST_PARTS
        else cells
    )
    records = next(without_anchors(cells), [])
    above, labels = _titles_and_labels(grid, 0, cells[0].line if records else len(grid.rows))
    if not records:
        above, labels = (*grid.above, *map(_text, grid.rows)), labels
    strays = [tokens[at].cell for at in anchors if len(anchors) > 2 and _starts_a_row(tokens, at, 0)]
    body = Body(index, above, labels, records, cells, strays if not records else ())
    body.strays = [cell for cell in body.strays if trade_kind(codes.first_model(cell.text))]
    if cells:
        own = _titles_and_labels(grid, 0, cells[0].line)[1]
        after = _lines_after(grid, cells[-1].line + 1)
        body.labels = (
            own
            if name_ratings(own) or _count_headings(own) > 1
            else max((own, split_labels(after)), key=_count_headings)
        )
    return body


def _count_headings(labels: Cells) -> int:
    return len({concept for label in labels for concept in meaning(label.text).concepts} & {"size", "mass", "load"})


def _titles_and_labels(grid: Grid, first: int, body: int) -> tuple[tuple[str, ...], Cells]:
    titles = first + title_end(grid.rows[first:body])
    labels = split_labels(grid.rows[titles:body])
    above = (*grid.above[: 0 if first else None], *map(_text, grid.rows[first:titles]))
    return above, labels if len(labels) >= _FEWEST_LABELS else ()


def _own_or_distant(grid: Grid, own: Cells, end: int) -> Cells:
    """A converter may put the labels after the rows, or before a footnote that parts them."""
    said = [meaning(label.text) for label in own]
    has_columns = _count_headings(own) or len({each.symbols for each in said}) > _FEWEST_IN_A_LONE_ROW
    if name_ratings(own) or (has_columns and any("model" in each.concepts for each in said)):
        return own
    on_this_page = takewhile(lambda line: not line.startswith(("--", "\f")), reversed(grid.above[-_MOST_LINES:]))
    before = [*map(_cells, on_this_page)][::-1]
    return next(filter(name_ratings, map(split_labels, (_lines_after(grid, end), before))), own)


def _show_their_kind(records: Sequence[Record], labels: Cells) -> bool:
    """Distant labels may be another table's, so they serve only rows that physics can hold against their sizes."""

    def is_borne_out(record: Record) -> bool:
        printed = {least_value(token.text) for token in record.tokens}
        is_packed = any(codes.packed_size(token.text) for token in record.tokens[:2])
        return bool(record.stated) and (is_packed or printed.issuperset(record.stated))

    model = codes.first_model(records[0].anchor.text) if records[0].anchor else ""
    said = {concept for label in labels for concept in meaning(label.text).concepts}
    return bool(trade_kind(model)) or {"rail", "block"} <= said or 2 * sum(map(is_borne_out, records)) > len(records)


def _lines_after(grid: Grid, end: int) -> list[Cells]:
    return [*grid.rows[end:], *map(_cells, grid.below[:_MOST_LINES])]


def _lists_models(grid: Grid, tokens: Tokens, chain: Sequence[int]) -> bool:
    """On a facing page, the codes of grease nipples and bearings recur as models would."""
    first = tokens[chain[0]]
    model = codes.first_model(first.text)
    if len(chain) == 1:
        figures = sum(token.is_figure for token in cells_after(tokens, chain[0]))
        is_long_screw = figures >= 2 * _FEWEST_IN_A_LONE_ROW and is_screw(model)
        has_a_row = figures >= _FEWEST_IN_A_LONE_ROW and first.form is Form.CODE
        return has_a_row and (is_long_screw or _has_model_label(tokens[: chain[0]]))
    if first.form is not Form.CODE:
        return True
    figures = sum(token.is_figure for token in tokens[chain[0] : chain[-1]])
    if figures < FEWEST_FIGURES * (len(chain) - 1):
        own, after = _titles_and_labels(grid, 0, first.line)[1], tokens[chain[-1]].line + 1
        if not name_ratings(own) and not name_ratings(_own_or_distant(grid, (), after)):
            return False
    if is_screw(model) or trade_kind(model):
        return True
    if _has_model_label(tokens[: chain[0]]):
        return 2 * len({tokens[at].text for at in chain}) > len(chain) or len(chain) < 2 * FEWEST_FIGURES
    is_a_list = len({tokens[at].text for at in chain}) == len(chain) > 2
    return is_a_list and name_ratings(_own_or_distant(grid, (), tokens[chain[-1]].line + 1))


def _has_model_label(tokens: Tokens) -> bool:
    words = [token for token in tokens if not token.is_figure]
    lines = [" ".join(token.text for token in line) for _, line in groupby(words, key=lambda token: token.line)]
    return any(meaning(line).concepts & {"model", "series"} for line in reversed(lines))


def _starts_a_row(tokens: Tokens, at: int, width: int) -> bool:
    """Unlike the code in an example of an order, which has few figures after it."""
    cells = list(takewhile(lambda token: token.form is not Form.CODE, cells_after(tokens, at)))
    return tokens[at].form is Form.CODE and len(cells) > max(width / 2, FEWEST_FIGURES)


def _has_circuits(labels: Cells) -> bool:
    return any("circuits" in meaning(label.text).concepts for label in labels)


def _text(row: Cells) -> str:
    return " ".join(cell.text for cell in row)


def _cells(line: str) -> Cells:
    return tuple(Cell(text.strip()) for text in line.split("\t") if text.strip())
