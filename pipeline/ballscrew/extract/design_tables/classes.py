"""Classes of axial clearance: a row of symbols over a row of limits."""

import re

from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, distinct, said_by, where
from ballscrew.extract.parse.limits import fraction, span
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.text.normal import latin, plain
from ballscrew_checks.kinds.design_tables import AXIAL_CLEARANCE

_SYMBOL = re.compile(r"[A-Z][A-Z0-9]?")


def read_classes(source: DesignGrid) -> RowsWithReport | None:
    lines = [cells for line in source.lines if len(cells := distinct(line)) > 1]
    if len(lines) != 2 or source.concepts & {"radial", "grade", "diameter"}:
        return None
    (_, *symbols), (label, *limits) = lines
    names = [latin(plain(symbol.text)) for symbol in symbols]
    if "clearance" not in meaning(label.text).concepts or not all(map(_SYMBOL.fullmatch, names)):
        return None
    if not any(span(limit.text) for limit in limits):
        return None
    if len(limits) != len(symbols):
        return source.reading(AXIAL_CLEARANCE.name, [], 1, [f"{len(limits)} limits stand under {len(names)} classes"])
    rows, left_out = [], []
    for name, symbol, limit in zip(names, symbols, limits, strict=True):
        found = span(limit.text)
        if found is None or found.high is None:
            left_out.append(f"{where(limit)} is not a greatest clearance")
            continue
        unit = source.length_unit(said_by([limit]), meaning(label.text))
        values = {
            "process": source.process(),
            "applies_to": source.applies_to,
            "clearance_class": source.value(name, symbol),
            "max_clearance_mm": source.millimetres(fraction(found.high), limit, unit, name),
        }
        rows.append(source.row(AXIAL_CLEARANCE.name, label, values))
    return source.reading(AXIAL_CLEARANCE.name, rows, 1, left_out)
