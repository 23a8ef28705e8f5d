"""A page that was struck out, typed over or filled in reads as it looks."""

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from ballscrew.read.page_lines import typeset_lines
from ballscrew.read.pdf.render import render_page
from tests.read.pdf.edited import EditedTable, body, doubted, in_file, typing
from tests.read.pdf.typeset import HEIGHT, PLAIN, SCREWS

some_rulings = pytest.mark.parametrize("ruling", ["grid", "bands", "none"])
rotations = pytest.mark.parametrize("rotation", [0, 90, 180])
RATING = (2, 3)


def strike(page, how, box):
    x0, top, x1, bottom = box
    y, sheet = (top + bottom) / 2, page.sheet
    around = (x0 - 2, top - 2, x1 + 2, bottom + 2)
    match how:
        case "line":
            sheet.line(x0, y, x1, y)
        case "rectangle":
            sheet.shade(x0, y - 0.3, x1, y + 0.3, grey=0)
        case "double":
            sheet.line(x0, y - 1, x1, y - 1)
            sheet.line(x0, y + 1, x1, y + 1)
        case "slant":
            sheet.line(x0 - 1, bottom - 1, x1 + 1, top + 1)
        case "StrikeOut":
            page.annotate(how, box, QuadPoints=in_file((x0, top), (x1, top), (x0, bottom), (x1, bottom)), C=[1, 0, 0])
        case "Line":
            page.annotate(how, around, L=in_file((x0 - 1, y + 1), (x1 + 1, y - 1)), C=[1, 0, 0])
        case "Ink":
            points = [(x0 - 1 + (x1 - x0 + 2) * at / 6, y + (-1) ** at) for at in range(7)]
            page.annotate(how, around, InkList=[in_file(*points)], C=[0, 0, 1])
        case "Square":
            page.annotate(how, around, C=[1, 1, 1], IC=[1, 1, 1])


LEVEL = ["line", "rectangle", "double", "StrikeOut", "Line", "Ink", "Square"]


@some_rulings
@pytest.mark.parametrize("how", [*LEVEL, "slant"])
def test_a_struck_value_is_left_out(sheet, how, ruling):
    page = EditedTable(sheet, ruling=ruling)
    strike(page, how, page.text(*RATING))
    document = page.read()
    assert body(document) == page.rows({RATING: "—"})
    assert "'1380' (page 1)" in document.assumptions[0]


@some_rulings
@pytest.mark.parametrize("how", LEVEL)
@pytest.mark.parametrize("at_once", [True, False])
def test_a_struck_row_is_left_out_of_the_table_and_the_text(sheet, how, at_once, ruling):
    page = EditedTable(sheet, ruling=ruling)
    boxes = [page.text(2, column) for column in range(6)]
    for box in [(*boxes[0][:2], *boxes[-1][2:])] if at_once else boxes:
        strike(page, how, box)
    document = page.read()
    assert body(document) == page.rows(without=2)
    assert "RSB1605-4" in document.assumptions[0]
    text = " ".join(line.text for line in document.lines)
    assert "RSB2005-4 20 5 1551" in text
    assert "1605" not in text


@rotations
@pytest.mark.parametrize("how", ["line", "slant", "StrikeOut", "Ink"])
@pytest.mark.parametrize("offset", [(20, 0), (4, -7)])
def test_a_figure_typed_near_a_struck_one_takes_its_place(sheet, how, offset, rotation):
    page = EditedTable(sheet, ruling="level")
    x0, top, _, bottom = box = page.text(*RATING)
    strike(page, how, box)
    right, down = offset
    page.annotate("FreeText", (x0 + right, top + down - 2, x0 + right + 26, bottom + down + 2), typing("1490", None))
    document = page.read(rotation)
    assert (body(document), doubted(document)) == (page.rows({RATING: "1490"}), [])


@some_rulings
@pytest.mark.parametrize("printed", ["1380 1490", "1490 1380", "1380\\1490"])
def test_the_figure_that_stands_beside_a_struck_one_is_read(sheet, printed, ruling):
    page = EditedTable(sheet, PLAIN.replace("1380", printed), ruling=ruling)
    x0, top, _, bottom = page.text(*RATING)
    width = stringWidth("1380", "Helvetica", 8)
    if "\\" in printed:
        x0, top, bottom = sum(page.xs[3:5]) / 2 - width / 2, top - 4.6, bottom - 4.6
    x0 += stringWidth("1490 ", "Helvetica", 8) * printed.startswith("1490")
    strike(page, "rectangle", (x0, top, x0 + width, bottom))
    assert body(page.read()) == page.rows({RATING: "1490"})


