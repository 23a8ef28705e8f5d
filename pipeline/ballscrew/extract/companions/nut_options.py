"""Tables of the wipers and lubricators that each nut can have, and of its length with them."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.companions.coded_tables import CodedTable, RowsByKind, Sort, coded_table
from ballscrew.extract.companions.series_runs import ListedRow, series_of_rows
from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, filled, said_in, where
from ballscrew.extract.evidence import Criteria
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, one_line, shape
from ballscrew.extract.parse.limits import figure, fraction
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.specs import SCREWS
from ballscrew.extract.structure.table import Entry
from ballscrew.text.memo import remembered
from ballscrew_checks.kinds.companions import NUT_OPTIONS

_AVAILABILITY = {
    **dict.fromkeys("○◯●◎〇✓√", "standard"),
    **dict.fromkeys("△▲", "on request"),
    **dict.fromkeys("×✕Xx", ""),
}
_NAME = re.compile(r"(?<![A-Za-z])[A-Z]{2}(?![A-Za-z])")
_SERIES = re.compile(r"(?<![A-Za-z])[A-Z]{2,6}(?![A-Za-z\d])")
_KINDS = ("wiper", "lubricator")
_ABOUT_LENGTH = frozenset({"size", "length"})


@dataclass(frozen=True)
class _Listed:
    code: Entry
    marks: list[Entry]
    figures: list[Entry]
    label: str
    """What stands before it in the column of series."""


@dataclass(frozen=True)
class _Legend:
    """What a table's headings say of the cells of each row."""

    marks: tuple[str, ...] = ()
    """The option that each mark stands for."""
    figures: tuple[tuple[str, ...], ...] = ()
    """For each figure, the options that it gives the nut's length with; none for any other dimension."""

    def fits(self, row: _Listed) -> bool:
        return len(row.marks) == len(self.marks) and self._fits_figures(row)

    def _fits_figures(self, row: _Listed) -> bool:
        """A converter may lose or add dashes at the end of a row."""
        sure = len(self.figures) if len(row.figures) >= len(self.figures) else 1
        return bool(self.figures) and all(shape(each.text) == "dash" for each in row.figures[sure:])

    def is_sound_for(self, listed: Sequence[_Listed]) -> bool:
        named = list(filter(None, self.figures))
        return len(set(named)) == len(named) > 0 and self.fits(listed[0]) and all(map(self._fits_figures, listed))


_SIGNS = Criteria[CodedTable]()


@_SIGNS.weighed
def marks_stand_under_options(table: CodedTable) -> bool:
    return "option" in table.said.concepts and 2 * sum(bool(row.marks) for row in _listed(table)) > len(table.rows)


@_SIGNS.weighed
def headings_name_options_and_lengths(table: CodedTable) -> bool:
    return "length" in table.said.concepts and not table.said.concepts.isdisjoint(_KINDS)


def _find(source: DesignGrid) -> CodedTable | None:
    """Its head starts at the model's heading, as a text layer may have the last page's notes before it."""
    if not (table := coded_table(source, _is_sized, reach=3)):
        return None
    start = next((place for place, line in enumerate(table.head) if "model" in said_in([line]).concepts), 0)
    return replace(table, head=table.head[start:])


@remembered
def _is_sized(text: str) -> bool:
    return is_code(text) and bool(codes.screw_sizes(codes.model_code(text)))


def _listed(table: CodedTable) -> list[_Listed]:
    listed, after_last = [], 0
    for row in table.rows:
        start = row.line.index(row.codes[0])
        lone = [line[0] for line in table.source.filled_lines[after_last : row.place] if len(line) == 1]
        label = " ".join(entry.text for entry in (*lone, *row.line[:start]))
        marks = [entry for entry in row.line[start + 1 :] if entry.text in _AVAILABILITY]
        figures = [entry for entry in row.line[start + 1 :] if shape(entry.text) in {"number", "dash"}]
        listed.append(_Listed(row.codes[0], marks, figures, label))
        after_last = row.place + 1
    return listed


def _heading_texts(table: CodedTable) -> list[str]:
    if not table.source.aligned:
        return [one_line(entry.text) for line in table.head for entry in filled(line)]
    columns = map(table.headings_over, range(max(map(len, table.head))))
    return [" ".join(one_line(entry.text) for entry in column) for column in columns if column]


def _options_in(heading: str) -> tuple[str, ...]:
    said = meaning(heading).concepts
    return tuple(_NAME.findall(heading)) or tuple(kind for kind in _KINDS if kind in said)


def _legend(table: CodedTable, mark_count: int) -> _Legend:
    headings = [(meaning(text).concepts, _options_in(text)) for text in _heading_texts(table)]
    marks = [names[0] for said, names in headings if names and not said & {"model", *_ABOUT_LENGTH}][:mark_count]
    figures: list[tuple[str, ...]] = []
    for said, names in headings:
        if said & {"protrusion", "diameter"}:
            figures.append(())
        elif said & _ABOUT_LENGTH:
            figures.append(tuple(sorted(name for name in names if name in marks or not marks)))
    return _Legend(tuple(marks), tuple(figures))


