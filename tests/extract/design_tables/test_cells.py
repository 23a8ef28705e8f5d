import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.parse.limits import diameters, figure, fraction, grades, per_300mm, span, whole

SIZES = [4, 6, 8, 10, 12, 14, 16, 20, 25, 32, 40, 50, 63, 80, 100]


def ends(found):
    return found and tuple(end and fraction(end) for end in found)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("6~12", (6, 12)),
        ("6...12", (6, 12)),
        ("0...0,005", (0, 0.005)),
        ("Φ04-Φ14 微型滚珠丝杠", (4, 14)),
        (r"$\phi 16 \sim 50$", (16, 50)),
        ("Φ100 以上为超大型滚珠丝杠", (100, None)),
        ("0或以下", (None, 0)),
        ("0 и менее", (None, 0)),
        ("св. 8 до 12", (8, 12)),
        ("over 8 up to 12 mm", (8, 12)),
        ("16 to 25", (16, 25)),
        ("≤0.02", (None, 0.02)),
        ("0.020 or less", (None, 0.02)),
        ("0 (preload)", (0, 0)),
        ("25mm", (25, 25)),
        ("0.0l5", None),
        ("0.1O", None),
        ("-4~0", None),
        ("M6", None),
        ("16×5", None),
        ("2\ufffd", None),
    ],
)
def test_ranges(text, expected):
    assert ends(span(text)) == expected


@pytest.mark.parametrize(("text", "expected"), [("12,7", 12.7), ("6,35", 6.35), ("9,525", 9.525), ("12.7", 12.7)])
def test_a_decimal_diameter_is_no_list(text, expected):
    assert [ends(each) for each in diameters(text)] == [(expected, expected)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("C2•C3", ("C2", "C3")), ("С5, Ср5, CT5", ("C5", "Cp5", "Ct5")), ("C10", ("C10",)), ("C0a", ()), ("C100", ())],
)
def test_grades(text, expected):
    assert grades(text) == expected


@given(
    st.integers(1, 99),
    st.integers(100, 200),
    st.sampled_from(["~", " ~ ", "...", "…", "-", " – ", " to ", " до ", "～"]),
    st.sampled_from(["", "φ", "Ø "]),
)
def test_any_spelling_of_a_range_gives_its_ends(low, high, sign, mark):
    assert [ends(each) for each in diameters(f"{mark}{low}{sign}{mark}{high}")] == [(low, high)]


@given(st.integers(0, len(SIZES) - 2), st.integers(2, 4), st.sampled_from(["·", "•", ", ", ",", "、", "/"]))
def test_a_list_gives_each_diameter(start, count, sign):
    sizes = SIZES[start : start + count]
    assert [ends(each) for each in diameters(sign.join(map(str, sizes)))] == [(size, size) for size in sizes]


@given(st.integers(1000, 30000), st.sampled_from([",", ".", " ", ""]))
def test_a_length_is_the_same_however_its_thousands_are_marked(length, sign):
    assert whole(figure(f"{length:,}".replace(",", sign))) == length


@given(st.integers(1, 999), st.sampled_from(["±{}/300mm", "{}/\n300 мм", "± {} µm / 300 mm", "{}/300"]))
def test_an_error_per_300mm_is_its_first_number(error, form):
    assert whole(per_300mm(form.format(error))) == error


@given(st.text("0123456789.,~-·/ φC±mдо以下", max_size=12))
def test_any_text_gives_numbers_or_nothing(text):
    numbers = [end for each in diameters(text) for end in each if end] + [per_300mm(text), figure(text)]
    assert all(whole(number) >= fraction(number) >= 0 for number in numbers if number)
