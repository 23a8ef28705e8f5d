"""Mends a size that OCR misread in one of several codes on a row."""

import re
from collections import Counter
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.products.rows import RowDraft
from ballscrew.extract.result import Note
from ballscrew_checks.evidence.groups import grouped


def mend_misread_sizes(drafts: list[RowDraft]) -> None:
    """Only where the row's other codes agree on a size, and the misread code has a row of its own."""
    named = [draft for draft in drafts if "model" in draft.values]
    counts = Counter(draft.get("model") for draft in named)
    for abreast in grouped(named, lambda draft: draft.line).values():
        for draft in abreast if len(abreast) > 2 else ():
            model = draft.values["model"]
            others = {codes.leading_size(str(other.get("model"))) for other in abreast if other is not draft}
            if model.origin != "ocr" or counts[model.value] < 2 or len(others) > 1 or not (size := others.pop()):
                continue
            mended = re.sub(r"\d+", f"{size:g}", str(model.value), count=1)
            if mended not in counts and len(mended) == len(str(model.value)):
                message = f"OCR read '{model.value}', which has another row. The codes beside it gave its size."
                draft.values["model"] = replace(model, value=mended)
                draft.notes.append(Note("series_misread", "warning", message, "model", model.value, mended))
