"""Web pages, datasheets and drawn text in the forms that shops and vendors use."""

import base64

import pytest

from ballscrew.extract.catalog import extract_catalog
from benchmarks.forms import faults
from benchmarks.real_files import read_csv
from tests.read.pdf.typeset import HEIGHT, Sheet

HEAD = ["Model", "Diameter", "Lead", "Ca (kN)", "C0a (kN)"]
ROWS = [
    ["XU1605-4", "16", "5", "13.5", "29.9"],
    ["XU2005-4", "20", "5", "15.2", "38"],
    ["XU2510-4", "25", "10", "29", "72"],
]
RIGHT = [(row[0], int(row[2]), float(row[3]) * 1000, float(row[4]) * 1000) for row in ROWS]
CARD = [
    ("Диаметр винта", "25 мм"),
    ("Шаг", "10 мм"),
    ("Динамическая нагрузка", "29 кН"),
    ("Статическая нагрузка", "72 кН"),
]


def screws(path):
    extraction = extract_catalog(path)
    assert [finding.message for finding in extraction.findings if finding.severity != "info"] == []
    names = ("model", "lead_mm", "dynamic_load_n", "static_load_n")
    return [tuple(row[name] for name in names) for row in extraction.tables["ball_screw_rows"]]


@pytest.fixture
def page(tmp_path):
    def read(text, name="a.html", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return screws(tmp_path / name)

    return read


def marked(rows, row="<tr>{}</tr>", cell="<td>{1}</td>"):
    return "\n".join(row.format("".join(cell.format(*pair) for pair in zip(HEAD, each, strict=True))) for each in rows)


def pairs(form, card=CARD):
    return "\n".join(form.format(*pair) for pair in card)


def test_every_shared_form_is_right_with_no_extra_row(shared, require):
    from importlib.util import find_spec

    require(find_spec("rapidocr"), "OCR")
    key = read_csv(shared / "forms" / "expected.csv")
    found = {name: faults(shared / "forms" / name, key) for name in {row["file"] for row in key}}
    assert (len(found), {name: each for name, each in found.items() if each}) == (48, {})


DIV = "<div>{}</div>", "<div>{1}</div>"
LAYOUTS = {
    "divs": f"<div>{marked([HEAD, *ROWS], *DIV)}</div>",
    "divs with a head apart": f"<div><div>{marked([HEAD], *DIV)}</div><div>{marked(ROWS, *DIV)}</div></div>",
    "linked list rows": f"<ul>{marked([HEAD, *ROWS], '<li><a>{}</a></li>', '<span><b>{1}</b></span>')}</ul>",
    "a grid of loose cells": f"<div>{marked([HEAD, *ROWS], '{}', '<div>{1}</div>')}</div>",
    "two tables": f"<div><table>{marked([HEAD])}</table></div><div><table>{marked(ROWS)}</table></div>",
    "labels for phones": f"<table>{marked([HEAD])}{marked(ROWS, cell='<td><b>{0}</b>{1}')}</table>",
    "short labels": f"<table>{marked([HEAD])}{marked(ROWS, cell='<td><b class=d-md-none>L1</b>{1}')}</table>",
    "labels alone": f"<table>{marked(ROWS, cell='<td><span>{0}:</span> {1}</td>')}</table>",
    "labels as attributes": "<table>" + marked(ROWS, cell='<td data-label="{0}">{1}</td>') + "</table>",
    "divs with labels": f"<div>{marked(ROWS, DIV[0], '<div><span>{0}</span><span>{1}</span></div>')}</div>",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_in_any_markup(page, layout):
    menu = "<ul><li><a>Home</a><a>News</a></li><li><a>Shop</a><a>Cart</a></li><li><a>Help</a><a>About</a></li></ul>"
    assert page(f"<!doctype html><body>{menu}<h1>Ball screws</h1>{LAYOUTS[layout]}</body>") == RIGHT


TWO_CELLS = "<tr><td>{}</td><td>{}</td></tr>"
CARDS = {
    "table": f"<table>{pairs(TWO_CELLS)}</table>",
    "headed table": f"<table>{pairs(TWO_CELLS, [('Параметр', 'Значение'), *CARD])}</table>",
    "numbered": f"<table>{pairs(TWO_CELLS, [('Артикул', 'AR-104522'), ('Аналог', 'YU2510-4'), *CARD])}</table>",
    "in two": f"<table>{pairs(TWO_CELLS, CARD[:2])}</table>Нагрузки<table>{pairs(TWO_CELLS, CARD[2:])}</table>",
    "abreast": f"<table>{pairs('<tr>' + '<td>{}' * 4, [CARD[0] + CARD[1], CARD[2] + CARD[3]])}</table>",
    "ratings alone": f"<table>{pairs(TWO_CELLS, CARD[2:])}</table>",
    "definitions": f"<dl>{pairs('<div><dt>{}</dt><dd>{}</dd></div>')}</dl>",
    "a definition list each": f"<div>{pairs('<dl><dt>{}</dt><dd>{}</dd></dl>')}</div>",
    "spans with leaders": f"<ul>{pairs('<li><span>{}</span><i></i><span>{}</span></li>')}</ul>",
    "list items": f"<ul>{pairs('<li><b>{}:</b> {}</li>')}</ul>",
    "bold values": f"<ul>{pairs('<li>{} <b>{}</b></li>')}</ul>",
    "lines": f"<p>{pairs('{} — {}<br>')}</p>",
}


@pytest.mark.parametrize("card", CARDS)
def test_a_page_about_one_product_takes_its_model_from_the_heading(page, card):
    top = "<p>Гайка ШВП XU1605-4</p><h1>Купить гайку ШВП XU2510-4 (DIN 69051), класс C7</h1><p>Замена для YU2510-4</p>"
    assert page(f"<!doctype html><body>{top}<h2>Характеристики</h2>{CARDS[card]}</body>") == RIGHT[2:]


def test_each_of_several_cards_has_its_own_model_and_one_without_takes_none(tmp_path):
    cards = "".join(f"<h2>{title}</h2>{CARDS['table']}" for title in ("Гайка XU2510-4", "Гайка YU2510-4", "Прочее"))
    (tmp_path / "a.html").write_text(cards, encoding="utf-8")
    assert [row[0] for row in screws(tmp_path / "a.html")] == ["XU2510-4", "YU2510-4", "25X10"]


def test_a_page_about_one_guide_block(tmp_path):
    card = [("Высота", "30 мм"), ("Динамическая нагрузка", "17,75 кН"), ("Статическая нагрузка", "27,76 кН")]
    (tmp_path / "a.html").write_text(
        f"<h1>Каретка XG20CA</h1><table>{pairs(TWO_CELLS, card)}</table>", encoding="utf-8"
    )
    (row,) = extract_catalog(tmp_path / "a.html").tables["linear_guide_rows"]
    assert (row["model"], row["height_mm"], row["dynamic_load_n"]) == ("XG20CA", 30, 17750)


def test_a_text_of_labelled_lines(page):
    assert page(f"Гайка ШВП XU2510-4\n\n{pairs('- {}: {}')}\n", "a.txt") == RIGHT[2:]


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 1, 3, 2), (0, 3, 2)])
def test_a_datasheet_with_columns_of_symbols_and_units(tmp_path, order):
    rows = [
        ("Parameter", "Symbol", "Unit", "Value"),
        ("Nominal diameter", "d0", "mm", "25"),
        ("Lead", "Ph", "mm", "10"),
        ("Circuits", "i", "-", "4"),
        ("Dynamic load rating", "Ca", "daN", "2900"),
        ("Static load rating", "C0a", "daN", "7200"),
    ]
    lines = [" | ".join(row[at] for at in order) for row in rows]
    sheet = Sheet(tmp_path)
    sheet.write(40, 60, "Data sheet: flanged ball nut XU2510-4", size=14)
    sheet.table("\n".join([lines[0], "=", *lines[1:]]))
    assert screws(sheet.save()) == RIGHT[2:]


