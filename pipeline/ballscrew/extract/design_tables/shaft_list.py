"""Greatest lengths from a list of shafts, which names each shaft's code, its grades and the longest made."""

from collections import defaultdict
from dataclasses import replace

from ballscrew.extract.design_tables.source import DesignGrid, at, filled, sole_process
from ballscrew.extract.parse.limits import figure, grades, whole
from ballscrew.extract.parse.model_codes import is_model, model_code, screw_sizes
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.structure.table import Entry
from ballscrew_checks.kinds.design_tables import MAX_SHAFT_LENGTHS


def lengths_in_shaft_list(source: DesignGrid) -> list[ExtractedRow]:
    """Rows besides the table's own: the shafts are parts too, so the table stays a listing."""
    limits = [entry for line in source.filled_lines[:3] for entry in line if _heads_greatest_lengths(entry.text)]
    if not source.aligned or len({entry.column for entry in limits}) != 1:
        return []
    heading = limits[0]
    unit = source.length_unit(meaning(heading.text))
    named = sole_process(meaning(heading.text).concepts)
    own_process = source.value(named, heading) if named else None
    by_diameter = defaultdict(list)
    for line in source.lines:
        codes = [entry for entry in filled(line) if is_model(entry.text) and screw_sizes(model_code(entry.text))]
        listed = [entry for entry in filled(line) if grades(entry.text)]
        if len(codes) == len(listed) == 1:
            size = screw_sizes(model_code(codes[0].text))[0]
            by_diameter[size.diameter].append((size.lead, codes[0], listed[0], at(line, heading.column)))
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


def _heads_greatest_lengths(text: str) -> bool:
    said = meaning(text).concepts
    return said >= {"permissible", "length"} and not said.isdisjoint({"shaft", "screw"})


def _merged(limits: list[Entry | None]) -> Entry | None:
    """A length that is printed once for a diameter holds for all its leads."""
    printed = filled(limits)
    return replace(printed[0], origin="merged") if len(printed) == 1 else None
