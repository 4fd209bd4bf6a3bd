"""The time that a question may still take."""

from __future__ import annotations

from time import monotonic


class OutOfTime(Exception):
    pass


class Clock:
    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - monotonic(), 0)

    def check(self) -> None:
        if not self.left:
            raise OutOfTime

    def share(self, parts: int) -> Clock:
        """One of so many equal parts of what is left."""
        return Clock(self.left / parts)
