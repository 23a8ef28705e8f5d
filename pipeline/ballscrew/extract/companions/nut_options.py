"""Tables of the wipers and lubricators that each nut can have, and of its length with them."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.columns import TableStatus
from ballscrew.extract.companions.series_runs import ListedRow, series_of_rows
from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, at, filled, said_by, where
from ballscrew.extract.matching.field_specs import SCREWS
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, one_line, shape
from ballscrew.extract.parse.limits import figure, fraction
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.structure.table import BodyLine, Entry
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
Legend = tuple[tuple[str, ...], ...]
"""For each figure of a row, the options that it gives the nut's length with; none for any other dimension."""


@dataclass(frozen=True)
class _Listed:
    source: DesignGrid
    code: Entry
    marks: list[Entry]
    figures: list[Entry]
    label: str
    """What stands before it in the column of series."""


def lists_options(source: DesignGrid) -> bool:
    listed = _rows(source)
    said = (
        said_by(entry for line in _head(source, listed) for entry in filled(line)).concepts if listed else frozenset()
    )
    is_marked = "option" in said and 2 * sum(bool(row.marks) for row in listed) > len(listed)
    is_named = not said.isdisjoint(_KINDS) and "length" in said
    return (is_marked or is_named) and said.isdisjoint({"load", "dynamic", "static"})


def _rows(source: DesignGrid) -> list[_Listed]:
    listed, label = [], ""
    for line in map(filled, source.lines):
        start = next((index for index, entry in enumerate(line[:3]) if _is_sized(entry.text)), None)
        if start is None:
            label += f" {line[0].text}" * (len(line) == 1)
            continue
        label += "".join(f" {entry.text}" for entry in line[:start])
        marks = [entry for entry in line[start + 1 :] if entry.text in _AVAILABILITY]
        figures = [entry for entry in line[start + 1 :] if shape(entry.text) in {"number", "dash"}]
        listed.append(_Listed(source, line[start], marks, figures, label))
        label = ""
    return listed


def _is_sized(text: str) -> bool:
    return is_code(text) and bool(codes.screw_sizes(codes.model_code(text)))


def _head(source: DesignGrid, listed: Sequence[_Listed]) -> list[BodyLine]:
    """From the model's heading on, as a text layer may have the last page's notes before it."""
    head = source.lines[: next(index for index, line in enumerate(source.lines) if listed[0].code in line)]
    return head[next((index for index, line in enumerate(head) if "model" in said_by(filled(line)).concepts), 0) :]


def _heading_texts(source: DesignGrid, listed: Sequence[_Listed]) -> list[str]:
    head = _head(source, listed)
    if not source.aligned:
        return [one_line(entry.text) for line in head for entry in filled(line)]
    columns = ([at(line, column) for line in head] for column in range(max(map(len, head))))
    return [text for column in columns if (text := " ".join(one_line(entry.text) for entry in filled(column)))]


def _options_in(heading: str) -> tuple[str, ...]:
    said = meaning(heading).concepts
    return tuple(_NAME.findall(heading)) or tuple(kind for kind in _KINDS if kind in said)


def _marked_options(source: DesignGrid, listed: Sequence[_Listed]) -> tuple[str, ...]:
    texts = [text for text in _heading_texts(source, listed) if not meaning(text).concepts & {"model", *_ABOUT_LENGTH}]
    return tuple(names[0] for text in texts if (names := _options_in(text)))[: len(listed[0].marks)]


def _legend(source: DesignGrid, listed: Sequence[_Listed]) -> Legend:
    marked = _marked_options(source, listed)
    legend = []
    for text in _heading_texts(source, listed):
        said = meaning(text).concepts
        if said & {"protrusion", "diameter", *_ABOUT_LENGTH}:
            names = tuple(name for name in _options_in(text) if name in marked or not marked)
            legend.append(() if said & {"protrusion", "diameter"} else tuple(sorted(names)))
    return tuple(legend)


