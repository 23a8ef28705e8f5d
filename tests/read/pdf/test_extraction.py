"""What printed pages do to tables, from file to rows."""

from dataclasses import replace

import pypdfium2 as pdfium
import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import chars
from tests.read import forms
from tests.read.pdf.typeset import HEIGHT, PLAIN, WIDTH, Sheet, Table, assert_reads
from tests.read.vendors import LAYOUTS, Layout, assert_extracts, score

SPACED, SYMBOLS, PACKED = LAYOUTS["spaced thousands"], LAYOUTS["symbols only"], LAYOUTS["packed sizes, part numbers"]
STACKED, GUIDES = LAYOUTS["capitals, model last"], LAYOUTS["guides, two models to a size"]
some_rulings = pytest.mark.parametrize("ruling", ["grid", "level", "bands", "none"])


def part(layout, columns=None, rows=slice(None), headed=True):
    """The source of some of a table's columns and body rows."""
    table = Table(layout.source)
    lines = [" | ".join(row[c] for c in columns or range(len(row))) for row in table.marks]
    return "\n".join([*lines[: table.depth * headed], "=", *lines[table.depth :][rows]])


@some_rulings
@pytest.mark.parametrize("headed", [True, False])
@pytest.mark.parametrize(("layout", "cut"), [(SPACED, 3), (SPACED, 6), (SYMBOLS, 4), (PACKED, 3), (GUIDES, 3)])
def test_a_table_goes_on_over_the_page(sheet, layout, cut, headed, ruling):
    sheet.table(part(layout, rows=slice(cut)), top=700, ruling=ruling, size=7)
    sheet.write(400, 830, "46")
    sheet.canvas.showPage()
    sheet.write(40, 30, "Linear motion 2024")
    sheet.table(part(layout, rows=slice(cut, None), headed=headed), top=60, ruling=ruling, size=7)
    tables = assert_extracts(sheet.save(), layout).tables
    pages = [row["source_page"] for row in tables["ball_screw_rows"] + tables["linear_guide_rows"]]
    assert pages == [1] * cut + [2] * (len(pages) - cut)


@some_rulings
@pytest.mark.parametrize("one_sheet", [False, True])
@pytest.mark.parametrize(
    ("layout", "left", "right"),
    [
        (SPACED, range(7), range(7, 12)),
        (SPACED, range(10), [10, 11, 0]),
        (SPACED, range(7), [0, *range(7, 12)]),
        (SYMBOLS, range(13), range(13, 16)),
        (PACKED, range(6), [1, *range(6, 12)]),
        (STACKED, range(6), range(6, 14)),
        (GUIDES, range(9), range(9, 21)),
    ],
)
def test_a_table_is_spread_over_facing_pages(sheet, tmp_path, layout, left, right, one_sheet, ruling):
    sheet.write(20, 50, layout.title, size=12)
    for columns, x in ((left, 20), (right, 440 if one_sheet else 40)):
        source = part(layout, columns)
        _, ys = Sheet(tmp_path).table(source, top=0, size=6)
        # The rows of the two halves are level, whatever the heights of their headings.
        sheet.table(source, x=x, top=120 - ys[Table(source).depth], ruling=ruling, size=6)
        if not one_sheet:
            sheet.canvas.showPage()
    assert_extracts(sheet.save(), layout)


@some_rulings
@pytest.mark.parametrize("degrees", [90, 270])
def test_a_sideways_table_with_upright_page_furniture(sheet, degrees, ruling):
    sheet.write(40, 30, "Linear motion 2024      47")
    sheet.canvas.translate(WIDTH / 2, HEIGHT / 2)
    sheet.canvas.rotate(degrees)
    sheet.canvas.translate(-WIDTH / 2, -HEIGHT / 2)
    sheet.table(STACKED.source, x=80, ruling=ruling, lying=("STIFFNESS", "LEAD"))
    assert_extracts(sheet.save(), STACKED)


@some_rulings
def test_overprinted_text_and_the_neighbours_table_outside_the_page(sheet, ruling):
    sheet.table(SPACED.source, ruling=ruling, overprint=True)
    sheet.table(SYMBOLS.source, x=WIDTH + 40, ruling=ruling)
    assert_extracts(sheet.save(), SPACED)


