"""This module expands formulas into polynomials, whose variables are called letters.

Any part of a formula that is not a polynomial, such as a maximum or Δ*, becomes one more letter. So
an equation between the polynomials holds for the formulas, whatever those letters stand for.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from math import comb
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from .facts import options
from .formula import COMPARISONS, LOGIC, Node, at_most, below, fold, has, varying
from .table import GenericTable, Shape

Polynomial = Any
"""A polynomial is a FLINT polynomial in several variables, with rational coefficients."""

_MAY_BE_LETTERS = ("split", "symbol", "/", "max", "min", "abs", "choice", "width")
_MOST_LETTERS, _MOST_TERMS, _MOST_WORK = 1_000, 50_000, 2_000_000


class TooLong(Exception):
    """This class signals that a polynomial would take too long to expand."""


def product(a: Polynomial, b: Polynomial) -> Polynomial:
    """Return the product of two polynomials, or raise ``TooLong`` if they have too many terms.

    The sizes are tested first, since a long multiplication cannot be interrupted.
    """
    if len(a) * len(b) > _MOST_WORK or max(len(a), len(b)) > _MOST_TERMS:
        raise TooLong
    return a * b


class Algebra:
    """This class converts formulas about the tables of one shape into polynomials.

    Call an instance with any of the ``formulas`` that it was made for, or with a part of one.

    The variables of the polynomials are called letters. The first letters are the steps, which are
    the differences from 0 to the first mean and from each mean to the next. If the formulas use
    slopes, each slope divides the step between its two means in two. The group sizes come next,
    unless they are fixed. ``signs`` lists the conditions that no step is negative and that each
    size is positive.
    """

    def __init__(self, shape: Shape, formulas: Sequence[Node]) -> None:
        self.table = table = GenericTable(shape)
        self.ladder = list(table.beta.values())
        self.steps = list(table.g.values())
        if has(formulas, "slope"):
            slopes = [Node("slope", label=i) for i in table.boundaries]
            self.ladder[1:] = [x for pair in zip(slopes, self.ladder[1:]) for x in pair]
            self.steps[1:] = [
                table.named("a" if j % 2 else "b", (j + 3) // 2, high - low)
                for j, (low, high) in enumerate(pairwise(self.ladder))
            ]
        self.sizes = [] if shape.population else list(table.h.values())[::-1]
        self.signs = [*(at_most(0, x) for x in self.steps), *(below(0, x) for x in self.sizes)]
        self.letters = [*self.steps, *self.sizes]
        room = min(sum(x.op in _MAY_BE_LETTERS for x in varying(formulas)), _MOST_LETTERS)
        self.ring: Any = fmpq_mpoly_ctx.get(("x", len(self.letters) + room), "lex")
        self._known = dict(zip(self.letters, self.ring.gens()))
        height = self.ring.constant(0)
        for rung, step in zip(self.ladder, self.steps):
            self._known[rung] = height = height + self._known[step]
        self.settled: dict[Node, Node] = {}
        """Maps each maximum, minimum or absolute value that needs no letter to its value.

        That value is the option which the signs of the steps and sizes show to be the extreme one.
        """
        self.people, self.income = self(table.p[shape.groups]), self(table.L[shape.groups])

    def __call__(self, node: Node) -> Polynomial:
        """Return the polynomial of a formula; for a comparison, the left side minus the right."""
        return fold(node, self._apply, self._known)

    def on_tables(self, x: Polynomial) -> Polynomial:
        """Return the polynomial ``x`` reduced by the two equations that hold on every table.

        The equations say that the shares of people sum to 1, and that the shares of income do.
        """
        if not self.sizes:
            return x % (self.income - 1)
        return x % ((self.income - 1) % (self.people - 1)) % (self.people - 1)

    def _apply(self, node: Node, args: list[Polynomial]) -> Polynomial:
        """Return the polynomial of a node, given the polynomials of the node's arguments.

        A node that is not a polynomial in its arguments gets a new letter.
        """
        op = node.op
        if op == "number":
            return self.ring.constant(fmpq(int(node.label.numerator), int(node.label.denominator)))
        if op in ("name", "known"):
            return args[0]
        if op in LOGIC:
            return None
        if op == "-" or op in COMPARISONS:
            return args[0] - args[1]
        if op == "+":
            return sum(args, self.ring.constant(0))
        if op == "*":
            return reduce(product, args, self.ring.constant(1))
        if op == "**":
            if comb(len(args[0]) + node.label, node.label) > _MOST_WORK:
                raise TooLong
            return args[0] ** node.label
        if op == "/" and args[1].is_constant():
            return args[1] if args[1].is_zero() else args[0] / args[1].leading_coefficient()
        if op in ("max", "min", "abs") and (winner := self._winner(node)):
            self.settled[node] = winner
            return self(winner)
        if op not in _MAY_BE_LETTERS:
            raise ValueError(f"the table has no {op} {node.label}")
        if len(self.letters) == self.ring.nvars():
            raise TooLong
        self.letters.append(node)
        return self.ring.gen(len(self.letters) - 1)

    def _winner(self, node: Node) -> Node | None:
        """Return the option that a maximum, minimum or absolute value evidently equals.

        Return None if the signs of the steps and sizes do not single out such an option.
        """
        direction = -1 if node.op == "min" else 1

        def beats(a: Node, b: Node) -> bool:
            return self._is_evident(direction * (self(a) - self(b)))

        best = options(node)[0]
        for x in options(node):
            if beats(x, best):
                best = x
        return best if all(beats(best, x) for x in options(node)) else None

    def _is_evident(self, x: Polynomial) -> bool:
        """Tell whether a polynomial has only steps and sizes, and no negative coefficient.

        Such a polynomial is never negative.
        """
        if any(c < 0 for c in x.coeffs()):
            return False
        return x.is_constant() or not any(x.degrees()[len(self.signs) :])
