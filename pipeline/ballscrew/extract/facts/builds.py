"""Which series are preloaded, going by their own figures."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.parse.model_codes import turns_of
from ballscrew.extract.result import ExtractedRow

# A double nut is 1.5 to 2.1 times as long as its single twin in the bundled catalogs, and singles differ by up to 1.3.
_DOUBLE_LENGTH = 1.42


def inferred_preloads(screws: Sequence[ExtractedRow]) -> Iterator[Statement]:
    """The two halves of a preloaded nut have one half's ratings, but twice its turns and nearly twice its length.

    In a catalog that has such series, the others are taken to have no preload.
    """
    shortest: dict[tuple[object, ...], float] = {}
    by_series: dict[str, list[ExtractedRow]] = defaultdict(list)
    for row in screws:
        by_series[str(row.get("series"))].append(row)
        if length := row.number("nut_length_mm"):
            shortest[_rated_alike(row)] = min(length, shortest.get(_rated_alike(row), length))
    votes = {name: [_has_two_halves(row, shortest) for row in rows] for name, rows in by_series.items()}
    halved = {name: 2 * found.count(True) > found.count(False) + 0.2 * len(found) for name, found in votes.items()}
    for name, rows in by_series.items() if any(halved.values()) else ():
        yield Statement("preloaded", halved[name], rows[0].anchor, frozenset({name}), is_inferred=True)


def _rated_alike(row: ExtractedRow) -> tuple[object, ...]:
    return tuple(row.get(name) for name in ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n"))


def _has_two_halves(row: ExtractedRow, shortest: dict[tuple[object, ...], float]) -> bool | None:
    circuits, coded, length = row.get("circuits"), row.number("code_turns"), row.number("nut_length_mm")
    if isinstance(circuits, str) and coded and round(turns_of(circuits) / coded, 2) in (2, 0.5):
        return True
    if not length or length == shortest[_rated_alike(row)]:
        return None
    return length > _DOUBLE_LENGTH * shortest[_rated_alike(row)]
