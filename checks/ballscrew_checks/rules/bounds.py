"""Each value against the bounds and choices that its field declares."""

from collections.abc import Sequence
from functools import cache

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from ballscrew_checks.fields import VENDOR, Field, Kind
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.rules.rule import Examined, Row, Suspect, Verdicts, rule


@cache
def field_column(field: Field) -> pa.Column:
    checks = []
    if field.bounds:
        checks.append(pa.Check.in_range(*field.bounds))
    if field.choices:
        checks.append(pa.Check.isin(field.choices))
    dtype = float if field.type == "DOUBLE" else None
    return pa.Column(dtype, checks, nullable=not field.required, description=field.description)


def is_needed(field: Field) -> bool:
    """A frame of one's own is one vendor's, and need not say whose."""
    return field.required and field is not VENDOR


def field_schema(fields: Sequence[Field]) -> pa.DataFrameSchema:
    return pa.DataFrameSchema({field.name: field_column(field) for field in fields})


@rule("schema", "error", *KINDS.values(), threshold="The bounds and choices in the data dictionary.")
def field_bounds(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A required value is present, a number lies within what any vendor could make, and a choice is a listed one."""
    columns = {
        field: pd.Series([row[field.name] for row in rows], dtype=float if field.type == "DOUBLE" else object)
        for field in kind.fields
        if is_needed(field) or ((field.bounds or field.choices) and any(row[field.name] is not None for row in rows))
    }
    frame = pd.DataFrame({field.name: column for field, column in columns.items()})
    yield from (Examined(rows, field.name) for field in columns if field.bounds)
    try:
        field_schema(list(columns)).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        for name, index in zip(errors.failure_cases["column"], errors.failure_cases["index"], strict=True):
            yield Suspect(rows[index], name, None, _requirement(kind.by_name[name], rows[index][name]))


def _requirement(field: Field, value: object) -> str:
    if value is None:
        return "a required value was not printed, or not read"
    if field.bounds:
        return f"it must lie between {field.bounds[0]:,.10g} and {field.bounds[1]:,.10g} {field.unit or ''}".rstrip()
    return f"it must be one of {', '.join(field.choices)}"