def test_a_tracked_change_leaves_no_space_between_old_and_new(sheet):
    page = EditedTable(sheet)
    _, _, x1, bottom = box = page.text(*RATING)
    sheet.write(x1, bottom - 1.6, "1490")
    strike(page, "rectangle", box)
    assert body(page.read()) == page.rows({RATING: "1490"})


def test_a_figure_that_is_struck_in_part_is_doubted(sheet):
    page = EditedTable(sheet)
    x0, top, x1, bottom = page.text(*RATING)
    strike(page, "StrikeOut", ((x0 + x1) / 2, top, x1, bottom))
    assert doubted(page.read()) == ["1380"]


def test_struck_prose_is_left_out_of_the_text(sheet):
    sheet.write(40, 100, "We also make the nut RSB5010-4 to order.")
    x0 = 40 + stringWidth("We also make the nut ", "Helvetica", 8)
    sheet.line(x0, 97.6, x0 + stringWidth("RSB5010-4", "Helvetica", 8), 97.6)
    sheet.canvas.showPage()
    assert EditedTable(sheet).read().lines[0].text == "We also make the nut  to order."


def test_underlines_highlights_and_rings_strike_nothing(sheet):
    page = EditedTable(sheet)
    x0, top, x1, bottom = box = page.text(*RATING)
    sheet.line(x0, bottom - 0.8, x1, bottom - 0.8)
    sheet.line(x0, top, x1, top)
    for kind in ("Underline", "Highlight", "Squiggly"):
        page.annotate(kind, box, QuadPoints=in_file((x0, top), (x1, top), (x0, bottom), (x1, bottom)), C=[1, 1, 0])
    page.annotate("Circle", page.text(3, 3, grown=5), C=[1, 0, 0])
    page.annotate("Square", page.text(1, 3, grown=9), C=[1, 0, 0])
    page.annotate("Square", page.text(4, 3, grown=3), "/Half gs 1 1 0 rg 0 0 99 99 re f")
    document = page.read()
    assert (body(document), doubted(document), document.assumptions) == (page.rows(), [], ())


@pytest.mark.parametrize("leading", [0.3, 1, 3])
def test_a_rule_through_merged_cells_strikes_nothing(sheet, leading):
    xs, ys = sheet.table(SCREWS.replace("5 | 3.175 | 9.2", "^ | ^ | 9.2"), ruling="none", leading=leading)
    for y in ys:
        sheet.line(xs[0], y, xs[-1], y)
    cells = [cell.text for row in sheet.read().grids[0].rows for cell in row]
    assert "16" in cells
    assert not any("\u0336" in text for text in cells)


@some_rulings
@rotations
@pytest.mark.parametrize("how", ["FreeText", "Stamp", "Widget", "undrawn", "two annotations", "twice"])
def test_a_correction_typed_over_a_figure_is_read(sheet, how, rotation, ruling):
    page = EditedTable(sheet, ruling=ruling)
    box = page.text(*RATING, grown=4)
    if how == "undrawn":
        page.annotate("FreeText", box, Contents="1490", C=[1, 1, 1], DA="/Helv 9 Tf 0 g")
    elif how == "two annotations":
        page.annotate("Square", box, C=[1, 1, 1], IC=[1, 1, 1])
        page.annotate("FreeText", box, typing("1490", None))
    elif how == "twice":
        page.annotate("FreeText", box, typing("1444"))
        page.annotate("FreeText", box, typing("1490"))
    else:
        page.annotate(how, box, typing("1490"))
    document = page.read(rotation)
    assert (body(document), doubted(document)) == (page.rows({RATING: "1490"}), [])
    assert document.assumptions == ("Corrections typed on the page were read: '1380' to '1490' (page 1).",)
    assert "1380" not in " ".join(line.text for line in document.lines)


