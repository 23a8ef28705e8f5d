"""Damage that is undone, misprints that are not, and doubts that are said."""

import pytest

from ballscrew.errors import InputError

KGF = 9.80665
HEAD = "Model | Shaft diameter | Lead | Ball diameter | Ca (kN) | C0a (kN) | Nut length\n"
ROWS = [
    "BS1605-3 | 16 | 5 | 3.175 | 7.6 | 17.5 | 50",
    "BS2005-3 | 20 | 5 | 3.175 | 11.1 | 23.3 | 51",
    "BS2505-3 | 25 | 5 | 3.175 | 12.6 | 30.5 | 52",
    "BS3205-3 | 32 | 5 | 3.175 | 14.2 | 40.7 | 53",
]
TABLE = HEAD + "\n".join(ROWS)


def column(extraction, field, table="ball_screw_rows"):
    return [row[field] for row in extraction.tables[table]]


def raised(extraction, severity="warning"):
    return sorted({finding.rule for finding in extraction.findings if finding.severity == severity})


def origins(extraction, field):
    return [value["origin"] for value in extraction.tables["source_values"] if value["field"] == field]


def test_every_value_has_a_source(read):
    extraction = read(TABLE)
    row = extraction.tables["ball_screw_rows"][1]
    sources = {each["field"]: each for each in extraction.tables["source_values"] if each["row_id"] == row["row_id"]}
    located = {"row_id", "catalog_id", "table_id", "source_line", "source_page", "vendor"}
    assert sources.keys() == {name for name, value in row.items() if value is not None} - located
    rating = sources["dynamic_load_n"]
    assert (rating["printed_text"], rating["printed_unit"], rating["source_line"], rating["source_column"]) == (
        "11.1",
        "kN",
        3,
        5,
    )


def test_without_a_sidecar_the_file_names_the_vendor_and_its_headings_the_language(read):
    (catalog,) = read(TABLE).tables["catalogs"]
    assert (catalog["catalog_id"], catalog["vendor"], catalog["language"]) == ("acme", "acme", "en")


def test_row_ids_survive_moved_rows_and_changed_ratings(read):
    before = read(TABLE)
    after = read("A new title\n" + HEAD + "\n".join(reversed(ROWS)).replace("11.1", "11.9"))
    assert column(before, "row_id") == column(after, "row_id")[::-1]


def test_headings_repeated_mid_table_are_no_row(read):
    extraction = read(HEAD + "\n".join([*ROWS[:2], HEAD.strip(), *ROWS[2:]]))
    assert column(extraction, "dynamic_load_n") == [7600, 11100, 12600, 14200]


def test_new_headings_mid_table_bring_their_own_unit(read):
    extraction = read(
        HEAD + "\n".join([*ROWS[:2], HEAD.strip().replace("kN", "N"), "BS2505-3 | 25 | 5 | 3.175 | 12600 | 30500 | 52"])
    )
    assert column(extraction, "dynamic_load_n") == [7600, 11100, 12600]


def test_a_table_goes_on_without_its_headings(read):
    extraction = read(HEAD + "\n".join([*ROWS[:2], "Page 2", *ROWS[2:]]))
    assert column(extraction, "static_load_n") == [17500, 23300, 30500, 40700]


def test_a_unit_line_holds_where_its_table_goes_on(read):
    extraction = read("Unit: kN\n" + HEAD.replace(" (kN)", "") + "\n".join([*ROWS[:2], "Page 2", *ROWS[2:]]))
    assert column(extraction, "static_load_n") == [17500, 23300, 30500, 40700]
    assert [finding.rule for finding in extraction.findings] == ["facts_missing"]


def test_a_shifted_row_moves_back_and_its_lost_cell_stays_null(read):
    extraction = read(
        TABLE.replace("BS2505-3 | 25 | 5 | 3.175 | 12.6 | 30.5 | 52", "BS2505-3 | | 25 | 5 | 3.175 | 12.6 | 30.5")
    )
    assert column(extraction, "dynamic_load_n")[2] == 12600
    assert column(extraction, "nut_length_mm") == [50, 51, None, 53]
    assert origins(extraction, "dynamic_load_n")[2] == "shifted"


def test_a_misprint_beside_an_empty_cell_moves_nothing(read):
    extraction = read(TABLE.replace("3.175 | 12.6 | 30.5", "| 1.26 | 30.5"))
    row = extraction.tables["ball_screw_rows"][2]
    assert (row["ball_diameter_mm"], row["dynamic_load_n"], row["static_load_n"]) == (None, 1260, 30500)


