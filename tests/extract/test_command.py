import csv
import json
import subprocess
import sys

import pytest

from ballscrew.columns import row_columns
from ballscrew_checks.kinds import KINDS

TABLE = "Model,Lead,Ca (kN),C0a (kN),Lackfarbe\nBS1605-3,5,7.6,17.5,=1+1\nBS2005-3,5,11.1,23.3,rot\n"


@pytest.fixture
def catalog(tmp_path):
    path = tmp_path / "acme.csv"
    path.write_text(TABLE)
    return path


def test_csv_and_json_have_the_columns_of_the_rows_table(ballscrew, catalog):
    columns = [field.name for field in row_columns(KINDS["ball_screws"])]
    as_csv = list(csv.DictReader(ballscrew("extract", catalog, "--format", "csv").stdout.splitlines()))
    as_json = json.loads(ballscrew("extract", catalog, "--format", "json").stdout)
    assert list(as_csv[0]) == list(as_json[0]) == columns
    assert (float(as_csv[1]["dynamic_load_n"]), as_json[1]["dynamic_load_n"]) == (11100, 11100)


def test_an_unknown_heading_is_named_on_standard_error(ballscrew, catalog):
    result = ballscrew("extract", catalog)
    assert "BS1605-3" in result.stdout
    assert '"Lackfarbe" = "FIELD"' in result.stderr


def test_a_kind_that_the_file_lacks_is_no_error(ballscrew, catalog):
    result = ballscrew("extract", catalog, "--kind", "linear_guides", "--format", "json")
    assert (result.returncode, json.loads(result.stdout)) == (0, [])
    assert "2 ball_screws" in result.stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "is empty"), (bytes(range(256)) * 9, "binary"), (b"Only words here.\n", "has no tables")],
)
def test_a_useless_file_gets_its_name_and_the_cause(ballscrew, catalog, content, cause):
    catalog.write_bytes(content)
    result = ballscrew("extract", catalog)
    assert result.returncode == 1
    assert "acme.csv" in result.stderr and cause in result.stderr and "Traceback" not in result.stderr


def test_help_and_extract_import_nothing_heavy(catalog):
    for arguments in (["--help"], ["extract", catalog]):
        command = [sys.executable, "-X", "importtime", "-m", "ballscrew", *arguments]
        imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        imported = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
        assert "click" in imported
        assert not imported & {"dagster", "pandera", "pandas", "duckdb"}


def test_explain_names_the_evidence_for_each_choice(ballscrew, catalog):
    result = ballscrew("extract", catalog, "--explain")
    lines = result.stdout.splitlines()
    assert (result.returncode, lines[0]) == (0, "line 1: read, 2 of 2 rows")
    assert any(line.startswith("  kind: ball_screws") and "codes_state_diameter_and_lead" in line for line in lines)
    assert any(line.startswith("  dynamic_load_n: column 3 'Ca (kN)'") and "has_its_symbol" in line for line in lines)
    as_json = json.loads(ballscrew("extract", catalog, "--explain", "--format", "json").stdout)
    assert [f"  {record['evidence']}" for record in as_json] == lines[1:]


def test_explain_keeps_a_headings_control_characters_off_the_terminal(ballscrew, catalog):
    catalog.write_text(TABLE.replace("Lackfarbe", "Lack\u202efarbe\x9b2J"), encoding="utf-8")
    printed = ballscrew("extract", catalog, "--explain").stdout
    assert "no field: column 5" in printed
    assert not {"\u202e", "\x9b"} & set(printed)
