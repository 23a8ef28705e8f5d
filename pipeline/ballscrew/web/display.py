"""Field names, numbers and places as a reader expects them."""

import math
import re
from dataclasses import dataclass

from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.sizing.units import without_unit
from ballscrew_checks.kinds import KINDS

UNPLACED = "unplaced."
_UNITS = {field.name: field.unit for kind in KINDS.values() for field in kind.fields}
_CAPITALS = re.compile(r"\b(dn|rms|c7)\b")
ORIGINS = {
    "printed": "as printed",
    "merged": "from a merged cell",
    "shifted": "from a row that had slipped sideways",
    "joined": "from a joined table",
    "ocr": "read by OCR",
    "code": "from the model code",
    "title": "from the table's title",
    "sidecar": "from the sidecar",
    "derived": "derived from other values",
    "text": "stated in the catalog's text",
    "inferred": "inferred from the catalog",
    "reviewer": "given by a reviewer",
}


def label(name: str | None) -> str:
    """`dynamic_load_n` as "Dynamic load". Serves for rules, kinds and duty keys too."""
    if not name:
        return ""
    if name.startswith(ATTRIBUTE):
        return gloss(name.removeprefix(ATTRIBUTE))
    if name.startswith(UNPLACED):
        return ""
    stems = (without_unit(part.strip().removesuffix("_per_m")) for part in name.split(","))
    words = _CAPITALS.sub(lambda match: match[0].upper(), ", ".join(stems).replace("_", " "))
    return words[:1].upper() + words[1:]


def gloss(heading: str) -> str:
    """A heading that has no field, in the English words and symbols that the vocabulary finds in it."""
    if heading.isascii():
        return heading
    found = meaning(heading)
    words = " ".join(sorted(found.concepts, reverse=True)).replace("_", " ").capitalize()
    return " ".join(filter(None, (words, *found.symbols))) or "Other"


def unit_of(field: str | None) -> str | None:
    return _UNITS.get((field or "").split(",")[0])


def number(value: object) -> str:
    """Six significant figures, which is more than any catalog prints."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) or (isinstance(value, float) and abs(value) >= 1e4):
        return f"{value:,.0f}"
    return f"{value:,.6g}" if isinstance(value, float) else str(value)


def as_number(text: object) -> float | None:
    try:
        value = float(str(text))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def bare(value: object) -> str:
    """As it would be typed in a box, with no digit lost."""
    if isinstance(value, tuple):
        return "; ".join(value)
    return repr(value).removesuffix(".0") if type(value) in (int, float) else number(value)


def titled(field: str) -> str:
    return ", ".join(filter(None, (label(field), unit_of(field))))


def sentence(cause: str) -> str:
    """An error's cause, to stand alone. One that starts with a field's name keeps its spelling."""
    start = cause[:1] if "_" in cause.partition(" ")[0] else cause[:1].upper()
    return f"{start}{cause[1:].rstrip('.')}."


def quantity(value: object, field: str | None) -> str:
    """A value of a field with its unit. Flags, corrections and changes hold their numbers as text."""
    unit = unit_of(field)
    amount = as_number(value) if unit else None
    return number(value) if amount is None else f"{number(_tidy(amount))} {unit}"


@dataclass(frozen=True)
class Units:
    """A field's own unit, and the vendor's."""

    ours: str | None = None
    printed: str | None = None

    @property
    def factor(self) -> float:
        return FACTORS.get(self.ours or "", {}).get(self.printed or "", 1.0)

    @property
    def names(self) -> list[str]:
        """The vendor's first, where it differs."""
        return [name for name in (self.printed if self.factor != 1 else None, self.ours) if name]

    def show(self, value: object) -> list[str]:
        """The value in each of `names`."""
        amount = as_number(value) if self.ours else None
        if amount is None:
            return [number(value)] if value is not None else []
        amounts = (amount / self.factor, amount) if self.factor != 1 else (amount,)
        return [f"{number(_tidy(each))} {name}" for each, name in zip(amounts, self.names, strict=True)]

    def span(self, low: float, high: float) -> str:
        """In the first of `names`."""
        return f"{number(_tidy(low / self.factor))} to {self.show(high)[0]}"

    def for_input(self, value: object) -> str:
        """In the first of `names`, without separators."""
        amount = as_number(value) if self.ours else None
        return str(value or "") if amount is None else bare(_tidy(amount / self.factor))


def _tidy(value: float) -> float:
    """A value that a change of unit has left with endless digits keeps four; a printed one keeps all of its own."""
    printed = float(f"{value:.6g}")
    return (
        printed
        if math.isclose(value, printed, rel_tol=1e-9)
        else float(f"{value:.4g}" if value < 1e3 else round(value))
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
