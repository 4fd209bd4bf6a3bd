"""This module turns the sum that ends a case of a certificate into a chain of equations and
inequalities.

The sum expands to 0, and is positive as written. Suppose that the negated claim enters the sum with
a positive factor. Then that factor times the difference of the claim's two sides equals the other
terms. So the chain can start with the claim, and prove it directly.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import lcm, prod
from typing import Any, NamedTuple

from ...arithmetic import written
from ...arithmetic.convert import as_fraction
from ...arithmetic.written import Written, number
from ..checking.algebra import Algebra
from ..checking.checker import sign
from ..checking.formula import Node, as_node, known_in, varying
from ..search.multipliers import SignedLetters, added, times
from ..values import Values
from .names import Names, TooLong

_MOST_TERMS = 120
_RELATIONS = {">": ">", ">=": "≥", "==": "="}


class Term(NamedTuple):
    """This class holds one term of a sum, as a number times some factors."""

    number: Fraction
    factors: tuple[Node, ...]

    @property
    def node(self) -> Node:
        return times(self.number, *self.factors)


class Chains:
    """This class writes the formulas that end the cases of one certificate, in a form for
    readers.
    """

    def __init__(self, algebra: Algebra, names: Names) -> None:
        self._algebra, self._names = algebra, names
        self._letters = SignedLetters(algebra, algebra.signs)

    def is_a_sign(self, known: Node) -> bool:
        """Tell whether a comparison only says that a gap or a size is positive, or not negative."""
        left, right = known.args
        return (
            known.op != "=="
            and right is as_node(0)
            and left in self._algebra.letters[: len(self._algebra.signs)]
        )

    def _terms(self, x: Node, goal: Node) -> list[Term]:
        """Multiply a formula out into terms.

        A factor that is a sum is kept whole if it uses only the signs of gaps and sizes.
        """
        if x.op == "number":
            return [Term(as_fraction(x.label), ())]
        if x.op == "+":
            return [term for y in x.args for term in self._terms(y, goal)]
        if x.op != "*":
            return [Term(Fraction(1), (x,))]
        choices = [
            [Term(Fraction(1), (y,))] if self._is_a_plain_sum(y, goal) else self._terms(y, goal)
            for y in x.args
        ]
        if prod(map(len, choices)) > _MOST_TERMS:
            raise TooLong
        return [
            Term(
                prod((y.number for y in own), start=Fraction(1)), sum((y.factors for y in own), ())
            )
            for own in product(*choices)
        ]

    def is_a_sum_of_two(self, ending: Node) -> bool:
        """Tell whether a case's last formula only adds multiples of two known comparisons."""
        factors = [x.factors for x in self._terms(ending, ending)]
        return len(factors) == 2 and all(len(x) == 1 and x[0].op == "known" for x in factors)

    def _is_a_plain_sum(self, x: Node, goal: Node) -> bool:
        return x.op == "+" and all(y is not goal and self.is_a_sign(y) for y in known_in(x))

    def turned(self, ending: Node, goal: Node) -> Written | None:
        """Rearrange the formula that ends a case into a chain that refutes ``goal`` directly.

        Return None if the formula cannot be rearranged in that way.
        """
        known, denied = set(known_in(ending)), Node("known", goal)
        terms = [x for x in self._terms(ending, goal) if sign(x.node, known - {goal}) != "=="]
        common = Counter(terms[0].factors) - Counter([denied])
        for x in terms:
            common &= Counter(x.factors)
        terms = [Term(x.number, tuple((Counter(x.factors) - common).elements())) for x in terms]
        beside = [_without(x, denied) for x in terms if denied in x.factors]
        others = [x for x in terms if denied not in x.factors]
        if not beside or any(goal in known_in(x.node) for x in [*beside, *others]):
            return None
        if goal.op != "==" and sign(added(x.node for x in beside), known) != ">":
            return None
        if any(x.factors for x in beside):
            unit = abs(beside[0].number)
            left = written.multiplied([self._sum(_over(beside, unit)), self._left(goal)])
            return _linked(left, self._to_zero(_over(others, unit), known))
        weight = sum((x.number for x in beside), Fraction(0))
        if weight < 0:  # only an equation can have a negative factor
            goal = Node("==", *reversed(goal.args))
        return self._chain(goal, _over(others, abs(weight)), known) if weight else None

    def _left(self, goal: Node) -> Written:
        return written.subtracted(*map(self._names, reversed(goal.args)))

    def _chain(self, goal: Node, terms: list[Term], known: set[Node]) -> Written:
        """Return the chain that compares the difference of the two sides of ``goal`` with 0.

        The chain first applies the known bounds among ``terms``, and then shows the sign of the
        rest.
        """
        left, bounds = self._left(goal), [x for x in terms if self._is_a_bound(x)]
        links = self._to_zero([x for x in terms if x not in bounds], known)
        if not bounds:
            return _linked(left, links)
        relation = _RELATIONS[sign(added(x.node for x in bounds), known) or ""]
        if len(bounds) == len(terms):
            return _linked(left, [(relation, number(0))])
        used = [(-x.number, x.factors[0].args[0]) for x in bounds]
        return _linked(left, [(relation, self._collected([(Fraction(-1), goal), *used])), *links])

    def _is_a_bound(self, x: Term) -> bool:
        is_known = len(x.factors) == 1 and x.factors[0].op == "known"
        return is_known and not self.is_a_sign(x.factors[0].args[0])

    def _to_zero(self, terms: list[Term], known: set[Node]) -> list[tuple[str, Written]]:
        """Return the last links of a chain: "= the sum of the terms", then that sum against 0."""
        relation = _RELATIONS[sign(Node("+", *(x.node for x in terms)), known) or ""]
        if not terms:
            return [("=", number(0))]
        plain = [x for x in terms if all(map(self.is_a_sign, known_in(x.node)))]
        by_gaps = [*(x for x in terms if x not in plain), *self._by_gaps(plain)]
        shown = min(self._sum(terms), self._sum(by_gaps), key=lambda x: x.size)
        return [("=", shown), (relation, number(0))]

    def _by_gaps(self, terms: list[Term]) -> list[Term]:
        """Regroup terms into one factored term for each product of gaps, with the same sum.

        Return the terms unchanged unless the regrouped form shows the sign of the sum.
        """
        algebra, steps = self._algebra, len(self._algebra.steps)
        whole = algebra(Node("+", *(x.node for x in terms)))
        if not algebra.sizes or not self._letters.is_evident(whole):
            return terms
        groups: dict[object, dict[object, object]] = {}
        for powers, c in whole.terms():
            groups.setdefault(powers[:steps], {})[powers] = c
        found = []
        for part in map(algebra.ring.from_dict, groups.values()):
            while (part % algebra.people).is_zero():
                part //= algebra.people
            if not (factored := self._letters.not_negative(part)):
                return terms
            found += self._terms(factored, factored)
        return found

    def _sum(self, terms: Sequence[Term]) -> Written:
        """Return the sum of the terms for printing, over their common denominator."""
        below = lcm(*(x.number.denominator for x in terms))
        above = [
            written.multiplied([number(x.number * below), *self._factors(x.factors)]) for x in terms
        ]
        if len(above) > 1:
            above = [Written("()", (x,)) if x.op == "+" else x for x in above]
        return written.multiplied([written.added(above), number(Fraction(1, below))])

    def _factors(self, factors: Iterable[Node]) -> list[Written]:
        """Return factors for printing, with powers for repeats, and letters first and in order."""
        found = [
            self.as_written(x) if power == 1 else Written("**", (self.as_written(x),), power)
            for x, power in Counter(factors).items()
        ]
        return sorted(found, key=_place)

    def as_written(self, x: Node) -> Written:
        """Return the formula that ends a case for printing, with nothing cancelled.

        Each known comparison is shown as the difference of its two sides.
        """
        if x.op == "known":
            return written.subtracted(*map(self._names, x.args[0].args))
        if x.op == "**":
            return Written("**", (self.as_written(x.args[0]),), x.label)
        if x.op == "*":
            return written.multiplied(self._factors(x.args))
        if x.op != "+":
            return self._names(x)
        terms = list(map(self.as_written, x.args))
        if all(map(self.is_a_sign, known_in(x))):
            terms.sort(key=lambda y: (y.op == "neg", str(y).lstrip("0123456789")))
        return written.added(Written("()", (y,)) if y.op == "+" else y for y in terms)

    def _collected(self, comparisons: list[tuple[Fraction, Node]]) -> Written:
        """Return a weighted sum of comparisons for printing, with like terms collected.

        Each comparison stands for its left side minus its right side.
        """
        amounts: dict[Written, Fraction] = {}
        waiting = [(c, x.args[0] - x.args[1]) for c, x in reversed(comparisons)]
        changing = varying(x for _, x in waiting)
        while waiting:
            amount, x = waiting.pop()
            if x not in changing:
                amount, x = amount * as_fraction(Values.of_numbers()(x)), as_node(1)
            if parts := _linear_parts(x, changing):
                waiting += [(amount * c, y) for c, y in reversed(parts)]
                continue
            shown = self._names(x)
            for y in shown.args if x.op == "width" and shown.op == "+" else [shown]:
                own, y = (-amount, y.args[0]) if y.op == "neg" else (amount, y)
                amounts[y] = amounts.get(y, Fraction(0)) + own
        ordered = sorted(amounts.items(), key=lambda pair: pair[1] < 0)
        return written.added(written.multiplied([number(c), x]) for x, c in ordered)


