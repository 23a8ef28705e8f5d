"""Headings that a converter left as loose words: where they start, and which words make one label."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, islice

from ballscrew.extract.facts.titles import CAPTION, names_a_topic
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.languages import HAN, LOWER, UPPER
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import kind_specs
from ballscrew.extract.streams.rating_labels import units_of
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_ATOM = re.compile(r"[(\[][^()\[\]]*[)\]]|[A-Za-z] ?\d(?: ?a\b)?(?![\w.])|[^\s(\[]+")
_DIAMETER_SIGN = re.compile(r"φ ?(?=[A-Za-z][a-z]?\d?\b)|^φ$")
_SPACED_RATING = re.compile(r"^C ([o0]?r)$")
_DASHED_UNIT = re.compile(rf"(?<=[{LOWER}]{{3}}) - ([NН])(?= -| ?$)")
# As in "Bearing Snap ring".
_NEXT_SENTENCE = re.compile(rf"(?<=[{LOWER}]{{3}}) (?=[{UPPER}][{LOWER}]{{2,}} [{LOWER}]{{3}})")
_TOLERANCE_CLASS = re.compile("[fghjk][5-9]|js[5-9]|P9")
_STATIC_SYMBOL = re.compile("C[0oO][ar]?")
# Such as "Ca: dynamic load rating".
_LEGEND = re.compile(r"[A-Za-z][A-Za-z0]{0,2} ?[:：] ?[^\W\d]")
_MOST_HEADING_LINES = 60
_MODEL_LABELS = ({"model"}, {"series"}, {"model", "series"}, {"model", "size"})
_FEWEST_SYMBOLS, _FEWEST_WITH_SYMBOLS = 3, 2
_MOST_UNKNOWN_WORDS, _MOST_WORDS = 3, 8


def title_end(rows: Sequence[Cells]) -> int:
    """How many of the lines before a table's body are titles and what stands above them."""
    for at in reversed(range(max(0, len(rows) - _MOST_HEADING_LINES), len(rows))):
        text = " ".join(cell.text for cell in rows[at])
        if CAPTION.match(text) or _LEGEND.match(text) or (len(rows[at]) == 1 and _is_title(text)):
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
    # A figure or two may be subscripts. More are a drawing's, or cells.
    runs = groupby(rows, key=lambda row: any(map(str.isalpha, "".join(cell.text for cell in row))))
    rows = [row for has_letters, run in runs for row in islice(run, None if has_letters else 2)]
    printed = (cell for row in rows for cell in row if not cell.spanned)
    cells = [(cell, _ATOM.findall(part)) for cell in printed for part in _NEXT_SENTENCE.split(_tidied(cell.text))]
    # As the LM of "LM block", which may wrap onto a line of its own.
    brands = {atom for _, atoms in cells if len(atoms) > 2 for atom in atoms if _is_a_brand(atom, atoms)}
    for cell, atoms in _with_newtons_marked(cells):
        for order, atom in enumerate(atom for atom in atoms if atom not in brands):
            if labels and _continues(labels[-1].text, atom, same_cell=order > 0):
                space = "" if order and _is_a_subscript(labels[-1].text, atom) else " "
                labels[-1] = replace(labels[-1], text=f"{labels[-1].text}{space}{atom}")
            else:
                labels.append(replace(cell, text=atom))
    return _with_lone_symbols_joined([each for each in _without_classes(labels) if any(map(str.isalpha, each.text))])


def _without_classes(labels: Sequence[Cell]) -> Iterator[Cell]:
    """The g7 of `D g7 L` has no column. One that ends a tier stands under a symbol of the tier above."""
    texts = ["", *(label.text for label in labels), ""]
    for label, before, after in zip(labels, texts, texts[2:], strict=False):
        if not (_TOLERANCE_CLASS.fullmatch(label.text) and meaning(before).symbols and meaning(after).symbols):
            yield label


