"""Which reviewer has which flag or table open, so that no two are handed the same one."""

import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

# Long enough to look a value up, and short enough that a closed tab soon gives its flag back.
_HELD_FOR_S = 600


@dataclass
class Seats:
    _held: dict[str, tuple[str, float]] = field(default_factory=dict)
    """By browser: the id that it has open, and until when that counts."""
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def take_first(self, seat: str, ids: Iterable[str]) -> str | None:
        """The first that no other browser has. It is then this one's, in place of what it had."""
        with self._lock:
            taken = self.taken_by_others(seat)
            if free := next((each for each in ids if each not in taken), None):
                self._held[seat] = free, time.monotonic() + _HELD_FOR_S
            return free

    def taken_by_others(self, seat: str) -> set[str]:
        with self._lock:
            self._held = {other: held for other, held in self._held.items() if held[1] > time.monotonic()}
            return {name for other, (name, _) in self._held.items() if other != seat}
