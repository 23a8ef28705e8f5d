"""What holds of any placing of cells in columns, and of any order of labels over them."""

from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.streams.label_order import Label, best_order
from ballscrew.extract.streams.placing import Expected, Sample, place
from ballscrew.extract.streams.tokens import tokens_of
from ballscrew.read.grid import Cell

TEXTS = st.integers(1, 5000).map(str) | st.sampled_from(["3.175", "—", "2.5×1", "M6", "(12)", "192 116", "FSW2005"])
WIDTH = 6
SPANS = st.sampled_from([(start, start + length) for length in (1, 2) for start in range(WIDTH - length + 1)])
COSTS = st.sampled_from([0.0, 0.3, 1.0])
GAINS = st.dictionaries(SPANS, st.floats(0.1, 4), max_size=4)
# Labels with one meaning may share a column, so these have none.
LABELS = st.builds(Label, GAINS, COSTS, COSTS, COSTS, COSTS, COSTS, st.just(frozenset()))


def tokens(texts):
    return tokens_of([[Cell(text, line)] for line, text in enumerate(texts)])


def columns_like(texts):
    return [Expected([Sample(token)]) for token in tokens(texts)]


@given(st.lists(TEXTS, max_size=10), st.lists(TEXTS, min_size=1, max_size=8), st.integers(1, 3))
def test_placed_tokens_keep_their_order_and_none_is_used_twice(texts, pattern, height):
    placing = place(tokens(texts), columns_like(pattern), height)
    assert len(placing.contents) == len(pattern)
    assert {len(content) for content in placing.contents} <= {0, 1, height}
    used = [token for content in (*placing.contents, placing.rest) for token in content]
    lines = [token.line for token in used]
    assert lines == sorted(lines)
    # Two cells that share a line may go to two columns.
    assert all(" ".join(token.text for token in used if token.line == line) == texts[line] for line in lines)


@given(st.lists(TEXTS, min_size=1, max_size=10))
def test_a_record_like_the_pattern_has_a_token_in_each_column(texts):
    placing = place(tokens(texts), columns_like(texts))
    assert [[token.text for token in content] for content in placing.contents] == [[text] for text in texts]


@given(st.lists(LABELS, max_size=6), st.lists(st.booleans(), min_size=WIDTH, max_size=WIDTH))
def test_clear_spans_are_their_labels_own_and_do_not_overlap(labels, counted):
    clear = best_order(labels, counted, range(WIDTH)).clear
    assert all(span in labels[at].gains for at, span in clear.items())
    assert all(one[1] <= other[0] for one, other in pairwise(sorted(clear.values())))


@given(st.integers(1, WIDTH))
def test_as_many_labels_as_columns_are_all_settled_and_one_fewer_are_not(width):
    anywhere = Label({(at, at + 1): 1.0 for at in range(width)})
    assert best_order([anywhere] * width, [True] * width, range(width)).clear == {
        at: (at, at + 1) for at in range(width)
    }
    assert best_order([anywhere] * (width - 1), [True] * width, range(width)).clear == {}