def _with_newtons_marked(cells: Sequence[tuple[Cell, list[str]]]) -> Iterator[tuple[Cell, list[str]]]:
    """A Latin N is as often a dimension, but not beside another N or another unit."""
    atoms = ["", *(atom for _, own in cells for atom in own), ""]
    is_unit = [atom == "N" or bool(meaning(atom).units and not meaning(atom).is_worded) for atom in atoms]
    marked = iter(
        "(N)" if atom == "N" and (is_unit[at] or is_unit[at + 2]) else atom for at, atom in enumerate(atoms[1:-1])
    )
    return ((cell, [next(marked) for _ in own]) for cell, own in cells)


def _with_lone_symbols_joined(labels: Sequence[Cell]) -> Cells:
    """Where headings have their symbols under their words, one symbol between two runs of words is the first's."""
    said = [meaning(label.text) for label in labels]
    is_such = (
        sum(bool(each.symbols and each.concepts - {"dynamic", "static", "load"}) for each in said)
        >= _FEWEST_WITH_SYMBOLS
    )
    joined: list[Cell] = []
    for at, label in enumerate(labels):
        is_bare = said[at].symbols and not said[at].is_worded
        is_lone = at > 0 and not said[at - 1].symbols and all(each.is_worded for each in said[at + 1 : at + 2])
        follows_a_dimension = is_lone and _fields(labels[at - 1].text) and "load" not in said[at - 1].concepts
        if is_such and is_bare and follows_a_dimension:
            joined[-1] = replace(joined[-1], text=f"{joined[-1].text} {label.text}")
        else:
            joined.append(label)
    return tuple(joined)


def _is_a_brand(atom: str, cell: Sequence[str]) -> bool:
    is_among_words = sum(meaning(other).is_worded for other in cell) == len(cell) - 1
    is_a_symbol = any(atom in kind.symbols for kind in kind_specs().values())
    is_capitals = len(atom) > 1 and atom.isupper() and atom.isalpha()
    return is_capitals and is_among_words and not is_a_symbol


def _tidied(text: str) -> str:
    return _SPACED_RATING.sub(r"C\1", _DASHED_UNIT.sub(r" (\1)", _DIAMETER_SIGN.sub("", plain(text))))


@lru_cache(maxsize=8192)
def _continues(label: str, atom: str, same_cell: bool) -> bool:
    said, next_said = meaning(label), meaning(atom)
    if same_cell and said.symbols and (atom[0] == "×" or _is_a_subscript(label, atom)):
        return True
    if not same_cell and said.symbols and next_said.is_worded and label[-1] not in "x×":
        return False
    if not same_cell and next_said.concepts & ({"rows", "load", "mass"} if said.concepts == {"model"} else set()):
        return False
    if not same_cell and next_said.concepts & {"dynamic", "static"} and said.concepts - {"neutral"}:
        return False
    if said.units or label.endswith("/"):
        return atom[0] == "/" or not any(map(str.isalnum, atom)) or (label[-1] == "/" and bool(next_said.units))
    if atom[0] in "([" and next_said.units:
        return same_cell or not said.symbols or _keeps_a_field(label, atom)
    if next_said.units and not next_said.is_worded and not next_said.symbols:
        return (same_cell and not _fields(label)) or _keeps_a_field(label, atom)
    if next_said.symbols and not next_said.languages and not _is_small_word(atom):
        if said.symbols:
            return same_cell and bool(re.fullmatch("[gfhH][5-9]", atom) or label[-1] in "×x")
        return said.is_worded and _has_symbol(label, atom)
    if re.match(f"[{HAN}]", atom):
        return _completes_a_name(label, atom)
    is_a_new_name = same_cell and atom.istitle() and label.split()[-1].islower()
    if not said.symbols and not is_a_new_name and _name_only_together(label, atom):
        return True
    is_under_a_bare_symbol = not same_cell and said.symbols and not said.is_worded
    if is_under_a_bare_symbol and atom.isalpha() and len(atom) > 2:
        return False
    return not atom[0].isupper() or (same_cell and not said.symbols and not _starts_a_name(label, atom))


def _is_a_subscript(label: str, atom: str) -> bool:
    """A converter parts it from its letter: `M A`."""
    return any(label.split()[-1] + atom in kind.symbols for kind in kind_specs().values()) and label in {"M", "C"}


def _is_small_word(atom: str) -> bool:
    return re.fullmatch(r"[a-z]{3,4}\.?|x", atom) is not None


