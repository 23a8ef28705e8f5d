import csv
import json
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import ballscrew as package
from ballscrew.cli import cli
from ballscrew.sizing.duty_keys import examples, template
from tests.sizing.axis import screw


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def duty(tmp_path):
    def write(**keys):
        path = tmp_path / "axis.toml"
        path.write_text("".join(f"{key} = {value}\n" for key, value in keys.items()) + template(), encoding="utf-8")
        return path

    return write


def test_json_lists_those_that_pass_and_all_adds_the_rest(plain, duty):
    passing, every = (
        json.loads(run("size", duty(), "--db", plain, "--format", "json", *more).stdout) for more in ([], ["--all"])
    )
    assert {candidate["verdict"] for candidate in passing["candidates"]} == {"pass"}
    assert [candidate["verdict"] for candidate in every["candidates"][-2:]] == ["unknown", "fail"]
    assert every["candidates"][-1]["failed"] == ["bearing_speed"]
    assert {"vendor", "model", "process", "assumptions", "flags", "results"} < passing["candidates"][0].keys()


def test_the_table_ends_with_the_first_products_margins_and_assumptions(plain, duty):
    result = run("size", duty(), "--db", plain, "--top", 2)
    assert "8 products: 6 pass, 1 unknown, 1 fail" in result.stderr
    assert result.stdout.split("\n\n")[0].count("pass") == 2
    assert re.search(r"dn_limit +2,400 +3,373 +rpm +1.41 +pass", result.stdout) and "assumed: " in result.stdout


def test_a_failing_row_names_all_that_it_misses_and_no_shortfall_rounds_to_one(plain, duty):
    table = run("size", duty(max_diameter_mm=19.95, max_nut_length_mm=59.9), "--db", plain, "--model", "AB2010").stdout
    assert re.search(r"fail +max_diameter +0.99 +nut_length", table)


def test_when_nothing_passes_every_format_says_what_to_relax(plain, duty):
    table, as_csv, as_json = (
        run("size", duty(max_diameter_mm=16), "--db", plain, "--format", f) for f in ("table", "csv", "json")
    )
    assert "raise max_diameter_mm to 20" in table.stdout and table.exit_code == 0
    assert "raise max_diameter_mm to 20" in as_csv.stderr and len(as_csv.stdout.splitlines()) == 1
    data = json.loads(as_json.stdout)
    assert data["candidates"] == [] and data["nearest_misses"][0]["failed"] == ["max_diameter"]


def test_catalog_text_is_inert_in_csv_and_the_terminal(database, duty):
    db = database([screw(vendor="=1+1\x1b[2J")])
    [row] = csv.DictReader(run("size", duty(), "--db", db, "--format", "csv").stdout.splitlines())
    assert row["vendor"] == "'=1+1\\x1b[2J" and float(row["life_margin"]) > 1
    for more in ([], ["--compare"]):
        shown = run("size", duty(), "--db", db, *more).stdout
        assert "\x1b" not in shown and "=1+1\\x1b[2J" in shown
    assert run("size", duty(), "--db", db).stdout.count("\\x1b") == 3


def test_the_report_is_for_the_chosen_model_even_if_it_fails(plain, duty, tmp_path):
    result = run("size", duty(), "--db", plain, "--model", "rotary", "--report", tmp_path / "sheet.html")
    assert "ROTARY (rolled): fail" in result.stderr
    assert "<h1>Acme ROTARY" in (tmp_path / "sheet.html").read_text(encoding="utf-8")


def test_bad_input_and_bad_usage_have_their_exit_codes(plain, duty, tmp_path):
    for arguments, code, words in [
        ([duty(), "--db", tmp_path / "none.duckdb"], 1, "ballscrew build"),
        ([duty(), "--db", plain, "--model", "XY"], 1, "XY is not among"),
        ([duty(), "--db", plain, "--report", duty()], 2, ".html"),
        ([duty(), "--db", plain, "--report", tmp_path / "no/sheet.html"], 1, "sheet.html"),
    ]:
        result = run("size", *arguments)
        assert result.exit_code == code and words in result.stderr


def test_the_template_is_written_but_never_over_a_file(tmp_path):
    assert run("duty", tmp_path / "axis.toml").exit_code == 0
    assert run("duty", tmp_path / "axis.toml", "--example", "mill").exit_code == 1
    assert (tmp_path / "axis.toml").read_text(encoding="utf-8") == template()
    assert run("duty", "--example", "mill").stdout == examples()["mill"]
    assert all(name in run("duty", "--help").stdout for name in examples())


def test_sizing_imports_neither_dagster_nor_pandas(plain, duty, tmp_path):
    arguments = ["size", duty(), "--db", plain, "--report", tmp_path / "sheet.html"]
    command = [sys.executable, "-X", "importtime", "-m", "ballscrew", *arguments]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "duckdb" in imported and not imported & {"dagster", "pandas", "pandera"}


def test_the_public_names_resolve_and_are_loaded_only_on_use():
    assert all(getattr(package, name).__name__ == name for name in package.__all__)
    code = "import ballscrew, sys; sys.exit('duckdb' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
