"""The columns of the records that extraction returns and the warehouse stores."""

from typing import Literal, get_args

from ballscrew_checks.fields import VENDOR, Field, Kind, text

Origin = Literal[
    "printed", "merged", "shifted", "joined", "ocr", "code", "title", "sidecar", "derived", "text", "inferred",
    "reviewer",
]  # fmt: skip
TableStatus = Literal["read", "partial", "joined", "skipped", "unread"]

CATALOG_ID = text(
    "catalog_id",
    "The catalog file's path in the catalog folder, without its extension unless another file has that id.",
)
ROW_ID = text("row_id", "Names a printed row; stays the same when the row moves or a rating changes.")
TABLE_ID = text("table_id", "Names a table in `source_tables`; stays the same when the table moves.")
_LOCATION = (
    Field("source_line", "INTEGER", "Line of a text file, or row of a sheet, from 1."),
    Field("source_page", "INTEGER", "Page of the file, from 1."),
    text("source_sheet", "Sheet of a workbook."),
)
_FILE = text("source_file", "The file's path within a zip archive.")

CATALOGS = (
    CATALOG_ID,
    VENDOR,
    text("edition", "The edition, from the sidecar."),
    text("language", "Language of the headings: zh, ru, en, de or ja."),
    text("file_name", "The file's path in the catalog folder."),
    text("sha256", "Hash of the file's bytes."),
)
DETECTED_VENDOR = text("detected_vendor", "The maker that the catalog's own text names; it merges nothing.")

SOURCE_TABLES = (
    TABLE_ID,
    CATALOG_ID,
    *_LOCATION,
    Field("source_last_line", "INTEGER", "The table's last line."),
    text("title", "The nearest title above the table."),
    text("kind", "The table that its rows went to."),
    text(
        "status",
        "Read, read in part, joined to another, skipped as no product data, or unread.",
        *get_args(TableStatus),
    ),
    text("reason", "Why the table was not read whole, or what it was joined to."),
    Field("has_models", "BOOLEAN", "Whether it has a model column and numbers."),
    Field("rows_found", "INTEGER", "Printed rows below the headings."),
    Field("rows_read", "INTEGER", "Printed rows that gave values."),
    Field("unmapped_headings", "VARCHAR[]", "Headings with no field; their cells are kept in `attributes`."),
    _FILE,
    Field("taught_by", "VARCHAR[]", "The decisions that say how to read it."),
    Field("figures_printed", "INTEGER", "The figures in its body."),
    Field("figures_read", "INTEGER", "Those that a field or an attribute holds. `unread_columns` has the others."),
)

CODES_PRINTED = Field(
    "codes_printed", "INTEGER", "The distinct model codes in its tables: those of its rows, and those left unread."
)
UNREAD_CODES = (
    CATALOG_ID,
    text("code", "The code, spelt as `model` would be."),
    _LOCATION[1],
    _LOCATION[0],
    _LOCATION[2],
    _FILE,
    text("table_id", "The table in `source_tables` that it stands in, if any."),
)
UNREAD_COLUMNS = (
    CATALOG_ID,
    TABLE_ID,
    text("heading", "As printed; a row's label in a card; the caption or all the headings if there are no columns."),
    text("sample", "Its first figures, joined by semicolons."),
    Field("figures", "INTEGER", "How many figures are unread."),
    Field("source_page", "INTEGER", "Page of the first."),
    Field("source_line", "INTEGER", "Line of the first, or its row in a sheet."),
    Field("in_published_rows", "BOOLEAN", "Whether other values of the same rows were read."),
)

SOURCE_VALUES = (
    ROW_ID,
    CATALOG_ID,
    text(
        "field",
        "The row's column; `attributes.` and a heading; or `unplaced.` for a cell with no certain heading.",
    ),
    text("printed_text", "The cell's text; null where no cell holds the value."),
    text("printed_unit", "The unit that the number was read in."),
    text("heading", "The column's heading as printed."),
    text("origin", "How the value was obtained.", *get_args(Origin)),
    TABLE_ID,
    *_LOCATION,
    Field("source_column", "INTEGER", "The cell's place in its printed row, from 1."),
    Field("box_x0", "DOUBLE", "Left edge of the cell: points in a PDF, pixels in an image."),
    Field("box_top", "DOUBLE", "Top edge of the cell, from the top of the page."),
    Field("box_x1", "DOUBLE", "Right edge of the cell."),
    Field("box_bottom", "DOUBLE", "Bottom edge of the cell."),
    Field("confidence", "DOUBLE", "From 0 to 1 where the text came from OCR."),
    _FILE,
)


def row_columns(kind: Kind) -> tuple[Field, ...]:
    return (ROW_ID, CATALOG_ID, TABLE_ID, *_LOCATION[:2], *kind.fields)
