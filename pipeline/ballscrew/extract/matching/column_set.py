"""The columns that describe one column of models, which the evidence for a field is drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.sizes import Sizes
from ballscrew.extract.specs import DYNAMIC, STATIC, KindSpec
from ballscrew.extract.structure.table import HeadedTable
from ballscrew.quick import lazy


@dataclass(frozen=True, eq=False)
class ColumnSet:
    """The columns that describe one column of models, read as one kind."""

    table: HeadedTable
    kind: KindSpec
    model: int | None
    columns: Sequence[int]
    own: range
    """The stretch of columns that this model column heads. The rest it shares with other model columns."""
    sizes: Sizes
    load_unit: str | None
    """From a unit line or the sidecar."""

    @lazy
    def is_in_a_known_language(self) -> bool:
        worded = [heading.own for heading in self.table.headings if heading.own.is_worded]
        return 2 * sum(not said.unknown for said in worded) >= len(worded)

    @lazy
    def named_loosely(self) -> frozenset[str]:
        """The fields that the table's stray headings name."""
        named = {match.field.name for each in self.table.stray for match in matches(each, self.kind)[:1]}
        # A drawing's labels stray too, and a lone C among them is no rating.
        return frozenset(named if {DYNAMIC, STATIC} <= named else named - {DYNAMIC, STATIC})
