"""Formulas as polynomials. Whatever is no polynomial, such as a maximum or Δ*, is one more letter.

So an equation between polynomials holds for the formulas, whatever those letters stand for.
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
"""FLINT's, with rational coefficients."""

_MAY_BE_LETTERS = ("split", "symbol", "/", "max", "min", "abs", "choice", "width")
_MOST_LETTERS, _MOST_TERMS, _MOST_WORK = 1_000, 50_000, 2_000_000


class TooLong(Exception):
    """A polynomial would take too long to expand."""


def product(a: Polynomial, b: Polynomial) -> Polynomial:
    """a times b. The size is tested first, since a long multiplication cannot be interrupted."""
    if len(a) * len(b) > _MOST_WORK or max(len(a), len(b)) > _MOST_TERMS:
        raise TooLong
    return a * b


class Algebra:
    """Call it on any of these ``formulas`` about the tables of one shape.

    The first letters are the steps from 0 up to each mean in turn, and the sizes. If the formulas
    have slopes, those are steps on the way. ``signs`` says that no step is negative, and that each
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
        """Each extreme that needs no letter, with the option that evidently wins."""
        self.people, self.income = self(table.p[shape.groups]), self(table.L[shape.groups])

    def __call__(self, node: Node) -> Polynomial:
        """A comparison gives its left side less its right side."""
        return fold(node, self._apply, self._known)

    def on_tables(self, x: Polynomial) -> Polynomial:
        """What is left of it, given that the people and the incomes both sum to 1."""
        if not self.sizes:
            return x % (self.income - 1)
        return x % ((self.income - 1) % (self.people - 1)) % (self.people - 1)

    def _apply(self, node: Node, args: list[Polynomial]) -> Polynomial:
        """A node's polynomial from those of its arguments, or a new letter."""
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
        """The option of an extreme that evidently beats all others, if there is one."""
        direction = -1 if node.op == "min" else 1

        def beats(a: Node, b: Node) -> bool:
            return self._is_evident(direction * (self(a) - self(b)))

        best = options(node)[0]
        for x in options(node):
            if beats(x, best):
                best = x
        return best if all(beats(best, x) for x in options(node)) else None

    def _is_evident(self, x: Polynomial) -> bool:
        """Whether it has only steps and sizes, and no negative coefficient."""
        if any(c < 0 for c in x.coeffs()):
            return False
        return x.is_constant() or not any(x.degrees()[len(self.signs) :])