def test_a_model_and_a_unit_may_be_corrected(sheet):
    page = EditedTable(sheet)
    page.annotate("FreeText", page.text(2, 0, grown=4), typing("RSB1610-3"))
    page.annotate("FreeText", page.text(0, 3, grown=4), typing("Ca \\(N\\)"))
    document = page.read()
    assert body(document) == page.rows({(2, 0): "RSB1610-3"})
    assert document.grids[0].rows[0][3].text == "Ca (N)"


@pytest.mark.parametrize("patch", ["box", "tight box", "picture"])
def test_a_patch_that_is_a_part_of_the_page_is_read(sheet, patch):
    page = EditedTable(sheet)
    x0, top, x1, bottom = page.text(*RATING, grown=-0.2 if patch == "tight box" else 2)
    if patch == "picture":
        sheet.canvas.drawImage(
            ImageReader(Image.new("RGB", (9, 9), "white")), x0, HEIGHT - bottom, x1 - x0, bottom - top
        )
    else:
        sheet.shade(x0, top, x1, bottom, grey=1)
    sheet.write(x0 + 1, page.text(*RATING)[3] - 1, "1490")
    document = page.read()
    assert body(document) == page.rows({RATING: "1490"})
    assert "'1380'" in document.assumptions[0]


@pytest.mark.parametrize(
    ("kind", "shift", "appearance", "read"),
    [
        ("FreeText", 0, typing("1490", None), "1490"),
        ("FreeText", 21, typing("1490", None), "1380"),
        ("FreeText", 21, typing("is 1490", None), "1380"),
        ("Square", 16, "1 g 0 0 99 99 re f", "1380"),
        ("Redact", 0, None, "1380"),
    ],
)
def test_a_figure_is_doubted_where_the_page_leaves_a_choice(sheet, kind, shift, appearance, read):
    page = EditedTable(sheet)
    x0, top, x1, bottom = page.text(*RATING, grown=3)
    page.annotate(kind, (x0 + shift, top, x1 + shift, bottom), appearance)
    document = page.read()
    assert (body(document), doubted(document)) == (page.rows({RATING: read}), [read])


@pytest.mark.parametrize("flags", [2, 32])
def test_a_hidden_annotation_changes_nothing(sheet, flags):
    page = EditedTable(sheet)
    page.annotate("FreeText", page.text(*RATING, grown=4), typing("1490"), F=flags)
    page.annotate("Square", page.text(1, 1, grown=4))
    document = page.read()
    assert (body(document), document.assumptions) == (page.rows(), ())


@some_rulings
def test_comments_and_stamps_are_quoted_and_change_nothing(sheet, ruling):
    page = EditedTable(sheet, ruling=ruling)
    page.annotate("Text", page.text(*RATING, grown=4), Contents="1490?")
    x0, top, _, bottom = page.text(3, 3, grown=3)
    page.annotate("Stamp", (x0, top, x0 + 99, bottom), typing("APPROVED 2024", None))
    page.annotate("FreeText", (page.xs[-1] + 4, top, page.xs[-1] + 99, bottom), typing("ask the vendor", None))
    document = page.read()
    assert (body(document), doubted(document)) == (page.rows(), [])
    assert all(quote in document.assumptions[0] for quote in ("1490?", "APPROVED 2024", "ask the vendor"))


def blank_form(sheet, ruling="grid"):
    """The ratings are left to be filled in."""
    rows = [line.split("|") for line in PLAIN.strip().splitlines()]
    source = "\n".join("|".join([*row[:3], "", "", row[5]] if at > 1 else row) for at, row in enumerate(rows))
    places = {(at - 1, column): row[column].strip() for at, row in enumerate(rows) if at > 1 for column in (3, 4)}
    return EditedTable(sheet, source, ruling=ruling), places


