"""Headings whose tiers ran together. The dimensions' symbols keep their order, and values place the other labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.ranges import mostly_has_form, typical, typical_size
from ballscrew.extract.matching.sizes import code_size, credible
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.vocabulary import meaning, unit_named
from ballscrew.extract.repair.heading_fit import FIT, Fitter
from ballscrew.extract.specs import DYNAMIC, STATIC, FieldSpec, KindSpec, kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_MOST_TIERS = 4
# Two ratings, a rigidity and two masses.
_MOST_QUANTITIES = 5
# Decides only between orders that the values suit equally.
_AS_PRINTED = 0.25
_ATOM = re.compile(r"[^\s(\[]+(?: ?[(\[][^()\[\]]*[)\]])?|[(\[][^()\[\]]*[)\]]")


@dataclass(frozen=True)
class Labels:
    start: int
    """The first line of headings."""
    model: Cell
    dimensions: Cells
    quantities: Cells
    """Loads, rigidity and mass, each with its unit."""
    has_tolerances: bool

    @property
    def count(self) -> int:
        return 1 + len(self.dimensions) + len(self.quantities)

    @classmethod
    def above(cls, lines: Sequence[Cells]) -> "Labels | None":
        """None unless a unit stands apart from its label, and every such unit finds one."""
        last = range(max(0, len(lines) - _MOST_TIERS), len(lines))
        start = next((at for at in last if any(_names_models(cell) or _is_telling(cell) for cell in lines[at])), None)
        cells = [cell for line in lines[start:] for cell in line] if start is not None else []
        models = [cell for cell in cells if _names_models(cell)]
        if start is None or len(models) != 1:
            return None
        atoms = _with_units_whole([atom for cell in cells if cell is not models[0] for atom in _atoms(cell)])
        labels = _with_units(atoms)
        if labels is None or labels == atoms:
            return None
        quantities = tuple(label for label in labels if _quantities(label.text))
        # A symbol is printed again above its tolerance.
        symbols = {label.text: label for label in reversed(labels) if _is_symbol(label) and label not in quantities}
        has_tolerances = any("tolerance" in meaning(atom.text).concepts for atom in atoms)
        if not 1 < len(quantities) <= _MOST_QUANTITIES:
            return None
        return cls(start, models[0], tuple(reversed(symbols.values())), quantities, has_tolerances)


def _names_models(cell: Cell) -> bool:
    return meaning(cell.text).concepts == {"model"}


def _is_telling(cell: Cell) -> bool:
    """A tier of the words for groups may hold the symbol of a tall column too."""
    is_a_ratings_symbol = len(cell.text) > 1 and bool(_quantities(f"{cell.text} (N)"))
    return is_a_ratings_symbol or not meaning(cell.text).concepts.isdisjoint({"load", "mass"})


def _is_symbol(cell: Cell) -> bool:
    said = meaning(cell.text)
    return len(said.symbols) == 1 and not said.is_worded


def _atoms(cell: Cell) -> Iterator[Cell]:
    """Symbols that stand close share a cell. Words stay together."""
    texts = _ATOM.findall(plain(cell.text))
    is_phrase = sum(meaning(text).is_worded for text in texts) > 1
    return iter([cell]) if is_phrase else (replace(cell, text=text) for text in texts)


def _with_units_whole(atoms: list[Cell]) -> list[Cell]:
    """`kgf/` and `µm` stand in two tiers."""
    whole: list[Cell] = []
    for atom in atoms:
        opened = (at for at, each in enumerate(whole) if each.text.endswith("/") and unit_named(each.text + atom.text))
        if (at := next(opened, None)) is None:
            whole.append(atom)
        else:
            whole[at] = replace(whole[at], text=whole[at].text + atom.text)
    return whole


def _with_units(atoms: list[Cell]) -> list[Cell] | None:
    """Gives the bare units, in their order, to the labels that name something in them."""
    units = [atom for atom in atoms if _is_bare_unit(atom)]
    labels = [atom for atom in atoms if not _is_bare_unit(atom)]
    for unit in (each.text.strip("()[]") for each in units):
        suited = [at for at, label in enumerate(labels) if _takes(label, unit)]
        if not suited and unit_named(unit) != "mm":
            return None
        # A lone letter is more often a dimension.
        for at in sorted(suited, key=lambda at: len(labels[at].text) == 1)[:1]:
            labels[at] = replace(labels[at], text=f"{labels[at].text} ({unit})")
    return labels if any(unit_named(unit.text) != "mm" for unit in units) else atoms


def _is_bare_unit(cell: Cell) -> bool:
    return len(cell.text) > 1 and unit_named(cell.text) is not None


def _takes(label: Cell, unit: str) -> bool:
    said = meaning(label.text)
    is_a_group = "load" in said.concepts and said.concepts.isdisjoint({"dynamic", "static"})
    return not (said.units or is_a_group) and bool(_quantities(f"{label.text} ({unit})"))


def _quantities(text: str) -> list[FieldSpec]:
    """The forces and masses that a label names, with its unit, in any kind."""
    heading = Heading((text,))
    found = (match for kind in kind_specs().values() for match in matches(heading, kind)) if heading.own.units else ()
    return [match.field for match in found if match.sure and (match.field.is_force or match.field.unit == "kg")]


def in_column_order(labels: Labels, rows: Sequence[Cells]) -> Cells | None:
    """The quantities stand together. None unless the values show one place and one order for them."""
    fitters = [fitter for kind in kind_specs().values() if (fitter := _fitter(rows, kind))]
    scores: dict[Cells, float] = {}
    for quantities in filter(_ratings_stand_in_order, permutations(labels.quantities)):
        for at in range(len(labels.dimensions) + 1):
            order = (labels.model, *labels.dimensions[:at], *quantities, *labels.dimensions[at:])
            headings = [Heading((cell.text,)) for cell in order]
            fit = max((sum(map(fitter.fit, headings, range(len(order)))) for fitter in fitters), default=0)
            is_usual = _static_is_greater(order, rows)
            scores[order] = fit + FIT * is_usual + _AS_PRINTED * (quantities == labels.quantities)
    best = [order for order, score in scores.items() if score > max(scores.values()) - _AS_PRINTED / 2]
    return best[0] if len(best) == 1 and not _is_out_of_step(best[0], rows) else None


def _is_out_of_step(order: Cells, rows: Sequence[Cells]) -> bool:
    """A tall column's symbol may have come a tier early. Then the turns, or a thread, stand under a length's symbol."""
    for label, column in zip(order[1:], list(zip(*rows, strict=True))[1:], strict=True):
        heading, texts = Heading((label.text,)), tuple(cell.text for cell in column if cell.text)
        fields = [match.field for kind in kind_specs().values() for match in matches(heading, kind)]
        are_turns = all(shape(text) == "product" and codes.circuits(text) for text in texts)
        if are_turns and all(field.name != "circuits" for field in fields):
            return True
        if fields and all(mostly_has_form(field, texts) is False for field in fields):
            return True
    return False


def _fitter(rows: Sequence[Cells], kind: KindSpec) -> Fitter | None:
    known = typical_size(credible([code_size(kind, row[0].text) for row in rows]))
    columns = [tuple(cell.text for cell in column if cell.text) for column in zip(*rows, strict=True)]
    return Fitter(columns, kind, known) if known else None


def _places(labels: Cells) -> dict[str, int]:
    return {field.name: at for at, label in enumerate(labels) for field in _quantities(label.text)}


def _static_is_greater(order: Cells, rows: Sequence[Cells]) -> bool:
    places = _places(order)
    dynamic, static = (typical([row[places[name]].text for row in rows]) or 0 for name in (DYNAMIC, STATIC))
    return static > dynamic


def _ratings_stand_in_order(quantities: Cells) -> bool:
    places = _places(quantities)
    return DYNAMIC in places and places.get(STATIC) == places[DYNAMIC] + 1
