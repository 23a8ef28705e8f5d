"""Every workbook format gives the same cells, and Word documents and archives give theirs."""

import io
import zipfile

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.read import limits
from ballscrew.read.formats.workbook.number_formats import number_text
from tests.read.cells import read, texts
from tests.read.offices import WRITERS, Page, saved, xlsx, zipped
from tests.read.pdf.typeset import PLAIN, Sheet

HEAD = ["Model", "Lead", "Ca (kN)", "C0a (kN)"]
ROWS = [["XU1605-4", 5, 13.5, 29.9], ["XU2005-4", 5, 15.2, 38]]
CSV = "\n".join(",".join(map(str, row)) for row in [HEAD, *ROWS]) + "\n"
each_format = pytest.mark.parametrize("name", WRITERS)


def extracted(folder, name, content):
    (folder / name).write_bytes(content)
    return extract_catalog(folder / name)


def loads(extraction):
    return [row["dynamic_load_n"] for row in extraction.tables["ball_screw_rows"]]


@each_format
def test_merges_formats_and_places(tmp_path, name):
    rows = [["Nuts"], ["Size", "Lead", "Ca", "C0a"], [802, 2, 2150, 3.1], [1002, None, 2400, 3.9], [], ["A note"]]
    page = Page(rows, {0: "0000", 2: '0.0," kN"'}, merges=((2, 1, 3, 1),))
    (grid,) = read(tmp_path, name, WRITERS[name](page)).grids
    assert texts(grid)[1:] == [["0802", "2", "2.15 kN", "3.1"], ["1002", "2", "2.4 kN", "3.9"]]
    assert (grid.sheet, grid.rows[2][0].line, grid.rows[2][1].spanned) == ("Sheet", 4, True)
    assert (grid.above, grid.below) == (("Nuts",), ("A note",))


@each_format
def test_a_visible_column_beats_a_hidden_one_however_well_that_is_headed(tmp_path, name):
    rows = [[*HEAD[:2], "Dynamic load Ca (kN)", *HEAD[2:]], *([*row[:2], 11.1, *row[2:]] for row in ROWS)]
    extraction = extracted(tmp_path, name, WRITERS[name](Page(rows, hidden=(2,))))
    assert loads(extraction) == [13500, 15200]
    assert {finding.severity for finding in extraction.findings} == {"info"}


def test_ratings_that_are_only_in_hidden_columns_are_read_with_a_warning(tmp_path):
    extraction = extracted(tmp_path, "a.xlsx", xlsx(Page([HEAD, *ROWS], hidden=(2, 3))))
    assert loads(extraction) == [13500, 15200]
    assert {each.field for each in extraction.findings if "hides" in each.message} == {
        "dynamic_load_n",
        "static_load_n",
    }


@each_format
def test_a_cut_off_workbook_is_refused(tmp_path, name):
    content = WRITERS[name](Page([HEAD, *ROWS]))
    with pytest.raises(InputError, match="damaged or cut-off workbook"):
        read(tmp_path, name, content[: len(content) // 3])


def test_a_value_in_the_far_corner_is_refused_before_the_sheet_is_laid_out(tmp_path):
    page = Page([HEAD, *ROWS, *[[]] * 9000, [*[None] * 9000, "x"]])
    with pytest.raises(InputError, match="sheet Sheet: has 81,045,004 cells up to its last value"):
        read(tmp_path, "a.xlsx", xlsx(page))


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (13.5, r"0.0\ \k\N", "13.5 kN"),
        (13.5, '0.0" kN";[Red]-0.0" kN"', "13.5 kN"),
        (13345, "0.0,", "13.345"),
        (13345, '#,##0.0,"kN"', "13.345 kN"),
        (13345, r"#\ ##0", "13345"),
        (13345, '[>=1000]0.0," kN";0" N"', "13.345 kN"),
        (950, '[>=1000]0.0," kN";0" N"', "950 N"),
        (16054, r'"XU"0000\-0', "XU1605-4"),
        (0, '0;-0;"-"', "-"),
        (-2, "0.00_);(0.00)", "(-2)"),
        (0.625, "# ?/?", "0.625"),
        (1380, "0.00E+00", "1380"),
        (0.25, "0%", "25%"),
    ],
)
def test_number_formats(value, number_format, text):
    assert number_text(value, number_format) == text


