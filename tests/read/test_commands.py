"""Text files, scans and bad files, from file to rows or to a message; and `ballscrew draw`."""

import json
import re
import zipfile

import pytest
from click.testing import CliRunner
from PIL import Image

from ballscrew.cli import cli
from ballscrew.extract.catalog import extract_catalog
from ballscrew.read import limits
from ballscrew.read.pdf.overlay import FIELD
from ballscrew.read.pdf.render import render_page
from tests.read import forms
from tests.read.ocr import scans
from tests.read.pdf.typeset import PLAIN, Sheet
from tests.read.vendors import KGF, LAYOUTS

HEADINGS = {
    "en": ["Model", "Shaft diameter", "Lead", "Ball diameter", "Dynamic load (N)", "Static load (N)"],
    "zh": ["型号", "轴径", "导程", "钢珠直径", "动额定负荷(N)", "静额定负荷(N)"],
    "tw": ["型號", "軸徑", "導程", "鋼珠直徑", "動額定負荷(N)", "靜額定負荷(N)"],
    "ru": ["Модель", "Диаметр винта", "Шаг", "Диаметр шарика", "Динамическая нагрузка (Н)", "Статическая нагрузка (Н)"],
}
BODY = [["XCA1605-4", "16", "5", "3.175", "14200", "29900"], ["XCA2510-4", "25", "10", "4.762", "28900", "71500"]]
RIGHT = [("XCA1605-4", 3.175, 14200, 29900), ("XCA2510-4", 4.762, 28900, 71500)]
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def figures(path):
    rows = json.loads(run("extract", path, "--format=json").stdout)
    return [(row["model"], row["ball_diameter_mm"], row["dynamic_load_n"], row["static_load_n"]) for row in rows]


def delimited(folder, rows, separator=";", end="\n", encoding="utf-8", name="maker.csv"):
    (folder / name).write_bytes("".join(separator.join(row) + end for row in rows).encode(encoding))
    return folder / name


@pytest.mark.parametrize(("separator", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
@pytest.mark.parametrize(
    ("language", "encoding"),
    [("en", "utf-8-sig"), ("zh", "utf-8"), ("ru", "utf-16"), ("zh", "gb18030"), ("tw", "big5"), ("ru", "cp1251")],
)
def test_any_encoding_separator_and_line_end(tmp_path, language, encoding, separator, end):
    assert figures(delimited(tmp_path, [HEADINGS[language], *BODY], separator, end, encoding)) == RIGHT


@pytest.mark.parametrize(
    "spell",
    [
        lambda text: text.translate(FULL_WIDTH),
        lambda text: text.replace("XCA", "ХСА"),
        lambda text: re.sub(r"^(\d\d)(\d{3})$", r"\1,\2", text),
        lambda text: re.sub(r"^(\d\d)(\d{3})$", r"\1 \2", text.replace(".", ",")),
        lambda text: re.sub(r"^(\d\d)(\d{3})$", "\\1\u202f\\2", text),
        lambda text: re.sub(r"^(\d\d)(\d{3})$", r"\1.\2", text.replace(".", ",")),
        lambda text: re.sub(r"^(\d\d)(\d{3})$", r"\1,\2", text.replace(".", ",")),
        lambda text: text.replace("14200", "14200¹⁾"),
        lambda text: text.replace("XCA1605-4", "\x1b[32mXCA1605-4\x1b[0m\x00"),
    ],
    ids=[
        "full width",
        "Cyrillic",
        "14,200",
        "14 200",
        "thin space",
        "14.200",
        "14,200 and 3,175",
        "footnote",
        "controls",
    ],
)
def test_other_spellings_of_codes_and_numbers(tmp_path, spell):
    assert figures(delimited(tmp_path, [HEADINGS["ru"], *([*map(spell, row)] for row in BODY)])) == RIGHT


def test_a_mark_that_nothing_settles_is_flagged_and_the_sidecar_settles_it(tmp_path):
    headings = ["Part number", "Lead", "Dynamic load (kgf)", "Static load (kgf)"]
    path = delimited(tmp_path, [headings, ["PN-77-AB", "5", "14,200", "29,900"]])
    assert "number_ambiguous" in {finding.rule for finding in extract_catalog(path).findings}
    path.with_suffix(".toml").write_text('decimal_mark = ","')
    extraction = extract_catalog(path)
    assert extraction.tables["ball_screw_rows"][0]["static_load_n"] == pytest.approx(29.9 * KGF)
    assert [finding.rule for finding in extraction.findings] == ["facts_missing"]


def test_the_sidecar_line_that_is_offered_maps_the_heading(tmp_path):
    # Balls of inch sizes would be known by their values.
    body = [[*row[:3], ball, *row[4:]] for row, ball in zip(BODY, ("3.5", "5.5"), strict=True)]
    path = delimited(tmp_path, [[*HEADINGS["en"][:3], "Esfera", *HEADINGS["en"][4:]], *body])
    (line,) = re.findall(r'"Esfera" = "FIELD"', run("extract", path).stderr)
    assert figures(path)[0][1] is None
    path.with_suffix(".toml").write_text("[headings]\n" + line.replace("FIELD", "ball_diameter_mm"))
    assert figures(path) == [("XCA1605-4", 3.5, 14200, 29900), ("XCA2510-4", 5.5, 28900, 71500)]


def test_a_table_of_one_cell_to_a_line_and_no_headings_is_reported_not_guessed(tmp_path):
    cells = [f"XCA{size}05-4\n{size}\n5\n3,175\n14,2" for size in (16, 20, 25)]
    (tmp_path / "maker.md").write_text("Гайки\n\n" + "\n".join(cells), encoding="utf-8")
    result = run("extract", tmp_path / "maker.md")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "line 1: a table of 3 models, from XCA1605-4, came apart" in result.stderr


@pytest.mark.parametrize(("suffix", "language"), [("png", "en"), ("jpg", "ru"), ("pdf", "zh")])
def test_a_skewed_scan_gives_rows_that_are_marked_as_ocr(tmp_path, with_ocr, language, suffix):
    font = scans.find_font(*scans.CHINESE_FONTS) if language == "zh" else scans.LATIN_FONT
    headings = [heading.replace(" ", "\n", 1) for heading in HEADINGS[language]]
    path = tmp_path / f"maker.{suffix}"
    scans.scanned(scans.draw([headings, *BODY], font=font), skew=1.2).save(path, resolution=300)
    tables = extract_catalog(path).tables
    names = ("model", "ball_diameter_mm", "dynamic_load_n", "static_load_n")
    assert [tuple(row[name] for name in names) for row in tables["ball_screw_rows"]] == RIGHT
    assert {value["origin"] for value in tables["source_values"] if value["field"] in names} == {"ocr"}


def test_values_from_a_coarse_scan_are_flagged(tmp_path, with_ocr):
    scans.scanned(scans.draw([scans.ENGLISH, *scans.figures(3)]), zoom=0.25).save(tmp_path / "maker.png")
    extraction = extract_catalog(tmp_path / "maker.png")
    doubted = {finding.row_id for finding in extraction.findings if finding.rule == "ocr_doubtful"}
    assert doubted == {row["row_id"] for row in extraction.tables["ball_screw_rows"]} != set()


def pdf_bytes(folder, **options):
    sheet = Sheet(folder, **options)
    sheet.table(PLAIN)
    return sheet.save().read_bytes()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("maker.pdf", lambda folder: pdf_bytes(folder, encrypt="secret"), "is encrypted"),
        ("maker.pdf", lambda folder: pdf_bytes(folder)[:900], "is truncated"),
        ("maker.pdf", lambda _: b"<html><body>404</body></html>", "failed download"),
        ("maker.xlsx", pdf_bytes, "looks like a PDF"),
        ("maker.xlsx", lambda folder: forms.workbook(LAYOUTS["symbols only"], folder).read_bytes()[:2000], "cut"),
        ("maker.png", lambda _: b"\x89PNG\r\n\x1a\n" + bytes(40), "damaged"),
    ],
)
def test_a_bad_file_gets_one_line_that_names_it_and_the_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content(tmp_path))
    result = run("extract", tmp_path / name)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout, name in line) == (1, "", True)
    assert cause in line


