"""This module keeps track of the time that the work on a statement may still take."""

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
        """Return a new clock with the remaining time divided by ``parts``."""
        return Clock(self.left / parts)


@contextmanager
def progress_bar(clock: Clock, label: str) -> Iterator[Callable[[], None]]:
    """Yield a function that updates a progress bar with the time spent on ``clock``.

    The function does nothing unless standard error is a terminal.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=(seconds := clock.left))
        yield lambda: bar.update(task, completed=seconds - clock.left)
