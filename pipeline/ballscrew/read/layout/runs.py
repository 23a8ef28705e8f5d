"""The smallest piece of text that the geometry works with, from a PDF's characters or from OCR."""

from typing import NamedTuple

from ballscrew.read.formats.struck import stroked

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
    first: int = -1
    """The index of its first character among those of a PDF's page."""
    order: int = 0
    """Its place in the painting order."""
    struck: tuple[int, ...] = ()
    """Where in `text` the struck-out characters start and stop."""

    @property
    def shown(self) -> str:
        """With a stroke on each struck-out character."""
        if not self.struck:
            return self.text
        start, stop = self.struck
        return self.text[:start] + stroked(self.text[start:stop]) + self.text[stop:]

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def baseline(self) -> float:
        return self.bottom - DESCENT * (self.bottom - self.top)
