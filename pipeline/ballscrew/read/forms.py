"""What form a file has, by its content and its name."""

import re
import stat
from enum import Enum
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File, open_zip, size_of


class Form(Enum):
    PDF = "a PDF"
    IMAGE = "an image"
    XLSX = "an xlsx workbook"
    XLS = "an xls workbook"
    ODS = "an ods workbook"
    DOCX = "a Word document"
    ZIP = "a zip archive"
    TEXT = "text"


IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".bmp", ".gif")
_SUFFIXES = {
    Form.PDF: (".pdf",),
    Form.IMAGE: IMAGE_SUFFIXES,
    Form.XLSX: (".xlsx", ".xlsm"),
    Form.XLS: (".xls",),
    Form.ODS: (".ods",),
    Form.DOCX: (".docx",),
    Form.ZIP: (".zip",),
    Form.TEXT: (".txt", ".csv", ".tsv", ".html", ".htm", ".mhtml", ".mht", ".md", ".markdown", ".xml"),
}
_FORM_BY_SUFFIX = {suffix: form for form, suffixes in _SUFFIXES.items() for suffix in suffixes}
SUFFIXES = frozenset(_FORM_BY_SUFFIX)
WORKBOOKS = frozenset({Form.XLSX, Form.XLS, Form.ODS})

_IMAGE_START = re.compile(rb"\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP|II\*\0|MM\0\*|GIF8[79]a|BM.{4}\0{4}", re.DOTALL)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_UNSUPPORTED = {
    (b"Rar!\x1a",): "is a RAR archive; unpack it, or convert it to .zip",
    (
        b"\x1f\x8b",
        b"7z\xbc\xaf",
        b"\xfd7zXZ",
        b"\x28\xb5\x2f\xfd",
    ): "is a compressed archive; unpack it, or make it a .zip",
    (b"{\\rtf",): "is an RTF document; save it as .docx or PDF",
    (b"AT&TFORM",): "is a DjVu document; save it as PDF",
}
_UNSUPPORTED_PACKAGES = {
    "xl/workbook.bin": "is a binary workbook (.xlsb); save it as .xlsx",
    "ppt/presentation.xml": "is a presentation; save it as PDF",
}


def form_of(file: File) -> Form:
    """Raises InputError for a form that is not read, with what to convert it to."""
    if isinstance(file, Path) and not stat.S_ISREG(file.stat().st_mode):
        raise InputError(file, "is a folder, not a file" if file.is_dir() else "is not a regular file")
    if size_of(file) == 0:
        raise InputError(file, "is empty")
    limits.FILE_BYTES.check(file, size_of(file))
    with file.open("rb") as stream:
        head = stream.read(1024)
    named = _FORM_BY_SUFFIX.get(file.suffix.lower())
    found = _form_of_content(file, head, named)
    if named is None or _may_be_named(found, named):
        return found
    if found == Form.TEXT:
        start = "; it holds a web page, as a failed download does" if b"<html" in head.lower() else ""
        raise InputError(file, f"is named {file.suffix} but is not {named.value}{start}")
    raise InputError(file, f"is named {file.suffix} but looks like {found.value}; rename it to {_SUFFIXES[found][0]}")


def _may_be_named(found: Form, named: Form) -> bool:
    """Exporters call anything .xls that Excel will open: HTML, XML, delimited text and newer workbooks."""
    return found == named or {found, named} <= WORKBOOKS or (found, named) == (Form.TEXT, Form.XLS)


def _form_of_content(file: File, head: bytes, named: Form | None) -> Form:
    # PDF viewers accept stray bytes before the signature.
    if head.startswith(b"%PDF-") or (named == Form.PDF and b"%PDF-" in head):
        return Form.PDF
    if _IMAGE_START.match(head):
        return Form.IMAGE
    if head[4:12] in (b"ftypavif", b"ftypheic", b"ftypmif1"):
        raise InputError(file, "is an AVIF or HEIC image; save it as PNG")
    if head.startswith(_OLD_OFFICE):
        return _form_of_old_office(file)
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _form_of_package(file, named)
    for signatures, cause in _UNSUPPORTED.items():
        if head.startswith(signatures):
            raise InputError(file, cause)
    return Form.TEXT


def _form_of_old_office(file: File) -> Form:
    """By the names of its streams. Excel wraps an encrypted xlsx in this container too."""
    limits.UNPACKED_BYTES.check(file, size_of(file))
    data = file.read_bytes()

    def has(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in data

    if has("EncryptedPackage"):
        raise InputError(file, "is encrypted; save a copy without the password")
    if file.suffix.lower() == ".doc" or (has("WordDocument") and file.suffix.lower() != ".xls"):
        raise InputError(file, "is an old Word document (.doc); save it as .docx or PDF")
    if has("Workbook") or has("Book") or file.suffix.lower() == ".xls":
        return Form.XLS
    raise InputError(file, "is in an old Office format that is not read; save it as .xlsx, .docx or PDF")


def _form_of_package(file: File, named: Form | None) -> Form:
    what = "workbook" if named in WORKBOOKS else "Word document" if named == Form.DOCX else "zip archive"
    with open_zip(file, what) as archive:
        names = {name.lower().replace("\\", "/") for name in archive.namelist()}
        kind = archive.read("mimetype") if "mimetype" in archive.namelist() else b""
    for name, cause in _UNSUPPORTED_PACKAGES.items():
        if name in names:
            raise InputError(file, cause)
    if b"opendocument.spreadsheet" in kind:
        return Form.ODS
    if b"opendocument" in kind:
        raise InputError(file, "is an OpenDocument file but no workbook; save it as .docx or PDF")
    if "xl/workbook.xml" in names:
        return Form.XLSX
    return Form.DOCX if any(re.fullmatch(r"word/document\d*\.xml", name) for name in names) else Form.ZIP
