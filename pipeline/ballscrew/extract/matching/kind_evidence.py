"""Evidence of what a table's products are: from its headings, titles and codes, and from the rest of its file."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import MINOR_PARTS, Context
from ballscrew.extract.matching.evidence import RULED_OUT, Case, weigh
from ballscrew.extract.matching.field_specs import (
    GUIDES,
    OTHER,
    RATINGS,
    SCREWS,
    SUPPORTS,
    KindSpec,
    kind_specs,
    trade_kind,
)
from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.matching.solver import Assignment
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.quick import lazy, record

_ONLY_SCREWS_HAVE = frozenset({"lead", "pitch", "Ph", "P", "circuits", "nut", "root", "ball", "Da", "Dw"})
_ONLY_BALL_SCREWS_HAVE = frozenset({"ball", "circuits", "Da", "Dw"})
_PARTS_OF_A_SCREW = frozenset({"screw", "nut", "lead", "Ph", "root"})
_FEWEST_WITH_DIMENSIONS = 6
UNKNOWN_KIND = 2.4
"""What a kind's evidence must exceed: one sign is not enough, and a title that names the kind is."""


@dataclass(frozen=True)
class Clues:
    """What can be seen of a table before its columns have fields."""

    headings: Sequence[Heading]
    models: Sequence[str]
    has_packed_sizes: bool
    context: Context
    sidecar: Sidecar
    rated_kinds: Mapping[str, str] | None = None
    """The kind of each rated product of the file, by model. Given for a table that has no ratings itself."""
    stated_kind: str | None = None

    @lazy
    def said(self) -> set[str]:
        return words_of(self.headings)

    @lazy
    def series(self) -> str | None:
        return commonest(map(codes.series_of, self.models))

    @lazy
    def trade_kind(self) -> str | None:
        return _of_most([trade_kind(model) for model in self.models])

    @lazy
    def has_sized_codes(self) -> bool:
        return 2 * sum(codes.common_size(model) is not None for model in self.models) > len(self.models)

    @lazy
    def is_rated(self) -> bool:
        return any(names_a_rating(self.headings, kind) for kind in kind_specs().values())

    @lazy
    def kind_rated_elsewhere(self) -> str | None:
        if not self.rated_kinds or not {"option", "spline"}.isdisjoint(self.said) or "option" in self.context.topic:
            return None
        kinds = [self.rated_kinds.get(codes.match_key(model)) for model in self.models]
        return commonest(kinds) if 2 * kinds.count(None) <= len(kinds) else None

    @lazy
    def kinds_of_its_series(self) -> set[str]:
        return {kind for key, kind in (self.rated_kinds or {}).items() if codes.series_of(key) == self.series}


def commonest(values: Iterable[str | None]) -> str | None:
    return next((value for value, _ in Counter(filter(None, values)).most_common(1)), None)


def _of_most(values: list[str | None]) -> str | None:
    value = commonest(values)
    return value if 2 * values.count(value) > len(values) else None


@record
class KindClaim:
    kind: KindSpec
    clues: Clues
    columns: Assignment | None = None
    """How the table reads as this kind, once that is known."""

    @property
    def name(self) -> str:
        return self.kind.name


def sidecar_lists_the_series(claim: KindClaim) -> float:
    clues = claim.clues
    # Rails may share their series letters with the blocks that run on them.
    may_be_rails = (
        claim.name != OTHER and not clues.is_rated and (clues.rated_kinds is None or clues.kinds_of_its_series)
    )
    return 50 if clues.series in clues.sidecar.kinds.get(claim.name, ()) and not may_be_rails else 0


def rows_name_the_kind(claim: KindClaim) -> float:
    """The headings of a list of several kinds say little about any one row."""
    return 16 if claim.clues.stated_kind == claim.name else 0


def sidecar_maps_its_fields(claim: KindClaim) -> float:
    return 2.5 * len({heading.field for heading in claim.clues.headings} & claim.kind.fields.keys() - RATINGS)


def headings_name_the_kind(claim: KindClaim) -> float:
    # Supports and brackets have a column for the screws that they fit.
    return (2 if claim.name == SCREWS else 4) * sum(bool(names & claim.clues.said) for names in claim.kind.names)


def headings_show_its_signs(claim: KindClaim) -> float:
    return 2 * sum(bool(signs & claim.clues.said) for signs in claim.kind.signs)


def title_names_the_kind(claim: KindClaim) -> float:
    """A title counts for less than a heading, as it may be left over from another table."""
    return 2.5 * sum(bool(names & claim.clues.context.topic) for names in claim.kind.names)