@lru_cache(maxsize=8192)
def _fields(text: str, surely: bool = False) -> set[str]:
    heading = Heading((text,))
    found = (match for kind in kind_specs().values() for match in matches(heading, kind))
    return {match.field.name for match in found if match.sure or not surely}


def _keeps_a_field(label: str, unit: str) -> bool:
    return bool(_fields(f"{label} {unit}"))


def _has_symbol(label: str, atom: str) -> bool:
    """Whether the symbol is that of a field which the label's words name. Any other may head the next column."""
    heading, symbols = Heading((label,)), set(meaning(atom).symbols)
    named = [match for kind in kind_specs().values() for match in matches(heading, kind)]
    fields = [match.field for match in named if match.sure] or [match.field for match in named]
    return any(symbols & {*field.symbols, *field.hints} for field in fields)


def _completes_a_name(label: str, atom: str) -> bool:
    """Chinese headings wrap without a sign of it, so two lines are one only if together they name something new."""
    said, rest = meaning(label), meaning(atom)
    is_mended = bool(said.unknown or rest.unknown) and not meaning(label + atom).unknown
    return not said.symbols and (is_mended or _name_only_together(label, atom))


def _name_only_together(label: str, atom: str) -> bool:
    if _fields(label, surely=True) or _fields(atom, surely=True) or "model" in meaning(f"{label} {atom}").concepts:
        return False
    return bool(_fields(f"{label} {atom}", surely=True))


def _starts_a_name(label: str, atom: str) -> bool:
    """A capital starts a label, except In Title Case, where it takes a word that names a field of its own."""
    if label.split()[-1].islower():
        return True
    return bool(_fields(atom) and _fields(label)) and _fields(f"{label} {atom}") <= _fields(atom) | _fields(label)


def is_model_label(label: Heading) -> bool:
    said = label.own
    return label.field == "model" or (not said.unknown and said.concepts - {"nut", "screw", "support"} in _MODEL_LABELS)


def is_prose(label: Heading) -> bool:
    is_long = len(label.own.unknown) > _MOST_UNKNOWN_WORDS or len(label.text.split()) > _MOST_WORDS
    return is_long or label.text.endswith("。")


def _may_be_a_rating(label: Heading) -> bool:
    is_a_force = label.is_force or not FORCE_UNITS.isdisjoint(units_of(label))
    return not is_prose(label) and (is_a_force or any(map(_STATIC_SYMBOL.fullmatch, label.symbols)))


def last_heading(labels: Sequence[Heading]) -> int:
    """Prose after the ratings' labels belongs to a note, or to the next table."""
    rated = max((at for at, label in enumerate(labels) if _may_be_a_rating(label)), default=len(labels))
    return next(
        (at for at in range(rated, len(labels)) if is_prose(labels[at]) or _is_title(labels[at].text)), len(labels)
    )


def first_heading(labels: Sequence[Heading], opens_with_models: bool) -> int:
    """What stands before it belongs to a drawing: symbols that the headings have over again."""
    # The labels of a table without ratings may follow.
    end = max((at for at, label in enumerate(labels) if _may_be_a_rating(label)), default=len(labels) - _FEWEST_SYMBOLS)
    named = [at for at, label in enumerate(labels[:end]) if is_model_label(label)]
    models = [at for at in named if "model" in labels[at].own.concepts] or named
    if models and opens_with_models:
        return models[-1]
    # A line that gives the unit stands above the headings, if they go on after it.
    start = max((at + 1 for at, label in enumerate(labels[: end + 1]) if "unit" in label.own.concepts), default=0)
    return start + _end_of_drawing(labels[start:])


def _end_of_drawing(labels: Sequence[Heading]) -> int:
    bare = {at: label.own.symbols for at, label in enumerate(labels) if label.own.symbols and not label.own.is_worded}
    for first in (at for at, label in enumerate(labels) if label.own.concepts & {"size", "load"}):
        drawn = {at: symbols for at, symbols in bare.items() if at < first}
        if len(set(drawn.values()).intersection(each for at, each in bare.items() if at > first)) >= _FEWEST_SYMBOLS:
            return max(drawn) + 1
    return 0
