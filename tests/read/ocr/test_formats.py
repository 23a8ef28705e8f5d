import pytest

from ballscrew.read.ocr.formats import as_heading, in_column, may_be_mispointed, with_diameter_signs
from ballscrew.read.ocr.readings import Transcript


def column(options, *others):
    """What the column makes of a cell with these rival readings, which stands second in it."""
    first, *rest = map(Transcript.single, others)
    return in_column([first, Transcript.of(options.items()), *rest])[1]


@pytest.mark.parametrize(
    ("options", "others", "text"),
    [
        ({"4727": 0.7, "47.27": 0.3}, ["38.74", "49.52", "60.21"], "47.27"),
        ({"AB2OUU": 0.8, "AB20UU": 0.2}, ["AB16UU", "AB25UU", "AB30UU"], "AB20UU"),
        ({"S": 0.6, "5": 0.4}, ["4", "6", "8"], "5"),
        ({"1.100": 0.7, "1,100": 0.3}, ["735", "1,590", "3,340"], "1,100"),
    ],
)
def test_the_column_decides_between_readings_that_the_ink_allows(options, others, text):
    assert column(options, *others).text == text


def test_a_legible_misprint_stays_as_printed():
    assert column({"4727": 0.995, "47.27": 0.005}, "38.74", "49.52", "60.21").text == "4727"


def test_the_column_does_not_choose_between_numbers_of_one_form():
    reading = column({"41.27": 0.6, "47.27": 0.4}, "46.74", "48.52", "49.21")
    assert (reading.text, round(reading.confidence, 2)) == ("41.27", 0.6)


@pytest.mark.parametrize(
    ("texts", "suspect"),
    [(["8.5", "95", "10.2", "12"], True), (["735", "1.100", "1,590"], True), (["85", "950", "102", "120"], False)],
)
def test_a_number_that_a_point_would_bring_into_line_is_suspect(texts, suspect):
    assert may_be_mispointed(texts, 1) is suspect


def test_a_leading_zero_is_a_diameter_sign_only_among_diameters():
    def mended(*texts):
        return [reading.text for reading in with_diameter_signs(list(map(Transcript.single, texts)))]

    assert mended("Ø10", "012", "Ø16", "0.5") == ["Ø10", "Ø12", "Ø16", "0.5"]
    assert mended("06", "08", "10") == ["06", "08", "10"]


@pytest.mark.parametrize(
    ("read", "is_tall", "meant"),
    [("Ll", None, "L1"), ("Mxl", None, "Mxl"), ("w", True, "W"), ("C(kgf)", False, "c(kgf)"), ("D,", True, "D\ufffd")],
)
def test_a_heading_is_spelled_as_a_symbol(read, is_tall, meant):
    assert as_heading(Transcript.single(read), is_tall).text == meant


def test_looks_that_differ_leave_a_doubt():
    assert (
        Transcript.pooled([Transcript.single("12.5"), Transcript.single("12.5"), Transcript.single("125")]).confidence
        < 0.9
    )


def test_decoding_adds_up_every_way_to_spell_a_text():
    from ballscrew.read.ocr.recognise import decode

    steps = [{"1": 1.0}, {"1": 0.3, "": 0.3, ".": 0.4}, {"5": 1.0}]
    assert decode(steps) == pytest.approx({"15": 0.6, "1.5": 0.4})
