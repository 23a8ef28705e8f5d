"""Every row and every column of forces is used or reported: the report on each table."""

from collections.abc import Collection, Sequence

from ballscrew.columns import TableStatus
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.heading_evidence import ratings_named, states_another_life
from ballscrew.extract.parse.cells import is_code, one_line, possible_values, shape
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.units import FACTORS, FORCE_UNITS
from ballscrew.extract.repair.layout import loose_headings
from ballscrew.extract.result import Note, TableReport
from ballscrew.extract.specs import OTHER, RATINGS, kind_specs
from ballscrew.extract.structure.table import BodyLine, HeadedTable, Section
from ballscrew.read.grid import Cell

_PLACES_NAMED = 5
# Words that a list of staff or a timetable does not have, unlike "lead", "load" and "rail".
_PART_WORDS = frozenset({"diameter", "bore", "shaft", "screw", "nut", "bearing", "bushing", "flange", "torque"})
_FEWEST_SYMBOLS = 3


def report_read(reading: Reading, lines_used: Collection[int], notes: Sequence[Note]) -> TableReport:
    """`lines_used` are those that gave a product."""
    table = reading.table
    lost = [
        _first_cell(line, reading) for at, line in enumerate(table.lines) if at not in lines_used and _has_data(line)
    ]
    lost += reading.section.lost_rows
    gaps = [_lost_rows(lost)] if lost else []
    if forces := unused_forces(reading):
        gaps.append(f"a column of forces fills no field ({', '.join(_name(table, column) for column in forces)})")
    if not reading.is_rated and reading.groups[0].sheet.named_loosely & RATINGS:
        gaps.append("its headings name load ratings, but came apart from their columns")
    found = len(reading.heights) + len(reading.section.lost_rows)
    status: TableStatus = "unread" if not lines_used else "partial" if gaps else "read"
    return TableReport(
        status,
        reading.kind.name,
        "; ".join(gaps) or (None if lines_used else "none of its rows has both a model and a value"),
        rows_found=found,
        rows_read=max(found - len(lost), 1) if lines_used else 0,
        has_models=True,
        title=reading.context.title,
        unmapped=tuple(table.headings[column].label for column in unused_columns(reading) if table.headings[column]),
        notes=tuple(notes),
    )


def _has_data(line: BodyLine) -> bool:
    """A line of words is a remark or a subtitle, and one lone figure is a tolerance or the rest of a cell."""
    own = [entry.text for entry in line if entry and entry.origin != "merged"]
    if own and phrase("total").fullmatch(own[0]):
        return False
    return sum(shape(text) == "number" for text in own) > 1 or any(shape(text) == "model" for text in own)


def _first_cell(line: BodyLine, reading: Reading) -> Cell:
    model = line[reading.model.column] if reading.model else None
    return (model or next(entry for entry in line if entry)).cell


def _lost_rows(cells: Sequence[Cell]) -> str:
    places = (f"line {cell.line}" if cell.line else f"'{one_line(cell.text)}'" for cell in cells[:_PLACES_NAMED])
    return f"{len(cells)} of its rows gave no product, for lack of a model or of values ({', '.join(places)})"


def _name(table: HeadedTable, column: int) -> str:
    return f"'{table.headings[column].text}'"


def unused_columns(reading: Reading) -> list[int]:
    """Those that have cells, and neither a field nor a word from the sidecar."""
    used = {column for group in reading.groups for column in (group.model, *group.fields.values())}
    table = reading.table
    unused = (column for column, heading in enumerate(table.headings) if column not in used and not heading.field)
    return [column for column in unused if table.texts(column)]


def unused_forces(reading: Reading) -> list[int]:
    """`other_parts` has no field for a force, so there `attributes` is its place."""
    table = reading.table
    columns = unused_columns(reading) if reading.kind.name != OTHER else []
    forces = [at for at in columns if table.headings[at].is_force and any(map(possible_values, table.texts(at)))]
    return [at for at in forces if not (_rates_something_else(reading, at) or _repeats_a_load(reading, at))]


def _rates_something_else(reading: Reading, column: int) -> bool:
    """Beside a screw's own two ratings, its support bearing's are accounted for, as is one for another life."""
    heading = reading.table.headings[column]
    other_parts = {"bearing", "support"} & heading.concepts
    is_a_bearings = len(reading.ratings) > 1 and any(
        other_parts & reading.kind.fields[name].excluded for name in reading.ratings
    )
    return is_a_bearings or states_another_life(heading)


def _repeats_a_load(reading: Reading, column: int) -> bool:
    """Whether the column gives one of the table's loads again, in another unit."""
    table, heading = reading.table, reading.table.headings[column]
    unit = next((unit for unit in (*heading.own.units, *heading.group.units) if unit in FORCE_UNITS), None)
    if unit is None:
        return False
    loads = (claim for group in reading.groups for claim in group.solution.best.claims.values() if claim.field.is_load)
    mine = _newtons(table.texts(column)[0], FACTORS["N"][unit])
    theirs = (
        value for claim in loads for text in table.texts(claim.column)[:1] for value in _newtons(text, claim.factor)
    )
    return any(abs(one - other) <= 0.03 * other for other in theirs for one in mine)


