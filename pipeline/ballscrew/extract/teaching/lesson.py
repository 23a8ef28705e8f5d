"""What a reviewer says of a table, and how to know that table, and others like it, again."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ballscrew.extract.facts.sidecar import IGNORE, folded
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import kind_specs
from ballscrew.read.grid import Box

MODEL, ATTRIBUTE = "model", ""
DRAWN = "a reviewer's box"
"""The `Grid.reader` of a drawn table."""
MOST_HEADER_ROWS = 12
MODELS_KEPT = 30


@dataclass(frozen=True)
class Area:
    """A box round a table. Places are those of `Cell.box`, after the page has been turned."""

    page: int
    box: Box
    lines: tuple[float, ...] = ()
    """Between the columns."""
    turns: int = 0
    file: str | None = None
    """Within an archive."""
    sha256: str = ""
    """Of the catalog that it was drawn on. In any other, the table is found by its `landmark`."""
    landmark: str = ""
    """The text of its first line of several cells."""
    landmark_box: Box | None = None
    pitch: float = 0.0
    """The longest step from one of its lines to the next."""


@dataclass(frozen=True)
class Lesson:
    headings: tuple[str, ...]
    """As printed, one for each column."""
    columns: tuple[str, ...]
    """For each: `field`, `field unit`, `model`, `ignore`, or nothing for an attribute."""
    kind: str | None
    """None for a table that holds no products."""
    header_rows: int | None = None
    """None keeps the rows and columns that the reader found, with its repairs and facing pages."""
    sideways: bool = False
    """The fields run down the side."""
    series: str | None = None
    only_here: bool = False
    units: tuple[str, ...] = ()
    """Those that stand in and round the headings. Under others, the columns' units may not hold."""
    models: tuple[str, ...] = ()
    title: str | None = None
    """With `models`, knows the table again when its figures have changed."""
    stated_kind: str | None = None
    """What its rows call themselves, in a list of several kinds."""
    area: Area | None = None

    def __post_init__(self) -> None:
        if len(self.headings) != len(self.columns):
            raise ValueError(f"{len(self.headings)} headings go with {len(self.columns)} columns")
        if not 0 <= (self.header_rows or 0) <= MOST_HEADER_ROWS:
            raise ValueError(f"a table has 0 to {MOST_HEADER_ROWS} header rows")
        if self.kind is not None:
            _check_columns(self.kind, self.columns)

    @property
    def is_headed(self) -> bool:
        """Whether its headings are enough to tell it from other tables."""
        return 2 * sum(map(bool, self.headings)) > max(len(self.headings), 2)

    def columns_under(self, headings: Sequence[str]) -> tuple[str, ...] | None:
        """For a table with the same headings, which may have changed places if no two are alike."""
        mine, theirs = (list(map(folded, texts)) for texts in (self.headings, headings))
        if mine == theirs:
            return self.columns
        if sorted(mine) != sorted(theirs) or len(set(mine)) < len(mine) or not all(mine):
            return None
        return tuple(self.columns[mine.index(heading)] for heading in theirs)

    def share_of_headings(self, headings: Iterable[str]) -> float:
        mine = set(map(folded, self.headings)) - {""}
        return len(mine.intersection(map(folded, headings))) / max(len(mine), 1)

    def lists_its_models(self, texts: Iterable[str]) -> bool:
        return bool(self.models) and 2 * len(set(self.models).intersection(map(folded, texts))) >= len(self.models)

    def has_its_title(self, title: str | None) -> bool:
        """But for a year or a table's number."""
        return re.sub(r"\d", "", folded(title or "")) == re.sub(r"\d", "", folded(self.title or ""))


@dataclass(frozen=True)
class Taught:
    """A lesson in force."""

    decision_id: str
    catalog_id: str
    table_id: str
    lesson: Lesson


def _check_columns(kind: str, columns: Sequence[str]) -> None:
    if kind not in kind_specs():
        raise ValueError(f"a table is taught as one of {', '.join(kind_specs())}, not {kind!r}")
    fields = kind_specs()[kind].fields
    names = []
    for name, _, unit in (column.partition(" ") for column in columns if column not in (MODEL, ATTRIBUTE, IGNORE)):
        if name not in fields:
            raise ValueError(f"{kind} has no field {name!r}")
        if unit and unit not in FACTORS.get(fields[name].unit, ()):
            raise ValueError(f"{unit!r} is not a unit of {name}")
        names.append(name)
    if repeated := sorted(name for name in names if names.count(name) > max(1, columns.count(MODEL))):
        raise ValueError(f"{repeated[0]} is given to more than one column")
