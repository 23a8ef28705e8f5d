"""Evidence that a column names the table's products."""

import re
from dataclasses import dataclass

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.specs import OTHER, KindSpec, trade_kind
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import HeadedTable
from ballscrew.quick import lazy

REFERENCES = frozenset({"fits", "shaft", "screw", "bearing", "nut", "rail", "bushing", "equivalent"})
"""A model column under one of these may list other products, which go with the table's own."""
_FIRST_COLUMNS = 3


@dataclass(frozen=True, eq=False)
class ModelClaim:
    table: HeadedTable
    kind: KindSpec
    column: int
    has_loads: bool

    @property
    def heading(self) -> Heading:
        return self.table.headings[self.column]

    @lazy
    def texts(self) -> list[str]:
        return [text for text in self.table.texts(self.column) if shape(text) != "dash"]

    @lazy
    def share_of_codes(self) -> float:
        return sum(map(is_code, self.texts)) / len(self.texts) if self.texts else 0

    @lazy
    def is_headed(self) -> bool:
        in_group = "model" in self.heading.group.concepts and self.share_of_codes > 0.5
        return ("model" in self.heading.own.concepts or in_group) and self._holds_names()

    def _holds_names(self) -> bool:
        """Bare numbers under a model heading are part numbers only if ratings come with them."""
        if "bearing" in self.heading.own.concepts and self.column and self.share_of_codes <= 0.9:
            return False
        if not self.has_loads and 4 * len(self.texts) < len(self.table.lines):
            return False
        numbered = [text for text in self.texts if any(map(str.isdigit, text))]
        names = numbered if self.has_loads else [text for text in numbered if not _is_bare_number(text)]
        return 2 * len(names) > len(self.texts)

    @lazy
    def case(self) -> Case:
        return MODEL_COLUMN.of(self.kind.name).judge(self)


def _is_bare_number(text: str) -> bool:
    return shape(text) == "number" and "φ" not in text.lower()


MODEL_COLUMN = Criteria[ModelClaim]()


@MODEL_COLUMN.override
def is_stated_to_hold_the_models(claim: ModelClaim) -> bool:
    return claim.heading.field == "model" and bool(claim.texts)


@MODEL_COLUMN.veto
def is_stated_to_hold_something_else(claim: ModelClaim) -> bool:
    return claim.heading.field is not None


@MODEL_COLUMN.weighed
def heading_says_model(claim: ModelClaim) -> bool:
    return claim.is_headed


@MODEL_COLUMN.weighed
def holds_codes(claim: ModelClaim) -> bool:
    """A model may be printed once for several rows, but then the first row has one."""
    is_filled = 2 * len(claim.table.texts(claim.column)) >= len(claim.table.lines)
    heads_groups = claim.has_loads and claim.column == 0 and bool(claim.table.cells(0)[0])
    return claim.share_of_codes >= 0.7 and (is_filled or heads_groups)


@MODEL_COLUMN.weighed
def holds_part_numbers(claim: ModelClaim) -> bool:
    """Long numbers under a word such as "Type". Under an unknown word they must be alike, and come early."""
    own, texts = claim.heading.own, claim.texts
    if not claim.has_loads or own.units or not all(re.fullmatch(r"\d{5,}[\d -]*", text) for text in texts):
        return False
    are_alike = len(set(map(len, texts))) == 1 and len(set(texts)) > len(texts) / 2
    is_unknown = own.unknown and not own.concepts and not own.symbols
    is_named = own.concepts & {"size", "series", "screw"} or (
        is_unknown and are_alike and claim.column < _FIRST_COLUMNS
    )
    return bool(texts and is_named)


@MODEL_COLUMN.veto
def nothing_names_a_product(claim: ModelClaim) -> bool:
    """Without a heading that says so, codes name the products if they come first or have ratings."""
    if claim.is_headed:
        return False
    if not (holds_codes(claim) or holds_part_numbers(claim)):
        return True
    is_a_field = any(match.sure for match in matches(claim.heading, claim.kind))
    return is_a_field or not (claim.column < _FIRST_COLUMNS or claim.has_loads)


@MODEL_COLUMN.veto
def stands_far_right_under_stray_headings(claim: ModelClaim) -> bool:
    """There, a model is as likely that of a part inside the product. A screw's code is borne out by its sizes."""
    table = claim.table
    if not table.stray or claim.column < _FIRST_COLUMNS or claim.kind.has_coded_columns:
        return False
    return not (claim.heading == table.stray[-1] and claim.column == table.own[-1])


@MODEL_COLUMN.weighed
def heading_says_models_of_other_products(claim: ModelClaim) -> bool:
    refers = not REFERENCES.isdisjoint(claim.heading.own.concepts)
    return refers and "support" not in claim.heading.concepts and claim.is_headed


@MODEL_COLUMN.weighed
def codes_are_the_trades_for_this_kind(claim: ModelClaim) -> bool:
    known = sum(trade_kind(codes.first_model(text)) == claim.kind.name for text in claim.texts)
    return claim.kind.name != OTHER and 2 * known > len(claim.texts)


def model_claims(table: HeadedTable, kind: KindSpec) -> list[ModelClaim]:
    """The columns that could name the products, best first, and of equals the leftmost."""
    has_loads = any(
        match.field.is_load for heading in (*table.headings, *table.stray) for match in matches(heading, kind)
    )
    has_loads |= any(heading.is_force for heading in table.headings)
    found = (ModelClaim(table, kind, column, has_loads) for column in table.own)
    return sorted((claim for claim in found if claim.case.stands), key=lambda claim: claim.case.rank, reverse=True)
