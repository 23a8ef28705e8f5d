"""Guides, bushings and support units. The figures are vendors' own, in mm, N, N·m and kg."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew_checks.fields import NEWTONS_PER_KGF as KGF
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.parts.laws import LAWS
from ballscrew_checks.parts.standards import standards
from ballscrew_checks.validate import examine_catalog
from tests.checks.tables import changed, check, frame, scaled, summary

C, C0 = "dynamic_load_n", "static_load_n"
GUIDES, BUSHINGS, SUPPORTS = "linear_guides", "linear_bearings", "support_units"
MOMENTS = ("roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm")
GUIDE = (
    *("size_mm", C, C0, *MOMENTS, "height_mm", "block_width_mm", "block_length_mm"),
    *("rail_width_mm", "rail_height_mm", "rail_pitch_mm", "block_mass_kg", "rail_mass_kg_per_m"),
)
BUSHING = ("bore_mm", "outer_diameter_mm", "length_mm", "ball_rows", C, C0, "mass_kg")
HOUSED = ("bore_mm", "length_mm", "width_mm", "height_mm", C, C0, "mass_kg")
SUPPORT = ("bore_mm", C, "permissible_load_n", "rigidity_n_per_um", "width_mm", "height_mm", "length_mm", "mass_kg")


def table(code, fields, *lines):
    return [{"model": code.format(line[0])} | dict(zip(fields, line, strict=True)) for line in lines]


def guides():
    return table(
        "G{}C",
        GUIDE,
        (15, 14200, 24200, 160, 175, 175, 24, 47, 64.4, 15, 13, 60, 0.23, 1.3),
        (20, 22300, 38400, 361, 334, 334, 30, 63, 79, 20, 16.5, 60, 0.46, 2.3),
        (25, 31700, 52400, 563, 566, 566, 36, 70, 92, 23, 20, 60, 0.72, 3.2),
        (30, 44800, 66600, 865, 786, 786, 42, 90, 106, 28, 23, 80, 1.34, 4.5),
        (35, 62300, 96600, 1530, 1380, 1380, 48, 100, 122, 34, 26, 80, 1.9, 6.2),
        (45, 82800, 126000, 2680, 2050, 2050, 60, 120, 140, 45, 32, 105, 3.24, 10.4),
        (55, 128000, 197000, 4900, 3960, 3960, 70, 140, 171, 53, 38, 120, 5.35, 14.5),
    )


def bushings(code="LM{}UU"):
    return table(
        code,
        BUSHING,
        (6, 12, 19, 4, 206, 265, 0.0085),
        (8, 15, 24, 4, 274, 392, 0.017),
        (10, 19, 29, 4, 372, 549, 0.036),
        (12, 21, 30, 4, 510, 784, 0.042),
        (16, 28, 37, 5, 774, 1180, 0.076),
        (20, 32, 42, 5, 882, 1370, 0.1),
        (25, 40, 59, 6, 980, 1570, 0.24),
        (30, 45, 64, 6, 1570, 2740, 0.27),
    )


def supports():
    return table(
        "BK{}",
        SUPPORT,
        (10, 6080, 3100, 65, 60, 39, 25, 0.39),
        (12, 6660, 3250, 88, 60, 43, 25, 0.41),
        (15, 7600, 4000, 100, 70, 48, 27, 0.57),
        (17, 13700, 5850, 125, 86, 64, 35, 1.27),
        (20, 12700, 7550, 140, 88, 60, 35, 1.19),
        (25, 20200, 11500, 190, 106, 80, 42, 2.3),
    )


SERIES = {GUIDES: guides(), BUSHINGS: bushings(), SUPPORTS: supports()}
DESIGNS = {
    "miniature": (GUIDES, "M{}C", GUIDE, (7, 980, 1240, 4.7, 2.84, 2.84, 8, 17, 22.5, 7, 4.8, 15, 0.01, 0.22)),
    "small wide": (GUIDES, "W{}C", GUIDE, (15, 6770, 9220, 199, 56.7, 56.7, 16, 60, 54.8, 42, 9.5, 40, 0.143, 2.86)),
    "wide": (GUIDES, "W{}CA", GUIDE, (27, 16000, 22700, 455, 187, 187, 27, 80, 72.8, 42, 15, 60, 0.47, 4.5)),
    "short radial": (GUIDES, "S{}V", GUIDE, (15, 9100, 9700, 56.2, 30.3, 18.9, 24, 34, 40.3, 15, 12.5, 60, 0.08, 1.2)),
    "roller": (GUIDES, "R{}L", GUIDE, (65, 352e3, 811e3, 30900, 41300, 41300, 90, 170, 380, 63, 54, 75, 22.3, 23.7)),
    "drawn cup": (BUSHINGS, "KH{}22", BUSHING, (12, 19, 28, 5, 620, 510, 0.0181)),
    "plastic cage": (BUSHINGS, "P{}A", BUSHING, (80, 120, 165, 7, 37500, 32000, 1.9)),
    "flanged": (BUSHINGS, "LMF{}UU", BUSHING, (6, 12, 19, 4, 200, 260, 0.0265)),
    "long": (BUSHINGS, "LM{}LUU", BUSHING, (60, 90, 209, 6, 7550, 20000, 3.5)),
    "inch": (BUSHINGS, "LMB12UU", BUSHING, (19.05, 31.75, 41.275, 5, 862, 1370, 0.104)),
    "housed": (BUSHINGS, "SC{}UU", HOUSED, (25, 67, 76, 51.5, 980, 1570, 0.6)),
    "four in a housing": (BUSHINGS, "Q{}", HOUSED, (50, 280, 280, 96, 30000, 28000, 14.99)),
    "thrust bearing": (SUPPORTS, "T{}", ("bore_mm", C, C0), (12, 18600, 24700)),
}  # fmt: skip


def cells(kind):
    return [(kind, name) for name in SERIES[kind][0] if name not in ("model", "size_mm")]


def fields_flagged(findings):
    return [(place, field.split(",")) for _, place, field in summary(findings)]


def is_one_flag_on(findings, model, name):
    return [(place, name in fields) for place, fields in fields_flagged(findings)] == [(model, True)]


@pytest.mark.parametrize("kind", SERIES)
@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_any_run_of_a_sound_series_raises_nothing(kind, count):
    rows = SERIES[kind]
    assert [check(rows[start : start + count], kind) for start in range(len(rows) - count + 1)] == [[]] * (
        len(rows) - count + 1
    )


@pytest.mark.parametrize("design", DESIGNS)
def test_each_known_design_passes_alone_and_fails_with_ten_times_its_rating(design):
    kind, code, fields, line = DESIGNS[design]
    rows = table(code, fields, line)
    assert check(rows, kind) == []
    assert is_one_flag_on(check(scaled(rows, 10, C), kind), rows[0]["model"], C)


@pytest.mark.parametrize(("kind", "name"), [cell for kind in SERIES for cell in cells(kind)])
@pytest.mark.parametrize("factor", [3, 1 / 3])
def test_a_threefold_fault_in_a_table_of_three_rows_is_one_flag_on_its_field(kind, name, factor):
    rows = SERIES[kind][1:4]
    spoiled = changed(rows, 1, **{name: rows[1][name] * factor})
    assert is_one_flag_on(check(spoiled, kind), rows[1]["model"], name)


@pytest.mark.parametrize(
    ("kind", "name"), [*cells(GUIDES), *(cell for cell in cells(BUSHINGS) if cell[1] != "ball_rows")]
)
def test_a_figure_a_third_too_low_in_a_series_is_one_flag_whose_range_is_near_the_right_value(kind, name):
    rows = SERIES[kind]
    (finding,) = check(changed(rows, 4, **{name: rows[4][name] * 2 / 3}), kind)
    assert is_one_flag_on([finding], rows[4]["model"], name)
    expected = finding.expected_value or math.sqrt(finding.expected_low * finding.expected_high)
    assert expected == pytest.approx(rows[4][name], rel=0.15)


def test_a_lone_bushing_of_four_kilograms_is_flagged_even_with_no_dimension_but_its_bore():
    row = {"model": "X10", "bore_mm": 10, C: 372, C0: 549, "mass_kg": 4}
    assert summary(check([row], BUSHINGS)) == [("part_mass", "X10", "mass_kg")]


def test_ball_rows_under_the_mass_heading_are_one_flag_on_the_table():
    (finding,) = check([row | {"mass_kg": row["ball_rows"]} for row in bushings()], BUSHINGS)
    assert (finding.row_id, finding.field, finding.diagnosis, finding.scale) == (
        None,
        "mass_kg",
        "another column",
        None,
    )


@pytest.mark.parametrize("code", ["LM{}UU", "X{}"])
@pytest.mark.parametrize("count", [1, 3, 8])
@pytest.mark.parametrize("factor", [KGF, 1 / KGF, 1000])
def test_ratings_in_another_unit_are_one_flag_with_the_factor(code, count, factor):
    (finding,) = check(scaled(bushings(code)[-count:], factor, C, C0), BUSHINGS)
    assert (finding.rule, finding.row_id, finding.field) == ("table_unit", None, f"{C},{C0}")
    assert finding.scale == pytest.approx(1 / factor)


def test_newtons_headed_as_kgf_hide_no_misprint_in_a_row():
    on_table, on_row = check(scaled(changed(bushings(), "LM16UU", **{C0: 1810}), KGF, C, C0), BUSHINGS)
    assert "N under a heading in kgf" in on_table.message
    assert is_one_flag_on([on_row], "LM16UU", C0)


def test_a_guides_ratings_and_moments_in_another_unit_are_one_flag():
    rows = [row | {"dynamic_load_100km_n": row[C] / 1.26} for row in guides()]
    names = (C, "dynamic_load_100km_n", C0, *MOMENTS)
    (finding,) = check(scaled(rows, 1 / KGF, *names), GUIDES)
    assert (finding.field, finding.scale) == (",".join(names), pytest.approx(KGF))


def test_masses_in_grams_are_one_flag():
    (finding,) = check(scaled(bushings(), 1000, "mass_kg"), BUSHINGS)
    assert (finding.rule, finding.field, finding.scale) == ("table_unit", "mass_kg", 0.001)


@pytest.mark.parametrize("kind", [GUIDES, BUSHINGS])
def test_swapped_columns_of_ratings_are_offered_exchanged_with_one_cause(kind):
    rows = SERIES[kind]
    findings = check([row | {C: row[C0], C0: row[C]} for row in rows], kind)
    assert [dict(each.expected_values) for each in findings] == [{C: row[C], C0: row[C0]} for row in rows]
    assert len({each.cause for each in findings}) == 1


@pytest.mark.parametrize("kind", SERIES)
def test_inches_under_a_heading_in_mm_are_one_flag(kind):
    names = [name for _, name in cells(kind) if name.endswith("_mm")]
    (finding,) = check(scaled(SERIES[kind], 1 / 25.4, *names), kind)
    assert (sorted(finding.field.split(",")), finding.scale) == (sorted(names), 25.4)


def test_the_moments_of_two_blocks_are_offered_no_factor():
    (finding,) = check(scaled(guides(), 5.5, *MOMENTS[1:]), GUIDES)
    assert (finding.field, finding.diagnosis, finding.scale) == (",".join(MOMENTS[1:]), "another column", None)


@pytest.mark.parametrize(
    ("kind", "taken"),
    [(GUIDES, {"block_mass_kg": "rail_mass_kg_per_m", "rail_mass_kg_per_m": "block_mass_kg"}), (BUSHINGS, {C0: C})],
)
def test_columns_that_were_taken_for_each_other_are_one_flag(kind, taken):
    (finding,) = check([row | {name: row[other] for name, other in taken.items()} for row in SERIES[kind]], kind)
    assert (finding.row_id, finding.diagnosis) == (None, "another column")
    assert taken.keys() <= {*finding.field.split(",")}


@pytest.mark.parametrize("kind", [GUIDES, BUSHINGS])
@pytest.mark.parametrize("source", [1, 3])
def test_a_row_with_the_ratings_of_its_neighbour_is_one_flag(kind, source):
    rows = SERIES[kind]
    (finding,) = check(changed(rows, 2, **{name: rows[source][name] for name in (C, C0)}), kind)
    assert is_one_flag_on([finding], rows[2]["model"], C)
    assert finding.diagnosis == "shifted row"


def test_a_misprint_on_a_line_of_several_models_is_one_flag_for_them_all():
    lines = [row | {"source_line": line} for line, row in enumerate(changed(bushings(), 3, **{C0: 284}))]
    rows = [row | {"model": row["model"].replace("LM", letters)} for row in lines for letters in ("LM", "LMB")]
    (finding,) = check(rows, BUSHINGS)
    assert (finding.field, finding.row_id, finding.other_row_ids) == (C0, "a/LM12UU/6", ("a/LMB12UU/7",))


def test_bushings_read_as_supports_are_one_flag():
    rows = [{"model": f"LF{row['bore_mm']}"} | {name: row[name] for name in ("bore_mm", C, C0)} for row in bushings()]
    (finding,) = check(rows, SUPPORTS)
    assert (finding.diagnosis, "linear bearings" in finding.message) == ("another kind", True)


def test_a_standard_size_is_grounds_for_a_doubt_and_never_an_offer():
    (finding,) = check(changed(bushings()[2:6], 1, length_mm=40), BUSHINGS)
    assert "30 mm in the trade's" in finding.message
    assert (finding.expected_value, finding.expected_low < 30 < finding.expected_high) == (None, True)


def test_a_series_of_a_vendors_own_dimensions_is_not_held_to_the_standard():
    assert check(scaled(bushings("X{}"), 1.3, "length_mm", "mass_kg"), BUSHINGS) == []


@pytest.mark.parametrize("count", [1, 8])
def test_a_bore_that_the_code_does_not_state_is_flagged(count):
    (finding,) = check(changed(bushings()[-count:], "LM30UU", bore_mm=35), BUSHINGS)
    assert (finding.rule, finding.expected_value) == ("bore_fits_code", 30)


def test_the_inner_dimension_is_blamed_where_the_other_figures_point_at_it():
    findings = check(changed(guides(), "G25C", rail_width_mm=230), GUIDES)
    assert summary(findings) == [("part_dimensions", "G25C", "rail_width_mm")]


def test_the_ratings_for_two_lives_must_agree():
    rows = [row | {"dynamic_load_100km_n": row[C] / 1.26} for row in guides()]
    assert check(rows, GUIDES) == []
    findings = check(changed(rows, "G25C", dynamic_load_100km_n=31700), GUIDES)
    assert summary(findings) == [("ratings_for_two_lives", "G25C", "dynamic_load_100km_n")]


def test_slides_of_several_lengths_are_no_measure_for_the_next_size():
    slides = table(
        "Z{}",
        ("size_mm", C, C0, "roll_moment_nm", "block_length_mm"),
        *((9, 1512, 1800, 12, 32), (9, 2394, 3400, 19, 55), (9, 3402, 5500, 33, 94)),
        *((12, 2772, 3300, 21, 37), (12, 3780, 5300, 36, 66), (12, 5922, 9700, 68, 126)),
        (15, 3528, 3900, 42, 52),
    )
    assert check(slides, GUIDES) == []
    assert check([slides[2], slides[3]], GUIDES) == []


@pytest.mark.parametrize("unit", [1, KGF])
def test_bushing_units_read_as_screws_are_one_flag_in_whatever_unit_was_guessed(unit):
    ratings = ((12, 1160, 980), (16, 1500, 1290), (20, 2240, 2040), (25, 3350, 3350), (30, 5600, 5700))
    sizes = ("nominal_diameter_mm", "shaft_diameter_mm")
    rows = [
        {"model": f"U{bore}-2LS", "lead_mm": 2, C: dynamic * unit, C0: static * unit} | dict.fromkeys(sizes, bore)
        for bore, dynamic, static in ratings
    ]
    (finding,) = check(rows)
    assert (finding.severity, finding.row_id, finding.diagnosis, finding.scale) == ("error", None, "another kind", None)


def test_only_a_figure_that_had_something_to_be_compared_with_counts_as_examined():
    def examined_by(rule, row):
        return {name for by, name in examine_catalog({BUSHINGS: frame([row])}).examined if by == rule}

    assert examined_by("part_mass", bushings()[2]) == {"mass_kg"}
    # Any bushing of that bore may weigh from a tenth to ten times as much.
    assert examined_by("part_mass", {"model": "X10", "bore_mm": 10, "mass_kg": 0.036}) == set()
    assert examined_by("ratings_fit_size", {"model": "X", C: 372}) == set()


@pytest.mark.parametrize("kind", SERIES)
def test_the_standard_sizes_obey_the_laws(kind):
    size = {GUIDES: "size_mm", BUSHINGS: "bore_mm", SUPPORTS: "number"}[kind]
    assert {name for law in LAWS[kind] for name in law.powers} <= KINDS[kind].by_name.keys()
    for standard in standards(kind):
        rows = [{"model": f"X{at}-{n}", size: at} | figures for n, (at, figures) in enumerate(standard.sizes)]
        assert (standard.name, summary(check(rows, kind))) == (standard.name, [])


@settings(max_examples=60, deadline=None, derandomize=True)
@given(data=st.data(), kind=st.sampled_from(list(SERIES)))
def test_any_figures_raise_the_same_flags_in_any_order_and_flag_no_cell_twice(data, kind):
    rows = SERIES[kind][: data.draw(st.integers(1, 6))]
    figures = st.none() | st.sampled_from([0, -1, math.inf, 1e-300, 1e300]) | st.floats(0.001, 1e6)
    cell = st.tuples(st.integers(0, len(rows) - 1), st.sampled_from([*rows[0]][1:]), figures)
    for index, name, value in data.draw(st.lists(cell, max_size=6)):
        rows = changed(rows, index, **{name: value})
    table_ = frame(rows)
    found = [
        sorted(
            (each.row_id or "", name)
            for each in examine_catalog({kind: order}).findings
            for name in each.field.split(",")
        )
        for order in (table_, table_[::-1])
    ]
    assert found[0] == found[1] == sorted(set(found[0]))


def test_a_short_bushing_under_the_code_of_the_standard_one_is_flagged():
    short = table("LM{}UU", BUSHING, (8, 15, 17, 4, 176, 216, 0.011))
    (finding,) = check(bushings() + short, BUSHINGS)
    assert (finding.rule, finding.field, finding.printed_value) == ("ratings_rise_with_size", f"{C},{C0}", 176)


@pytest.mark.parametrize("misprint", [{C: 317000}, {C: 52400, C0: 31700}])
def test_a_rating_for_100_km_that_follows_a_misprint_does_not_stop_its_correction(misprint):
    rows = [row | {"dynamic_load_100km_n": row[C] / 1.26} for row in changed(guides(), "G25C", **misprint)]
    assert [finding.expected_value for finding in check(rows, GUIDES)] == [31700]


@pytest.mark.parametrize(("bore", "flagged"), [(12, []), (10, []), (16, ["bore_fits_code"])])
def test_a_support_of_unknown_side_has_the_bore_of_its_code_or_that_of_a_floating_one(bore, flagged):
    rows = changed(table("X{}", ("bore_mm",), (12,), (15,), (20,), (25,)), 0, bore_mm=bore)
    assert [finding.rule for finding in check(rows, SUPPORTS)] == flagged
