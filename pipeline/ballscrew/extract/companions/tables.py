"""Offers a grid as a table that goes with products, and reads those that won once the products are known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ballscrew.extract.companions import nut_options, stock_items, supports
from ballscrew.extract.companions.coded_tables import CodedTable
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.result import ExtractedRow, TableReport

_STOCK, _OPTIONS, _FITS = "stock items", "nut options", "fits and shaft ends"
_MORE_OF_ENDS = "further dimensions of the shaft ends before it"
_SORTS = (
    (_STOCK, stock_items.find_stock, stock_items.STOCK_LISTS),
    (_OPTIONS, nut_options.find_options, nut_options.OPTION_LISTS),
    (_FITS, supports.find_fits, supports.FIT_LISTS),
)


@dataclass(frozen=True)
class Companion:
    name: str
    source: DesignGrid
    table: CodedTable
    """Its own, or the one that it goes on from."""
    case: Case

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
    for name, find, criteria in _SORTS:
        if (table := find(source)) and (signs := criteria.judge(table)).stands:
            yield Companion(name, source, table, signs + COMPANIONS.judge(table))
    last = next((each for each in reversed(earlier) if each.name in {_FITS, _MORE_OF_ENDS}), None)
    if last and last.name == _FITS and supports.goes_on_from_ends(source, last.table):
        yield Companion(_MORE_OF_ENDS, source, last.table, Case.of("goes_on_from_shaft_ends", 1))


def read_companions(
    companions: Sequence[Companion], products: Sequence[ExtractedRow], design_rows: Sequence[ExtractedRow]
) -> tuple[list[ExtractedRow], list[tuple[int, TableReport]]]:
    """Their rows, and their reports by grid."""
    tables = {name: [each.table for each in companions if each.name == name] for name in (_STOCK, _OPTIONS)}
    found = dict(stock_items.read_stock(tables[_STOCK], products, design_rows))
    found.update(nut_options.read_options(tables[_OPTIONS], products))
    for each in companions:
        if each.name == _FITS:
            found[each.source.index] = supports.read_fits(each.table, products)
        elif each.name == _MORE_OF_ENDS:
            found[each.source.index] = [], TableReport("skipped", reason=each.name, title=each.source.title or None)
    rows = supports.with_each_fit_once([row for rows, _ in found.values() for row in rows])
    return rows, [(index, report) for index, (_, report) in found.items()]
