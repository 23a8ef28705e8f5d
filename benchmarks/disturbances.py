"""Ways to disturb a table that leave it readable to a person."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ballscrew.extract.parse.model_codes import model_code, series_of
from ballscrew.extract.parse.vocabulary import meaning

_SYLLABLES = ("ka", "vor", "mi", "zel", "tu", "pra", "nok", "jes", "bu", "wy")


@dataclass(frozen=True)
class Column:
    group: str
    heading: str
    cells: tuple[str, ...]
    field: str | None
    """What it holds; `model` for the codes."""


@dataclass(frozen=True)
class Sample:
    titles: tuple[str, ...]
    columns: tuple[Column, ...]
    kind: str
    scattered: bool = False

    @property
    def models(self) -> tuple[str, ...]:
        return next(column.cells for column in self.columns if column.field == "model")

    @property
    def fields(self) -> set[str | None]:
        return {column.field for column in self.columns}

    def with_columns(self, change: Callable[[Column], Column]) -> "Sample":
        return replace(self, columns=tuple(map(change, self.columns)))


Disturbance = Callable[[Sample, random.Random], Sample]


def _reworded(text: str, word: Callable[[], str]) -> str:
    """Its symbols and units, after a new word in place of its own."""
    said = meaning(text)
    units = [f"({unit})" for unit in said.units[:1]]
    return " ".join([word() if said.is_worded else "", *said.symbols, *re.findall("C100", text), *units]).strip()


def unknown_words(sample: Sample, chance: random.Random) -> Sample:
    """As in a language that the vocabulary lacks."""

    def word() -> str:
        return "".join(chance.choices(_SYLLABLES, k=3)).capitalize()

    groups = {column.group: _reworded(column.group, word) for column in sample.columns}
    return sample.with_columns(lambda c: replace(c, group=groups[c.group], heading=_reworded(c.heading, word)))


def missing_words(sample: Sample, _: random.Random) -> Sample:
    """A heading that has a symbol loses its words."""
    return sample.with_columns(
        lambda c: replace(c, heading=_reworded(c.heading, str)) if meaning(c.heading).symbols else c
    )


def capitals(sample: Sample, _: random.Random) -> Sample:
    """Words, units and the ratings' symbols. A dimension keeps its letter, as d and D are two things."""
    return sample.with_columns(
        lambda c: replace(c, group=_cased(c.group, str.upper), heading=_cased(c.heading, str.upper))
    )


def small_letters(sample: Sample, _: random.Random) -> Sample:
    return sample.with_columns(
        lambda c: replace(c, group=_cased(c.group, str.lower), heading=_cased(c.heading, str.lower))
    )


def _cased(text: str, change: Callable[[str], str]) -> str:
    return re.sub(r"[^\W\dμ]{3,}|\b(?:C[0o]?a?|kN|kg|mm)\b", lambda word: change(word[0]), text)


def shuffled_columns(sample: Sample, chance: random.Random) -> Sample:
    columns = [replace(c, group="", heading=f"{c.group} {c.heading}".strip()) for c in sample.columns]
    chance.shuffle(columns)
    return replace(sample, columns=tuple(columns))


def no_title(sample: Sample, _: random.Random) -> Sample:
    return replace(sample, titles=tuple(title for title in sample.titles if "unit" in meaning(title).concepts))


def decoy_columns(sample: Sample, chance: random.Random) -> Sample:
    """A bolt spacing named C, and a second length named L."""
    columns = list(sample.columns)
    lengths = next((c.cells for c in columns if c.field and c.field.endswith("length_mm")), None)
    for name, scale in (("C", 0.55), ("L", 0.8)):
        if lengths and (name == "C" or any(meaning(c.heading).symbols[:1] == ("L",) for c in columns)):
            cells = tuple(f"{float(text) * scale:.0f}" if re.fullmatch(r"\d+\.?\d*", text) else "" for text in lengths)
            starts = [
                at
                for at in range(1, len(columns))
                if not columns[at].group or columns[at].group != columns[at - 1].group
            ]
            columns.insert(chance.choice([*starts, len(columns)]), Column("", name, cells, None))
    return replace(sample, columns=tuple(columns))


def blank_repeats(sample: Sample, _: random.Random) -> Sample:
    """A size that is the same as in the row above is left out."""

    def blanked(column: Column) -> Column:
        if column.field not in {"shaft_diameter_mm", "nominal_diameter_mm", "lead_mm", "ball_diameter_mm", "bore_mm"}:
            return column
        pairs = zip(column.cells, ("", *column.cells), strict=False)
        return replace(column, cells=tuple("" if text == above else text for text, above in pairs))

    return sample.with_columns(blanked)


def other_codes(sample: Sample, chance: random.Random) -> Sample:
    """Series that no trade knows, with a space in them; or part numbers, where the sizes have columns."""
    letters = "".join(chance.choices("QVXZJY", k=3)), "".join(chance.choices("QVXZJY", k=2))
    has_sizes = {"lead_mm", "shaft_diameter_mm"} <= sample.fields or "bore_mm" in sample.fields
    numbers = {text: str(number) for number, text in enumerate(sample.models, chance.randrange(100_000, 900_000))}

    def spaced(text: str) -> str:
        model = model_code(text)
        series = series_of(model) or ""
        return f"{letters[0]} {letters[1]}{series[-1:]} {model[len(series) :].lstrip('-')}"

    recode = numbers.__getitem__ if has_sizes and chance.random() < 0.5 else spaced
    return sample.with_columns(lambda c: replace(c, cells=tuple(map(recode, c.cells))) if c.field == "model" else c)


def one_cell_to_a_line(sample: Sample, _: random.Random) -> Sample:
    """Empty cells leave no trace."""
    return replace(sample, scattered=True)


def scattered_with_model_last(sample: Sample, chance: random.Random) -> Sample:
    columns = sorted(blank_repeats(sample, chance).columns, key=lambda column: column.field == "model")
    return replace(sample, columns=tuple(columns), scattered=True)


def three_at_once(sample: Sample, chance: random.Random) -> Sample:
    for disturb in chance.sample(_PLAIN, 3):
        sample = disturb(sample, chance)
    return sample


def undisturbed(sample: Sample, _: random.Random) -> Sample:
    return sample


_PLAIN = (
    unknown_words, missing_words, capitals, small_letters, shuffled_columns, no_title, decoy_columns, blank_repeats,
    other_codes,
)  # fmt: skip
DISTURBANCES: tuple[Disturbance, ...] = (
    undisturbed,
    *_PLAIN,
    three_at_once,
    one_cell_to_a_line,
    scattered_with_model_last,
)
