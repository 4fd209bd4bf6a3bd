"""The time that a question may still take."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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


@contextmanager
def progress_bar(clock: Clock, label: str) -> Iterator[Callable[[], None]]:
    """Gives a function that shows how much of the time is spent, if there is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=(seconds := clock.left))
        yield lambda: bar.update(task, completed=seconds - clock.left)
