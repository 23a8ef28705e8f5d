"""Splits a grid into titles, heading rows and body rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.vocabulary import meaning, unit_named
from ballscrew.extract.sections.fused_lines import with_lines_parted
from ballscrew.extract.sections.rows import filled_rows, mended_rows
from ballscrew.extract.specs import kind_named
from ballscrew.extract.structure.table import Cells, Layout, Section
from ballscrew.read.grid import Cell, Grid
from ballscrew.text.normal import plain

_SECTION_CONCEPTS = frozenset({"ground", "rolled", "peeled", "preloaded", "unloaded", "screw", "unit"})
_LONGEST_SUBTITLE = 50
_TOLERANCE = re.compile(r"±.*|0[.,]0\d")


def split_sections(grid: Grid, index: int) -> Iterator[Section]:
    """Row by row: new headings or a title half way down start another section."""
    if parted := with_lines_parted(grid, index):
        yield parted
        return
    above = list(grid.above)
    tiers: list[Cells] = []
    body: list[Cells] = []
    # The headings of the section before hold, unless new ones follow.
    inherited = False
    kind = None

    def section() -> Section:
        layout: Layout = "aligned" if grid.aligned else "unaligned"
        return Section(index, tuple(above), tuple(tiers), tuple(body), layout, stated_kind=kind)

    for row in mended_rows(grid):
        texts = _texts(row)
        in_header = bool(tiers) and not (body or inherited)
        if _belongs_to_body(texts, bool(body), grid.aligned):
            body.append(row)
            inherited = False
        elif _is_unit_line(texts) or (grid.aligned and _is_title(row, texts, in_header)):
            if body and (_names_a_section(texts) or _subtitled_kind(texts)):
                yield section()
                above, body, inherited = [], [], True
            if tiers and not body:
                kind = _subtitled_kind(texts) or kind
            if not body:
                above.append(texts[0])
        elif not body and not inherited:
            tiers.append(_under_its_labels(row, tiers) if grid.aligned else row)
        elif _repeats_headings(row, tiers):
            continue
        elif sum(meaning(text).is_understood for text in texts) >= 2 or _restates_units(row, tiers):
            if body:
                yield section()
                above, kind = [], None
            tiers, body, inherited = _revised(tiers, row), [], False
        else:
            body.append(row)
    yield section()


def split_at_first_full_row(grid: Grid, index: int) -> Section | None:
    """One section, for headings that are so full of symbols and figures that they pass for a row."""
    rows = filled_rows(grid)
    figures = [sum(shape(text) == "number" for text in _texts(row)) for row in rows]
    full = (at for at, row in enumerate(rows) if 2 * figures[at] > max(figures) and any(map(_is_model, _texts(row))))
    start = next(full, 0)
    return Section(index, grid.above, tuple(rows[:start]), tuple(rows[start:])) if grid.aligned and start else None


def _under_its_labels(row: Cells, tiers: list[Cells]) -> Cells:
    """A converter that forgets a tall model heading starts the row of symbols one column early."""
    if not tiers or row[0].spanned or row[-1].text:
        return row
    first = meaning(row[0].text)
    is_early = "model" in meaning(tiers[0][0].text).concepts and first.symbols and not first.concepts
    return (row[-1], *row[:-1]) if is_early else row


def _restates_units(row: Cells, tiers: list[Cells]) -> bool:
    """A lone `N` is a class of accuracy too, so it is a unit only under a heading that is one."""
    pairs = [(cell.text, over.text) for tier in tiers[-1:] for cell, over in zip(row, tier, strict=False) if cell.text]
    return len(pairs) >= 2 and all(unit_named(text) and unit_named(over) for text, over in pairs)


def _revised(tiers: list[Cells], row: Cells) -> list[Cells]:
    """New headings half way down start afresh, unless they only restate a lower row, as new units do."""
    return [tiers[0], row] if len(tiers) > 1 and not row[0].text and tiers[0][0].text else [row]


def _texts(row: Sequence[Cell]) -> list[str]:
    """A cell merged across columns counts once."""
    own = [cell for left, cell in pairwise(row) if not (cell.spanned and cell.text == left.text)]
    return list(filter(str.strip, [cell.text for cell in (*row[:1], *own)]))


def _belongs_to_body(texts: list[str], in_body: bool, aligned: bool) -> bool:
    if not aligned and (in_body or _opens_tolerance(texts)):
        return True
    # A tolerance under a symbol is still part of the heading.
    figures = (text for text in texts if shape(text) == "number" and not _TOLERANCE.fullmatch(plain(text)))
    models = filter(_is_model, texts)
    if in_body:
        return any(figures) or any(models)
    return _starts_body(texts, len(list(figures)), list(models))


def _is_model(text: str) -> bool:
    """A heading such as `C0a (kN)` has the form of a code too."""
    return is_code(text) and not meaning(text).is_understood


def _starts_body(texts: list[str], figures: int, models: list[str]) -> bool:
    labels = sum(meaning(text).is_understood for text in texts if shape(text) == "text")
    if figures >= max(2, labels) or (models and figures):
        return True
    return not labels and _lists_models(models, texts)


def _lists_models(models: list[str], texts: list[str]) -> bool:
    """Symbols such as `RD1` look like codes too, but are few among headings, and have few digits."""
    return 2 * len(models) >= len(texts) or any(re.search(r"\d{4}", text) for text in models)


def _opens_tolerance(texts: list[str]) -> bool:
    """A row's first figure may have a line to itself, with its upper tolerance."""
    return len(texts) == 2 and shape(texts[0]) == "number" and texts[0] != "0" and texts[1].startswith("+")


def _names_a_section(texts: list[str]) -> bool:
    return bool(meaning(texts[0]).concepts & _SECTION_CONCEPTS)


def _subtitled_kind(texts: list[str]) -> str | None:
    return kind_named(meaning(texts[0]).concepts) if len(texts[0]) <= _LONGEST_SUBTITLE else None


def _is_unit_line(texts: list[str]) -> bool:
    return len(texts) == 1 and "unit" in meaning(texts[0]).concepts


def _is_title(row: Cells, texts: list[str], in_header: bool) -> bool:
    """One text from the left edge of a wide row. Among heading rows it is more often a group's heading."""
    stands_alone = len(row) > 2 and len(set(texts)) == 1 and bool(row[0].text)
    return stands_alone and (not in_header or _names_a_section(texts) or _is_subtitle(row, texts))


def _is_subtitle(row: Cells, texts: list[str]) -> bool:
    """A kind's name under the headings, unless it is the rest of the first one."""
    return bool(_subtitled_kind(texts)) and not row[0].spanned and "model" not in meaning(texts[0]).concepts


def _repeats_headings(row: Cells, tiers: Sequence[Cells]) -> bool:
    """Whether a row says what a heading row said, its first cell aside, column for column."""
    return any([_squeezed(cell) for cell in row[1:]] == [_squeezed(cell) for cell in tier[1:]] for tier in tiers)


def _squeezed(cell: Cell) -> str:
    return "".join(plain(cell.text).split())
