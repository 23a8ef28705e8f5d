"""Offers a grid as each design table that it could be."""

from collections.abc import Iterator
from dataclasses import dataclass

from ballscrew.extract.design_tables.accuracy import read_accuracy
from ballscrew.extract.design_tables.by_diameter import read_by_diameter
from ballscrew.extract.design_tables.classes import read_classes
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.design_tables.weights import read_weights
from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, TableReport

_PRODUCT_WORDS = frozenset({
    "load", "dynamic", "static", "rigidity", "circuits", "flange", "hole", "oil", "inertia", "moment", "width",
    "height", "bearing", "bushing", "spline", "guide", "rail", "block", "support", "lock_nut", "nut_bracket",
})  # fmt: skip


@dataclass(frozen=True)
class DesignTable:
    rows: list[ExtractedRow]
    report: TableReport
    is_turned: bool = False
    """Read with rows for columns."""

    @property
    def name(self) -> str:
        return str(self.report.kind).replace("_", " ") + (", turned" if self.is_turned else "")

    @property
    def rows_found(self) -> int:
        return self.report.rows_found

    @property
    def case(self) -> Case:
        return DESIGN_TABLES.judge(self.report)


DESIGN_TABLES = Criteria[TableReport]()


@DESIGN_TABLES.weighed
def headings_name_design_data(_: TableReport) -> bool:
    """No reader offers a table whose headings or title do not."""
    return True


@DESIGN_TABLES.weighed
def rows_give_design_data(report: TableReport) -> float:
    return min(1, report.rows_read / max(report.rows_found, 1))


def possible_design_tables(source: DesignGrid) -> Iterator[DesignTable]:
    if len(source.lines) < 2 or _speaks_of_products(source):
        return
    if weights := read_weights(source):
        yield DesignTable(*weights)
    for each in filter(None, (source, source.turned())):
        for read in (read_classes, read_by_diameter, read_accuracy):
            if found := read(each):
                yield DesignTable(*found, is_turned=each is not source)


def _speaks_of_products(source: DesignGrid) -> bool:
    """A title about screws may name their bearings or their load too."""
    if any(meaning(text).concepts & _PRODUCT_WORDS for text in source.texts if not text[0].isdigit()):
        return True
    return bool(source.concepts & _PRODUCT_WORDS) and not meaning(source.title).concepts & {"screw", "lead"}
