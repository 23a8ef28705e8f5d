"""Which distance a guide's dynamic rating is for."""

from importlib.util import find_spec

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.curate.derived import with_derived
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.facts.distance_wording import bases_in
from ballscrew.extract.facts.rating_distance import with_rating_distances
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.read.files import read_file
from ballscrew.read.grid import Cell, Document, Grid, ReadOptions
from ballscrew_checks.kinds.axis_parts import LINEAR_GUIDES

FOR_50, FOR_100 = (10000, 7937), (12599.2, 10000)
ROLLERS_FOR_50, ROLLERS_FOR_100 = (10000, 8130.1), (12300, 10000)


def table(series, symbol="C"):
    return f"Model | Dynamic load {symbol} (kN) | Static load C0 (kN)\n{series}15C | 10 | 20\n{series}20C | 18 | 34"


LA, LB = table("LA"), table("LB")


@pytest.fixture
def rated(read):
    """Each table's first two ratings, and the severities of the assumptions."""

    def of(*lines, sidecar=None):
        extraction = read("\n".join(lines), sidecar)
        rows = extraction.tables["linear_guide_rows"][::2]
        doubts = [each.severity for each in extraction.findings if each.rule == "rating_distance_assumed"]
        return [(row["dynamic_load_n"], row["dynamic_load_100km_n"]) for row in rows], doubts

    return of


NOTES = [
    ("注：表中为C100R的动额定负荷，如需C50R，按 C50R = 1.23 × C100R 换算", ROLLERS_FOR_100),
    ("注：表中为C50B的动额定负荷，如需C100B，按 C50B = 1.26 × C100B 换算", FOR_50),
    ("註：基本動額定負荷以100公里為基準。", FOR_100),
    ("Note: Dynamic load ratings are based on 100 km of travel.", FOR_100),
    ("* C is for 100,000 m. Other makers use 50,000 m: to compare, multiply C by 1.26.", FOR_100),
    ("1) For a rating life of 100 km, divide C by 1.26.", FOR_50),
    ("Note: To compare with ratings for 50 km, multiply by 1.23.", ROLLERS_FOR_100),
    ("Ratings are for 100,000 m per ISO 14728-1. Often 50,000 m is used: then multiply by 1.26.", FOR_100),
    ("The ratings are for 50 km, not 100 km.", FOR_50),
    ("※ 额定行走距离：100km", FOR_100),
    ("Note: C50 = 1.26 × C", FOR_100),
    ("Note: C100 = C / 1.23", ROLLERS_FOR_50),
    ("Note: Based on a nominal life of 100km.", FOR_100),
    ("Hinweis: Die Tragzahlen gelten für 100 000 m Hubweg.", FOR_100),
    ("Die dynamische Tragzahl bezieht sich auf 100 km; für 50 km mit 1,26 multiplizieren.", FOR_100),
    ("Примечание: грузоподъемность С указана для пробега 100 км.", FOR_100),
    ("Примечание: для пересчета на 100 км разделите С на 1,26.", FOR_50),
]


@pytest.mark.parametrize(("note", "ratings"), NOTES)
def test_a_note_under_a_table_settles_that_table_alone(rated, note, ratings):
    assert rated("Linear guides LA", LA, note, "Linear guides LB", LB) == ([ratings, FOR_50], ["info"])


@pytest.mark.parametrize(("note", "ratings"), NOTES)
def test_a_note_over_a_table_settles_that_table_alone(rated, note, ratings):
    assert rated("Linear guides LA", LA, "Linear guides LB", note, LB) == ([FOR_50, ratings], ["info"])


def test_a_note_holds_for_the_untitled_tables_of_its_family(rated):
    pages = "Linear guides", LB, "", "- 2 -", table("LAH"), "", "- 3 -", table("LAW"), "Note: C is for 100 km."
    assert rated(*pages) == ([FOR_50, FOR_100, FOR_100], ["info"])


def test_a_note_stays_on_its_sheet(tmp_path):
    book = openpyxl.Workbook()
    for sheet, lines in ((book.active, f"{table('LAH')}\n\nC is for 100 km."), (book.create_sheet(), table("LAW"))):
        for line in lines.replace("Model", "Guide block model").split("\n"):
            sheet.append(line.split(" | "))
    book.save(tmp_path / "acme.xlsx")
    rows = extract_catalog(tmp_path / "acme.xlsx").tables["linear_guide_rows"][::2]
    assert [(row["dynamic_load_n"], row["dynamic_load_100km_n"]) for row in rows] == [FOR_100, FOR_50]


@pytest.mark.parametrize(
    "note",
    [
        "Note: Grease the block every 100 km under rated load.",
        "Примечание: пополнение смазки каждые 100 км.",
        "Note: The seals were tested for 100 km.",
        "The ratings are not for 100 km.",
        "Example: a block ran 100 km under its rated load.",
        "Some makers state the dynamic load rating for 100 km.",
        "C50: dynamic load rating for 50 km, C100: dynamic load rating for 100 km",
        "Linear bushings\nThe dynamic load rating is for 100 km.",
    ],
)
def test_another_mention_of_a_distance_settles_nothing(rated, note):
    assert rated("Linear guides", LA, note) == ([FOR_50], ["info"])


def test_a_formula_that_holds_either_way_is_followed_with_a_warning(rated):
    assert rated("Linear guides", LA, "Note: C50 = 1.26 × C100") == ([FOR_100], ["warning"])