def title_shows_its_signs(claim: KindClaim) -> float:
    return sum(bool(signs & claim.clues.context.topic) for signs in claim.kind.signs)


def codes_are_a_series_of_the_trade(claim: KindClaim) -> float:
    known = claim.clues.trade_kind
    # The trade's rails and brackets have no ratings, so those are another column's.
    if known is None or (known == OTHER and claim.clues.is_rated):
        return 0
    return 5 if known == claim.name else -2 * (claim.name != OTHER)


def codes_state_diameter_and_lead(claim: KindClaim) -> float:
    clues = claim.clues
    if claim.name == SCREWS:
        return 3 if clues.has_sized_codes or clues.has_packed_sizes else 0
    return -1 if clues.has_sized_codes and claim.name not in {OTHER, clues.trade_kind} else 0


def nothing_shows_a_thread(claim: KindClaim) -> float:
    """A screw's support bearings have Ca and a rigidity too, and a guide's bolts have a pitch."""
    clues = claim.clues
    if claim.name != SCREWS or codes_state_diameter_and_lead(claim) > 0 or clues.kind_rated_elsewhere == SCREWS:
        return 0
    is_mapped = any(heading.field for heading in clues.headings)
    lacks_signs = clues.is_rated and not is_mapped and clues.said.isdisjoint(_ONLY_SCREWS_HAVE)
    is_a_guide = clues.said & {"block", "rail", "assembly"} and clues.said.isdisjoint(
        {"nut", "circuits", "root", "screw"}
    )
    return -12 if lacks_signs or is_a_guide else 0


def headings_speak_of_rollers(claim: KindClaim) -> float:
    """Of our kinds, only a guide may run on rollers."""
    return -12 if "roller" in claim.clues.said and claim.name not in {GUIDES, OTHER} else 0


def any_part_could_be_meant(claim: KindClaim) -> float:
    return UNKNOWN_KIND if claim.name == OTHER else 0


def words_name_a_sliding_screw_or_a_spline(claim: KindClaim) -> float:
    """A title about trapezoidal screws may be left over, and they have no balls."""
    said, topic = claim.clues.said, claim.clues.context.topic
    is_sliding = "sliding" in said | topic and said.isdisjoint(_ONLY_BALL_SCREWS_HAVE)
    is_spline = "spline" in said and "lead" not in said
    return 30 if claim.name == OTHER and (is_sliding or is_spline) else 0


def title_names_a_product_of_another_kind(claim: KindClaim) -> float:
    topic = claim.clues.context.topic
    is_foreign = "foreign" in topic or ("spline" in topic and "lead" not in claim.clues.said)
    return 6 if claim.name == OTHER and is_foreign else 0


def title_names_an_accessory(claim: KindClaim) -> float:
    clues = claim.clues
    is_accessory = not clues.context.topic.isdisjoint(MINOR_PARTS) and not clues.is_rated
    return (
        12 if claim.name == OTHER and is_accessory and clues.trade_kind in {None, OTHER} | _option_kinds(clues) else 0
    )


def _option_kinds(clues: Clues) -> set[str]:
    """An option's table lists the products that it fits."""
    return set(kind_specs()) if "option" in clues.context.topic and "option" in clues.said else {SCREWS, GUIDES}


def models_are_rated_in_another_table(claim: KindClaim) -> float:
    return 40 if claim.clues.kind_rated_elsewhere == claim.name else 0


def lists_the_speeds_of_screws(claim: KindClaim) -> float:
    said, rated_kinds = claim.clues.said, claim.clues.rated_kinds or {}
    lists_speeds = ({"permissible", "speed"} <= said or "dn" in said) and claim.clues.trade_kind in {None, SCREWS}
    return 35 if claim.name == SCREWS and lists_speeds and SCREWS in rated_kinds.values() else 0


def series_is_rated_in_another_table(claim: KindClaim) -> float:
    return 2 if claim.name == SUPPORTS and SUPPORTS in claim.clues.kinds_of_its_series else 0


def is_nothing_without_ratings(claim: KindClaim) -> float:
    """Supports and bushings are often sold by their dimensions alone, under their name. Screws and guides are not."""
    if claim.clues.rated_kinds is None or claim.name == OTHER:
        return 0
    grounds = [models_are_rated_in_another_table, lists_the_speeds_of_screws, sidecar_lists_the_series]
    if claim.name not in {SCREWS, GUIDES}:
        grounds += [codes_are_a_series_of_the_trade, rows_name_the_kind, _is_called_by_name]
    return 0 if any(ground(claim) > 0 for ground in grounds) else RULED_OUT


