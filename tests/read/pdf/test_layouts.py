"""Ways to rule, merge and place a table."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.read.pdf.typeset import CHINESE, HEIGHT, PLAIN, RULINGS, SCREWS, Sheet, Table, assert_reads

STACKED = r"""
Model | Height\H | Length\L | Holes | C (N) | C0 (N)
=
LG15A\LG15B | 28 | 55\74 | M4x6 | 14,200\18,100 | 20,700\32,000
LG20A\LG20B\LG20C | 30 | 70\92\108 | M5x6 | 23,700\30,000\34,500 | 32,500\50,500\61,000
LG25A | 40 | 79 | M6x9 | 33,500 | 46,000
LG30A\LG30B | 45 | 86\125 | M8x10 | 41,000\61,000 | 51,500\91,500
"""
UNSTACKED = r"""
Model | Height\H | Length\L | Holes | C (N) | C0 (N)
=
LG15A | 28 | 55 | M4x6 | 14,200 | 20,700
LG15B | ^ | 74 | ^ | 18,100 | 32,000
LG20A | 30 | 70 | M5x6 | 23,700 | 32,500
LG20B | ^ | 92 | ^ | 30,000 | 50,500
LG20C | ^ | 108 | ^ | 34,500 | 61,000
LG25A | 40 | 79 | M6x9 | 33,500 | 46,000
LG30A | 45 | 86 | M8x10 | 41,000 | 51,500
LG30B | ^ | 125 | ^ | 61,000 | 91,500
"""
DENSE = r"""
Size | < | Part number | Load ratings | < | Nut | < | < | < | < | Mass\kg
d_{0} | Lead | ^ | Dynamic\C (N) | Static\C_{0} (N) | Body | < | Flange holes | < | < | ^
^ | ^ | ^ | ^ | ^ | D | L | PCD | X | Thread | ^
=
16 | 5 | P4102 010 65 | 14 800 | 16 100 | 28 | 38 | 40 | 6.6 | M6 | 0.19
^ | 10 | P4102 040 85 | 11 500^{1)} | 12 300 | 28 | 45 | 40 | 6.6 | M6 | 0.21
20 | 5 | P4102 110 85 | 17 200 | 21 500 | 33 | 40 | 45 | - | M6 | 0.27
32 | 5 | P4102 310 85 | 25 900 | 40 000 | 48 | 48 | 60 | 9 | M8x1 | 0.54
^ | 10 | P4102 340 86 | 38 000 | 58 300 | 48 | 77 | 60 | 9 | M8x1 | 0.72
^ | 20 | P4102 370 65 | 16 200 | 21 800 | 56 | 64 | 68 | 9 | M8x1 | 0.96
^ | 32 | P4102 390 65 | 16 100 | 22 000 | 56 | 88 | 68 | 9 | M8x1 | 1.3
"""
SUPPORTS = """
Unit | Bore | Width | Height
=
BK10 | 10 | 60 | 39
BK12 | 12 | 60 | 43
BK15 | 15 | 70 | 48
"""
PROSE = "The nut is preloaded by oversized balls, and 2 wipers keep out dust."


@pytest.mark.parametrize("ruling", RULINGS)
def test_spanning_headings_and_merged_cells_are_read_under_every_ruling(sheet, ruling):
    sheet.write(40, 58, "Ground ball screws", size=14)
    xs, ys = sheet.table(SCREWS, ruling=ruling)
    sheet.write(xs[-1] - 32, 75, "Unit: mm")
    sheet.write(40, ys[-1] + 11, "1) Ratings hold for grades 3 and 5.")
    document = sheet.read()
    assert_reads(document, SCREWS)
    assert document.grids[0].above == ("# Ground ball screws", "Unit: mm")


@pytest.mark.parametrize("ruling", ["grid", "open", "boxes", "level", "underlined", "tiles", "plumb", "head"])
def test_three_levels_of_headings_reach_their_columns(sheet, ruling):
    sheet.table(DENSE, ruling=ruling, size=6, padding=0.4, leading=0.3)
    assert_reads(sheet.read(), DENSE)


@settings(max_examples=40, suppress_health_check=[HealthCheck.too_slow])
@given(
    source=st.sampled_from([SCREWS, PLAIN, DENSE]),
    ruling=st.sampled_from(RULINGS),
    font=st.sampled_from(["Helvetica", "Times-Roman", "Courier"]),
    size=st.floats(5, 10),
    align=st.sampled_from(["left", "centre", "right"]),
    heading_place=st.sampled_from(["top", "middle", "bottom"]),
    padding=st.floats(0.3, 1.2),
    leading=st.floats(0.15, 1.5),
)
def test_no_style_moves_a_value(tmp_path_factory, source, **style):
    sheet = Sheet(tmp_path_factory.mktemp("style"))
    sheet.table(source, **style)
    (grid,) = sheet.read().grids
    body = Table(source).reading[1:]
    assert [[cell.text for cell in row] for row in grid.rows[-len(body) :]] == body


def test_a_merged_cell_is_repeated_with_its_whole_box(sheet):
    xs, ys = sheet.table(SCREWS)
    rows = sheet.read().grids[0].rows
    assert [(row[1].text, row[1].spanned) for row in rows[5:8]] == [("25", False), ("25", True), ("25", True)]
    assert rows[6][1].box == pytest.approx((xs[1], ys[5], xs[2], ys[8]), abs=0.1)
    assert [(cell.text, cell.spanned) for cell in rows[0][4:6]] == [
        ("Basic load rating", False),
        ("Basic load rating", True),
    ]
    assert {cell.page for row in rows for cell in row} == {1}


@pytest.mark.parametrize("ruling", ["grid", "open", "level", "bands", "none"])
def test_models_stacked_in_one_row_get_a_row_each(sheet, ruling):
    sheet.table(STACKED, ruling=ruling)
    assert_reads(sheet.read(), UNSTACKED)


@pytest.mark.parametrize("ruling", ["grid", "level", "bands"])
def test_a_second_unit_and_wrapped_words_stay_in_their_cell(sheet, ruling):
    source = r"""
    Model | Lead | Ca\N\(kgf) | Coa\N\(kgf) | Seal
    =
    RSB1605-4 | 5 | 13530\(1380) | 29930\(3052) | felt on\both sides
    RSB2005-4 | 5 | 15210\(1551) | 38000\(3875) | none
    RSB2505-\4T | 5 | 16900\(1724) | 48090\(4904) | brush and\scraper
    """
    sheet.table(source, ruling=ruling)
    assert_reads(sheet.read(), source.replace("-\\4T", "-4T"))


@pytest.mark.parametrize("ruling", ["grid", "level", "three", "none"])
def test_blank_cells_and_a_blank_column_shift_nothing(sheet, ruling):
    source = """
    Model | Lead | Oil hole | Ca | Coa | Mass
    =
    RSB1204-4 | 4 | | 902 | 1884 |
    RSB1605-4 | 5 | | | 3052 | 0.19
    RSB2005-4 | | | 1551 | 3875 |
    RSB4010-4 | 10 | | 5399 | 15500 | 1.5
    """
    sheet.table(source, ruling=ruling)
    assert_reads(sheet.read(), source)


@pytest.mark.parametrize("ruling", ["grid", "three", "bands", "none"])
def test_a_table_of_one_row_is_read(sheet, ruling):
    source = "\n".join(PLAIN.strip().splitlines()[:3])
    sheet.table(source, ruling=ruling)
    assert_reads(sheet.read(), source)


@pytest.mark.parametrize("ruling", ["grid", "level", "none"])
def test_a_card_of_names_and_values_is_read(sheet, ruling):
    source = r"""
    Ball screw data | <
    =
    Lead (mm) | 5
    Root diameter (mm) | 13.2
    Hand | Right
    Dynamic load (kN) | 9.2
    Static load (kN) | 12.9
    """
    sheet.table(source, ruling=ruling, align="left")
    (grid,) = sheet.read().grids
    assert [[cell.text for cell in row] for row in grid.rows[-5:]] == Table(source).reading[1:]


@pytest.mark.parametrize("ruling", ["grid", "level", "three", "none"])
def test_a_label_between_rows_is_a_row_of_its_own(sheet, ruling):
    lines = PLAIN.strip().splitlines()
    lines[4:4] = ["Heavy duty nuts with long bodies | < | < | < | < | <"]
    sheet.table("\n".join(lines), ruling=ruling, align="left")
    (grid,) = sheet.read().grids
    firsts = [row[0].text for row in grid.rows]
    assert firsts == ["Model", "RSB1204-4", "RSB1605-4", "Heavy duty nuts with long bodies", "RSB2005-4", "RSB4010-4"]
    assert [cell.text for cell in grid.rows[4]] == Table(PLAIN).reading[3]


@pytest.mark.parametrize("ruling", RULINGS)
def test_tables_one_over_another_keep_their_own_titles(sheet, ruling):
    top = 60
    for title in ("Series one", "Series two"):
        sheet.write(40, top - 6, title, font="Helvetica-Bold", size=9)
        top = sheet.table(PLAIN, top=top, ruling=ruling)[1][-1] + 26
    document = sheet.read()
    assert_reads(document, PLAIN, PLAIN)
    assert [grid.above for grid in document.grids] == [("# Series one",), ("# Series two",)]


@pytest.mark.parametrize("drop", [0, 5, 33])
@pytest.mark.parametrize("ruling", ["grid", "level", "three", "bands", "none"])
def test_tables_side_by_side_are_not_joined(sheet, ruling, drop):
    sheet.write(40, 70, "Screws", size=12)
    right = sheet.table(PLAIN, ruling=ruling)[0][-1] + 25
    sheet.write(right, 70 + drop, "Supports", size=12)
    sheet.table(SUPPORTS, x=right, top=80 + drop, ruling=ruling)
    document = sheet.read()
    assert_reads(document, PLAIN, SUPPORTS)
    assert [grid.above for grid in document.grids] == [("# Screws",), ("# Supports",)]


@pytest.mark.parametrize("ruling", ["grid", "three", "none"])
def test_a_table_set_twice_across_the_page_is_two_tables(sheet, ruling):
    twice = "\n".join(line if line == "=" else f"{line} | {line}" for line in PLAIN.strip().splitlines())
    sheet.table(twice, ruling=ruling)
    assert_reads(sheet.read(), PLAIN, PLAIN)


@pytest.mark.parametrize("ruling", ["grid", "three", "none"])
def test_a_two_column_page_is_read_down_each_column(sheet, ruling):
    sheet.line(40, 30, 800, 30)
    sheet.line(40, 400, 800, 400)
    sheet.table(PLAIN, top=60, ruling=ruling)
    sheet.table(SUPPORTS, top=260, ruling=ruling)
    sheet.table(SCREWS, x=400, top=190, ruling=ruling)
    for step in range(9):
        sheet.write(400, 69.2 + 14 * step - 14, PROSE)
        sheet.write(40, 150 + 10 * step, PROSE)
    assert_reads(sheet.read(), PLAIN, SUPPORTS, SCREWS)


def draw_nut(sheet, x, top):
    for step, label in enumerate(["L", "12.5", "4-X", "30", "PCD", "45", "0.02", "D"]):
        sheet.frame(x + 9 * step, top + 7 * step, x + 150 - 5 * step, top + 125 - 6 * step)
        sheet.line(x - 8, top + 15 * step, x + 160, top + 15 * step)
        sheet.write(x + (37 * step) % 140, top + 15 * step - 2, label, size=7)


@pytest.mark.parametrize("ruling", ["grid", "open", "level", "bands", "none"])
def test_drawings_beside_and_above_a_table_stay_out_of_it(sheet, ruling):
    draw_nut(sheet, 90, 40)
    right = sheet.table(SCREWS, top=200, ruling=ruling)[0][-1]
    draw_nut(sheet, right + 25, 210)
    assert_reads(sheet.read(), SCREWS)


@pytest.mark.parametrize("ruling", ["grid", "level", "none"])
def test_a_frame_that_holds_a_title_a_drawing_and_the_table_is_no_cell(sheet, ruling):
    xs, ys = sheet.table(SCREWS, top=220, ruling=ruling)
    sheet.frame(xs[0], 30, xs[-1], ys[-1])
    sheet.write(50, 48, "Flanged nuts", size=14)
    sheet.line(xs[0], 56, xs[-1], 56)
    draw_nut(sheet, 120, 75)
    document = sheet.read()
    assert_reads(document, SCREWS)
    assert document.grids[0].above[0] == "# Flanged nuts"


@pytest.mark.parametrize("ruling", ["level", "three", "none"])
def test_highlighted_columns_are_not_a_table_of_their_own(tmp_path, ruling):
    xs, ys = Sheet(tmp_path).table(PLAIN, ruling=ruling)
    sheet = Sheet(tmp_path)
    sheet.shade(xs[3], ys[0], xs[5], ys[-1])
    sheet.table(PLAIN, ruling=ruling)
    assert_reads(sheet.read(), PLAIN)


def test_shading_in_pieces_divides_no_cell(tmp_path):
    xs, ys = Sheet(tmp_path).table(SCREWS)
    sheet = Sheet(tmp_path)
    for top in range(round(ys[0]), round(ys[2]), 9):
        sheet.shade(xs[0], top, xs[-1], min(top + 9, ys[2]))
    sheet.table(SCREWS)
    (grid,) = sheet.read().grids
    assert grid.rows[0][1].text == "Shaft\ndia.\nd"


@pytest.mark.parametrize("ruling", ["grid", "level", "none"])
def test_a_table_continued_without_headings_keeps_its_columns(sheet, ruling):
    sheet.table(PLAIN, top=HEIGHT - 110, ruling=ruling)
    sheet.canvas.showPage()
    sheet.write(40, 25, "Ball screws")
    sheet.write(250, 25, "27")
    sheet.table("=" + PLAIN.split("=")[1], top=50, ruling=ruling)
    _, continued = sheet.read().grids
    assert [[cell.text for cell in row] for row in continued.rows] == Table(PLAIN).reading[1:]
    assert continued.rows[0][0].page == 2


@pytest.mark.parametrize("ruling", ["grid", "level", "three"])
def test_headings_on_their_side_are_read(sheet, ruling):
    lying = ("Diameter", "Lead", "Dynamic load\\Ca (kgf)", "Nut length")
    source = PLAIN.replace("Ca (kgf)", lying[2], 1)
    sheet.table(source, ruling=ruling, lying=lying)
    assert_reads(sheet.read(), source)


def test_chinese_headings_set_downwards_or_spread_out_are_whole_words(sheet):
    sheet.table(
        PLAIN.replace("Model", "型    号").replace("Diameter", "外\\径").replace("Lead", "导\\程\\l"), font=CHINESE
    )
    assert [cell.text for cell in sheet.read().grids[0].rows[0][:3]] == ["型号", "外径", "导程\nl"]


def test_prose_and_drawings_alone_give_no_table(sheet):
    for step in range(20):
        sheet.write(40, 50 + 11 * step, f"{step}. {PROSE}")
    draw_nut(sheet, 400, 80)
    document = sheet.read()
    assert (document.grids, document.unreadable) == ((), ())


@pytest.mark.parametrize("ruling", ["grid", "level", "none"])
def test_a_last_row_alone_on_the_next_page_is_kept(sheet, ruling):
    sheet.table("=\n" + PLAIN.strip().splitlines()[-1], ruling=ruling)
    assert [[cell.text for cell in row] for row in sheet.read().grids[0].rows] == Table(PLAIN).reading[-1:]


def test_rules_made_of_separate_dots_divide_cells(sheet, monkeypatch):
    def dotted(x0, top, x1, bottom):
        count = round((x1 - x0 + bottom - top) / 1.5)
        for step in range(count):
            x, y = x0 + (x1 - x0) * step / count, top + (bottom - top) * step / count
            sheet.shade(x, y, x + 0.6, y + 0.6, grey=0)

    monkeypatch.setattr(sheet, "line", dotted)
    sheet.table(DENSE, padding=0.15, align="right", heading_align="right")
    assert_reads(sheet.read(), DENSE)


def test_a_value_merged_across_columns_is_repeated(sheet):
    source = PLAIN.replace("1551 | 3875", "on request | <").replace("16 | 5 |", "16 | < |")
    sheet.table(source)
    assert_reads(sheet.read(), source)


UNUSUAL = {
    "models across the top": """
    Model | FSA1605 | FSA2005 | FSA2505
    =
    Diameter (mm) | 16 | 20 | 25
    Lead (mm) | 5 | 5 | 5
    Hand | Right | Right | Left
    Dynamic load (N) | 7800 | 11300 | 12800
    Seal | Felt | None | Felt
    """,
    "sizes packed in a cell": r"""
    Size\d_{0} x P x D_{w} - i | Part number | Load ratings | < | Speed\v_{max}
    ^ | ^ | dyn. C\(N) | stat. C_{0}\(N) | (m/min)
    =
    16 x 5R x 3 - 4 | R4102 010 65 | 14 800 | 16 100 | 30
    16 x 10R x 3 - 3 | R4102 040 85 | 11 500 | 12 300 | 60
    25 x 10R x 3 - 4 | R4102 240 85 | 18 800 | 27 000 | 60
    """,
    "part numbers of digits": """
    Part number | d | P | C | C0
    =
    4112 010 13 | 16 | 5 | 14 800 | 16 100
    4112 140 13 | 20 | 10 | 11 500 | 12 300
    4112 240 13 | 25 | 10 | 18 800 | 27 000
    """,
    "mostly words": """
    Model | Type | Hand | Seal | Grade | Stock | Ca | Coa
    =
    FN-D 1605 RH | flanged | right | felt | T7 | yes | 9.3 | 13.1
    FN-D 2005 RH | flanged | right | felt | T7 | no | 10.5 | 16.6
    FN-D 2505 LH | round | left | brush | T5 | yes | 12.3 | 22.5
    """,
    "units in the cells": """
    Model | Diameter | Lead | Ca
    =
    FSA1605 | 16 mm | 5 mm | 7.8 kN
    FSA2005 | 20 mm | 5 mm | 11.3 kN
    """,
    "figures in the headings": r"""
    Model | Rigidity at preload | < | Ca | Coa | D
    ^ | 5% | 10% | 50 km | 100 km | -0.2
    =
    FSA1605-4 | 160 | 200 | 7800 | 17900 | 28
    FSA2005-4 | 210 | 250 | 11300 | 23800 | 36
    """,
    "a series beside its sizes": """
    Model | < | Lead | Ca | Coa
    =
    KRS | 1605-3 | 5 | 7600 | 13200
    ^ | 2005-3 | 5 | 8500 | 17300
    """,
    "merged series": """
    Series | Dia | Lead | Ca | Coa
    =
    KRS | 8 | 2 | 1800 | 3200
    ^ | 10 | 2 | 2100 | 4000
    ^ | ^ | 4 | 3000 | 5200
    ^ | 12 | 4 | 3200 | 6000
    KRT | 15 | 5 | 6900 | 12500
    ^ | ^ | 10 | 4400 | 7900
    """,
}


@pytest.mark.parametrize("ruling", ["grid", "level", "bands", "none"])
@pytest.mark.parametrize("name", UNUSUAL)
def test_tables_of_other_shapes_are_read(sheet, name, ruling):
    align = "left" if name == "sizes packed in a cell" else "centre"
    sheet.table(UNUSUAL[name], ruling=ruling, align=align, heading_align=align)
    assert_reads(sheet.read(), UNUSUAL[name])


@pytest.mark.parametrize("ruling", ["grid", "three", "none"])
def test_labels_just_above_and_notes_just_below_stay_out(sheet, ruling):
    bottom = sheet.table(PLAIN, ruling=ruling)[1][-1]
    for step, label in enumerate(["L", "4-5.5", "30", "PCD 38", "M6", "45"]):
        sheet.write(50 + 42 * step, 72 - step % 3 * 4, label, size=7)
    for x, word in ((40, "Note"), (70, "1."), (85, "Sizes 12 and 16 are stocked.")):
        sheet.write(x, bottom + 9, word)
    for step, part in enumerate(["RSB", "16", "05", "-4", "+500L", "C7"]):
        sheet.write(60 + 30 * step, bottom + 30, part)
    assert_reads(sheet.read(), PLAIN)
