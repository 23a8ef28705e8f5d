"""A section that lists products, as the walk through a document keeps it."""

from dataclasses import dataclass

from ballscrew.extract.listings.readings import RankedReadings, Reading


@dataclass(frozen=True, eq=False)
class Listing:
    decision: RankedReadings
    is_faced: bool = False
    """Whether a facing page has been joined to it."""

    @property
    def reading(self) -> Reading:
        return self.decision.best

    @property
    def index(self) -> int:
        return self.reading.table.index