@pytest.mark.parametrize("form", ["{}: {}", "{}\n{}"])
def test_a_datasheet_with_no_table(tmp_path, form):
    sheet = Sheet(tmp_path)
    sheet.write(40, 60, "Ball nut XU2510-4", size=14)
    card = [("Shaft diameter", "25 mm"), ("Lead", "10 mm"), ("Dynamic load", "29 kN"), ("Static load", "72 kN")]
    for at, line in enumerate(pairs(form, card).split("\n")):
        sheet.write(40, 90 + 14 * at, line)
    assert screws(sheet.save()) == RIGHT[2:]


def test_a_saved_page_in_base64_and_a_code_page(page):
    body = base64.encodebytes(f"<html><h1>Гайка XU2510-4</h1>{CARDS['table']}</html>".encode("cp1251")).decode()
    part = f"Content-Type: text/html; charset=windows-1251\nContent-Transfer-Encoding: base64\n\n{body}"
    top = 'From: <Saved>\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary="B"\n\n'
    assert page(f"{top}--B\n{part}\n--B\nContent-Type: text/css\n\ntd{{}}\n--B--\n", "a.mht") == RIGHT[2:]


@pytest.mark.parametrize(("wall", "stroke", "cross"), ["│─┼", "┃━╋", "║═╬", "|-+", "|=+"])
def test_a_drawn_table_with_a_merged_heading(page, wall, stroke, cross):
    def line(cells):
        return wall + wall.join(cell.center(10) for cell in cells) + wall

    rule = cross + (stroke * 10 + cross) * 5
    lines = [rule, line(["Model", "Diameter", "Lead", "Load (kN)".center(21)]), line(["", "", "", "Ca", "C0a"]), rule]
    assert page("\n".join([*lines, *map(line, ROWS), rule, ""]), "a.txt") == RIGHT


