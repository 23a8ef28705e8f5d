"""What a proposer is told about a grid, and the one form in which it offers a way to read it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ballscrew.extract.companions.tables import Companion
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.design_tables.tables import DesignTable
from ballscrew.extract.evidence import Case
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.listings.joins import Join
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import RankedReadings, Reading
from ballscrew.extract.result import TableReport
from ballscrew.extract.streams.tables import ScatteredTables
from ballscrew.extract.structure.table import Section
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.quick import lazy
from ballscrew.read.grid import Grid


@dataclass(frozen=True)
class Sources:
    """What speaks for a whole document."""

    sidecar: Sidecar
    teacher: Teacher
    scattered: ScatteredTables
    rivals: Callable[[Grid], Sequence[Grid]] | None


@dataclass(frozen=True)
class Setting:
    """A grid, with what the tables before it in its file leave for it."""

    grid: Grid
    index: int
    sources: Sources
    context: Context
    noted_units: tuple[str, ...]
    """From the notes round the grid."""
    last_listed: "ProposedSection | None"
    """Its headings and units may hold for this grid too."""
    listings: Sequence[Listing]
    companions: Sequence[Companion]

    @lazy
    def design_grid(self) -> DesignGrid:
        return DesignGrid.of(self.grid, self.index, self.context.process[0] if self.context.process else None)


@dataclass(frozen=True)
class ProposedSection:
    section: Section
    context: Context
    decision: RankedReadings | None
    """How it reads as products, by itself."""
    printed: Section
    """Before its columns were split or joined, as a table that continues it would be."""
    join: Join | None = None
    refusal: TableReport | None = None
    """Why it gives nothing without a decision, where its proposer knows."""

    @property
    def sound_lines(self) -> int:
        """The lines with two plausible ratings that it has, or gives to the listing that it joins."""
        own = self.decision.best.sound_lines if self.decision else 0
        given = self.join.joined.reading.sound_lines - self.join.earlier.reading.sound_lines if self.join else 0
        return max(own, given)


@dataclass(frozen=True)
class Proposal:
    """One way to read a whole grid: as sections of products, or as a side table, which lists none."""

    name: str
    case: Case
    """What its proposer saw. The contest adds what it asks of every proposal."""
    parts: Sequence[ProposedSection] = ()
    side_table: Companion | DesignTable | None = None

    @lazy
    def readings(self) -> list[Reading]:
        """Of the listings that it would add."""
        return [part.decision.best for part in self.parts if part.decision and not part.join]

    @lazy
    def sound_lines(self) -> int:
        return sum(part.sound_lines for part in self.parts)

    @lazy
    def kind_score(self) -> float:
        """The mean of its readings' scores, line for line."""
        lines = sum(len(reading.table.lines) for reading in self.readings)
        return sum(reading.score * len(reading.table.lines) for reading in self.readings) / max(lines, 1)

    @property
    def stands_alone(self) -> bool:
        """Whether it takes the grid for sections of products that continue no other table."""
        return bool(self.parts) and not any(part.join for part in self.parts)
