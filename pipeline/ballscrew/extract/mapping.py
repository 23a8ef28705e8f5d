"""Which column holds which field, going by its heading and by whether its values could be that field."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from statistics import median

from ballscrew.extract.headings import Heading
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.numbers import parse_number
from ballscrew.extract.parse.text import plain
from ballscrew.extract.parse.units import convert
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.recipes import Match, Recipe, Rule, matches, printed_unit
from ballscrew.extract.table import Entry, Table, shape

SIZE = "size"
LOAD_FACTOR = "load_factor"
"""Newtons in the sidecar's load unit."""
Texts = tuple[str, ...]
Known = Mapping[str, float]
"""Typical values of the table's size and of the fields found so far."""


@lru_cache(maxsize=65536)
def readings(text: str) -> tuple[float, ...]:
    """What a cell's first number could be; `14,200` has two readings."""
    if shape(text) != "number":
        return ()
    number = parse_number(text) or parse_number(plain(text).split()[0])
    if number is None:
        return ()
    return (number.value("."), number.value(",")) if number.ambiguous else (number.value(),)


@lru_cache(maxsize=8192)
def _factor(heading: Heading, rule: Rule) -> float | None:
    unit = printed_unit(heading, rule.field)
    if unit is None:
        return None if rule.is_force else 1.0
    return convert(1.0, unit, rule.field.unit or "")


@lru_cache(maxsize=65536)
def has_shape(rule: Rule, text: str) -> bool:
    if rule.field.type == "DOUBLE":
        return shape(text) == "number"
    if rule.name == "circuits":
        return codes.circuits(text) is not None or all(map(codes.circuits, plain(text).split()))
    if rule.name == "circuit_rows":
        return re.fullmatch("[1-8]", plain(text)) is not None
    if rule.name == "packed_size":
        return codes.packed_size(text) is not None
    if rule.name == "series":
        return re.fullmatch(r"[A-Z][A-Z-]{1,11}", codes.model_code(text)) is not None
    if rule.name == "process":
        return bool(meaning(text).concepts & {"ground", "rolled"})
    return True


def shaped(rule: Rule, column: Sequence[Entry]) -> bool | None:
    return shaped_texts(rule, tuple(entry.text for entry in column))


@lru_cache(maxsize=16384)
def shaped_texts(rule: Rule, column: Texts) -> bool | None:
    """Whether most of a column could be the rule's field; None if it holds only dashes."""
    texts = [text for text in column if shape(text) != "dash"]
    return 2 * sum(has_shape(rule, text) for text in texts) > len(texts) - (len(texts) == 2) if texts else None


def usual(rule: Rule, heading: Heading, texts: Texts, known: Known) -> bool | None:
    """Whether the typical value is in the rule's range; None where that can't be told."""
    limits = rule.usual_range(known.get(rule.of or SIZE))
    factor = (_factor(heading, rule) or (known.get(LOAD_FACTOR) if rule.is_load else None)) if limits else None
    if limits is None or factor is None or not (medians := _medians(texts)):
        return None
    return any(limits[0] <= value * factor <= limits[1] for value in medians)


@lru_cache(maxsize=65536)
def _medians(texts: Texts) -> tuple[float, ...]:
    found = [both for text in texts if (both := readings(text))]
    return tuple({median(both[side] for both in found) for side in (0, -1)}) if found else ()


def typical(column: Sequence[Entry]) -> float | None:
    values = [min(both) for entry in column if (both := readings(entry.text))]
    return median(values) if values else None


def code_size(recipe: Recipe, model_text: str) -> float | None:
    """The size that a model cell's first code states."""
    model = codes.model_code(next(iter(codes.split_models(model_text)), ""))
    if "lead_mm" not in recipe.rules:
        return codes.leading_size(model)
    return next((size.diameter for size in codes.screw_sizes(model) if size.is_common), None)


def credible(sizes: list[float | None]) -> list[float | None]:
    """Codes state sizes only if most of a table's do."""
    return sizes if 2 * sum(map(bool, sizes)) > len(sizes) else [None] * len(sizes)


def _size_column(table: Table, recipe: Recipe, model_column: int | None) -> int | None:
    """The column that surely gives the product's size."""
    for index, heading in enumerate(table.headings[: table.own_columns]):
        for match in matches(heading, recipe) if index != model_column else ():
            bare = heading.own.concepts in ({"size"}, {"diameter"}) and not heading.own.symbols and not heading.groups
            named = match.sure or bare or bool({"d", "d0"} & set(heading.symbols))
            sized = match.rule.name in {"shaft_diameter_mm", recipe.size} and named and "bearing" not in recipe.rules
            if (sized or match.rule.name == "packed_size") and shaped(match.rule, table.column(index)):
                return index
    return None


