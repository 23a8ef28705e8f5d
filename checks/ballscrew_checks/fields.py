"""How a field and a kind of product are declared. Schemas, DuckDB columns and the dictionary come from these."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

NEWTONS_PER_KGF = 9.80665

SqlType = Literal["VARCHAR", "DOUBLE", "INTEGER", "BOOLEAN", "TIMESTAMP", "JSON", "VARCHAR[]"]


@dataclass(frozen=True)
class Field:
    name: str
    type: SqlType
    description: str
    unit: str | None = None
    bounds: tuple[float, float] | None = None
    """Values outside these are impossible for any vendor."""
    choices: tuple[str, ...] = ()
    required: bool = False


def text(name: str, description: str, *choices: str, required: bool = False) -> Field:
    return Field(name, "VARCHAR", description, choices=choices, required=required)


def number(name: str, unit: str | None, low: float, high: float, description: str, *, required: bool = False) -> Field:
    return Field(name, "DOUBLE", description, unit, (low, high), required=required)


def length(name: str, description: str, low: float = 0.1, high: float = 2000) -> Field:
    return number(name, "mm", low, high, description)


@dataclass(frozen=True)
class Kind:
    """A kind of product or design table: `rows_table` holds what was printed, and `name` the merged result."""

    name: str
    rows_table: str
    description: str
    fields: tuple[Field, ...]
    identity: tuple[str, ...]
    """Rows that agree on these fields are one product."""
    checked_by: tuple[tuple[str, ...], ...] = ()
    """A product is `checked` if it has a value from each of these groups of fields."""

    @cached_property
    def first_fields(self) -> tuple[Field, ...]:
        """Those of the first release. Later ones are declared after `attributes`."""
        return self.fields[: self.fields.index(ATTRIBUTES) + 1] if ATTRIBUTES in self.fields else self.fields

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}


VENDOR = text("vendor", "Who sells it.", required=True)
SERIES = text(
    "series",
    "The model code's series letters, or else those in the table's title. "
    "Where the code lacks it, as `16-5T3` does, it tells products apart.",
)
MODEL = text("model", "The printed code in Latin capitals, without spaces or footnote marks.", required=True)
VARIANT = text("variant", "What tells apart products that share a model code; null where the code is unique.")
PROCESS = text("process", "How the shaft's thread is made.", "ground", "rolled", "peeled")
ATTRIBUTES = Field("attributes", "JSON", "Printed columns that have no field of their own, by heading, as text.")