@pytest.mark.parametrize(
    "middle",
    [
        "XU2005-4 | 20 | 5 | 15.2 38 |",
        "XU2005-4 | 20 | 5 | | 15.2 38",
        "XU2005-4 | 20 5 | 15.2 | 38",
        "XU2005-4 20 | | 5 | 15.2 | 38",
    ],
)
def test_cells_that_a_converter_fused(page, middle):
    lines = [" | ".join(HEAD), "-|-|-|-|-", " | ".join(ROWS[0]), middle, " | ".join(ROWS[2])]
    assert page("".join(f"| {line} |\n" for line in lines), "a.md") == RIGHT


def test_two_columns_of_ratings_that_a_converter_fused(page):
    lines = ["Model | Lead | Ca (kN) C0a (kN)", "-|-|-", *(f"{row[0]} | {row[2]} | {row[3]} {row[4]}" for row in ROWS)]
    assert page("".join(f"| {line} |\n" for line in lines), "a.md") == RIGHT


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("Bezeichnung;Spindeldurchmesser;Steigung;dyn. Tragzahl [kN];stat. Tragzahl [kN]", "cp1252"),
        ("Typ;Nenn-Ø;Steigung;Dynamische Tragfähigkeit kN;Statische Tragfähigkeit kN", "cp1252"),
        ("型番;軸径;リード;基本動定格荷重(kN);基本静定格荷重(kN)", "cp932"),
        ("形式;ねじ軸径;ﾘｰﾄﾞ;動定格荷重 kN;静定格荷重 kN", "cp932"),
        ("Модель;Диаметр;Шаг;Динамическая нагрузка, кН;Статическая нагрузка, кН", "koi8_r"),
    ],
)
def test_other_languages_and_code_pages(page, headings, encoding):
    assert page("\n".join([headings, *map(";".join, ROWS), ""]), "a.csv", encoding) == RIGHT


def ruled(tmp_path, first_width=80, tracking=0.0, models=None):
    sheet = Sheet(tmp_path)
    xs = [40, *(40 + first_width + 60 * n for n in range(5))]
    for r, row in enumerate([HEAD, *ROWS]):
        for c, text in enumerate(row):
            sheet.frame(xs[c], 80 + 16 * r, xs[c + 1], 96 + 16 * r)
            sheet.canvas.setFont("Helvetica", 9)
            text = models.format(text) if models and r and not c else text
            sheet.canvas.drawString(xs[c] + 3, HEIGHT - 91 - 16 * r, text, charSpace=tracking)
    return sheet


@pytest.mark.parametrize("width", range(52, 64))
def test_a_model_that_overflows_its_cell_takes_nothing_from_the_next(tmp_path, width):
    assert screws(ruled(tmp_path, width, models="{}-RH").save()) == [(f"{row[0]}-RH", *row[1:]) for row in RIGHT]


@pytest.mark.parametrize("tracking", [1.2, 1.6, 2.2, 3.0])
def test_spaced_letters(tmp_path, tracking):
    assert screws(ruled(tmp_path, tracking=tracking).save()) == RIGHT


@pytest.mark.parametrize(
    ("text", "grey", "alpha"), [("shop168.example", 0.85, 1), ("Tel 400 123 4567", 0, 0.2), ("SAMPLE", 0.6, 1)]
)
def test_a_tiled_watermark(tmp_path, text, grey, alpha):
    sheet = ruled(tmp_path)
    sheet.canvas.setFillGray(grey, alpha)
    for x in range(30, 500, 110):
        for y in range(75, 400, 23):
            sheet.write(x, y, text, size=9)
    assert screws(sheet.save()) == RIGHT


def test_a_note_under_a_typeset_table_gives_its_units(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.write(40, 60, "Ball screws", size=14)
    _, ys = sheet.table(
        "Model | d | Lead | Ca | C0a\n=\nQB-A1 | 0.625 | 0.2 | 1450 | 4300\nQB-B7 | 1.25 | 0.5 | 5200 | 16000"
    )
    sheet.write(40, ys[-1] + 20, "Note 1: Dimensions in inches, loads in lbf.")
    assert [(row[1], round(row[2])) for row in screws(sheet.save())] == [(5.08, 6450), (12.7, 23131)]
