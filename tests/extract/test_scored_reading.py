"""Kinds, columns and models that are settled by evidence taken together. The figures are of the usual size."""

import pytest

KGF = 9.80665

NUTS = """
    Model | Nominal Dia. | Lead | Ball Dia. | Circuits | Dynamic Load C (kgf) | Static Load Co (kgf) | Nut D
    16-5T3 | 16 | 5 | 3.175 | 3 | 731 | 1331 | {0}
    20-5T4 | 20 | 5 | 3.175 | 4 | 1091 | 2356 | {1}
"""


def rows(extraction, table="ball_screw_rows", *names):
    return [tuple(row[name] for name in names) for row in extraction.tables[table]]


def statuses(extraction):
    return [table["status"] for table in extraction.tables["source_tables"]]


def test_bolt_spacing_is_not_the_rating_of_the_same_letter(read):
    extraction = read("""
        Model | Shaft dia. | W | L | B | C | c(kgf) | co(kgf) | Weight (g)
        SBR16UU | 16 | 45 | 45 | 32 | 30 | 59 | 91 | 150
        SBR20UU | 20 | 48 | 50 | 35 | 35 | 88 | 140 | 200
        SBR25UU | 25 | 60 | 65 | 40 | 40 | 100 | 160 | 450
        """)
    assert rows(extraction, "linear_bearing_rows", "dynamic_load_n")[0] == (pytest.approx(59 * KGF),)
    assert not extraction.tables["linear_guide_rows"] and not extraction.tables["ball_screw_rows"]


@pytest.mark.parametrize(
    "headings",
    ["Cr (kN) | C0r (kN)", "ca (kN) | coa (kN)", "Load Rating C(kN) | Load Rating C0(kN)", "Ca (K N) | C0A (k N)"],
)
def test_ratings_under_other_symbols(read, headings):
    extraction = read(f"""
        Model | d | Lead | {headings}
        SFU1605-4 | 16 | 5 | 13.5 | 29.9
        SFU2005-4 | 20 | 5 | 15.2 | 38
        """)
    assert rows(extraction, "ball_screw_rows", "dynamic_load_n", "static_load_n")[1] == (15200, 38000)


def test_values_and_units_place_ratings_under_unknown_words_and_say_so(read):
    extraction = read("""
        Tyyppi | Halkaisija | Nousu | Kantavuus (kN) | Lepokuorma (kN)
        SFU1605-4 | 16 | 5 | 13.5 | 29.9
        SFU2005-4 | 20 | 5 | 15.2 | 38
        SFU3210-4 | 32 | 10 | 47.4 | 119.7
        """)
    found = rows(extraction, "ball_screw_rows", "model", "lead_mm", "dynamic_load_n", "static_load_n")
    assert found[2] == ("SFU3210-4", 10, 47400, 119700)
    assert "heading_unknown" in {finding.rule for finding in extraction.findings if finding.severity == "warning"}


def test_supports_without_ratings_are_supports(read):
    extraction = read("""
        Model No. | d1 | L | B | H
        BK10 | 10 | 25 | 60 | 39
        BK12 | 12 | 25 | 60 | 43
        BK15 | 15 | 27 | 70 | 48
        """)
    assert rows(extraction, "support_unit_rows", "model", "bore_mm", "dynamic_load_n")[1] == ("BK12", 12, None)


def test_bolt_holes_are_not_a_supports_bore(read):
    extraction = read("""
        Model No. | d1 | L | B | H
        FF10 | 8.4 | 12 | 35 | 43
        FF12 | 8.4 | 15 | 42 | 52
        FF15 | 10.5 | 17 | 52 | 63
        """)
    assert rows(extraction, "support_unit_rows", "bore_mm") == [(None,)] * 3


def test_a_sentence_above_a_table_is_no_title_and_the_series_may_end_the_code(read):
    extraction = read("""
        The bearing is preloaded by an XYZ lock nut
        Model | Lead | Ca (kN) | C0a (kN)
        R16-05T3-ABC | 5 | 9.6 | 12.7
        R20-05T4-ABC | 5 | 13.9 | 21.8
        """)
    assert rows(extraction, "ball_screw_rows", "series", "preloaded") == [("ABC", None)] * 2


def test_one_code_with_two_bores_is_two_rows(read):
    extraction = read("""
        Model No. | d1 | L | B | H
        FK12 | 5 | 16.5 | 26 | 34
        FK10 | 10 | 27 | 42 | 52
        FK12 | 12 | 27 | 44 | 54
        """)
    assert rows(extraction, "support_unit_rows", "model", "bore_mm") == [("FK12", 5), ("FK10", 10), ("FK12", 12)]


