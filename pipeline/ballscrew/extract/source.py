"""A catalog file as the grids that extraction starts from."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.teaching.lesson import Area
from ballscrew.read.forms import Form, form_of
from ballscrew.read.grid import Document

_PAGED = (Form.PDF, Form.IMAGE, Form.ZIP)


@dataclass(frozen=True)
class Printed:
    document: Document
    sha256: str
    areas: Mapping[int, Area] = field(default_factory=dict)
    """The box behind each drawn grid."""


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_printed(path: Path, read: Callable[[], Document], areas: Sequence[Area] = ()) -> Printed:
    try:
        document = read()
    except InputError:
        # A box may hold the only table that can be read.
        if (printed := with_areas(Document(()), path, areas) if areas else None) and printed.areas:
            return printed
        raise
    return with_areas(document, path, areas)


def with_areas(document: Document, path: Path, areas: Sequence[Area]) -> Printed:
    sha256 = file_sha256(path)
    if not areas or form_of(path) not in _PAGED:
        return Printed(document, sha256)
    from ballscrew.extract.teaching.drawn import with_drawn_tables

    drawn, by_grid = with_drawn_tables(document, path, sha256, areas)
    return Printed(drawn, sha256, by_grid)