@some_rulings
@pytest.mark.parametrize(
    "field", ["text", "bordered", "comb", "choice", "list", "undrawn", "no form", "stale", "typed"]
)
def test_a_filled_form_is_read(sheet, field, ruling):
    page, places = blank_form(sheet, ruling)
    form = sheet.canvas.acroForm
    for (row, column), value in places.items():
        x0, top, x1, bottom = page.cell(row, column)
        box = (x0 + 4, top + 2, x1 - 4, bottom - 2)
        place = {"x": box[0], "y": HEIGHT - box[3], "width": box[2] - box[0], "height": box[3] - box[1]}
        place |= {"name": f"f{row}{column}", "value": value, "fontSize": 8, "borderWidth": int(field == "bordered")}
        keys = {"FT": "/Tx", "T": place["name"], "V": value, "DA": "/Helv 8 Tf 0 g"}
        if field in ("choice", "list"):
            (form.choice if field == "choice" else form.listbox)(options=["7", value, "9"], **place)
        elif field in ("undrawn", "no form", "stale"):
            page.annotate("Widget", box, typing("") if field == "stale" else None, **keys)
        elif field == "typed":
            page.annotate("FreeText", box, typing(value, None))
        else:
            form.textfield(fieldFlags="comb" * (field == "comb"), maxlen=5, **place)
    if field == "no form":
        del sheet.canvas._doc._catalog.AcroForm
    else:
        form.checkbox(x=page.xs[-1] + 2, y=HEIGHT - page.ys[2], size=10, checked=True)
    if field == "stale":
        form.extras["NeedAppearances"] = "true"
    document = page.read()
    assert (body(document), doubted(document), document.assumptions) == (page.rows(places), [], ())


def test_a_page_may_inherit_its_size_and_fonts(tmp_path):
    rows = "".join(
        f"BT /F 8 Tf {700 + 60 * c} {900 - 14 * r} Td ({text.strip()}) Tj ET "
        for r, row in enumerate(PLAIN.replace("=\n", "").strip().splitlines())
        for c, text in enumerate(row.split("|"))
    )
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 1200 1000]/Resources<</Font<</F 5 0 R>>>>>>",
        "<</Type/Page/Parent 2 0 R/Contents 4 0 R/Annots[6 0 R]>>",
        f"<</Length {len(rows)}>>stream\n{rows}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[82/K]>>>>",
        "<</Subtype/FreeText/Rect[878 868 910 881]/Contents(1490)/C[1 1 1]>>",
    ]
    path = tmp_path / "inherited.pdf"
    numbered = "".join(f"{at} 0 obj{each} endobj\n" for at, each in enumerate(objects, 1))
    path.write_text(f"%PDF-1.4\n{numbered}trailer<</Root 1 0 R>>\n%%EOF")
    assert [cell.text for cell in typeset_lines(path, 1, 0)[2]] == ["KSB1605-4", "16", "5", "1490", "3052", "50"]


def test_the_second_reader_and_the_rivals_take_edits_as_made(sheet):
    page = EditedTable(sheet)
    page.annotate("FreeText", page.text(*RATING, grown=4), typing("1490"))
    strike(page, "line", page.text(3, 3))
    document = page.read(verify=True)
    assert not any(cell.disputed is not None for row in document.grids[0].rows for cell in row)
    rivals = document.rivals(document.grids[0])
    assert [[row[3].text for row in rival.rows[2:4]] for rival in rivals[:1]] == [["1490", "—"]]


@pytest.mark.parametrize("kind", ["FreeText", "Widget", "field"])
def test_the_picture_of_a_page_shows_what_was_typed(sheet, kind):
    page = EditedTable(sheet)
    if kind == "field":
        sheet.canvas.acroForm.textfield(value="1490", x=500, y=HEIGHT - 520, width=50, height=20, borderWidth=0)
    else:
        page.annotate(kind, (500, 500, 550, 520), Contents="1490", V="1490")
    typed = render_page(sheet.save(), 1, 2).crop((1000, 1000, 1100, 1040)).convert("L")
    assert typed.getextrema()[0] < 100


@pytest.mark.parametrize("kind", ["FreeText", "Widget", "Line", "Ink", "StrikeOut", "PolyLine", "Square", "Unknown"])
@pytest.mark.parametrize(
    "keys",
    [
        {"Rect": []},
        {"Rect": [600, 100, 600, 100]},
        {"Rect": [-1e9, -1e9, -1e8, -1e8]},
        {"Rect": [700, 100, 600, 50], "DA": "/Helv 0 Tf", "C": []},
        {"AP": {"N": 3}, "InkList": [[], [1]], "QuadPoints": [1, 2], "L": [1], "Vertices": [5]},
        {"Contents": "грузоподъёмность", "V": "\n"},
    ],
)
def test_a_malformed_annotation_costs_no_table(sheet, kind, keys):
    page = EditedTable(sheet)
    page.annotate(kind, (600, 600, 650, 620), **{"Contents": "note", "V": "note"} | keys)
    assert body(page.read()) == page.rows()
