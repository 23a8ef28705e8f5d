import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from ballscrew.errors import InputError
from ballscrew.read import limits
from tests.read.cells import read, texts

HEAD = ["Model", "d", "Lead", "Ca", "C0a"]
FIRST, SECOND = ["A1604", 16, 4, 973, 2406], ["A1605", 16, 5, 1380, 3052]


def sheet_of(*rows):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    return sheet


def saved(sheet, old=b"", new=b""):
    """The workbook's bytes, with a change to its XML that openpyxl would not write."""
    original, changed = io.BytesIO(), io.BytesIO()
    sheet.parent.save(original)
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if "sheet1" in name else source.read(name))
    return changed.getvalue()


def test_merged_cells_repeat_and_a_merged_title_goes_above(tmp_path):
    sheet = sheet_of(["Series A"], ["Model", "d", "Lead", "Load"], [None, None, None, "Ca", "C0a"], FIRST, SECOND)
    for merged in ("A1:E1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "B4:B5"):
        sheet.merge_cells(merged)
    (grid,) = read(tmp_path, "a.xlsx", saved(sheet)).grids
    assert texts(grid)[:2] == [["Model", "d", "Lead", "Load", "Load"], HEAD]
    assert [(cell.text, cell.line, cell.spanned) for cell in grid.rows[3][:2]] == [("A1605", 5, False), ("16", 4, True)]
    assert grid.above == ("Series A",)


def test_every_table_of_every_sheet_is_read(tmp_path):
    sheet = sheet_of(HEAD, FIRST, [], ["Series B"], HEAD, SECOND)
    sheet.parent.create_sheet("Cover", 0).append(["Catalog"])
    more = sheet.parent.create_sheet("More")
    more.append(HEAD)
    more.append(FIRST)
    grids = read(tmp_path, "a.xlsx", saved(sheet)).grids
    assert [(grid.sheet, grid.rows[1][0].line) for grid in grids] == [("Sheet", 2), ("Sheet", 6), ("More", 2)]


@pytest.mark.parametrize(
    ("value", "number_format", "text", "exact"),
    [
        (3.175, "0.0", "3.175", True),
        (0.1 + 0.2, "General", "0.3", True),
        (" 14,200 ", "@", "14,200", False),
        (6, '"M"0', "M6", True),
        (7.6, '0.0" kN"', "7.6 kN", True),
        (CellRichText("1780", TextBlock(InlineFont(vertAlign="superscript"), "1")), "@", "1780<sup>1</sup>", False),
        (CellRichText("C", TextBlock(InlineFont(vertAlign="subscript"), "0a")), "@", "C0a", False),
    ],
)
def test_values_become_text_and_stored_numbers_are_exact(tmp_path, value, number_format, text, exact):
    sheet = sheet_of(HEAD, FIRST)
    sheet["D2"], sheet["D2"].number_format = value, number_format
    cell = read(tmp_path, "a.xlsx", saved(sheet)).grids[0].rows[1][3]
    assert (cell.text, cell.exact) == (text, exact)


def test_a_formula_gives_its_saved_result_or_is_reported(tmp_path):
    sheet = sheet_of(HEAD, ["A1604", 16, 4, 973, "=D2*2"])
    unsaved = read(tmp_path, "a.xlsx", saved(sheet))
    assert unsaved.grids[0].rows[1][4].text == "=D2*2"
    assert "E2 have no saved result" in unsaved.unreadable[0].reason
    calculated = read(tmp_path, "a.xlsx", saved(sheet, b"</f><v></v>", b"</f><v>1946</v>"))
    assert (calculated.grids[0].rows[1][4].text, calculated.unreadable) == ("1946", ())


def test_a_number_turned_into_a_date_is_reported_but_a_column_of_dates_is_not(tmp_path):
    day = datetime.date(2026, 5, 2)
    sheet = sheet_of([*HEAD, "Updated"], [*FIRST, day], ["A1602", 16, day, 500, 900, day])
    document = read(tmp_path, "a.xlsx", saved(sheet))
    assert document.grids[0].rows[2][2].text == "date 2026-05-02"
    assert [lost.reason[:27] for lost in document.unreadable] == ["Excel turned C3 into dates,"]


def test_hidden_rows_are_read_and_named(tmp_path):
    sheet = sheet_of(HEAD, FIRST, SECOND)
    sheet.row_dimensions[3].hidden = True
    document = read(tmp_path, "a.xlsx", saved(sheet))
    assert len(document.grids[0].rows) == 3
    assert document.assumptions == ("Sheet Sheet has hidden rows (3), which were read.",)


def test_a_stray_style_in_the_last_cell_costs_nothing(tmp_path):
    sheet = sheet_of(HEAD, FIRST)
    sheet["XFD1048576"].number_format = "0.0"
    assert texts(read(tmp_path, "a.xlsx", saved(sheet)).grids[0])[0] == HEAD


def test_a_merge_over_the_whole_sheet_is_refused(tmp_path):
    sheet = sheet_of(HEAD, FIRST)
    sheet.merge_cells("A3:B3")
    with pytest.raises(InputError, match="table cells"):
        read(tmp_path, "a.xlsx", saved(sheet, b"A3:B3", b"A3:XFD1048576"))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.SizeLimit(1_000_000, "bytes when unpacked"))
    with pytest.raises(InputError, match="bytes when unpacked, and the limit is 1,000,000"):
        read(tmp_path, "a.xlsx", saved(sheet_of(HEAD), b"<sheetData>", b"<sheetData>" + b" " * 2_000_000))


def test_cut_off_and_damaged_workbooks_are_refused(tmp_path):
    sheet = sheet_of(HEAD, FIRST)
    for content in (saved(sheet)[:-300], saved(sheet, b"</sheetData>", b"")):
        with pytest.raises(InputError, match="damaged or cut-off workbook"):
            read(tmp_path, "a.xlsx", content)
