"""What is done to the grids of every form, so that they say what a person reads on the page."""

from ballscrew.read.formats.split_decimals import with_decimals_whole
from ballscrew.read.formats.struck import without_struck
from ballscrew.read.grid import Document


def as_shown(document: Document) -> Document:
    return with_decimals_whole(without_struck(document))