def line_sizes(table: Table, recipe: Recipe, model_column: int | None) -> list[float | None]:
    """Each line's size: from the model codes, unless a printed diameter shows that they hold none."""
    models = [line[model_column] if model_column is not None else None for line in table.lines]
    coded = [code_size(recipe, entry.text) if entry else None for entry in models]
    if not any(
        credible([size for size, entry in zip(coded, models, strict=True) if entry and shape(entry.text) != "dash"])
    ):
        coded = [None] * len(coded)
    column = _size_column(table, recipe, model_column)
    if column is None:
        return coded
    printed = [_diameter(line[column], table.headings[column]) for line in table.lines]
    pairs = [(code, diameter) for code, diameter in zip(coded, printed, strict=True) if diameter]
    if 2 * sum(bool(code) and 0.9 < diameter / (code or 1) < 1.1 for code, diameter in pairs) >= len(pairs):
        return coded
    for index in range(1, len(printed)):
        printed[index] = printed[index] or printed[index - 1]
    return printed


def _diameter(entry: Entry | None, heading: Heading) -> float | None:
    if entry is None:
        return None
    if packed := codes.packed_size(entry.text):
        return packed.diameter
    return min(readings(entry.text), default=0) * (25.4 if "inch" in heading.own.units else 1) or None


def typical_size(sizes: Sequence[float | None]) -> dict[str, float]:
    return {SIZE: median(filter(None, sizes))} if any(sizes) else {}


def typical_values(table: Table, recipe: Recipe, sizes: Sequence[float | None]) -> dict[str, float]:
    """What a facing page's columns can be measured against."""
    fields = assign(table, recipe, dict.fromkeys(range(len(table.headings)), 0.0), sizes)
    found = {name: value for name, index in fields.items() if (value := typical(table.column(index)))}
    return found | typical_size(sizes)


def assign(table: Table, recipe: Recipe, columns: Mapping[int, float], sizes: Sequence[float | None]) -> dict[str, int]:
    """A column for each field that has one. `columns` are the candidates, each with a handicap."""
    offers = [
        (match.score - handicap, index, match)
        for index, handicap in columns.items()
        for match in matches(table.headings[index], recipe)
        if shaped(match.rule, table.column(index)) is not False
    ]
    offers.sort(key=lambda offer: (-offer[0], offer[1]))
    found: dict[str, int] = {}
    for score, index, match in offers:
        rivals = (offer for offer in offers if offer[2].rule is match.rule and offer[0] > score and not offer[2].sure)
        if not match.sure or any(_plausible(rival, table, at, found, sizes) for _, at, rival in rivals):
            continue
        if match.rule.name not in found and index not in found.values():
            found[match.rule.name] = index
    for rule in recipe.rules.values():
        free = [(index, match) for _, index, match in offers if match.rule is rule and index not in found.values()]
        fitting = [
            index for index, match in free if rule.name not in found and _plausible(match, table, index, found, sizes)
        ]
        numbered = [index for index in fitting if re.fullmatch(r"D\d", "".join(table.headings[index].symbols))]
        if rule.largest and numbered[:1] == fitting[:1] and numbered and not table.headings[numbered[0]].own.concepts:
            found[rule.name] = max(numbered, key=lambda index: typical(table.column(index)) or 0)
        elif fitting:
            found[rule.name] = fitting[0]
    _take_second_rating(table, recipe, columns, found)
    loads = [name for name in found if recipe.rules[name].is_load]
    # A lone C is more often a dimension than a rating.
    if len(loads) == 1 and not any(match.rule.name in loads and match.score >= 2 for _, _, match in offers):
        del found[loads[0]]
    return found


def _plausible(match: Match, table: Table, index: int, found: Mapping[str, int], sizes: Sequence[float | None]) -> bool:
    rule, heading = match.rule, table.headings[index]
    if not shaped(rule, table.column(index)) or (rule.unless in found and match.score < 2):
        return False
    if rule.is_force and not rule.is_load and match.score < 2:
        # A lone K is a rigidity only beside the ratings.
        return index - 1 in {found.get("static_load_n"), found.get("dynamic_load_n")}
    if rule.is_force or rule.ratio is None:
        return True
    if (
        rule.above in found
        and match.score < 2
        and (typical(table.column(index)) or 0) < 1.1 * (typical(table.column(found[rule.above or ""])) or 0)
    ):
        return False
    references = sizes
    if rule.of is not None:
        if rule.of not in found:
            return "flange" in heading.own.concepts
        references = [
            min(readings(entry.text), default=None) if (entry := line[found[rule.of]]) else None for line in table.lines
        ]
    verdicts = [
        usual(rule, heading, (entry.text,), {rule.of or SIZE: reference})
        for line, reference in zip(table.lines, references, strict=True)
        if (entry := line[index]) and reference
    ]
    return verdicts.count(True) >= verdicts.count(False) + any(verdict is False for verdict in verdicts)


def _take_second_rating(table: Table, recipe: Recipe, columns: Mapping[int, float], found: dict[str, int]) -> None:
    """OCR drops the 0 of C0a, which leaves two columns called Ca. The dynamic rating always comes first."""
    first = found.get("dynamic_load_n")
    if first is None or "static_load_n" in found or first + 1 not in columns or first + 1 in found.values():
        return
    rule, (one, other) = recipe.rules["dynamic_load_n"], table.headings[first : first + 2]
    alike = printed_unit(one, rule.field) == printed_unit(other, rule.field) and "dynamic" not in other.own.concepts
    if alike and any(match.rule is rule for match in matches(other, recipe)):
        found["static_load_n"] = first + 1
