"""Hand a file to the reader of its form. Each reader is imported only when it is needed."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File, Member, list_members, size_of
from ballscrew.read.decode import Decoded, decode
from ballscrew.read.formats.shown import as_shown
from ballscrew.read.forms import SUFFIXES, WORKBOOKS, Form, form_of
from ballscrew.read.grid import Document, Grid, ReadOptions, Unreadable

OUT_OF_MEMORY = "needs more memory than there is; split it or make it smaller"
# One no-break space may group digits; any other is a plain space, as in text copied from a web page.
_NO_BREAK_GAP = re.compile(r"(?<=\S)\xa0{2,}(?=\S)|(?<=[^\d\s])\xa0(?=\S)|(?<=\d)\xa0(?=[^\d\s])")
# What comes with a saved web page or a set of drawings, and holds no tables.
_COMPANIONS = re.compile(r"(.*_files/.*|.*\.(css|js|svg|ico|woff2?|ttf|url|lnk|dwg|dxf|ste?p|ige?s|stl))", re.I | re.S)


def read_file(file: File, options: ReadOptions) -> Document:
    """Read any supported file into grids, or raise InputError with the reason why not."""
    try:
        return as_shown(_read_form(file, form_of(file), options))
    except OSError as error:
        raise InputError(file, f"cannot be read: {error.strerror or error}") from error
    except MemoryError:
        pass
    # Outside the handler, whose traceback would keep what filled the memory.
    raise InputError(file, OUT_OF_MEMORY)


def decode_file(file: File, encoding: str | None = None) -> Decoded:
    """A text file's content, with the lines that `Cell.line` counts."""
    from ballscrew.read.formats.mhtml import is_web_archive, unwrap

    limits.TEXT_BYTES.check(file, size_of(file))
    data = file.read_bytes()
    return unwrap(data, file, encoding) if is_web_archive(data) else decode(data, file, encoding)


def files_in(archive: File) -> list[Member]:
    """Every file of an archive and of the archives in it. The limits hold for all of them together."""
    found: list[Member] = []
    waiting, count, size = [archive], 0, 0
    while waiting:
        for member in list_members(waiting.pop()):
            count, size = count + 1, size + member.size
            limits.MEMBERS.check(archive, count)
            limits.UNPACKED_BYTES.check(archive, size)
            (waiting if member.suffix.lower() == ".zip" else found).append(member)
    return sorted(found, key=lambda member: member.full_path)


def rivals_in(
    file: File, verify: bool, pdfs: Mapping[str | None, frozenset[int]]
) -> Callable[[Grid], Sequence[Grid]] | None:
    """`Document.rivals` for a PDF or an archive, given its `Document.pdfs`."""

    def rivals(grid: Grid) -> Sequence[Grid]:
        from ballscrew.read.pdf.libraries.rivals import find_rivals

        if grid.file not in pdfs:
            return []
        members = (member for member in files_in(file) if member.full_path == grid.file) if grid.file else [file]
        return [rival for pdf in members for rival in find_rivals(pdf, verify, pdfs[grid.file], grid)]

    return rivals if pdfs else None


def _read_form(file: File, form: Form, options: ReadOptions) -> Document:
    if form == Form.PDF:
        from ballscrew.read.pdf import read_pdf

        return read_pdf(file, options)
    if form in WORKBOOKS:
        from ballscrew.read.formats.workbook.reader import read_workbook

        return read_workbook(file, form)
    if form == Form.IMAGE:
        from ballscrew.read.formats.images import read_image_file

        return read_image_file(file)
    if form == Form.DOCX:
        from ballscrew.read.formats.word import read_word

        return read_word(file)
    if form == Form.ZIP:
        return _read_archive(file, options)
    decoded = decode_file(file, options.encoding)
    document = _read_decoded(decoded.text, file)
    return replace(document, assumptions=decoded.assumptions + document.assumptions)


def _read_archive(archive: File, options: ReadOptions) -> Document:
    """One document of all the files. One that cannot be read is reported, and costs none of the others."""
    if isinstance(archive, Member):
        raise InputError(archive, "is a zip archive under another name; rename it to .zip")
    documents: dict[str, Document] = {}
    cells = 0
    for member in files_in(archive):
        name = member.full_path
        if name in documents:
            raise InputError(archive, f"holds two files named {name}; unpack it")
        documents[name] = Document(()) if _COMPANIONS.fullmatch(name) else _read_member(member, options)
        cells += sum(len(row) for grid in documents[name].grids for row in grid.rows)
        limits.CELLS.check(archive, cells)

    pdfs: dict[str | None, frozenset[int]] = {name: each.pdfs[None] for name, each in documents.items() if each.pdfs}
    return Document(
        tuple(replace(grid, file=name) for name, each in documents.items() for grid in each.grids),
        tuple(replace(lost, file=name) for name, each in documents.items() for lost in each.unreadable),
        tuple(f"{name}: {assumption}" for name, each in documents.items() for assumption in each.assumptions),
        rivals_in(archive, options.verify, pdfs),
        [line for each in documents.values() for line in each.lines] if len(documents) == 1 else (),
        pdfs,
    )


def _read_member(member: Member, options: ReadOptions) -> Document:
    if member.suffix.lower() == ".toml":
        return Document((), assumptions=("It was not used; a sidecar goes beside the archive, under its name.",))
    try:
        document = read_file(member, options)
    except InputError as error:
        return Document((), (Unreadable(f"{error.place}: {error.cause}" if error.place else error.cause),))
    is_silent = not (document.grids or document.unreadable) and member.suffix.lower() in SUFFIXES
    return replace(document, assumptions=(*document.assumptions, "It has no tables.")) if is_silent else document


def _read_decoded(text: str, file: File) -> Document:
    """Text formats go by content, because exporters put any of them under any name."""
    from ballscrew.read.formats.boxed import with_pipes_for_boxes
    from ballscrew.read.formats.csv import find_separator, read_delimited
    from ballscrew.read.formats.html import is_web_page, read_html
    from ballscrew.read.formats.labelled import among_lines
    from ballscrew.read.formats.markdown import has_marked_tables, read_markdown
    from ballscrew.read.formats.scattered import with_scattered_tables
    from ballscrew.read.formats.struck import with_strokes_for_markup
    from ballscrew.read.formats.text import located_lines, read_text, with_form_feeds

    if not text.strip():
        raise InputError(file, "is empty")
    if "urn:schemas-microsoft-com:office:spreadsheet" in text[:4096] and re.search(r"<(\w+:)?Workbook\b", text[:4096]):
        from ballscrew.read.formats.workbook.reader import read_xml_workbook

        return read_xml_workbook(text, file)
    suffix = file.suffix.lower()
    if is_web_page(text, named_html=suffix in (".html", ".htm", ".mhtml", ".mht", ".xls")):
        return read_html(text, file)
    text = with_pipes_for_boxes(with_form_feeds(with_strokes_for_markup(text)))
    if has_marked_tables(text):
        document = read_markdown(text, file)
    elif separator := find_separator(text, named_delimited=suffix in (".csv", ".tsv", ".xls")):
        return read_delimited(text, file, separator)
    else:
        text = _NO_BREAK_GAP.sub(lambda gap: " " * len(gap[0]), text)
        document = read_text(text)
    document = with_scattered_tables(text, document)
    lines = located_lines(text)
    return replace(document, grids=document.grids or tuple(among_lines(lines)[0]), lines=lines)
