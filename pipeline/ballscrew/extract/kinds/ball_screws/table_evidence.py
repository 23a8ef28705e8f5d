"""Evidence that a table lists ball screws, and that a column holds their models."""

from ballscrew.extract.matching.kind_evidence import (
    KIND,
    Clues,
    KindClaim,
    codes_are_a_series_of_the_trade,
    headings_name_the_kind,
    headings_show_its_signs,
    sidecar_maps_its_fields,
)
from ballscrew.extract.matching.model_evidence import MODEL_COLUMN, ModelClaim
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.specs import SCREWS

_ONLY_SCREWS_HAVE = frozenset({"lead", "pitch", "Ph", "P", "circuits", "nut", "root", "ball", "Da", "Dw"})
_PARTS_OF_A_SCREW = frozenset({"screw", "nut", "lead", "Ph", "root"})
_FEWEST_WITH_DIMENSIONS = 6


@KIND.of(SCREWS).veto
def nothing_shows_a_thread(claim: KindClaim) -> bool:
    """A screw's support bearings have Ca and a rigidity too, and a guide's bolts have a pitch."""
    clues = claim.clues
    if codes_state_diameter_and_lead(claim):
        return False
    is_mapped = any(heading.field for heading in clues.headings)
    lacks_signs = clues.is_rated and not is_mapped and clues.said.isdisjoint(_ONLY_SCREWS_HAVE)
    has_guide_parts = not clues.said.isdisjoint({"block", "rail", "assembly"})
    return lacks_signs or (has_guide_parts and clues.said.isdisjoint({"nut", "circuits", "root", "screw"}))


@KIND.of(SCREWS).veto
def nothing_gives_it_a_lead(claim: KindClaim) -> bool:
    """A bushing has balls, circuits and two ratings too. Only a screw has a lead, or is called a screw."""
    clues = claim.clues
    if claim.columns is None or not claim.columns.ratings or _is_called_a_screw(claim):
        return False
    if not {"lead_mm", "packed_size"}.isdisjoint(claim.columns.claims):
        return False
    # A short list may leave the lead to its codes, where a table of dimensions would print it.
    is_short = len(clues.headings) < _FEWEST_WITH_DIMENSIONS
    is_like_a_screws = "Ca" in clues.said or headings_show_its_signs(claim) > 1
    has_sizes = clues.has_sized_codes or clues.has_packed_sizes
    return not (has_sizes and (is_short or is_like_a_screws or _codes_vary_as_a_screws(clues)))


def _codes_vary_as_a_screws(clues: Clues) -> bool:
    """They state turns, or a lead below the diameter. A bushing's length, which its code may state, is above it."""
    sizes = filter(None, map(codes.common_size, clues.models))
    return any(size.turns or size.lead < size.diameter for size in sizes)


def _is_called_a_screw(claim: KindClaim) -> bool:
    has_its_words = not _PARTS_OF_A_SCREW.isdisjoint(claim.clues.said | claim.clues.context.topic)
    return has_its_words or bool(sidecar_maps_its_fields(claim) or codes_are_a_series_of_the_trade(claim))


@KIND.of(SCREWS).weighed
def codes_state_diameter_and_lead(claim: KindClaim) -> bool:
    return claim.clues.has_sized_codes or claim.clues.has_packed_sizes


@KIND.of(SCREWS).weighed
def dimensions_include_no_lead(claim: KindClaim) -> bool:
    """The code of a rotary bearing, bore then width, reads as a diameter and a lead too."""
    if claim.columns is None or len(claim.clues.headings) < _FEWEST_WITH_DIMENSIONS:
        return False
    clues = claim.clues
    is_named = any(name in {"lead_mm", "packed_size"} and made.match for name, made in claim.columns.claims.items())
    return not (is_named or clues.said & (_ONLY_SCREWS_HAVE | {"Ca"}) or "screw" in clues.context.topic)


@KIND.of(SCREWS).weighed
def headings_may_name_the_screws_that_fit(claim: KindClaim) -> float:
    """Supports and brackets have a column for those, so the word says less than another kind's name does."""
    return headings_name_the_kind(claim)


@MODEL_COLUMN.of(SCREWS).weighed
def codes_spell_out_the_size(claim: ModelClaim) -> bool:
    return any(codes.screw_sizes(codes.model_code(text)) for text in claim.texts)