def _newtons(text: str, factor: float | None) -> list[float]:
    return [value * factor for value in possible_values(text) if factor]


def report_unused(section: Section, sidecar: Sidecar) -> TableReport:
    """For a section that has no reading, and goes on from no other."""
    if section.lost_rows:
        return TableReport("unread", reason=_came_apart(section, "its rows show no pattern"), has_models=True)
    if section.anchor is not None and not section.tiers:
        return TableReport("unread", reason=_came_apart(section, "its headings are lost"), has_models=True)
    if not section.body:
        return TableReport("skipped", reason="no rows of figures")
    figured = [row for row in section.body if sum(shape(cell.text) == "number" for cell in row) > 1]
    coded = sum(any(is_code(cell.text) for cell in row[:3]) for row in figured)
    if coded and 2 * coded >= len(figured):
        reason = "its model column could not be told from the others" if section.tiers else "it has no headings"
        return TableReport("unread", reason=reason, has_models=True)
    headings = loose_headings(section, sidecar)
    if figured and any(len(ratings_named(headings, kind)) > 1 for kind in kind_specs().values()):
        return TableReport("unread", reason="it has load ratings, but no model or size to name them by")
    return TableReport("skipped", reason="no model column, and not a design table")


def _came_apart(section: Section, obstacle: str) -> str:
    anchors = [row[section.anchor] for row in section.body] if section.anchor is not None else []
    models = sorted([*anchors, *section.lost_rows], key=lambda cell: cell.line or 0)
    named = f"a table of {len(models)} models, from {one_line(models[0].text)}," if models else "a table"
    damage = "came apart into one cell to a line or at changing gaps"
    return f"{named} {damage}, and {obstacle}; give the original PDF instead"


def report_withheld(reading: Reading, is_a_catalog: bool) -> TableReport | None:
    """For a table without ratings that should give no parts; None for any other.

    `is_a_catalog` says that another table of the file lists motion components.
    """
    if reading.teaching:
        return None
    title, rows = reading.context.title, len(reading.heights)
    is_other, is_named = reading.kind.name == OTHER, reading.model is not None and reading.model.is_headed
    is_vouched_for = is_named and reading.kind.name in {reading.clues.trade_kind, reading.clues.kind_rated_elsewhere}
    if is_other and not (is_a_catalog or _shows_machine_parts(reading)):
        return TableReport("skipped", reason="nothing shows that it lists machine parts", rows_found=rows, title=title)
    is_rebuilt = reading.section.layout == "rebuilt"
    is_unsure = (is_rebuilt or reading.section.is_ragged) if is_other else (is_rebuilt and not is_vouched_for)
    if is_unsure:
        obstacle = "its values identify no kind of product"
        reason = _came_apart(reading.section, obstacle) if is_rebuilt else f"its headings came apart, and {obstacle}"
        return TableReport("unread", OTHER, reason, rows_found=rows, has_models=True, title=title)
    return None


def _shows_machine_parts(reading: Reading) -> bool:
    clues = reading.clues
    if clues.context.topic or clues.trade_kind or clues.series in clues.sidecar.kinds.get(OTHER, ()):
        return True
    dimensions = sum(len(heading.symbols) == 1 and not heading.own.is_worded for heading in clues.headings)
    is_measured = any("mm" in heading.own.units + heading.group.units for heading in clues.headings)
    has_codes = reading.model is not None and reading.model.share_of_codes > 0.5
    is_rated = any(len(ratings_named(clues.headings, kind)) > 1 for kind in kind_specs().values())
    is_dimensioned = is_measured or dimensions >= _FEWEST_SYMBOLS
    return is_rated or bool(clues.said & _PART_WORDS) or (has_codes and is_dimensioned)


def combined(parts: list[TableReport]) -> TableReport:
    """One report for a grid that held several sections."""
    parts = [part for part in parts if part.status != "skipped"] or parts[:1]
    if len(parts) == 1:
        return parts[0]
    statuses = {part.status for part in parts}
    status: TableStatus = "partial" if statuses & {"unread", "partial"} else "read"
    return TableReport(
        statuses.pop() if len(statuses) == 1 else status,
        next((part.kind for part in parts if part.kind), None),
        "; ".join(dict.fromkeys(part.reason for part in parts if part.reason)) or None,
        sum(part.rows_found for part in parts),
        sum(part.rows_read for part in parts),
        any(part.has_models for part in parts),
        parts[0].title,
        tuple(dict.fromkeys(heading for part in parts for heading in part.unmapped)),
        tuple(note for part in parts for note in part.notes),
    )
