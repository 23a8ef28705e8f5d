"""What a cell looks like, before anything is known of its column."""

import re
from typing import Literal

from ballscrew.extract.parse.model_codes import is_model, is_size_code
from ballscrew.extract.parse.numbers import is_dash, parse_number
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain
from ballscrew.text.placeholders import is_error_value

Shape = Literal["number", "dash", "model", "product", "text"]
"""A `product` is a multiplication, such as 2.5×1. A `dash` says that there is no value, as `#N/A` does too."""
_PRODUCT = re.compile(r"\d[\d.,]* ?(?:[×xXх*] ?\d[\d.,]* ?)+|\d[\d.,]* ?[^\W\d]+ ?[×x]? ?\d ?[^\W\d]+")


@remembered
def shape(text: str) -> Shape:
    if is_dash(text) or is_error_value(text):
        return "dash"
    if (number := parse_number(text)) and (not number.suffix or meaning(f"({number.suffix})").units):
        return "number"
    if is_model(text):
        return "model"
    parts = {shape(part) for part in plain(text).split()} if re.search(r"\d\s+\d", text) else set()
    if parts in ({"number"}, {"product"}):
        return parts.pop()
    return "product" if _PRODUCT.fullmatch(plain(text)) else "text"


@remembered
def is_code(text: str) -> bool:
    """A model, or the size part of one, as in a table that prints the series once."""
    return shape(text) == "model" or (shape(text) == "text" and is_size_code(text))


@remembered
def possible_values(text: str) -> tuple[float, ...]:
    """What a cell's first number could be: `14,200` is 14200 with a decimal point, and 14.2 with a comma."""
    if shape(text) != "number":
        return ()
    number = parse_number(text) or parse_number(plain(text).split()[0])
    if number is None:
        return ()
    return (number.value("."), number.value(",")) if number.ambiguous else (number.value(),)


@remembered
def least_value(text: str) -> float | None:
    """The value of a cell that holds a dimension, which is never in the thousands."""
    return min(possible_values(text), default=None)


@remembered
def one_line(text: str) -> str:
    return " ".join(plain(text).split())
