import pytest

DIGIT, POINT = 19, 9


def ink(printed):
    """The blots of a number 24 pixels high; `_` is a point that did not print."""
    glyphs, x = [], 0
    for character in printed:
        if character.isdigit():
            glyphs.append((x + 1, 0, x + DIGIT - 1, 24))
        elif character == ".":
            glyphs.append((x + 2, 20, x + 6, 24))
        x += DIGIT if character.isdigit() else POINT
    return glyphs


@pytest.mark.parametrize(
    ("printed", "reading", "fits"),
    [
        ("12.7", "12.7", True),
        ("14 200", "14200", True),
        ("3.175", "3175", False),
        ("12_7", "127", False),
        ("127", "12.7", False),
        ("1117", "117", False),
        ("12 34", "1234", False),
    ],
)
def test_a_reading_must_fit_its_ink(printed, reading, fits):
    from ballscrew.read.ocr.glyphs import ink_fits

    assert ink_fits(reading, ink(printed)) is fits
