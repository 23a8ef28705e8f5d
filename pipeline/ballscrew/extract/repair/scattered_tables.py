"""Offers rows for the grids of which only the order of the cells holds."""

from collections.abc import Iterator

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.repair.scattered_rows import rebuild
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Document, Grid

REBUILT = "rows rebuilt from the order of the cells"


class ScatteredTables:
    """Made once for a document, before any of its grids is decided."""

    def __init__(self, document: Document, sidecar: Sidecar) -> None:
        self.document, self.sidecar = document, sidecar

    def structures(self, grid: Grid, index: int) -> Iterator[tuple[str, list[Section]]]:
        """Each way to cut the grid into sections, with the name that `--explain` gives it.

        `grid` is the document's grid at `index`, or another reader's version of it.
        """
        yield REBUILT, rebuild(grid, index)
