"""What is done to the grids of every form, so that they say what a person reads on the page."""

from dataclasses import replace

from ballscrew.read.formats.split_decimals import with_decimals_whole
from ballscrew.read.formats.struck import without_struck
from ballscrew.read.grid import Document
from ballscrew.text.normal import RADICAL, without_radicals


def as_shown(document: Document) -> Document:
    return with_decimals_whole(without_struck(_with_plain_prose(document)))


def _with_plain_prose(document: Document) -> Document:
    """Statements are searched for in the lines as they are, whereas a cell is made plain when it is parsed."""
    grids = tuple(
        replace(grid, above=tuple(map(without_radicals, grid.above)), below=tuple(map(without_radicals, grid.below)))
        if any(map(RADICAL.search, (*grid.above, *grid.below)))
        else grid
        for grid in document.grids
    )
    lines = document.lines
    if any(RADICAL.search(line.text) for line in lines):
        lines = [replace(line, text=without_radicals(line.text)) for line in lines]
    return replace(document, grids=grids, lines=lines)
