"""The tables that hold for a vendor's screws at large: lead accuracy, clearance, greatest lengths and weights."""

from ballscrew.extract.design_tables.accuracy import read_accuracy
from ballscrew.extract.design_tables.by_diameter import read_by_diameter
from ballscrew.extract.design_tables.classes import read_classes
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.design_tables.weights import read_weights
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew.read.grid import Grid

_PRODUCT_WORDS = frozenset({
    "load", "dynamic", "static", "rigidity", "circuits", "flange", "hole", "oil", "inertia", "moment", "width",
    "height", "bearing", "bushing", "spline", "guide", "rail", "block", "support", "lock_nut", "nut_bracket",
})  # fmt: skip


def read_design_table(grid: Grid, index: int, process: str | None) -> tuple[list[ExtractedRow], TableReport] | None:
    """None for any other table. `process` is what the titles above say, which the table's own words overrule."""
    worded = (cell.text for row in grid.rows for cell in row if not cell.text[:1].isdigit())
    if len(grid.rows) < 2 or any(meaning(text).concepts & _PRODUCT_WORDS for text in worded):
        return None
    source = DesignGrid.of(grid, index, process)
    if len(source.lines) < 2:
        return None
    if not meaning(source.title).concepts & {"screw", "lead"} and source.concepts & _PRODUCT_WORDS:
        return None
    if reading := read_weights(source):
        return reading
    for each in filter(None, (source, source.turned())):
        for read in (read_classes, read_by_diameter, read_accuracy):
            if reading := read(each):
                return reading
    return None
