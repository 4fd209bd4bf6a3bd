"""This module builds a certificate's tree of cases, splitting each case until all parts are
impossible.
"""

from collections.abc import Iterator, Sequence

import z3

from ..checking import facts
from ..checking.algebra import Algebra
from ..checking.checker import Cases, Certificate, Ending
from ..checking.facts import Fact
from ..checking.formula import COMPARISONS, Node, known_in, nodes, normal, parts
from ..checking.table import Shape
from ..clock import Clock
from . import smt
from .multipliers import linear_ending
from .samples import Samples
from .signs import Signs

_WITH_A_PREMISE = ("at_slopes", "theorem_3", "at_B", "known_width", "knowing_more")


class Stuck(Exception):
    """This class signals that a case can be neither shown impossible nor split further."""


def definitions(algebra: Algebra) -> list[Fact]:
    """Return the facts that define each quotient, extreme and choice that has a letter so far."""
    defined = (x for x in algebra.letters if x.op in ("/", "max", "min", "abs", "choice"))
    return [Fact.of(facts.definition, x) for x in defined]


class LinearProblem:
    """This class poses to z3, in linear arithmetic, the supposition that a statement fails.

    The problem includes the ``given`` facts, and the definitions of all quotients, extremes and
    choices.
    """

    def __init__(
        self,
        shape: Shape,
        statement: Node,
        given: Sequence[Fact],
        context: z3.Context,
        clock: Clock,
    ) -> None:
        self.context, self.clock = context, clock
        self.denied = normal(statement, is_denied=True)
        self.facts = {normal(x.condition): x for x in given}
        self.algebra = algebra = Algebra(shape, [self.denied, *self.facts])
        self.writer = writer = smt.Writer(algebra, is_linear=True)
        for condition in [*algebra.signs, self.denied, *self.facts]:
            clock.check()
            writer(condition)
        more = [*definitions(algebra), *(Fact.of(facts.tie_or_not, x) for x in algebra.steps)]
        more += [Fact.of(facts.keeps_sign, x) for x in algebra.letters if _may_keep_sign(x)]
        for fact in more:
            clock.check()
            self.facts[condition := normal(fact.condition)] = fact
            writer(condition)
        self.solver = smt.LinearSolver(writer.text(algebra.signs), context, clock)

    def conflict(self, conditions: Sequence[Node]) -> list[Node] | None:
        """Return some of the conditions that cannot hold together, or None if all can."""
        names = self.solver.conflict([self.writer(x) for x in conditions])
        return None if names is None else [x for x in conditions if self.writer(x) in names]


def _may_keep_sign(x: Node) -> bool:
    return x.op in ("/", "min") and len(x.args) == 2


class Tree:
    """This class searches for one certificate, by splitting into cases.

    The subclasses ``Linear`` and ``Polynomial`` decide how a case is ended or split.
    """

    def __init__(self, problem: LinearProblem, conditions: Sequence[Node]) -> None:
        self.problem = problem
        self.origins = {x: problem.facts[whole] for whole in conditions for x in parts(whole)}
        """Maps each condition to the fact that the condition is a part of."""

    def certificate(self) -> Certificate | None:
        start = [*self.problem.algebra.signs, *self.origins]
        try:
            ending, used = self._ending(start, parts(self.problem.denied))
        except (Stuck, RecursionError):
            return None
        needed = dict.fromkeys(fact for x, fact in self.origins.items() if x in used)
        return Certificate(tuple(needed), ending)

    def step(self, known: list[Node], new: list[Node]) -> Node:
        """Return the formula that shows a case impossible, or else an "or" to split it at."""
        raise NotImplementedError

    def _ending(self, before: list[Node], new: list[Node]) -> tuple[Ending, set[Node]]:
        """Return the proof that a case is impossible, and the known conditions that it uses."""
        known = list(dict.fromkeys([*before, *new]))
        comparisons = [x for x in known if x.op in COMPARISONS]
        found = None
        if (conflict := self.problem.conflict(comparisons)) is not None:
            problem = self.problem
            found = linear_ending(conflict, problem.algebra, problem.context, problem.clock)
        found = found or self.step(known, new)
        if found.op != "or":
            return found, set(known_in(found))
        endings, needed = [], {found}
        for option in found.args:
            added = [x for x in parts(option) if x not in known]
            ending, used = self._ending(known, added)
            if used.isdisjoint(added):  # the split was not needed
                return ending, used
            endings.append(ending)
            needed |= used.difference(added)
        return Cases(found, tuple(endings)), needed