def test_a_small_size_among_large_ones_keeps_its_cells(read):
    extraction = read(
        """
        Model | Lead | Ball diameter | Ca (N) | C0a (N) | Rigidity (N/µm) | Nut length
        BS4010-5 | 10 | 6.35 | 52700 | 141100 | 750 | 103
        BS0401-3 | 1 | | 275 | 398 | |
        BS5010-5 | 10 | 6.35 | 58200 | 176400 | 880 | 103
        """
    )
    assert column(extraction, "dynamic_load_n") == [52700, 275, 58200]


def test_a_wrong_lead_in_an_unmerged_column_stays_as_printed(read):
    extraction = read(TABLE.replace("BS2505-3 | 25 | 5", "BS2505-3 | 25 | 10"))
    assert column(extraction, "lead_mm") == [5, 5, 10, 5]
    assert column(extraction, "code_lead_mm") == [5, 5, 5, 5]


def test_the_model_code_settles_a_merged_cell_on_the_wrong_row(read):
    extraction = read(
        HEAD
        + """BS1605-3 | 15 | 5 | 3.175 | 7.6 | 17.5 | 50
        BS1610-3 | | 10 | 3.175 | 7.1 | 16.5 | 57
        BS2005-3 | 20 | 5 | 3.175 | 11.1 | 23.3 | 51
        BS2505-3 | | 5 | 3.175 | 12.6 | 30.5 | 52
        BS2510-3 | 25 | 10 | 4.762 | 19.1 | 38 | 85"""
    )
    assert column(extraction, "shaft_diameter_mm") == [15, 15, 20, 25, 25]
    assert column(extraction, "nominal_diameter_mm") == [16, 16, 20, 25, 25]


def test_a_whole_table_in_the_wrong_unit_stays_as_printed(read):
    assert column(read(TABLE.replace("kN", "N")), "dynamic_load_n") == [7.6, 11.1, 12.6, 14.2]


def test_several_models_in_one_cell_share_or_split_their_values(read):
    extraction = read(HEAD + "BS 2505-5 BD 2505-5 | 25 | 5 | 3.175 | 16.7 9.2 | 44 22 | 55")
    assert column(extraction, "model") == ["BS2505-5", "BD2505-5"]
    assert column(extraction, "dynamic_load_n") == [16700, 9200]
    assert column(extraction, "nut_length_mm") == [55, 55]


def test_a_code_printed_with_two_nuts_gives_two_variants(read):
    extraction = read(TABLE + "\nBS3205-3 | 32 | 5 | 3.175 | 14.2 | 40.7 | 60")
    assert column(extraction, "variant") == [None, None, None, "nut_length_mm=53", "nut_length_mm=60"]


def test_titles_give_process_and_preload(read):
    extraction = read(f"Rolled ball screws\n{HEAD}{ROWS[0]}\nGround ball screws, preloaded\n{HEAD}{ROWS[0]}")
    assert column(extraction, "process") == ["rolled", "ground"]
    assert column(extraction, "preloaded") == [None, True]


@pytest.mark.parametrize(("printed", "newtons"), [((780, 1790), KGF), ((7600, 17500), 1), ((7.6, 17.5), 1000)])
def test_a_missing_unit_is_inferred_from_the_geometry_and_flagged(read, printed, newtons):
    extraction = read(HEAD.replace(" (kN)", "") + "BS1605-3 | 16 | 5 | 3.175 | {} | {} | 50".format(*printed))
    assert column(extraction, "static_load_n") == [pytest.approx(printed[1] * newtons)]
    assert raised(extraction) == ["unit_inferred"]


def test_a_unit_line_or_the_sidecar_gives_the_unit(read):
    table = HEAD.replace(" (kN)", "") + "BS1605-3 | 16 | 5 | 3.175 | 780 | 1790 | 50"
    for extraction in (read("Unit: kgf\n" + table), read(table, 'load_unit = "kgf"')):
        assert column(extraction, "dynamic_load_n") == [pytest.approx(780 * KGF)]
        assert raised(extraction) == []


@pytest.mark.parametrize(
    ("unit", "printed"),
    [("N", "14,200"), ("N", "14.200"), ("N", "14 200"), ("kN", "14,200"), ("kN", "14,2"), ("N", "１４２００")],
)
def test_physics_tells_thousands_from_decimals(read, unit, printed):
    extraction = read(f"Model | Lead | Ca ({unit}) | C0a ({unit})\nBS2505-3 | 5 | {printed} | {printed}")
    assert column(extraction, "dynamic_load_n") == [14200]


