"""This package looks for a certificate or a counterexample.

Each certificate is tested by the checker, and each counterexample by the user's own function, so a
fault here cannot make a false one count. A proof by z3's nonlinear arithmetic is different: it has
no certificate, and trusts z3 and the text that ``nonlinear`` and ``smt`` write for z3.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, pairwise
from typing import NamedTuple

import z3

from ...arithmetic import ONE
from ...errors import CertificateError
from ...model.grouped_data import GroupedData
from ...research.climbing import in_whole_ratio
from ...research.theorems.cases import Instance
from ...workers import WorkerError
from ..checking.algebra import TooLong
from ..checking.checker import Certificate
from ..checking.facts import Fact
from ..checking.formula import COMPARISONS, Node, nodes
from ..checking.table import Shape
from ..clock import Clock, OutOfTime
from ..values import values_on
from . import bounds, cases, encoding_check, nonlinear, smt

Accepts = Callable[[Instance], bool]
"""Is the type of the final test of whether a proposed table really breaks the statement."""

OUT_OF_TIME = "the time ran out"
_MOST_FOR_POLYNOMIALS = 12
"""Limits the number of groups for which the search by signs of polynomials is tried."""
_FIRST_SECONDS = 1


class SearchResult(NamedTuple):
    """This class holds the outcome of a search for a proof or a counterexample.

    The outcome is a table that breaks the statement (``case``), a ``certificate``, z3's unchecked
    answer that the statement holds (``word``), or the reason for having none of those
    (``obstacle``).
    """

    case: Instance | None = None
    certificate: Certificate | None = None
    word: str = ""
    """Describes what z3 was given, if its nonlinear arithmetic found the claim to hold."""
    obstacle: str = ""


Method = Callable[[Node, Accepts, Clock], SearchResult | None]


class Search:
    """This class searches for proofs and counterexamples of statements about the tables of one
    shape.

    The bounds on Δ* that one search learns are kept for later statements.
    """

    def __init__(self, shape: Shape, seed: object) -> None:
        self._shape, self._seed = shape, seed
        self._context = z3.Context()
        self._learnt: list[Fact] = []
        self._worker_error = ""

    def quickly(self, statement: Node, breaks: Accepts, clock: Clock) -> SearchResult:
        """Try to prove or refute a statement by the methods that give certificates.

        Linear statements about groups of fixed sizes need no other method.
        """
        briefly = partial(self._linearly, nonlinear_rounds=2)
        methods: list[Method] = [briefly, self._by_signs]
        if self._shape.population:
            methods.append(self._linearly)
        return _first(methods, statement, breaks, clock)

    def slowly(self, statement: Node, breaks: Accepts, clock: Clock) -> SearchResult:
        return _first([self._nonlinearly], statement, breaks, clock)

    def example(self, statement: Node, breaks: Accepts, clock: Clock) -> SearchResult:
        """Look for a table that breaks the statement, by the methods that can find one."""
        return _first([self._linearly, self._nonlinearly], statement, breaks, clock)

    def _problem(self, statement: Node, more: list[Fact], clock: Clock) -> cases.LinearProblem:
        given = bounds.usual(statement) + more
        return cases.LinearProblem(self._shape, statement, given, self._context, clock)

    def _linearly(
        self, statement: Node, breaks: Accepts, clock: Clock, nonlinear_rounds: int = 20
    ) -> SearchResult | None:
        """Search for a certificate or a counterexample in linear arithmetic.

        If the sizes are numbers, each table that z3 proposes is solved exactly. Either the table
        breaks the statement, or its solution gives a bound that rules the proposal out.
        """
        tables = bounds.tables_of(statement)
        for turn in count():
            learnt = [x for x in self._learnt if x.arguments[0] in tables]
            problem = self._problem(statement, learnt, clock)
            conflict = problem.conflict([*problem.facts, problem.denied])
            if conflict is not None:
                needed = [x for x in conflict if x in problem.facts]
                found = cases.Linear(problem, needed).certificate()
                return SearchResult(certificate=found) if found else None
            model = problem.solver.model()
            case = self._case(problem.writer, model)
            if case and (broken := next(filter(breaks, self._with_roundings(case)), None)):
                return SearchResult(broken)
            is_late = problem.writer.products and turn >= nonlinear_rounds
            if not case or not self._shape.population or is_late:
                break
            values = values_on(case)
            solvable = (x for x in tables if bounds.has_given_sizes(x) and values.holds(x.valid))
            guesses = {x: problem.writer.value(x.width, model) for x in solvable}
            wrong = {x: guess for x, guess in guesses.items() if guess != values(x.width)}
            new = [bounds.against(guess, x, values) for x, guess in wrong.items()]
            if all(x in self._learnt for x in new):
                break
            self._learnt += new
        return None

    def _with_roundings(self, case: Instance) -> Iterator[Instance]:
        """Yield a table, and then up to two copies of it with rounded means.

        The copies help because z3's proposals may creep towards a plain table for ever.
        """
        yield case
        for denominator in bounds.DENOMINATORS[1:3]:
            means = [bounds.rounded(x, denominator) for x in case.polygon.means]
            if means != case.polygon.means:
                data = GroupedData.from_means(case.data.population, in_whole_ratio(means))
                yield Instance(data, self._seed)

    def _by_signs(self, statement: Node, breaks: Accepts, clock: Clock) -> SearchResult | None:
        """Look for a certificate by the signs of polynomials."""
        if self._shape.groups > _MOST_FOR_POLYNOMIALS:
            return None
        more = bounds.cut_alike(statement) if self._shape.population else []
        clock = clock.share(2 if self._shape.population else 1)
        problem = self._problem(statement, more, clock)
        found = cases.Polynomial(problem).certificate()
        if not found and _needs_a_floor(problem):
            problems = (
                self._problem(statement, [*more, x], clock)
                for x in bounds.further_floors(statement)
            )
            found = next(filter(None, (cases.Polynomial(x).certificate() for x in problems)), None)
        return SearchResult(certificate=found) if found else None

    def _nonlinearly(self, statement: Node, breaks: Accepts, clock: Clock) -> SearchResult | None:
        """Ask z3's nonlinear arithmetic to prove or refute a statement.

        Each way to describe Δ* to z3 is tried in turn, with new seeds and more time, until the time
        is up or no way is left.
        """
        if self._worker_error:
            return SearchResult(obstacle=self._worker_error)
        problems = list(nonlinear.problems(self._shape, statement, clock))
        for seed in count():
            for problem in problems[:]:
                clock.check()
                seconds = min(_FIRST_SECONDS * 2 ** (seed // 3), clock.left)
                try:
                    answer = smt.nonlinear(problem.text, seed, seconds)
                except WorkerError as error:
                    self._worker_error = f"no certificate was found, and z3 did not run: {error}"
                    return SearchResult(obstacle=self._worker_error)
                if answer.result == "unsat":
                    encoding_check.check(self._shape, problem)
                    return SearchResult(word=problem.way or "the statement")
                if answer.result == "sat":
                    case = self._case(problem.writer, answer.model)
                    if case and breaks(case):
                        return SearchResult(case)
                    problems.remove(problem)
            if not problems:
                break
        return None

    def _case(self, writer: smt.Writer, model: smt.Model) -> Instance | None:
        """Return the table that a solution from z3 describes.

        Return None if rounding, or wrong values for products, left the solution no valid table.
        """
        algebra = writer.algebra
        sizes = [writer.value(x, model) for x in algebra.table.h.values()]
        means = [writer.value(x, model) for x in algebra.table.beta.values()]
        if min(sizes) <= 0 or means[0] < 0 or means[-1] <= 0 or means != sorted(means):
            return None
        population = self._shape.population or in_whole_ratio(sizes)
        case = Instance(GroupedData.from_means(population, in_whole_ratio(means)), self._seed)
        ranges = list(pairwise(case.polygon.means))
        for x in [*algebra.ladder, *algebra.letters]:
            if x.op == "slope":
                low, high = ranges[x.label - 1]
                case.slopes[x.label - 1] = min(max(writer.value(x, model), low), high)
            elif x.op == "split":
                case.splits[x.label - 1] = writer.value(x, model)
            elif x.op == "symbol":
                case.symbols[x.label] = ONE * writer.value(x, model)
        return case


def _needs_a_floor(problem: cases.LinearProblem) -> bool:
    """Tell whether a lower bound on Δ* could help to contradict the negated statement."""
    algebra = problem.algebra
    widths = [i for i, x in enumerate(algebra.letters) if x.op == "width"]
    for x in nodes([problem.denied]):
        for i in widths if x.op in COMPARISONS else ():
            if any(c < 0 or x.op == "==" for c in algebra(x).derivative(i).coeffs()):
                return True
    return False


def _first(methods: list[Method], statement: Node, breaks: Accepts, clock: Clock) -> SearchResult:
    """Return the result of the first method that has one, or else the reason why none has."""
    obstacle = "no certificate was found, and z3 could not settle it"
    for method in methods:
        try:
            if found := method(statement, breaks, clock):
                return found
        except OutOfTime:
            obstacle = OUT_OF_TIME
        except TooLong:
            obstacle = "its polynomials are too long"
        except CertificateError as error:
            obstacle = f"by a fault of exactgini, {error.args[1]}"
    return SearchResult(obstacle=obstacle)
