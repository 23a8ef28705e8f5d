"""What a rule, a schema or the reading itself has to say about a row or a table."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

Severity = Literal["error", "warning", "info"]
Coverage = dict[tuple[str, str], list[str]]
"""By rule and field, the ids of the rows whose value the rule could examine."""
RATINGS_UNCHECKED, FEW_RELATIVES = "ratings_unchecked", "few_relatives"
"""The rules of the flags which say that ratings could not be checked, or only roughly."""


class Diagnosis(StrEnum):
    """What most likely went wrong."""

    KIND = "another kind"
    COLUMN = "another column"
    UNIT = "another unit"
    POINT = "slipped point"
    DIGIT = "slipped digit"
    SWAPPED_DIGITS = "swapped digits"
    SWAPPED_CELLS = "swapped cells"
    SHIFTED_ROW = "shifted row"
    NEIGHBOUR = "neighbour at fault"
    CODE = "model code at fault"
    MISSING = "missing value"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Finding:
    """With no `row_id` it is about the table, and marks every row of it; with neither id, about the catalog."""

    rule: str
    severity: Severity
    message: str
    catalog_id: str
    kind: str | None = None
    table_id: str | None = None
    row_id: str | None = None
    field: str | None = None
    """The fields concerned, joined by commas."""
    printed_value: float | str | None = None
    """Of the first field and in its own unit, as are the expected value and range."""
    expected_value: float | str | None = None
    """Set only where it is offered as the correction, as is `scale`."""
    scale: float | None = None
    """On a table's finding, the factor that would put those fields right."""
    cause: str | None = None
    """Findings with equal text here have one cause, and can be decided together."""
    diagnosis: str | None = None
    expected_low: float | None = None
    expected_high: float | None = None
    expected_values: tuple[tuple[str, float | str], ...] = ()
    """What is offered for each field, where there are several."""
    other_row_ids: tuple[str, ...] = ()
    """Further rows that were read from the same cells."""
