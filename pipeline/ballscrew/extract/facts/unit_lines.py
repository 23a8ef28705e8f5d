"""Sentences and notes that give a table's units, above it or under it."""

import re
from collections.abc import Iterable, Sequence

from ballscrew.extract.facts.titles import is_title, names_a_topic
from ballscrew.extract.parse.languages import spelled
from ballscrew.extract.parse.units import FACTORS, FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.read.grid import Grid

_LONGEST_NOTE = 120
_NOTES_CONSULTED = 4
_NUMBERING = re.compile(r"^\W*(?:[^\W\d]+ ?)?\d[.):：]")
_IN_NEWTONS = re.compile(rf"\b{spelled('in_unit')} ([NН])\b")
# The key to a formula: "Ls: length of stroke (m)".
_ONE_SYMBOL = re.compile(r"(?<!\w)(?!NB|PS)[A-Za-z]{1,2} *[:：=]")
_ABOUT_LENGTHS = frozenset({"unit", "size", "diameter", "length"})
_ABOUT_LOADS = frozenset({"unit", "load"})


def units_noted(grid: Grid, following: Grid | None, is_first: bool) -> tuple[str, ...]:
    """For a table that has no unit line. A note such as "All dimensions are in inches" may be on either side."""
    above = grid.above if is_first else grid.above[_first_title(grid.above) or 0 :]
    return _stated([*above[-_NOTES_CONSULTED:], *_last_rows(grid), *_notes_under(grid, following)])


def _last_rows(grid: Grid) -> list[str]:
    """A note may be the table's last row."""
    texts = ({cell.text for cell in row if cell.text} for row in grid.rows[-2:])
    return [min(row) for row in texts if len(row) == 1]


def _notes_under(grid: Grid, following: Grid | None) -> Sequence[str]:
    if grid.below or following is None or (following.file, following.sheet) != (grid.file, grid.sheet):
        return grid.below[:_NOTES_CONSULTED]
    lines = following.above[:_NOTES_CONSULTED]
    # What follows the next table's title is that table's, and so is a bare unit line with no title after it.
    end = _first_title(lines)
    return [line for line in lines if not is_title(line)] if end is None else lines[:end]


def _first_title(lines: Sequence[str]) -> int | None:
    return next((at for at, line in enumerate(lines) if line.startswith("# ") or names_a_topic(line)), None)


def _stated(lines: Iterable[str]) -> tuple[str, ...]:
    units: list[str] = []
    for line in lines:
        # A figure makes it a statement about one value.
        if len(line) <= _LONGEST_NOTE and not re.search(r"(?<![CС])\d", _NUMBERING.sub("", line)):
            said = meaning(_IN_NEWTONS.sub(r"(\1)", line))
            is_about_all_lengths = said.concepts & _ABOUT_LENGTHS and not _ONE_SYMBOL.search(line)
            units += [unit for unit in said.units if unit in FACTORS["mm"] and is_about_all_lengths]
            units += [unit for unit in said.units if unit in FORCE_UNITS and said.concepts & _ABOUT_LOADS]
    return tuple(units)
