"""Wherever a page break falls in a table, its rows read the same."""

import pytest

from ballscrew.extract.catalog import extract_catalog
from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import read_pdf
from tests.read.pdf.edited import doubted
from tests.read.pdf.typeset import HEIGHT, Table

HEADINGS = "Model | Nominal\\diameter | Lead | Dynamic load\\Ca (N) | Static load\\C0a (N) | Nut\\length"
SIZES = [("1605", 16, 5, 13500, 29900), ("2005", 20, 5, 15700, 39300), ("2510", 25, 10, 29300, 72300)]
PAIRS = [
    line
    for size, diameter, lead, dynamic, static in SIZES
    for line in (f"RSB{size}-4 | {diameter} | {lead} | {dynamic} | {static} | 50", f"RDB{size}-4 | ^ | ^ | ^ | ^ | 100")
]
RATINGS = {f"{series}{size}-4": (dynamic, static) for size, _, _, dynamic, static in SIZES for series in ("RSB", "RDB")}
WIDTHS = [70, 60, 40, 70, 70, 50]


def two_pages(sheet, first, second, repeated=False, shift=0, headings=HEADINGS, **style):
    sheet.write(40, 690, "Rolled ball screws", size=14)
    sheet.table("\n".join([headings, "=", *first]), top=705, widths=WIDTHS, **style)
    sheet.write(300, HEIGHT - 20, "1")
    sheet.canvas.showPage()
    sheet.table("\n".join([headings] * repeated + ["=", *second]), x=40 + shift, top=50, widths=WIDTHS, **style)


def ratings(sheet):
    extraction = extract_catalog(sheet.save())
    assert [finding.message for finding in extraction.findings if finding.severity != "info"] == []
    return {row["model"]: (row["dynamic_load_n"], row["static_load_n"]) for row in extraction.tables["ball_screw_rows"]}


@pytest.mark.parametrize("ruling", ["grid", "level", "none"])
@pytest.mark.parametrize("repeated", [True, False])
@pytest.mark.parametrize("cut", range(6))
def test_a_table_of_merged_cells_may_break_at_any_row(sheet, cut, repeated, ruling):
    second = [line.replace("^", "") for line in PAIRS[cut : cut + 1]] + PAIRS[cut + 1 :]
    two_pages(sheet, PAIRS[:cut], second, repeated, ruling=ruling)
    assert ratings(sheet) == RATINGS


@pytest.mark.parametrize("cut", [1, 3, 5])
def test_a_cut_cell_may_show_its_value_on_the_second_page(sheet, cut):
    single, double = (line.split("|") for line in PAIRS[cut - 1 : cut + 1])
    blank, filled = "|".join([single[0], *[""] * 4, single[5]]), "|".join([double[0], *single[1:5], double[5]])
    two_pages(sheet, [*PAIRS[: cut - 1], blank], [filled, *PAIRS[cut + 1 :]])
    assert ratings(sheet) == RATINGS


def test_headings_of_two_tiers_reach_a_page_with_another_margin(sheet):
    tiers = "Model | Diameter | Lead | Load rating (N) | < | Length\n^ | ^ | ^ | Ca | C0a | ^"
    two_pages(sheet, [], PAIRS, shift=25, headings=tiers)
    (grid,) = sheet.read().grids
    assert [[cell.text for cell in row[3:5]] for row in grid.rows[:2]] == [["Load rating (N)"] * 2, ["Ca", "C0a"]]
    assert grid.above == ("# Rolled ball screws",)


def test_a_blank_is_not_filled_from_another_size(sheet):
    two_pages(sheet, PAIRS[:4], ["RSB2510-4 | 25 | 10 | | | 50", "RSB3210-4 | 32 | 10 | 45900 | 116700 | 90"], True)
    assert [cell.text for cell in sheet.read().grids[1].rows[1][3:5]] == ["", ""]


def test_a_blank_is_doubted_where_no_other_cell_is_merged(sheet):
    two_pages(sheet, PAIRS[:3:2], ["RDB2005-4 | | | | | 100", PAIRS[4]], True)
    assert doubted(sheet.read()) == ["20", "5", "15700", "39300"]


def test_a_footer_and_a_model_in_a_title_are_no_part_of_the_next_table(sheet):
    sheet.write(40, 700, "RSB3210-4")
    for x, text in ((40, "Acme Motion"), (200, "Catalog of screws"), (340, "Edition two")):
        sheet.write(x, HEIGHT - 30, text)
    sheet.canvas.showPage()
    source = "\n".join(["=", *PAIRS])
    sheet.table(source, widths=WIDTHS)
    assert [len(grid.rows) for grid in sheet.read().grids] == [len(Table(source).marks)]


@pytest.mark.parametrize("below", [9, 12])
def test_a_page_number_close_under_a_table_is_no_entry(sheet, below):
    xs, ys = sheet.table("\n".join([HEADINGS, "=", *PAIRS[::2]]), top=745, ruling="none", widths=WIDTHS)
    sheet.write((xs[2] + xs[3]) / 2, ys[-1] - 4 + below, "1")
    assert sheet.read().grids[0].rows[-1][2].text == "10"


def test_a_facing_page_that_ends_in_sizes_joins_the_table_of_those_models(sheet):
    sizes = [("9A", 10, 20, 1.67, 2.45), ("12A", 13, 27, 2.16, 3.14), ("15A", 16, 32, 3.63, 5.39)]
    sheet.write(40, 60, "Miniature linear guides", size=14)
    blocks = [f"RGS{size} | {height} | {width}" for size, height, width, _, _ in sizes]
    sheet.table("\n".join(["Model | Height H (mm) | Block width W (mm)", "=", *blocks]))
    rails = ["Model | Rail length | < | <", "=", "RGS9A | 55 | 75 | 95", "RGS12A | 70 | 95 | 120"]
    sheet.table("\n".join(rails), top=300)
    sheet.canvas.showPage()
    loads = [f"{size[:-1]} | {dynamic} | {static} | {size}" for size, _, _, dynamic, static in sizes]
    sheet.table("\n".join(["Rail width (mm) | Dynamic load C (kN) | Static load C0 (kN) | Size", "=", *loads]))
    rows = extract_catalog(sheet.save()).tables["linear_guide_rows"]
    assert {row["model"]: row["dynamic_load_n"] for row in rows} == {"RGS9A": 1670, "RGS12A": 2160, "RGS15A": 3630}


def test_a_page_that_pdfium_takes_for_vertical_writing_keeps_its_lines(shared):
    document = read_pdf(shared / "more_forms" / "pdf_header_orphan.pdf", ReadOptions())
    rows = [" ".join(cell.text for cell in row) for row in document.grids[0].rows[1:]]
    assert [line.text for line in document.lines if line.page == 2] == rows
