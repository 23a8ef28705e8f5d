"""Which of the columns that fill no field can be published under their headings.

A field's column is borne out by its values. Between two such columns, the headings are right only if nothing there
shows that a converter moved them.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ballscrew.extract.facts.sidecar import IGNORE
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.matching.ranges import holds_counts, is_usual, mostly_has_form, typical_size
from ballscrew.extract.parse.cells import least_value, shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Value
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import BodyLine, Entry, HeadedTable

# A symbol this long, such as PCD, has one meaning.
_TELLING_SYMBOL = 3
# The longest heading in the bundled catalogs has 96 characters. Past this it is prose that stood above the table.
_LONGEST_HEADING = 110
# A label that took in the start of its value: "Torque (N-m) 9.8" over "10-3".
_UNIT_THEN_FIGURE = re.compile(r"[)\]] [1-9][\d.,]*$")


def spare_columns(table: HeadedTable, group: ColumnGroup) -> list[int]:
    used = set(group.fields.values())
    return [
        at for at in group.sheet.columns if at not in used and table.headings[at].field != IGNORE and table.texts(at)
    ]


def attribute_names(reading: Reading, group: ColumnGroup) -> dict[int, str]:
    """By column. A heading that two columns share names neither."""
    table = reading.table
    certain = [at for at in _certain_columns(reading, group) if _heads_its_own(reading, group, at)]
    short = {at: _name(table.headings[at], reading.section.aligned) for at in spare_columns(table, group)}
    repeated = Counter(short.values())
    names = {at: name if repeated[name] == 1 or not name else table.headings[at].text for at, name in short.items()}
    repeated = Counter(names.values())
    return {at: names[at] for at in certain if names[at] and repeated[names[at]] == 1}


def _heads_its_own(reading: Reading, group: ColumnGroup, column: int) -> bool:
    heading = reading.table.headings[column]
    is_guessed = heading.is_blurred and any(len(symbol) > 1 for symbol in heading.own.symbols)
    # No drawing letters a dimension O, which would read as a figure.
    is_misread = is_guessed or heading.is_damaged or heading.label == "O"
    is_misread |= bool(_UNIT_THEN_FIGURE.search(heading.label)) or len(heading.label) > _LONGEST_HEADING
    counts_for_mass = "mass" in heading.concepts and holds_counts(reading.table.figures(column), group.sizes)
    return bool(heading) and not is_misread and not (counts_for_mass and "g" not in heading.own.units)


def _name(heading: Heading, is_aligned: bool) -> str:
    if not is_aligned and heading.parts and (lowest := Heading(heading.parts[-1:])).own.symbols:
        # In a text layer the words above a symbol may be its neighbour's.
        heading = lowest
    if heading.is_a_fit:
        return ""
    is_bare = not heading.own.symbols and not heading.own.concepts - {"tolerance"}
    return heading.text if is_bare else heading.label


def _certain_columns(reading: Reading, group: ColumnGroup) -> Iterator[int]:
    table, spare = reading.table, spare_columns(reading.table, group)
    if _cannot_have_moved(reading):
        yield from spare
        return
    anchors = {group.model, *group.fields.values()}
    if reading.section.layout == "unaligned":
        # Headings were fitted to a text layer's columns by their order, so one too few puts all in doubt.
        unsure = {at in table.own for at in spare if not table.headings[at]}
        spare = [at for at in spare if (at in table.own) not in unsure]
    stretches = groupby(range(len(table.headings)), lambda at: (at in anchors, at in table.own))
    for columns in ([at for at in stretch if at in spare] for _, stretch in stretches):
        if not any(_shows_a_slip(reading, group, at) for at in columns):
            yield from columns


def _cannot_have_moved(reading: Reading) -> bool:
    section, table = reading.section, reading.table
    is_measured = any(cell.box or cell.exact for cell in section.body[0])
    is_plain = len(section.tiers) == 1 and not table.notes and table.own_columns is None
    return section.is_card or (section.aligned and (is_measured or is_plain))


def _shows_a_slip(reading: Reading, group: ColumnGroup, column: int) -> bool:
    """A column with no heading, with a neighbour's unit, or one whose values are not what its heading names."""
    heading, texts = reading.table.headings[column], reading.table.texts(column)
    is_a_length = not heading.own.concepts.isdisjoint({"length", "diameter", "clearance"})
    if not heading or (is_a_length and not {"kg", "kg/m"}.isdisjoint(heading.own.units)):
        return True
    known = {name: reading.table.typical(at) for name, at in group.fields.items()} | typical_size(group.sizes)
    is_telling = any(len(symbol) >= _TELLING_SYMBOL for symbol in heading.symbols)
    named = [
        each.field
        for each in matches(heading, reading.kind)
        if each.sure or is_telling or printed_unit(heading, each.field) not in {None, "mm"}
    ]
    named = [field for field in named if field.ratio and not field.is_force]
    return bool(named) and all(
        mostly_has_form(field, texts) is False or is_usual(field, heading, texts, known) is False for field in named
    )


def displaced_lines(reading: Reading, columns: Sequence[int]) -> set[int]:
    """Lines with gaps whose cells may stand under other headings: one is a word among figures, or the reverse."""
    table = reading.table
    if reading.section.is_card or any(cell.box or cell.exact for cell in reading.section.body[0]):
        return set()
    usual = {at: Counter(map(_is_figure, _own_texts(table, at))).most_common(2) for at in columns}
    mixed = {at: counts[0][0] if counts[0][1] > counts[1][1] else None for at, counts in usual.items() if counts[1:]}

    has_shifts = any(entry and entry.origin == "shifted" for line in table.lines for entry in line)

    def is_odd(entry: Entry | None, column: int) -> bool:
        return entry is not None and shape(entry.text) != "dash" and _is_figure(entry.text) != mixed[column]

    def is_displaced(line: BodyLine) -> bool:
        if any(entry.origin == "shifted" for at in columns if (entry := line[at])):
            return True
        has_gaps = not all(line[at] for at in columns)
        return has_gaps and ((has_shifts and bool(mixed)) or any(is_odd(line[at], at) for at in mixed))

    return {at for at, line in enumerate(table.lines) if is_displaced(line)}


def _own_texts(table: HeadedTable, column: int) -> list[str]:
    return [text for text in table.texts(column) if shape(text) != "dash"]


def _is_figure(text: str) -> bool:
    return shape(text) == "number" or text[0].isdigit()


def lettered(attributes: Mapping[str, Value], symbol: str) -> Value | None:
    """The dimension under a symbol, as a number."""
    found = [value for name, value in attributes.items() if meaning(name).symbols[:1] == (symbol,) and "±" not in name]
    number = least_value(str(found[0].value)) if len(found) == 1 else None
    return replace(found[0], value=number, printed_unit="mm") if number else None
