"""Puts every cell of a section under its heading, in the way that the section's damage calls for."""

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.ranges import Known
from ballscrew.extract.repair.shifted_headings import lay_out_aligned
from ballscrew.extract.repair.unaligned_text import lay_out_unaligned
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.streams.naming import lay_out_rebuilt
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import HeadedTable, Section


def lay_out(section: Section, kind: KindSpec, sidecar: Sidecar, known: Known, with_models: bool) -> HeadedTable:
    """`known` has typical values from the table that this one faces, if any."""
    if section.layout == "aligned":
        return lay_out_aligned(section, kind, sidecar, known)
    if section.layout == "rebuilt":
        return lay_out_rebuilt(section, kind, sidecar, known)
    return lay_out_unaligned(section, kind, sidecar, known, with_models)


def loose_headings(section: Section, sidecar: Sidecar) -> list[Heading]:
    """The headings, before it is known which column each belongs to."""
    cells = (Heading((cell.text,)) for tier in section.tiers for cell in tier)
    return sidecar.applied_to(section.headings if section.aligned else list(cells))
