"""The public schemas, on a data engineer's own DataFrame."""

import gc
import re
import weakref
from pathlib import Path

import pandas as pd
import pandera.pandas as pa
import pytest

import ballscrew_checks
from ballscrew_checks.kinds import KINDS
from tests.checks.tables import KGF, changed, nuts, scaled

CA = "dynamic_load_n"
OWN = ["model", "shaft_diameter_mm", "lead_mm", "ball_diameter_mm", "loaded_turns", CA, "static_load_n"]


def own(rows, index=None):
    return pd.DataFrame(rows, index=index)[OWN].assign(price=1)


def failure_cases(frame, schema=None):
    with pytest.raises(pa.errors.SchemaErrors) as errors:
        (schema or ballscrew_checks.schema("ball_screws")).validate(frame, lazy=True)
    return errors.value.failure_cases[["check", "column", "index", "failure_case"]].to_numpy().tolist()


def test_a_sound_frame_passes_and_keeps_its_columns():
    assert list(ballscrew_checks.schema("ball_screws").validate(own(nuts()))) == [*OWN, "price"]


@pytest.mark.parametrize("index", [list("abcdefghi"), list(range(90, 0, -10)), [7] * 9])
def test_a_rules_failure_is_a_failure_case_with_the_cell_and_its_value(index):
    frame = own(changed(nuts(), 2, **{CA: 26000}), index)
    assert failure_cases(frame) == [["rating_fits_geometry", CA, index[2], 26000]]


def test_text_among_numbers_and_a_missing_column_are_failures_and_no_crash():
    checks = {case[0] for case in failure_cases(own(changed(nuts(), 2, **{CA: "n/a"})))}
    assert "field_bounds" in checks
    assert not any("Error" in str(case[3]) for case in failure_cases(own(nuts()).drop(columns=CA)))


def test_a_schema_can_be_used_again_and_extended():
    schema = ballscrew_checks.schema("ball_screws").add_columns({"price": pa.Column(int, pa.Check.gt(0))})
    frame = own(nuts())
    schema.validate(frame, inplace=True)
    frame.loc[2, CA] = 26000
    assert [case[0] for case in failure_cases(frame, schema)] == ["rating_fits_geometry"]


def test_a_validated_frame_is_not_kept_alive():
    validated = weakref.ref(ballscrew_checks.schema("ball_screws").validate(own(nuts())))
    gc.collect()
    assert validated() is None


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_schema_that_takes_an_empty_frame(kind):
    empty = pd.DataFrame(columns=list(KINDS[kind].by_name))
    assert ballscrew_checks.schema(kind).validate(empty).empty


def test_flags_gives_the_messages_by_the_frames_own_labels():
    flags = ballscrew_checks.flags(own(changed(nuts(), 2, **{CA: 17240 * KGF}), list("abcdefghi")))
    assert flags[["index", "diagnosis"]].to_numpy().tolist() == [["c", "slipped point"]]
    assert ballscrew_checks.flags(own(scaled(nuts(), 1e-3, CA, "static_load_n")))["scale"].tolist() == [1000]
    assert ballscrew_checks.flags(own(nuts())).empty


def test_an_unknown_kind_lists_the_known_ones():
    with pytest.raises(ValueError, match="choose from ball_screws"):
        ballscrew_checks.schema("screws")


def test_the_documented_example_prints_what_the_page_shows(capsys):
    page = (Path(__file__).parents[2] / "docs/checks.md").read_text(encoding="utf-8")
    code, shown = re.search(r"```python\n(.*?)```\n\n```\n(.*?)```", page, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out.split() == shown.split()
