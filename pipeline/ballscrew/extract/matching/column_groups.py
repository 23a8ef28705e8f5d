"""Tables that name several products in a row, and the columns that belong to each."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.model_evidence import REFERENCES, ModelClaim, codes_are_the_trades_for_this_kind
from ballscrew.extract.matching.sizes import Sizes, line_sizes
from ballscrew.extract.matching.solver import Solution, solve
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.specs import DYNAMIC, KindSpec
from ballscrew.extract.structure.table import HeadedTable

_SIDES = frozenset({"fixed", "floating"})


@dataclass(frozen=True)
class ColumnGroup:
    """One column of models, with the columns that describe them."""

    sheet: ColumnSet
    solution: Solution
    side: str | None
    """Which end of a screw its supports hold, where the model column's heading says."""

    @property
    def model(self) -> int | None:
        return self.sheet.model

    @property
    def sizes(self) -> Sizes:
        return self.sheet.sizes

    @property
    def fields(self) -> dict[str, int]:
        return self.solution.best.columns


def with_siblings(ranked: Sequence[ModelClaim]) -> list[int]:
    """The best model column, then the others that hold more products of this table."""
    if not ranked:
        return []
    first, *rest = ranked
    return [first.column, *sorted(claim.column for claim in rest if _is_sibling(claim, first))]


def _is_sibling(other: ModelClaim, first: ModelClaim) -> bool:
    if first.heading.field or other.share_of_codes < 0.9 or not (other.is_headed or _shares_heading(other, first)):
        return False
    if _refers_elsewhere(other.heading.concepts, first.heading.concepts) or _is_another_name(other, first):
        return False
    stands_abreast = other.heading.text == first.heading.text and other.column > first.column + 1
    return stands_abreast or (
        not first.kind.has_coded_columns and _share_sizes(first.table, first.column, other.column)
    )


def _shares_heading(other: ModelClaim, first: ModelClaim) -> bool:
    """A heading that is centred over several columns of codes is found over one of them alone."""
    low, high = sorted((other.column, first.column))
    between = (at for at in range(low, high + 1) if at != first.column)
    return first.is_headed and not any(first.table.headings[at] for at in between)


def _is_another_name(other: ModelClaim, first: ModelClaim) -> bool:
    """The same codes again at the table's far side, or another maker's beside those that the trade knows."""
    own = {model for text in first.texts for model in map(codes.model_code, codes.split_models(text))}
    is_foreign = codes_are_the_trades_for_this_kind(first) and not codes_are_the_trades_for_this_kind(other)
    return own.issuperset(map(codes.first_model, other.texts)) or bool(
        is_foreign and "model" not in other.heading.own.concepts
    )


def _refers_elsewhere(mine: frozenset[str], theirs: frozenset[str]) -> bool:
    """Such as the bushing inside a block, or the floating support that goes with a screw."""
    if "support" in mine or "support" in theirs:
        return ("support" in mine) != ("support" in theirs)
    references = REFERENCES if "fixed" in theirs else REFERENCES | {"floating"}
    return bool((mine - theirs) & references)


def _share_sizes(table: HeadedTable, one: int, other: int) -> bool:
    pairs = [pair for pair in zip(table.cells(one), table.cells(other), strict=True) if all(pair)]
    sizes = [{codes.leading_size(codes.model_code(text)) for text in pair} - {None} for pair in pairs]
    return not sizes or 2 * sum(len(found) <= 1 for found in sizes) > len(sizes)


def column_groups(
    table: HeadedTable, kind: KindSpec, model_columns: Sequence[int], load_unit: str | None
) -> list[ColumnGroup]:
    """Each model column heads a table of its own if each has a rating. Otherwise they share the columns."""
    models, everything = sorted(model_columns), range(len(table.headings))
    if len(models) < 2:
        return [_group(table, kind, next(iter(models), None), everything, everything, load_unit)]
    starts, ends = [0, *models[1:]], [*models[1:], len(everything)]
    stretches = dict(zip(models, map(range, starts, ends), strict=True))
    apart = [_group(table, kind, model, own, own, load_unit) for model, own in stretches.items()]
    if sum(DYNAMIC in group.fields for group in apart) > 1:
        return apart
    shared = [column for column in everything if column not in models]
    return [_group(table, kind, model, shared, own, load_unit) for model, own in stretches.items()]


def _group(
    table: HeadedTable, kind: KindSpec, model: int | None, candidates: Sequence[int], own: range, load_unit: str | None
) -> ColumnGroup:
    sides = _sides(table, model)
    own_labels = {table.headings[column].label for column in own}

    def describes_these_models(column: int) -> bool:
        heading = table.headings[column]
        if column == model or (sides and heading.own.concepts & _SIDES - sides):
            return False
        return column in own or heading.label not in own_labels

    columns = tuple(filter(describes_these_models, candidates))
    sheet = ColumnSet(table, kind, model, columns, own, line_sizes(table, kind, model), load_unit)
    return ColumnGroup(sheet, solve(sheet), side_named(table, model))


def side_named(table: HeadedTable, model: int | None) -> str | None:
    sides = _sides(table, model)
    return min(sides) if len(sides) == 1 else None


def _sides(table: HeadedTable, model: int | None) -> frozenset[str]:
    return table.headings[model].concepts & _SIDES if model is not None else frozenset()
