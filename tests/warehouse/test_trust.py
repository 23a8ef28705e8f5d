"""What the bundled catalogs' database must hold, and must not."""

import csv
import json

import pytest

from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.tables import DATABASE_NAME
from ballscrew_checks.kinds import PRODUCT_KINDS


@pytest.fixture(scope="module")
def ask(built):
    with connect(built / DATABASE_NAME) as con:
        yield lambda query, *parameters: con.execute(query, parameters).fetchall()


@pytest.mark.parametrize("table", [name for kind in PRODUCT_KINDS for name in (kind.name, kind.rows_table)])
def test_no_attribute_clashes_or_lacks_a_name(ask, table):
    entries = f"SELECT unnest(map_entries(attributes::MAP(VARCHAR, VARCHAR)), recursive := true) FROM {table}"
    assert ask(rf"FROM ({entries}) WHERE value LIKE '% | %' OR regexp_matches(key, '^column \d|′$|\(\d+\)$|^$')") == []


def test_both_editions_give_every_stock_item_the_length_in_its_code(ask):
    coded = r"regexp_extract(order_code, '\+(\d+)L', 1)::INT"
    query = f"SELECT count(*), bool_and(shaft_length_mm = {coded} AND len(row_ids) = 2) FROM stock_items"
    assert ask(f"{query} WHERE vendor = 'THK'") == [(307, True)]


def test_both_editions_give_every_option_to_the_same_screw(ask):
    assert ask("SELECT DISTINCT len(row_ids), status FROM nut_options") == [(2, "ok")]
    assert ask("SELECT * FROM nut_options ANTI JOIN ball_screws USING (vendor, model, process)") == []
    query = "SELECT option, nut_length_mm FROM nut_options WHERE model = 'BIF2506-10' ORDER BY ALL"
    assert ask(query) == [("QZ", None), ("QZ+WW", 164), ("WW", 98)]


def test_the_known_faults_are_right_or_absent(ask, shared):
    with (shared / "expected" / "known_faults.csv").open(encoding="utf-8") as file:
        faults = [row for row in csv.DictReader(file) if row["table"] != "lead_accuracy" and row["model"] != "LM8-UU"]
    for fault in faults:
        name, _, key = fault["field"].partition(".")
        vendor = f"(SELECT vendor FROM catalogs WHERE catalog_id = '{fault['catalog_id']}')"
        for (value,) in ask(
            f"SELECT {name} FROM {fault['table']} WHERE model = ? AND vendor = {vendor}", fault["model"]
        ):
            value = json.loads(value or "{}").get(key) if key else value
            text = (
                f"{value:g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else value
            )
            assert text in (None, fault["expected"]), fault


def test_rows_that_differ_in_build_are_variants(ask):
    query = "SELECT length_mm, dynamic_load_n FROM linear_bearings WHERE model = 'LM8-UU' ORDER BY ALL"
    assert ask(query) == [(17, 176), (24, 274)]


def test_products_that_no_check_could_examine_are_told_apart(ask):
    assert ask("SELECT DISTINCT checked FROM other_parts") == [(False,)]
    assert ask("SELECT DISTINCT checked, dynamic_load_n IS NULL FROM ball_screws ORDER BY ALL") == [
        (False, True),
        (True, False),
    ]


def test_the_views_answer_in_one_line(ask):
    assert ask(
        "SELECT grade, axial_clearance_mm, max_length_mm FROM screw_grades WHERE model = 'BNK0801-3' ORDER BY ALL"
    ) == [
        ("C3", 0, 225),
        ("C5", 0, 225),
        ("C7", 0.02, 225),
    ]
    assert ask(
        "SELECT DISTINCT grade FROM screw_grades WHERE model = 'BLR1616-3.6' AND process = 'ground' ORDER BY ALL"
    ) == [("C3",), ("C5",), ("C7",)]
    supports = ask("SELECT DISTINCT support_model FROM screw_supports WHERE model = 'BNK1616-3.6' ORDER BY ALL")
    assert [model for (model,) in supports] == ["BF12", "BK12", "EF12", "EK12", "FF12", "FK12"]
    others = ask("SELECT other_model FROM interchangeable_nuts WHERE model = 'SFU1605-4'")
    assert {"EBA1605-4", "WSFNU01605-4"} <= {model for (model,) in others} - {"SFI1605-4"}
