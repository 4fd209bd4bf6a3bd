"""Runs a computation once for each way in which its questions can be answered."""

from collections.abc import Callable, Iterator
from typing import TypeVar

T = TypeVar("T")
MOST = 256
"""Branches of one computation, and questions in one branch."""


class TooManyBranches(Exception):
    pass


class Answers:
    """Gives the planned answers, and then yes."""

    def __init__(self, planned: list[bool]) -> None:
        self._planned = planned
        self.answers: list[bool] = []

    def answer(self) -> bool:
        asked = len(self.answers)
        if asked == MOST:
            raise TooManyBranches
        self.answers.append(self._planned[asked] if asked < len(self._planned) else True)
        return self.answers[-1]


def each_branch(run: Callable[[Answers], T]) -> Iterator[T]:
    """Call ``run`` once for each way to answer its questions, and yield its results."""
    planned: list[bool] = []
    for _ in range(MOST):
        branch = Answers(planned)
        yield run(branch)
        planned = branch.answers[:]
        while planned and not planned[-1]:
            planned.pop()
        if not planned:
            return
        planned[-1] = False
    raise TooManyBranches
