"""Text that is set with so much room between its letters that each looks like a word."""

from collections import Counter
from itertools import groupby, pairwise

from ballscrew.read.layout.runs import WORD_GAP, Run

# In ems. Columns of single digits stand further apart.
_WIDEST_TRACKING = 0.85
_SLACK = 0.035
_FEWEST_LETTERS = 5


def closed_up(runs: list[Run]) -> list[Run]:
    """Joins lone characters that stand at a distance which whole codes and numbers of the page show to be tracking."""
    gaps = [_gap(one, other) for one, other in pairwise(runs)]
    if not (trackings := _trackings(runs, gaps)):
        return runs
    words = runs[:1]
    for run, gap in zip(runs[1:], gaps, strict=True):
        if gap is not None and any(abs(gap - tracking) < _SLACK for tracking in trackings):
            last = words[-1]
            words[-1] = last._replace(x1=run.x1, text=last.text + run.text, tracking=gap * run.size)
        else:
            words.append(run)
    return words


def _gap(one: Run, other: Run) -> float | None:
    if len(one.text) > 1 or len(other.text) > 1 or one.turns != other.turns or abs(one.top - other.top) > 0.01:
        return None
    gap = (other.x0 - one.x1) / other.size
    return gap if WORD_GAP - _SLACK < gap < _WIDEST_TRACKING else None


def _trackings(runs: list[Run], gaps: list[float | None]) -> list[float]:
    """Digits at even steps may be an axis or a row of cells, but not with letters or a point among them."""
    found: Counter[float] = Counter()
    for gap, group in groupby(range(len(gaps)), key=lambda at: round(gaps[at] or 0, 2)):
        places = list(group)
        text = "".join(run.text for run in runs[places[0] : places[-1] + 2]) if gap else ""
        if len(text) >= _FEWEST_LETTERS and any(map(str.isdigit, text)) and not text.isdigit():
            found[gap] += 1
    return [gap for gap, count in found.items() if count > 1]
