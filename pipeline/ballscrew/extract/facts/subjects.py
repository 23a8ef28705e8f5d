"""Whether a line's word for a process or a preload is said of the screw, or of something else.

| line | says |
|---|---|
| Rolled ball screws with ground ends | rolled |
| Ground nuts for rolled screws | rolled |
| Rolled, ground on request | rolled |
| Rolled or ground | both, which settles nothing |
| For rolled screws and precision screws | both |
| Precision ground ball grooves | nothing |
"""

import re
from collections.abc import Iterator

from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.quick import record
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain
from ballscrew_checks.fields import PROCESS

PROCESSES = frozenset(PROCESS.choices)
OTHER_PRODUCTS = frozenset({
    "guide", "rail", "bushing", "support", "bearing", "spline", "plain_shaft", "shaft_support", "supported_rail",
    "lock_nut", "sliding", "foreign",
})  # fmt: skip
_BUILDS = frozenset({"preloaded", "unloaded"})
_BETWEEN_SEGMENTS = re.compile(r"(?<!\d),|,(?!\d)|[;、。()\[\]【】]| - ")
_CODE = re.compile("[A-Z]{2}")


@record
class Said:
    """More than one process or preload is a list of alternatives."""

    processes: frozenset[str] = frozenset()
    preloads: frozenset[bool] = frozenset()
    is_precision: bool = False
    """It names precision screws."""
    is_a_fit: bool = False
    """The process is that of the screws that a nut is for."""


@remembered
def said_of_screws(line: str) -> Said:
    whole = meaning(line).concepts
    if whole.isdisjoint({*PROCESSES, *_BUILDS, "precision"}):
        return Said()
    processes: set[str] = set()
    preloads: set[bool] = set()
    is_precision = is_a_fit = False
    before = ""
    for clause in _asserted_clauses(plain(line)):
        concepts = meaning(clause).concepts
        if concepts & PROCESSES and _describes_the_shaft(clause, before):
            processes |= concepts & PROCESSES
            is_a_fit = bool(phrase("made_for").match(clause))
        if concepts & _BUILDS and _describes_the_nut(clause, before):
            preloads |= {build == "preloaded" for build in concepts & _BUILDS}
        before += f" {clause}"
        is_precision |= {"precision", "screw"} <= meaning(before).concepts
    if processes and _adds_precision_screws(line):
        processes.add("ground")
    if preloads and _offers_another_build(line):
        preloads = {True, False}
    return Said(frozenset(processes), frozenset(preloads), is_precision, is_a_fit)


def is_about_another_part(text: str) -> bool:
    return bool(phrase("other_part").search(text) or meaning(text).concepts & OTHER_PRODUCTS)


def _asserted_clauses(line: str) -> Iterator[str]:
    """Those that state something, and do not deny it, offer it or compare with it."""
    segments = [segment for segment in map(str.strip, _BETWEEN_SEGMENTS.split(line)) if segment]
    for segment, following in zip(segments, [*segments[1:], ""], strict=False):
        if phrase("on_request").search(segment) or phrase("on_request").fullmatch(following):
            continue
        asserted = _before(phrase("aside"), segment)
        starts = sorted({0, *(found.start() for found in phrase("preposition").finditer(asserted))})
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            clause = asserted[start:end]
            yield clause if "unloaded" in meaning(clause).concepts else _before(phrase("negation"), clause)


def _before(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(text)
    return text[: found.start()] if found else text


def _describes_the_shaft(clause: str, before: str) -> bool:
    said = meaning(clause)
    if said.concepts & OTHER_PRODUCTS and "screw" not in said.concepts:
        return False
    head = _before(phrase("other_part"), clause)
    if "screw" in meaning(head).concepts or phrase("whole_screw").search(head):
        return bool(meaning(head).concepts & PROCESSES)
    if head != clause or "nut" in said.concepts or is_about_another_part(before):
        return False
    if phrase("thread").search(clause):
        return "nut" not in meaning(before).concepts
    return not said.unknown or bool(_CODE.search(clause))


def _describes_the_nut(clause: str, before: str) -> bool:
    concepts = meaning(clause).concepts
    if concepts & {"screw", "double"}:
        return "screw" in concepts or concepts.isdisjoint(OTHER_PRODUCTS)
    return meaning(f"{before} {clause}").concepts.isdisjoint(OTHER_PRODUCTS)


def _adds_precision_screws(line: str) -> bool:
    """Those that are listed beside rolled ones, with no process of their own, are not rolled."""
    items = phrase("conjunction").split(line)
    screws = (meaning(item).concepts for item in items if phrase("whole_screw").search(item))
    return len(items) > 1 and any("precision" in said and said.isdisjoint(PROCESSES) for said in screws)


def _offers_another_build(line: str) -> bool:
    """As in "preloaded or with play", and in "single and double nuts"."""
    concepts = meaning(line).concepts
    is_both_nuts = "double" in concepts and phrase("single_nut").search(line)
    return bool(is_both_nuts or (phrase("either").search(line) and len(concepts & PROCESSES) < 2))
