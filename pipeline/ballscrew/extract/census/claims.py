"""The printed cells that published values account for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ballscrew.extract.census.models import code_key
from ballscrew.extract.census.words import Sort, numbers_of, words_of
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.specs import OTHER, RATINGS, kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.read.grid import Cell
from ballscrew.text.memo import remembered
from ballscrew_checks.evidence.groups import grouped


class Published:
    """By grid, what became of its cells."""

    def __init__(self, rows: Sequence[ExtractedRow], ignored: Iterable[tuple[int, Cell]]) -> None:
        found: dict[int, dict[tuple[int, int | None], tuple[Cell, int | None]]] = defaultdict(dict)
        self.unplaced: dict[int, list[Value]] = defaultdict(list)
        self.implied: dict[int, set[str]] = defaultdict(set)
        """The numbers that its rows hold without naming the cell."""
        self.explained: set[int] = set()
        """The grids that gave ratings, or rows of a kind that has none."""
        self._by_model = grouped(rows, lambda row: code_key(str(row.get("model") or "")))
        for row in rows:
            filed = (value for name, value in row.attributes.items() if not _is_misfiled(name, row))
            for value in (*row.values.values(), *filed):
                if value.cell is not None:
                    found[row.grid_of(value)][id(value.cell), value.column] = value.cell, value.column
            for value in row.unplaced:
                self.unplaced[row.grid_of(value)].append(value)
            self.implied[row.table].update(_implied_numbers(row))
            self.explained.update(row.grid_of(row.values[name]) for name in RATINGS & row.values.keys())
            if row.kind not in kind_specs():
                self.explained.add(row.table)
        for grid, cell in ignored:
            found[grid][id(cell), None] = cell, None
        self.cells = defaultdict(list, {index: list(cells.values()) for index, cells in found.items()})
        """Each cell that a field or an attribute was read from, with its column from 1."""

    def is_rated(self, code: str) -> bool:
        return any(not RATINGS.isdisjoint(row.values) for row in self._by_model.get(code_key(code), ()))

    def read_elsewhere(self, printed_row: Sequence[Cell], grid: int) -> set[str]:
        """The numbers that the products named in a row have from other grids, or from their codes."""
        named = (word.text for cell in printed_row for word in words_of(cell.text) if word.sort is Sort.CODE)
        numbers: set[str] = set()
        for row in (row for code in named for row in self._by_model.get(code_key(code), ())):
            others = (value for value in (*row.values.values(), *row.attributes.values()) if row.grid_of(value) != grid)
            numbers.update(number for value in others if value.cell for number in numbers_of(value.cell.text))
            numbers.update(_implied_numbers(row) if row.table != grid else ())
        return numbers


def _implied_numbers(row: ExtractedRow) -> Iterator[str]:
    """A size may be taken from the code that repeats it, and a code or the circuits be put together from cells."""
    for name, value in row.values.items():
        if name in {"model", "circuits"}:
            yield from numbers_of(str(value.value))
        elif isinstance(value.value, float) and value.origin == "code":
            yield f"{value.value:g}"


def _is_misfiled(name: str, row: ExtractedRow) -> bool:
    """An attribute that nobody could use: under a bare unit, or under the name of a field that stays empty."""
    if row.kind not in kind_specs() or row.kind == OTHER:
        return False
    said, named = meaning(name), _fields_named(name, row.kind)
    is_bare_unit = bool(said.units) and not (said.is_worded or said.symbols)
    return is_bare_unit or (bool(named) and named.isdisjoint(row.values))


@remembered
def _fields_named(heading: str, kind: str) -> frozenset[str]:
    return frozenset(match.field.name for match in matches(Heading((heading,)), kind_specs()[kind]) if match.sure)


class Claims:
    """Figures that something accounts for. Each can be struck off once, at the place where it was read."""

    def __init__(self) -> None:
        self._left: dict[tuple[object, str], int] = defaultdict(int)

    def add(self, place: object, text: str) -> None:
        for number in numbers_of(text):
            self._left[place, number] += 1

    def strike(self, text: str, places: Iterable[object]) -> bool:
        """A cell's first number is its value, and the others may be a tolerance."""
        numbers = numbers_of(text)
        for place in places if numbers else ():
            if self._left.get((place, numbers[0])):
                for number in numbers:
                    self._left[place, number] = max(0, self._left[place, number] - 1)
                return True
        return False


def lines_round(line: int | None) -> Sequence[int | None]:
    """A cell that wraps is located at one of its lines."""
    return (None,) if line is None else (line, line - 1, line + 1, line - 2, line + 2)
