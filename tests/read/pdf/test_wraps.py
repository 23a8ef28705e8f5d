"""A figure or a code that wraps is one entry, and two that are stacked are two."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.read.pdf.edited import body
from tests.read.pdf.typeset import Sheet

MODELS = ["RSB1605-4", "RSB2005-4", "RSB2510-4", "RSB3210-4"]
some_rulings = pytest.mark.parametrize("ruling", ["grid", "level", "none"])


def read_column(sheet, entries, models=MODELS, heading="C", **style):
    rows = [
        f"{model} | {at + 16} | {entry} | 5{at}" for at, (model, entry) in enumerate(zip(models, entries, strict=True))
    ]
    sheet.table("\n".join([f"Model | Diameter | {heading} | Length", "=", *rows]), **style)
    return body(sheet.read())


@some_rulings
@pytest.mark.parametrize(
    "entries",
    [
        ["49201", "70696", "11630\\9", "14535\\6"],
        ["9201", "1069\\6", "1630\\9", "4535\\0"],
        ["49,2", "70,6", "116,\\3", "145\\,3"],
        ["2.38\\1", "3.17\\5", "4.76\\2", "6.35"],
        ["299\\27", "392\\95", "503\\01", "116\\669"],
        ["29\\927", "39\\295", "72\\333", "116\\669"],
    ],
)
def test_a_figure_that_wraps_is_read_whole(sheet, entries, ruling):
    rows = read_column(sheet, entries, ruling=ruling)
    assert [row[2] for row in rows] == [entry.replace("\\", "") for entry in entries]


@some_rulings
@pytest.mark.parametrize("at", [7, 8])
def test_a_code_that_wraps_is_read_whole(sheet, at, ruling):
    rows = read_column(sheet, ["1", "2", "3", "4"], [f"{model[:at]}\\{model[at:]}" for model in MODELS], ruling=ruling)
    assert [row[0] for row in rows] == MODELS


@pytest.mark.parametrize(
    ("entries", "heading"),
    [
        (["5", "5", "10\\5", "10"], "C"),
        (["900", "1100", "1200\\950", "1800"], "C"),
        (["1380\\902", "1551\\990", "2954\\1900", "4800\\3100"], "C"),
        (["40", "50", "100\\5", "80"], "C"),
        (["49201", "70696", "11630\\9", "14535"], "Static load"),
    ],
)
def test_stacked_figures_stay_apart(sheet, entries, heading):
    rows = read_column(sheet, entries, heading=heading)
    assert [row[2] for row in rows] == [entry.replace("\\", "\n") for entry in entries]


def test_stacked_codes_stay_apart(sheet):
    models = [f"{model}\\{model.replace('RSB', 'RDB')}" for model in MODELS]
    assert not any("4RDB" in row[0] for row in read_column(sheet, ["1", "2", "3", "4"], models))


@given(first=st.integers(100, 20000), ratio=st.floats(0.4, 2.5))
def test_two_figures_that_grow_together_are_never_joined(tmp_path_factory, first, ratio):
    entries = [f"{round(first * step)}\\{round(first * step * ratio)}" for step in (1, 1.3, 2.1, 3.4)]
    rows = read_column(Sheet(tmp_path_factory.getbasetemp()), entries)
    assert [row[2] for row in rows] == [entry.replace("\\", "\n") for entry in entries]


def test_the_short_end_of_a_code_stays_out_of_the_next_cell(sheet):
    xs, ys = sheet.table("Model | H | W | L\n=\nRG9/RG 9C | 10 | 20 | 29\nRG12/RG 12C | 13 | 27 | 35\n | | 32 | 42")
    for end, text, rise in ((xs[1] - 17, "RG15/RG", 0), (xs[1] + 0.5, "15H", 0), (xs[1] + 9.4, "16", 0.8)):
        sheet.write(end - stringWidth(text, "Helvetica", 8), ys[-1] - 4.8 - rise, text)
    assert body(sheet.read())[-1][:2] == ["RG15/RG 15H", "16"]


def test_a_code_that_is_padded_to_the_width_of_the_others_is_one_entry(sheet):
    xs, ys = sheet.table(
        "Model | H | W | L\n=\n | 10 | 20 | 29\nRGS 12A | 13 | 27 | 35\nRGS 15A | 16 | 32 | 42", ruling="level"
    )
    sheet.write(xs[0] + 4.8, ys[2] - 4.8, "RGS")
    sheet.write(xs[1] - 4.8 - stringWidth("9A", "Helvetica", 8), ys[2] - 4.8, "9A")
    assert body(sheet.read())[0] == ["RGS 9A", "10", "20", "29"]
