"""Units that stand outside a column's heading: in a column of their own, or in a line about the whole table."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.numbers import parse_number
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning, unit_named
from ballscrew.extract.specs import kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, HeadedTable, Section


def with_units_in_cells(section: Section) -> Section:
    """A column of units speaks for each column of its quantity that prints none. The nearest such column counts."""
    if not (section.aligned and section.tiers and section.body):
        return section
    headings = section.headings
    held = {at: units for at in range(len(headings)) if (units := _units_in(section.body, at))}
    held = {at: units for at, units in held.items() if _is_about_units(headings[at], section.body, at)}
    givers = {}
    for at, heading in enumerate(headings) if held else ():
        # A unit usually follows its figure.
        suited = [giver for giver, units in held.items() if at not in held and _takes(heading, headings[giver], units)]
        if suited:
            givers[at] = min(suited, key=lambda giver: (giver < at, abs(giver - at)))
    if not givers:
        return section
    tiers = tuple(_without(tier, set(givers.values())) for tier in section.tiers)
    return replace(section, tiers=tiers, body=tuple(_with_units(section.body, givers)))


def _units_in(body: Sequence[Cells], column: int) -> set[str]:
    """Empty unless the column holds nothing else."""
    units = set()
    for text in (row[column].text for row in body):
        if text and shape(text) != "dash":
            if not (unit := unit_named(text)):
                return set()
            units.add(unit)
    return units


def _is_about_units(heading: Heading, body: Sequence[Cells], column: int) -> bool:
    """`N` and `H` are also classes of accuracy."""
    return (
        not heading or "unit" in meaning(f"{heading.label}:").concepts or any(len(row[column].text) > 1 for row in body)
    )


def _takes(heading: Heading, giver: Heading, units: set[str]) -> bool:
    """`kg` under a bare "Unit" is what a price is for, and no unit of force."""
    units = units if "load" in giver.concepts else units - {"kg"}
    fields = [match.field for kind in kind_specs().values() for match in matches(heading, kind)[:1]]
    is_open = not any(printed_unit(heading, field) for field in fields)
    return is_open and any(units & FACTORS.get(field.unit, {}).keys() for field in fields)


def _with_units(body: Sequence[Cells], givers: dict[int, int]) -> list[Cells]:
    rows, current = [], dict.fromkeys(givers.values(), "")
    for row in body:
        current |= {at: row[at].text for at in current if row[at].text}
        cells = list(_without(row, set(current)))
        for at, giver in givers.items():
            if (number := parse_number(row[at].text)) and not number.suffix and unit_named(current[giver]):
                cells[at] = replace(row[at], text=f"{row[at].text} {current[giver].strip('()[]')}")
        rows.append(tuple(cells))
    return rows


def _without(row: Cells, columns: set[int]) -> Cells:
    return tuple(replace(cell, text="") if at in columns else cell for at, cell in enumerate(row))


def _units_of_size(headings: Sequence[Heading]) -> list[str]:
    """Inches, where the shaft is given in them and nothing in millimetres. Metric tables give balls in inches too."""
    stated = [(heading, heading.units) for heading in headings]
    sizes = [units for heading, units in stated if "diameter" in heading.concepts and "ball" not in heading.concepts]
    is_metric = any("mm" in units for _, units in stated)
    return ["inch"] if any("inch" in units for units in sizes) and not is_metric else []


def with_inches_stated(table: HeadedTable, lined: Sequence[str]) -> HeadedTable:
    """Gives a heading the inches that its cells or the unit line state, so that its values are weighed in them."""
    lengths = (*lined, *_units_of_size(table.headings))
    is_lined = next((unit for unit in lengths if unit in FACTORS["mm"]), None) == "inch"

    def is_in_inches(at: int, heading: Heading) -> bool:
        if not heading or heading.unit or heading.units:
            return False
        first = parse_number(next(iter(table.texts(at)), ""))
        return "inch" in meaning(f"({first.suffix})").units if first and first.suffix else is_lined

    headings = [
        replace(each, unit="inch") if is_in_inches(at, each) else each for at, each in enumerate(table.headings)
    ]
    return table if headings == table.headings else replace(table, headings=headings)
