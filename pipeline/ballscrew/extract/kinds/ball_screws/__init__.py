"""Ball screws."""

from ballscrew.extract.derive import Fields
from ballscrew.extract.facts.applying import inference_notes, with_facts, with_stated_facts
from ballscrew.extract.facts.grade_tables import grades_in_tables
from ballscrew.extract.kinds.ball_screws import column_evidence, table_evidence  # noqa: F401 (they add to the criteria)
from ballscrew.extract.kinds.ball_screws.derived import dn_speed_rpm, loaded_turns, root_diameter_estimate_mm
from ballscrew.extract.kinds.ball_screws.masses import with_masses
from ballscrew.extract.kinds.ball_screws.rows import finish_screws
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.kind import Completed, ProductKind, WholeFile
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import ExtractedRow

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
            formula.__name__: formula(record) for formula in (loaded_turns, dn_speed_rpm, root_diameter_estimate_mm)
        }
