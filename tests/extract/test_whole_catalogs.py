"""Whole catalogs as converters left them: each keyed product is right or listed as unread, and none is wrong."""

import pytest

from ballscrew.extract.catalog import NoRows, extract_catalog
from ballscrew.extract.census.models import code_key
from ballscrew_checks.kinds import KINDS
from benchmarks.real_files import read_csv

READ_WHOLE = ["fli_bushings.md", "hiwin_compact.md", "rexroth_ru.md", "skf_bushings_ru.md", "tbi_lm.md", "tbi_sfnu.md"]
READ_IN_PART = ["fbj_ru.md", "iko_bushings.md", "iyp_sci_zh.txt", "technix_rails_ru.md", "thk_guides_ru.md"]


def tables_of(path):
    try:
        return extract_catalog(path).tables
    except NoRows as refusal:
        return refusal.census.tables


def ratings(row):
    return [float(row[name]) for name in ("dynamic_load_n", "static_load_n")]


@pytest.mark.parametrize("name", READ_WHOLE + READ_IN_PART)
def test_every_keyed_product_is_right_or_listed(shared, name):
    tables = tables_of(shared / "vendors" / name)
    listed = {code_key(each["code"]) for each in tables["unread_codes"]}
    key = [row for row in read_csv(shared / "vendors/expected.csv") if row["file"] == name]
    assert key
    for wanted in key:
        model = code_key(wanted["model"])
        rows = [row for row in tables[KINDS[wanted["kind"]].rows_table] if code_key(row["model"]) == model]
        if rated := [ratings(row) for row in rows if row["dynamic_load_n"]]:
            assert pytest.approx(ratings(wanted), rel=1e-3) in rated, model
        else:
            assert name in READ_IN_PART and model in listed, model


def test_dimensions_in_the_range_of_ratings_are_not_taken_for_them(shared):
    guides = tables_of(shared / "vendors/hiwin_compact.md")["linear_guide_rows"]
    assert {tuple(ratings(row)) for row in guides if row["model"] == "EGH15SA"} == {(5350, 9400)}


def test_design_tables_that_no_reader_knows_are_listed_under_their_captions(shared):
    tables = tables_of(shared / "real/hiwin_de_ballscrews.md")
    lost = {column["table_id"] for column in tables["unread_columns"]}
    unread = (table for table in tables["source_tables"] if table["status"] == "unread" and table["table_id"] in lost)
    captions = {" ".join((table["title"] or "").split()[:2]) for table in unread}
    assert captions >= {"Table 3.4", "Table 8.2", "Table 8.4", "Table 8.6"}