@some_rulings
def test_tables_of_two_series_on_a_page_keep_their_own_units(sheet, ruling):
    _, ys = sheet.table(SYMBOLS.source, ruling=ruling)
    sheet.table(SPACED.source, top=ys[-1] + 30, ruling=ruling)
    assert score(SYMBOLS.products | SPACED.products, extract_catalog(sheet.save()))[1] == []


def test_each_value_keeps_its_page_and_a_box_round_its_print(tmp_path):
    path = forms.typeset_pdf(SPACED, tmp_path, ruling="three")
    values = assert_extracts(path, SPACED).tables["source_values"]
    text = pdfium.PdfDocument(path)[0].get_textpage()
    loads = [value for value in values if value["field"] == "static_load_n"]
    boxes = [(v["box_x0"], HEIGHT - v["box_bottom"], v["box_x1"], HEIGHT - v["box_top"]) for v in loads]
    assert [text.get_text_bounded(*box).strip() for box in boxes] == [
        row[8] for row in Table(SPACED.source).reading[1:]
    ]
    assert {value["source_page"] for value in loads} == {1}


def test_a_value_centred_on_two_columns_of_a_turned_table_goes_to_both_models(tmp_path):
    source = """
    Model | XFT1605-3 | XFT2005-3 | XFT2010-3
    =
    Shaft diameter (mm) | 16 | 20 | <
    Lead (mm) | 5 | 5 | 10
    Dynamic load rating (N) | 7600 | 8500 | 13300
    Static load rating (N) | 13200 | 17300 | 21900
    """
    rows = extract_catalog(forms.flowed_pdf(Layout("", source, ""), tmp_path, "level")).tables["ball_screw_rows"]
    assert [(row["shaft_diameter_mm"], row["dynamic_load_n"]) for row in rows] == [(16, 7600), (20, 8500), (20, 13300)]


def test_tight_columns_are_not_read_as_thousands(sheet):
    layout = LAYOUTS["sizes first, deep groups"]
    sheet.table(layout.source, ruling="level", padding=0.21)
    rows = extract_catalog(sheet.save()).tables["ball_screw_rows"]
    assert (rows[-1]["nut_diameter_mm"], rows[-1]["nut_length_mm"]) == (58, 110)


def test_a_printed_spreadsheet_with_numbers_and_text_at_opposite_sides(sheet):
    table = Table(PLAIN).reading
    for r, row in enumerate(table):
        for c, text in enumerate(row):
            at_right = r and c and (r, c) != (2, 3)
            sheet.write(40 + 80 * c + (77 - stringWidth(text, "Helvetica", 8)) * bool(at_right), 80 + 13 * r, text)
    assert_reads(sheet.read(), PLAIN)


def test_ligatures_do_not_split_a_heading(sheet):
    layout = LAYOUTS["sizes first, deep groups"]
    sheet.table(layout.source.replace("Stiffness", "Stiﬀness"), size=7, font=forms.unicode_font())
    assert_extracts(sheet.save(), layout)


def test_verifying_flags_the_value_on_which_the_readers_differ(tmp_path, monkeypatch):
    runs = chars._Scanner.runs

    def misread(scanner):
        return ((run._replace(text=run.text.replace("1380", "1330")), style) for run, style in runs(scanner))

    monkeypatch.setattr(chars._Scanner, "runs", misread)
    findings = extract_catalog(forms.typeset_pdf(SYMBOLS, tmp_path), ReadOptions(verify=True)).findings
    (finding,) = (each for each in findings if each.rule != "facts_missing")
    assert (finding.rule, finding.field, finding.severity) == ("readers_differ", "dynamic_load_n", "warning")
    assert "'1330'" in finding.message and "'1380'" in finding.message


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_verifying_raises_no_false_alarm(tmp_path, layout):
    assert_extracts(forms.typeset_pdf(layout, tmp_path, ruling="level"), layout, verify=True)


def test_cyrillic_that_lost_its_upper_bytes_is_not_taken_for_text(tmp_path, monkeypatch):
    russian = LAYOUTS["Russian distributor"]
    garbled = "".join(chr(ord(char) - 0x400) if "а" <= char <= "я" else char for char in russian.source.lower())
    path = forms.typeset_pdf(replace(russian, source=garbled.upper().replace("Ё", "E"), title=""), tmp_path)
    monkeypatch.setattr("ballscrew.read.ocr.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"no Unicode map.*\[ocr\]"):
        extract_catalog(path)
