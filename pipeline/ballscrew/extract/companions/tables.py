"""Offers a grid as a table that goes with products, and reads those that won once the products are known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.companions import nut_options, stock_items, supports
from ballscrew.extract.companions.coded_tables import CodedTable, Sort
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew_checks.evidence.groups import grouped

_SORTS = (stock_items.STOCK_LISTS, nut_options.OPTION_LISTS, supports.FIT_LISTS)


@dataclass(frozen=True)
class Companion:
    sort: Sort
    table: CodedTable
    case: Case

    @property
    def name(self) -> str:
        return self.sort.name

    @property
    def rows_found(self) -> int:
        return len(self.table.rows)


COMPANIONS = Criteria[CodedTable]()


@COMPANIONS.veto
def headings_speak_of_loads(table: CodedTable) -> bool:
    return bool({"load", "dynamic", "static"} & table.said.concepts or {"Ca", "C0a"}.intersection(table.said.symbols))


@COMPANIONS.weighed
def lines_name_a_product(table: CodedTable) -> float:
    return len(table.rows) / (len(table.source.lines) - len(table.head))


def possible_companions(source: DesignGrid, earlier: Sequence[Companion]) -> Iterator[Companion]:
    """Each sort that the grid shows some sign of. `earlier` has those that won the grids before it."""
    for sort in _SORTS:
        if (table := sort.find(source)) and (signs := sort.signs.judge(table)).stands:
            yield Companion(sort, table, signs + COMPANIONS.judge(table))
    last = next((each for each in reversed(earlier) if each.sort in (supports.FIT_LISTS, supports.MORE_OF_ENDS)), None)
    if last and last.sort is supports.FIT_LISTS and supports.goes_on_from_ends(source, last.table):
        yield Companion(
            supports.MORE_OF_ENDS, replace(last.table, source=source), Case.of("goes_on_from_shaft_ends", 1)
        )


def read_companions(
    companions: Sequence[Companion], known: Sequence[ExtractedRow]
) -> tuple[list[ExtractedRow], list[tuple[int, TableReport]]]:
    """Their rows, and their reports by grid. `known` has the file's products and design rows."""
    by_kind = defaultdict(list, grouped(known, lambda row: row.kind))
    rows, reports = [], []
    for sort, alike in grouped(companions, lambda each: each.sort).items():
        tables = [each.table for each in alike]
        for table, (found, report) in zip(tables, sort.read(tables, by_kind), strict=True):
            rows += found
            reports.append((table.source.index, report))
    return supports.with_each_fit_once(rows), reports
