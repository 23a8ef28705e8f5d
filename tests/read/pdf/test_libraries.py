"""pdfplumber and camelot: rival grids, rows that the geometry missed, and verification."""

import pickle
import random
from dataclasses import replace

import camelot
import pdfplumber
import pypdfium2 as pdfium
import pytest

from ballscrew.errors import InputError
from ballscrew.read.grid import ReadOptions
from ballscrew.read.layout.geometry import holds_middle
from ballscrew.read.pdf import chars, read_pdf
from ballscrew.read.pdf.libraries import finders
from tests.read.forms import find_font
from tests.read.pdf.miscoded import CLAIMS, miscoded
from tests.read.pdf.test_text import turn
from tests.read.pdf.typeset import PLAIN, RULINGS, SCREWS, Sheet, Table, assert_reads

each_finder = pytest.mark.parametrize("finder", finders.FINDERS, ids=lambda finder: finder.name)


def rival(monkeypatch, document, finder, index=0):
    monkeypatch.setattr(finders, "FINDERS", [finder])
    (found,) = document.rivals(document.grids[index])
    return found


@each_finder
@pytest.mark.parametrize(("text_rotation", "page_rotation"), [(0, 0), (90, 0), (270, 90), (0, 180)])
def test_a_rival_has_the_same_cells_in_the_same_places(sheet, monkeypatch, finder, text_rotation, page_rotation):
    turn(sheet, text_rotation)
    sheet.write(90, 100, "Rolled screws", size=14)
    sheet.table(PLAIN, x=90, top=120)
    file = pdfium.PdfDocument(sheet.save().read_bytes())
    file[0].set_rotation(page_rotation)
    file[0].set_cropbox(30, 50, 820, 800)
    file.save(sheet.path)
    document = read_pdf(sheet.path, ReadOptions())
    found = rival(monkeypatch, document, finder)
    assert (found.reader, found.above) == (finder.name, ("# Rolled screws",))
    pairs = [pair for rows in zip(document.grids[0].rows, found.rows, strict=True) for pair in zip(*rows, strict=True)]
    assert all((a.text, a.page) == (b.text, b.page) and holds_middle(b.box, a.box) for a, b in pairs)


@pytest.mark.parametrize(
    ("name", "ruling"), [("pdfplumber", "grid"), ("pdfplumber", "open"), ("camelot lattice", "grid")]
)
def test_ruled_rivals_keep_merged_cells_and_marks(sheet, monkeypatch, name, ruling):
    source = SCREWS.replace("| 281", "| 281^{1)}")
    sheet.table(source, ruling=ruling)
    document = sheet.read()
    found = rival(monkeypatch, document, next(finder for finder in finders.FINDERS if finder.name == name))
    assert_reads(replace(document, grids=(found,)), source)
    assert [row[1].spanned for row in found.rows[2:5]] == [False, True, False]


@each_finder
def test_a_rival_has_repaired_text_and_none_that_is_hidden_or_its_neighbours(sheet, monkeypatch, finder):
    sheet.table(SCREWS, x=-500)
    xs, ys = sheet.table(PLAIN, font=miscoded(find_font("wqy-microhei.ttc"), CLAIMS["digits permuted"]))
    sheet.table(SCREWS, top=ys[-1] + 30)
    hidden = sheet.canvas.beginText()
    hidden.setTextRenderMode(3)
    sheet.canvas.drawText(hidden)
    sheet.write(xs[3] + 11, ys[2] + 9.2, "9999")
    document = sheet.read()
    assert_reads(replace(document, grids=(rival(monkeypatch, document, finder),)), PLAIN)


