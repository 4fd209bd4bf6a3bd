"""This module finds multiples of known comparisons whose sum is evidently not positive (Farkas's
lemma).

The multipliers solve a problem of linear arithmetic, so z3 finds them. The checker confirms them.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import z3

from ...arithmetic import ZERO, Number, ratio
from ...arithmetic.smtlib import applied, asserted, declared, weighted_sum
from ...arithmetic.working import absolute
from ..checking.algebra import Algebra, Polynomial
from ..checking.formula import Node, as_node
from ..clock import Clock
from . import smt
from .smt import Monomial

_MOST_TO_FACTOR = 3_000


class Row(NamedTuple):
    """This class holds the knowledge that ``polynomial`` compares with 0 as ``op`` says.

    ``formula`` equals the polynomial on the tables of the current case, and is the form that goes
    into the certificate.
    """

    polynomial: Polynomial
    op: str
    formula: Node


def row_of(comparison: Node, algebra: Algebra) -> Row:
    return Row(algebra(comparison), comparison.op, Node("known", comparison))


def added(formulas: Iterable[Node]) -> Node:
    listed = [x for part in formulas for x in (part.args if part.op == "+" else [part])]
    return listed[0] if len(listed) == 1 else Node("+", *listed)


def times(*factors: Any) -> Node:
    listed = [x for x in map(as_node, factors) if x is not as_node(1)]
    if len(listed) < 2:
        return listed[0] if listed else as_node(1)
    return Node("*", *listed)


class SignedLetters:
    """This class writes polynomials as formulas that show the known signs of their letters
    (variables).
    """

    def __init__(self, algebra: Algebra, known: Iterable[Node]) -> None:
        self._algebra = algebra
        places = {x: i for i, x in enumerate(algebra.letters)}
        self.signs: dict[int, Node] = {}
        """Maps the number of a letter to the strongest known comparison of the letter with 0."""
        for x in known:
            letter, other = x.args
            if letter.op == "name" and letter not in places:
                letter = letter.args[0]
            if x.op == "==" or other is not as_node(0) or letter not in places:
                continue
            if x.op == ">" or places[letter] not in self.signs:
                self.signs[places[letter]] = x

    def sign(self, monomial: Monomial) -> str | None:
        if all(i in self.signs and self.signs[i].op == ">" for i in monomial):
            return ">"
        is_signed = all(i in self.signs or monomial.count(i) % 2 == 0 for i in monomial)
        return ">=" if is_signed else None

    def monomial(self, monomial: Monomial, coefficient: Any = 1) -> Node:
        factors = []
        for i, power in Counter(monomial).items():
            letter = Node("known", self.signs[i]) if i in self.signs else self._algebra.letters[i]
            factors.append(letter if power == 1 else letter**power)
        return times(coefficient, *factors)

    def written(self, x: Polynomial) -> Node:
        return added(self.monomial(m, smt.rational(c)) for m, c in smt.terms(x).items())

    def is_evident(self, x: Polynomial) -> bool:
        """Tell whether no term of the polynomial ``x`` can be negative."""
        return all(c > 0 for c in x.coeffs()) and all(map(self.sign, smt.terms(x)))

    def not_negative(self, x: Polynomial, known: Sequence[Row] = ()) -> Node | None:
        """Write a polynomial as a formula that is evidently not negative, or return None.

        The formula is a product of ``known`` rows, squares, and sums with no negative term.
        """
        if found := self._factored(x):
            return found
        for row in known:
            if not row.polynomial.is_constant():
                quotient, rest = divmod(x, row.polynomial)
                if rest.is_zero() and (found := self.not_negative(quotient, known)):
                    return times(row.formula, found)
        return None

    def _factored(self, x: Polynomial) -> Node | None:
        """Write a polynomial as squares times factors with no negative term, or return None."""
        if x.is_constant() or len(x) > _MOST_TO_FACTOR:
            return self.written(x) if self.is_evident(x) else None
        content, factors = x.factor()
        found = []
        for factor, power in factors:
            if power % 2 and not self.is_evident(factor):
                if not self.is_evident(-factor):
                    return self.written(x) if self.is_evident(x) else None
                content, factor = -content, -factor
            found.append(self.written(factor) ** int(power) if power > 1 else self.written(factor))
        return times(smt.rational(content), *found) if content > 0 else None


def multipliers(
    rows: Sequence[tuple[Polynomial, str]],
    letters: SignedLetters,
    is_strict: bool,
    context: z3.Context,
    clock: Clock,
) -> list[Number] | None:
    """Find a multiplier for each row, such that no term of the weighted sum can be positive.

    Return None if there are no such multipliers. With ``is_strict``, the sum must contradict the
    rows. Otherwise the first multiplier is 1.
    """
    lines = [declared(f"x{j}") for j in range(len(rows))]
    lines += [asserted(">=", f"x{j}", 0) for j, (_, op) in enumerate(rows) if op != "=="]
    strict = [f"x{j}" for j, (_, op) in enumerate(rows) if op == ">"]
    columns: dict[Monomial, list[tuple[Any, str]]] = {}
    for j, (polynomial, _) in enumerate(rows):
        clock.check()
        for monomial, c in smt.terms(polynomial).items():
            columns.setdefault(monomial, []).append((c, f"x{j}"))
    for monomial, column in columns.items():
        coefficient, sign = weighted_sum(column), letters.sign(monomial)
        lines.append(asserted("<=" if sign else "==", coefficient, 0))
        if sign == ">":
            strict.append(applied("-", coefficient))
    lines.append(asserted("==", 1, applied("+", *strict) if is_strict else "x0"))
    problem = smt.LinearSolver("\n".join(lines), context, clock)
    if problem.conflict() is not None:
        return None
    model = problem.model()
    return [model.get(f"x{j}", ZERO) for j in range(len(rows))]


def linear_ending(
    comparisons: Sequence[Node], algebra: Algebra, context: z3.Context, clock: Clock
) -> Node | None:
    """Return the formula that ends a case whose comparisons contradict each other linearly.

    Return None if no such formula is found.
    """
    letters = SignedLetters(algebra, [*algebra.signs, *comparisons])
    rows = [row_of(x, algebra) for x in comparisons if x not in algebra.signs]
    sums = [(algebra.people - 1, "=="), (algebra.income - 1, "==")]
    listed = [*((x.polynomial, x.op) for x in rows), *sums]
    found = multipliers(listed, letters, True, context, clock)
    if found is None:
        return None
    unit = absolute(next((c for c in found if c), 1))
    found = [ratio(c, unit) for c in found]
    rest = -sum(smt.for_flint(c) * x for c, (x, _) in zip(found, listed))
    used = [times(c, row.formula) for c, row in zip(found, rows) if c]
    return added([*used, letters.written(rest)])
