"""The orders that headings may have had before a converter miscounted a group's columns."""

from collections.abc import Iterator
from itertools import pairwise

from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.structure.headers import Heading, Tiers, stacked

_LAST_RESORT = 1.0


def other_orders(tiers: Tiers) -> Iterator[tuple[list[Heading], float]]:
    """Likelier orders come first, and those that give up some of what is printed carry a handicap."""
    for depth in range(len(tiers), min(len(tiers), 2) - 1, -1):
        present = _presence(tiers[:depth])
        # A heading in the lowest row may span columns too, which leaves blanks that are in step.
        lower = [at for at, (_, _, has_lower) in enumerate(present) if has_lower]
        grouped = [pair for pair in pairwise(lower) if not any(top for _, top, _ in present[pair[0] + 1 : pair[1] + 1])]
        spanned = {at for pair in grouped for at in range(*pair)}
        orders = (
            _overflow_returned(present),
            [heading for heading, _, _ in present if heading],
            [heading for at, (heading, _, _) in enumerate(present) if heading or at in spanned],
            _shortfall_returned(present),
        )
        yield from ((rejoined(order), 0.0) for order in orders)
    if len(tiers) > 1:
        if tiers[0][-1].text and not tiers[-1][-1].text:
            yield rejoined(stacked(_narrowed(tiers))), 0.0
        if any("dynamic" in meaning(cell.text).concepts for cell in tiers[1]):
            yield _leaves(tiers), _LAST_RESORT


def count_orphans(tiers: Tiers) -> int:
    """Lower headings that follow a full-height one with nothing above them, as no typesetter leaves them."""
    rows = [(has_top, has_lower) for _, has_top, has_lower in _presence(tiers)] if len(tiers) > 1 else []
    return sum(pair == ((True, False), (False, True)) for pair in pairwise(rows[1:]))


def _presence(tiers: Tiers) -> list[tuple[Heading, bool, bool]]:
    """Each heading, and whether its column has text in the top row and in a lower one."""
    columns = zip(stacked(tiers), zip(*tiers, strict=True), strict=True)
    return [(heading, bool(cells[0].text), any(cell.text for cell in cells[1:])) for heading, cells in columns]


def _leaves(tiers: Tiers) -> list[Heading]:
    """The second row alone, between the first row's outer headings, for when all their spans were lost."""
    lower = [(at, Heading((cell.text,))) for at, cell in enumerate(tiers[1]) if cell.text]
    top = [(at, Heading((cell.text,))) for at, cell in enumerate(tiers[0]) if cell.text and not cell.spanned]
    before = [heading for at, heading in top if lower and at < lower[0][0]]
    return before + [heading for _, heading in lower] + [heading for _, heading in top[len(before) :][-1:]]


def _narrowed(tiers: Tiers) -> Tiers:
    """The rows as they would be had the first group not been counted one column too wide."""
    upper = tiers[:-1]
    gap = next((at for at in range(1, len(tiers[0])) if not any(tier[at].text for tier in upper)), -1)
    return [*([cell for at, cell in enumerate(tier) if at != gap % len(tier)] for tier in upper), tiers[-1][:-1]]


def _overflow_returned(columns: list[tuple[Heading, bool, bool]]) -> list[Heading]:
    """A group counted too narrow pushes its last headings past the full-height ones after it."""
    ordered: list[Heading] = []
    waiting: list[Heading] = []
    for heading, has_top, has_lower in columns:
        if has_top and not has_lower and ordered:
            waiting.append(heading)
        elif has_lower:
            if has_top:
                ordered, waiting = ordered + waiting, []
            ordered.append(heading)
        elif heading:
            ordered.append(heading)
    return ordered + waiting


def _shortfall_returned(columns: list[tuple[Heading, bool, bool]]) -> list[Heading]:
    """A group counted too wide takes the first heading of the next group, which then ends in a gap."""
    ordered = [heading for heading, _, _ in columns]
    for gap in range(1, len(ordered)):
        groups = ordered[gap - 1].groups
        if ordered[gap] or not groups:
            continue
        first = next(index for index in range(gap) if ordered[index].groups == groups)
        taken = next((index for index in range(first - 1, -1, -1) if ordered[index].groups), None)
        if taken is not None:
            ordered.insert(first - 1, Heading(ordered.pop(taken).parts, groups))
    return [heading for heading in ordered if heading]


def rejoined(headings: list[Heading]) -> list[Heading]:
    """Join a label to the symbol or unit that was split off into the next column."""
    joined: list[Heading] = []
    for heading in headings:
        last = joined[-1].own if joined else None
        if last and _completes(last, heading.own):
            joined[-1] = Heading(joined[-1].parts + heading.parts, joined[-1].groups)
        else:
            joined.append(heading)
    return joined


def _completes(label: Meaning, rest: Meaning) -> bool:
    if rest.is_worded or not label.concepts - {"oil"}:
        return False
    if rest.symbols:
        return not label.symbols and "length" in label.concepts and rest.symbols[0].startswith("L")
    return bool(rest.units) and not set(label.units) - {"mm"}
