"""Every table of the database. The DDL, the comments and the data dictionary come from here."""

from dataclasses import dataclass
from typing import get_args

from ballscrew import columns
from ballscrew.columns import CATALOG_ID, ROW_ID, TABLE_ID
from ballscrew_checks.fields import VENDOR, Field, Kind, text
from ballscrew_checks.findings import Diagnosis, Severity
from ballscrew_checks.kinds import KINDS

FORMAT_VERSION = 1
DATABASE_NAME = "ballscrew.duckdb"
PREVIOUS_DATABASE = f"previous/{DATABASE_NAME}"


@dataclass(frozen=True)
class Table:
    name: str
    description: str
    fields: tuple[Field, ...]
    order: str = "ALL"
    """The ORDER BY that lists its rows the same way every time."""

    @property
    def columns(self) -> list[str]:
        return [field.name for field in self.fields]


_PRODUCT_ID = text("product_id", "Names a product; stays the same for as long as the fields that identify it do.")
_FLAG_ID = text("flag_id", "Names a flag; stays the same when its row moves or its value changes.")
_DECISION_ID = text("decision_id", "Names a line of the decisions file.")
_BUILD_ID = Field("build_id", "INTEGER", "The build's number in `builds`, from 1.")
_KIND = text("kind", "The product table concerned, such as ball_screws.")
_MODEL = text("model", "The model, or the values that identify a row of a design table; null for a whole table.")
_RULE = text("rule", "The check that raised the flag.")
_FIELD = text("field", "The column concerned; several are joined by commas.")
_SEVERITY = text("severity", "Impossible, probably wrong, or a recorded repair or assumption.", *get_args(Severity))
_PRINTED = text("printed_value", "What the catalog gives, in the column's own unit; of several columns, the first.")
_EXPECTED = text(
    "expected_value",
    "The correction on offer, in the column's own unit. Null unless one cause clearly wins and the row then passes.",
)
_SCALE = Field("scale", "DOUBLE", "For a whole table, the factor on offer that puts the columns in `field` right.")
_MESSAGE = text("message", "What is printed, what was expected, why, and what to do next.")
_CAUSE = text("cause", "Flags with equal text here have one cause, and can be decided together.")
_DIAGNOSED = (
    text("diagnosis", "What most likely went wrong; null on a flag from reading.", *(each.value for each in Diagnosis)),
    Field("expected_low", "DOUBLE", "The lower end of the range that a model or a trend expects."),
    Field("expected_high", "DOUBLE", "Its upper end."),
    Field("expected_values", "JSON", "The correction on offer by column, where the flag is on several."),
    Field("other_row_ids", "VARCHAR[]", "Further rows that were read from the same cells, and that it stands for."),
)

_CHECKED = Field("checked", "BOOLEAN", "Whether it has the values that a check of physics or geometry needs.")
_VERIFIED = Field("verified", "BOOLEAN", "Whether a reviewer has signed off the values that it now has.")
_DISCONTINUED = Field("discontinued", "BOOLEAN", "Whether a newer edition of its series no longer lists it.")


def _with_later_fields_last(kind: Kind, before: tuple[Field, ...], after: tuple[Field, ...]) -> tuple[Field, ...]:
    """So that the columns which were released keep their places."""
    return *before, *kind.first_fields, *after, *kind.fields[len(kind.first_fields) :]


def rows_table(kind: Kind) -> Table:
    description = f"{kind.description} One row per printed row, read or added by a reviewer, never corrected."
    return Table(
        kind.rows_table, description, columns.row_columns(kind), "catalog_id, source_page, source_line, row_id"
    )


def product_table(kind: Kind) -> Table:
    status = text("status", "Its worst open flag, unless a reviewer excluded it.", "ok", "warning", "error", "excluded")
    row_ids = Field("row_ids", "VARCHAR[]", f"The rows of `{kind.rows_table}` that it was merged from.")
    description = (
        f"{kind.description} One row per {', '.join(kind.identity)}, with editions merged and decisions applied."
    )
    return Table(
        kind.name,
        description,
        (*_with_later_fields_last(kind, (_PRODUCT_ID,), (status, row_ids, _CHECKED, _VERIFIED)), _DISCONTINUED),
        ", ".join(kind.identity),
    )


BUILDS = Table(
    "builds",
    "One row per build of this file.",
    (
        _BUILD_ID,
        Field("built_at", "TIMESTAMP", "When it was published, in UTC."),
        Field("format_version", "INTEGER", "Rises when a table or column is removed or changes its meaning."),
        text("package_version", "The version of ballscrew-catalog that made it."),
        text("catalog_folder", "The folder that held the catalogs."),
        Field("catalogs", "INTEGER", "Catalogs in the build."),
        Field("catalogs_changed", "INTEGER", "Catalogs that were new, changed or removed."),
        Field("restores", "INTEGER", "For a rollback, the build that it went back to."),
    ),
)

