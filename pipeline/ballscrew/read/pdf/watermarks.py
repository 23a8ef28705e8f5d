"""Level text that lies over a page and is no part of it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from statistics import median

from ballscrew.read.layout.geometry import area, holds_middle, intersection
from ballscrew.read.layout.runs import Run

# A shop's name, its address and a telephone number.
_MOST_WORDS = 12
_FEWEST_TILES = 3


def without_pale_marks(runs: Sequence[tuple[Run, Hashable]]) -> list[Run]:
    """Each run comes with its colour if that is pale. A mark has a colour and a size of its own."""
    groups: dict[Hashable, list[Run]] = defaultdict(list)
    for run, pale in runs:
        if pale:
            groups[pale, round(run.size)].append(run)
    dark = [run for run, pale in runs if not pale]
    marks = {key for key, group in groups.items() if _is_tiled(group) or _lies_over(group, dark)}
    return [run for run, pale in runs if not pale or (pale, round(run.size)) not in marks]


def _is_tiled(group: Sequence[Run]) -> bool:
    """The same few words on line after line. A column of pale cells has figures, or stands in one place."""
    counts = Counter(run.text for run in group)
    lines, places = {round(run.top) for run in group}, {round(run.x0) for run in group if run.text == group[0].text}
    is_worded = sum(map(str.isalpha, "".join(counts))) > 3
    is_repeated = len(counts) <= 3 * _MOST_WORDS and median(counts.values()) >= 2 * _FEWEST_TILES
    return is_worded and is_repeated and len(lines) >= _FEWEST_TILES and len(places) > 1


def _lies_over(group: Sequence[Run], dark: Sequence[Run]) -> bool:
    if len({run.text for run in group}) > _MOST_WORDS:
        return False
    crossed = (run for run in dark if any(_covers(mark, run) for mark in group[:200]))
    return len(list(crossed)) > 1


def _covers(mark: Run, run: Run) -> bool:
    is_level = mark.turns == run.turns and mark.top < run.bottom and run.top < mark.bottom
    return is_level and mark.text != run.text and area(intersection(mark[:4], run[:4])) > 0.3 * area(run[:4])


def without_large_marks(runs: list[Run]) -> list[Run]:
    """Very large letters with small print running over them."""
    usual = median(run.size for run in runs) if runs else 0
    marks = {
        (round(large.top), round(large.bottom))
        for large in runs
        if large.size > 2.5 * usual
        and sum(
            run.turns == large.turns and run.size < large.size / 2 and holds_middle(large[:4], run[:4]) for run in runs
        )
        > 2
    }
    return [run for run in runs if (round(run.top), round(run.bottom)) not in marks] if marks else runs