@given(st.integers(1, 10**9), st.text('0#?,.;" \\[]_*-@%k', max_size=12))
def test_no_format_breaks_the_reader_and_plain_ones_keep_the_value(value, number_format):
    assert isinstance(number_text(value, number_format), str)
    assert float(number_text(value / 8, "#,##0.00")) == value / 8


def test_a_word_table_keeps_its_merges_marks_and_title(tmp_path):
    document = docx.Document()
    document.add_heading("Rolled ball screws")
    table = document.add_table(3, 4)
    for r, row in enumerate([HEAD, *ROWS]):
        for c, value in enumerate(row):
            table.cell(r, c).text = "" if (r, c) == (2, 1) else str(value)
    table.cell(1, 1).merge(table.cell(2, 1))
    table.cell(1, 3).paragraphs[0].add_run("1").font.superscript = True
    (grid,) = read(tmp_path, "a.docx", saved(document)).grids
    assert texts(grid)[1:] == [["XU1605-4", "5", "13.5", "29.9<sup>1</sup>"], ["XU2005-4", "5", "15.2", "38"]]
    assert (grid.above, [row[0].line for row in grid.rows]) == (("# Rolled ball screws",), [2, 3, 4])


def test_an_archive_is_one_catalog_whose_values_name_their_files(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.table(PLAIN)
    members = {
        "../../a.csv": "Rolled ball screws\n" + CSV,
        "more.zip": zipped({"b.pdf": sheet.save().read_bytes()}),
        "c.xlsx": b"PK\x03\x04 cut off",
        "__MACOSX/._a.csv": b"\0\5",
    }
    sheet.path.unlink()
    extraction = extracted(tmp_path, "acme.zip", zipped(members))
    assert [row["process"] for row in extraction.tables["ball_screw_rows"]] == ["rolled"] * 2 + [None] * 4
    assert {value["source_file"] for value in extraction.tables["source_values"]} == {"../../a.csv", "more.zip/b.pdf"}
    assert "c.xlsx: is a damaged" in next(each.message for each in extraction.findings if each.rule == "tables_unread")
    assert [path.name for path in tmp_path.iterdir()] == ["acme.zip"]


def test_names_in_a_windows_code_page_are_decoded(tmp_path):
    content = zipped({"XXXXXXXXXXXXX.csv": CSV}).replace(b"X" * 13, "Каталог гайки".encode("cp866"))
    assert read(tmp_path, "a.zip", content).grids[0].file == "Каталог гайки.csv"


def test_the_limits_hold_for_nested_archives_together(tmp_path, monkeypatch):
    nested = zipped({"a.csv": CSV})
    for _ in range(3):
        nested = zipped({"in.zip": nested})
    with pytest.raises(InputError, match="has 4 levels of archives"):
        read(tmp_path, "a.zip", nested)
    inner = zipped({f"{n}.csv": CSV * 200 for n in range(3)})
    twice = zipped({"a.zip": inner, "b.zip": inner})
    for limit, most, unit in (("UNPACKED_BYTES", 60_000, "bytes"), ("MEMBERS", 5, "files")):
        monkeypatch.setattr(limits, limit, limits.SizeLimit(most, unit))
        with pytest.raises(InputError, match=f"{unit}, and the limit is"):
            read(tmp_path, "a.zip", twice)


def test_a_member_that_fails_its_checksum_is_reported(tmp_path):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.csv", CSV)
    document = read(tmp_path, "a.zip", buffer.getvalue().replace(b"13.5", b"18.5"))
    assert (document.grids, "damaged" in document.unreadable[0].reason) == ((), True)


@pytest.mark.parametrize(
    ("name", "start", "advice"),
    [("a.doc", b"\xd0\xcf\x11\xe0", "save it as .docx or PDF"), ("a.rar", b"Rar!\x1a\x07", "convert it to .zip")],
)
def test_what_is_not_read_says_what_to_convert_it_to(tmp_path, name, start, advice):
    with pytest.raises(InputError, match=advice):
        read(tmp_path, name, start + bytes(600))