CATALOGS = Table(
    "catalogs",
    "One row per source file.",
    (
        *columns.CATALOGS,
        text("status", "Read, unreadable but keeping its last good rows, or never read.", "ok", "stale", "failed"),
        text("reason", "Why it is stale or failed."),
        columns.DETECTED_VENDOR,
        Field("lessons", "VARCHAR[]", "The decisions that teach tables, of those in force when it was last read."),
        text("edition_date", "Its year, month or day, as in 2026-03: from the sidecar, its edition or its name."),
        columns.CODES_PRINTED,
    ),
)

SOURCE_TABLES = Table(
    "source_tables",
    "One row per table found, read or not.",
    columns.SOURCE_TABLES,
    "catalog_id, source_file, source_sheet, source_page, source_line, table_id",
)

SOURCE_VALUES = Table(
    "source_values",
    "One row per value of a printed row, with the cell that it came from.",
    columns.SOURCE_VALUES,
    "catalog_id, row_id, field",
)

UNREAD_CODES = Table(
    "unread_codes",
    "One row per model code that a table prints and no row accounts for, or whose printed ratings were not read.",
    columns.UNREAD_CODES,
    "catalog_id, source_file, source_sheet, source_page, source_line, code",
)

UNREAD_COLUMNS = Table(
    "unread_columns",
    "One row per column or run of printed figures that no field or attribute holds.",
    columns.UNREAD_COLUMNS,
    "catalog_id, source_page, source_line, table_id, heading, sample",
)

FLAGS = Table(
    "flags",
    "One row per finding. With no row_id it concerns a whole table, and with no table_id a whole catalog.",
    (
        _FLAG_ID,
        _RULE,
        _SEVERITY,
        ROW_ID,
        CATALOG_ID,
        _MODEL,
        _FIELD,
        _PRINTED,
        _EXPECTED,
        _MESSAGE,
        text(
            "status",
            "Open until decided. An info flag is noted instead, as is one on a value that a newer edition replaces.",
            *("open", "noted", "accepted", "corrected", "excluded"),
        ),
        VENDOR,
        _KIND,
        TABLE_ID,
        _PRODUCT_ID,
        text("unit", "The unit of the printed and expected values."),
        _SCALE,
        _CAUSE,
        Field("source_line", "INTEGER", "Line of the row, or first line of the table."),
        Field("source_page", "INTEGER", "Page of the row or table."),
        text("decision_id", "The decision that settled it, which may have been made on another flag of the product."),
        *_DIAGNOSED,
    ),
    "catalog_id, source_page, source_line, flag_id",
)

PRODUCT_FLAGS = Table(
    "product_flags", "The flags that touch each product, those on its whole table included.", (_PRODUCT_ID, _FLAG_ID)
)

DECISIONS = Table(
    "decisions",
    "One row per line of the decisions file, undone ones included.",
    (
        _DECISION_ID,
        _FLAG_ID,
        text(
            "action",
            "What the reviewer chose.",
            *("accept", "correct", "exclude", "undo", "add", "remove", "teach", "verify"),
        ),
        text(
            "state",
            "Stale if the printed value has changed or gone, conflict if another decision contradicts it, and "
            "withdrawn once undone or replaced. Only applied ones have an effect.",
            *("applied", "stale", "conflict", "withdrawn"),
        ),
        text("state_reason", "Why it does not apply, or for a sign-off, why not to every row."),
        text("decided_by", "The reviewer's name."),
        Field("decided_at", "TIMESTAMP", "When it was made, in UTC."),
        text("reason", "The reviewer's reason."),
        text("batch_id", "Shared by decisions that were made together."),
        CATALOG_ID,
        _KIND,
        TABLE_ID,
        ROW_ID,
        _PRODUCT_ID,
        _MODEL,
        _RULE,
        _FIELD,
        Field("printed", "JSON", "The printed values that it was made on, by column."),
        Field("corrected", "JSON", "The new values, by column."),
        _SCALE,
        Field("lesson", "JSON", "What it teaches of a table."),
    ),
    "decided_at, decision_id",
)

CORRECTIONS = Table(
    "corrections",
    "One row per printed value that a decision replaces, directly or because it derives from a corrected one.",
    (
        _PRODUCT_ID,
        ROW_ID,
        VENDOR,
        _KIND,
        text("field", "The column replaced."),
        _PRINTED,
        text("corrected_value", "What the product has instead."),
        _DECISION_ID,
    ),
)