def test_a_cell_that_is_no_number_is_flagged_and_kept(read):
    extraction = read(TABLE.replace("12.6", "l2.6"))
    assert column(extraction, "dynamic_load_n")[2] is None
    assert column(extraction, "attributes")[2] == {"Ca (kN)": "l2.6"}
    assert raised(extraction) == ["value_unreadable"]


def test_a_row_without_a_model_is_reported(read):
    extraction = read(TABLE.replace("BS2505-3", ""))
    (table,) = extraction.tables["source_tables"]
    assert (table["status"], table["rows_found"], table["rows_read"]) == ("partial", 4, 3)
    assert "line 4" in table["reason"]
    assert raised(extraction) == ["tables_unread"]


def test_ratings_with_nothing_to_name_them_by_are_reported(read):
    extraction = read(f"{TABLE}\nOther nuts\nCa | Coa\n780 | 1790\n1130 | 2380")
    assert column(extraction, "status", "source_tables") == ["read", "unread"]


def test_an_unknown_heading_is_named_with_the_line_that_maps_it(read):
    table = TABLE.replace("Ca (kN)", "Tragzahl (kN)")
    (finding,) = (finding for finding in read(table).findings if finding.rule == "heading_unknown")
    line = finding.message.rpartition(": ")[2]
    assert line == '"Tragzahl (kN)" = "dynamic_load_n"'
    assert column(read(table, f"[headings]\n{line}"), "dynamic_load_n")[0] == 7600


def test_rated_products_of_no_known_kind_are_flagged_until_the_sidecar_names_it(read):
    table = "Model | Ca (N) | C0a (N)\nZX-7 | 7600 | 17500\nZX-9 | 11100 | 23300"
    assert raised(read(table)) == ["kind_unknown"]
    assert column(read(table, '[kinds]\nball_screws = ["ZX"]'), "static_load_n") == [17500, 23300]


@pytest.mark.parametrize(
    "table",
    [
        "Trapezoidal screws\nModel | Lead | Dynamic load (kN) | Static load (kN)\nTR16X4 | 4 | 6.6 | 17",
        "Ball screw support bearings\nBearing No. | d | Ca (N) | Rigidity (N/µm)\n15TB47 | 15 | 21900 | 750",
    ],
)
def test_things_rated_like_ball_screws_are_not_ball_screws(read, table):
    extraction = read(table)
    assert column(extraction, "status", "source_tables") == ["read"]
    assert extraction.tables["ball_screw_rows"] == []


def test_a_table_with_balls_outlives_a_title_about_trapezoidal_screws(read):
    extraction = read(f"Trapezoidal screws\nModel | Lead | Length\nTR16X4 | 4 | 1000\nNuts\n{TABLE}")
    assert column(extraction, "dynamic_load_n") == [7600, 11100, 12600, 14200]


def test_the_key_to_an_order_code_is_no_title(read):
    assert column(read(f"G (P): ground F (T): other\nBall screws\n{HEAD}{ROWS[0]}"), "process") == [None]


def test_section_rows_give_the_process(read):
    extraction = read(f"{HEAD}Rolled ||||||\n{ROWS[0]}\nGround ||||||\n{ROWS[0]}")
    assert column(extraction, "process") == ["rolled", "ground"]


def test_a_series_column_completes_the_model(read):
    extraction = read("Series | Size | Ca (N) | C0a (N)\nBS | 1605-4 | 7600 | 17500\n | 2005-4 | 11100 | 23300")
    assert column(extraction, "model") == ["BS1605-4", "BS2005-4"]


def test_a_model_in_two_columns_under_one_heading_is_one_code(read):
    extraction = read("Model | Model | Ca (N) | C0a (N)\nBS | 1605-4 | 7600 | 17500\nBS | 2005-4 | 11100 | 23300")
    assert column(extraction, "model") == ["BS1605-4", "BS2005-4"]


def test_a_guides_rating_distance_comes_from_its_heading_or_is_a_recorded_assumption(read):
    table = "Linear guides\nModel | Dynamic load {} (kN) | Static load C0 (kN)\nLG15C | 11.3 | 24.2"
    stated, assumed = read(table.format("C100")), read(table.format("C"))
    assert column(stated, "dynamic_load_100km_n", "linear_guide_rows") == [11300]
    assert column(assumed, "dynamic_load_n", "linear_guide_rows") == [11300]
    assert (raised(stated, "info"), raised(assumed, "info")) == ([], ["rating_distance_assumed"])


FACING = "\nUnit: mm\nNut diameter | Flange diameter | Nut mass (kg)\n"
NUTS = ["28 | 48 | 0.2", "36 | 58 | 0.3", "40 | 62 | 0.4", "50 | 80 | 0.7"]


