"""A user's own statement: tried on exact tables, and proved or refuted where that is possible."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from types import FunctionType
from typing import Any, SupportsIndex

from ..theorems.cases import Case
from ..theorems.steps import ProofStep
from ..theorems.verdicts import Search, Status, Verdict, refutation, search
from . import arguments
from .arguments import sizes_in_words
from .clock import Clock, OutOfTime
from .formula import TRUE, Node, all_of
from .proving import OUT_OF_TIME, Finding
from .question import Function, Question, Tables
from .showing import shown

_ENOUGH = 20
"""With fewer tables that meet the hypothesis, more are built."""


def verify_statement(
    statement: Function,
    *,
    groups: Iterable[SupportsIndex] = arguments.GROUPS,
    name: str = "Your statement",
    seed: SupportsIndex = 0,
    population: Iterable[Any] | None = None,
    given: Function | None = None,
    seconds: float = 60,
) -> Verdict:
    """Judge a function that maps a table's ``Quantities`` to a sympy relation, or a list of them.

    Parameters
    ----------
    groups
        The numbers of groups to cover, with any sizes.
    population
        The sizes of the groups, in place of ``groups``.
    given
        A function like the statement. Only tables that meet it count.
    seconds
        After this time a statement that is still open is called checked.

    Examples
    --------
    >>> verify_statement(lambda t: t.upper <= t.fine_upper, groups=[1, 2]).status
    'proved up to k'
    >>> verify_statement(lambda t: 10 * t.upper <= 11 * t.lower, population=[1] * 10).status
    'refuted'
    """
    shapes, clock = arguments.shapes(groups, population), arguments.clock(seconds)
    arguments.require_function(statement, "the statement", "t.lower <= t.upper")
    if given is not None:
        arguments.require_function(given, "given", "t.beta[1] > 0")
    questions = [Question(statement, Tables(x, given, seed, clock), clock) for x in shapes]
    inquiry = _Inquiry(questions, clock)
    inquiry.run()
    status, strength, steps = inquiry.conclusion(seed)
    own = statement.__doc__ if isinstance(statement, FunctionType) else None
    formulas = _formulas(questions)
    text = " ".join((own or "").replace("$", "").split())
    if not text:
        text = str(formulas[-1][1]) if formulas else _without_a_formula(questions[-1])
    return Verdict(
        name,
        text,
        tuple(steps),
        status,
        strength,
        inquiry.passed.total(),
        inquiry.failure.table if inquiry.failure else None,
        setting=arguments.setting(shapes),
        formulas=formulas,
    )


class _Inquiry:
    """The cheap methods come first, for all shapes. The first counterexample ends it."""

    def __init__(self, questions: Sequence[Question], clock: Clock) -> None:
        self._questions, self._clock = questions, clock
        self._proofs: dict[Question, tuple[ProofStep, ...]] = {}
        self.passed: Counter[int] = Counter()
        self.failure: Search | None = None

    def run(self) -> None:
        for method in (self._try_usual, self._prove_quickly, self._build, self._climb):
            for question in self._questions:
                if not self.failure:
                    method(question)
        for done, question in enumerate(still_open := self._open()):
            if not self.failure:
                clock = self._clock.share(len(still_open) - done)
                prover, clauses = question.tables.prover, question.clauses or []
                self._take(question, prover.slowly(clauses, question.is_broken_by, clock))

    def _open(self) -> list[Question]:
        return [x for x in self._questions if x.clauses and x not in self._proofs]

    def _try(self, question: Question, cases: Iterable[Case]) -> None:
        found = search(question.holds, self._in_time(cases))
        self.passed += found.passed
        if found.failure:
            self.failure = found

    def _in_time(self, cases: Iterable[Case]) -> Iterator[Case]:
        """They leave time for a proof, but a few are always tried."""
        clock = self._clock.share(2 * len(self._questions))
        for tried, case in enumerate(cases):
            if tried and not clock.left:
                return
            yield case

    def _take(self, question: Question, found: Finding) -> None:
        if found.proof:
            self._proofs[question] = found.proof
        elif found.case:
            self._try(question, [question.tables.simplified(found.case, question.is_broken_by)])

    def _try_usual(self, question: Question) -> None:
        self._try(question, question.tables.usual())
        if self.failure:
            self._take(question, Finding(self.failure.failure))

    def _prove_quickly(self, question: Question) -> None:
        if question.clauses:
            prover, clock = question.tables.prover, self._clock.share(len(self._open()))
            self._take(question, prover.quickly(question.clauses, question.is_broken_by, clock))

    def _build(self, question: Question) -> None:
        tables = question.tables
        has_hypothesis = tables.hypothesis is not TRUE or question.premise is not TRUE
        if has_hypothesis and self.passed[tables.generic.k] < _ENOUGH:

            def counts(case: Case) -> bool:
                return question.holds(case) is not None

            clock = self._clock.share(2 * len(self._questions))
            if case := tables.prover.example(question.premise, counts, clock).case:
                self._try(question, tables.like(tables.simplified(case, counts)))

    def _climb(self, question: Question) -> None:
        if question in self._open():
            with suppress(OutOfTime):
                self._take(question, Finding(question.climbed(self._clock.share(2))))

    def conclusion(self, seed: object) -> tuple[Status, str, list[ProofStep]]:
        if self.failure and self.failure.failure:
            strength, step = refutation(self.failure.failure, self.failure.reason)
            return "refuted", strength, [step]
        if not self.passed:
            text = "No table was found that meets the hypothesis and of which it states anything."
            return "undecided", "undecided", [ProofStep("checked", text, False)]
        strength = Search(self.passed).summary
        steps = [step for question in self._questions for step in self._steps(question)]
        steps.append(ProofStep("checked", f"It was {strength} (seed {seed}).", True))
        shapes = [x.tables.shape for x in self._proofs]
        is_whole = all(x in self._proofs or x.clauses == [] for x in self._questions)
        if is_whole and any(x.groups > 1 and self.passed[x.groups - 1] for x in shapes):
            scope = _scope(sorted(x.groups - 1 for x in shapes))
            if shapes[0].population:
                scope = f"for {sizes_in_words(shapes[0])}"
            has_z3 = any(step.kind == "z3" for step in steps)
            basis = "on z3's word" if has_z3 else "by certificates"
            return "proved up to k", f"proved {scope}; {basis}; {strength}", steps
        if any(_obstacle(x) == OUT_OF_TIME for x in self._questions if x not in self._proofs):
            strength += f"; {OUT_OF_TIME}"
        return "checked", strength, steps

    def _steps(self, question: Question) -> list[ProofStep]:
        shape = sizes_in_words(question.tables.shape)
        if question not in self._proofs:
            text = f"For {shape} there is no proof: {_obstacle(question)}."
            return [ProofStep("argument", text, None)]
        proof = self._proofs[question]
        text = f"For {shape} it holds on every table on which it divides by no zero."
        if any(step.formula is not None for step in proof):
            text += (
                " Below, the sizes $h_i$ and the gaps $g_i = β_(i+1) − β_i = b_i + a_(i+1)$ have"
                " any scale, and none is negative."
            )
        return [ProofStep("argument", text, None), *proof]


def _obstacle(question: Question) -> str:
    if question.clauses is None:
        return question.unread.replace("$", "")
    if not question.clauses:
        return "it states nothing about the table"
    if unread := question.tables.unread.replace("$", ""):
        return f"the hypothesis could not be used, since {unread}"
    return question.tables.prover.obstacle


def _scope(proved: list[int]) -> str:
    if proved != list(range(proved[0], proved[-1] + 1)):
        return f"for k = {', '.join(map(str, proved))}"
    start = f"from k = {proved[0]} " if proved[0] else ""
    return f"{start}up to k = {proved[-1]}"


def _formulas(questions: Sequence[Question]) -> tuple[tuple[str, Any], ...]:
    """The statement for each shape, or once if it reads the same for all."""
    found = []
    for question in questions:
        if question.clauses:
            whole = all_of(x.kept() for x in question.clauses)
            if question.tables.hypothesis is not TRUE:
                whole = Node("implies", question.tables.hypothesis, whole)
            if (formula := shown(whole)) is not None:
                found.append((sizes_in_words(question.tables.shape), formula))
    if len(found) == len(questions) and len({formula for _, formula in found}) == 1:
        return (("", found[0][1]),)
    return tuple(found)


def _without_a_formula(question: Question) -> str:
    if question.clauses:
        return "As given by your function, whose formula is too long to show."
    return f"As given by your function, which has no formula: {_obstacle(question)}."
