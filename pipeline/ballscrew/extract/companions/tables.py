"""Claims the tables that go with products, and reads them in the end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ballscrew.extract.companions import nut_options, stock_items, supports
from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport
from ballscrew.extract.result import ExtractedRow
from ballscrew.read.grid import Grid


@dataclass
class Companions:
    stock: list[DesignGrid] = field(default_factory=list)
    options: list[DesignGrid] = field(default_factory=list)
    fits: list[DesignGrid] = field(default_factory=list)
    more_of_ends: list[DesignGrid] = field(default_factory=list)

    def claims(self, grid: Grid, index: int) -> bool:
        if grid.scattered or len(grid.rows) < 2:
            return False
        source = DesignGrid.of(grid, index, None)
        for claimed, is_one in (
            (self.stock, stock_items.lists_stock),
            (self.options, nut_options.lists_options),
            (self.fits, supports.lists_fits),
            (self.more_of_ends, self._goes_on_from_ends),
        ):
            if source.lines and is_one(source):
                claimed.append(source)
                return True
        return False

    def _goes_on_from_ends(self, source: DesignGrid) -> bool:
        is_taken = bool(self.fits and self.more_of_ends) and self.more_of_ends[-1].index > self.fits[-1].index
        return bool(self.fits) and not is_taken and supports.goes_on_from_ends(source, self.fits[-1])

    def read(
        self, products: Sequence[ExtractedRow], design_rows: Sequence[ExtractedRow]
    ) -> Iterator[tuple[int, RowsWithReport]]:
        """By the index of the grid."""
        for source in self.stock:
            yield source.index, stock_items.read_stock(source, products, design_rows)
        yield from nut_options.read_options(self.options, products)
        for source in self.fits:
            yield source.index, supports.read_fits(source, products)
        for source in self.more_of_ends:
            yield source.index, supports.passed_over(source)
