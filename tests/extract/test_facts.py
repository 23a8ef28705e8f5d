"""What the text says outside the product tables."""

import shutil

import pytest

from ballscrew.extract.catalog import extract_catalog
from tests.extract.test_catalogs import CATALOGS, rows

SCREWS = """
    Model | d | Lead | Nut length | Ca (kN) | C0a (kN)
    XA1605-4 | 16 | 5 | 50 | 13.5 | 29.9
    XB1605-4 | 16 | 5 | 100 | 13.5 | 29.9
    XC2005-4 | 20 | 5 | 51 | 15.2 | 38
"""
FACTS = ("dn_limit", "process", "preloaded", "loaded_turns")


def column(extraction, name):
    return [row[name] for row in extraction.tables["ball_screw_rows"]]


@pytest.mark.parametrize(
    "sentence",
    ["The DN value must not exceed 70,000.", "Dm × N ≤ 70000", "Значение DN не более 70 000.", "容许DN值为7万以下。"],
)
def test_a_dn_limit_in_a_sentence_has_its_line(read, sentence):
    extraction = read(f"    {sentence}\n{SCREWS}")
    assert column(extraction, "dn_limit") == [70000] * 3
    sources = [value for value in extraction.tables["source_values"] if value["field"] == "dn_limit"]
    assert {(value["origin"], value["source_line"]) for value in sources} == {("text", 1)}


@pytest.mark.parametrize("sentence", ["A new return reaches a DN value of 120,000.", "max. DN = 70000 / 20.75 = 3370"])
def test_an_advertisement_or_a_calculation_is_no_limit(read, sentence):
    extraction = read(f"    {sentence}\n{SCREWS}")
    assert column(extraction, "dn_limit") == [None] * 3
    [missing] = [finding.message for finding in extraction.findings if finding.rule == "facts_missing"]
    assert 'facts = [{ series = ["XA", "XB", "XC"], set = { dn_limit = 50000' in missing
    assert column(read(SCREWS, missing.partition("sidecar: ")[2]), "dn_limit") == [50000] * 3


def test_a_table_of_dn_limits_gives_each_series_its_own_and_its_process(read):
    table = """
    DN value
    Ground | Model XA | 100000
    | Model XB |
    Rolled | Model XC | 50000
    """
    extraction = read(table + SCREWS)
    assert column(extraction, "dn_limit") == [100000, 100000, 50000]
    assert column(extraction, "process") == ["ground", "ground", "rolled"]
    overruled = read(table + SCREWS, 'facts = [{ series = ["XB"], set = { dn_limit = 60000 } }]')
    assert column(overruled, "dn_limit") == [100000, 60000, 50000]


def test_a_process_from_the_text_leaves_the_ids_that_decisions_name(read):
    table = "    DN value\n    Ground | Model XA | 100000\n    Rolled | Model XC | 50000\n"
    assert column(read(table + SCREWS), "row_id") == column(read(SCREWS), "row_id")


def test_a_double_nut_is_inferred_from_its_twin_and_flagged(read):
    extraction = read(SCREWS)
    assert column(extraction, "preloaded") == [False, True, False]
    assert [finding.field for finding in extraction.findings if finding.rule == "fact_inferred"] == ["preloaded"]


def test_limits_of_temperature_and_reverse_load(read):
    extraction = read(f"""
    Do not use the product at temperatures above 80°C.
    The grease has an operating temperature of -20°C to 150°C.
    Model XC
    A load in the opposite direction must stay under 0.1 × Ca.
    {SCREWS}""")
    assert column(extraction, "max_temperature_c") == [80] * 3
    assert column(extraction, "reverse_load_ratio") == [None, None, 0.1]


def test_a_sentence_gives_a_guides_rating_distance(shared):
    row = next(row for row in extract_catalog(shared / "real" / "skf_mini.pdf").tables["linear_guide_rows"])
    assert (row["dynamic_load_100km_n"], row["dynamic_load_n"]) == (860, pytest.approx(860 * 2 ** (1 / 3), abs=0.1))


def test_without_sidecars_the_whole_catalogs_give_the_same_facts_and_their_makers(shared, tmp_path):
    same, stated, makers = dict.fromkeys(FACTS, 0), dict.fromkeys(FACTS, 0), []
    for name in CATALOGS:
        extraction = extract_catalog(tmp_path / shutil.copy(shared / "catalogs" / f"{name}.txt", tmp_path))
        makers.append(extraction.tables["catalogs"][0]["detected_vendor"])
        for bare, helped in zip(extraction.tables["ball_screw_rows"], rows(name), strict=True):
            for fact in FACTS:
                assert bare[fact] in (None, helped[fact]), (name, bare["model"], fact)
                stated[fact] += helped[fact] is not None
                same[fact] += bare[fact] is not None
    assert makers == ["THK", "THK", "WODTOP", "THZK", "ant-fa"]
    assert min(same[fact] / stated[fact] for fact in FACTS) > 0.98


@pytest.mark.parametrize("page_break", ["", "<!-- PageBreak -->", "<NEXT_SHEET>"])
def test_cards_keep_their_models_whatever_marks_a_page(shared, tmp_path, page_break):
    text = (shared / "catalogs" / "thk_ru.txt").read_text(encoding="utf-8")
    cards = "\n".join(text.split("\n")[9400:13400]).replace("\f", page_break)
    (tmp_path / "a.txt").write_text(cards, encoding="utf-8")
    found = {
        (row["model"], row["dynamic_load_n"]) for row in extract_catalog(tmp_path / "a.txt").tables["ball_screw_rows"]
    }
    assert found == {(row["model"], row["dynamic_load_n"]) for row in rows("thk_ru") if row["series"] == "BNK"}
