"""This module records one run of a user's function on sealed values, which it cannot look into.

The record has the conditions that the function branched on, and those it needed to go on.
"""

from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple

from ...branches import Answers
from ..checking.formula import FALSE, TRUE, Node, all_of, has, implies, negation, parts, varying
from ..checking.second_tables import is_validity
from ..checking.table import GenericTable
from ..clock import Clock
from ..values import Values

DIVIDES = "it divides by zero"
IMAGINARY = "it compares the root of a negative number"
NOT_VALID = "its second table is not valid"
NOT_FEASIBLE = "its slopes or splits are not feasible"
NO_RULE = "its rule does not apply"


class Untraceable(Exception):
    """This class signals that a user's function cannot be written as formulas.

    The message says why.
    """


class RunEnds(Exception):
    """This class signals that a run has met a condition for going on that no table meets."""


class Answer(NamedTuple):
    """This class records that the function asked whether a condition holds, and the answer it was
    given.
    """

    condition: Node
    holds: bool


class Guard(NamedTuple):
    """This class records that a run went on as if a condition held.

    With ``raises``, the function raises an error, for the given ``reason``, on each table where the
    condition fails. Without ``raises``, the function goes on there in a way that no formula
    describes.
    """

    condition: Node
    reason: str
    raises: bool


class Run:
    """This class records the steps of one run of a user's function on sealed values.

    ``is_theorem`` tells whether a formula has a certificate.
    """

    def __init__(
        self, table: GenericTable, branch: Answers, clock: Clock, is_theorem: Callable[[Node], bool]
    ) -> None:
        self.table, self.clock = table, clock
        self._branch, self._is_theorem = branch, is_theorem
        self.steps: list[Answer | Guard] = []
        self.answers: dict[Node, bool] = {}
        self._known: dict[Node, None] = {}

    def decide(self, condition: Node) -> bool:
        """Return this run's answer to a condition that the user tests, as with ``if``."""
        if not has([condition], "symbol"):
            return self._answer(condition)
        if not (self.is_certain(condition) or self.is_certain(negation(condition))):
            raise Untraceable("it branches on a symbol of your own")
        return self.is_certain(condition)

    def fork(self, condition: Node) -> bool:
        """Return this run's answer to a condition that the library or sympy would test.

        No branch is made if the answer is proved to be the same on all tables that get this far.
        """
        if self.is_certain(condition):
            return True
        if self.is_certain(negation(condition)):
            return False
        return self._answer(condition)

    def is_certain(self, condition: Node) -> bool:
        """Tell whether a condition is proved for all tables that get this far in the run."""
        if not varying([condition]):
            return Values.of_numbers().holds(condition)
        if all(x in self._known for x in parts(condition)):
            return True
        return self._is_theorem(implies(all_of(self._known), condition))

    def require(self, condition: Node, reason: str) -> None:
        """Record that the function raises an error unless the condition holds."""
        self._guard(Guard(condition, reason, raises=True))

    def expect(self, condition: Node, reason: str) -> None:
        """Record that the formulas describe the function only where the condition holds."""
        self._guard(Guard(condition, reason, raises=False))

    def _answer(self, condition: Node) -> bool:
        if not varying([condition]):
            return Values.of_numbers().holds(condition)
        if condition not in self.answers:
            holds = self.answers[condition] = self._branch.answer()
            self.steps.append(Answer(condition, holds))
            self._known.update(dict.fromkeys(parts(condition if holds else negation(condition))))
        return self.answers[condition]

    def _guard(self, guard: Guard) -> None:
        """Record as a step the part of a guard's condition that is not yet known.

        The condition that a table is valid is kept in one piece. Raise ``RunEnds`` if a part of the
        condition is plainly false.
        """
        new = [x for x in parts(guard.condition) if x not in self._known]
        changing = varying(new)
        if not all(x in changing or Values.of_numbers().holds(x) for x in new):
            self.steps.append(guard._replace(condition=FALSE))
            raise RunEnds
        self._known.update(dict.fromkeys(new))
        if not is_validity(guard.condition):
            guard = guard._replace(condition=all_of(x for x in new if x in changing))
        if new and guard.condition is not TRUE:
            self.steps.append(guard)


current: ContextVar[Run] = ContextVar("run")
