"""The size of each line's product, which every other value is measured against."""

from collections.abc import Sequence

from ballscrew.extract.matching.heading_evidence import Match, matches
from ballscrew.extract.matching.ranges import mostly_has_form
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value, shape
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import PACKED_SIZE, KindSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import HeadedTable

_SIZE_WORDS = ({"size"}, {"diameter"}, {"shaft", "diameter"}, {"bore"})
Sizes = list[float | None]
# In diameters of a screw: its nut's length, and how far the root of its thread lies under it.
_LONGEST_NUT, _DEEPEST_GROOVE = 8, 0.3


def code_size(kind: KindSpec, model_text: str) -> float | None:
    """The size that a model cell's first code states."""
    return kind.size_in(codes.first_model(model_text))


def credible(sizes: Sizes) -> Sizes:
    """Codes state sizes only if most of a table's do."""
    return sizes if 2 * sum(map(bool, sizes)) > len(sizes) else [None] * len(sizes)


def line_sizes(table: HeadedTable, kind: KindSpec, model_column: int | None) -> Sizes:
    """From the model codes, unless a printed diameter shows that they hold none."""
    coded = _coded_sizes(table, kind, model_column)
    column = _size_column(table, kind, model_column)
    if column is None:
        return coded
    printed = [_diameter(text, table.headings[column]) for text in table.cells(column)]
    agreeing = [_agree(code, diameter) for code, diameter in zip(coded, printed, strict=True) if diameter]
    if 2 * sum(agreeing) >= len(agreeing):
        return coded
    for index in range(1, len(printed)):
        printed[index] = printed[index] or printed[index - 1]
    return printed


def _coded_sizes(table: HeadedTable, kind: KindSpec, model_column: int | None) -> Sizes:
    models = table.cells(model_column) if model_column is not None else ("",) * len(table.lines)
    sizes = [code_size(kind, text) for text in models]
    named = [size for size, text in zip(sizes, models, strict=True) if text and shape(text) != "dash"]
    return sizes if any(credible(named)) else [None] * len(sizes)


def _agree(code: float | None, diameter: float) -> bool:
    return code is not None and 0.9 < diameter / code < 1.1


def _size_column(table: HeadedTable, kind: KindSpec, model_column: int | None) -> int | None:
    """Of several, the one whose heading names the diameter best, and of equals the first."""
    scores = {
        index: match.score
        for index, heading in enumerate(table.headings[: table.own_columns])
        for match in reversed(matches(heading, kind) if index != model_column else ())
        if _gives_size(match, heading, kind) and mostly_has_form(match.field, table.texts(index))
    }
    return max(scores, key=scores.__getitem__, default=None)


def _gives_size(match: Match, heading: Heading, kind: KindSpec) -> bool:
    if match.field.name not in kind.size_columns:
        return False
    if match.field.declared is PACKED_SIZE:
        return True
    is_bare = heading.own.concepts in _SIZE_WORDS and not (heading.own.symbols or heading.groups)
    return match.sure or is_bare or not {"d", "d0", "ds", "dr"}.isdisjoint(heading.symbols)


def _diameter(text: str, heading: Heading) -> float | None:
    if packed := codes.packed_size(text):
        return packed.diameter
    stated = (heading.unit, *heading.own.units, *heading.group.units)
    factor = next((FACTORS["mm"][unit] for unit in stated if unit and unit != "mm" and unit in FACTORS["mm"]), 1.0)
    return (least_value(text) or 0) * factor or None


def may_be_lengths(column: Sequence[str], sizes: Sizes) -> bool:
    """Two diameters of a nut, or two of its screw, would pass for ratings in kN."""
    shares = [
        (text, value / size) for text, size in zip(column, sizes, strict=True) if size and (value := least_value(text))
    ]
    is_the_nuts = all(text.isdigit() and share < _LONGEST_NUT for text, share in shares)
    return bool(shares) and (is_the_nuts or all(abs(share - 1) < _DEEPEST_GROOVE for _, share in shares))
