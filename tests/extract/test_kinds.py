"""A kind of product is one module and its data."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import ballscrew.extract
from ballscrew.extract.specs import kind_named, kind_specs, trade_kind
from ballscrew_checks.kinds import PRODUCT_KINDS

DATA = """
precedence = 0
signs = ["torque"]
trade_series = ['ZK-?\\d\\d']
size = "outer_diameter_mm"

[fields]
bore_mm = { words = ["bore"], symbols = ["d"], ratio = [0.1, 0.6] }
length_mm = { symbols = ["L"], ratio = [1, 2], merged = true }
torque_nm = { words = ["torque"] }
dynamic_load_n = { words = ["dynamic load"] }

[weights]
codes_end_as_a_couplings = 1.75
"""
MODULE = """
from ballscrew.extract.matching.kind_evidence import KIND
from ballscrew.extract.products.kind import ProductKind


class Kind(ProductKind):
    def derive(self, record, earlier):
        return {"peak_torque_nm": 2 * record["torque_nm"]}


@KIND.of("couplings").weighed
def codes_end_as_a_couplings(claim):
    return all(model.endswith("C") for model in claim.clues.models)
"""
# In a process of its own, as the kinds are loaded once.
PROGRAM = """
import sys
from pathlib import Path

from ballscrew_checks.fields import ATTRIBUTES, MODEL, SERIES, VENDOR, Kind, length, number
from ballscrew_checks.kinds import KINDS

sizes = [length(name, "") for name in ("outer_diameter_mm", "bore_mm", "length_mm")]
torques = [number(name, "N·m", 0.1, 1e4, "") for name in ("torque_nm", "peak_torque_nm")]
fields = (VENDOR, SERIES, MODEL, *sizes, *torques, number("dynamic_load_n", "N", 1, 1e6, ""), ATTRIBUTES)
KINDS["couplings"] = Kind("couplings", "coupling_rows", "", fields, ("vendor", "model"))

from ballscrew.extract import kinds
from ballscrew.extract.catalog import extract_catalog

kinds.__path__.append(sys.argv[1])
extraction = extract_catalog(Path(sys.argv[1], "acme.txt"), explain=True)
for row in extraction.tables["coupling_rows"]:
    print(*(row[field.name] for field in fields[1:]))
print(*(row["model"] for row in extraction.tables["ball_screw_rows"]))
print(*next(iter(extraction.evidence.values())), sep="\\n")
"""
CATALOG = """Model|d|L|Torque (N·m)|Dynamic load (kN)|F
ZK20C|6|30|5|0.4|3.5
ZK30C|10|40|12.5|0.9|5

Ball screws
Model|Lead|Ca (kN)|C0a (kN)
SFU1605-4|5|13.5|29.9
SFU2005-4|5|15.2|38
"""


def test_a_made_up_kind_is_read_by_one_module_and_its_data(tmp_path):
    for name, text in {"couplings.py": MODULE, "couplings.toml": DATA, "acme.txt": CATALOG.replace("|", "\t")}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    result = subprocess.run([sys.executable, "-c", PROGRAM, tmp_path], capture_output=True, encoding="utf-8")
    assert result.stdout.splitlines()[:3] == [
        "ZK ZK20C 20.0 6.0 30.0 5.0 10.0 400.0 {'F': '3.5'}",
        "ZK ZK30C 30.0 10.0 40.0 12.5 25.0 900.0 {'F': '5'}",
        "SFU1605-4 SFU2005-4",
    ], result.stderr
    assert "codes_end_as_a_couplings +1.75" in result.stdout


def test_every_declared_kind_of_product_has_its_module():
    assert list(kind_specs()) == [kind.name for kind in PRODUCT_KINDS]


@pytest.mark.parametrize("kind", PRODUCT_KINDS, ids=lambda kind: kind.name)
def test_a_kinds_data_has_only_the_keys_that_are_explained(kind):
    folder = Path(ballscrew.extract.__file__).with_name("kinds")
    data = tomllib.loads((folder / f"{kind.name}.toml").read_text(encoding="utf-8"))
    keys = {*data, *(key for field in data["fields"].values() for key in field)} - {"fields", "weights"}
    explained = (folder / "README.md").read_text(encoding="utf-8")
    assert [key for key in keys if f"`{key}`" not in explained] == []


def test_of_several_kinds_in_a_description_the_accessory_is_meant():
    assert kind_named(frozenset({"screw", "support"})) == "support_units"
    assert kind_named(frozenset({"nut", "nut_bracket"})) == "other_parts"
    assert kind_named(frozenset({"bushing", "block"})) == "linear_bearings"


def test_a_block_is_told_from_its_rail_by_the_trades_codes():
    assert [trade_kind(code) for code in ("SBR20UU", "SBR20", "QX20")] == ["linear_bearings", "other_parts", None]
