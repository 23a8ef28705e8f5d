"""Files that say little: nothing at all, one rating, a terse unit, or a title far above."""

import pytest

from ballscrew.extract.catalog import extract_catalog


def screws_in(folder, text):
    (folder / "acme.csv").write_text(text, encoding="utf-8")
    rows = extract_catalog(folder / "acme.csv").tables["ball_screw_rows"]
    return [(row["model"], row["lead_mm"], row["dynamic_load_n"], row["static_load_n"]) for row in rows]


@pytest.mark.parametrize("text", ["\n\n\n", " \r\n\r\n"])
def test_a_csv_of_blank_lines_is_refused_by_name(tmp_path, ballscrew, text):
    (tmp_path / "blank.csv").write_text(text, encoding="utf-8")
    result = ballscrew("extract", tmp_path / "blank.csv")
    assert result.returncode
    assert "blank.csv" in result.stderr
    assert "empty" in result.stderr
    assert "Traceback" not in result.stderr


def test_an_empty_last_column_moves_no_cell(tmp_path):
    found = screws_in(tmp_path, "Model,Lead,Ca (kN),C0a (kN)\nSFU1605-4,5,13.5,\nSFU2005-4,5,15.2,\n")
    assert found == [("SFU1605-4", 5, 13500, None), ("SFU2005-4", 5, 15200, None)]


def test_a_symbol_and_newtons_may_share_a_bracket(tmp_path):
    text = "型号,导程,动负荷 (CN),静负荷 (CoN)\nSFU1605-4,5,7800,17900\nSFU2005-4,5,11300,23800\n"
    assert screws_in(tmp_path, text) == [("SFU1605-4", 5, 7800, 17900), ("SFU2005-4", 5, 11300, 23800)]
    values = extract_catalog(tmp_path / "acme.csv").tables["source_values"]
    assert {value["printed_unit"] for value in values if value["field"] == "dynamic_load_n"} == {"N"}


@pytest.mark.parametrize(("lines_between", "reaches"), [(20, True), (420, False)])
def test_a_title_does_not_reach_a_table_hundreds_of_lines_later(read, lines_between, reaches):
    head = "Model | Shaft diameter | Lead | Ca (kN) | C0a (kN)"
    first = [head, "1605-4 | 16 | 5 | 13.5 | 29.9", "2005-4 | 20 | 5 | 15.2 | 38.0"]
    second = [head, "2505-4 | 25 | 5 | 16.9 | 48.1", "3205-4 | 32 | 5 | 18.8 | 62.2"]
    prose = ["Keep the parts dry, and wipe them before they are fitted."] * lines_between
    rows = read("\n".join(["FSW series rolled ball screws", *first, *prose, *second])).tables["ball_screw_rows"]
    facts = [(row["series"], row["process"]) for row in rows]
    assert facts == [("FSW", "rolled")] * 2 + [("FSW", "rolled") if reaches else (None, None)] * 2
