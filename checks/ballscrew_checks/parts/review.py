"""All the comparisons of one catalog's parts of a kind, and the faults that they point to."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew_checks.parts.blame import Explanation, explanations, likeliest
from ballscrew_checks.parts.comparisons import Comparison
from ballscrew_checks.parts.part import Part, parts_of
from ballscrew_checks.parts.series import series_of, with_neighbours
from ballscrew_checks.parts.twins import with_twins
from ballscrew_checks.rules.rule import Row

LEAST_ODDS = 15
"""How much likelier a fault must make a row's figures than none does. It flags under 1 in 200 sound rows."""
_USUAL_SURPRISE = 1.2
_MOST_ROUNDS = 8
_MEMO = "review of parts"


@dataclass(frozen=True)
class Misfit:
    part: Part
    explanations: list[Explanation]
    """The best first."""
    comparisons: list[Comparison]

    @property
    def best(self) -> Explanation:
        return self.explanations[0]

    @property
    def fields(self) -> list[str]:
        return [name for explanation in self.explanations for name in explanation.errors]

    def grounds(self, explanation: Explanation) -> list[Comparison]:
        """The comparisons that speak for it, the strongest first."""
        ordered = sorted(self.comparisons, key=explanation.relief, reverse=True)
        return [each for each in ordered if explanation.relief(each) > explanation.relief(ordered[0]) / 3]


def misfit_of(part: Part, comparisons: list[Comparison]) -> Misfit | None:
    # No fault can explain more surprise than there is, and most rows have too little to be worth the search.
    surprises = (comparison.surprise(comparison.miss) for comparison in comparisons)
    if sum(surprise for surprise in surprises if surprise > _USUAL_SURPRISE) < math.log(LEAST_ODDS):
        return None
    found = likeliest(explanations(comparisons, part))
    return Misfit(part, found, comparisons) if found[0].log_odds > math.log(LEAST_ODDS) else None


class Review:
    """A misprint also throws doubt on its neighbours and twins. So the worst are set aside, and the rest seen again."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.misfits: dict[Row, list[Misfit]] = {}
        self._parts = parts_of(sorted(rows, key=lambda row: row["row_id"]))
        self._series = {part: series for series in series_of(self._parts) for part in series}
        comparisons = self._compared(self._parts)
        self.guarded = {
            part.row: {name for each in own for name in each.powers if each.guards(name)}
            for part, own in comparisons.items()
        }
        self._at_first = {part.row: own for part, own in comparisons.items()}
        for _ in range(_MOST_ROUNDS):
            open_ = [misfit for part, own in comparisons.items() if (misfit := misfit_of(part, own))]
            if not open_:
                break
            self._settle(open_)
            comparisons = self._compared([misfit.part for misfit in open_])

    def surprise(self, row: Row) -> float:
        """How unlikely its figures are for a sound part, as a negative log."""
        return float(sum(each.surprise(each.miss) for each in self._at_first[row]))

    def blamed(self, row: Row) -> list[str]:
        return [name for misfit in self.misfits.get(row, ()) for name in misfit.fields]

    def _compared(self, parts: Sequence[Part]) -> dict[Part, list[Comparison]]:
        comparisons: dict[Part, list[Comparison]] = {part: list(part.with_any_design()) for part in parts}
        series = {id(found): found for part in parts if (found := self._series.get(part))}.values()
        members = [part for found in series for part in found]
        with_series = (each for found in series for each in with_neighbours(found))
        for part, comparison in (*with_series, *with_twins(self._parts, members)):
            if part in comparisons:
                comparisons[part].append(comparison)
        return comparisons

    def _settle(self, misfits: list[Misfit]) -> None:
        """Takes each misfit that no worse one can have caused: one in its series or size, in the same figures."""
        taken: dict[object, set[str]] = defaultdict(set)
        for misfit in sorted(misfits, key=lambda misfit: -misfit.best.log_odds):
            part = misfit.part
            circles = (id(self._series.get(part, part)), ("size", part.size))
            involved = {name for each in misfit.grounds(misfit.best) for name in each.powers}
            if not any(involved & taken[circle] for circle in circles) or _is_beyond_any_design(misfit):
                self.misfits.setdefault(part.row, []).append(misfit)
                for name in misfit.fields:
                    del part.logs[name]
            for circle in circles:
                taken[circle].update(misfit.fields)


def _is_beyond_any_design(misfit: Misfit) -> bool:
    alone = misfit_of(misfit.part, list(misfit.part.with_any_design()))
    return alone is not None and misfit.best.errors.keys() <= {*alone.fields}


def review_of(rows: Sequence[Row]) -> Review:
    """Made once for a pass of the rules, each of which reports its share. A row forgets it when a value changes."""
    review: Review | None = next((row.memo[_MEMO] for row in rows if _MEMO in row.memo), None)
    if review is None or review.rows is not rows:
        review = Review(rows)
    for row in rows:
        row.memo[_MEMO] = review
    return review
