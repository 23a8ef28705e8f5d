"""The one contest for each grid: all proposals are judged by the same evidence, and the best is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract import proposers
from ballscrew.extract.design_tables.tables import DesignTable
from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.listings.readings import NARROW_MARGIN, Reading
from ballscrew.extract.parse.cells import is_code, one_line, shape
from ballscrew.extract.parse.model_codes import first_model
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.proposals import Proposal, Setting
from ballscrew.extract.result import Note
from ballscrew.quick import record
from ballscrew.read.grid import Grid

_PROPOSERS = (proposers.as_taught, proposers.as_side_tables, proposers.as_products)
"""Of proposals with equal evidence, the earlier wins."""
# Below this share of rows with two plausible ratings, other structures and other readers are worth their time.
_CONFIDENT_SHARE = 0.7
_NO_MORE_RATINGS = Case(veto="gives_no_more_ratings_than_the_plain_reading")


@dataclass(frozen=True)
class Contest:
    ranked: Sequence[tuple[Proposal, Case]]
    """Best first, each with its whole case."""

    @property
    def winner(self) -> Proposal:
        return self.ranked[0][0]

    def doubts(self) -> Iterator[Note]:
        """Names the best of the losers that came close and would publish other values."""
        (winner, won), *losers = self.ranked
        for rival, case in losers:
            is_close = not (won.override or case.veto) and won.score - case.score < NARROW_MARGIN
            if is_close and (difference := _difference(winner, rival)):
                message = (
                    f"The table was read in one way ({winner.name}, {won.score:.1f} points), and another fits nearly "
                    f"as well ({rival.name}, {case.score:.1f}): {difference}. Compare it with the source, "
                    "and teach the table if the reading is wrong."
                )
                yield Note("reading_uncertain", "warning", message, None, winner.name, rival.name)
                return


def hold_contest(setting: Setting) -> Contest:
    proposals = [proposal for propose in _PROPOSERS for proposal in propose(setting)]
    leader = _judged(proposals).winner
    for fallback in _fallbacks(setting, leader):
        is_better = fallback.sound_lines > leader.sound_lines
        proposals.append(fallback if is_better else replace(fallback, case=_NO_MORE_RATINGS))
    return _judged(proposals)


def _judged(proposals: Sequence[Proposal]) -> Contest:
    standing = [each for each in proposals if not each.case.veto]
    cases = [(each, each.case + PROPOSALS.judge(_Entrant(each, standing))) for each in proposals]
    return Contest(sorted(cases, key=lambda pair: pair[1].rank, reverse=True))


@record
class _Entrant:
    proposal: Proposal
    among: Sequence[Proposal]
    """All that are not vetoed."""


PROPOSALS = Criteria[_Entrant]()


@PROPOSALS.weighed
def rows_have_sound_ratings(entrant: _Entrant) -> float:
    """A side table's rows count too, so that one pair of figures that passes for ratings does not outweigh it."""
    rows = (each.side_table.rows_found if each.side_table else each.sound_lines for each in entrant.among)
    return entrant.proposal.sound_lines / max(1, *rows)


@PROPOSALS.weighed
def another_structure_shows_the_kind_better(entrant: _Entrant) -> float:
    """Only the difference counts: a list of options shows the kind of its screws as clearly as their own table."""
    clearest = max(each.kind_score for each in entrant.among)
    return clearest - entrant.proposal.kind_score if entrant.proposal.stands_alone else 0


@PROPOSALS.weighed
def side_table_would_drop_a_rating(entrant: _Entrant) -> bool:
    readings = (reading for proposal in entrant.among for reading in proposal.readings)
    return entrant.proposal.side_table is not None and any(reading.is_rated for reading in readings)


def _fallbacks(setting: Setting, leader: Proposal) -> Iterator[Proposal]:
    """These take more work, so they are made only where the best plain proposal may have missed ratings."""
    if leader.case.override or not leader.stands_alone:
        return
    yield from proposers.with_hidden_columns(setting)
    if _is_confident(leader) or not _may_hold_ratings(setting.grid, leader):
        return
    if not (leader.readings and all(map(_headings_hold, leader.readings))):
        yield from proposers.as_damaged(setting)
    yield from proposers.from_other_readers(setting)


def _is_confident(proposal: Proposal) -> bool:
    lines = sum(len(part.decision.best.table.lines if part.decision else part.section.body) for part in proposal.parts)
    return proposal.sound_lines >= max(1, _CONFIDENT_SHARE * lines)


def _may_hold_ratings(grid: Grid, leader: Proposal) -> bool:
    if any(reading.is_rated for reading in leader.readings):
        return True
    texts = {cell.text for row in grid.rows for cell in row}
    said = [meaning(text) for text in texts if shape(text) == "text"]
    concepts = {concept for each in said for concept in each.concepts}
    has_forces = any(FORCE_UNITS.intersection(each.units) for each in said) and "preload" not in concepts
    speaks_of_loads = has_forces or not concepts.isdisjoint({"dynamic", "static"})
    return speaks_of_loads and any(map(is_code, texts))


def _headings_hold(reading: Reading) -> bool:
    """Whole rows under headings that name ratings. Odd values there are misprints, for the checks to find."""
    if not reading.section.aligned or not all(all(line) for line in reading.table.lines[:1]):
        return False
    named = sum(claim.is_sure for claim in reading.groups[0].solution.best.ratings.values())
    return named >= (1 if all(reading.table.headings) else 2)


def _difference(winner: Proposal, rival: Proposal) -> str | None:
    """Where two proposals contradict each other. One that only publishes less than the other does not."""
    if winner.side_table or rival.side_table:
        return "it would give other rows" if _gives_rows(rival) else None
    ours = _values(winner)
    for (model, name), text in _values(rival).items():
        if ours.get((model, name), text) != text:
            return f"it gives {model} a {name} of {text}, and not {ours[model, name]}"
    return None


def _gives_rows(proposal: Proposal) -> bool:
    if isinstance(proposal.side_table, DesignTable):
        return bool(proposal.side_table.rows)
    return bool(proposal.side_table) or any(part.decision or part.join for part in proposal.parts)


def _values(proposal: Proposal) -> dict[tuple[str, str], str]:
    """The text of each field's cell, by model and field."""
    joined = (part.join.joined.reading for part in proposal.parts if part.join)
    return {
        (first_model(model), name): one_line(text)
        for reading in (*proposal.readings, *joined)
        for group in reading.groups
        if group.model is not None
        for name, column in group.fields.items()
        for model, text in zip(reading.table.cells(group.model), reading.table.cells(column), strict=True)
        if model and text
    }
