"""CSV and TSV, with any common separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.sheet_tables import is_data, split_tables
from ballscrew.read.grid import Cell, Document, Unreadable, with_last_lines

# The comma comes last: it also stands in numbers, and the others are chosen because of that.
_SEPARATORS = "\t;|；,，"
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_QUOTED_FIELD = re.compile(r'(?:^|\t)"[^"\t]+"(?:\t|$)', re.MULTILINE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
_QUOTED = re.compile(r'"[^"]*"')
_DIGITS = re.compile(r"\d+")
_SPACED_NUMBERS = re.compile(r"\d +(?!\d{3}\b)\d|\w +\w+ +\w+ +\w")
_SAMPLE_LINES = 2000

_NumberedRow = tuple[int, list[str]]


def find_separator(text: str, named_delimited: bool) -> str | None:
    """The separator of a file that is mostly delimited rows; None for prose with tables in it."""
    if declared := _DECLARATION.match(text):
        return declared[1]
    lines = [line for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    if not lines:
        return None
    # Quoted text says nothing about the separator. Nor does a title, which holds no row of numbers.
    bare = [_QUOTED.sub("0", line) for line in lines]
    rows = [line for line in bare if len(_DIGITS.findall(line)) > 1] or bare
    shares = {
        separator: sum(_is_cut(row, separator, named_delimited) for row in rows) / len(rows)
        for separator in _SEPARATORS
    }
    best = max(shares.values())
    if best < (0.1 if named_delimited else 0.7):
        return None
    likely = [separator for separator, share in shares.items() if share >= 0.7 * best]
    # A column of prose may hold another separator in every row, but not in the headings.
    in_headings = [each for each in likely if bare[0].count(each) == rows[-1].count(each) > 1]
    separator = likely[0] if likely[0] in bare[0] or not in_headings else in_headings[0]
    # Tabs without a spreadsheet's quoting are a converter's output, which has prose and stray quotes.
    if separator == "\t" and not named_delimited and not _QUOTED_FIELD.search(text):
        return None
    return separator


def _is_cut(line: str, separator: str, named_delimited: bool) -> bool:
    """Decimal commas cut a lone number in two, and a line of numbers into pieces that mostly hold a space."""
    pieces = line.split(separator)
    spaced = sum(bool(_SPACED_NUMBERS.search(piece)) for piece in pieces) if separator == "," else 0
    return len(pieces) > 1 if named_delimited else len(pieces) > 1 + (separator == ",") and spaced < len(pieces) / 2


def read_delimited(text: str, path: File, separator: str) -> Document:
    if declared := _DECLARATION.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    limits.CELLS.check(path, text.count(separator) + text.count("\n"))
    records = list(_records(text, path, separator))
    widths = Counter(len(fields) for _, fields in records if len(fields) > 1)
    limits.CELLS.check(path, len(records) * max(widths, default=0))
    _refuse_cut_off(text, path, records, widths)
    overlong = _overlong(records)
    rows = ([Cell(_cell_text(field), line) for field in fields] for line, fields in records if line not in overlong)
    return Document(with_last_lines(*split_tables(rows)), tuple(overlong.values()))


def _records(text: str, path: File, separator: str) -> Iterator[_NumberedRow]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for fields in reader:
            # A stray quote swallows the rows after it; a real multi-line cell does not hold whole rows.
            if any("\n" in field and field.count(separator) > max(len(fields), 4) for field in fields):
                raise csv.Error
            yield line, fields
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(path, "has a quotation mark that is never closed", f"line {line}") from None


def _refuse_cut_off(text: str, path: File, records: list[_NumberedRow], widths: Counter[int]) -> None:
    """A last line with no line end and too few cells may stop in the middle of a number."""
    if text.endswith("\n") or len(records) < 3:
        return
    line, fields = records[-1]
    expected = len(records[-2][1])
    if text.endswith(f'"{fields[-1]}') and fields[-1] and text.count('"') % 2:
        raise InputError(path, "has a quotation mark that is never closed: it was cut off", f"line {line}")
    if 1 < len(fields) < expected and widths[len(fields)] == 1:
        raise InputError(path, f"ends after {len(fields)} of a row's {expected} cells: it was cut off", f"line {line}")


def _overlong(records: list[_NumberedRow]) -> dict[int, Unreadable]:
    """Rows with more cells than their headings: a separator inside a value has moved the rest along."""
    found = {}
    width = 0
    for line, fields in records:
        filled = [index for index, field in enumerate(fields) if field.strip()]
        if not is_data([Cell(field.strip()) for field in fields]):
            width = max(width, len(fields)) if len(filled) > 2 else width
        elif width and filled[-1] >= width:
            reason = f"the row has {filled[-1] + 1} cells under {width} headings; quote values that hold the separator"
            found[line] = Unreadable(reason, line=line)
    return found


def _cell_text(field: str) -> str:
    """Undo `="0802"`, which exporters write to stop Excel from changing a code."""
    text = field.strip()
    return match[1] if (match := _EXCEL_TEXT.fullmatch(text)) else text
