"""Whole files: damage, limits, pages that need OCR, and long files."""

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from ballscrew.errors import InputError
from ballscrew.read import limits, ocr
from ballscrew.read.grid import Cell, Grid, ReadOptions
from ballscrew.read.pdf import chars, read_pdf, reader, screen
from ballscrew.read.pdf.render import render_page
from tests.read.pdf.typeset import HEIGHT, PLAIN, SCREWS, WIDTH, Sheet, assert_reads

SEEN_BY_OCR = Grid(((Cell("1380", page=1, box=(40, 500, 90, 520), confidence=0.9),),))


@pytest.fixture
def ocr_pages(monkeypatch):
    """The pages that were handed to OCR."""
    pages = []
    monkeypatch.setattr(ocr, "read_image", lambda image, page, scale: pages.append(page) or [SEEN_BY_OCR])
    return pages


@pytest.fixture
def no_ocr(monkeypatch):
    monkeypatch.setattr(ocr, "find_spec", lambda name: None)


@pytest.fixture
def scan(tmp_path_factory):
    sheet = Sheet(tmp_path_factory.mktemp("scan"))
    sheet.table(SCREWS)
    return render_page(sheet.save(), 1, 2)


def paste(sheet, image, x=0, top=0):
    sheet.canvas.drawImage(ImageReader(image), x, HEIGHT - top - image.height / 2, image.width / 2, image.height / 2)


def test_a_password_is_named_as_the_cause(tmp_path):
    sheet = Sheet(tmp_path, encrypt="secret")
    sheet.table(PLAIN)
    with pytest.raises(InputError, match="is encrypted"):
        sheet.read()


