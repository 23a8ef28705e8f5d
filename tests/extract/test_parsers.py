import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.extract.alignment import shift
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.numbers import parse_number, parse_range
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.text.normal import plain

CELL_TEXT = st.text(st.sampled_from("0123456789.,-×x/() \n^{}_<>$\\φ±~ABCTасН动载荷") | st.characters(), max_size=30)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("16,75", 16.75), ("14 200", 14200), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1,23×10 -3", 0.00123),
        ("$1.23 \\times 10^{-3}$", 0.00123), ("2.96×10 <sup>-4</sup>", 0.000296), ("(6.6)", 6.6), ("24/22", 24),
        ("1780¹⁾", 1780), ("1780<sup>1)</sup>", 1780), ("52 <sup>0</sup> <sub>-0.007</sub>", 52), ("φ28g6", 28),
        ("１６．５", 16.5), ("7600\n{775}", 7600),
    ],
)  # fmt: skip
def test_numbers_are_read_as_printed(text, value):
    assert parse_number(text).value() == pytest.approx(value)


@pytest.mark.parametrize("text", ["—", "", "M6×1", "1.2.3", "100 ~ 380", "=B2*2", "16 20", "1×2.5", "9" * 400])
def test_other_cells_are_no_number(text):
    assert parse_number(text) is None


def test_a_range_has_two_ends():
    assert (parse_range("100 ~ 380"), parse_range("~100")) == ((100, 380), (None, 100))


@given(st.integers(0, 10**8), st.sampled_from([(",", "."), (".", ","), (" ", ","), ("", "."), ("", ",")]))
def test_a_number_survives_any_locale(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans({",": marks[0], ".": marks[1]}))
    assert parse_number(text).value() == pytest.approx(hundredths / 100)


@given(CELL_TEXT)
def test_no_cell_breaks_a_parser(text):
    number = parse_number(text)
    assert number is None or number.value() >= 0
    assert " " not in codes.model_code(text)
    assert all(size.lead > 0 for size in codes.screw_sizes(codes.model_code(text)))
    assert all(isinstance(concept, str) for concept in meaning(text).concepts)
    assert (codes.circuits(text) is None or codes.turns_of(codes.circuits(text)) > 0) and "\t" not in plain(text)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("○ SBK 2020-3,6", "SBK2020-3.6"), ("B1F 2005-5", "BIF2005-5"), ("ВТК 1404V-3,6", "BTK1404V-3.6"),
        ("WSFM0325T-4*", "WSFM0325T-4"), ("ＳＦＵ１６０５－４", "SFU1605-4"), ("Гайка ШВП SFU1605-4", "SFU1605-4"),
    ],
)  # fmt: skip
def test_model_codes_get_one_spelling(text, code):
    assert codes.model_code(text) == code


@given(st.sampled_from([8, 12, 16, 25, 40, 63, 80, 100]), st.sampled_from([2, 4, 5, 10, 20]), st.sampled_from([2, 3]))
def test_a_code_states_its_diameter_and_lead(diameter, lead, digits):
    size = codes.screw_sizes(f"BS{diameter:0{digits}}{lead:02}-3")[0]
    assert (size.diameter, size.lead, size.turns) == (diameter, lead, 3)


def test_a_packed_size_is_diameter_lead_ball_and_turns():
    assert codes.packed_size("25 x 10R x 3 - 4") == codes.Size(25, 10, None, 3, "4")


@pytest.mark.parametrize("text", ["C <sub>0a</sub> kN", "$C_{0a}$ (kN)", "C 0 a кН", "C0.a kN", "С0а, кН"])
def test_a_damaged_symbol_is_the_same_symbol(text):
    assert (meaning(text).symbols, meaning(text).units) == (("C0a",), ("kN",))


@given(st.lists(st.integers(0, 11), unique=True, min_size=1).map(sorted))
def test_cells_that_fit_anywhere_are_not_shifted(printed):
    assert shift(printed, 12, lambda item, slot: 0.0, 1.0) == printed


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text(" aZ09ЁйЯ型號.,:;()[]/×+=%°-", max_size=20))
def test_plain_text_is_the_same_with_an_invisible_mark_in_it(text):
    """The mark sends it the long way, through every step."""
    assert plain(f"я{text}") == plain(f"я{text}\u200b")
