"""The interface of a kind of product. A module in kinds/ overrides what is particular to its kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from ballscrew.extract.derive import Fields
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.products.rows import RowDraft, fill_merged
from ballscrew.extract.result import ExtractedRow, Note
from ballscrew.extract.specs import KindSpec, kind_specs
from ballscrew.read.grid import Cell, Document
from ballscrew_checks.evidence.groups import grouped


@dataclass(frozen=True)
class WholeFile:
    """What a file has to say of its products, apart from their own tables."""

    document: Document
    lines: Sequence[Cell]
    sidecar: Sidecar
    design_rows: Sequence[ExtractedRow]


@dataclass(frozen=True)
class Completed:
    rows: Sequence[ExtractedRow]
    notes: Sequence[tuple[int, Note]] = ()
    """With the indexes of their grids."""
    assumptions: Sequence[str] = ()


class ProductKind(KindSpec):
    def finish(self, drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
        """Those of a table's rows that are products, with the values that their codes and titles imply."""
        named = [draft for draft in drafts if "model" in draft.values]
        sizes = [self.size_in(str(draft.get("model"))) for draft in named]
        fill_merged(named, self, sizes)
        for draft, size in zip(named, sizes, strict=True):
            draft.name_series(reading.context)
            if self.size not in draft.values:
                draft.derive(self.size, size, "code")
        return named

    def may_add_to(self, listed: ExtractedRow, row: ExtractedRow) -> bool:
        """Whether a row without ratings goes on from an earlier row of the same model."""
        return True

    def complete(self, rows: list[ExtractedRow], file: WholeFile) -> Completed:
        """All of a file's rows of this kind, in their order, with what the rest of the file says of them."""
        return Completed(rows)

    def derive(self, record: Fields, earlier: Fields) -> dict[str, float | None]:
        """The values that a record's others imply. `earlier` is the record before a correction, or else empty."""
        return {}


def product_kind(name: str) -> ProductKind:
    return cast(ProductKind, kind_specs()[name])


def completed(rows: Sequence[ExtractedRow], file: WholeFile) -> Completed:
    """The rows of every kind, in their order, each as its kind completes it."""
    parts = {name: product_kind(name).complete(own, file) for name, own in grouped(rows, lambda row: row.kind).items()}
    in_order = {name: iter(part.rows) for name, part in parts.items()}
    return Completed(
        [next(in_order[row.kind]) for row in rows],
        [note for part in parts.values() for note in part.notes],
        [assumption for part in parts.values() for assumption in part.assumptions],
    )


def derived(kind: str, record: Fields, earlier: Fields | None = None) -> dict[str, float]:
    """As `ProductKind.derive`, for a row of any table."""
    found = product_kind(kind).derive(record, earlier or {}) if kind in kind_specs() else {}
    return {name: value for name, value in found.items() if value}
