"""Sizes past which a file is refused, before the work that they would cost."""

from dataclasses import dataclass

from ballscrew.errors import InputError


@dataclass(frozen=True, slots=True)
class SizeLimit:
    most: int
    unit: str

    def check(self, file: object, amount: float, place: str | None = None) -> None:
        if amount > self.most:
            cause = f"has {amount:,.0f} {self.unit}, and the limit is {self.most:,}; split it or make it smaller"
            raise InputError(file, cause, place)


FILE_BYTES = SizeLimit(1_000_000_000, "bytes")
TEXT_BYTES = SizeLimit(100_000_000, "bytes of text")
PAGES = SizeLimit(5_000, "pages")
# An A3 page at 600 dpi has 70 million.
PIXELS = SizeLimit(80_000_000, "pixels")
UNPACKED_BYTES = SizeLimit(200_000_000, "bytes when unpacked")
MEMBERS = SizeLimit(2_000, "files in it")
NESTING = SizeLimit(3, "levels of archives")
# mammoth holds the whole document as a tree, in about 40 times its size.
WORD_BYTES = SizeLimit(30_000_000, "bytes of XML")
SHEET_AREA = SizeLimit(20_000_000, "cells up to its last value")
# A few bytes of markup can span millions of cells, so bytes alone are no bound.
CELLS = SizeLimit(5_000_000, "table cells")
