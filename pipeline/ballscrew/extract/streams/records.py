"""Cuts a stream of tokens into records: round its anchors, or without any, where the start of a record recurs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median, mode

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.streams.anchors import FEWEST_FIGURES, cells_after, cells_before, is_screw
from ballscrew.extract.streams.placing import Expected, Sample, place, states
from ballscrew.extract.streams.tokens import Form, Token, Tokens, unlike

# From one row to the next, a value grows by about this much, give or take as much again.
_GROWTH = 0.2
_MATCH, _STATED = 1.0, 1.5
# Most tables have their models at one end, so a page's number beside the table makes no column.
_AT_AN_END = 1.5
_NEAR_RUNS = _RUNS_ON = 3
_SIZE_COLUMNS = 2
# A record's start is compared over this many cells, and its end over this many.
_HEAD, _TAIL = 6, 2
_SHORTEST, _LONGEST = 4, 90
_WORST_START, _AS_GOOD = 0.75, 0.12
_FEWEST_IN_A_LINE = 4


@dataclass(frozen=True, eq=False)
class Record:
    """The cells of one row, or of the several models that share one."""

    tokens: Tokens
    order: int
    anchor: Token | None = None
    height: int = 1
    """How many models it has."""
    stated: tuple[float, ...] = ()
    """The sizes that its code states: a diameter and a lead, or one size."""

    @property
    def size(self) -> float | None:
        return self.stated[0] if self.stated else None


def stated_by(token: Token) -> tuple[float, ...]:
    model = codes.first_model(token.text) if token.form is Form.CODE else ""
    size = codes.common_size(model) if is_screw(model) else codes.packed_size(token.text)
    if size and size.is_common:
        return size.diameter, size.lead
    return (bore,) if (bore := codes.leading_size(model)) else ()


def round_anchors(tokens: Tokens, chain: Sequence[int]) -> list[Record]:
    """The cells between two anchors end one record and start the next."""
    anchors = [tokens[at] for at in chain]
    inner = [tokens[one + 1 : other] for one, other in pairwise(chain)]
    runs = [cells_before(tokens, chain[0]), *inner, cells_after(tokens, chain[-1])]
    if len(inner) > 1 and len(runs[-1]) > _RUNS_ON * max(map(len, inner[1:])):
        # The table's other columns follow, one after the other.
        runs[-1] = runs[-1][: mode(map(len, inner))]
    on_line = Counter(token.line for run in runs for token in run)
    going_on = sum(bool(run) and run[0].line == anchor.line for anchor, run in zip(anchors, runs[1:], strict=True))
    if 2 * sum(on_line[anchor.line] >= FEWEST_FIGURES for anchor in anchors) <= len(anchors):
        openings = _openings(anchors, runs)
    elif going_on or len(anchors) == 1:
        openings = [_opening_on_its_line(anchor, run) for anchor, run in zip(anchors, runs, strict=False)]
    else:
        # The models end their rows, so merged cells on lines of their own belong to the next.
        openings, runs[-1] = list(map(len, runs[:-1])), []
    # A first or a last model that is missing makes the others seem to stand at the other end of their rows.
    cuts = [_records(anchors, runs, each) for each in (openings, [0] * len(anchors), list(map(len, runs[:-1])))]
    own, *others = (sum(map(_prints_its_sizes, cut)) for cut in cuts)
    return cuts[1 + others.index(max(others))] if max(others) > own + len(anchors) / 4 + 1 else cuts[0]


def _prints_its_sizes(record: Record) -> bool:
    """A diameter and a lead. One size alone is often some dimension of the next smaller model."""
    return len(record.stated) > 1 and {least_value(token.text) for token in record.tokens}.issuperset(record.stated)


def _records(anchors: Tokens, runs: Sequence[Tokens], openings: Sequence[int]) -> list[Record]:
    records = []
    for at, anchor in enumerate(anchors):
        before, after = runs[at][len(runs[at]) - openings[at] :], runs[at + 1]
        own = [*before, anchor, *after[: len(after) - sum(openings[at + 1 : at + 2])]]
        packed = (stated_by(token) for token in own[:3] if token.form is Form.PRODUCT and token.text.count("×") != 1)
        stated = next(filter(None, packed), ()) if not is_screw(codes.first_model(anchor.text)) else ()
        records.append(Record(own, at, anchor, len(anchor.stacked) or 1, stated or stated_by(anchor)))
    return records


def _opening_on_its_line(anchor: Token, run: Tokens) -> int:
    """The cells before an anchor on its line, and the sizes on lines of their own just above it."""
    taken = sum(token.line == anchor.line for token in run)
    for line in sorted({token.line for token in run[-_SIZE_COLUMNS - 1 :]} - {anchor.line}, reverse=True):
        own = [token for token in run if token.line == line]
        if len(own) + taken > _SIZE_COLUMNS or not all(_is_stated(token, anchor) for token in own):
            break
        taken += len(own)
    return taken


def _is_stated(token: Token, anchor: Token) -> bool:
    return any(states(token, size) for size in stated_by(anchor))


def _openings(anchors: Tokens, runs: Sequence[Tokens]) -> list[int]:
    """How many cells of the run before each anchor belong to its record."""
    opening, *inner, closing = runs
    if not inner:
        return [len(opening) if len(opening) > len(closing) else 0]
    before, after = _first_and_last(anchors[0], opening, inner, closing)
    if not before or not after:
        return [before, *(len(run) if before else 0 for run in inner)]
    counts, head, tail = [before], opening[len(opening) - before :], inner[0][:after]
    for anchor, run in zip(anchors[1:], inner, strict=True):
        if len(run) == before + after:
            head, tail = run[after:], run[:after]
        counts.append(before if len(run) == before + after else _best_cut(run, anchor, head, tail, anchors[0]))
    return counts


def _first_and_last(first: Token, opening: Tokens, inner: Sequence[Tokens], closing: Tokens) -> tuple[int, int]:
    """How many cells stand before the first anchor and after the last, by how well they match those between."""

    def gain(token: Token, at: int, runs: Sequence[Tokens], growth: float) -> float:
        costs = (unlike(token, run[at], growth, _GROWTH) for run in runs if -len(run) <= at < len(run))
        return (_MATCH if token.form is Form.NUMBER else _STATED) - min(costs, default=2.0)

    # A row that shares most cells with the one above is short, and there may be more of those.
    lengths = Counter(map(len, inner))
    width = max(len(inner[0]), *(length for length, count in lengths.items() if 2 * count >= max(lengths.values())))
    tops = sorted(inner, key=len)[-1:] + list(inner[:_NEAR_RUNS])
    backwards = list(enumerate(reversed(opening[-width - _SIZE_COLUMNS :]), 1))
    gains = (max(gain(token, -at, tops, -_GROWTH), _STATED * _is_stated(token, first) or -9) for at, token in backwards)
    befores = [0.0, *accumulate(gains)]
    afters = [
        0.0,
        *accumulate(gain(token, at, inner[-_NEAR_RUNS:], _GROWTH) for at, token in enumerate(closing[:width])),
    ]

    def score(cut: tuple[int, int]) -> float:
        before, after = cut
        merged = min(
            before, sum(_is_stated(token, first) for token in opening[len(opening) - before :][:_SIZE_COLUMNS])
        )
        twice = max(0, before + after - width - merged)
        is_short = before + after < width
        return befores[before] + afters[after] + _AT_AN_END * ((not before or not after) - is_short) - 2 * twice

    return max(((before, after) for before in range(len(befores)) for after in range(len(afters))), key=score)


def _best_cut(run: Tokens, anchor: Token, head: Tokens, tail: Tokens, first: Token) -> int:
    """For a run that lacks a cell or has one more: how many of its last cells resemble the start of a record."""

    def column(token: Token, stated: float | None = None) -> Expected:
        return Expected([Sample(token, _GROWTH / 2, _GROWTH)], stated)

    sizes = stated_by(anchor) if len(head) <= _SIZE_COLUMNS else ()
    roles = sizes[len(sizes) - len(head) :] if len(head) <= len(sizes) and _is_stated(head[0], first) else ()
    starts = [column(token, *roles[at : at + 1]) for at, token in enumerate(head)]
    ends = list(map(column, tail))

    def cost(count: int) -> float:
        return place(run[len(run) - count :], starts).cost + place(run[: len(run) - count], ends).cost

    return min(range(min(len(run), len(head) + 1) + 1), key=cost)


def without_anchors(tokens: Tokens, count: int = 0) -> Iterator[list[Record]]:
    """The ways to cut a run of cells that names no models, as a facing page is: by its lines, or by its period.

    `count` is how many records it should have, if that is known.
    """
    lines = Counter(token.line for token in tokens)
    full = [line for line, count in lines.items() if count >= _FEWEST_IN_A_LINE]
    inner = [line for line in lines if full and full[0] <= line <= full[-1]]
    if len(inner) == len(full) > 1 and sum(lines[line] for line in full) > len(tokens) - _FEWEST_IN_A_LINE * 2:
        yield [Record([token for token in tokens if token.line == line], at) for at, line in enumerate(full)]
    # A heading's tolerance or a page's number may stand before the first record.
    cuts = []
    for start in range(min(3, len(tokens))):
        if found := _recurring_starts(tokens, start):
            cuts.append(found)
            # Records of one length that end with the cells leave nothing to stand before them.
            if len({b - a for a, b in pairwise([*found[1], len(tokens)])}) == 1 and count in {0, len(found[1])}:
                break
    for starts in (*(starts for _, starts in sorted(cuts)), *_starts_before_marks(tokens, count)):
        yield [Record(tokens[one:other], at) for at, (one, other) in enumerate(pairwise([*starts, len(tokens)]))]


def _starts_before_marks(tokens: Tokens, count: int) -> Iterator[list[int]]:
    """Where one form of cell, such as 4.5×7.5×5.3, comes once for each record, and as far into each."""
    for form in (Form.PRODUCT, Form.ENTRY, Form.CODE) if count else ():
        marks = [at for at, token in enumerate(tokens) if token.form is form][: count + (form is Form.PRODUCT)]
        starts = [at - marks[0] for at in marks]
        if len(marks) == count and all(b - a >= max(_SHORTEST, marks[0] + 1) for a, b in pairwise(starts)):
            yield starts


def _recurring_starts(tokens: Tokens, start: int) -> tuple[float, list[int]] | None:
    """Each next record starts at the nearest place that resembles the start of the one before about as well as any."""
    starts, costs = [start], []
    while True:
        last = starts[-1]
        usual = median(b - a for a, b in pairwise(starts)) if starts[1:] else 0
        shortest = max(_SHORTEST, int(usual / 2.5))
        reach = range(last + shortest, min(last + _LONGEST, len(tokens) - shortest + 1))
        found = {at: _start_cost(tokens, at, starts) for at in reach if tokens[at].line != tokens[at - 1].line}
        # Most records are as long as the one before.
        found.update({at: found[at] - 2 * _AS_GOOD for at in [last + int(usual)] if at in found})
        if (least := min(found.values(), default=_WORST_START)) >= _WORST_START:
            break
        starts.append(next(at for at, cost in found.items() if cost < min(least + _AS_GOOD * 2, _WORST_START)))
        costs.append(found[starts[-1]])
    lengths = [b - a for a, b in pairwise([*starts, len(tokens)])]
    if not costs or lengths[-1] > 3 * max(lengths[:-1]):
        return None
    if start and len(set(lengths)) > 1 and any(token.magnitude is not None for token in tokens[:start]):
        return None
    # Then the first record's start is likelier to be missing than the last one's end.
    is_cut_short = len(set(lengths[:-1])) == 1 and lengths[-1] < lengths[0] and len(lengths) > 2
    return None if is_cut_short else (_AS_GOOD * start + sum(costs) / len(costs), starts)


def _start_cost(tokens: Tokens, at: int, starts: Sequence[int]) -> float:
    """A series may start again from its smallest size, so the first record is compared too."""

    def cost(other: int, growth: float) -> float:
        steps = range(-_TAIL if other > starts[0] else 0, min(_HEAD, len(tokens) - at, at - starts[-1]))
        total, limit = 0.0, (_WORST_START + 2 * _AS_GOOD) * len(steps)
        for step in steps:
            if (total := total + unlike(tokens[at + step], tokens[other + step], growth, _GROWTH)) > limit:
                break
        return total / len(steps)

    if unlike(tokens[at], tokens[starts[-1]]) > 1.5 and unlike(tokens[at], tokens[starts[0]]) > 1.5:
        return _WORST_START
    return min(cost(starts[-1], _GROWTH / 2), cost(starts[0], 0.0) + _AS_GOOD)
