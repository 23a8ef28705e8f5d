"""Writes one sheet in each workbook format. Text between `~~` is struck out, and `#N/A` is stored as an error."""

import io
import zipfile
from dataclasses import dataclass, field
from html import escape

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


@dataclass
class Page:
    rows: list
    formats: dict = field(default_factory=dict)
    """By column, from 0."""
    hidden: tuple = ()
    merges: tuple = ()
    """Top, left, bottom and right, from 0."""

    def cells(self):
        return [(r, c, value) for r, row in enumerate(self.rows) for c, value in enumerate(row) if value is not None]

    def merge_at(self, r, c):
        return next(
            ((bottom - r, right - c) for top, left, bottom, right in self.merges if (top, left) == (r, c)), (0, 0)
        )


def look(value):
    """The value, whether the cell's own font is struck, and the runs of a cell that is struck in part."""
    pieces = value.split("~~") if isinstance(value, str) else [value]
    if len(pieces) == 1:
        return value, False, []
    if len(pieces) == 3 and not pieces[0] + pieces[2]:
        return float(pieces[1]) if pieces[1].replace(".", "").isdigit() else pieces[1], True, []
    return "".join(pieces), False, [(text, at % 2 == 1) for at, text in enumerate(pieces) if text]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def parts(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xlsx(page):
    sheet = openpyxl.Workbook().active
    for r, c, value in page.cells():
        value, struck, runs = look(value)
        rich = CellRichText(*(TextBlock(InlineFont(strike=strike), text) for text, strike in runs))
        cell = sheet.cell(r + 1, c + 1, rich or value)
        cell.number_format, cell.font = page.formats.get(c, "General"), Font(strike=struck)
    for c in page.hidden:
        sheet.column_dimensions[chr(65 + c)].hidden = True
    for top, left, bottom, right in page.merges:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return saved(sheet.parent)


def from_1c(page):
    return zipped({name.replace("sharedS", "SharedS"): part for name, part in parts(xlsx(page)).items()})


def strict(page):
    def moved(part):
        for name in (b"spreadsheetml", b"officeDocument"):
            part = part.replace(b"schemas.openxmlformats.org/%s/2006" % name, b"purl.oclc.org/ooxml/%s" % name)
        return part

    return zipped({name: moved(part) for name, part in parts(xlsx(page)).items()})


def xls(page):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for r, c, value in page.cells():
        down, across = page.merge_at(r, c)
        style = xlwt.easyxf(num_format_str=page.formats.get(c, "General"))
        value, style.font.struck_out, runs = look(value)
        if down or across:
            sheet.write_merge(r, r + down, c, c + across, value, style)
        elif runs:
            sheet.write_rich_text(r, c, [(text, xlwt.easyfont(f"struck_out {strike}")) for text, strike in runs], style)
        elif value in ERRORS:
            sheet.row(r).set_cell_error(c, value.replace("#N/A", "#N/A!"))
        else:
            sheet.write(r, c, value, style)
    for c in page.hidden:
        sheet.col(c).hidden = True
    return saved(book)


def xml2003(page):
    styles = "".join(
        f'<Style ss:ID="s{c}"><NumberFormat ss:Format="{escape(f)}"/></Style>' for c, f in page.formats.items()
    )
    columns = "".join(f'<Column ss:Index="{c + 1}" ss:Hidden="1"/>' for c in page.hidden)
    rows = [""] * len(page.rows)
    for r, c, value in page.cells():
        down, across = page.merge_at(r, c)
        value, struck, runs = look(value)
        kind = "Error" if value in ERRORS else "String" if isinstance(value, str) else "Number"
        text = "".join(f"<S>{text}</S>" if strike else f"<Font>{text}</Font>" for text, strike in runs)
        data = f'<Data ss:Type="{kind}">{text or escape(str(value))}</Data>'
        spans = f'ss:MergeDown="{down}" ss:MergeAcross="{across}"'
        rows[r] += f'<Cell ss:Index="{c + 1}" ss:StyleID="s{"truck" if struck else c}" {spans}>{data}</Cell>'
    styles += '<Style ss:ID="struck"><Font ss:StrikeThrough="1"/></Style>'
    table = columns + "".join(f"<Row>{row}</Row>\n" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    body = f'<Styles>{styles}</Styles><Worksheet ss:Name="Sheet"><Table>{table}</Table></Worksheet>'
    return f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">{body}</Workbook>'.encode()


_ODS_FORMATS = {
    '0.0," kN"': '<number:number number:decimal-places="1" number:display-factor="1000"/>'
    "<number:text> kN</number:text>",
    "0000": '<number:number number:min-integer-digits="4"/>',
}


def ods(page):
    styles = "".join(
        f'<number:number-style style:name="n{c}">{_ODS_FORMATS[code]}</number:number-style>'
        f'<style:style style:name="s{c}" style:data-style-name="n{c}"/>'
        for c, code in page.formats.items()
    )
    styles += '<style:style style:name="struck"><style:text-properties style:text-line-through-style="solid"/>'
    styles += "</style:style>"
    seen = ("collapse" if c in page.hidden else "visible" for c in range(max(map(len, page.rows))))
    table = "".join(f'<table:table-column table:visibility="{each}"/>' for each in seen)
    for r, row in enumerate(page.rows):
        table += (
            f"<table:table-row>{''.join(_ods_cell(page, r, c, value) for c, value in enumerate(row))}</table:table-row>"
        )
    table += '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    names = ("office", "table", "text", "style", "number")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    body = f'<office:spreadsheet><table:table table:name="Sheet">{table}</table:table></office:spreadsheet>'
    content = f"<office:automatic-styles>{styles}</office:automatic-styles><office:body>{body}</office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{content}</office:document-content>",
        }
    )


def _ods_cell(page, r, c, value):
    if value is None:
        return "<table:table-cell/>"
    down, across = page.merge_at(r, c)
    value, struck, runs = look(value)
    stored = 0 if value in ERRORS else value
    kind = '"string"' if isinstance(stored, str) else f'"float" office:value="{stored}"'
    spans = f'table:number-rows-spanned="{down + 1}" table:number-columns-spanned="{across + 1}"'
    text = "".join(
        f'<text:span text:style-name="struck">{text}</text:span>' if strike else text for text, strike in runs
    )
    text, style = f"<text:p>{text or escape(str(value))}</text:p>", "struck" if struck else f"s{c}"
    return f'<table:table-cell table:style-name="{style}" {spans} office:value-type={kind}>{text}</table:table-cell>'


WRITERS = {
    "plain.xlsx": xlsx, "1c.xlsx": from_1c, "strict.xlsx": strict, "old.xls": xls, "xml.xls": xml2003, "open.ods": ods,
}  # fmt: skip
