"""Word documents, by way of HTML. A value's line counts the document's paragraphs and table rows."""

import io
import re
import zipfile

import mammoth

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File, open_zip
from ballscrew.read.formats.html import read_html
from ballscrew.read.formats.word_revisions import as_displayed
from ballscrew.read.grid import Document, Unreadable

_TAG = re.compile(r"<(/?)(table|tr|p|h[1-6]|li)\b[^>]*>")
_BODY = re.compile(r"word/document\d*\.xml")
_STYLES = "p[style-name='Title'] => h1:fresh"


def read_word(file: File) -> Document:
    with open_zip(file, "Word document") as archive:
        _screen(file, archive)
        try:
            without_data = mammoth.images.img_element(lambda image: {})
            page = mammoth.convert_to_html(_displayed(archive), style_map=_STYLES, convert_image=without_data).value
        except MemoryError:
            raise
        except Exception as error:  # The XML parser and mammoth each have their own, with no common base.
            raise InputError(file, f"is a damaged or cut-off Word document ({error})") from error
    document = read_html(_one_to_a_line(page), file)
    if "<img" in page and not document.grids:
        return Document((), (Unreadable("it has pictures and no table; save it as PDF, which goes to OCR"),))
    return document


def _screen(file: File, archive: zipfile.ZipFile) -> None:
    parts = [entry for entry in archive.infolist() if entry.filename.endswith(".xml")]
    limits.WORD_BYTES.check(file, sum(entry.file_size for entry in parts))


def _displayed(archive: zipfile.ZipFile) -> io.BytesIO:
    """A copy without the pictures, whose body is as Word displays it."""
    parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, as_displayed(part, parts.get("word/styles.xml")) if _BODY.fullmatch(name) else part)
    return stream


def _one_to_a_line(page: str) -> str:
    depth = 0

    def ended(tag: re.Match[str]) -> str:
        nonlocal depth
        closes, name = bool(tag[1]), tag[2]
        depth += (-1 if closes else 1) * (name == "table")
        ends_line = name == "tr" or (name != "table" and not depth)
        return tag[0] + "\n" * (closes and ends_line)

    return _TAG.sub(ended, page.replace("\n", " "))
