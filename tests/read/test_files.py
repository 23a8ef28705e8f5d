import io
import subprocess
import sys
import zipfile
from importlib.util import find_spec

import pytest
from PIL import Image

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.files import read_file
from ballscrew.read.formats.images import open_image
from ballscrew.read.formats.scattered import with_scattered_tables
from ballscrew.read.formats.text import read_text
from ballscrew.read.forms import IMAGE_SUFFIXES
from ballscrew.read.grid import ReadOptions
from tests.read.cells import read, texts
from tests.read.ocr import scans

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(2000)


def zipped(name):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(name, "x")
    return content.getvalue()


def png(image):
    content = io.BytesIO()
    image.save(content, "PNG")
    return content.getvalue()


REFUSED = [
    ("a.csv", b"", "is empty"),
    ("a.csv", b"\xef\xbb\xbf \r\n", "is empty"),
    ("a.txt", bytes(range(256)) * 8, "binary"),
    ("a.xlsx", b"%PDF-1.7\n", "named .xlsx but looks like a PDF; rename it to .pdf"),
    ("a.csv", zipped("xl/workbook.xml"), "looks like an xlsx workbook"),
    ("a.pdf", b"<!DOCTYPE html><html>Not found", "is not a PDF; it holds a web page"),
    ("a.png", b"Model,Ca\n", "is not an image"),
    ("a.jpg", b"\0\0\0\x1cftypavif", "AVIF or HEIC image; save it as PNG"),
    ("a.webp", b"RIFF\x10\0\0\0WEBPVP8 ", "is a damaged"),
    ("a.tif", b"II*\0\x08\0\0\0", "cut-off"),
    ("a.xlsx", OLD_OFFICE + "EncryptedPackage\0".encode("utf-16-le"), "is encrypted"),
    ("a.xls", OLD_OFFICE, "damaged or cut-off workbook"),
    ("a.ppt", OLD_OFFICE, "save it as .xlsx, .docx or PDF"),
    ("a.docx", zipped("word/document.xml"), "damaged or cut-off Word document"),
    ("a.xlsx", zipped("a.csv"), "rename it to .zip"),
    ("a.csv", b"\x1f\x8b\x08", "compressed archive"),
    ("a.png", png(Image.effect_noise((99, 99), 50))[:2000], "damaged or cut-off image"),
    ("a.png", png(Image.new("1", (10_000, 9_000))), "90,000,000 pixels, and the limit is 80,000,000"),
]


@pytest.mark.parametrize(("name", "content", "message"), REFUSED, ids=[case[2] for case in REFUSED])
def test_a_file_that_cannot_be_read_gets_its_reason(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message) as raised:
        read(tmp_path, name, content)
    assert raised.value.file.endswith(name)


@pytest.mark.parametrize(("name", "message"), [("missing.csv", "cannot be read"), (".", "is a folder")])
def test_a_path_that_is_no_file_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / name, ReadOptions())


@pytest.mark.parametrize("limit", [limits.FILE_BYTES, limits.TEXT_BYTES])
def test_a_file_past_a_size_limit_is_refused(tmp_path, limit):
    with (tmp_path / "a.txt").open("wb") as file:
        file.truncate(limit.most + 1)
    with pytest.raises(InputError, match=f"the limit is {limit.most:,};"):
        read_file(tmp_path / "a.txt", ReadOptions())


@pytest.mark.parametrize("name", ["a.txt", "a.CSV", "a.md", "a.html", "a.xls", "a"])
@pytest.mark.parametrize(
    "text",
    [
        "Model;Lead;Ca\nA1605;5;7,6\n",
        "|Model|Lead|Ca|\n|-|-|-|\n|A1605|5|7,6|\n",
        "<!doctype html><table><tr><td>Model<td>Lead<td>Ca<tr><td>A1605<td>5<td>7,6</table>",
    ],
)
def test_text_forms_go_by_content_under_any_name(tmp_path, name, text):
    assert texts(read(tmp_path, name, text).grids[0]) == [["Model", "Lead", "Ca"], ["A1605", "5", "7,6"]]


def test_no_break_spaces_part_columns_where_there_are_several(tmp_path):
    text = "Model   Lead   Ca\nA1605   5   7\xa0600\nA2005   5   9\xa0100\n"
    assert read(tmp_path, "a.txt", text.replace(" ", "\xa0")) == read(tmp_path, "a.txt", text)


def test_converter_output_goes_whole_to_the_text_reader(shared):
    paths = sorted(shared.glob("catalogs/*.txt"))
    assert paths
    for path in paths:
        text = path.read_text(encoding="utf-8")
        assert read_file(path, ReadOptions()) == with_scattered_tables(text, read_text(text))


def test_reading_a_csv_loads_no_heavy_reader(tmp_path):
    (tmp_path / "a.csv").write_text("Model,Ca\nA1605,7.6\n")
    script = (
        "import sys, pathlib; from ballscrew.read import files, grid;"
        "files.read_file(pathlib.Path(sys.argv[1]), grid.ReadOptions());"
        "print(*{'openpyxl', 'pypdfium2', 'PIL', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path / "a.csv"]).strip() == b""


@pytest.mark.parametrize(("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 0x4000, 64)])
def test_transparent_and_16_bit_images_keep_their_look(tmp_path, mode, colour, grey):
    Image.new(mode, (4, 4), colour).save(tmp_path / "a.png")
    assert open_image(tmp_path / "a.png").getpixel((0, 0)) == (grey,) * 3


@pytest.mark.parametrize("suffix", IMAGE_SUFFIXES)
def test_every_kind_of_picture_goes_to_ocr(tmp_path, require, suffix):
    require(find_spec("rapidocr"), "the ocr extra")
    Image.new("RGB", (40, 20), "white").save(path := tmp_path / f"a{suffix}")
    assert open_image(path).size == (40, 20)
    assert [page.reason for page in read_file(path, ReadOptions()).unreadable] == ["OCR found no table in the image"]


def test_each_page_of_a_tiff_is_read(tmp_path, require):
    require(find_spec("rapidocr") and scans.find_font(scans.LATIN_FONT), "the ocr extra and the DejaVu font")
    table = [scans.ENGLISH, *scans.figures(2)]
    Image.new("L", (40, 20)).save(path := tmp_path / "a.tif", save_all=True, append_images=[scans.draw(table)])
    document = read_file(path, ReadOptions())
    assert [(grid.rows[0][0].page, texts(grid)) for grid in document.grids] == [(2, table)]
    assert [page.page for page in document.unreadable] == [1]
    with pytest.raises(InputError, match="has no page 3; its last page is 2"):
        open_image(path, 3)


def test_a_photo_is_turned_as_its_camera_says(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (40, 20)).save(tmp_path / "a.jpg", exif=exif)
    assert open_image(tmp_path / "a.jpg").size == (20, 40)


def test_a_scan_without_the_extra_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    with pytest.raises(InputError, match=r"pip install -c constraints.txt \"\.\[ocr\]\""):
        read(tmp_path, "a.png", png(Image.new("L", (99, 99))))
