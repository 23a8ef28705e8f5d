"""The smallest piece of text that the geometry works with, from a PDF's characters or from OCR."""

from typing import NamedTuple

UNKNOWN = "\ufffd"
ASCENT, DESCENT = 0.8, 0.2
# In ems. Kerning and letter spacing stay below this.
WORD_GAP = 0.17


class Run(NamedTuple):
    """Characters with no gap between them. The box is in the frame in which they stand upright."""

    x0: float
    top: float
    x1: float
    bottom: float
    text: str
    turns: int
    bold: bool
    spaced: bool
    """Follows a space, or a gap within one string of the file."""
    tracking: float = 0.0
    """Extra room between the letters, which widens the spaces too."""
    joints: tuple[tuple[int, float], ...] = ()
    """Where strings of the file that touch were joined: the index in `text`, and the place."""

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def baseline(self) -> float:
        return self.bottom - DESCENT * (self.bottom - self.top)