def _read(tables: Sequence[CodedTable], known: RowsByKind) -> Iterator[RowsWithReport]:
    """All together, as one list runs through them, and a sound heading makes up for a damaged one."""
    lists = list(map(_listed, tables))
    legends = [_legend(table, len(listed[0].marks)) for table, listed in zip(tables, lists, strict=True)]
    sound = Counter(legend for legend, listed in zip(legends, lists, strict=True) if legend.is_sound_for(listed))
    every = [row for listed in lists for row in listed]
    screws = iter(_screws_of(every, known[SCREWS]))
    for table, listed, own in zip(tables, lists, legends, strict=True):
        alike = (each for each, _ in sound.most_common() if each.marks == own.marks)
        legend = own if own.is_sound_for(listed) else next(alike, _Legend())
        yield _read_list(table.source, legend, list(zip(listed, screws, strict=False)))


OPTION_LISTS = Sort("nut options", _read, _find, _SIGNS)


def _read_list(
    source: DesignGrid, legend: _Legend, listed: Sequence[tuple[_Listed, list[ExtractedRow]]]
) -> RowsWithReport:
    """Each row comes with the screws that it speaks of."""
    rows, left_out = [], []
    for row, screws in listed:
        if not screws:
            left_out.append(f"the series of {where(row.code)} cannot be told")
        elif not legend.fits(row):
            left_out.append(f"the columns of {where(row.code)} cannot be told")
        else:
            rows += [each for screw in screws for each in _options(source, row, screw, legend)]
    return rows, source.report(
        NUT_OPTIONS.name, len(listed), len(listed) - len(left_out), left_out[:5], has_models=True
    )


def _options(source: DesignGrid, row: _Listed, screw: ExtractedRow, legend: _Legend) -> Iterator[ExtractedRow]:
    marks = {name: mark for name, mark in zip(legend.marks, row.marks, strict=True) if _AVAILABILITY[mark.text]}
    lengths: dict[tuple[str, ...], Entry | None] = {(name,): None for name in marks}
    for names, entry in zip(legend.figures, row.figures, strict=False):
        # Brackets refer to a note, which says that the length is for something else.
        if names and figure(entry.text) and "(" not in one_line(entry.text):
            lengths[tuple(name for name in names if name in marks or not legend.marks)] = entry
    for names, length in lengths.items():
        # "On request" sorts first, and so speaks for a pair.
        mark = min(
            (marks[name] for name in names if name in marks), key=lambda each: _AVAILABILITY[each.text], default=None
        )
        plain = screw.values.get("nut_length_mm")
        values = {
            "model": source.value(str(screw.get("model")), row.code),
            "process": screw.values.get("process"),
            "option": Value("+".join(names), "title", heading=" ".join(names)),
            "availability": source.value(_AVAILABILITY[mark.text], mark) if mark else None,
            "nut_length_mm": source.dimension(length) if length else None,
            "plain_nut_length_mm": plain and replace(plain, origin="joined"),
        }
        if names:
            yield source.row(NUT_OPTIONS.name, row.code, values)


def _size_key(model: str) -> str:
    """A table of options leaves out the series, and its letter after the size: BTK1006V-2.6 is 1006-2.6."""
    return re.sub(r"^\D+|(?<=\d)[A-Z](?=-)", "", model)


def _screws_of(listed: Sequence[_Listed], screws: Sequence[ExtractedRow]) -> list[list[ExtractedRow]]:
    """For each row, the screws that it speaks of. Series that share a label, as EBA, EBB and EBC may, are one."""
    known = {str(screw.get("series")) for screw in screws}
    labelled = [tuple(name for name in _SERIES.findall(row.label) if name in known) for row in listed]
    groups = {name: names for names in labelled for name in names if len(names) > 1}
    made: dict[str, dict[Hashable, dict[object, ExtractedRow]]] = defaultdict(lambda: defaultdict(dict))
    for screw in screws:
        series = str(screw.get("series"))
        state = groups.get(series, (series,)), screw.get("process")
        made[_size_key(str(screw.get("model")))][state].setdefault(screw.get("model"), screw)
    steps, previous = [], (0.0, 0.0)
    for row, names in zip(listed, labelled, strict=True):
        code = codes.model_code(row.code.text)
        size = codes.screw_sizes(code)[0]
        costs = {state: _cost(row, names, list(found.values())) for state, found in made[_size_key(code)].items()}
        steps.append(ListedRow(costs, (size.diameter, size.lead) < previous))
        previous = size.diameter, size.lead
    chosen = zip(listed, series_of_rows(steps), strict=True)
    return [_named(row, made[_size_key(codes.model_code(row.code.text))].get(state, {})) for row, state in chosen]


def _named(row: _Listed, screws: dict[object, ExtractedRow]) -> list[ExtractedRow]:
    """Of 2010-3 and 2010A-3, the one that is printed."""
    code = codes.model_code(row.code.text)
    return [screw for model, screw in screws.items() if str(model).endswith(code)] or list(screws.values())


def _cost(row: _Listed, labels: tuple[str, ...], screws: Sequence[ExtractedRow]) -> float:
    """Of taking the row for these screws, on the scale of `series_runs`."""
    screw, said = screws[0], meaning(row.label).concepts
    if series := codes.series_of(codes.model_code(row.code.text)):
        return -8 if any(each.get("series") == series for each in screws) else 8
    cost = 0.0
    if screw.get("series") in labels:
        cost -= 2
        if said & {"rolled", "ground", "precision"}:
            cost += -2 if ("rolled" in said) == (screw.get("process") == "rolled") else 2
    first, plain = figure(row.figures[0].text) if row.figures else None, screw.number("nut_length_mm")
    # The first length is that with a wiper, which adds little or nothing to the nut's.
    if first and plain and fraction(first) == plain:
        cost -= 0.5
    elif first and plain and not 0.9 < fraction(first) / plain < 1.3:
        cost += 1.5
    return cost
