"""Headings that a converter left as loose words, in no sure order: splits them into labels and finds their columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import CAPTION, names_a_topic
from ballscrew.extract.matching.field_specs import DYNAMIC, STATIC, KindSpec, kind_specs
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.ranges import LOAD_FACTOR, Known, Texts, is_usual, typical_size
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.text import plain
from ballscrew.extract.parse.units import FACTORS, FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.heading_fit import FIT, between_anchors, fit
from ballscrew.extract.repair.shifted_headings import coded_sizes
from ballscrew.extract.result import Note
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, Section, Table, entries
from ballscrew.read.grid import Cell

_ATOM = re.compile(r"[(\[][^()\[\]]*[)\]]|(?:φ ?)?[A-Za-z] ?\d(?: ?a\b)?(?![\w.])|[^\s(\[]+")
_MOST_HEADING_LINES = 60
# Labels that follow each other over neighbouring columns vouch for each other.
_IN_SEQUENCE = 0.75
_CLEAR_LEAD = 0.5


def title_end(rows: Sequence[Cells]) -> int:
    """How many of the lines before a table's body are titles and what stands above them."""
    for at in reversed(range(max(0, len(rows) - _MOST_HEADING_LINES), len(rows))):
        text = " ".join(cell.text for cell in rows[at])
        if CAPTION.match(text) or (len(rows[at]) == 1 and _is_title(text)):
            return at + 1
    return max(0, len(rows) - _MOST_HEADING_LINES)


def _is_title(text: str) -> bool:
    """A heading may name a part too, such as "Lock nut" or "Ball screw dimensions"."""
    said = meaning(text)
    is_heading = said.concepts & {"size", "load", "diameter", "mass", "lock_nut", "length"} or said.units
    return names_a_topic(text) and not is_heading


def split_labels(rows: Sequence[Cells]) -> Cells:
    """One cell for each label. A label is words, then perhaps a symbol, then perhaps a unit."""
    labels: list[Cell] = []
    for cell in (cell for row in rows for cell in row if not cell.spanned):
        for order, atom in enumerate(_ATOM.findall(plain(cell.text))):
            if labels and _continues(labels[-1].text, atom, same_cell=order > 0):
                labels[-1] = replace(labels[-1], text=f"{labels[-1].text} {atom}")
            else:
                labels.append(replace(cell, text=atom))
    return tuple(label for label in labels if any(map(str.isalpha, label.text)))


def _continues(label: str, atom: str, same_cell: bool) -> bool:
    said, next_said = meaning(label), meaning(atom)
    if said.units:
        return not any(map(str.isalnum, atom))
    if next_said.units and not next_said.is_worded and not next_said.symbols:
        return same_cell or atom[0] in "([" or _keeps_a_field(label, atom)
    if next_said.symbols and not next_said.languages and not _is_small_word(atom):
        if said.symbols:
            return same_cell and bool(re.fullmatch("[gfhH][5-9]", atom) or label[-1] in "×x")
        return said.is_worded and _has_symbol(label, atom)
    if re.match("[\u4e00-\u9fff]", atom):
        return _completes_a_name(label, atom)
    return not atom[0].isupper() or (same_cell and not said.symbols and not _starts_a_name(label, atom))


def _is_small_word(atom: str) -> bool:
    return re.fullmatch(r"[a-z]{3,4}\.?|x", atom) is not None


def _fields(text: str) -> set[str]:
    heading = Heading((text,))
    return {match.field.name for kind in kind_specs().values() for match in matches(heading, kind)}


def _keeps_a_field(label: str, unit: str) -> bool:
    return bool(_fields(f"{label} {unit}"))


def _has_symbol(label: str, atom: str) -> bool:
    """Whether the symbol is that of a field which the label's words name."""
    heading, symbols = Heading((label,)), set(meaning(atom).symbols)
    named = (match.field for kind in kind_specs().values() for match in matches(heading, kind))
    return any(symbols & {*field.symbols, *field.hints} for field in named)


def _completes_a_name(label: str, atom: str) -> bool:
    """Chinese headings wrap without a sign of it, so two lines are one only if together they name something new."""
    said, rest = meaning(label), meaning(atom)
    whole = meaning(label + atom)
    is_mended = len(whole.unknown) < len(said.unknown) + len(rest.unknown) and not whole.unknown
    names_only_together = not (_fields(label) or _fields(atom) or "model" in rest.concepts) and _fields(label + atom)
    return not said.symbols and bool(is_mended or names_only_together)


