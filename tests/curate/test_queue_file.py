import csv
import datetime
import io
import shutil

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from ballscrew import InputError
from ballscrew.curate.queue_export import export_queue
from ballscrew.curate.queue_file import QueueRefused, import_queue
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.lookup import FlagFilter, find_flags
from tests.read.offices import WRITERS, Page
from tests.warehouse.workshop import Workshop, flag, nut

FORMULA = '=HYPERLINK("x")'
ROWS = [nut("A1", ball_diameter_mm=5.175), nut("A2"), nut("A3")]
FLAGS = [flag("A1", message=FORMULA), flag("A2", message="a\x1b[2J\x00"), flag("A3")]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("queue"))
    shop.put("a", ROWS, FLAGS).build()
    with connect(shop.db) as con:
        for name in ("queue.csv", "queue.xlsx"):
            export_queue(find_flags(con, FlagFilter()), shop.root / name)
    return shop.root


@pytest.fixture
def queue(exported, shop):
    shutil.copytree(exported, shop.root, dirs_exist_ok=True)
    return shop


def fill(queue, *answers, encoding="utf-8-sig", delimiter=",", edit=str):
    path = queue.root / "queue.csv"
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=delimiter)
    writer.writeheader()
    for row, answer in zip(rows, (*answers, (), (), ()), strict=False):
        writer.writerow(row | dict(zip(("decision", "value", "reason"), answer, strict=False)))
    filled = queue.root / "filled.csv"
    filled.write_bytes(edit(text.getvalue()).encode(encoding))
    return filled


def test_text_stays_text_in_both_exports(exported):
    cell = next(cell for cell in openpyxl.load_workbook(exported / "queue.xlsx").active[2] if cell.value == FORMULA)
    assert cell.data_type == "s"
    first = next(csv.DictReader((exported / "queue.csv").read_text("utf-8-sig").splitlines()))
    assert first["message"] == f"'{FORMULA}"


@pytest.mark.parametrize(
    ("encoding", "delimiter", "answer"),
    [
        ("cp1251", ";", ("Исправить", "3,175", "Опечатка; проверено по чертежу")),
        ("gbk", ",", ("更正", "3.175", "印刷错误，已核对图纸")),
        ("utf-16", "\t", (" Correct ", "3.175", 'Two\nlines, "quoted"')),
    ],
)
def test_a_csv_is_read_as_excel_saves_it(queue, encoding, delimiter, answer):
    import_queue(queue.out, fill(queue, answer, encoding=encoding, delimiter=delimiter), "qa-1")
    assert queue.one("SELECT ball_diameter_mm, status FROM ball_screws WHERE model = 'A1'") == (3.175, "ok")
    assert queue.one("SELECT reason, decided_by FROM decisions") == (answer[2], "qa-1")


def test_a_workbook_is_read_and_a_second_import_changes_nothing(queue):
    path = queue.root / "queue.xlsx"
    book = openpyxl.load_workbook(path)
    sheet = book.active
    sheet["J2"], sheet["K2"], sheet["L2"], sheet["M2"] = "correct", datetime.date(2026, 5, 3), "Checked.", "qa-2"
    sheet.insert_rows(1)
    book.save(path)
    with pytest.raises(QueueRefused, match=r"queue row 3: .*date"):
        import_queue(queue.out, path, "qa-1")
    sheet["K3"], sheet["K3"].number_format = 3.175, "General"
    book.save(path)
    assert [decision.by for decision in import_queue(queue.out, path, "qa-1").decisions] == ["qa-2"]
    again = import_queue(queue.out, path, "qa-1")
    assert (again.decisions, again.repeated) == ([], 1)


def test_every_bad_row_is_named_and_the_good_one_is_not_saved(queue):
    path = fill(queue, ("correct", "30", "x"), ("accept", "", "Fine."), ("", "3", "x"))
    with pytest.raises(QueueRefused) as refused:
        import_queue(queue.out, path, "qa-1")
    assert [place for place, _ in refused.value.problems] == ["line 2", "line 4"]
    assert not queue.log.exists()


def test_a_value_that_changed_since_the_export_is_refused(queue):
    path = fill(queue, ("accept", "", "Fine."))
    queue.put("a", [nut("A1", ball_diameter_mm=6.0)], FLAGS[:1]).build()
    with pytest.raises(QueueRefused, match="changed to 6 since the export"):
        import_queue(queue.out, path, "qa-1")


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text.replace("3.175,Fine", "3,175,Fine"), "line 2: the row has more cells"),
        (lambda text: text.replace("Fine", '"Fine'), "line 2: has a quotation mark"),
        (lambda text: text[: text.index("175,Fine")], "line 2: .*cut off"),
        (lambda text: text.replace("decision", "verdict"), "no row with the headings"),
        (lambda text: text.replace(",rule,", ",value,"), "two columns headed value"),
    ],
)
def test_a_damaged_csv_is_refused(queue, edit, cause):
    with pytest.raises(InputError, match=cause):
        import_queue(queue.out, fill(queue, ("correct", "3.175", "Fine"), edit=edit), "qa-1")


def test_a_wrong_encoding_names_the_option_and_not_a_sidecar(queue):
    with pytest.raises(InputError, match=r"with --encoding$"):
        import_queue(queue.out, fill(queue, ("accept", "", "Верно"), encoding="cp1251"), "qa-1", encoding="utf-8")


def test_rows_of_units_and_totals_are_passed_over_and_named(queue):
    def edit(text):
        head, body = text.split("\n", 1)
        return f"{head}\n(id),,,,,,mm,mm,,(word),mm\n{body}Total,,,,,,,,,1,3.175\n"

    imported = import_queue(queue.out, fill(queue, ("correct", "3.175", "Checked."), edit=edit), "qa-1")
    assert len(imported.decisions) == 1
    assert imported.assumptions == ("Rows with neither a flag nor a decision were passed over: line 2, line 6.",)


def test_a_decision_that_lost_its_flag_is_refused(queue):
    path = fill(queue, edit=lambda text: text + "Total,,,,,,,,,accept,,Checked.\n")
    with pytest.raises(QueueRefused, match="line 5: there is no flag 'total'"):
        import_queue(queue.out, path, "qa-1")


def test_what_a_reviewer_struck_out_is_not_recorded(queue):
    path = queue.root / "queue.xlsx"
    sheet = openpyxl.load_workbook(path).active
    sheet["J2"], sheet["L2"] = "correct", "Checked."
    sheet["K2"] = CellRichText(TextBlock(InlineFont(strike=True), "3"), "3.175")
    sheet["J3"], sheet["L3"], sheet["J3"].font = "exclude", "A mistake.", Font(strike=True)
    sheet.parent.save(path)
    assert len(import_queue(queue.out, path, "qa-1").decisions) == 1
    assert queue.one("SELECT ball_diameter_mm FROM ball_screws WHERE model = 'A1'") == 3.175


@pytest.mark.parametrize("name", ["old.xls", "open.ods"])
def test_a_queue_may_be_saved_in_another_workbook_format(queue, name):
    rows = csv.reader(fill(queue, ("correct", "3.175", "Checked.")).read_text("utf-8-sig").splitlines())
    page = Page([[cell if cell.isprintable() and cell else None for cell in row] for row in rows])
    (queue.root / name).write_bytes(WRITERS[name](page))
    assert len(import_queue(queue.out, queue.root / name, "qa-1").decisions) == 1
