"""Keep text from a catalog or a reviewer inert where a program could obey it."""

import csv
import io
import re
from collections.abc import Iterable

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NOT_XML = re.compile("[\ufffe\uffff]")
_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def for_terminal(text: str) -> str:
    """Spell out escape sequences and direction overrides."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def for_json_terminal(dumped: str) -> str:
    """As `for_terminal`, with escapes that leave JSON valid."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", dumped)


def for_spreadsheet(text: str) -> str:
    """Prefix an apostrophe to CSV text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def for_workbook(text: str) -> str:
    """Without what XML cannot hold."""
    return _NOT_XML.sub("", for_terminal(text))


def csv_for_spreadsheet(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(for_spreadsheet, row) for row in rows)
    # Without the mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig")


def from_spreadsheet(text: str) -> str:
    """Undo `for_spreadsheet`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text
