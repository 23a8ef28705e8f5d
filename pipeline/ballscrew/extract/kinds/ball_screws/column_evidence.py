"""Evidence about a ball screw's columns: from the sizes in its codes, standard balls and the contact model."""

from functools import lru_cache
from math import log
from operator import attrgetter
from statistics import median

from ballscrew.extract.matching.claims import MOST, Claim, mostly
from ballscrew.extract.matching.joint_evidence import TOGETHER, Addition
from ballscrew.extract.matching.named_columns import NAMED
from ballscrew.extract.matching.sizes import may_be_lengths
from ballscrew.extract.matching.unnamed_columns import UNNAMED
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value, possible_values, shape
from ballscrew.extract.specs import DYNAMIC, SCREWS, STATIC
from ballscrew_checks.mechanics import contact

# What a code states of each coded field, and how far below that it may be printed.
_CODED = {"lead_mm": (attrgetter("lead"), 1.0), "shaft_diameter_mm": (attrgetter("diameter"), 0.92)}
_USUAL_STARTS = range(1, 9)
# Wide enough for vendors' own ways of rating, and narrower than the usual gap between the two ratings.
_NEAR_THE_MODEL = log(1.8)


def _agreements_with_code(claim: Claim, column: int) -> list[bool]:
    """For each line with a number, whether a column holds what the model code states for the claim's field."""
    table, model = claim.sheet.table, claim.sheet.model
    if model is None or not claim.field.coded:
        return []
    stated, least = _CODED[claim.field.name]
    rows = zip(map(least_value, table.figures(column)), map(codes.size_in, table.cells(model)), strict=True)
    return [least <= value / stated(size) <= 1 for value, size in rows if value and size]


@NAMED.of(SCREWS).veto
@UNNAMED.of(SCREWS).veto
def another_column_agrees_better_with_the_code(claim: Claim) -> bool:
    """In a series of long leads, only a row or two tell the diameter from the lead."""
    if not claim.field.coded or (claim.match and not claim.sheet.table.stray):
        return False
    own = _agreements_with_code(claim, claim.column)
    others = (_agreements_with_code(claim, column) for column in claim.sheet.columns)
    return not all(own) and any(all(other) and sum(other) > sum(own) for other in others)


@NAMED.of(SCREWS).veto
def is_the_pitch_of_several_starts(claim: Claim) -> bool:
    """Then the lead is a multiple of it: in a column of its own, or left to the model code."""
    if claim.field.name != "lead_mm" or claim.heading.own.concepts.isdisjoint({"per_thread", "pitch"}):
        return False
    table, pitches = claim.sheet.table, list(map(least_value, claim.cells))
    for column in claim.sheet.columns:
        said, values = table.headings[column].own.concepts, map(least_value, table.figures(column))
        pairs = [(value, pitch) for value, pitch in zip(values, pitches, strict=True) if value and pitch]
        if "starts" in said:
            starts = [value for value, _ in pairs]
        else:
            starts = [round(value / pitch, 2) for value, pitch in pairs] if said & {"lead", "pitch"} else []
        if max(starts, default=1) > 1 and mostly([count in _USUAL_STARTS for count in starts]):
            return True
    return False


@UNNAMED.of(SCREWS).veto
def is_as_likely_a_dimension(claim: Claim) -> bool:
    if not claim.field.is_load or not claim.sheet.table.stray or claim.sheet.model is None:
        return False
    sizes = [size.diameter if size else None for size in map(codes.size_in, claim.sheet.table.cells(claim.sheet.model))]
    return may_be_lengths(claim.sheet.table.cells(claim.column), sizes)


@UNNAMED.of(SCREWS).weighed
def equals_the_size_in_the_code(claim: Claim) -> bool:
    return mostly(_agreements_with_code(claim, claim.column))


@UNNAMED.of(SCREWS).weighed
def holds_standard_balls(claim: Claim) -> bool:
    texts = claim.sheet.table.texts(claim.column) if claim.field.name == "ball_diameter_mm" else ()
    return 2 * sum(least_value(text) in codes.INCH_BALLS for text in texts) > len(texts)


@UNNAMED.of(SCREWS).weighed
def holds_turns_times_rows(claim: Claim) -> bool:
    texts = claim.sheet.table.texts(claim.column) if claim.field.name == "circuits" else ()
    turns = [codes.turns_of(found) for text in texts if shape(text) == "product" and (found := codes.circuits(text))]
    return sum(count <= 12 for count in turns) > MOST * len(texts)


@TOGETHER.of(SCREWS).weighed
def agrees_with_the_contact_model(step: Addition) -> bool:
    if step.claim.field.name not in {DYNAMIC, STATIC}:
        return False
    ball, circuits = step.made.get("ball_diameter_mm"), step.made.get("circuits")
    return bool(ball and circuits) and _distance_from_model(step.claim, ball, circuits) < _NEAR_THE_MODEL


@lru_cache(maxsize=1024)
def _distance_from_model(rating: Claim, balls: Claim, circuits: Claim) -> float:
    model = contact.dynamic_load_n if rating.field.name == DYNAMIC else contact.static_load_n
    distances = []
    for size, text, ball_text, turns_text in zip(
        rating.sheet.sizes, rating.cells, balls.cells, circuits.cells, strict=True
    ):
        ball, turns = least_value(ball_text), codes.circuits(turns_text)
        values = [value * (rating.factor or 0) for value in possible_values(text)]
        if turns and any(values) and 0 < (ball or 0) < (size or 0):
            # The lead hardly matters, so a usual one stands in for it.
            expected = model(contact.Track(size or 0, (size or 0) / 4, ball or 0, codes.turns_of(turns)))
            distances.append(min(abs(log(value / expected)) for value in values))
    return median(distances) if distances else _NEAR_THE_MODEL
