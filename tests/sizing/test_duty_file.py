import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew import InputError
from ballscrew.sizing.duty_file import load_duty, parse_duty, parse_duty_text
from ballscrew.sizing.duty_keys import duty_keys, examples, reference, template
from tests.conftest import ROOT
from tests.sizing.axis import AXIS, MOTION, steady, without

PHASE = {"load_n": 100, "speed_m_s": 0.1, "time_percent": 50}
LAYOUT = {"block_spacing_mm": 100, "rail_spacing_mm": 100}


@pytest.mark.parametrize(
    ("data", "key", "words"),
    [
        (MOTION | {"lfie_h": 1}, "lfie_h", "did you mean life_h"),
        (MOTION | {"colour": "red"}, "colour", "not a known key"),
        (without(MOTION, "mass_kg") | {"mass_lb": 200}, "mass_lb", "unit: write mass_kg"),
        (without(MOTION, "stroke_mm") | {"stroke": 500}, "stroke", "unit: write stroke_mm"),
        (MOTION | {"stroke_mm": "500 mm"}, "stroke_mm", "bare number in mm"),
        (MOTION | {"mass_kg": True}, "mass_kg", "bare number"),
        (MOTION | {"mass_kg": float("nan")}, "mass_kg", "bare number"),
        (MOTION | {"mass_kg": -5}, "mass_kg", "under the least"),
        (MOTION | {"max_speed_m_s": 30}, "max_speed_m_s", "over the greatest"),
        (MOTION | {"max_speed_m_min": 15}, "max_speed_m_min", "repeats max_speed_m_s"),
        (MOTION | {"external_force_kgf": "ten"}, "external_force_kgf", "bare number"),
        (MOTION | {"reliability_percent": 0.95}, "reliability_percent", "under the least"),
        (MOTION | {"mounting": "glued"}, "mounting", "fixed-free"),
        (MOTION | {"round_trips_per_min": 20}, "round_trips_per_min", "allows 14.3 a minute"),
        (MOTION | {"dwell_s": 1}, "dwell_s", "round_trips_per_min"),
        (without(MOTION, "round_trips_per_min"), "round_trips_per_min", "dwell_s"),
        (without(MOTION, "life_h"), "life_h", "is missing"),
        (AXIS, "orientation", "phase"),
        (MOTION | {"span_mm": 400}, "span_mm", "less than stroke_mm"),
        (MOTION | {"shaft_length_mm": 550}, "shaft_length_mm", "less than span_mm"),
        (MOTION | {"orientation": "inclined"}, "incline_deg", "missing"),
        (MOTION | {"incline_deg": 30}, "incline_deg", "inclined"),
        (MOTION | {"pitching_arcsec": 10}, "pitching_offset_mm", "missing"),
        (MOTION | {"gear_ratio": 2}, "gear_ratio", "belongs under [motor]"),
        (MOTION | {"motor": {"rail_spacing_mm": 200}}, "motor.rail_spacing_mm", "belongs under [guide]"),
        (MOTION | {"guide": {"block_load_n": 1, "offset_along_mm": 5}}, "guide.offset_along_mm", "pitch_moment_nm"),
        (MOTION | {"guide": LAYOUT | {"yaw_moment_nm": 5}}, "guide.yaw_moment_nm", "goes with block_load_n"),
        (MOTION | {"bearing": {"preload_n": 500}}, "bearing.ball_diameter_mm", "missing"),
        (MOTION | {"motor": {"backlash_mm": 0.1}}, "motor.backlash_mm", "top of the file"),
        (MOTION | {"motor": {"gear_ratio": 0}}, "motor.gear_ratio", "under the least"),
        (MOTION | {"motor": {"inertia_kg_cm2": 2}}, "motor.inertia_kg_cm2", "unit: write inertia_kg_m2"),
        (MOTION | {"motor": "servo"}, "motor", "table"),
        (MOTION | {"guide": {"model": "HGH20CA"}}, "guide.block_spacing_mm", "missing"),
        (MOTION | {"phase": [PHASE, PHASE]}, "orientation", "one or the other"),
        (AXIS | {"phase": [PHASE]}, "phase.time_percent", "adds up to 50"),
        (AXIS | {"phase": []}, "phase", "list"),
        (AXIS | {"phase": [PHASE, PHASE | {"load_lbf": 1}]}, "phase[2].load_lbf", "load_n or load_kgf or load_kn"),
        (AXIS | {"phase": [PHASE, without(PHASE, "speed_m_s")]}, "phase[2].speed_m_s", "missing"),
        (steady(100, 0), "phase.speed_m_s", "0 all the time"),
        (steady(0), "phase.load_n", "is 0"),
        (steady(100, motor={"inertia_kg_m2": 1e-4}), "mass_kg", "inertia ratio"),
    ],
)
def test_a_bad_duty_is_refused_with_its_key(data, key, words):
    with pytest.raises(InputError) as raised:
        parse_duty(data, "axis.toml")
    assert (raised.value.file, raised.value.place) == ("axis.toml", key)
    assert words in raised.value.cause