def _open(known: list[Node]) -> list[Node]:
    """Return the disjunctions that are known to hold, but for which no case has been chosen."""
    have = set(known)
    splits = (x for x in known if x.op == "or")
    return [x for x in splits if not any(have.issuperset(parts(y)) for y in x.args)]


class Linear(Tree):
    """This class searches for a certificate by splitting at an "or" that z3's current solution
    breaks.
    """

    def step(self, known: list[Node], new: list[Node]) -> Node:
        for x in reversed(_open(known)):
            if not self.problem.solver.holds(self.problem.writer(x)):
                return x
        raise Stuck


class Polynomial(Tree):
    """This class searches for a certificate by the signs of polynomials.

    A case is split at the statement's own alternatives, at ties between means, and at the
    definitions of the quotients and extremes that hide a sign.
    """

    def __init__(self, problem: LinearProblem) -> None:
        super().__init__(
            problem, [x for x, fact in problem.facts.items() if fact.name != "keeps_sign"]
        )
        self._samples = Samples(problem.algebra)
        splits = {x: fact for x, fact in self.origins.items() if x.op == "or"}
        self._splits = {(fact.name, fact.arguments[0]): x for x, fact in splits.items()}
        self._theorems = [x for x, fact in splits.items() if fact.name in _WITH_A_PREMISE]
        """Lists the facts with a premise, each as an "or" whose last option is the conclusion."""
        self._given = {*problem.algebra.signs, *self.origins}
        self._given |= {y for x in self._theorems for y in parts(x.args[-1])}
        names = (x for x in nodes(self.origins) if x.op == "name")
        self._triangles = {x.args[0] for x in names if x.label.quantity == "Δ_i"}
        self._supposed = set(
            nodes([problem.denied, *(y for x in self._theorems for y in x.args[:-1])])
        )
        """Holds the nodes of the negated claim, and of the negated premises of the facts."""

    def step(self, known: list[Node], new: list[Node]) -> Node:
        """Return a formula that ends the case by signs, or else the "or" at which to split it."""
        problem, still_open = self.problem, _open(known)
        own = [x for x in still_open if x not in self.origins]
        if own and own[-1] in new:
            return own[-1]
        comparisons = [x for x in known if x.op in COMPARISONS]
        goals = [x for x in reversed(comparisons) if x not in self._given]
        split = next((x for x in self._in_order(own, goals, known) if x in still_open), None)
        if split:  # what an earlier case added has been tried, and gets another turn at the end
            goals = [x for x in goals if x in new or x in self._supposed]
        signs = Signs(self._samples, comparisons, problem.context, problem.clock)
        if found := signs.ending(goals, is_last_try=split is None):
            return found
        if signs.tie and (tie := self._splits["tie_or_not", signs.tie]) in still_open:
            return tie
        if split is None:
            raise Stuck
        return split

    def _in_order(self, own: list[Node], goals: list[Node], known: list[Node]) -> Iterator[Node]:
        """Yield the "or" conditions at which a case might be split, the most promising first.

        The definitions of the Δ_i come late, since a bound on their sum often serves, and needs no
        cases for ties.
        """
        algebra = self.problem.algebra
        yield from reversed(own)
        yield from self._theorems
        letters = [
            x for goal in goals for x, n in zip(algebra.letters, algebra(goal).degrees()) if n > 0
        ]
        outer = [x for x in letters if x not in self._triangles]
        conclusions = [x for x in known if x in self._given and x not in self.origins]
        quotients = [x for x in outer if x.op == "/"]
        for x in [*quotients, *outer, *letters, *nodes([*goals, *conclusions])]:
            if ("definition", x) in self._splits:
                yield self._splits["definition", x]
