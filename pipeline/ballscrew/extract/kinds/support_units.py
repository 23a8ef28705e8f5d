"""The bearing housings for the ends of a screw."""

import re
from dataclasses import replace

from ballscrew.extract.derive import Fields
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.claims import Claim, mostly
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.named_columns import NAMED
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.numbers import numbers_in
from ballscrew.extract.products.attributes import lettered
from ballscrew.extract.products.kind import Completed, ProductKind, WholeFile
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import ExtractedRow, Note, Value
from ballscrew.extract.specs import DYNAMIC, SUPPORTS
from ballscrew.read.grid import Cell


class Kind(ProductKind):
    def finish(self, drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
        """The size in a code is not taken: a floating support's names the fixed one that it goes with."""
        named = [draft for draft in drafts if "model" in draft.values]
        supports = [draft for draft in named if DYNAMIC in draft.values or codes.is_model(str(draft.get("model")))]
        for draft in supports:
            # These codes are the same across vendors, and some write them with a hyphen in one table only.
            model = draft.values["model"]
            draft.values["model"] = replace(model, value=re.sub(r"^([A-Z]+)-(?=\d)", r"\1", str(model.value)))
            _name_side(draft, group, reading.context)
            draft.name_series(reading.context)
        return supports

    def complete(self, rows: list[ExtractedRow], file: WholeFile) -> Completed:
        return Completed([_with_envelope(row) for row in rows])

    def derive(self, record: Fields, earlier: Fields) -> dict[str, float | None]:
        diameters = numbers_in(str(record.get("screw_diameters") or ""))
        return {
            "min_screw_diameter_mm": min(diameters, default=None),
            "max_screw_diameter_mm": max(diameters, default=None),
        }


@NAMED.of(SUPPORTS).veto
def no_bearing_has_such_a_bore(claim: Claim) -> bool:
    """A support's bearing has a bore of whole millimetres, unlike the bolt holes that share its symbol."""
    is_metric_bore = claim.field.name == "bore_mm" and claim.factor in {None, 1}
    if not is_metric_bore or claim.is_worded:
        return False
    return mostly([value % 1 > 0 for text in claim.cells if (value := least_value(text))])


def _name_side(draft: RowDraft, group: ColumnGroup, context: Context) -> None:
    titled = context.topic & {"fixed", "floating"}
    if group.side:
        draft.derive("side", group.side, "printed")
    elif len(titled) == 1 and context.series in {None, codes.series_of(str(draft.get("model")))}:
        draft.values["side"] = Value(min(titled), "title", Cell(context.title or ""))


def _with_envelope(row: ExtractedRow) -> ExtractedRow:
    """A square support is twice as wide as its axis is from its side. A round one's flange is cut square."""
    sizes = {symbol: value for symbol in ("A", "B", "H", "PCD") if (value := lettered(row.attributes, symbol))}
    number = {symbol: float(value.value) for symbol, value in sizes.items()}
    found: dict[str, Value] = {}
    if {"A", "B", "PCD"} <= number.keys():
        if 0.85 * number["PCD"] < number["B"] < number["A"]:
            found = dict.fromkeys(("width_mm", "height_mm"), sizes["B"])
    else:
        halves = {2 * size for value in row.attributes.values() if (size := least_value(str(value.value)))}
        widest = max(number.keys() & {"A", "B"}, key=number.__getitem__, default=None)
        if widest and number[widest] in halves:
            found["width_mm"] = sizes[widest]
            if 0.5 < number.get("H", 0) / number[widest] < 0.9:
                found["height_mm"] = sizes["H"]
            elif lettered(row.attributes, "L1"):
                return _with_slipped_dimensions(replace(row, values={**found, **row.values}))
    return replace(row, values={**found, **row.values})


def _with_slipped_dimensions(row: ExtractedRow) -> ExtractedRow:
    message = (
        "No figure under H suits the support's width, so its row may have slipped. Compare its length with the source."
    )
    notes = (*row.notes, Note("reading_uncertain", "warning", message, "length_mm", row.number("length_mm")))
    return replace(row, attributes={}, unplaced=(*row.unplaced, *row.attributes.values()), notes=notes)
