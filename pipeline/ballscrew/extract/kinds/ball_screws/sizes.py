"""Settles a ball screw's diameter and lead from its model code, its cells and the merged cells around it."""

from collections.abc import Callable
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.model_codes import THINNEST_SHAFT, Size
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import Note, Value

DIAMETER, LEAD = "shaft_diameter_mm", "lead_mm"


def unpack(draft: RowDraft) -> None:
    """Spread a cell such as `25 x 10R x 3 - 4` over its fields, and join rows to turns."""
    size = codes.packed_size(str(draft.get("packed_size") or ""))
    if size:
        stated = {
            "nominal_diameter_mm": size.diameter,
            LEAD: size.lead,
            "ball_diameter_mm": size.ball,
            "circuits": size.circuits,
        }
        cell = draft.values["packed_size"]
        for name, value in stated.items():
            if value is not None:
                draft.values.setdefault(name, replace(cell, value=value))
    draft.values.pop("packed_size", None)
    rows, turns = draft.values.pop("circuit_rows", None), draft.values.get("circuits")
    if rows and turns and "×" not in str(turns.value):
        draft.values["circuits"] = replace(turns, value=f"{rows.value}×{turns.value}")
    elif rows:
        draft.attributes[rows.heading or "rows"] = rows


def settle_sizes(drafts: list[RowDraft]) -> None:
    for draft in drafts:
        if DIAMETER not in draft.values and DIAMETER not in draft.blank and "nominal_diameter_mm" in draft.values:
            draft.values[DIAMETER] = draft.values["nominal_diameter_mm"]
    sizes = _code_sizes(drafts)
    for draft, size in zip(drafts, sizes, strict=True):
        if size:
            _swap_back(draft, size)
    _settle(drafts, sizes, DIAMETER, lambda size: size.diameter, THINNEST_SHAFT)
    _settle(drafts, sizes, LEAD, lambda size: size.lead, 1.0)
    for draft, size in zip(drafts, sizes, strict=True):
        if size:
            draft.derive("nominal_diameter_mm", size.diameter, "code")
            draft.derive("code_lead_mm", size.lead, "code")
            draft.derive("code_turns", size.turns, "code")
        elif "nominal_diameter_mm" not in draft.values:
            draft.derive("nominal_diameter_mm", draft.get(DIAMETER), "derived", DIAMETER)


def _code_sizes(drafts: list[RowDraft]) -> list[Size | None]:
    """What each code states, if the table's printed sizes show that its codes state sizes at all."""
    sizes: list[Size | None] = []
    votes: list[bool] = []
    for draft in drafts:
        diameter, lead = draft.number(DIAMETER), draft.number(LEAD)

        def agreement(size: Size, diameter: float | None = diameter, lead: float | None = lead) -> int:
            return (lead == size.lead) + bool(diameter and THINNEST_SHAFT <= diameter / size.diameter <= 1)

        best = max(codes.screw_sizes(str(draft.get("model") or "")), key=agreement, default=None)
        sizes.append(best)
        if printed := bool(diameter) + bool(lead):
            votes.append(best is not None and agreement(best) == printed)
    votes = votes or [bool(size and size.is_common) for size in sizes]
    return sizes if 2 * sum(votes) >= len(votes) else [None] * len(drafts)


def _swap_back(draft: RowDraft, size: Size) -> None:
    """With a merged cell gone from the row, its neighbour slides into its column."""
    for name, other, expected, own in (
        (DIAMETER, LEAD, size.lead, size.diameter),
        (LEAD, DIAMETER, size.diameter, size.lead),
    ):
        if other in draft.blank and draft.number(name) == expected and (expected != own or name == DIAMETER):
            draft.values[other] = replace(draft.values.pop(name), origin="shifted")
            draft.blank ^= {name, other}
            return


def _settle(
    drafts: list[RowDraft], sizes: list[Size | None], name: str, stated: Callable[[Size], float], least: float
) -> None:
    printed = [draft.values.get(name) for draft in drafts]
    merged = any(name in draft.blank for draft in drafts) or any(
        value and value.origin == "merged" for value in printed
    )
    expected = [stated(size) if size else None for size in sizes]
    for at, (draft, code) in enumerate(zip(drafts, expected, strict=True)):
        own = printed[at]
        if code is None:
            if at and name in draft.blank and (above := drafts[at - 1].values.get(name)):
                draft.values[name] = replace(above, origin="merged")
        elif own is None or (merged and _strayed(own, at, sizes, code, least)):
            usable = [
                index
                for index, value in enumerate(printed)
                if value and _stands_for(code, value, index, expected[index], sizes, least)
            ]
            nearest = min(
                usable, key=lambda index: (expected[index] != code, index > at, abs(index - at)), default=None
            )
            source = printed[nearest] if nearest is not None else None
            if source:
                draft.values[name] = replace(source, origin="merged")
            else:
                draft.derive(name, code, "code")
            if own:
                message = (
                    f"The merged cell {own.value:g} belongs to a neighbouring row; the model code gives this row's."
                )
                draft.notes.append(Note("merged_cell_moved", "info", message, name, own.value, draft.number(name)))


def _stands_for(
    code: float, value: Value, at: int, own_code: float | None, sizes: list[Size | None], least: float
) -> bool:
    """Whether another row's cell is the merged one of a row whose code states this size."""
    if not isinstance(value.value, float) or not least * code <= value.value <= code:
        return False
    return value.value == code or (own_code == code and not _strayed(value, at, sizes, code, least))


def _strayed(value: Value, at: int, sizes: list[Size | None], code: float, least: float) -> bool:
    """A cell that contradicts its row's code but suits a neighbour's was put on the wrong row. Others are misprints."""
    if value.value == code or not isinstance(value.value, float):
        return False
    around = [size for size in sizes[max(0, at - 6) : at + 7] if size]
    if least * code <= value.value <= code:
        return any(size.diameter == value.value for size in sizes[max(0, at - 1) : at + 2] if size)
    return any(value.value == size.lead or least * size.diameter <= value.value <= size.diameter for size in around)
