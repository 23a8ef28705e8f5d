"""Headings that a converter left as loose words: where they start, and which words make one label."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.facts.titles import CAPTION, names_a_topic
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_ATOM = re.compile(r"[(\[][^()\[\]]*[)\]]|[A-Za-z] ?\d(?: ?a\b)?(?![\w.])|[^\s(\[]+")
_DIAMETER_SIGN = re.compile(r"φ ?(?=[A-Za-z][a-z]?\d?\b)")
_SPACED_RATING = re.compile(r"^C ([o0]?r)$")
_RATING_SYMBOL = re.compile("C[0oO][ar]?")
_DASHED_UNIT = re.compile(r"(?<=[a-zа-я]{3}) - ([NН])(?= -| ?$)")
_MOST_HEADING_LINES = 60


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
        for order, atom in enumerate(_ATOM.findall(_tidied(cell.text))):
            if labels and _continues(labels[-1].text, atom, same_cell=order > 0):
                labels[-1] = replace(labels[-1], text=f"{labels[-1].text} {atom}")
            else:
                labels.append(replace(cell, text=atom))
    return tuple(label for label in labels if any(map(str.isalpha, label.text)))


def _tidied(text: str) -> str:
    return _SPACED_RATING.sub(r"C\1", _DASHED_UNIT.sub(r" (\1)", _DIAMETER_SIGN.sub("", plain(text))))


def _continues(label: str, atom: str, same_cell: bool) -> bool:
    said, next_said = meaning(label), meaning(atom)
    if not same_cell and _RATING_SYMBOL.fullmatch(label) and not next_said.units:
        return False
    if said.units or label.endswith("/"):
        return atom[0] == "/" or not any(map(str.isalnum, atom)) or (label[-1] == "/" and bool(next_said.units))
    if atom[0] in "([" and next_said.units:
        return True
    if next_said.units and not next_said.is_worded and not next_said.symbols:
        return (same_cell and not _fields(label)) or _keeps_a_field(label, atom)
    if next_said.symbols and not next_said.languages and not _is_small_word(atom):
        if said.symbols:
            return same_cell and bool(re.fullmatch("[gfhH][5-9]", atom) or label[-1] in "×x")
        return said.is_worded and _has_symbol(label, atom, same_cell)
    if re.match("[\u4e00-\u9fff]", atom):
        return _completes_a_name(label, atom)
    if not said.symbols and _name_only_together(label, atom):
        return True
    return not atom[0].isupper() or (same_cell and not said.symbols and not _starts_a_name(label, atom))


def _is_small_word(atom: str) -> bool:
    return re.fullmatch(r"[a-z]{3,4}\.?|x", atom) is not None


def _fields(text: str, surely: bool = False) -> set[str]:
    heading = Heading((text,))
    found = (match for kind in kind_specs().values() for match in matches(heading, kind))
    return {match.field.name for match in found if match.sure or not surely}


def _keeps_a_field(label: str, unit: str) -> bool:
    return bool(_fields(f"{label} {unit}"))


def _has_symbol(label: str, atom: str, same_cell: bool) -> bool:
    """Whether the symbol is that of a field which the label's words name.

    On a line of its own it more often heads the next column, unless it is a force's.
    """
    heading, symbols = Heading((label,)), set(meaning(atom).symbols)
    named = [match for kind in kind_specs().values() for match in matches(heading, kind)]
    fields = [match.field for match in named if match.sure] or [match.field for match in named if match.field.is_number]
    return any(symbols & {*field.symbols, *field.hints} for field in fields if same_cell or field.is_force)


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
