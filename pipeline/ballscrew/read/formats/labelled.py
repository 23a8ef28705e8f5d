"""One product's figures as lines of `label: value`, where a page has no table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ballscrew.read.grid import Cell, Grid

_PAIR = re.compile(
    r"(?:[-*•·–] +)?\**(?P<label>[^:：=]{1,80}?)\**(?: ?[:：=]|\s[-–—]\s| ?(?:\. ?){3,}|…+)"
    r"\**\s*(?P<value>\S.{0,40}?)[;；.]?"
)
_FIGURE = re.compile(r"[\W_ØøφΦ]{0,2}\d")
_LABEL = re.compile(r"(?=.*(?:[a-zа-я]{2}|[\u4e00-\u9fff]))[^\W\d].{1,80}")
_LONE_FIGURE = re.compile(r"[ØøφΦ]?\d[\d .,]*\D{0,7}")
_FEWEST_FIGURES = 3


def among_lines(lines: Sequence[Cell], above: Sequence[str] = ()) -> tuple[list[Grid], list[str]]:
    """A grid of two columns for each run of labelled lines, and the lines after the last."""
    grids, before = [], list(above)
    for is_pair, group in groupby(_items(lines), key=lambda item: item[1] is not None):
        run = list(group)
        rows = tuple(pair for _, pair in run if pair)
        if is_pair and sum(bool(_FIGURE.match(value.text)) for _, value in rows) >= _FEWEST_FIGURES:
            grids.append(Grid(rows, tuple(before)))
            before = []
        else:
            before += [re.sub(r"^#+ *", "# ", line.text) for printed, _ in run for line in printed]
    return grids, before


def _items(lines: Sequence[Cell]) -> Iterator[tuple[Sequence[Cell], tuple[Cell, Cell] | None]]:
    """Each line with its label and value. A figure may also stand alone, on the line after its label."""
    at = 0
    while at < len(lines):
        line, following = lines[at], lines[min(at + 1, len(lines) - 1)]
        if match := not line.text.startswith("#") and _PAIR.fullmatch(line.text):
            yield [line], (replace(line, text=match["label"].strip()), replace(line, text=match["value"]))
        elif _LABEL.fullmatch(line.text) and _LONE_FIGURE.fullmatch(following.text):
            yield [line, following], (replace(line, text=line.text.rstrip(":： ")), following)
            at += 1
        else:
            yield [line], None
        at += 1