def test_files_past_the_real_limits_are_refused_unread(tmp_path):
    with (tmp_path / "large.pdf").open("wb") as file:
        file.truncate(limits.FILE_BYTES.most + 1)
    Image.new("1", (10_000, 8_001)).save(tmp_path / "wide.png")
    with zipfile.ZipFile(forms.workbook(LAYOUTS["symbols only"], tmp_path), "a", zipfile.ZIP_DEFLATED, 1) as book:
        book.writestr("xl/padding.xml", bytes(limits.UNPACKED_BYTES.most))
    refused = {"large.pdf": limits.FILE_BYTES, "wide.png": limits.PIXELS, "catalog.xlsx": limits.UNPACKED_BYTES}
    for name, limit in refused.items():
        assert f"{limit.unit}, and the limit is {limit.most:,}" in run("extract", tmp_path / name).stderr


def test_draw_tints_the_cells_that_gave_values_on_the_first_page_of_products(sheet, tmp_path):
    sheet.table("Part | Bolt | Torque (N·m)\n=\nXB12 | 6 | 9.5\nXB15 | 8 | 23")
    sheet.canvas.showPage()
    xs, ys = sheet.table(PLAIN)
    result = run("draw", sheet.save(), "--out", tmp_path / "page.png")
    assert re.search(r"Ca \(kgf\) +dynamic_load_n +kgf", result.stdout)
    assert "page 2" in result.stderr
    picture = Image.open(tmp_path / "page.png")
    corner = (round(3 * xs[3]) + 5, round(3 * ys[1]) + 5)
    red, green, _ = picture.getpixel(corner)
    assert render_page(sheet.path, 2, 3).getpixel(corner) == (255, 255, 255) and red < green < 255
    assert FIELD in {colour for _, colour in picture.getcolors(1 << 16)}


def test_draw_shows_the_cells_of_a_file_that_gives_no_rows(sheet, tmp_path):
    sheet.table("Jahr | Umsatz | Gewinn\n=\n2021 | 16 | 5\n2022 | 20 | 7")
    result = run("draw", sheet.save(), "--out", tmp_path / "page.png")
    assert (result.exit_code, (tmp_path / "page.png").exists()) == (0, True)
    assert "9 cells, 0 with a value" in result.stderr


@pytest.mark.parametrize(("arguments", "code", "cause"), [(["--page=3"], 1, "no page 3"), (["--out=a.pdf"], 2, ".png")])
def test_draw_refuses_a_missing_page_and_another_format(sheet, arguments, code, cause):
    sheet.table(PLAIN)
    result = run("draw", sheet.save(), *arguments)
    assert result.exit_code == code
    assert cause in result.stderr
