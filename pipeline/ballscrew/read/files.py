"""Choose a file's reader by its content and its name. Each reader is imported only when it is needed."""

import re
import stat
from dataclasses import replace
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.decode import Decoded, decode
from ballscrew.read.grid import Document, ReadOptions

_PDF, _WORKBOOK, _IMAGE, _TEXT = "a PDF", "an xlsx workbook", "an image", "text"
# One no-break space may group digits; several are a gap, as in text copied from a web page.
_NO_BREAK_GAP = re.compile(r"(?<=\S)\xa0{2,}(?=\S)")
IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".bmp", ".gif")
_SUFFIXES_BY_FORM = {
    _PDF: (".pdf",),
    _WORKBOOK: (".xlsx", ".xlsm"),
    _IMAGE: IMAGE_SUFFIXES,
    _TEXT: (".txt", ".csv", ".tsv", ".html", ".htm", ".md", ".markdown"),
}
_FORM_BY_SUFFIX = {suffix: form for form, suffixes in _SUFFIXES_BY_FORM.items() for suffix in suffixes}
SUFFIXES = frozenset(_FORM_BY_SUFFIX)

_SIGNATURES = {b"PK\x03\x04": _WORKBOOK}
_IMAGE_START = re.compile(rb"\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP|II\*\0|MM\0\*|GIF8[79]a|BM.{4}\0{4}", re.DOTALL)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_UNSUPPORTED = {
    (b"\x1f\x8b", b"Rar!\x1a", b"7z\xbc\xaf", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "is a compressed archive; unpack it",
    (b"{\\rtf",): "is an RTF document; save it as PDF or HTML",
    (b"AT&TFORM",): "is a DjVu document; save it as PDF",
}


def read_file(path: Path, options: ReadOptions) -> Document:
    """Read any supported file into grids, or raise InputError with the reason why not."""
    try:
        form = _form(path)
        if form == _PDF:
            from ballscrew.read.pdf import read_pdf

            return read_pdf(path, options)
        if form == _WORKBOOK:
            from ballscrew.read.formats.workbook import read_workbook

            return read_workbook(path)
        if form == _IMAGE:
            from ballscrew.read.formats.images import read_image_file

            return read_image_file(path)
        decoded = decode_file(path, options.encoding)
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror or error}") from error
    document = _read_decoded(decoded.text, path)
    return replace(document, assumptions=decoded.assumptions + document.assumptions)


def decode_file(path: Path, encoding: str | None = None) -> Decoded:
    """A text file's content, with the lines that `Cell.line` counts."""
    limits.TEXT_BYTES.check(path, path.stat().st_size)
    return decode(path.read_bytes(), path, encoding)


def _form(path: Path) -> str:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError(path, "is a folder, not a file" if path.is_dir() else "is not a regular file")
    if status.st_size == 0:
        raise InputError(path, "is empty")
    limits.FILE_BYTES.check(path, status.st_size)
    with path.open("rb") as file:
        head = file.read(1024)
    named = _FORM_BY_SUFFIX.get(path.suffix.lower())
    found = _form_of_content(path, head, named)
    if named in (None, found):
        return found
    if found == _TEXT:
        start = "; it holds a web page, as a failed download does" if b"<html" in head.lower() else ""
        raise InputError(path, f"is named {path.suffix} but is not {named}{start}")
    raise InputError(path, f"is named {path.suffix} but looks like {found}; rename it to {_SUFFIXES_BY_FORM[found][0]}")


def _form_of_content(path: Path, head: bytes, named: str | None) -> str:
    # PDF viewers accept stray bytes before the signature.
    if head.startswith(b"%PDF-") or (named == _PDF and b"%PDF-" in head):
        return _PDF
    if _IMAGE_START.match(head):
        return _IMAGE
    if head[4:12] in (b"ftypavif", b"ftypheic", b"ftypmif1"):
        raise InputError(path, "is an AVIF or HEIC image; save it as PNG")
    if head.startswith(_OLD_OFFICE):
        raise InputError(path, _old_office_cause(path))
    for signatures, cause in _UNSUPPORTED.items():
        if head.startswith(signatures):
            raise InputError(path, cause)
    return next((form for signature, form in _SIGNATURES.items() if head.startswith(signature)), _TEXT)


def _old_office_cause(path: Path) -> str:
    """Excel wraps an encrypted xlsx in the container of the old formats."""
    with path.open("rb") as file:
        encrypted = "EncryptedPackage".encode("utf-16-le") in file.read(limits.TEXT_BYTES.most)
    if encrypted:
        return "is encrypted; save a copy without the password"
    return "is in an old Office format (.xls or .doc); save it as .xlsx or PDF"


def _read_decoded(text: str, path: Path) -> Document:
    """Text formats go by content, because exporters put any of them under any name."""
    from ballscrew.read.formats.csv import find_separator, read_delimited
    from ballscrew.read.formats.html import is_web_page, read_html
    from ballscrew.read.formats.markdown import has_marked_tables, read_markdown
    from ballscrew.read.formats.scattered import with_scattered_tables
    from ballscrew.read.formats.text import read_text

    if not text.strip():
        raise InputError(path, "is empty")
    suffix = path.suffix.lower()
    if is_web_page(text, named_html=suffix in (".html", ".htm")):
        return read_html(text, path)
    if has_marked_tables(text):
        document = read_markdown(text, path)
    elif separator := find_separator(text, named_delimited=suffix in (".csv", ".tsv")):
        return read_delimited(text, path, separator)
    else:
        text = _NO_BREAK_GAP.sub(lambda gap: " " * len(gap[0]), text)
        document = read_text(text)
    return with_scattered_tables(text, document)
