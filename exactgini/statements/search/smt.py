"""This module writes conditions as SMT-LIB text, and asks z3 about them in linear or nonlinear
arithmetic.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import z3
from flint import fmpq

from ... import workers
from ...arithmetic import ZERO, Number
from ...arithmetic.smtlib import applied, asserted, declared, linear_solver, weighted_sum
from ...arithmetic.working import fraction
from ..checking.algebra import Algebra, Polynomial
from ..checking.formula import COMPARISONS, Node
from ..clock import Clock, OutOfTime

Monomial = tuple[int, ...]
"""A monomial lists the numbers of its variables, each as often as its power says."""
Model = Mapping[str, Number]


def terms(polynomial: Polynomial) -> dict[Monomial, Any]:
    """Return a dict from each monomial of a polynomial to its coefficient."""
    return {
        tuple(i for i, n in compress(enumerate(powers), powers) for _ in range(n)): coefficient
        for powers, coefficient in polynomial.terms()
    }


def rational(x: fmpq) -> Number:
    return fraction(int(x.p), int(x.q))


def for_flint(x: Any) -> fmpq:
    return fmpq(int(x.numerator), int(x.denominator))


class Writer:
    """This class writes conditions as SMT-LIB text, and gives each condition a name.

    A condition may have only "and", "or" and comparisons. Letter number i of the algebra is called
    xi.

    With ``is_linear``, each product of letters is an unknown of its own, so that z3 always
    finishes. z3 can then find a solution that is no table, but cannot miss one that is.
    """

    def __init__(self, algebra: Algebra, is_linear: bool) -> None:
        self.algebra, self._is_linear = algebra, is_linear
        self.names: dict[Node, str] = {}
        self.products: dict[Monomial, str] = {}
        self._lines: list[str] = []
        if is_linear:
            for total in (algebra.people, algebra.income):
                self._lines.append(asserted("==", 1, self._polynomial(total)))

    def __call__(self, condition: Node) -> str:
        if condition not in self.names:
            if condition.op in COMPARISONS:
                side = self._polynomial(self._reduced(condition))
                text = applied(condition.op, side, 0)
            else:
                text = applied(condition.op, *map(self, condition.args))
            name = self.names[condition] = f"c{len(self.names)}"
            if self._is_linear:
                self._lines += declared(name, "Bool"), asserted("==", name, text)
            else:
                self._lines.append(applied("define-fun", name, "()", "Bool", text))
        return self.names[condition]

    def text(self, conditions: Iterable[Node] = ()) -> str:
        asserts = [applied("assert", self(x)) for x in conditions]
        letters = (declared(f"x{i}") for i in range(len(self.algebra.letters)))
        return "\n".join([*letters, *self._lines, *asserts])

    def value(self, node: Node, model: Model) -> Number:
        """Return the value of a formula in the solution ``model`` that z3 found."""
        point = (model.get(f"x{i}", ZERO) for i in range(self.algebra.ring.nvars()))
        return rational(self._reduced(node)(*map(for_flint, point)))

    def _reduced(self, node: Node) -> Polynomial:
        """Return the polynomial that z3 is given for a node.

        For nonlinear arithmetic, the letters fixed by the sums of people and income are eliminated.
        """
        whole = self.algebra(node)
        return whole if self._is_linear else self.algebra.on_tables(whole)

    def _polynomial(self, polynomial: Polynomial) -> str:
        return weighted_sum((c, self._product(m)) for m, c in terms(polynomial).items())

    def _product(self, monomial: Monomial) -> str:
        if len(monomial) < 2 or not self._is_linear:
            return " ".join(f"x{i}" for i in monomial) or "1"
        if monomial not in self.products:
            name = self.products[monomial] = f"m{len(self.products)}"
            self._lines.append(declared(name))
            signed = len(self.algebra.signs)
            if all(i < signed or monomial.count(i) % 2 == 0 for i in monomial):
                self._lines.append(asserted(">=", name, 0))
        return self.products[monomial]


def _milliseconds(seconds: float) -> int:
    return min(max(int(1000 * seconds), 1), 2**31 - 1)


class LinearSolver:
    """This class asks z3 about one problem of linear arithmetic, under changing sets of
    assumptions.
    """

    def __init__(self, problem: str, context: z3.Context, clock: Clock) -> None:
        self._clock, self._switches = clock, dict[str, Any]()
        self._solver = linear_solver(problem, context)

    def _switch(self, name: str) -> Any:
        if name not in self._switches:
            self._switches[name] = z3.Bool(name, self._solver.ctx)
        return self._switches[name]

    def conflict(self, assumed: Sequence[str] = ()) -> set[str] | None:
        """Return the names of some assumptions that cannot hold together, or None if all can."""
        self._clock.check()
        self._solver.set("timeout", _milliseconds(self._clock.left))
        answer = self._solver.check(list(map(self._switch, assumed)))
        if answer == z3.unknown:
            raise OutOfTime
        if answer == z3.sat:
            self._model = self._solver.model()
            return None
        return {x.decl().name() for x in self._solver.unsat_core()}

    def holds(self, name: str) -> bool:
        """Tell whether the condition called ``name`` holds in the last solution that z3 found."""
        return bool(z3.is_true(self._model.eval(self._switch(name), model_completion=True)))

    def model(self) -> Model:
        values = ((x.name(), self._model[x]) for x in self._model if x.name()[0] == "x")
        return {name: fraction(x.as_string()) for name, x in values}


class Answer(NamedTuple):
    """This class holds z3's answer, whose ``result`` is "sat" (with a ``model``), "unsat" or
    "unknown".
    """

    result: str
    model: Model


def nonlinear(problem: str, seed: int, seconds: float) -> Answer:
    """Return z3's answer to a problem of nonlinear arithmetic.

    z3 runs in a process of its own, since it does not always keep to a time limit.
    """
    worker = Path(__file__).with_name("z3_worker.py")
    printed = workers.run(worker, [seed, _milliseconds(seconds)], problem.encode(), seconds)
    if printed is None:
        return Answer("unknown", {})
    result, *lines = printed.decode().splitlines()
    return Answer(result, {name: fraction(value) for name, value in map(str.split, lines)})
