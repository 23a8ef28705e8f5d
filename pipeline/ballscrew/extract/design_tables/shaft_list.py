"""Greatest lengths from a list of shafts, which names each shaft's code, its grades and the longest made."""

from collections import defaultdict
from dataclasses import replace

from ballscrew.extract.design_tables.source import DesignGrid, at, filled, sole_process
from ballscrew.extract.parse.limits import figure, grades, whole
from ballscrew.extract.parse.model_codes import is_model, model_code, screw_sizes
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.structure.table import Entry
from ballscrew.read.grid import Grid
from ballscrew_checks.kinds.design_tables import MAX_SHAFT_LENGTHS


def lengths_in_shaft_list(grid: Grid, index: int, process: str | None) -> list[ExtractedRow]:
    """Rows besides the table's own: the shafts are parts too, so the table is not claimed."""
    limits = [
        (position, cell)
        for row in grid.rows[:3]
        for position, cell in enumerate(row)
        if meaning(cell.text).concepts >= {"permissible", "length"} and meaning(cell.text).concepts & {"shaft", "screw"}
    ]
    if not grid.aligned or len({position for position, _ in limits}) != 1:
        return []
    position, heading = limits[0]
    source = DesignGrid.of(grid, index, process)
    unit = source.length_unit(meaning(heading.text))
    named = sole_process(meaning(heading.text).concepts)
    own_process = source.value(named, Entry(heading, position)) if named else None
    by_diameter = defaultdict(list)
    for line in source.lines:
        codes = [entry for entry in filled(line) if is_model(entry.text) and screw_sizes(model_code(entry.text))]
        listed = [entry for entry in filled(line) if grades(entry.text)]
        if len(codes) == len(listed) == 1:
            size = screw_sizes(model_code(codes[0].text))[0]
            by_diameter[size.diameter].append((size.lead, codes[0], listed[0], at(line, position)))
    rows = []
    for diameter, shafts in by_diameter.items():
        merged = _merged([limit for *_, limit in shafts])
        for lead, code, made_in, printed in shafts:
            limit = printed or merged
            if limit is None or (number := figure(limit.text)) is None:
                continue
            stated = replace(code, origin="code")
            values = {
                "diameter_from_mm": source.value(diameter, stated),
                "diameter_to_mm": source.value(diameter, stated),
                "lead_mm": source.value(lead, stated),
                "max_length_mm": source.millimetres(whole(number), limit, unit, heading.text),
            }
            for grade in grades(made_in.text):
                key = {"process": own_process or source.process(grade), "grade": source.value(grade, made_in)}
                rows.append(source.row(MAX_SHAFT_LENGTHS.name, code, key | values))
    return rows


def _merged(limits: list[Entry | None]) -> Entry | None:
    """A length that is printed once for a diameter holds for all its leads."""
    printed = filled(limits)
    return replace(printed[0], origin="merged") if len(printed) == 1 else None
