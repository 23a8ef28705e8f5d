"""The limit on ball circle times speed: by series in a table, or for all screws in a sentence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.statements import Statement, Text, with_upright_words
from ballscrew.extract.parse.vocabulary import meaning, phrase
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

_LIMIT = re.compile(r"(?<![\d.,A-Z])([3-9]\d|[12]\d\d)[ ,.]?000(?![\d]|[.,]\d)|(?<![\d.])([3-9]|[12]\d) ?[万萬]")
# In lines with text. A table of limits from a text layer takes about 70.
_REACH = 110
_FEWEST_ENTRIES = 2


def dn_limits(text: Text) -> list[Statement]:
    """A table by series outranks sentences, which may advertise a series or work an example."""
    mentions = text.having("dn")
    tables = (list(_by_series(text, text.lines[at : at + _REACH])) for at in mentions if _heads_a_table(text, at))
    if table := max(tables, key=len, default=[]):
        return table if len(table) >= _FEWEST_ENTRIES else []
    return list(_in_sentences(text, mentions))


def _heads_a_table(text: Text, at: int) -> bool:
    return (
        len(text.lines[at].text) < 40
        and not _limit_in(text.lines[at].text)
        and not re.search(r"\d", text.lines[at].text)
    )


def _limit_in(line: str) -> float | None:
    found = _LIMIT.search(line)
    return None if found is None else float(found[1]) * 1000 if found[1] else float(found[2]) * 10_000


def _by_series(text: Text, lines: Sequence[Cell]) -> Iterator[Statement]:
    """An entry with no limit of its own shares the one above, as their cell is merged."""
    limit = None
    for process, entry in _entries(text, with_upright_words(lines)):
        said = " ".join(line.text for line in entry)
        limit = next((line for line in entry if _limit_in(line.text)), limit)
        if limit is None:
            return
        series, models = text.series_in(said), text.models_in(said)
        has_exceptions = bool(phrase("exception").search(said))
        stated = Statement(
            "dn_limit", _limit_in(limit.text) or 0, limit, series, () if has_exceptions else models, process
        )
        yield replace(stated, has_exceptions=has_exceptions)


def _entries(text: Text, lines: Sequence[Cell]) -> Iterator[tuple[str | None, list[Cell]]]:
    """Each starts at a row, or at a line that has the word "model" and a series. A sentence ends the table."""
    process, entry, own = None, list[Cell](), None
    for line in lines:
        starts = bool(text.series_in(line.text)) and ("\t" in line.text or _starts_an_entry(line.text, entry))
        if entry and "\t" not in line.text and (len(line.text) > 60 or "\t" in entry[0].text):
            break
        said = meaning(line.text.split("\t")[0]).concepts if len(line.text.split("\t")[0]) < 30 else frozenset()
        process = "rolled" if "rolled" in said else "ground" if said & {"ground", "precision"} else process
        if starts:
            yield from [(own, entry)] if entry else []
            entry, own = [], process
        if starts or entry:
            entry.append(line)
    yield from [(own, entry)] if entry else []


def _starts_an_entry(line: str, entry: Sequence[Cell]) -> bool:
    is_in_brackets = sum(each.text.count("(") - each.text.count(")") for each in entry) > 0
    return bool(phrase("series").search(line) or _limit_in(line)) and not is_in_brackets


def _in_sentences(text: Text, mentions: Sequence[int]) -> Iterator[Statement]:
    """Limits may follow their labels, all together. Whatever no label covers gets the lowest."""
    found = [(at, limit) for at in mentions if (limit := _stated_limit(plain(text.lines[at].text)))]
    general = [(at, limit) for at, limit in found if not text.series_in(text.lines[at].text)]
    for at, limit in found:
        line = text.lines[at]
        if series := text.series_in(line.text):
            yield Statement("dn_limit", limit, line, series)
            continue
        run = [other for other, _ in general if abs(other - at) < len(general)]
        label = text.lines[at - len(run)].text if len(run) > 1 and run[-1] - run[0] == len(run) - 1 else ""
        said = meaning(line.text).concepts & {"ground", "rolled", "precision"} or meaning(label).concepts
        process = "rolled" if "rolled" in said else "ground" if said & {"ground", "precision"} else None
        is_inferred = len({value for _, value in general}) > 1 and not said & {"ground", "rolled"}
        yield Statement("dn_limit", limit, line, process=process, is_inferred=is_inferred)


def _stated_limit(line: str) -> float | None:
    """One that a sign or a word makes a limit, and that no calculation goes on from."""
    mention = phrase("dn").search(line)
    rest = line[mention.end() :][:60] if mention else ""
    is_a_limit = phrase("at_most").search(line) and not re.search(r"000 ?/ ?\d|=.*=", rest)
    return _limit_in(rest) if is_a_limit else None
