"""A page's text as its editor left it: struck out, covered, typed over or remarked on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import hypot
from typing import NamedTuple

import pypdfium2.raw as raw

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import area, holds_middle, intersection, overlap, turned
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.words import Phrase, find_phrases
from ballscrew.read.pdf.annotations import Annotation, ShownPage
from ballscrew.read.pdf.covers import hidden_characters
from ballscrew.read.pdf.graphics import Artwork
from ballscrew.read.pdf.screen import SMALLEST_PICTURE
from ballscrew.read.pdf.strikes import find_strikes

# In ems: how far from a struck figure its correction may be typed, and how near a standing one is not its own cell.
_CORRECTION_REACH, _BESIDE = 3.0, 0.9
# The share of the smaller of two words that the other must cover to be printed over it.
_OVERPRINTED = 0.3
_TYPED = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_STAMP)


class Remark(NamedTuple):
    box: Box
    """On the page as displayed."""
    text: str


@dataclass(slots=True)
class Edits:
    runs: list[Run]
    """What tables are made of. Struck runs stay, so that their rows and columns do."""
    gone: list[Run] = field(default_factory=list)
    """Those that others took the place of."""
    remarks: list[Run] = field(default_factory=list)
    """Typed on the page, but no cell's entry."""
    doubts: list[Remark] = field(default_factory=list)
    corrections: list[Remark] = field(default_factory=list)
    comments: list[Remark] = field(default_factory=list)
    """What was said about the page and changed nothing."""


def apply_edits(shown: ShownPage, artwork: Artwork, runs: list[Run], painted_over: Sequence[Run]) -> Edits:
    """Also takes the strokes that strike text out of the artwork's rules."""
    typed = [run for run in runs if run.order >= artwork.added_from]
    if typed and len(typed) == len(runs) and artwork.images:
        # What is typed on a scan is read with the scan.
        return Edits([], remarks=typed)
    editor = _Editor(shown.annotations, artwork, Edits(runs))
    hidden = hidden_characters(shown.page, artwork, [run for run in runs if _may_be_covered(run, artwork)])
    editor.drop_retyped([*painted_over, *(run for run, count in hidden.items() if count == len(run.text))])
    editor.hide(hidden)
    editor.strike()
    if shown.annotations:
        editor.place_typed()
        editor.note_annotations()
    return editor.edits


def _may_be_covered(run: Run, artwork: Artwork) -> bool:
    if not artwork.covers or run.order >= artwork.added_from:
        return False
    box = _shown_box(run)
    return any(
        intersection(cover.box, box) if cover.order >= artwork.added_from else holds_middle(cover.box, box)
        for cover in artwork.covers
        if cover.order > run.order
    )


