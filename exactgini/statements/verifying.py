"""This module tries a user's statement on exact tables, and proves or refutes it where that is
possible.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from types import FunctionType
from typing import Any, Literal, SupportsIndex

from ..research.theorems.cases import Instance
from ..research.theorems.verdicts import Tried, search
from . import arguments, verdict
from .checking.formula import TRUE, all_of, negation
from .checking.table import Shape
from .clock import Clock, OutOfTime, progress_bar
from .evaluating import Function
from .every_k.verifying import EveryK
from .printing.proofs import step
from .question import Question, Tables
from .search import Method
from .verdict import StatementVerdict

_BATCH = 25
_ENOUGH = 20
"""If fewer tables than this met the hypothesis by chance, more are constructed."""


def verify_statement(
    statement: Function,
    *,
    groups: Iterable[SupportsIndex] | Literal["any"] = arguments.GROUPS,
    name: str = "Your statement",
    seed: SupportsIndex = 0,
    population: Iterable[Any] | None = None,
    given: Function | None = None,
    seconds: float = 60,
) -> StatementVerdict:
    """Judge a function that maps a table's ``Quantities`` to a sympy relation, or a list of them.

    Parameters
    ----------
    groups
        The numbers of groups to cover, with any sizes; or "any" for every number at once.
    population
        The sizes of the groups, in place of ``groups``; or "equal" for any number of equal groups.
    given
        A function like the statement. Only tables that meet it count.
    seconds
        After this time a statement that is still open is called checked. A function that has no
        formula is tried on tables for all of it.

    Examples
    --------
    >>> verify_statement(lambda t: t.upper <= t.fine_upper, groups=[1, 2]).status
    'proved up to k'
    >>> verify_statement(lambda t: 10 * t.upper <= 11 * t.lower, population=[1] * 10).status
    'refuted'
    """
    is_general, clock = arguments.asks_for_every_k(groups, population), arguments.clock(seconds)
    shapes = [] if is_general else arguments.shapes(groups, population)
    arguments.require_function(statement, "the statement", "t.lower <= t.upper")
    if given is not None:
        arguments.require_function(given, "given", "t.beta[1] > 0")
    docstring = statement.__doc__ if isinstance(statement, FunctionType) else None
    caption = verdict.Caption(name, " ".join((docstring or "").split()), seed)
    if not is_general:
        return _for_shapes(statement, given, shapes, caption, clock)
    work = EveryK(statement, given, population is not None, caption)
    if found := work.verdict(clock):
        return found
    reason = f"there is no proof for all numbers of groups, since {work.obstacle}"
    why = step("argument", f"{reason[0].upper()}{reason[1:]}.")
    if not (shapes := work.small_shapes()):
        return StatementVerdict(
            name, caption.docstring, (why,), "undecided", f"undecided; {reason}", 0
        )
    found = _for_shapes(statement, given, shapes, caption, clock)
    if found.counterexample:
        return found
    return replace(found, steps=(why, *found.steps), strength=f"{found.strength}; {reason}")


def _for_shapes(
    statement: Function,
    given: Function | None,
    shapes: Sequence[Shape],
    caption: verdict.Caption,
    clock: Clock,
) -> StatementVerdict:
    """Return the verdict on a statement for the tables of the given shapes."""
    questions = [Question(statement, Tables(x, given, caption.seed, clock), clock) for x in shapes]
    inquiry = _Inquiry(questions, clock)
    inquiry.run()
    return verdict.of(caption, questions, inquiry.failure or Tried(Counter()), inquiry.passed)


class _Inquiry:
    """This class runs all methods of testing and proving on a statement, until a counterexample is
    found.

    The cheap methods come first, for all shapes of table.
    """

    def __init__(self, questions: Sequence[Question], clock: Clock) -> None:
        self._questions, self._clock = questions, clock
        self.passed: Counter[int] = Counter()
        self.failure: Tried | None = None

    def run(self) -> None:
        for method in (self._try_usual, self._prove_quickly, self._build, self._climb):
            for question in self._questions:
                if not self.failure:
                    method(question)
        for done, question in enumerate(still_open := self._open()):
            if not self.failure:
                clock = self._clock.share(len(still_open) - done)
                self._prove(question, question.tables.search.slowly, clock)
        self._keep_trying([x for x in self._questions if x.attempt is None])

    def _keep_trying(self, questions: Sequence[Question]) -> None:
        """Spend the rest of the time on tables, since functions with no formula get no proof."""
        if not questions or self.failure:
            return
        with progress_bar(self._clock, "Trying tables") as show:
            for question in cycle(questions):
                if self.failure or not self._clock.left:
                    break
                self._try(question, islice(question.tables.drawn(), _BATCH))
                self._refute(question, self.failure.failure if self.failure else None)
                show()

    def _open(self) -> list[Question]:
        return [x for x in self._questions if x.attempt and not x.attempt.is_proved]

    def _try(self, question: Question, cases: Iterable[Instance]) -> None:
        found = search(question.holds, self._in_time(cases))
        self.passed += found.passed
        if found.failure:
            self.failure = found

    def _in_time(self, cases: Iterable[Instance]) -> Iterator[Instance]:
        """Yield at least one of the tables, and more until their share of the time is spent."""
        clock = self._clock.share(2 * len(self._questions))
        for tried, case in enumerate(cases):
            if tried and not clock.left:
                return
            yield case

    def _refute(self, question: Question, case: Instance | None) -> None:
        """Record a counterexample, if there is one, with its entries made as small as can be."""
        if case:
            self._try(question, [question.tables.simplified(case, question.is_broken_by)])

    def _try_usual(self, question: Question) -> None:
        self._try(question, question.tables.usual())
        self._refute(question, self.failure.failure if self.failure else None)

    def _prove(
        self, question: Question, method: Method, clock: Clock, goes_on: bool = False
    ) -> None:
        if question.attempt:
            found = question.attempt.work(method, question.is_broken_by, clock, goes_on)
            self._refute(question, found)

    def _prove_quickly(self, question: Question) -> None:
        if question in self._open():
            clock = self._clock.share(len(self._open()) + 1)
            self._prove(question, question.tables.search.quickly, clock, goes_on=True)

    def _build(self, question: Question) -> None:
        """Find tables that meet the hypothesis, if chance gave too few."""
        tables = question.tables
        wanted = all_of([tables.hypothesis, question.premise])
        if wanted is TRUE or self.passed[tables.generic.k] >= _ENOUGH:
            return

        def counts(case: Instance) -> bool:
            return question.holds(case) is not None

        clock = self._clock.share(2 * len(self._questions))
        if case := tables.attempt([negation(wanted)]).work(tables.search.example, counts, clock):
            self._try(question, tables.like(tables.simplified(case, counts)))

    def _climb(self, question: Question) -> None:
        if question.attempt and question.attempt.is_proved:
            return
        with suppress(OutOfTime):
            self._refute(question, question.climbed(self._clock.share(2)))
