"""What is particular to the parts around a screw: lists of models, sizes in codes and sides."""

import re
from dataclasses import replace

from ballscrew.extract.facts.titles import MINOR_PARTS, Context
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.rows import RowDraft, fill_merged, split_listed
from ballscrew.extract.result import Value
from ballscrew.extract.specs import BUSHINGS, DYNAMIC, GUIDES, OTHER, SUPPORTS
from ballscrew.read.grid import Cell

# With a figure, and not a symbol with its unit, such as t1 (s).
_PART_NUMBER = re.compile(r"(?![A-Z]\d\()(?=.*\d)[^={}]+")
# A floating support's code names the fixed one that it goes with, and not its own bore.
_SIZED_BY_CODE = (GUIDES, BUSHINGS)


def finish_parts(drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
    kind, context = reading.kind, reading.context
    named = [draft for draft in split_listed(drafts) if _is_part(draft, reading)]
    sizes = [codes.leading_size(str(draft.get("model"))) for draft in named]
    fill_merged(named, kind, list(sizes))
    for draft, size in zip(named, sizes, strict=True):
        if kind.name == SUPPORTS:
            _finish_support(draft, group, context)
        elif kind.name == OTHER:
            draft.values |= part_kind(context)
        draft.name_series(Context() if kind.name == OTHER else context)
        if kind.name in _SIZED_BY_CODE and kind.size not in draft.values:
            draft.derive(kind.size, size, "code")
    return named


def _is_part(draft: RowDraft, reading: Reading) -> bool:
    if "model" not in draft.values:
        return False
    if reading.kind.name == OTHER:
        return _PART_NUMBER.fullmatch(str(draft.get("model"))) is not None
    if reading.kind.name == SUPPORTS:
        return DYNAMIC in draft.values or codes.is_model(str(draft.get("model")))
    return True


def part_kind(context: Context) -> dict[str, Value]:
    topic = context.topic | ({"shaft_support"} if {"plain_shaft", "support"} <= context.topic else set())
    named = next((name for name in (*MINOR_PARTS, "spline", "guide", "rail") if name in topic), None)
    return {"kind": Value(named or "dimensions", "title", Cell(context.title) if context.title else None)}


def _finish_support(draft: RowDraft, group: ColumnGroup, context: Context) -> None:
    # These codes are the same across vendors, and some write them with a hyphen in one table only.
    model = draft.values["model"]
    draft.values["model"] = replace(model, value=re.sub(r"^([A-Z]+)-(?=\d)", r"\1", str(model.value)))
    titled = context.topic & {"fixed", "floating"}
    if group.side:
        draft.derive("side", group.side, "printed")
    elif len(titled) == 1 and context.series in {None, codes.series_of(str(model.value))}:
        draft.values["side"] = Value(min(titled), "title", Cell(context.title or ""))