@pytest.mark.parametrize("line", ["stroke_mm = 500 mm", "stroke_mm = 0,5", "stroke_mm: 500", "stroke_mm = “500”"])
def test_a_syntax_error_names_its_line_and_key(line):
    with pytest.raises(InputError) as raised:
        parse_duty_text(f"life_h = 1\n{line}\n")
    assert raised.value.place == "line 2, stroke_mm"


def test_forces_and_speeds_may_be_in_other_units():
    duty = parse_duty(
        without(MOTION, "max_speed_m_s") | {"max_speed_m_min": 15, "external_force_kn": 2, "preload_kgf": 10}
    )
    assert (duty.max_speed_m_s, duty.external_force_n, duty.preload_n) == pytest.approx((0.25, 2000, 98.0665))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    text = "# Подъёмник для деталей\n" + examples()["lift"]
    (tmp_path / "lift.toml").write_bytes(text.replace("\n", "\r\n").replace(" = ", "\xa0= ").encode(encoding))
    assert load_duty(tmp_path / "lift.toml") == parse_duty_text(text)


def test_a_comment_in_an_unknown_encoding_does_no_harm(tmp_path):
    (tmp_path / "lift.toml").write_bytes("# é".encode() + b"\x81\x98\xff\n" + examples()["lift"].encode())
    assert load_duty(tmp_path / "lift.toml") == parse_duty_text(examples()["lift"])


def test_a_choice_may_be_typed_in_any_case_or_width():
    duty = parse_duty(MOTION | {"orientation": "VERTICAL", "process": "ｒｏｌｌｅｄ", "accuracy_grade": " c5"})
    assert (duty.orientation, duty.process, duty.accuracy_grade) == ("vertical", "rolled", "C5")


@pytest.mark.parametrize(
    ("content", "words"), [(b"", "no duty"), (b"#" * 2_000_000, "too large"), (None, "No such")], ids=range(3)
)
def test_a_file_that_is_no_duty_is_named(tmp_path, content, words):
    if content is not None:
        (tmp_path / "axis.toml").write_bytes(content)
    with pytest.raises(InputError, match=f"axis.toml: .*{words}"):
        load_duty(tmp_path / "axis.toml")


ANYTHING = st.recursive(
    st.floats() | st.integers() | st.booleans() | st.text(max_size=5) | st.dates(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=5), inner, max_size=2),
    max_leaves=3,
)


@given(
    st.sampled_from(["motor", "bearing", "guide", "phase", *(key.name for key in duty_keys() if not key.table)]),
    ANYTHING,
)
def test_any_value_is_taken_or_refused_with_a_key(key, value):
    try:
        assert key in parse_duty(MOTION | {key: value}).model_fields_set
    except InputError as error:
        assert error.place


@pytest.mark.parametrize(("spectrum", "moves"), [(False, False), (True, False), (False, True)])
def test_a_template_is_a_valid_duty_as_it_stands(spectrum, moves):
    duty = parse_duty_text(template(spectrum=spectrum, moves=moves))
    assert (hasattr(duty, "phase"), hasattr(duty, "accel_time_s")) == (spectrum, not (spectrum or moves))


def test_the_templates_show_every_key_with_a_value():
    text = template() + template(spectrum=True) + template(moves=True)
    lines = [line.removeprefix("# ") for line in text.splitlines() if " = " in line]
    assert {key for line in lines for key in tomllib.loads(line)} == {key.name for key in duty_keys()}


def test_the_documented_keys_are_current():
    assert reference() in (ROOT / "docs/duty.md").read_text(encoding="utf-8")
