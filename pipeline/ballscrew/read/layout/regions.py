"""Areas of a page that may hold a table. Their sides keep out drawings, prose and the table next door."""

from collections.abc import Iterator, Sequence
from itertools import combinations, dropwhile, pairwise

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import area, components, hull, overlap
from ballscrew.read.layout.rulings import TOUCH, Rules, Ruling, longest
from ballscrew.read.layout.words import Phrase, find_lines

# Points: two narrow columns, and the break that some designers leave in a rule between columns.
_NARROWEST = 50
_BREAK = 9


def ruled_panels(rules: Rules) -> list[Box]:
    """Lattices and stacks of equal rules, smallest first because a frame may hold several tables."""
    lattices = [box for box in rules.lattices() if box[2] - box[0] > _NARROWEST and box[3] - box[1] > 2 * TOUCH]
    return sorted({*lattices, *_stacks(rules)}, key=area)


def _stacks(rules: Rules) -> Iterator[Box]:
    joined: list[Ruling] = []
    for rule in rules.level:
        if joined and joined[-1].at == rule.at and rule.start - joined[-1].end < _BREAK:
            joined[-1] = joined[-1]._replace(end=max(rule.end, joined[-1].end))
        else:
            joined.append(rule)
    stacks: list[list[Ruling]] = []
    for rule in sorted(longest(joined)):
        if rule.end - rule.start > _NARROWEST:
            equal = (s for s in stacks if abs(s[0].start - rule.start) < TOUCH and abs(s[0].end - rule.end) < TOUCH)
            if stack := next(equal, None):
                stack.append(rule)
            else:
                stacks.append([rule])
    for stack in stacks:
        if stack[-1].at - stack[0].at > 2 * TOUCH:
            yield (stack[0].start, stack[0].at, stack[0].end, stack[-1].at)


def aligned_panels(phrases: Sequence[Phrase]) -> list[Box]:
    """Where there are no rules: sets of columns whose entries share baselines. Fullest first."""
    short = sorted((phrase for phrase in phrases if phrase.upright and not phrase.is_prose), key=lambda p: p.y)
    strands = [[short[index] for index in group] for group in components(len(short), _plumb_links(short))]
    strands = [strand for strand in strands if len(strand) > 1]
    pairs = combinations(range(len(strands)), 2)
    links = ((a, b) for a, b in pairs if _share_rows(strands[a], strands[b]))
    panels = []
    for group in components(len(strands), links):
        members = [phrase for index in group for phrase in strands[index]]
        if len(group) > 1 and sum(phrase.is_value for phrase in members) >= 3:
            panels.append((len(members), _under_headings(_widened(hull(p.box for p in members), short), short)))
    return [panel for _, panel in sorted(panels, reverse=True)]


def lone_rows(phrases: Sequence[Phrase]) -> list[Box]:
    """The last row of a table, alone on the next page. More such lines are a table that was missed."""
    lone = [line for line in find_lines(phrases) if line.values >= 4 and line.phrases[0].is_code]
    return [hull(phrase.box for phrase in line.phrases) for line in lone] if len(lone) < 3 else []


def _plumb_links(phrases: Sequence[Phrase]) -> Iterator[tuple[int, int]]:
    """Each phrase and the next one below it that lines up with it."""
    for index, upper in enumerate(phrases):
        for other in range(index + 1, len(phrases)):
            lower = phrases[other]
            if lower.y - upper.y > 4 * upper.size:
                break
            if lower.x0 < upper.x1 and upper.x0 < lower.x1:
                if upper.lines_up_with(lower):
                    yield index, other
                break


def _share_rows(a: list[Phrase], b: list[Phrase]) -> bool:
    if overlap(a[0].y, a[-1].y, b[0].y, b[-1].y) <= 0:
        return False
    few, many = sorted((a, b), key=len)
    places = [phrase.y for phrase in many]
    if all(phrase.is_value for phrase in few) and any(phrase.is_code for phrase in many):
        # A figure that two models share stands midway between them.
        places += [(upper.y + lower.y) / 2 for upper, lower in pairwise(many)]
    heights = {round(y * 2) + step for y in places for step in (-1, 0, 1)}
    shared = sum(round(phrase.y * 2) in heights for phrase in few)
    # Two labels of a drawing may be level with rows by chance.
    return shared >= max(2, 0.6 * len(few)) and (shared >= 3 or len(many) <= 4)


def _widened(box: Box, phrases: Sequence[Phrase]) -> Box:
    """Takes in outer columns of merged cells, whose few entries are level with no row."""
    x0, top, x1, bottom = box
    level = [phrase for phrase in phrases if top <= phrase.y <= bottom]
    left = [phrase for phrase in level if phrase.x1 < x0 and x0 - phrase.x1 < 5 * phrase.size]
    right = [phrase for phrase in level if phrase.x0 > x1 and phrase.x0 - x1 < 5 * phrase.size]
    for side in filter(None, (left, right)):
        nearest = max(side, key=lambda phrase: overlap(phrase.x0, phrase.x1, x0, x1))
        column = [phrase for phrase in side if overlap(phrase.x0, phrase.x1, nearest.x0, nearest.x1) > 0]
        entries = list(dropwhile(lambda phrase: not phrase.is_value, column)) or column
        if (len(column) > 1 or nearest.is_series) and all(entries[0].lines_up_with(phrase) for phrase in entries):
            return _widened(hull([box, *(phrase.box for phrase in column)]), phrases)
    return box


def _under_headings(box: Box, phrases: Sequence[Phrase]) -> Box:
    """Takes in the heading of an outer column whose entries are set to the inner side of a wide cell."""
    x0, top, x1, bottom = box
    values = [p for p in phrases if p.is_value and x0 <= p.x <= x1 and top <= p.y <= bottom]
    y, em = values[0].y, values[0].size
    headings = [phrase for phrase in phrases if y - 8 * em < phrase.y < y - em / 2 and not phrase.is_value]
    within = [phrase for phrase in headings if x0 <= phrase.x <= x1]
    for edge, side in ((x0, -1), (x1, 1)):
        beyond = [p for p in headings if 0 < (p.x - edge) * side < 10 * em]
        level = [p for p in beyond if sum(abs(p.y - other.y) < em for other in within) > 1]
        if level and not any(-overlap(p.x0, p.x1, edge, edge) < em for p in within):
            nearest = min(level, key=lambda phrase: abs(phrase.x - edge))
            box = hull([box, (nearest.x0, top, nearest.x1, bottom)])
    return box
