import pytest
from pytest import approx

from ballscrew import InputError, size
from tests.sizing.axis import MOTION, make_database, screw, without

# THZK's example: 98 kg lifted 4 m at 1 m/s, its centre 280 mm off the rails and 250 mm to one side.
LIFT = without(MOTION, "round_trips_per_min") | {
    "orientation": "vertical",
    "mass_kg": 98,
    "stroke_mm": 4000,
    "span_mm": 4200,
    "max_speed_m_s": 1,
    "accel_time_s": 2,
    "dwell_s": 0,
}
LAYOUT = {"block_spacing_mm": 300, "rail_spacing_mm": 500, "offset_across_mm": 250, "offset_height_mm": 280}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    blocks = [("G15", 15, 3000, "ok"), ("G20", 20, 20000, "error"), ("G25", 25, 21000, "ok"), ("G30", 30, 38000, "ok")]
    guides = [
        {"model": m, "size_mm": s, "dynamic_load_n": c, "static_load_n": 1.5 * c, "status": t, "roll_moment_nm": 10 * s}
        for m, s, c, t in blocks
    ]
    return make_database(tmp_path_factory.mktemp("guides"), [screw()], linear_guides=guides)


def test_the_first_worked_example_from_its_layout(db):
    results = size(LIFT | {"guide": LAYOUT | {"dynamic_load_n": 27100, "static_load_n": 33600}}, db).guide.results
    found = [results[name] for name in ("max_block_load_n", "mean_block_load_n", "static_safety", "life_km")]
    assert found == approx([891.5, 850, 37.69, 480117], rel=0.002)


@pytest.mark.parametrize(
    ("block", "life_km"),
    [
        ({"dynamic_load_n": 27100, "block_load_n": 850}, 480117),
        (
            {
                "dynamic_load_kn": 38.74,
                "block_load_n": 1530,
                "hardness_hrc": 55,
                "blocks_in_contact": 2,
                "load_factor": 2,
            },
            27606,
        ),
    ],
)
def test_the_worked_examples_of_life(db, block, life_km):
    guide = size(LIFT | {"guide": block}, db).guide
    assert guide.results["life_km"] == approx(life_km, abs=1)
    assert guide.results["life_h"] == approx(life_km * 1e6 / (2 * 4000 * 5 * 60), rel=1e-4)
    assert guide.undecided == ("static_safety",)


def test_an_overhung_load_bears_on_one_corner(db):
    layout = {"block_spacing_mm": 200, "rail_spacing_mm": 400, "offset_along_mm": 100, "offset_across_mm": -100}
    lateral = 250 * 100 / 400
    assert size(MOTION | {"guide": layout}, db).guide.results["max_block_load_n"] == approx(980.665 * 0.625 + lateral)


def test_a_moment_on_one_block_counts_as_a_load(db):
    block = {"model": "G30", "block_load_n": 570, "roll_moment_nm": 27}
    assert size(MOTION | {"guide": block}, db).guide.results["static_safety"] == approx(1 / (570 / 57000 + 27 / 300))
    assert size(MOTION | {"guide": block | {"yaw_moment_nm": 1}}, db).guide.undecided == ("static_safety", "life")


def test_the_smallest_adequate_block_is_chosen_unless_one_is_named(db):
    assert size(LIFT | {"guide": LAYOUT}, db).guide.model == "G25"
    assert size(LIFT | {"guide": LAYOUT | {"model": "g 15"}}, db).guide.failed == ("life",)
    with pytest.raises(InputError, match=r"guide\.model"):
        size(LIFT | {"guide": LAYOUT | {"model": "G99"}}, db)


def test_a_hanging_load_with_no_offsets_is_unknown(db):
    guide = size(LIFT | {"guide": {"block_spacing_mm": 300, "rail_spacing_mm": 300}}, db).guide
    assert (guide.verdict, guide.undecided) == ("unknown", ("guide_load",))


@pytest.mark.parametrize(
    ("keys", "load_n"),
    [
        ({}, 980.665 / 4),
        ({"down_force_n": 400}, 1380.665 / 4),
        ({"mounting": "ceiling", "down_force_n": 400}, 580.665 / 4),
        ({"side_force_n": 400}, 980.665 / 4 + 400 / 4 + 400 * 100 / (2 * 400)),
        ({"mounting": "wall"}, 980.665 / 4 + 980.665 * 100 / (2 * 400)),
        ({"mounting": "wall", "offset_along_mm": 50}, 980.665 * (1 / 4 + 100 / (2 * 400) + 50 / (2 * 200))),
    ],
)
def test_forces_down_and_across_and_a_wall_load_the_blocks(db, keys, load_n):
    layout = {"block_spacing_mm": 200, "rail_spacing_mm": 400, "offset_height_mm": 100}
    creeping = without(MOTION, "round_trips_per_min") | {"max_speed_m_s": 0.001, "accel_time_s": 10, "dwell_s": 0}
    assert size(creeping | {"guide": layout | keys}, db).guide.results["max_block_load_n"] == approx(load_n, rel=1e-4)
