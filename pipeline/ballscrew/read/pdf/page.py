"""One page: screening, the first reading, its tests, and the fallbacks."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

import pypdfium2 as pdfium

from ballscrew.read import limits
from ballscrew.read.formats.labelled import among_lines
from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.blocks import TITLE_SIZE
from ballscrew.read.layout.geometry import holds_middle, hull, intersection, turned
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.runs import UNKNOWN, Run
from ballscrew.read.layout.tables import PageTable, find_tables
from ballscrew.read.layout.words import Phrase, find_lines, find_phrases
from ballscrew.read.layout.wraps import with_codes_whole
from ballscrew.read.pdf import screen
from ballscrew.read.pdf.annotations import ShownPage
from ballscrew.read.pdf.chars import Cleared
from ballscrew.read.pdf.libraries.filling import phrases_of
from ballscrew.read.pdf.libraries.finders import UprightPage
from ballscrew.read.pdf.libraries.rescue import rescue
from ballscrew.read.pdf.libraries.verify import verified
from ballscrew.read.pdf.logos import with_logos
from ballscrew.read.pdf.render import picture
from ballscrew.read.pdf.shading import find_rules
from ballscrew.read.pdf.text import PageText, read_text

OCR_SCALE = 300 / 72
# The share of a page's height that holds its footer.
_FOOT = 0.07
_NO_UNICODE = "a font on the page has no Unicode map, so its text has to be read as a scan"
_OUTLINED = "the page's text is drawn as curves, so it has to be read as a scan"
_PICTURED = "the page holds an image of print"


@dataclass(frozen=True, slots=True)
class PageReading:
    grids: tuple[Grid, ...] = ()
    problems: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    needs_ocr: str | None = None
    """Why the page goes on to OCR."""
    pictures: tuple[Box, ...] = ()
    """Where OCR is to find tables, if not on the whole page."""
    repaired: bool = False
    """Some of its fonts were spelled anew."""
    plain: str = ""
    corrections: tuple[str, ...] = ()
    """Each entry of a table that another was typed in place of."""
    comments: tuple[str, ...] = ()
    """What the annotations say that changed no table."""

    def with_scan(self, scan: "PageReading") -> "PageReading":
        """Adds the tables that only OCR saw."""
        known = [outline(grid) for grid in self.grids]
        new = [grid for grid in scan.grids if not any(holds_middle(box, outline(grid)) for box in known)]
        if self.pictures:
            new = [grid for grid in new if any(intersection(box, outline(grid)) for box in self.pictures)]
        grids = (*self.grids, *new)
        if known and new:
            grids = tuple(sorted(grids, key=lambda grid: outline(grid)[1]))
        problems = [f"{self.needs_ocr}; {problem}" for problem in scan.problems]
        is_lost = not new and (not grids or self.needs_ocr == _NO_UNICODE)
        if is_lost and not problems:
            problems = [f"{self.needs_ocr}; OCR found no table in it"]
        return replace(self, grids=grids, problems=(*self.problems, *problems), needs_ocr=None, pictures=())


def read_page(shown: ShownPage, number: int, verify: bool, cleared: Cleared) -> PageReading:
    """`cleared` is as for `read_text`."""
    page, text = shown.page, read_text(shown, cleared)
    if text.garbled:
        return PageReading(needs_ocr=_NO_UNICODE)
    reading = _read_runs(shown, number, text, verify)
    tables = [outline(grid) for grid in reading.grids]
    corrections = [each.text for each in text.edits.corrections if any(holds_middle(box, each.box) for box in tables)]
    comments = [each.text for each in text.edits.comments] if tables else []
    reading = replace(reading, corrections=tuple(corrections), comments=tuple(comments))
    if reading.needs_ocr:
        return reading
    if pictures := tuple(screen.pictured_tables(page, text.artwork, tables, text.characters)):
        return replace(reading, needs_ocr=_PICTURED, pictures=pictures)
    if not reading.grids and screen.has_outlined_text(page, text.characters):
        return replace(reading, needs_ocr=_OUTLINED)
    return reading


def read_scan(page: pdfium.PdfPage, number: int) -> PageReading:
    from ballscrew.read.ocr import OcrUnavailable, read_image

    scale = min(OCR_SCALE, math.sqrt(limits.PIXELS.most / 4 / math.prod(page.get_size())))
    try:
        return PageReading(tuple(read_image(picture(page, scale), number, scale)))
    except OcrUnavailable as error:
        return PageReading(problems=(str(error),))


def _read_runs(shown: ShownPage, number: int, text: PageText, verify: bool) -> PageReading:
    """Once for each direction in which the page has numbers, since a table may lie on its side."""
    page, runs, artwork = shown.page, text.runs, text.artwork
    grids: list[Grid] = []
    problems: list[str] = []
    plain = text.plain
    for turns in _directions(runs):
        rules, upright = find_rules(artwork, turns), UprightPage(page, shown.number, turns)
        found = rescue(upright, rules, *find_tables(table_phrases(runs, rules, upright, number), rules))
        tables = found.tables
        loose = [*with_logos(page, turns, tables, found.loose), *find_phrases(text.edits.remarks, rules, turns)]
        for grid in to_grids(tables, loose, number, turns):
            grid = text.with_doubts(replace(grid, reader=_reader_of(grid, found.readers, turns)))
            grids.append(verified(grid, upright, text.unlike_file) if verify else grid)
        problems += found.problems
        plain = _with_wraps_joined(plain, tables)
        used = {run for table in tables for phrase in phrases_of(table) for run in phrase.runs}
        runs = [run for run in runs if run not in used]
    if not (grids or problems):
        grids = list(map(text.with_doubts, _labelled_lines(runs, number)))
    legible = tuple(grid for grid in grids if not _is_garbled(grid))
    needs_ocr = _NO_UNICODE if len(legible) < len(grids) else None
    if needs_ocr:
        # Illegible headings all look alike, which cuts a table into pieces that may each seem legible enough.
        legible = tuple(grid for grid in legible if not any(UNKNOWN in cell.text for cell in grid.rows[0]))
    notes = text.notes if grids else ()
    return PageReading(legible, tuple(problems), notes, needs_ocr, repaired=text.repaired, plain=plain)


def _with_wraps_joined(plain: str, tables: Sequence[PageTable]) -> str:
    """The start of a code that wraps would count as a code of its own."""
    for patch in (patch for table in tables for patch in table.patches):
        for at in sorted(patch.run_on):
            start, rest = patch.phrases[at - 1].text, patch.phrases[at].text
            plain = plain.replace(f"{start}\r\n{rest}", start + rest)
    return plain


def table_phrases(runs: Sequence[Run], rules: Rules, page: UprightPage, number: int) -> list[Phrase]:
    """Without the page's number, which may stand as close under a table as a row's second line."""
    phrases = with_codes_whole(find_phrases(runs, rules, page.turns), rules)
    _, top, _, bottom = page.frame
    foot = [phrase for phrase in phrases if phrase.y > bottom - _FOOT * (bottom - top)]
    if foot and len(last := find_lines(foot)[-1].phrases) == 1 and last[0].text == str(number):
        phrases.remove(last[0])
    return phrases


def _labelled_lines(runs: Sequence[Run], number: int) -> list[Grid]:
    """A datasheet may have no table, and give each figure after its label."""
    lines = find_lines(phrase for phrase in find_phrases(runs, Rules((), ()), 0) if phrase.upright)
    usual = median([line.size for line in lines] or [0])
    cells = [
        Cell(
            "# " * (line.size > TITLE_SIZE * usual) + " ".join(phrase.text for phrase in line.phrases),
            page=number,
            box=hull(phrase.box for phrase in line.phrases),
        )
        for line in lines
    ]
    return among_lines(cells)[0]


def _reader_of(grid: Grid, readers: Mapping[PageTable, str], turns: int) -> str | None:
    own = (name for table, name in readers.items() if holds_middle(table.box, turned(outline(grid), turns)))
    return next(own, None)


def _directions(runs: Sequence[Run]) -> list[int]:
    numbers = Counter(run.turns for run in runs if run.text[0].isdigit())
    return [turns for turns, count in numbers.most_common() if count >= 3]


def _is_garbled(grid: Grid) -> bool:
    """A stray unknown sign stays in its cell, which then parses as no number."""
    texts = [" ".join(cell.text for cell in row if not cell.spanned) for row in grid.rows]
    return screen.is_garbled(texts[0], share=0.3) or screen.is_garbled(" ".join(texts), share=0.1)


def outline(grid: Grid) -> Box:
    return hull(cell.box for row in grid.rows for cell in row if cell.box)