def test_of_several_code_columns_the_block_is_the_product(read):
    extraction = read("""
        Part No. | Part No. | Part No. | Shaft | Load rating | Load rating | Dimension (mm) | Part No.
        Rail | XY | Case | d (mm) | C (N) | Co (N) | W | Part No.
        TBR16S | QR16 | TBR16UU | 16 | 392 | 490 | 62 | TBR16UU
        TBR20S | QR20 | TBR20UU | 20 | 784 | 1176 | 68 | TBR20UU
        """)
    assert rows(extraction, "linear_bearing_rows", "model", "static_load_n") == [("TBR16UU", 490), ("TBR20UU", 1176)]


def test_cam_followers_are_no_ball_screws(read):
    extraction = read("""
        Cam Follower Model CF
        Model No. | Stud diameter d | Outer diameter D | Basic load rating C (kN) | Basic load rating C0 (kN)
        CF10 | 10 | 22 | 5.33 | 6.78
        CF12 | 12 | 30 | 7.87 | 9.79
        CF16 | 16 | 35 | 12 | 18.3
        """)
    assert not extraction.tables["ball_screw_rows"]


def test_ratings_in_a_second_table_are_joined_by_size(read):
    extraction = read("""
        Miniature linear guides
        Model | H | W | L1 | Rail width W1
        SSEB8 | 8 | 17 | 23.6 | 7
        SSEB10 | 10 | 20 | 30 | 9
        SSEB13 | 13 | 27 | 33.9 | 12

        H | Basic load rating C (dynamic) kN | Basic load rating Co (static) kN
        8 | 0.9 | 1.5
        10 | 1.5 | 2.5
        13 | 2.2 | 3.3
        """)
    assert rows(extraction, "linear_guide_rows", "model", "dynamic_load_n")[2] == ("SSEB13", 2200)


@pytest.mark.parametrize("hand", ["", "R"])
def test_a_code_without_its_series_takes_the_titles(read, hand):
    titled = "\n    FSI TYPE" + NUTS.format(30, 34) + "\n    FSC TYPE" + NUTS.format(28, 36)
    extraction = read(titled.replace("16-5T3", f"{hand}16-5T3").replace("20-5T4", f"{hand}20-5T4"))
    assert rows(extraction, "ball_screw_rows", "series", "nut_diameter_mm")[::2] == [("FSI", 30), ("FSC", 28)]


def test_a_force_that_fills_no_field_makes_its_table_partial(read):
    table = """
        Model | Lead | Ca (kN) | C0a (kN) | {}
        BS1605-3 | 5 | 7.6 | 17.5 | 2.1
        BS2005-3 | 5 | 11.1 | 23.3 | 2.9
        """
    assert statuses(read(table.format("Wedge (kN)"))) == ["partial"]
    assert statuses(read(table.format("Wedge (mm)"))) == ["read"]


def test_a_misprint_under_clear_headings_does_not_move_the_ratings_to_other_columns(read):
    extraction = read("""
        Model | Lead | Ca (kN) | C0a (kN) | Rigidity K (N/µm) | Nut diameter | L
        SFU4005-4 | 5 | 20.69 | 78.34 | 618 | 63 | 55
        SFU4010-4 | 10 | 529.5 | 152.3 | 716 | 63 | 93
        """)
    assert rows(extraction, "ball_screw_rows", "dynamic_load_n") == [(20690,), (529500,)]


def test_a_rating_that_two_headings_name_is_doubted(read):
    extraction = read("""
        Model | Lead | Dynamic load (kN) | Static load (kN) | D | Ca (kN)
        SFU1605-4 | 5 | 13.5 | 29.9 | 28 | 10.7
        SFU2005-4 | 5 | 15.2 | 38 | 36 | 12.1
        """)
    assert ("reading_uncertain", "dynamic_load_n") in {(each.rule, each.field) for each in extraction.findings}


def test_a_row_that_gives_no_product_is_reported(read):
    extraction = read("""
        Model | Lead | Ca (kN) | C0a (kN)
        BS1605-3 | 5 | 7.6 | 17.5
        ??? | 10 | 9.9 | 19.5
        BS2005-3 | 5 | 11.1 | 23.3
        """)
    [table] = extraction.tables["source_tables"]
    assert (table["status"], table["rows_found"], table["rows_read"]) == ("partial", 3, 2)
    assert "line 3" in table["reason"]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Room,Phone,Lead\nID204,B12,4411,ID101\nID205,B14,4412,ID101\nID211,C2,4417,ID102\n",
        "Code,Departs,Rail,Load\nIC204,08:15,4,52\nIC206,09:15,4,52\nRE17,09:40,2,71\n",
    ],
    ids=["staff list", "timetable"],
)
def test_a_document_without_motion_parts_gives_no_parts(ballscrew, tmp_path, text):
    (tmp_path / "office.csv").write_text(text)
    result = ballscrew("extract", tmp_path / "office.csv", "--kind", "other_parts")
    assert (result.returncode, result.stdout) == (1, "")
    assert "office.csv: no table in it could be read as products" in result.stderr