VERIFIED_ROWS = Table(
    "verified_rows",
    "One row per printed row that a reviewer has signed off, for as long as its values stay the same.",
    (ROW_ID, TABLE_ID, CATALOG_ID, VENDOR, _KIND, _DECISION_ID),
)

VALUE_CHECKS = Table(
    "value_checks",
    "One row per number that was read from a catalog, with the rules that could examine it.",
    (
        CATALOG_ID,
        _KIND,
        ROW_ID,
        text("field", "Its column."),
        Field("rules", "VARCHAR[]", "The rules that had what they need to judge it, whether or not it passed."),
        Field("guarded", "BOOLEAN", "Whether any of them compares it with another value or with physics."),
    ),
    "catalog_id, row_id, field",
)

CHANGES = Table(
    "changes",
    "What each build and review changed. Kept from build to build, so that earlier values stay queryable.",
    (
        _BUILD_ID,
        text("made_by", "The build itself, or a decision made after it.", "build", "review"),
        text("change", "What happened.", "added", "removed", "changed", "flag_opened", "flag_closed"),
        _KIND,
        VENDOR,
        _MODEL,
        _FIELD,
        text("old_value", "The value before; a removed product's whole row as JSON; a flag's status."),
        text("new_value", "The value after; a flag's status, which is null if the flag is gone."),
        _PRODUCT_ID,
        _FLAG_ID,
        _RULE,
        text("catalog_id", "The catalog of a flag. A product may come from several."),
        Field("step", "INTEGER", "0 for the build, then 1, 2 and so on for each review after it."),
    ),
    "build_id, step, change, kind, vendor, model, product_id, field, flag_id",
)

EDITION_CHANGES = Table(
    "edition_changes",
    "One row per printed value that a newer edition of the vendor's catalog replaces.",
    (
        _PRODUCT_ID,
        _KIND,
        VENDOR,
        _MODEL,
        text("field", "Its column."),
        text("old_value", "What the older edition gives."),
        text("new_value", "What the next edition to differ gives; null if that omits it from a new design."),
        text("old_catalog_id", "The older edition."),
        text("new_catalog_id", "The newer one."),
    ),
    "kind, vendor, model, product_id, field, old_catalog_id, old_value",
)

ROWS_TABLES = tuple(rows_table(kind) for kind in KINDS.values())
PUBLIC_TABLES = (
    *(product_table(kind) for kind in KINDS.values()),
    FLAGS,
    PRODUCT_FLAGS,
    DECISIONS,
    CORRECTIONS,
    VERIFIED_ROWS,
    VALUE_CHECKS,
    EDITION_CHANGES,
    CATALOGS,
    SOURCE_TABLES,
    SOURCE_VALUES,
    UNREAD_CODES,
    UNREAD_COLUMNS,
    *ROWS_TABLES,
    BUILDS,
    CHANGES,
)

# The schema `internal` lets a decision or one changed catalog be applied without the other catalogs' files.
FINDINGS = Table(
    "internal.findings",
    "Flags as raised, before decisions.",
    (
        CATALOG_ID,
        _KIND,
        TABLE_ID,
        ROW_ID,
        _RULE,
        _FIELD,
        _SEVERITY,
        _PRINTED,
        _EXPECTED,
        _SCALE,
        _MESSAGE,
        _CAUSE,
        Field("across", "BOOLEAN", "Whether it came from comparing catalogs."),
        *_DIAGNOSED,
    ),
)
TABLE_ROWS = Table("internal.table_rows", "The rows that each table gave values to.", (CATALOG_ID, TABLE_ID, ROW_ID))
EXAMINED = Table(
    "internal.examined",
    "What each rule could examine. With no catalog_id, the rule compares catalogs.",
    (CATALOG_ID, _RULE, _FIELD, Field("row_ids", "VARCHAR[]", "The rows.")),
    "catalog_id, rule, field",
)
CODES_LEFT = Table(
    "internal.codes_left", "Unread codes, before reviewers added rows.", UNREAD_CODES.fields, UNREAD_CODES.order
)
INPUTS = Table("internal.inputs", "What was loaded.", (CATALOG_ID, text("digest", "Hash of its staged tables.")))
DECISION_LINES = Table(
    "internal.decision_lines", "The decisions file as last applied.", (CATALOG_ID, _KIND, text("line", "One line."))
)
INTERNAL_TABLES = (FINDINGS, TABLE_ROWS, EXAMINED, CODES_LEFT, INPUTS, DECISION_LINES)
STAGED_TABLES = (SOURCE_TABLES, SOURCE_VALUES, UNREAD_COLUMNS, *ROWS_TABLES, FINDINGS, TABLE_ROWS, EXAMINED, CODES_LEFT)