def _over(terms: list[Term], divisor: Fraction) -> list[Term]:
    return [Term(x.number / divisor, x.factors) for x in terms]


def _without(term: Term, factor: Node) -> Term:
    return Term(term.number, tuple((Counter(term.factors) - Counter([factor])).elements()))


def _place(x: Written) -> tuple[bool, str]:
    base = x.args[0] if x.op == "**" else x
    return (False, str(base)) if base.op == "letter" else (True, "")


def _linear_parts(x: Node, changing: set[Node]) -> list[tuple[Any, Node]]:
    """Split a formula into pairs of a number and a node, whose products sum to the formula.

    Return an empty list if the formula is not such a sum.
    """
    numbers = Values.of_numbers()
    if x.op == "+" or (x.op == "name" and x.label.quantity == "GU"):
        return [(1, y) for y in (x.args if x.op == "+" else x.args[0].args)]
    if x.op == "-":
        return [(1, x.args[0]), (-1, x.args[1])]
    if x.op == "/" and x.args[1] not in changing and numbers(x.args[1]):
        return [(1 / as_fraction(numbers(x.args[1])), x.args[0])]
    if x.op == "*" and len(unknown := [y for y in x.args if y in changing]) == 1:
        return [(prod(as_fraction(numbers(y)) for y in x.args if y not in changing), unknown[0])]
    return []


def _linked(left: Written, links: Sequence[tuple[str, Written]]) -> Written:
    """Return the chain from ``left`` through the ``links``, dropping links that say x = x."""
    parts: list[Any] = [left]
    for relation, right in links:
        if relation != "=" or right != parts[-1] or len(links) == 1:
            parts += [relation, right]
    return written.chain(*parts)
