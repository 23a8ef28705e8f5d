"""How screws are made and built, as notes by their tables and sentences about their series say."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.prose import Prose, sentences
from ballscrew.extract.facts.statements import WEAK_ORIGINS, Statement
from ballscrew.extract.facts.subjects import said_of_screws
from ballscrew.extract.facts.table_notes import TableNotes
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew_checks.evidence.groups import grouped

# The key to an order code, such as "G = ground".
_CODE_KEY = re.compile(r"(?<![A-Za-z])[A-Z]{1,2}\W{0,3}[:=]")
# Such as "Green lines =".
_KEY = re.compile(r"^[^=]*=")
_QUANTITIES = frozenset({"rigidity", "torque", "load", "clearance", "length"})


def noted_facts(notes: TableNotes, prose: Prose) -> Iterator[Statement]:
    """Footnotes, lists of features, and keys to the marks on some rows, which have exceptions."""
    for sentence, cell in notes.sentences:
        is_partial = bool(phrase("some_rows").search(sentence))
        if (is_partial or phrase("remark").match(sentence)) and not _CODE_KEY.search(sentence):
            said = said_of_screws(_KEY.sub("", sentence))
            scope = prose.series_in(sentence), prose.models_in(sentence)
            if len(said.processes) == 1:
                yield Statement("process", min(said.processes), cell, *scope, has_exceptions=is_partial)
            # Notes on rigidity say what it would be with and without preload.
            if len(said.preloads) == 1 and not is_partial and meaning(sentence).concepts.isdisjoint(_QUANTITIES):
                yield Statement("preloaded", min(said.preloads), cell, *scope)


def with_noted_facts(row: ExtractedRow, noted: Sequence[Statement]) -> ExtractedRow:
    """A note gives its table a fact. One that sets some rows apart, or contradicts the title, leaves it none."""
    values, series, model = dict(row.values), row.get("series"), str(row.get("model"))
    naming = (each for each in noted if each.names(series, model))
    for name, covering in grouped(naming, lambda each: each.field).items():
        own = values.get(name)
        if own and own.origin not in WEAK_ORIGINS:
            continue
        stated = {each.value for each in covering} | ({own.value} if own else set())
        if len(stated) > 1 or any(each.has_exceptions for each in covering):
            values.pop(name, None)
        else:
            values.setdefault(name, Value(covering[0].value, "text", covering[0].cell))
    return replace(row, values=values)


def stated_of_series(prose: Prose) -> Iterator[Statement]:
    """Whole sentences such as "The XA series is rolled", which a table's own title outranks."""
    for at in prose.having("process", "preload"):
        line = prose.lines[at]
        for sentence, _ in sentences(prose.paragraph(at)) if prose.series_in(line.text) else ():
            if "\t" not in line.text and (series := prose.series_in(sentence)) and _is_a_plain_claim(sentence, prose):
                said = said_of_screws(sentence)
                if len(said.processes) == 1 and "nut" not in meaning(sentence).concepts:
                    yield Statement("process", min(said.processes), line, series, yields_to_titles=True)
                if len(said.preloads) == 1 and len(series) == 1:
                    yield Statement("preloaded", min(said.preloads), line, series, yields_to_titles=True)


def _is_a_plain_claim(sentence: str, prose: Prose) -> bool:
    """It is whole, sets no models apart, compares the series with no others, and offers it in no other make."""
    hedges = ("some_rows", "exception", "aside", "on_request", "either", "other_part")
    is_hedged = prose.models_in(sentence) or any(phrase(name).search(sentence) for name in hedges)
    is_whole = sentence.endswith((".", "。")) and not sentence[0].islower()
    return is_whole and not is_hedged and bool(phrase("is_made").search(sentence))


def listed_with_limits(limits: Sequence[Statement]) -> Iterator[Statement]:
    """A table of limits sorts the series by process. One that it lists under several is left to its titles."""
    listed = {(name, process): each for each in limits for name in each.series for process in each.processes}
    for (name, process), each in listed.items():
        if sum(other == name for other, _ in listed) == 1:
            yield Statement("process", str(process), each.cell, frozenset({name}), is_inferred=process == "ground")
