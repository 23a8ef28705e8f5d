"""Deciding flags that stand for several fields or rows, with the real checks."""

import pytest

from ballscrew.curate import review
from ballscrew.curate.request import Request
from tests.web.desk import Desk

HEAD = "Model;Shaft diameter d;Lead;Ball diameter;Circuits;Dynamic load Ca (N);Static load C0a (N)\n"
NUTS = ((16, 13500, 29900), (20, 15200, 38000), (25, 16900, 48100), (32, 18800, 62200), (40, 20700, 78300))
ACCURACY = """\
表 累积代表导程误差 (±E) 与变动 (e) 容许值 单位: μm

精度等级\t\tC3\t\tC5\t
以上\t以下\t±E\te\t±E\te
-\t100\t8\t8\t18\t18
100\t200\t10\t8\t20\t18
200\t315\t12\t8\t23\t18
135\t400\t13\t10\t25\t20
400\t500\t15\t10\t27\t20
"""


def desk_with(tmp_path, third):
    desk = Desk(tmp_path)
    rows = [*NUTS[:2], (25, *third), *NUTS[3:]]
    desk.write("a.csv", HEAD + "".join(f"AB{d}05-4;{d};5;3.175;1x4;{ca};{c0a}\n" for d, ca, c0a in rows))
    desk.refresh()
    return desk


def only_flag(desk):
    return desk.one("SELECT flag_id FROM flags WHERE severity <> 'info'")


def test_swapped_ratings_are_put_back_with_one_key(tmp_path):
    desk = desk_with(tmp_path, (48100, 16900))
    desk.submit(desk.open(f"/flags/{only_flag(desk)}"), "decide", action="correct", reason="Swapped.", by="qa-1")
    assert desk.value("AB2505-4", "dynamic_load_n, static_load_n, status") == (16900, 48100, "ok")


def test_several_values_are_typed_in_one_cell_of_a_spreadsheet(tmp_path):
    desk = desk_with(tmp_path, (1724, 4904))
    with pytest.raises(review.Refused, match="offers no expected value"):
        review.decide(desk.out, [Request(only_flag(desk), "correct", "In kgf.", "qa-1", "expected")])
    with pytest.raises(review.Refused, match="dynamic_load_n and static_load_n in that order"):
        review.decide(desk.out, [Request(only_flag(desk), "correct", "In kgf.", "qa-1", "1724 kgf")])
    review.decide(desk.out, [Request(only_flag(desk), "correct", "In kgf.", "qa-1", "1724 kgf; 4904 kgf")])
    assert desk.value("AB2505-4", "round(dynamic_load_n), round(static_load_n), status") == (16907, 48092, "ok")


def test_an_estimate_is_shown_as_a_range_and_leaves_the_box_empty(tmp_path):
    desk = desk_with(tmp_path, (23456, 48100))
    page = desk.open(f"/flags/{only_flag(desk)}")
    assert " to " in page.text("//div.estimate")
    assert page.text("//form[@id='decide']//input[@name='value']/@value") == ""


def test_a_range_that_the_grades_share_is_decided_and_undone_for_them_all(tmp_path):
    desk = Desk(tmp_path)
    desk.write("a.txt", ACCURACY)
    desk.refresh()
    flag_id, ranges = only_flag(desk), "SELECT length_over_mm, status FROM lead_accuracy WHERE length_up_to_mm = 400"
    assert desk.all(ranges) == [(135, "error")] * 2
    desk.submit(desk.open(f"/flags/{flag_id}"), "decide", action="correct", reason="135 for 315.", by="qa-1")
    assert desk.all(ranges) == [(315, "ok")] * 2
    desk.submit(desk.open(f"/flags/{flag_id}"), "/decisions/undo", by="qa-1")
    assert desk.all(ranges) == [(135, "error")] * 2


def test_a_flag_for_several_rows_stays_open_until_each_is_decided(tmp_path):
    """An earlier release flagged and decided each row by itself."""
    desk = Desk(tmp_path)
    desk.write("a.txt", ACCURACY)
    desk.refresh()
    review.decide(desk.out, [Request(only_flag(desk), "accept", "As printed.", "qa-1")])
    assert desk.one("SELECT status FROM flags WHERE severity <> 'info'") == "accepted"
    log = desk.out / "decisions.jsonl"
    log.write_text("".join(log.read_text(encoding="utf-8").splitlines(keepends=True)[:-1]), encoding="utf-8")
    desk.refresh()
    assert desk.one("SELECT status FROM flags WHERE severity <> 'info'") == "open"


def test_a_factor_for_a_table_of_another_kind_does_not_pass(tmp_path):
    desk = Desk(tmp_path)
    rows = ((12, 510, 784), (16, 774, 1180), (20, 882, 1370), (25, 980, 1570), (30, 1570, 2740))
    head = "Linear guide model;Rail width;Rail height;Block width;Dynamic load C (N);Static load C0 (N)\n"
    desk.write("a.csv", head + "".join(f"HGH{size}CA;{size};{size};{2 * size};{c};{c0}\n" for size, c, c0 in rows))
    desk.refresh()
    flag_id = desk.one("SELECT flag_id FROM flags WHERE rule = 'table_unit' AND scale IS NULL")
    assert "doubt" in desk.open(f"/flags/{flag_id}/preview?action=correct&value=9.80665").text("//b")
    with pytest.raises(review.Doubted, match="linear bearings"):
        review.decide(desk.out, [Request(flag_id, "correct", "In kgf?", "qa-1", "9.80665")])


def test_the_workbench_marks_values_that_no_rule_guards(tmp_path):
    desk = Desk(tmp_path)
    lines = "".join(f"AB{d}05-4;{d};5;3.175;1x4;{ca};{c0a};10\n" for d, ca, c0a in NUTS)
    desk.write("a.csv", HEAD.replace("\n", ";Flange thickness\n") + lines)
    desk.refresh()
    assert desk.open(f"/tables/{desk.table('AB2505-4')}").texts("//td.unguarded") == ["10"] * len(NUTS)
