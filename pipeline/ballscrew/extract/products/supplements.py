"""Joins rows without ratings to the rated rows of the same model, as a block's table to its rail's."""

from collections import defaultdict
from dataclasses import replace

from ballscrew.extract.facts.titles import MINOR_PARTS, Context
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.kind import product_kind
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.specs import OTHER
from ballscrew.read.grid import Cell
from ballscrew_checks.identity import series_outside_code

_NAMES = frozenset({"model", "series", "kind"})


class Products:
    """The rows of one catalog, as tables add to them."""

    def __init__(self) -> None:
        self.rows: list[ExtractedRow] = []
        self._places: dict[tuple[str, str], list[int]] = defaultdict(list)

    def add(self, row: ExtractedRow) -> None:
        self._places[row.kind, _key(row)].append(len(self.rows))
        self.rows.append(row)

    def kinds(self) -> dict[str, str]:
        return {key: kind for kind, key in self._places}

    def has_place_for(self, row: ExtractedRow) -> bool:
        """Whether the row would keep its kind."""
        return not product_kind(row.kind).needs_ratings or bool(self._partners(row))

    def supplement(self, row: ExtractedRow, part_kind: dict[str, Value]) -> None:
        """Joins the row to those of its model. If there are none it is added, as an other part if it needs ratings."""
        places = self._partners(row)
        for place in places:
            self.rows[place] = _joined(self.rows[place], row)
        if not places:
            self.add(self._numbered(_as_other_part(row, part_kind) if product_kind(row.kind).needs_ratings else row))

    def _partners(self, row: ExtractedRow) -> list[int]:
        kind, key = product_kind(row.kind), _key(row)
        places = [place for place in self._places.get((row.kind, key), []) if _may_be_one(self.rows[place], row)]
        if not places and any(kind.fields[name].by_size for name in kind.fields.keys() & row.values.keys()):
            longer = (other for other in self._places if other[0] == row.kind and other[1].startswith(f"{key}-"))
            places = [place for other in longer for place in self._places[other]]
        return [place for place in places if kind.may_add_to(self.rows[place], row)]

    def _numbered(self, row: ExtractedRow) -> ExtractedRow:
        """Other parts that are listed again, with other dimensions, are numbered from 2."""
        earlier = self._places.get((OTHER, _key(row)), []) if row.kind == OTHER else []
        count = sum(self.rows[place].get("kind") == row.get("kind") for place in earlier)
        return replace(row, values={**row.values, "variant": Value(str(count + 1), "derived")}) if count else row


def _key(row: ExtractedRow) -> str:
    return codes.match_key(str(row.get("model")))


def part_kind(context: Context) -> dict[str, Value]:
    """What a title says that an other part is."""
    topic = context.topic | ({"shaft_support"} if {"plain_shaft", "support"} <= context.topic else set())
    named = next((name for name in (*MINOR_PARTS, "spline", "guide", "rail") if name in topic), None)
    return {"kind": Value(named or "dimensions", "title", Cell(context.title) if context.title else None)}


def _may_be_one(one: ExtractedRow, other: ExtractedRow) -> bool:
    """A code is two products in two series, and in two rows of one table that differ in size."""
    if one.table == other.table and one.get("bore_mm") != other.get("bore_mm"):
        return False
    named = {series_outside_code(row.get("model"), row.get("series")) for row in (one, other)}
    return len(named - {None}) <= 1


def _joined(base: ExtractedRow, extra: ExtractedRow) -> ExtractedRow:
    values, attributes = dict(base.values), dict(base.attributes)
    spare, unplaced = dict(extra.attributes), [*base.unplaced, *extra.unplaced]
    for name, value in extra.values.items():
        if value.cell is None or value.origin in {"code", "title", "derived"}:
            if name == "side":
                values.setdefault(name, value)
        elif name not in values:
            values[name] = _from_elsewhere(value)
        elif name == "screw_diameters" and str(value.value) not in str(values[name].value):
            values[name] = replace(values[name], value=f"{values[name].value}; {value.value}")
        elif name not in _NAMES and values[name].value != value.value:
            unplaced.append(_as_text(value))
    clashing = [name for name, value in spare.items() if name in attributes and attributes[name].value != value.value]
    # A table that gives a symbol another value has a drawing of its own, and its other symbols are that drawing's.
    if clashing:
        unplaced += spare.values()
    else:
        attributes = {name: _from_elsewhere(value) for name, value in spare.items()} | attributes
    notes = tuple(note for note in extra.notes if note.field not in base.values and note not in base.notes)
    return replace(base, values=values, attributes=attributes, notes=base.notes + notes, unplaced=tuple(unplaced))


def _from_elsewhere(value: Value) -> Value:
    return value if value.origin == "ocr" else replace(value, origin="joined")


def _as_text(value: Value) -> Value:
    return replace(
        value, value=" ".join(value.cell.text.split()) if value.cell else str(value.value), printed_unit=None
    )


def _as_other_part(row: ExtractedRow, part_kind: dict[str, Value]) -> ExtractedRow:
    printed = {
        value.heading: _as_text(value)
        for name, value in row.values.items()
        if name not in _NAMES and value.heading and value.origin not in {"code", "title", "derived"}
    }
    names = {name: value for name, value in row.values.items() if name in _NAMES}
    return ExtractedRow(
        OTHER, row.table, row.anchor, names | part_kind, {**printed, **row.attributes}, unplaced=row.unplaced
    )