def _starts_a_name(label: str, atom: str) -> bool:
    """Headings In Title Case go on at a capital, unless the word names a field of its own."""
    return (
        bool(_fields(atom))
        and meaning(label).is_worded
        and _fields(f"{label} {atom}") <= _fields(atom) | _fields(label)
    )


def lay_out_rebuilt(section: Section, kind: KindSpec, sidecar: Sidecar, known: Known) -> Table:
    """Each label over the column that it clearly belongs to. The others are kept as stray headings."""
    lines = [entries(row) for row in section.body]
    bare = Table(section.index, [Heading()] * len(lines[0]), lines)
    columns = [bare.texts(at) for at in range(len(bare.headings))]
    labels = sidecar.applied_to([Heading((cell.text,)) for tier in section.tiers for cell in tier])
    known = known or typical_size(coded_sizes(lines, kind))
    if len(units := {unit for label in labels for unit in label.own.units} & FORCE_UNITS) == 1:
        known = {**known, LOAD_FACTOR: FACTORS["N"][units.pop()]}
    ordered = labels[_first_label(labels, columns) :]
    fits = [[_fit(label, texts, kind, known) for texts in columns] for label in ordered]
    headings = between_anchors(ordered, len(columns), _clear_pairs(fits, lambda a, b: ordered[a] == ordered[b]))
    note = Note("rows_rebuilt", "info", "The table's cells came apart, and its rows were rebuilt from their order.")
    is_whole = all(headings) and len(ordered) == len(headings)
    return Table(section.index, headings, lines, (note,), stray=() if is_whole else tuple(labels))


def _first_label(labels: Sequence[Heading], columns: Sequence[Texts]) -> int:
    """What stands before the label of a first column of models belongs to a drawing, or to the groups above."""
    models = [at for at, label in enumerate(labels) if "model" in label.own.concepts]
    if models and all(map(is_code, columns[0])):
        return next((at for at in models if labels[at].own.concepts == {"model"}), models[0])
    return next((at for at, label in enumerate(labels) if label.own.is_worded), 0)


def _fit(label: Heading, texts: Texts, kind: KindSpec, known: Known) -> float:
    are_codes = 2 * sum(map(is_code, texts)) > len(texts)
    if "model" in label.own.concepts:
        return FIT if are_codes else -FIT
    if label.is_force and not matches(label, kind) and not label.own.is_worded:
        ratings = [kind.fields[name] for name in (DYNAMIC, STATIC) if name in kind.fields]
        return FIT / 2 if any(is_usual(field, label, texts, known) for field in ratings) else 0
    if are_codes and label.own.symbols and not label.own.is_worded and all(shape(text) == "model" for text in texts):
        return -FIT
    return fit(label, texts, kind, known)


def _clear_pairs(fits: list[list[float]], alike: Callable[[int, int], bool]) -> list[tuple[int, int]]:
    """The labels and columns that suit each other, where every nearly as good an order keeps them together."""
    if not fits:
        return []
    forward = _best_chains(fits)
    backward = [row[::-1] for row in _best_chains([row[::-1] for row in fits[::-1]])[::-1]]
    through = {
        (label, column): forward[label][column] + backward[label][column] - fits[label][column]
        for label in range(len(fits))
        for column in range(len(fits[0]))
        if fits[label][column] >= 0
    }
    best = max(through.values(), default=0)
    close = [pair for pair, score in through.items() if score > best - _CLEAR_LEAD]
    pairs: list[tuple[int, int]] = []
    for label, column in sorted(close):
        is_wandering = any(other == label and place != column for other, place in close)
        is_contested = any(
            place == column and fits[other][place] <= 0 and not alike(other, label) for other, place in close
        )
        follows = not pairs or (label > pairs[-1][0] and column > pairs[-1][1])
        if fits[label][column] > 0 and follows and not (is_wandering or is_contested):
            pairs.append((label, column))
    return pairs


def _best_chains(fits: list[list[float]]) -> list[list[float]]:
    """For each label and column, the best score of an order-keeping choice of pairs that ends with that pair."""
    width = len(fits[0])
    chains: list[list[float]] = []
    # The best chain that ends left of each column, among the labels so far.
    before = [0.0] * (width + 1)
    for row in fits:
        last = [-inf, *chains[-1]] if chains else [-inf] * width
        chains.append(
            [max(before[at], last[at] + _IN_SEQUENCE) + own if own >= 0 else -inf for at, own in enumerate(row)]
        )
        for at, score in enumerate(chains[-1]):
            before[at + 1] = max(before[at + 1], before[at], score)
    return chains