def read_options(
    sources: Sequence[DesignGrid], products: Sequence[ExtractedRow]
) -> Iterator[tuple[int, RowsWithReport]]:
    """All together, as one list runs through them, and a sound heading makes up for a damaged one."""
    tables = [(source, _rows(source)) for source in sources]
    own = {source.index: (_marked_options(source, listed), _legend(source, listed)) for source, listed in tables}
    sound = Counter(own[source.index] for source, listed in tables if _is_sound(*own[source.index], listed))
    every = [row for _, listed in tables for row in listed]
    screws = iter(_screws_of(every, [row for row in products if row.kind == SCREWS]))
    for source, listed in tables:
        alike = (each for each, _ in sound.most_common() if each[0] == own[source.index][0])
        marked, legend = own[source.index] if _is_sound(*own[source.index], listed) else next(alike, ((), ()))
        rows, left_out = [], []
        for row, named in zip(listed, screws, strict=False):
            if not named:
                left_out.append(f"the series of {where(row.code)} cannot be told")
            elif len(row.marks) != len(marked) or not _fills(legend, row):
                left_out.append(f"the columns of {where(row.code)} cannot be told")
            else:
                rows += [each for screw in named for each in _options(row, screw, marked, legend)]
        _, report = source.reading(NUT_OPTIONS.name, rows, len(listed), left_out[:5])
        status: TableStatus = "unread" if len(left_out) == len(listed) else "partial" if left_out else "read"
        reason = report.reason if left_out else None
        yield (
            source.index,
            (
                rows,
                replace(report, status=status, reason=reason, rows_read=len(listed) - len(left_out), has_models=True),
            ),
        )


def _is_sound(marked: tuple[str, ...], legend: Legend, listed: Sequence[_Listed]) -> bool:
    names_each = len(set(filter(None, legend))) == len(list(filter(None, legend))) > 0
    return names_each and len(marked) == len(listed[0].marks) and all(_fills(legend, row) for row in listed)


def _fills(legend: Legend, row: _Listed) -> bool:
    """A converter may lose or add dashes at the end of a row."""
    sure = len(legend) if len(row.figures) >= len(legend) else 1
    return bool(legend) and all(shape(each.text) == "dash" for each in row.figures[sure:])


def _options(row: _Listed, screw: ExtractedRow, marked: tuple[str, ...], legend: Legend) -> Iterator[ExtractedRow]:
    source = row.source
    marks = {name: mark for name, mark in zip(marked, row.marks, strict=True) if _AVAILABILITY[mark.text]}
    lengths: dict[tuple[str, ...], Entry | None] = {(name,): None for name in marks}
    for names, entry in zip(legend, row.figures, strict=False):
        # Brackets refer to a note, which says that the length is for something else.
        if names and figure(entry.text) and "(" not in one_line(entry.text):
            lengths[tuple(name for name in names if name in marks or not marked)] = entry
    for names, length in lengths.items():
        # "On request" sorts first, and so speaks for a pair.
        mark = min(
            (marks[name] for name in names if name in marks), key=lambda each: _AVAILABILITY[each.text], default=None
        )
        number, plain = figure(length.text) if length else None, screw.values.get("nut_length_mm")
        values = {
            "model": source.value(str(screw.get("model")), row.code),
            "process": screw.values.get("process"),
            "option": Value("+".join(names), "title", heading=" ".join(names)),
            "availability": source.value(_AVAILABILITY[mark.text], mark) if mark else None,
            "nut_length_mm": source.millimetres(fraction(number), length, source.length_unit())
            if length and number
            else None,
            "plain_nut_length_mm": plain and replace(plain, origin="joined"),
        }
        yield from [source.row(NUT_OPTIONS.name, row.code, values)] if names else []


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
    screw, said = screws[0], meaning(row.label).concepts
    if series := codes.series_of(codes.model_code(row.code.text)):
        return -8 if any(each.get("series") == series for each in screws) else 8
    cost = -2.0 * (screw.get("series") in labels)
    if said & {"rolled", "ground", "precision"} and screw.get("series") in labels:
        cost += -2 if ("rolled" in said) == (screw.get("process") == "rolled") else 2
    first = next((fraction(number) for entry in row.figures[:1] if (number := figure(entry.text))), None)
    if first and (plain := screw.number("nut_length_mm")):
        cost += -0.5 if first == plain else 1.5 * (not 0.9 < first / plain < 1.3)
    return cost
