"""Places a short row's cell that its size alone could not, once the columns have their fields."""

from dataclasses import replace

from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.specs import DYNAMIC, STATIC
from ballscrew.extract.structure.table import BodyLine, Entry, Undecided
from ballscrew.read.grid import Cell

# Rigidities are printed to two digits, and grow a few percent slower than the turns.
_LEEWAY = 0.1


def with_rigidities_placed(group: ColumnGroup) -> list[BodyLine]:
    """For a rebuilt table. More turns in one nut raise its rigidity as they raise its static rating.

    So where such a row prints one cell from its ratings to its rigidity, that is the rigidity, and the rest is merged.
    """
    lines, fields = list(group.sheet.table.lines), group.fields
    if not {"rigidity_n_per_um", DYNAMIC, STATIC} <= fields.keys():
        return lines
    rigidity, static = fields["rigidity_n_per_um"], fields[STATIC]
    stretch = slice(max(static, fields[DYNAMIC]) + 1, rigidity + 1)
    for at in range(1, len(lines)):
        line, above = lines[at], lines[at - 1]
        cells = {undecided_cell(entry) or entry.cell for entry in line[stretch] if entry}
        if len(cells) != 1:
            continue
        lone = Entry(cells.pop(), rigidity)
        growths = _growth(lone, above[rigidity]), _growth(line[static], above[static])
        if all(growths) and abs(growths[0] / growths[1] - 1) < _LEEWAY:
            merged = [entry and replace(entry, origin="merged") for entry in above[stretch][:-1]]
            lines[at] = [*line[: stretch.start], *merged, lone, *line[stretch.stop :]]
    return lines


def undecided_cell(entry: Entry) -> Cell | None:
    """What the source has for an undecided cell; None for any other."""
    cell = entry.cell
    return Cell(cell.printed, cell.line, cell.page) if isinstance(cell, Undecided) else None


def _growth(entry: Entry | None, above: Entry | None) -> float:
    mine, theirs = (least_value(each.text) if each else None for each in (entry, above))
    return mine / theirs if mine and theirs else 0
