"""Which series are preloaded, going by the titles over them and by their own figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.prose import LONGEST_TITLE, REACH, Prose
from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.facts.subjects import said_of_screws
from ballscrew.extract.facts.titles import is_title
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.model_codes import turns_of
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow
from ballscrew.read.grid import Cell
from ballscrew_checks.evidence.groups import grouped

# A double nut is 1.5 to 2.1 times as long as its single twin in the bundled catalogs, and singles differ by up to 1.3.
_DOUBLE_LENGTH = 1.42
_MOST_FIGURES_IN_PROSE = 7


def titled_preloads(prose: Prose) -> Iterator[Statement]:
    """A title such as "Preloaded types" speaks for the series whose titles follow it.

    The labels of a diagram look the same, but come in no order. They give themselves away by contradicting each other.
    """
    titles = [at for at in prose.having("preload") if _is_about_builds(prose.lines[at].text)]
    runs: list[list[tuple[bool, Statement]]] = []
    for previous, at, following in zip([None, *titles], titles, [*titles[1:], len(prose.lines)], strict=False):
        if previous is None or at - previous > REACH:
            runs.append([])
        line = prose.lines[at]
        preloads = said_of_screws(line.text).preloads
        under = prose.lines[at + 1 : min(following, at + REACH)] if _heads_a_list(line.text) else ()
        series = prose.as_title(line.text).union(*_series_until_a_table(prose, under))
        if len(preloads) < 2 and series:
            runs[-1].append((bool(preloads), Statement("preloaded", preloads != {False}, line, series)))
    for run in runs:
        builds = {(name, each.value) for _, each in run for name in each.series}
        is_a_diagram = len(builds) > len({name for name, _ in builds})
        listed: frozenset[str] = frozenset()
        for each in (each for is_stated, each in run if is_stated and (_is_marked(each.cell.text) or not is_a_diagram)):
            # The last list runs on into sections that name the earlier series again.
            if each.series - listed:
                yield replace(each, series=each.series - listed)
            listed |= each.series


def _is_marked(line: str) -> bool:
    return line.lstrip(" *").startswith(("#", "[", "【"))


def _is_about_builds(line: str) -> bool:
    """The bare word "Preload" states nothing, as it heads columns too, but it ends the list before it."""
    if len(line) > LONGEST_TITLE or "\t" in line or line.lstrip()[0].islower():
        return False
    return bool(said_of_screws(line).preloads or phrase("bare_preload").search(line))


def _heads_a_list(line: str) -> bool:
    said = meaning(line)
    is_bare = not said.unknown and said.concepts <= {"preloaded", "unloaded", "series"}
    return is_bare or "【" in line or bool(phrase("bare_preload").search(line))


def _series_until_a_table(prose: Prose, lines: Sequence[Cell]) -> Iterator[frozenset[str]]:
    """Or until the next chapter. A tab may part a series' title from the page that it refers to."""
    for line in (line.text for line in lines):
        named = prose.as_title(line.split("\t")[0]) if len(prose.series_in(line)) == 1 else prose.as_title(line)
        if (
            line.startswith("# ")
            or ("\t" in line and not named)
            or len(re.findall(r"\d+", line)) > _MOST_FIGURES_IN_PROSE
        ):
            return
        if not named and _starts_a_chapter(line):
            return
        yield named


def _starts_a_chapter(line: str) -> bool:
    said = said_of_screws(line)
    return line[:1].isupper() and is_title(line) and bool(said.processes or said.is_precision)


def inferred_preloads(screws: Sequence[ExtractedRow], prose: Prose) -> Iterator[Statement]:
    """The two halves of a preloaded nut have one half's ratings, but twice its turns and nearly twice its length.

    In a catalog that has such series, the others are taken to have no preload.
    """
    shortest: dict[tuple[object, ...], float] = {}
    by_series = grouped(screws, lambda row: str(row.get("series")))
    for row in screws:
        if length := row.number("nut_length_mm"):
            shortest[_rated_alike(row)] = min(length, shortest.get(_rated_alike(row), length))
    votes = {name: [_has_two_halves(row, shortest) for row in rows] for name, rows in by_series.items()}
    halved = {name: 2 * found.count(True) > found.count(False) + 0.2 * len(found) for name, found in votes.items()}
    # A nut may be long for another reason.
    for name in frozenset().union(*(prose.series_in(prose.lines[at].text) for at in prose.having("long_nut"))):
        halved[name] = False
    for name, rows in by_series.items() if any(halved.values()) else ():
        yield Statement(
            "preloaded", halved[name], rows[0].anchor, frozenset({name}), is_inferred=True, yields_to_titles=True
        )


def _rated_alike(row: ExtractedRow) -> tuple[object, ...]:
    return tuple(row.get(name) for name in ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n"))


def _has_two_halves(row: ExtractedRow, shortest: dict[tuple[object, ...], float]) -> bool | None:
    circuits, coded, length = row.get("circuits"), row.number("code_turns"), row.number("nut_length_mm")
    if isinstance(circuits, str) and coded and round(turns_of(circuits) / coded, 2) in (2, 0.5):
        return True
    if not length or length == shortest[_rated_alike(row)]:
        return None
    return length > _DOUBLE_LENGTH * shortest[_rated_alike(row)]