class _Editor:
    def __init__(self, annotations: Sequence[Annotation], artwork: Artwork, edits: Edits) -> None:
        self.annotations, self.artwork, self.edits = annotations, artwork, edits
        self.sources: dict[Run, Annotation | None] = {}

    def drop_retyped(self, covered: Sequence[Run]) -> None:
        """Figures under a patch that is a part of the page, with others on top."""
        added_from = self.artwork.added_from
        self._drop([run for run in covered if run.order >= added_from])
        for old in (run for run in covered if _has_digit(run.text) and run.order < added_from):
            later = (run for run in self.edits.runs if old.order < run.order < added_from and run.turns == old.turns)
            if new := next((run for run in later if _is_over(run[:4], old[:4])), None):
                self._drop([old])
                self._note_correction(_shown_box(new), old.text, new.text)

    def hide(self, counts: dict[Run, int]) -> None:
        """Print that is blanked out counts as struck, unless a picture that may be a new table lies on it."""
        hidden = [run for run, count in counts.items() if count == len(run.text)]
        pictures = [box for box in self.artwork.images if area(box) >= SMALLEST_PICTURE * area(self.artwork.page)]
        covers = [cover.box for cover in self.artwork.covers]
        pasted = [
            box for box in pictures if any(_is_over(box, cover) and area(box) <= 1.1 * area(cover) for cover in covers)
        ]
        self._drop([run for run in hidden if any(holds_middle(box, _shown_box(run)) for box in pasted)])
        self._mark({run: range(len(run.text)) for run in hidden})
        self._doubt(counts.keys() - hidden, "A part of '{}' is covered.")

    def strike(self) -> None:
        drawn = [stroke for each in self.annotations for stroke in each.strokes]
        strikes = find_strikes([run for run in self.edits.runs if not run.struck], self.artwork, drawn)
        self._mark(strikes.struck)
        self._doubt(strikes.unclear, "A line crosses '{}', and may strike it out.")
        if boxes := {line.box for line in strikes.lines}:
            self.artwork.strokes = [box for box in self.artwork.strokes if box not in boxes]

    def place_typed(self) -> None:
        for turns in {run.turns for run in self.edits.runs if run.order >= self.artwork.added_from}:
            level = [run for run in self.edits.runs if run.turns == turns]
            own = [run for run in level if run.order < self.artwork.added_from]
            struck, standing = _phrases(run for run in own if run.struck), _phrases(r for r in own if not r.struck)
            typed = list(self._typed_phrases([r for r in level if r.order >= self.artwork.added_from and not r.struck]))
            pairs = [(_distance(new, old), new, old) for new in typed for old in struck if self._corrects(new, old)]
            for _, new, old in sorted(pairs, key=lambda pair: pair[0]):
                if new in typed and old in struck:
                    self._replace(old, new)
                    typed.remove(new)
                    struck.remove(old)
            for new in typed:
                self._place_among(new, standing)
        # A row of a table is never typed at right angles to it, but a stamp may be.
        directions = {run.turns for run in self.edits.runs if run.order < self.artwork.added_from}
        self._set_aside([run for run in self.edits.runs if directions and run.turns not in directions])

    def note_annotations(self) -> None:
        for each in self.annotations:
            under = self._standing_in(each.box)
            if each.kind == raw.FPDF_ANNOT_REDACT:
                self._doubt(under, "'{}' is marked to be removed.")
            elif each.kind == raw.FPDF_ANNOT_FREETEXT and _has_digit(each.comment):
                self._doubt(under, "A text box that cannot be drawn lies over '{}'.")
            if each.comment:
                self.edits.comments.append(Remark(each.box, each.comment))

    def _standing_in(self, box: Box) -> Iterator[Run]:
        return (run for run in self.edits.runs if not run.struck and holds_middle(box, _shown_box(run)))

    def _typed_phrases(self, runs: Sequence[Run]) -> Iterator[Phrase]:
        """Two fields may stand as close as two words."""
        groups: dict[Annotation | None, list[Run]] = {}
        for run in runs:
            groups.setdefault(self._source(run), []).append(run)
        for group in groups.values():
            yield from _phrases(group)

    def _source(self, run: Run) -> Annotation | None:
        if run not in self.sources:
            box = _shown_box(run)
            holders = (each for each in self.annotations if each.kind in _TYPED and holds_middle(each.box, box))
            self.sources[run] = min(holders, key=lambda each: area(each.box), default=None)
        return self.sources[run]

    def _kind(self, phrase: Phrase) -> int | None:
        source = self._source(phrase.runs[0])
        return source.kind if source else None

    def _corrects(self, new: Phrase, old: Phrase) -> bool:
        """Words correct words, and figures figures."""
        source = self._source(new.runs[0])
        is_under = _is_over(new.box, old.box) or bool(source and holds_middle(source.box, _shown_box(old.runs[0])))
        is_near = self._kind(new) == raw.FPDF_ANNOT_FREETEXT and _distance(new, old)[0] < _CORRECTION_REACH * old.size
        return _is_entry(new) == _is_entry(old) and (is_under or is_near)

    def _place_among(self, new: Phrase, standing: Sequence[Phrase]) -> None:
        """Text that corrects nothing fills a blank, or else is a remark or a rival to the figure that it touches."""
        is_field = self._kind(new) == raw.FPDF_ANNOT_WIDGET
        entries = [old for old in standing if _is_entry(old) and _has_digit(old.text)]
        under = next((old for old in entries if _is_over(new.box, old.box)), None)
        if under and _is_entry(new) and (is_field or self._kind(new) == raw.FPDF_ANNOT_FREETEXT):
            self._replace(under, new)
            if new.text != under.text:
                self.edits.doubts.append(Remark(_phrase_box(under), f"'{new.text}' is typed over '{under.text}'."))
            return
        if is_field:
            self._drop([run for old in standing if _is_blank_line(old, new) for run in old.runs])
            return
        beside = under or next((old for old in entries if self._is_beside(new, old)), None)
        if beside and _has_digit(new.text) and self._kind(new) == raw.FPDF_ANNOT_FREETEXT:
            self.edits.doubts.append(Remark(_phrase_box(beside), f"'{new.text}' is typed beside '{beside.text}'."))
        if beside or not _is_entry(new) or self._kind(new) != raw.FPDF_ANNOT_FREETEXT:
            self._set_aside(new.runs)
            self.edits.comments.append(Remark(_phrase_box(new), new.text))

    def _is_beside(self, new: Phrase, old: Phrase) -> bool:
        if overlap(new.top, new.bottom, old.top, old.bottom) <= 0 or _distance(new, old)[0] > _BESIDE * old.size:
            return False
        gap = (min(new.x1, old.x1), old.y, max(new.x0, old.x0), old.y)
        walls = (turned(stroke, old.runs[0].turns) for stroke in self.artwork.strokes)
        return not any(wall[0] == wall[2] and intersection(wall, gap) for wall in walls)

    def _replace(self, old: Phrase, new: Phrase) -> None:
        """In the old text's place and size, since what is typed by hand lines up with nothing."""
        self._drop(old.runs)
        first = old.runs[0]
        placed = Run(old.x0, old.top, old.x1, old.bottom, new.text, first.turns, first.bold, first.spaced)
        self.edits.runs = [run for run in self.edits.runs if run not in new.runs] + [placed]
        self.edits.doubts = [each for each in self.edits.doubts if not holds_middle(_phrase_box(old), each.box)]
        self._note_correction(_phrase_box(old), " ".join(run.text for run in old.runs), new.text)

    def _note_correction(self, box: Box, old: str, new: str) -> None:
        if old != new:
            self.edits.corrections.append(Remark(box, f"'{old}' to '{new}'"))

    def _mark(self, struck: dict[Run, range]) -> None:
        if struck:
            runs = self.edits.runs
            self.edits.runs = [
                run._replace(struck=_ends(struck[run]), joints=()) if run in struck else run for run in runs
            ]

    def _doubt(self, runs: Iterable[Run], sentence: str) -> None:
        self.edits.doubts += [
            Remark(_shown_box(run), sentence.format(run.text)) for run in runs if _has_digit(run.text)
        ]

    def _drop(self, runs: Sequence[Run]) -> None:
        self._take(runs, self.edits.gone)

    def _set_aside(self, runs: Sequence[Run]) -> None:
        self._take(runs, self.edits.remarks)

    def _take(self, runs: Sequence[Run], heap: list[Run]) -> None:
        if taken := set(runs):
            heap += runs
            self.edits.runs = [run for run in self.edits.runs if run not in taken]