def _is_called_by_name(claim: KindClaim) -> float:
    """In its headings or its own title. "Fixed" alone could be said of anything."""
    context = claim.clues.context
    return bool(claim.kind.names[0] & claim.clues.said.union(context.topic if context.is_fresh else ()))


def ratings_suit_its_sizes(claim: KindClaim) -> float:
    """A guide carries several times what a bushing of its size does."""
    ratings = claim.columns.ratings.values() if claim.columns else ()
    verdicts = {rating.in_range for rating in ratings if rating.factor} - {None}
    return {frozenset({True}): 2, frozenset({False}): -2}.get(frozenset(map(bool, verdicts)), 0)


def dimensions_include_no_lead(claim: KindClaim) -> float:
    """The code of a rotary bearing, bore then width, reads as a diameter and a lead too."""
    if claim.name != SCREWS or claim.columns is None or len(claim.clues.headings) < _FEWEST_WITH_DIMENSIONS:
        return 0
    clues = claim.clues
    is_named = any(name in {"lead_mm", "packed_size"} and made.match for name, made in claim.columns.claims.items())
    return 0 if is_named or clues.said & (_ONLY_SCREWS_HAVE | {"Ca"}) or "screw" in clues.context.topic else -4


def nothing_gives_it_a_lead(claim: KindClaim) -> float:
    """A bushing has balls, circuits and two ratings too. Only a screw has a lead, or is called a screw."""
    clues = claim.clues
    if claim.name != SCREWS or claim.columns is None or not claim.columns.ratings or _is_called_a_screw(claim):
        return 0
    if not {"lead_mm", "packed_size"}.isdisjoint(claim.columns.claims):
        return 0
    # A short list may leave the lead to its codes, where a table of dimensions would print it.
    is_short = len(clues.headings) < _FEWEST_WITH_DIMENSIONS
    is_like_a_screws = "Ca" in clues.said or sum(bool(signs & clues.said) for signs in claim.kind.signs) > 1
    has_sizes = clues.has_sized_codes or clues.has_packed_sizes
    return 0 if has_sizes and (is_short or is_like_a_screws or _codes_vary_as_a_screws(clues)) else RULED_OUT


def _codes_vary_as_a_screws(clues: Clues) -> bool:
    """They state turns, or a lead below the diameter. A bushing's length, which its code may state, is above it."""
    sizes = filter(None, map(codes.common_size, clues.models))
    return any(size.turns or size.lead < size.diameter for size in sizes)


def _is_called_a_screw(claim: KindClaim) -> bool:
    grounds = (
        sidecar_lists_the_series,
        rows_name_the_kind,
        sidecar_maps_its_fields,
        codes_are_a_series_of_the_trade,
        models_are_rated_in_another_table,
    )
    has_its_words = not _PARTS_OF_A_SCREW.isdisjoint(claim.clues.said | claim.clues.context.topic)
    return has_its_words or any(ground(claim) > 0 for ground in grounds)


def columns_outline_such_a_part(claim: KindClaim) -> float:
    found = {"lead_mm" if name == "packed_size" else name for name in (claim.columns.claims if claim.columns else ())}
    return 1.5 if claim.kind.outline and claim.kind.outline <= found else 0


_AT_A_GLANCE = (
    is_nothing_without_ratings,
    sidecar_lists_the_series,
    sidecar_maps_its_fields,
    rows_name_the_kind,
    headings_name_the_kind,
    headings_show_its_signs,
    title_names_the_kind,
    title_shows_its_signs,
    codes_are_a_series_of_the_trade,
    codes_state_diameter_and_lead,
    nothing_shows_a_thread,
    headings_speak_of_rollers,
    any_part_could_be_meant,
    words_name_a_sliding_screw_or_a_spline,
    title_names_a_product_of_another_kind,
    title_names_an_accessory,
    models_are_rated_in_another_table,
    lists_the_speeds_of_screws,
    series_is_rated_in_another_table,
)


def case_at_a_glance(kind: KindSpec, clues: Clues) -> Case:
    return weigh(_AT_A_GLANCE, KindClaim(kind, clues))


def case_from_columns(kind: KindSpec, clues: Clues, columns: Assignment) -> Case:
    return weigh(
        (nothing_gives_it_a_lead, ratings_suit_its_sizes, dimensions_include_no_lead, columns_outline_such_a_part),
        KindClaim(kind, clues, columns),
    )
