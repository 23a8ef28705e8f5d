"""What every reader returns: tables as grids of located cells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace

from ballscrew.quick import record

Box = tuple[float, float, float, float]
"""x0, top, x1, bottom from the top left of the page as displayed: points in a PDF, pixels in an image."""


@record
class Cell:
    """One cell's text, as printed.

    Lines are joined by a newline and subscripts run on (`C0a`). Superscripts are wrapped in `<sup>`, so that
    neither a footnote mark nor an exponent becomes a digit of the number before it.
    """

    text: str
    line: int | None = None
    """Line of a text file, counted as `grep -n` does, or row of a sheet."""
    page: int | None = None
    box: Box | None = None
    spanned: bool = False
    """A repeat of the merged cell above or to the left. Readers that cannot know leave the text empty instead."""
    confidence: float | None = None
    """From 0 to 1 where the text came from OCR."""
    disputed: str | None = None
    """What a second reader saw here, where the two differ."""
    exact: bool = False
    """Stored as a number, so a point in the text is the decimal point."""
    hidden: bool = False
    """In a column that the workbook hides."""
    doubt: str | None = None
    """A sentence on why the page may not mean this text, such as a figure typed over it."""


@record
class Grid:
    """One table, heading rows included."""

    rows: tuple[tuple[Cell, ...], ...]
    above: tuple[str, ...] = ()
    """Lines since the previous table, nearest last: titles and unit lines. Known titles start with `# `."""
    sheet: str | None = None
    aligned: bool = True
    """False where empty cells left no trace, so that a cell's index is not its column."""
    scattered: bool = False
    """Only the order of the cells holds: they came one to a line, or at changing gaps. Headings come in any order."""
    reader: str | None = None
    """The library that found the grid, where that is not this package's own geometry."""
    below: tuple[str, ...] = ()
    """Lines after it that stand above no other table: the notes at the end of a page or sheet."""
    file: str | None = None
    """Its file's path within an archive."""


def with_last_lines(grids: Sequence[Grid], lines: Sequence[str]) -> tuple[Grid, ...]:
    """The grids of a page or sheet, given the lines after the last."""
    return (*grids[:-1], *(replace(grid, below=tuple(lines)) for grid in grids[-1:]))


@record
class Unreadable:
    """A page or sheet that may hold tables but gave no grid."""

    reason: str
    page: int | None = None
    line: int | None = None
    sheet: str | None = None
    file: str | None = None


@record
class Document:
    """A file's tables in reading order."""

    grids: tuple[Grid, ...]
    unreadable: tuple[Unreadable, ...] = ()
    assumptions: tuple[str, ...] = ()
    """Guesses about the whole file that a user should hear of, such as a code page."""
    rivals: Callable[[Grid], Sequence[Grid]] | None = field(default=None, compare=False)
    """Other readers' grids for the area of one of `grids`. It is slow, so only a doubtful grid is worth it."""
    lines: Sequence[Cell] = field(default=(), compare=False)
    """All of its text, tables included, where the reader has more than `Grid.above` keeps."""
    pdfs: Mapping[str | None, frozenset[int]] = field(default_factory=dict, compare=False)
    """The files that have rivals, as `Grid.file` names them, each with the pages whose fonts need repair."""


@record
class ReadOptions:
    encoding: str | None = None
    verify: bool = False
    """Read PDF tables with two readers and mark the cells on which they differ."""
    workers: int | None = None
    """Processes for long PDFs and scans; None uses every core."""
