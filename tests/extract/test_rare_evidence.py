"""Evidence that none of the catalogs at hand needs, each with the ordinary table that it is there for."""

import pytest


def values(extraction, *names, table="ball_screw_rows"):
    return [tuple(row[name] for name in names) for row in extraction.tables[table]]


def test_the_code_that_spells_out_the_size_is_the_model_and_not_the_article(read):
    extraction = read("""
        Part No. | Model | Lead | Ca (kN) | C0a (kN)
        QA-77 | XB1605-4 | 5 | 13.5 | 29.9
        QA-78 | XB2005-4 | 5 | 15.2 | 38
        """)
    assert values(extraction, "model") == [("XB1605-4",), ("XB2005-4",)]


def test_the_flange_is_not_the_nut_where_the_nuts_own_symbol_is_obscured(read):
    extraction = read("""
        Model | Lead | Dynamic load (kN) | Static load (kN) | Spigot D | D1
        SFU1605-4 | 5 | 13.5 | 29.9 | 28 | 48
        SFU2005-4 | 5 | 15.2 | 38 | 36 | 58
        """)
    assert values(extraction, "nut_diameter_mm") == [(None,), (None,)]


def test_a_bolt_circle_lies_outside_the_nut(read):
    extraction = read("""
        Model | Lead | Ca (kN) | C0a (kN) | D | A | D2
        SFU2505-4 | 5 | 16.9 | 48 | 42 | 62 | 43
        SFU3205-4 | 5 | 18.9 | 62 | 54 | 80 | 55
        """)
    assert values(extraction, "flange_diameter_mm", "bolt_circle_mm") == [(62, None), (80, None)]


def test_a_rating_for_another_life_does_not_stand_in_for_a_missing_one(read):
    extraction = read("""
        Model | Lead | Dynamic load at 10 million rev (kN) | C0a (kN)
        SFU1605-4 | 5 | 6.3 | 29.9
        SFU2005-4 | 5 | 7.1 | 38
        """)
    assert values(extraction, "dynamic_load_n", "static_load_n") == [(None, 29900), (None, 38000)]


def test_ratings_in_two_units_are_one_pair(read):
    extraction = read("""
        Model | Lead | Ca (N) | Ca (kgf) | C0a (N) | C0a (kgf)
        SFU1605-4 | 5 | 13500 | 1380 | 29900 | 3050
        SFU2005-4 | 5 | 15200 | 1550 | 38000 | 3870
        """)
    assert values(extraction, "dynamic_load_n", "static_load_n") == [(13500, 29900), (15200, 38000)]
    assert values(extraction, "status", table="source_tables") == [("read",)]


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Zork (kN) | L | Qux (kN)", "13.5 | 50 | 29.9", "15.2 | 51 | 38"),
        ("Zork (kN) | Qux (kgf)", "13.5 | 3050", "15.2 | 3870"),
    ],
)
def test_unknown_forces_are_no_ratings_if_they_stand_apart_or_differ_in_unit(read, headings, first, second):
    extraction = read(f"""
        Model | Lead | {headings}
        SFU1605-4 | 5 | {first}
        SFU2005-4 | 5 | {second}
        """)
    assert not any(any(row) for row in values(extraction, "dynamic_load_n", "static_load_n"))


def test_values_alone_tell_which_of_two_unknown_forces_is_the_static_rating(read):
    extraction = read("""
        Model | Lead | Zork (kN) | Qux (kN)
        SFU1605-4 | 5 | 19.9 | 13.5
        SFU2005-4 | 5 | 24 | 15.2
        """)
    assert values(extraction, "dynamic_load_n", "static_load_n") == [(13500, 19900), (15200, 24000)]


def test_codes_that_state_turns_are_screws_without_a_column_for_the_lead(read):
    extraction = read("""
        Model | D | L | A | Da | C (kN) | C0 (kN)
        XB1605-4 | 28 | 50 | 48 | 3.175 | 13.5 | 29.9
        XB2005-4 | 36 | 51 | 58 | 3.175 | 15.2 | 38
        """)
    assert values(extraction, "lead_mm") == [(5,), (5,)]


def test_roller_screws_are_no_ball_screws(read):
    extraction = read("""
        Model | Lead | Number of rollers | Ca (kN) | C0a (kN)
        XR2005-4 | 5 | 9 | 43 | 67
        XR2505-4 | 5 | 10 | 63 | 108
        """)
    assert not extraction.tables["ball_screw_rows"]


def test_a_title_about_blocks_and_rails_speaks_for_guides(read):
    extraction = read("""
        Blocks and rails
        Model | C (kN) | C0 (kN)
        QX15 | 11.4 | 17
        QX25 | 26.5 | 36.5
        """)
    assert values(extraction, "size_mm", table="linear_guide_rows") == [(15,), (25,)]


def test_the_fields_that_a_sidecar_maps_speak_for_their_kind(read):
    table = "Model | Zork | Qux | C (N) | C0 (N)\nQX15 | 34 | 61 | 11400 | 17000\nQX25 | 48 | 84 | 26500 | 36500"
    extraction = read(table, '[headings]\nZork = "block_width_mm"\nQux = "block_length_mm"')
    assert values(extraction, "block_width_mm", table="linear_guide_rows") == [(34,), (48,)]


def test_a_bolt_hole_is_not_the_shaft_where_no_size_can_check_it(read):
    extraction = read("""
        Part No. | Halkaisija d | Lead | Dynamic load (kN) | Static load (kN) | d1
        AB-7 | 32 | 10 | 19.8 | 53.8 | 9
        AB-8 | 40 | 10 | 31.7 | 88.3 | 11
        """)
    assert values(extraction, "shaft_diameter_mm") == [(None,), (None,)]
