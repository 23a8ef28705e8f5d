"""A grid with what its title says, and the values and report that come of reading it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ballscrew.columns import TableStatus
from ballscrew.extract.facts.subjects import PROCESSES
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.limits import figure, fraction
from ballscrew.extract.parse.numbers import is_dash
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.result import ExtractedRow, Note, Scalar, TableReport, Value
from ballscrew.extract.structure.table import BodyLine, Entry, entries
from ballscrew.quick import lazy
from ballscrew.read.grid import Grid
from ballscrew.text.normal import plain

RowsWithReport = tuple[list[ExtractedRow], TableReport]

_SENTENCE_END = re.compile(r"(?:(?<=[^\W\d]{4})|(?<=[A-Z]{3}))\. +(?=[A-ZА-Я])|。(?=.)")
_STANDARD = re.compile(r"(?<![A-Za-z])(DIN|ISO)(?![A-Za-z])")
_SERIES = re.compile(r"(?<![A-Za-z])[A-Z]{2,6}(?:-[A-Z])?(?![A-Za-z\d])")
_MILLIMETRES = {**FACTORS["mm"], "µm": 0.001}


@dataclass(frozen=True)
class DesignGrid:
    index: int
    lines: list[BodyLine]
    above: tuple[str, ...]
    aligned: bool
    measured: bool
    """Its columns come from a sheet or a page's geometry, so an empty cell is where it seems to be."""
    section_process: str | None

    @classmethod
    def of(cls, grid: Grid, index: int, process: str | None) -> "DesignGrid":
        lines, above = [], list(grid.above[-4:])
        for line in map(entries, grid.rows):
            if _is_unit_line(line):
                above += [entry.text for entry in distinct(line)]
            elif any(line):
                lines.append(line)
        measured = bool(grid.sheet) or any(cell.box for row in grid.rows[:1] for cell in row)
        return cls(index, lines, tuple(above), grid.aligned, measured and grid.aligned, process)

    def turned(self) -> "DesignGrid | None":
        """With rows for columns, where every cell's column is known."""
        width = max(map(len, self.lines))
        if not self.aligned and any(len(line) != width for line in self.lines):
            return None
        columns = [[at(line, column) for line in self.lines] for column in range(width)]
        return replace(self, lines=[column for column in columns if any(column)])

    @lazy
    def filled_lines(self) -> list[list[Entry]]:
        return list(map(filled, self.lines))

    @lazy
    def texts(self) -> list[str]:
        """Each once."""
        return list(dict.fromkeys([entry.cell.text for line in self.filled_lines for entry in line]))

    @lazy
    def title(self) -> str:
        """The last sentence above the table: the prose before it may speak of other tables."""
        title = ""
        for line in reversed([plain(line).lstrip("# ") for line in self.above]):
            said = meaning(line)
            if said.unknown or said.concepts - {"unit"}:
                title = f"{line} {title}".strip()
                if not (line[0].islower() or line[0] == "("):
                    break
        return _SENTENCE_END.split(title)[-1]

    @lazy
    def headings(self) -> Meaning:
        return _said_by_texts(self.texts)

    @lazy
    def concepts(self) -> frozenset[str]:
        return self.headings.concepts | meaning(self.title).concepts

    @lazy
    def units_above(self) -> tuple[str, ...]:
        """Of the title and the unit lines, nearest first."""
        lines = [line for line in self.above[-2:] if "unit" in meaning(line).concepts]
        return tuple(unit for line in (*reversed(lines), self.title) for unit in meaning(line).units)

    def process(self, grade: str | None = None) -> Value | None:
        """What the title says, or else the titles above it."""
        said = meaning(self.title).concepts
        process = self.section_process
        if said & PROCESSES:
            process = sole_process(said)
        elif "precision" in said:
            # Precision screws in ISO's grades Cp and Ct may be rolled.
            process = "ground" if grade is None or re.fullmatch(r"C\d+", grade) else None
        return Value(process, "title", heading=self.title) if process else None

    @lazy
    def applies_to(self) -> Value | None:
        """The series, or else the standard, that the title limits the table to."""
        for match in _SERIES.finditer(self.title):
            beside = [*self.title[: match.start()].split()[-1:], *self.title[match.end() :].split()[:1]]
            named = any(meaning(word[:8]).concepts & {"model", "series"} for word in beside)
            if named or phrase("series_suffix").match(self.title[match.end() :].lstrip()):
                return Value(match[0], "title", heading=self.title)
        standard = _STANDARD.search(self.title)
        return Value(standard[0], "title", heading=self.title) if standard else None

    def value(self, value: Scalar, entry: Entry, unit: str | None = None, heading: str | None = None) -> Value:
        origin = "ocr" if entry.origin == "printed" and entry.cell.confidence is not None else entry.origin
        return Value(value, origin, entry.cell, unit, heading, entry.column + 1, self.index)

    def length_unit(self, *said: Meaning) -> str:
        """The first that these headings or the lines above name; millimetres where none does."""
        units = (*(unit for each in said for unit in each.units), *self.units_above)
        return next((unit for unit in units if unit in _MILLIMETRES), "mm")

    def millimetres(self, number: float, entry: Entry, unit: str, heading: str | None = None) -> Value:
        return self.value(float(f"{number * _MILLIMETRES[unit]:.12g}"), entry, unit, heading)

    def dimension(self, entry: Entry, heading: str | None = None) -> Value | None:
        """A cell's one figure, in the unit that is named above the table."""
        number = figure(entry.text)
        return self.millimetres(fraction(number), entry, self.length_unit(), heading) if number else None

    def row(self, kind: str, anchor: Entry, values: dict[str, Value | None], repair: str | None = None) -> ExtractedRow:
        known = {name: value for name, value in values.items() if value}
        return ExtractedRow(kind, self.index, anchor.cell, known, notes=_notes("row_shifted", repair))

    def reading(
        self, kind: str, rows: list[ExtractedRow], found: int, left_out: Sequence[str], repair: str | None = None
    ) -> RowsWithReport:
        """Rows that share an anchor came from one printed row."""
        report = self.report(kind, found, len({id(row.anchor) for row in rows}), left_out)
        return rows, replace(report, notes=_notes("headings_realigned", repair if rows else None))

    def report(
        self, kind: str, found: int, read: int, left_out: Sequence[str], has_models: bool = False
    ) -> TableReport:
        status: TableStatus = "unread" if not read else "partial" if left_out else "read"
        reason = "; ".join(dict.fromkeys(left_out)) or (None if read else "no values")
        return TableReport(status, kind, reason, found, read, has_models, self.title or None)


