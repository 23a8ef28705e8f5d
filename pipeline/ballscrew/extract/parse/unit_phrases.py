"""Frees a heading's unit from the words round it: `(in. / turn of screw)`, `(N at 10⁶ rev)`, `(kg per m)`."""

import re
from collections.abc import Callable, Mapping

_WORD = r"[^\W\d_]+"
# A bare "in" is the preposition, unless a unit's place or its full stop says otherwise.
_INCH = re.compile(
    r"(?:(?<=[(\[,])|(?<=[(\[,] ))in\b(?:\.(?![^\W\d])|(?= ?(?:[/)\],;@]|$|per\b)))(?![ ·-]*(?:lb|oz))"
    r"|(?<=[\w.] )(?<!\d )in(?:\.?(?=[)\]]| ?/| per (?:rev|turn))|\.$)"
    r"|(?<=[(\[])(?:\"|”|''|′′)(?=[)\]/])",
    re.IGNORECASE,
)
_THOUSANDFOLD = {"N": "kN", "kgf": "tf", "lbf": "kip"}
# A longer text is a sentence, which may end with "screwed in."
_LONGEST_HEADING = 80


class UnitPhrases:
    """Built from the vocabulary: `phrase` gives its patterns by name, and `units` each spelling's unit."""

    def __init__(self, phrase: Callable[[str], re.Pattern[str]], units: Mapping[str, str]) -> None:
        self.units = units
        names = ("per", "turn_or_piece", "condition", "thousands")
        per, one, condition, thousands = (phrase(name).pattern for name in names)
        self.per_one = re.compile(rf"({_WORD})\.? ?(?:/|{per}) ?(?:{one})\.?(?![^\W\d])", re.IGNORECASE)
        self.quotient = re.compile(rf"({_WORD})\.? (?:{per}) ({_WORD})", re.IGNORECASE)
        self.qualified = re.compile(rf"(?:(?<=[(\[])|(?<=, ))([NНg]) (?=(?:{per}|{condition})(?!\w))")
        self.thousands = re.compile(rf"(?:{thousands}) ?({_WORD})", re.IGNORECASE)

    def freed(self, text: str) -> str:
        """The text with each such unit in its plain spelling."""
        if len(text) > _LONGEST_HEADING:
            return text
        text = _INCH.sub("inch", text)
        text = self.per_one.sub(lambda match: match[1] if match[1] in self.units else match[0], text)
        text = self.quotient.sub(self._as_quotient, text)
        return self.thousands.sub(self._thousandfold, self.qualified.sub(r"\1, ", text))

    def _as_quotient(self, match: re.Match[str]) -> str:
        spelling = f"{match[1]}/{match[2]}"
        return spelling if spelling in self.units else match[0]

    def _thousandfold(self, match: re.Match[str]) -> str:
        unit = _THOUSANDFOLD.get(self.units.get(match[1], ""))
        return f" {unit}" if unit else match[0]
