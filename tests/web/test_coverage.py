"""Losses on the pages, and what a reviewer's rows do to them."""

import pytest

from ballscrew.refresh import withdrawing
from tests.refresh.test_coverage import LOST
from tests.web.desk import CHINESE, Desk

TOLERANCES = "315 4 3.5 6 6 12 400 5 3.5 7 6 13 500 6 4 8 7 15 630 6 4 9 7 16"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("losses"))
    desk.write("acme.txt", CHINESE + "\nTable 3.4 <b>Tolerances</b> in µm\n" + TOLERANCES.replace(" ", "\n"))
    desk.write("lost.txt", LOST, sidecar='vendor = "Lost"')
    desk.refresh()
    return desk


def test_the_overview_gives_the_shares_and_leads_to_the_losses(desk):
    overview = desk.open("/").text("//main")
    assert "Model codes: 5 of 5" in overview and "Model codes: 0 of 3" in overview
    assert "QX8, QX10, QX12" in desk.open("/coverage?catalog=lost").text("//main")
    assert "QX8" not in desk.open("/coverage?catalog=acme").text("//main")


def test_figures_in_no_grid_have_a_page_and_teaching_them_is_no_dead_end(desk):
    table = desk.one("SELECT table_id FROM unread_columns WHERE catalog_id = 'acme'")
    assert "315; 4; 3.5" in desk.open(f"/tables/{table}").text("//*[@id='unread']")
    assert "found no cells there" in desk.open(f"/teach?catalog=acme&table={table}").text("//main")


def test_an_added_row_strikes_off_its_code_until_it_is_undone(desk):
    table = desk.one("SELECT DISTINCT table_id FROM unread_codes")
    typed = {"value.model": "QX 10", "value.dynamic_load_n": "370", "value.static_load_n": "550"}
    page = desk.open(f"/tables/{table}?kind=linear_bearings")
    desk.submit(page, "adding", by="qa-1", reason="Printed there.", **typed)
    assert desk.all("SELECT code FROM unread_codes") == ["QX8", "QX12"]
    desk.refresh()
    assert desk.all("SELECT vendor, model FROM linear_bearings") == [("Lost", "QX10")]
    assert desk.all("SELECT code FROM unread_codes") == ["QX8", "QX12"]
    withdrawing.undo(desk.out, [each.id for each in desk.decisions], "qa-1")
    assert desk.all("SELECT code FROM unread_codes") == ["QX8", "QX10", "QX12"]