def _notes(rule: str, repair: str | None) -> tuple[Note, ...]:
    return (Note(rule, "info", repair),) if repair else ()


def sole_process(concepts: frozenset[str]) -> str | None:
    """Of "peeled and ground", the latter."""
    named = concepts & PROCESSES - {"peeled"} or concepts & PROCESSES
    return next(iter(named)) if len(named) == 1 else None


def at(line: BodyLine, position: int) -> Entry | None:
    return line[position] if 0 <= position < len(line) else None


def filled(line: BodyLine) -> list[Entry]:
    return [entry for entry in line if entry]


def _is_unit_line(line: BodyLine) -> bool:
    """A unit can stand in the table's corner, alone or after the title."""
    is_short = len({entry.cell.text for entry in line if entry}) <= 2 and len(distinct(line)) <= 2
    return is_short and any("unit" in meaning(entry.text).concepts for entry in filled(line))


def distinct(line: BodyLine) -> list[Entry]:
    """A cell merged across columns counts once."""
    pairs = zip(line, (None, *line), strict=False)
    return [entry for entry, left in pairs if entry and not _is_rest_of(left, entry)]


def _is_rest_of(left: Entry | None, entry: Entry) -> bool:
    return entry.cell.spanned and left is not None and left.text == entry.text


def said_by(cells: Iterable[Entry]) -> Meaning:
    return _said_by_texts(entry.text for entry in cells)


def _said_by_texts(texts: Iterable[str]) -> Meaning:
    return sum((meaning(text) for text in texts if any(map(str.isalpha, text))), Meaning())


def said_in(lines: Iterable[BodyLine]) -> Meaning:
    return said_by(entry for line in lines for entry in line if entry)


def said_about(concept: str, lines: Iterable[BodyLine]) -> Meaning:
    """By the cells that name the concept."""
    return said_by(entry for line in lines for entry in filled(line) if concept in meaning(entry.text).concepts)


def garbled(cells: Iterable[Entry]) -> list[str]:
    """A reason for each cell that is neither a figure nor a dash."""
    return [f"{where(cell)} is not a number" for cell in cells if not (figure(cell.text) or is_dash(cell.text))]


def where(entry: Entry) -> str:
    """Names a cell in a reason."""
    text = " ".join(plain(entry.text).split())
    return f"'{text}' (line {entry.cell.line})" if entry.cell.line else f"'{text}'"