def test_a_facing_page_is_joined(read):
    extraction = read(TABLE + FACING + "\n".join(NUTS))
    assert column(extraction, "nut_diameter_mm") == [28, 36, 40, 50]
    assert column(extraction, "status", "source_tables") == ["read", "joined"]


@pytest.mark.parametrize(
    ("nuts", "cause"),
    [(NUTS[:3], "3 rows for 4"), (["180 | 240 | 25"] * 4, "does not fit"), (NUTS[::-1], "does not fit")],
)
def test_a_facing_page_that_disagrees_is_reported_and_not_joined(read, nuts, cause):
    extraction = read(TABLE + FACING + "\n".join(nuts))
    assert column(extraction, "nut_diameter_mm") == [None] * 4
    assert cause in column(extraction, "reason", "source_tables")[1]


def test_a_facing_page_may_be_the_one_that_names_the_models(read):
    left = "\n".join(line.partition("|")[2] for line in TABLE.split("\n"))
    right = [f"{row.partition('|')[0]} | {nut}" for row, nut in zip(ROWS, NUTS, strict=True)]
    extraction = read(left + FACING.replace("Nut diameter", "Model | Nut diameter") + "\n".join(right))
    assert column(extraction, "model") == ["BS1605-3", "BS2005-3", "BS2505-3", "BS3205-3"]
    assert column(extraction, "nut_diameter_mm") == [28, 36, 40, 50]


def test_a_row_of_totals_is_no_product(read):
    extraction = read(TABLE + "\nTotal | 93 | 20 | 12.7 | 45.5 | 112 | 206")
    assert len(column(extraction, "model")) == 4
    assert column(extraction, "status", "source_tables") == ["read"]


def test_spline_and_bearing_ratings_are_not_the_screws(read):
    extraction = read(
        """
        Model | Lead | Load rating | | Support bearing |
         | | Ca (kN) | C0a (kN) | Ca (kN) | C0a (kN)
        BR1616 | 16 | 3.9 | 7.2 | 8.7 | 10.5
        Spline
        Model | Ball spline |
         | C (kN) | C0 (kN)
        BR1616 | 7.1 | 12.6
        """
    )
    assert (column(extraction, "dynamic_load_n"), column(extraction, "static_load_n")) == ([3900], [7200])
    assert column(extraction, "kind", "other_part_rows") == ["spline"]


def test_a_card_takes_its_model_from_its_title(read):
    extraction = read(
        """
        # BK1205-2.5 ball screw
        Lead (mm) | 5 |
        Clearance symbol | G0 | G2
        Dynamic load rating (kN) | 2.3 | 3.7
        Static load rating (kN) | 3.2 | 6.4
        """
    )
    assert column(extraction, "model") == ["BK1205-2.5"] * 2
    assert (column(extraction, "variant"), column(extraction, "static_load_n")) == (["G0", "G2"], [3200, 6400])


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Nothing but words.", "has no tables"), ("Year | Sales\n2024 | 10\n2025 | 12", "no table in it could be read")],
)
def test_a_file_without_products_is_an_error_that_names_it(read, text, cause):
    with pytest.raises(InputError, match=rf"acme\.txt: {cause}"):
        read(text)


@pytest.mark.parametrize(
    ("sidecar", "cause"),
    [
        ("vendor = ", "not valid TOML"),
        ('vendr = "A"', "vendr: unknown name; did you mean vendor"),
        ('load_unit = "stone"', "load_unit: 'stone' is not one of"),
        ('min_rows = "9"', "min_rows: must be a whole number"),
        ('[headings]\n"A" = "dynamic_load"', "did you mean dynamic_load_n"),
        ("[[facts]]\nset = { dn_limit = 7 }", r"facts\[1\].set.dn_limit: must be a number from"),
        ("min_rows = 9", "gave 4 product rows"),
    ],
)
def test_a_bad_sidecar_is_an_error_that_names_the_key(read, sidecar, cause):
    with pytest.raises(InputError, match=cause):
        read(TABLE, sidecar)


def test_a_sidecars_facts_give_limits_by_series_and_process(read):
    sidecar = '[[facts]]\nseries = ["BS"]\nprocess = "rolled"\nset = { dn_limit = 50000 }'
    extraction = read(f"Rolled ball screws\n{HEAD}{ROWS[1]}\nGround ball screws\n{HEAD}{ROWS[1]}", sidecar)
    assert column(extraction, "dn_limit") == [50000, None]
    assert column(extraction, "dn_speed_rpm")[0] == pytest.approx(50000 / 23.175, abs=0.1)
