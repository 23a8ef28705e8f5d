"""Part numbers that a table prints in pieces: the types in one column, and the size in the next ones."""

import re
from dataclasses import replace

from ballscrew.extract.structure.table import Cells, Section
from ballscrew.text.normal import plain

_TYPE = re.compile(r"(?<![\w-])[A-Z]{1,6}\d?[A-Z]{1,8}(?:-[A-Z]{1,3})?(?![\w-])")
_SIZE = re.compile(r"\d{1,3}")


def with_codes_assembled(section: Section) -> Section | None:
    """The section with a first column of whole codes, or None if it does not print them in pieces.

    A cell that lists several types for all of the sizes gives its first. The others reach `attributes`.
    """
    if not (section.aligned and section.tiers and section.body):
        return None
    headings = section.headings
    pieces = [at for at, heading in enumerate(headings) if "model" in heading.group.concepts]
    sizes = [at for at in pieces if all(_SIZE.fullmatch(plain(row[at].text)) for row in section.body)]
    if not sizes or sizes[0] == pieces[0]:
        return None
    lettered = pieces[: pieces.index(sizes[0])]
    types = [[found for at in lettered for found in _types(row[at].text)] for row in section.body]
    if not any(name.isalpha() for found in types for name in found):
        return None
    everywhere = next(filter(None, types)) if any(len(found) > 1 for found in types) else None
    body, current = [], next(filter(None, types))
    for row, own in zip(section.body, types, strict=True):
        current = everywhere or own or current
        # Diameter and lead take two digits each, and a lone size takes no more than it needs.
        digits = "".join(plain(row[at].text).zfill(2 if sizes[1:] else 1) for at in sizes)
        others = " ".join(dict.fromkeys(name for found in types for name in found)) if everywhere else ""
        body.append(_with_first(row, current[0] + digits, others, sizes[0], lettered))
    tiers = [_with_first(tier, "model", "types", 0, lettered) for tier in section.tiers]
    return replace(section, tiers=tuple(tiers), body=tuple(body))


def _types(text: str) -> list[str]:
    lines = [line for line in plain(text).split("\n") if line.isupper() and not re.search(r"[ -]\d|\d\d", line)]
    return [word for line in lines for word in _TYPE.findall(line)]


def _with_first(row: Cells, model: str, types: str, source: int, dropped: list[int]) -> Cells:
    rest = (cell for at, cell in enumerate(row) if at not in dropped)
    return (replace(row[source], text=model, spanned=False), replace(row[dropped[0]], text=types, spanned=False), *rest)