def _ends(characters: range) -> tuple[int, ...]:
    return (characters.start, characters.stop)


def _phrases(runs: Iterable[Run]) -> list[Phrase]:
    level = list(runs)
    return find_phrases(level, Rules((), ()), level[0].turns) if level else []


def _shown_box(run: Run) -> Box:
    return turned(run[:4], -run.turns)


def _phrase_box(phrase: Phrase) -> Box:
    return turned(phrase.box, -phrase.runs[0].turns)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_entry(phrase: Phrase) -> bool:
    return phrase.is_value or phrase.is_code


def _is_over(one: Box, other: Box) -> bool:
    return area(intersection(one, other)) > _OVERPRINTED * min(area(one), area(other))


def _is_blank_line(printed: Phrase, entry: Phrase) -> bool:
    """The dots or the underscores that a form is filled in on."""
    return not printed.text.strip("_.… ") and bool(intersection(printed.box, entry.box))


def _distance(a: Phrase, b: Phrase) -> tuple[float, float]:
    """Between their edges, and then between their middles."""
    across, down = -overlap(a.x0, a.x1, b.x0, b.x1), -overlap(a.top, a.bottom, b.top, b.bottom)
    # The next row is nearer than the next column.
    return hypot(max(0, across), 2 * max(0, down)), hypot(a.x - b.x, a.y - b.y)
