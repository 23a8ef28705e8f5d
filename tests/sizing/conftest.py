from functools import partial

import pytest

from tests.sizing.axis import bare_screw, make_database, screw


@pytest.fixture
def database(tmp_path):
    return partial(make_database, tmp_path)


@pytest.fixture(scope="session")
def plain(tmp_path_factory):
    """Screws that differ from the plain one in one way each, and no design tables."""
    screws = [
        screw(),
        screw("PRELOADED", process="ground", preloaded=True, rigidity_basis="preload", rigidity_load_ratio=0.1),
        screw("DIN", process="ground", c7_load_factor=0.9),
        screw("HEAVY", permissible_load_n=3000),
        screw("PRINTEDSPEED", dn_limit=None, permissible_speed_rpm=5000),
        screw("ROTARY", nut_inertia_kg_cm2=3, bearing_speed_rpm=1000),
        screw("SQUARE", nut_diameter_mm=None, flange_diameter_mm=None, nut_width_mm=48, nut_height_mm=36),
        bare_screw(),
    ]
    return make_database(tmp_path_factory.mktemp("plain"), screws)


@pytest.fixture(scope="session")
def shipped(built):
    return built / "ballscrew.duckdb"
