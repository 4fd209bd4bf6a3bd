"""This module converts the columns of a table that a statement builds into shares.

Also recognises when that table is the statement's own table with some groups joined.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from typing import Any

from ...arithmetic import ONE, is_rational
from ...arithmetic.working import fraction
from ..checking.algebra import Algebra, Polynomial, product
from ..checking.formula import Node, as_node, fold
from ..checking.second_tables import Built
from ..checking.table import GenericTable

Quotient = tuple[Polynomial, Polynomial]


def _added(a: Quotient, b: Quotient) -> Quotient:
    if a[1] == b[1]:
        return a[0] + b[0], a[1]
    common = a[1].gcd(b[1])
    first, second = a[1] // common, b[1] // common
    return product(a[0], second) + product(b[0], first), product(a[1], second)


def _multiplied(a: Quotient, b: Quotient) -> Quotient:
    return product(a[0], b[0]), product(a[1], b[1])


class Identities:
    """This class compares formulas as quotients of polynomials, on the tables where they divide by
    no zero.
    """

    def __init__(self, first: GenericTable, formulas: Sequence[Any]) -> None:
        self.algebra = Algebra(first.shape, list(map(as_node, formulas)))
        self._known: dict[Node, Quotient] = {}

    def _apply(self, node: Node, args: list[Quotient]) -> Quotient:
        if node.op == "name":
            return args[0]
        if node.op == "-":
            return _added(args[0], (-args[1][0], args[1][1]))
        if node.op == "/":
            return _multiplied(args[0], args[1][::-1])
        if node.op == "**" and not args[0][1].is_one():
            return args[0][0] ** node.label, args[0][1] ** node.label
        if node.op in ("+", "*") and args:
            return reduce(_added if node.op == "+" else _multiplied, args)
        return self.algebra(node), self.algebra(as_node(1))

    def quotient(self, x: Any) -> Quotient:
        """Return the numerator and the denominator of a formula, with no common factor."""
        top, bottom = fold(as_node(x), self._apply, self._known)
        common = bottom.gcd(top) if not bottom.is_zero() else 1
        return top // common, bottom // common

    def constant(self, x: Any) -> Any:
        """Return the number that the formula ``x`` equals on every table, or else None."""
        top, bottom = map(self.algebra.on_tables, self.quotient(x))
        if bottom.is_zero():
            return None
        value = top.leading_coefficient() / bottom.leading_coefficient()
        return fraction(int(value.p), int(value.q)) if top == value * bottom else None

    def simplest(self, x: Any) -> Any:
        found = self.constant(x)
        return x if found is None else found


def over(x: Any, divisor: Any) -> Any:
    if is_rational(divisor) and divisor:
        return x if divisor == 1 else x * (ONE / divisor)
    return x * Node("/", 1, divisor)  # one quotient for a whole column keeps certificates short


def in_shares(
    first: GenericTable, sizes: Sequence[Any], incomes: Sequence[Any], are_means: bool
) -> tuple[GenericTable, Any]:
    """Return the table in shares that has the given columns, and its overall mean.

    ``incomes`` has the groups' means if ``are_means`` is set, and else their total incomes.
    """
    identities = Identities(first, [*sizes, *incomes])
    totals = [h * x for h, x in zip(sizes, incomes)] if are_means else incomes
    people, income = identities.simplest(sum(sizes)), identities.simplest(sum(totals))
    mean = identities.simplest(over(income, people))
    shares = [identities.simplest(over(x, people)) for x in sizes]
    points = zip(accumulate(shares), accumulate(over(x, income) for x in totals))
    if merger := _as_a_merger(first, list(points), identities):
        return merger, mean
    means = incomes if are_means else [over(x, h) for x, h in zip(totals, sizes)]
    columns = shares, [over(x, mean) for x in means]
    return Built(first.shape, *(list(map(as_node, x)) for x in columns)), mean


def _as_a_merger(
    first: GenericTable, points: list[tuple[Any, Any]], identities: Identities
) -> GenericTable | None:
    """Return the table ``first`` with groups joined so that its Lorenz points are ``points``.

    Return None unless all the points are among those of ``first``.
    """
    found, waiting = first, points[:-1]
    for j in reversed(first.boundaries):
        own = first.p[j], first.L[j]
        if waiting and all(identities.constant(a - b) == 0 for a, b in zip(own, waiting[-1])):
            waiting.pop()
        else:
            found = found.merged(j)
    return None if waiting else found
