"""What a word may say: rival texts with their chances, and how evidence moves those."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

DOUBTFUL = 0.5
SURE = 0.9
"""Extraction flags a value whose confidence is below this."""


@dataclass(frozen=True, slots=True)
class Transcript:
    options: tuple[tuple[str, float], ...]
    """Likeliest first. What the chances lack of 1 belongs to texts that are not listed."""

    @classmethod
    def of(cls, options: Iterable[tuple[str, float]]) -> "Transcript":
        """Texts that differ only in spaces are one, spelled as the likeliest of them."""
        spellings: dict[str, str] = {}
        chances: dict[str, float] = defaultdict(float)
        for text, chance in sorted(options, key=lambda option: -option[1]):
            chances[spellings.setdefault(text.replace(" ", ""), text)] += chance
        return cls(tuple(sorted(chances.items(), key=lambda option: -option[1])))

    @classmethod
    def single(cls, text: str, chance: float = 1.0) -> "Transcript":
        return cls(((text, chance),))

    @classmethod
    def pooled(cls, readings: Sequence["Transcript"]) -> "Transcript":
        """Several looks at one word. Each has an equal say, so one that differs leaves a doubt."""
        return cls.of((text, chance / len(readings)) for reading in readings for text, chance in reading.options)

    @property
    def text(self) -> str:
        return self.options[0][0] if self.options else ""

    @property
    def confidence(self) -> float:
        return min(self.options[0][1], 1.0) if self.options else 0.0

    def respelled(self, spell: Callable[[str], str]) -> "Transcript":
        return Transcript.of((spell(text), chance) for text, chance in self.options)

    def weighed(self, weight: Callable[[str], float]) -> "Transcript":
        """By Bayes' rule. The texts that are not listed weigh as the listed rivals do on average."""
        weighed = [(text, chance * weight(text)) for text, chance in self.options]
        unlisted = max(0.0, 1 - sum(chance for _, chance in self.options))
        usual = sum(weight(text) for text, _ in self.options) / max(len(self.options), 1)
        total = sum(chance for _, chance in weighed) + unlisted * usual
        return Transcript.of((text, chance / total) for text, chance in weighed if chance)
