"""The limit on ball circle times speed: by series in a table, or for all screws in a sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ballscrew.extract.facts.dn_sentences import heads_a_table, limit_in, limits_in_sentences, processes_in
from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.parse.languages import phrase
from ballscrew.read.grid import Cell

# In lines with text. A table of limits from a text layer takes about 70.
_REACH = 110
_FEWEST_ENTRIES = 2
_FIGURE_CELL = re.compile(r"(?<=\s)\d[\d.,]*(?=\s|$)")


def dn_limits(prose: Prose) -> list[Statement]:
    """A table by series outranks sentences, which may advertise a series or work an example."""
    mentions = prose.having("dn")
    tables = (list(_by_series(prose, prose.lines[at : at + _REACH])) for at in mentions if heads_a_table(prose, at))
    table = max(tables, key=len, default=[])
    return table if len(table) >= _FEWEST_ENTRIES else limits_in_sentences(prose, mentions)


def _by_series(prose: Prose, lines: Sequence[Cell]) -> Iterator[Statement]:
    """An entry with no limit of its own shares the one above, as their cell is merged."""
    limit = None
    for processes, entry in _entries(prose, _with_upright_words(lines)):
        said = " ".join(line.text for line in entry)
        limit = next((line for line in entry if limit_in(line.text)), limit)
        if limit is None:
            return
        series, models = prose.series_in(said), prose.models_in(said)
        has_exceptions = bool(phrase("exception").search(said))
        stated = Statement(
            "dn_limit", limit_in(limit.text) or 0, limit, series, () if has_exceptions else models, processes
        )
        yield replace(stated, has_exceptions=has_exceptions)


def _with_upright_words(lines: Sequence[Cell]) -> Iterator[Cell]:
    """A word that is set on its side comes out a letter or two to a line. A lone D is the symbol's."""
    for is_piece, group in groupby(
        lines, lambda line: len(line.text) <= 2 and line.text.isalpha() and line.text != "D"
    ):
        run = list(group)
        yield from [replace(run[0], text="".join(line.text for line in run))] if is_piece and len(run) > 2 else run


def _entries(prose: Prose, lines: Iterable[Cell]) -> Iterator[tuple[frozenset[str], list[Cell]]]:
    """Each starts at a row, or at a line that has the word "model" and a series. A sentence or a product ends it."""
    processes, entry, own = frozenset[str](), list[Cell](), frozenset[str]()
    for line in lines:
        starts = bool(prose.series_in(line.text)) and ("\t" in line.text or _starts_an_entry(line.text, entry))
        if entry and "\t" not in line.text and (len(line.text) > 60 or "\t" in entry[0].text):
            break
        if prose.models_in(line.text) and len(_FIGURE_CELL.findall(line.text)) > 2:
            break
        label = line.text.split("\t")[0]
        processes = (processes_in(label) if len(label) < 30 else None) or processes
        if starts:
            yield from [(own, entry)] if entry else []
            entry, own = [], processes
        if starts or entry:
            entry.append(line)
    yield from [(own, entry)] if entry else []


def _starts_an_entry(line: str, entry: Sequence[Cell]) -> bool:
    is_in_brackets = sum(each.text.count("(") - each.text.count(")") for each in entry) > 0
    return bool(phrase("series").search(line) or limit_in(line)) and not is_in_brackets