def test_statements_that_disagree_give_the_safe_rating_and_a_warning(rated):
    notes = "Note: C is for 100 km.", "Note: The dynamic rating is for 50 km."
    assert rated("Linear guides", LA, *notes) == ([FOR_50], ["warning"])


@pytest.mark.parametrize(
    "text",
    [
        "The dynamic load rating gives a life of 50 km on balls, and of 100 km on rollers.",
        "动额定负荷：滚珠型的额定寿命为50km，滚柱型为100km。",
        "Life of ball guides\nL = (C / P)^3 × 50 km\nLife of roller guides\nL = (C / P)^(10/3) × 100 km",
    ],
)
def test_balls_and_rollers_have_their_own_distances(rated, text):
    assert rated(text, "Ball guides LA", LA, "Roller guides LB", LB) == ([FOR_50, ROLLERS_FOR_100], [])


def test_a_definition_holds_for_every_series_and_a_chapters_for_its_own(rated):
    definition = "The dynamic load rating is the load for a life of 100 km."
    assert rated(definition, "Linear guides LA", LA, "Linear guides LB", LB) == ([FOR_100] * 2, [])
    chapters = "LA series", definition, "Linear guides LA", LA, "Linear guides LB", LB
    assert rated(*chapters) == ([FOR_100, FOR_50], ["info"])


def test_a_roller_guide_with_no_distance_is_a_warning(rated):
    assert rated("Roller guides", LA) == ([ROLLERS_FOR_50], ["warning"])


def test_a_heading_outranks_the_sidecar_and_that_a_note(rated):
    tables = "Linear guides LA", table("LA", "C50"), "Linear guides LB", LB, "Note: C is for 50 km."
    assert rated(*tables, sidecar="guide_rating_km = 100") == ([FOR_50, FOR_100], [])


def test_a_corrected_rating_on_rollers_moves_the_other_by_their_ratio():
    row = {"model": "LA15C", "dynamic_load_n": 12300.0, "dynamic_load_100km_n": 10000.0}
    assert with_derived(LINEAR_GUIDES, row, {"dynamic_load_100km_n": 20000.0})["dynamic_load_n"] == 24600


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.sampled_from([50, 100]),
    st.sampled_from(["{} km", "{}km", "{},000 m", "{} 000 metres", "{}公里", "{} км"]),
    st.sampled_from(
        ["", ", and other makers use {}", "; to convert to {}, apply 1.26", "; for {}, use the factor 1.26"]
    ),
)
def test_the_distance_that_is_compared_with_is_never_taken(km, spelling, comparison):
    sentence = f"The rating is for {spelling.format(km)}{comparison.format(spelling.format(150 - km))}."
    assert [basis.km for basis in bases_in(sentence)] == [km]


def test_a_pictures_footnote_keeps_its_rating_from_being_scaled(shared, require):
    require(find_spec("rapidocr"), "the ocr extra")
    row = extract_catalog(shared / "vendors" / "jhb_rgw_zh.jpg").tables["linear_guide_rows"][0]
    assert (row["model"], row["dynamic_load_100km_n"], row["dynamic_load_n"]) == ("RGW15CC", 11300, 13899)


def test_a_text_layers_formulas_for_balls_and_rollers_reach_the_series_that_its_titles_describe(rated):
    legend = "L\n: номинальный ресурс\n(км)\nC\n: динамическая грузоподъемность (Н)"
    lines = (
        f"Ресурс шариковой направляющей\n50\nL =\nC\nPC\n( )\n3\n{legend}",
        f"Ресурс роликовой направляющей\n( )\n10\n3\n100\nL =\nC\nPC\n{legend}",
        "Шариковая направляющая модели LA",
        "Направляющая LA-G оснащена безроликовой кареткой.",
        LA,
        "Роликовая направляющая модели LB",
        LB,
    )
    assert rated(*lines) == ([FOR_50, ROLLERS_FOR_100], [])


def test_a_whole_catalog_gives_its_roller_guides_their_distance_in_its_own_words(shared):
    """The codes here are made up, so only the series, and what the text says of them, can tell."""
    lines = read_file(shared / "vendors" / "thk_guides_ru.md", ReadOptions()).lines
    cell = Cell("X15")
    rows = [
        ExtractedRow("linear_guides", 0, cell, {"series": Value(name, "code"), "dynamic_load_n": Value(1e4, "printed")})
        for name in ("SRG", "SRN", "SRW", "SHS", "SRS", "HSR", "CSR", "SR")
    ]
    guides = with_rating_distances(rows, Document((Grid(((cell,),)),)), lines, None)
    ratings = [(row.get("dynamic_load_n"), row.get("dynamic_load_100km_n")) for row in guides.rows]
    assert ratings == [ROLLERS_FOR_100] * 3 + [FOR_50] * 5


@pytest.mark.parametrize(
    "sentence",
    [
        "The dynamic rating is the load for a life of 50 km (100 km for roller guides).",
        "The dynamic rating is for 50 km, or for 100 km on rollers.",
        "基本動額定負荷是指額定壽命為50km(滾柱式為100km)時的最大負荷。",
        "Динамическая грузоподъемность дана для 50.000 м (для роликовых направляющих 100.000 м).",
    ],
)
def test_a_distance_with_an_exception_for_rollers_is_that_of_balls(rated, sentence):
    lines = sentence, "# Guides", "# Ball guides LA", LA, "# Roller guides LB", LB
    assert rated(*lines) == ([FOR_50, ROLLERS_FOR_100], [])