def test_a_file_that_opens_without_a_password_is_read_and_verified(tmp_path):
    sheet = Sheet(tmp_path, encrypt=StandardEncryption("", ownerPassword="secret", canModify=0, strength=128))
    sheet.table(PLAIN)
    document = sheet.read(verify=True)
    assert_reads(document, PLAIN)
    assert all(cell.disputed is None for row in document.grids[0].rows for cell in row)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[: len(data) // 2], "is truncated"),
        (lambda data: data[:-12], "is truncated"),
        (lambda data: b"%PDF-1.4\nnothing\n%%EOF", "is a damaged PDF"),
        (lambda data: b"Model,Lead", "is not a PDF"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(sheet, damage, cause):
    sheet.table(PLAIN)
    sheet.path.write_bytes(damage(sheet.save().read_bytes()))
    with pytest.raises(InputError, match=cause):
        read_pdf(sheet.path, ReadOptions())


def test_a_damaged_page_is_reported_and_the_others_are_read(sheet):
    sheet.table(PLAIN)
    sheet.path.write_bytes(sheet.save().read_bytes().replace(b"/Count 1", b"/Count 2"))
    document = read_pdf(sheet.path, ReadOptions())
    assert len(document.grids) == 1
    assert [(page.page, "damaged" in page.reason) for page in document.unreadable] == [(2, True)]


def test_too_many_pages_are_refused(tmp_path):
    document = pdfium.PdfDocument.new()
    for _ in range(limits.PAGES.most + 1):
        document.new_page(10, 10).close()
    document.save(tmp_path / "long.pdf")
    with pytest.raises(InputError, match="5,001 pages"):
        read_pdf(tmp_path / "long.pdf", ReadOptions())


@pytest.mark.parametrize(
    ("page", "scale", "cause"), [(2, 1, "has no page 2"), (0, 1, "has no page 0"), (1, 50, "pixels")]
)
def test_rendering_refuses_a_missing_page_and_a_huge_picture(sheet, page, scale, cause):
    sheet.table(PLAIN)
    with pytest.raises(InputError, match=cause):
        render_page(sheet.save(), page, scale)


@pytest.mark.parametrize("degrees", [0, 1.5, 90])
def test_a_scanned_page_goes_to_ocr(sheet, scan, ocr_pages, degrees):
    paste(sheet, scan.rotate(degrees, fillcolor="white"))
    assert sheet.read().grids == (SEEN_BY_OCR,)


def test_a_scan_in_strips_with_another_programs_hidden_text_goes_to_ocr(sheet, scan, ocr_pages):
    for top in range(0, scan.height, 40):
        paste(sheet, scan.crop((0, top, scan.width, top + 40)), top=top / 2)
    hidden = sheet.canvas.beginText()
    hidden.setTextRenderMode(3)
    sheet.canvas.drawText(hidden)
    sheet.table(PLAIN, ruling="none")
    assert sheet.read().grids == (SEEN_BY_OCR,)


def test_a_table_pasted_as_a_picture_is_read_beside_the_typeset_one(sheet, scan, ocr_pages):
    sheet.table(PLAIN)
    paste(sheet, scan.crop((60, 140, 800, 480)), top=450)
    typeset, pictured = sheet.read().grids
    assert (len(typeset.rows), pictured) == (5, SEEN_BY_OCR)


def test_photographs_and_blank_pages_do_not_go_to_ocr(sheet, ocr_pages):
    paste(sheet, Image.effect_mandelbrot((2 * WIDTH, 2 * HEIGHT), (-2, -1.5, 1, 1.5), 30))
    sheet.canvas.showPage()
    paste(sheet, Image.new("L", (2 * WIDTH, 2 * HEIGHT), 250))
    sheet.canvas.showPage()
    sheet.table(PLAIN)
    assert_reads(sheet.read(), PLAIN)
    assert ocr_pages == []


def test_without_ocr_a_scanned_page_says_what_to_install(sheet, scan, no_ocr):
    sheet.table(PLAIN)
    sheet.canvas.showPage()
    paste(sheet, scan)
    (page,) = sheet.read().unreadable
    assert (page.page, "[ocr]" in page.reason) == (2, True)


def test_without_ocr_a_wholly_scanned_file_is_an_error(sheet, scan, no_ocr):
    paste(sheet, scan)
    with pytest.raises(InputError, match=r"page 1: .*\[ocr\]"):
        sheet.read()


def without_unicode_map(sheet):
    """Glyphs whose names mean nothing, as in a subset font that has lost its map."""
    document = sheet.save().read_bytes()
    names = b" ".join(b"/g%d" % code for code in range(32, 127))
    encoding = b"/Encoding << /Type /Encoding /Differences [32 " + names + b"] >>"
    encoding += b" /FirstChar 32 /LastChar 126 /Widths [" + b"500 " * 95 + b"]"
    sheet.path.write_bytes(document.replace(b"/Times-Roman /Encoding /WinAnsiEncoding", b"/Subset " + encoding))
    return sheet.path


def test_a_font_with_no_unicode_map_sends_the_page_to_ocr(sheet, ocr_pages):
    sheet.table(SCREWS, font="Times-Roman")
    assert read_pdf(without_unicode_map(sheet), ReadOptions()).grids == (SEEN_BY_OCR,)


def test_unmapped_headings_over_legible_figures_are_reported(sheet, no_ocr):
    xs, _ = sheet.table("=" + PLAIN.split("=")[1], top=100, ruling="none", padding=1)
    for x, heading in zip(xs, ["Type", "d", "Ph", "Ca", "Coa", "L"], strict=False):
        sheet.write(x + 8, 95, heading, font="Times-Roman")
    with pytest.raises(InputError, match=r"no Unicode map.*\[ocr\]"):
        read_pdf(without_unicode_map(sheet), ReadOptions())


def test_unmapped_digits_spoil_their_number_visibly(sheet):
    xs, ys = sheet.table(PLAIN.replace("1380", "13"), align="left")
    sheet.write(xs[3] + 4.8 + 8.9, ys[2] + 9.2, "80", font="Times-Roman")
    (grid,) = read_pdf(without_unicode_map(sheet), ReadOptions()).grids
    assert grid.rows[2][3].text == "13" + 2 * chars.UNKNOWN


def test_text_turned_into_curves_goes_to_ocr(sheet, ocr_pages):
    for row in range(12):
        for letter in range(60):
            if letter % 6:
                sheet.canvas.circle(50 + 6 * letter, 700 - 14 * row, 2.5, stroke=0, fill=1)
    assert sheet.read().grids == (SEEN_BY_OCR,)


def test_a_long_file_is_read_in_order_by_several_processes_with_progress(sheet, monkeypatch, capsys):
    monkeypatch.setattr(reader, "_QUIET_SECONDS", 0)
    for page in range(1, 65):
        sheet.table(PLAIN.replace("902", str(page)))
        sheet.canvas.showPage()
    grids = sheet.read(workers=2).grids
    assert [(grid.rows[1][3].page, grid.rows[1][3].text) for grid in grids] == [(n, str(n)) for n in range(1, 65)]
    printed = capsys.readouterr()
    assert (printed.out, printed.err.splitlines()[-1]) == ("", "catalog.pdf: read 64 of 64 pages")


def test_prose_over_a_background_picture_does_not_go_to_ocr(sheet, ocr_pages):
    paste(sheet, Image.linear_gradient("L").point(lambda grey: 235 + grey // 16).resize((2 * WIDTH, 2 * HEIGHT)))
    for line in range(30):
        sheet.write(40, 80 + 12 * line, "The nut runs on the shaft with little friction, and is greased for life. " * 2)
    sheet.canvas.showPage()
    sheet.table(PLAIN)
    assert_reads(sheet.read(), PLAIN)
    assert ocr_pages == []


def drawing():
    """A rail with rows of holes and hatched sections, which make stripes as lines of print do."""
    picture = Image.new("L", (900, 400), 255)
    pen = ImageDraw.Draw(picture)
    for top in range(20, 380, 44):
        pen.rectangle((20, top, 880, top + 30), outline=0)
        for x in range(40, 860, 22):
            pen.ellipse((x, top + 8, x + 14, top + 22), outline=0, width=2)
    return picture


def test_a_drawing_on_a_page_of_text_does_not_go_to_ocr(sheet, ocr_pages):
    sheet.table(PLAIN)
    paste(sheet, drawing(), top=300)
    assert screen._shows_lines(pdfium.PdfDocument(sheet.save())[0], (0, 300, 450, 500), fewest=4)
    assert_reads(read_pdf(sheet.path, ReadOptions()), PLAIN)
    assert ocr_pages == []


def test_what_ocr_sees_outside_the_pictured_table_is_left_out(sheet, scan, ocr_pages):
    sheet.table(PLAIN)
    paste(sheet, scan.crop((60, 140, 800, 480)), top=250)
    assert_reads(sheet.read(), PLAIN)
    assert ocr_pages == [1]


@pytest.mark.parametrize("name", ["skf_mini.pdf", "misumi_mini.pdf", "sbr_b.pdf"])
def test_vendors_drawings_and_photographs_do_not_go_to_ocr(shared, ocr_pages, name):
    assert read_pdf(shared / "real" / name, ReadOptions(workers=1)).grids
    assert ocr_pages == []


@pytest.mark.parametrize("width", [300, 520])
@pytest.mark.parametrize(
    "name", ["asl_lma.jpg", "shop_hgh_zh.jpg", "shop_sbr.jpg", "sm_bush.jpg", "syk_bk.jpg", "syk_ef.webp"]
)
def test_a_vendors_table_pasted_on_a_page_of_text_goes_to_ocr(sheet, shared, ocr_pages, name, width):
    sheet.table(PLAIN)
    with Image.open(shared / "real" / name) as image:
        sheet.canvas.drawImage(ImageReader(image.convert("RGB")), 40, 20, width, width * image.height / image.width)
    sheet.read()
    assert ocr_pages == [1]
