"""Ball screws."""

from ballscrew.extract.derive import Fields, positive
from ballscrew.extract.facts.applying import inference_notes, with_facts, with_stated_facts
from ballscrew.extract.facts.grade_tables import grades_in_tables
from ballscrew.extract.kinds.ball_screws import column_evidence, table_evidence  # noqa: F401 (they add to the criteria)
from ballscrew.extract.kinds.ball_screws.masses import with_masses
from ballscrew.extract.kinds.ball_screws.rows import finish_screws
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.kind import Completed, ProductKind, WholeFile
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import ExtractedRow
from ballscrew_checks.mechanics.geometry import typical_ball_mm

# One code can name a ground and a rolled nut in different chapters, so only a table nearby may add to it.
_REACH = 6


class Kind(ProductKind):
    def size_in(self, model: str) -> float | None:
        return size.diameter if (size := codes.common_size(model)) else None

    def finish(self, drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
        return finish_screws(drafts, reading)

    def may_add_to(self, listed: ExtractedRow, row: ExtractedRow) -> bool:
        return abs(listed.table - row.table) <= _REACH

    def complete(self, rows: list[ExtractedRow], file: WholeFile) -> Completed:
        rows = with_stated_facts(rows, file.document, file.lines, file.sidecar)
        rows = with_facts(rows, list(grades_in_tables(file.document.grids, rows)), file.sidecar)
        return Completed(with_masses(rows, file.design_rows), list(inference_notes(rows)))

    def derive(self, record: Fields, earlier: Fields) -> dict[str, float | None]:
        return {
            "loaded_turns": _loaded_turns(record),
            "dn_speed_rpm": _dn_speed_rpm(record),
            "root_diameter_estimate_mm": _root_diameter_estimate_mm(record),
        }


def _loaded_turns(record: Fields) -> float | None:
    circuits, coded = record.get("circuits"), positive(record, "code_turns")
    if not isinstance(circuits, str):
        return None
    turns = codes.turns_of(circuits)
    # Some vendors count both halves of a preloaded nut in the table, and one half in the code.
    both_halves = record.get("preloaded") is True and coded is not None and abs(turns - 2 * coded) < 0.01
    return turns / 2 if both_halves or record.get("spacer_balls") is True else turns


def _dn_speed_rpm(record: Fields) -> float | None:
    limit, shaft, ball = (positive(record, name) for name in ("dn_limit", "shaft_diameter_mm", "ball_diameter_mm"))
    # The ball circle is under shaft plus ball, so that estimate errs towards a lower speed.
    circle = positive(record, "ball_center_diameter_mm") or (shaft + ball if shaft and ball else None)
    return round(limit / circle, 1) if limit and circle else None


def _root_diameter_estimate_mm(record: Fields) -> float | None:
    shaft, lead = positive(record, "shaft_diameter_mm"), positive(record, "lead_mm")
    if positive(record, "root_diameter_mm") or not (shaft and lead):
        return None
    # Where both are printed, the root is at most 0.92 balls under the shaft, so this errs on the thin side.
    ball = positive(record, "ball_diameter_mm") or typical_ball_mm(shaft, lead)
    return max(0.0, round(shaft - ball, 1))