@pytest.mark.parametrize("seed", range(8))
def test_no_rival_loses_or_invents_a_figure(tmp_path, seed):
    chance = random.Random(seed)
    figures = [
        [str(chance.randrange(1, 10 ** chance.randint(1, 5))) for _ in range(4)] for _ in range(chance.randint(3, 9))
    ]
    body = "\n".join(f"RSB{12 + n}05 | {' | '.join(row)}" for n, row in enumerate(figures))
    sheet = Sheet(tmp_path)
    style = {"ruling": chance.choice(RULINGS), "align": chance.choice(["left", "centre", "right"])}
    sheet.table(f"Model | d | Lead | Ca | Coa\n=\n{body}", **style)
    document = sheet.read()
    rivals = document.rivals(document.grids[0])
    assert rivals
    for grid in rivals:
        words = [word for row in grid.rows for cell in row if not cell.spanned for word in cell.text.split()]
        assert sorted(filter(str.isdigit, words)) == sorted(figure for row in figures for figure in row)


def test_readers_that_agree_give_one_rival_and_the_document_can_be_pickled(sheet):
    sheet.table(PLAIN)
    document = pickle.loads(pickle.dumps(sheet.read()))
    assert [grid.reader for grid in document.rivals(document.grids[0])] == ["pdfplumber"]


def test_a_failing_library_or_a_vanished_file_gives_no_rival(sheet, monkeypatch):
    def fail(*_, **__):
        raise KeyError("Font")

    sheet.table(PLAIN)
    document = sheet.read()
    monkeypatch.setattr(pdfplumber, "open", fail)
    assert [grid.reader for grid in document.rivals(document.grids[0])] == ["camelot stream"]
    monkeypatch.setattr(camelot, "read_pdf", fail)
    assert document.rivals(document.grids[0]) == []
    sheet.path.unlink()
    assert document.rivals(document.grids[0]) == []


def test_a_page_with_ragged_rows_of_numbers_and_no_grid_gets_a_librarys(sheet):
    source = PLAIN.replace("| 3052 | 50", "| 3052 |").replace("| 5399 | 15500 | 93", "| 5399 | 15500 |")
    sheet.table(source, ruling="none", leading=7)
    document = sheet.read()
    assert_reads(document, source)
    assert document.grids[0].reader == "camelot stream"


def test_camelot_reads_rows_that_stand_too_far_apart_for_the_first_reading(sheet):
    sheet.table(PLAIN, ruling="none", leading=7)
    assert_reads(sheet.read(), PLAIN)


def test_columns_that_neither_reader_can_part_are_reported(sheet):
    sheet.table(SCREWS, top=300)
    for index, row in enumerate(Table(PLAIN).reading[1:]):
        sheet.write(40, 80 + 12 * index, " ".join(row))
    document = sheet.read()
    assert len(document.grids) == 1
    assert [page.page for page in document.unreadable] == [1]


def test_verifying_marks_the_cell_on_which_the_readers_differ(sheet, monkeypatch):
    sheet.table(SCREWS.replace("| 281", "| 281^{1)}"))
    scan_runs = chars._Scanner.runs
    misread = lambda self: ((run._replace(text=run.text.replace("48.2", "48.7")), s) for run, s in scan_runs(self))  # noqa: E731
    monkeypatch.setattr(chars._Scanner, "runs", misread)
    (grid,) = sheet.read(verify=True).grids
    assert [(cell.text, cell.disputed) for row in grid.rows for cell in row if cell.disputed is not None] == [
        ("48.7", "48.2")
    ]


def test_cells_centred_on_several_rows_span_them_in_a_librarys_grid(sheet):
    sheet.table(SCREWS.replace("| 20 | 5 |", "| 20 | ^ |"), ruling="three", leading=5)
    (grid,) = sheet.read().grids
    assert grid.reader == "camelot stream"
    assert [row[1].text for row in grid.rows[-7:]] == ["16", "16", "20", "25", "25", "25", "32"]
    assert [row[2].text for row in grid.rows[-7:]] == ["4", "5", "5", "5", "6", "10", "10"]


def test_a_figure_adrift_between_two_rows_is_not_given_to_either(sheet):
    xs, ys = sheet.table(PLAIN.replace("| 16 |", "| |").replace("| 20 |", "| |"), ruling="none", leading=7)
    sheet.write(xs[1] + 16, ys[3] - 15, "16")
    with pytest.raises(InputError, match="line up in no table"):
        sheet.read()
