"""Limits on ball circle times speed in sentences and lists, and which screws each holds for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.facts.subjects import PROCESSES
from ballscrew.extract.facts.titles import is_title, names_a_topic
from ballscrew.extract.parse.languages import phrase, spelled
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

# 30,000 to 299,000: "70 000" or "7万".
_LIMIT = re.compile(
    r"(?<![\d.,A-Z])([3-9]\d|[12]\d\d)[ ,.]?000(?!\d|[.,]\d)"
    rf"|(?<![\d.])([3-9]|[12]\d) ?{spelled('ten_thousand')}"
)
# A limit stands this near the symbol, in characters, and a list of limits has at most this many lines.
_NEAR, _LONGEST_LIST = 60, 6
# In lines: how near a title is to the limit that it labels.
_LABEL_REACH = 3
_LONGEST_HEADING = 40
_BETWEEN_LIMITS = re.compile(rf"[;(、。]|,(?!\d)|\.\s|{spelled('conjunction')}")


@dataclass(frozen=True)
class _Limit:
    value: float
    cell: Cell
    label: str
    """The words that say what it holds for."""


def limits_in_sentences(prose: Prose, mentions: Sequence[int]) -> list[Statement]:
    return _as_statements(list(_in_sentences(prose, mentions)), prose)


def heads_a_table(prose: Prose, at: int) -> bool:
    return len(prose.lines[at].text) < _LONGEST_HEADING and not re.search(r"\d", prose.lines[at].text)


def limit_in(line: str) -> float | None:
    found = _LIMIT.search(line)
    return None if found is None else float(found[1]) * 1000 if found[1] else float(found[2]) * 10_000


def processes_in(label: str) -> frozenset[str]:
    concepts = meaning(label).concepts
    return concepts & PROCESSES or frozenset({"ground"} if "precision" in concepts else ())


def _in_sentences(prose: Prose, mentions: Sequence[int]) -> Iterator[_Limit]:
    """Limits may share a sentence, follow it in a list, or follow their labels all together."""
    passages = {at: _passage(prose, at) for at in mentions if prose.may_be_about("screw", at, prose.lines[at].text)}
    stated = [at for at, passage in passages.items() if _sets_a_limit(passage.text)]
    bare = [at for at in stated if not (processes_in(passages[at].text) or prose.series_in(passages[at].text))]
    for at, passage in passages.items():
        if at in stated:
            label = _label_above(prose, at, bare) if at in bare else ""
            yield from (replace(each, label=f"{each.label} {label}") for each in _limits_of(passage))
        if at in stated or phrase("at_most").search(passage.text) or heads_a_table(prose, at):
            yield from _listed(prose.lines[at + 1 : at + _LONGEST_LIST])


def _passage(prose: Prose, at: int) -> Cell:
    """The line with those that it runs on into, up to the next mention."""
    paragraph = list(prose.paragraph(at))
    line, *rest = paragraph[paragraph.index(prose.lines[at]) :]
    rest = list(takewhile(lambda each: not phrase("dn").search(each.text) and not _starts_a_list(each.text), rest))
    return replace(line, text=" ".join(plain(each.text) for each in (line, *rest)))


def _starts_a_list(line: str) -> bool:
    return "|" in line or bool(phrase("remark").match(line))


def _sets_a_limit(passage: str) -> bool:
    """Whether a sign or a word makes its figure a limit, and no calculation goes on from it."""
    rest = _after_symbol(passage)[:_NEAR]
    return bool(limit_in(rest) and phrase("at_most").search(passage) and not re.search(r"000 ?/ ?\d|=.*=", rest))


def _label_above(prose: Prose, at: int, bare: Sequence[int]) -> str:
    """Of a limit whose own sentence does not say what it holds for."""
    run = [other for other in bare if abs(other - at) < len(bare)]
    if len(run) > 1 and run[-1] - run[0] == len(run) - 1 and at >= len(run):
        label = prose.lines[at - len(run)].text
        if not label.startswith("#"):
            return label
    for line in prose.above(at, _LABEL_REACH):
        if not limit_in(line) and (line.startswith("#") or line.endswith((":", "：")) or names_a_topic(line)):
            # Its other words are no conditions, as those in a limit's own sentence are.
            return phrase("preposition").sub(" ", line) if is_title(line) or line.endswith((":", "：")) else ""
    return ""


def _listed(lines: Sequence[Cell]) -> Iterator[_Limit]:
    for line in (line for line in lines if re.search(r"\w", line.text)):
        is_labelled = processes_in(line.text) or phrase("special").search(line.text)
        if phrase("dn").search(line.text) or not (is_labelled and limit_in(line.text)):
            return
        yield from _limits_of(line)


def _after_symbol(line: str) -> str:
    mention = phrase("dn").search(plain(line))
    return plain(line)[mention.end() :] if mention else ""


def _limits_of(line: Cell) -> Iterator[_Limit]:
    """Each with the words round it, up to the mark that parts it from the next."""
    text = plain(line.text)
    found = list(_LIMIT.finditer(text))
    labels_lead = bool(found and processes_in(text[: found[0].start()]))
    start = 0
    for limit, following in zip(found, [*found[1:], None], strict=False):
        end = len(text)
        if following:
            marks = [mark.start() for mark in _BETWEEN_LIMITS.finditer(text, limit.end(), following.start())]
            if not marks and not processes_in(text[limit.end() : following.start()]):
                # The two ends of a range have one label, and the lower holds.
                marks = [end]
            end = min(marks, default=limit.end()) if labels_lead else max(marks, default=following.start())
        yield _Limit(limit_in(limit[0]) or 0, line, text[start:end])
        start = start if end == len(text) else end


def _as_statements(limits: Sequence[_Limit], prose: Prose) -> list[Statement]:
    """A limit for a special build holds for no screw. Where the others leave a choice, the lowest holds."""
    statements, choices = [], []
    for limit in limits:
        series, processes = prose.series_in(limit.label), processes_in(limit.label)
        is_inferred = bool(processes - meaning(limit.label).concepts)
        stated = Statement("dn_limit", limit.value, limit.cell, series, (), processes, is_inferred=is_inferred)
        if series:
            statements.append(stated)
        elif not _is_special(limit.label):
            choices.append(stated)
    if len(choices) == 1 and any(_is_for_some(limit.label) for limit in limits if limit.value == choices[0].value):
        return statements
    return [*statements, *(each for each in choices if each.processes), *_for_the_rest(choices)]


def _for_the_rest(choices: Sequence[Statement]) -> Iterator[Statement]:
    """The lowest, for screws that no label names. Rolled ones run slowest, so another's limit is not safe for them."""
    if not choices:
        return
    lowest = min(choices, key=lambda each: each.value)
    is_a_choice = len({each.value for each in choices}) > 1
    if not all(each.processes for each in choices):
        yield replace(lowest, processes=frozenset(), is_inferred=is_a_choice)
    elif is_a_choice or "rolled" in lowest.processes:
        named = frozenset().union(*(each.processes for each in choices))
        yield replace(lowest, processes=frozenset({None, *(PROCESSES - {"rolled"} - named)}), is_inferred=True)


def _is_for_some(label: str) -> bool:
    """Whether it is for screws that unknown words describe. As the only limit, it may well be above the others'."""
    clauses = (label[found.start() :] for found in phrase("preposition").finditer(label))
    purposes = [re.split(r"[\d#≤<:]|DN", each)[0] for each in clauses if phrase("made_for").match(each)]
    return not processes_in(label) and any(
        meaning(each).unknown and not phrase("ordinary").search(each) for each in purposes
    )


def _is_special(label: str) -> bool:
    """Or only for the best of them, or for a series that has no table here."""
    named = re.search(rf"(?<![A-Za-z])(?!DN|{spelled('standard')})[A-Z]{{2,6}}(?![A-Za-z])", label)
    is_the_best_case = phrase("varies").search(label) and len(_LIMIT.findall(label)) < 2
    return bool(phrase("special").search(label) or is_the_best_case or (named and phrase("series").search(label)))
