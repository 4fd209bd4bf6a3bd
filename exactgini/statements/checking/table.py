"""This module writes the paper's quantities as formulas that cover every table of one shape at
once.

The formulas follow the definitions of Statements.v term by term, so that Coq confirms each by
unfolding.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from ...arithmetic import Number, ratio
from .formula import TRUE, Node, all_of, as_node, at_most, below, equal, negation

_kept = lru_cache(maxsize=256)
"""Caches the formulas of tables outside the tables themselves.

A formula refers to its table, so if the table kept the formula, neither would ever be freed.
"""


class Shape(NamedTuple):
    """This class holds the number of groups, and perhaps their sizes, of the tables in a question.

    If ``population`` is None, the groups may have any sizes.
    """

    groups: int
    population: tuple[Number, ...] | None = None

    @property
    def shares(self) -> list[Number]:
        assert self.population, "only fixed sizes have shares"
        people = sum(self.population)
        return [ratio(x, people) for x in self.population]


class QuantityName(NamedTuple):
    """This class says which quantity of which table a node is, with the index or rank if there is
    one.
    """

    quantity: str
    table: GenericTable
    number: Any = None


def _total(terms: Iterable[Node]) -> Node:
    return Node("+", 0, *terms)


class GenericTable:
    """This class stands for every table of one shape, and gives the paper's quantities as formulas.

    The table is in shares (the sizes sum to 1, and the overall mean is 1) and has a floor of 0.
    ``h``, ``beta``, ``p``, ``L``, ``g`` and so on are dicts keyed by the paper's indices.

    Without ``parent``, this is the table that the statement is given. Otherwise it is ``parent``
    with the groups ``merger`` and ``merger + 1`` joined.
    """

    def __init__(self, shape: Shape, parent: GenericTable | None = None, merger: int = 0) -> None:
        if parent and not 1 <= merger <= parent.k:
            raise ValueError("the table has no such groups")
        self.shape, self.parent, self.merger = shape, parent, merger
        self.k: int = parent.k - 1 if parent else shape.groups - 1
        self.groups, self.boundaries = range(1, self.k + 2), range(1, self.k + 1)

    def _key(self) -> tuple[object, ...]:
        return self.shape, self.parent, self.merger

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, GenericTable) and self._key() == other._key())

    def __hash__(self) -> int:
        return hash((self.k, self.merger))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._key()

    @property
    def valid(self) -> Node:
        """Return the condition under which this table is valid in the paper's setting."""
        return self.parent.valid if self.parent else TRUE

    @property
    def ranked(self) -> Node:
        """Return the condition under which this table is valid if means may be negative."""
        return self.valid

    def merged(self, i: int) -> GenericTable:
        return GenericTable(self.shape, self, i)

    def named(self, quantity: str, i: int | None, value: Any, *given: Node) -> Node:
        return Node("name", value, *given, label=QuantityName(quantity, self, i))

    def _after_merger(self, column: dict[int, Node], joined: Node) -> dict[int, Node]:
        j = self.merger
        return {i: joined if i == j else column[i + (i > j)] for i in self.groups}

    @property
    @_kept
    def h(self) -> dict[int, Node]:
        if self.parent:
            h, j = self.parent.h, self.merger
            return self._after_merger(h, self.named("h", j, h[j] + h[j + 1]))
        if self.shape.population:
            return {i: self.named("h", i, x) for i, x in enumerate(self.shape.shares, 1)}
        return {i: Node("size", label=i) for i in self.groups}

    @property
    @_kept
    def beta(self) -> dict[int, Node]:
        if not self.parent:
            return {i: Node("mean", label=i) for i in self.groups}
        h, beta, j = self.parent.h, self.parent.beta, self.merger
        mean = (h[j] * beta[j] + h[j + 1] * beta[j + 1]) / (h[j] + h[j + 1])
        return self._after_merger(beta, self.named("β", j, mean))

    def _running(self, quantity: str, terms: Iterable[Node]) -> dict[int, Node]:
        found = {0: self.named(quantity, 0, 0)}
        for i, term in enumerate(terms, 1):
            found[i] = self.named(quantity, i, found[i - 1] + term)
        return found

    @property
    @_kept
    def p(self) -> dict[int, Node]:
        return self._running("p", self.h.values())

    @property
    @_kept
    def L(self) -> dict[int, Node]:
        return self._running("L", (self.h[i] * self.beta[i] for i in self.groups))

    @property
    @_kept
    def g(self) -> dict[int, Node]:
        """Return the gaps between the means: g_0 = β_1, and g_i = β_(i+1) − β_i."""
        means = pairwise([as_node(0), *self.beta.values()])
        return {i: self.named("g", i, b - a) for i, (a, b) in enumerate(means)}

    @property
    @_kept
    def z(self) -> dict[int, Node]:
        found = {self.k + 1: self.named("z", self.k + 1, 1)}
        for i in reversed(self.boundaries):
            found[i] = self.named("z", i, 2 * self.p[i] - found[i + 1])
        return {i: found[i] for i in self.groups}

    @property
    @_kept
    def w(self) -> dict[int, Node]:
        found = {1: self.named("w", 1, 0)}
        for i in self.boundaries:
            found[i + 1] = self.named("w", i + 1, 2 * self.L[i] - found[i])
        return found

    def B(self, i: int) -> Node:
        """Return the formula for the slope B_i of Theorem 3, which is right where B_i is finite."""
        z, w, middle = self.z, self.w, (self.beta[i] + self.beta[i + 1]) / 2
        slope = (w[i + 1] - w[i]) / (z[i + 1] - z[i])
        return self.named("B", i, Node("choice", equal(z[i], z[i + 1]), middle, slope))

    def is_infinite(self, i: int) -> Node:
        """Return the condition that the slope B_i of Theorem 3 is infinite."""
        z, w = self.z, self.w
        return all_of([equal(z[i], z[i + 1]), negation(equal(w[i], w[i + 1]))])

    @property
    @_kept
    def condition(self) -> Node:
        """Return the condition of Theorem 3: each B_i is finite, and β_i < B_i < β_(i+1)."""
        found = []
        for i in self.boundaries:
            between = below(self.beta[i], self.B(i)), below(self.B(i), self.beta[i + 1])
            found.append(Node("and", negation(self.is_infinite(i)), *between))
        return all_of(found)

    @property
    @_kept
    def lower(self) -> Node:
        """Return the lower bound GL = Σ g_i p_i (1 − p_i).

        Coq's ``GL_by_gaps`` proves that this equals Gastwirth's formula.
        """
        terms = (self.g[i] * (self.p[i] * (1 - self.p[i])) for i in self.boundaries)
        return self.named("GL", None, _total(terms))

    @property
    @_kept
    def width(self) -> Node:
        """Return the node for Δ* = GU − GL, of which only the module ``facts`` says anything."""
        return Node("width", *self.h.values(), *self.beta.values(), label=self)

    @property
    @_kept
    def upper(self) -> Node:
        return self.named("GU", None, self.lower + self.width)

    @property
    @_kept
    def fine_gap(self) -> Node:
        terms = (self.g[i] * (self.p[i] - self.z[i]) ** 2 for i in self.boundaries)
        return self.named("D(z)", None, self.beta[1] * self.z[1] ** 2 + _total(terms))

    @property
    @_kept
    def fine_upper(self) -> Node:
        return self.named("GU~", None, self.lower + self.fine_gap)

    def feasible(self, slopes: Sequence[Node]) -> Node:
        """Return the condition that each slope lies between the means of its two groups."""
        ranges = zip(slopes, pairwise(self.beta.values()), strict=True)
        return all_of(x for s, (a, b) in ranges for x in (at_most(a, s), at_most(s, b)))

    def triangle(self, slopes: Sequence[Node], i: int) -> Node:
        """Return Δ_i, the term that group i adds to Δ at the given slopes.

        If the slopes on both sides of the group are equal, the term is 0/0, which counts as 0.
        """
        h, beta, left = self.h[i], self.beta[i], [as_node(0), *slopes][i - 1]
        if i > self.k:
            return self.named("Δ_i", i, h**2 * (beta - left), *slopes)
        right = slopes[i - 1]
        return self.named("Δ_i", i, h**2 * (right - beta) * (beta - left) / (right - left), *slopes)

    def delta(self, slopes: Sequence[Node]) -> Node:
        return self.named("Δ", None, _total(self.triangle(slopes, i) for i in self.groups), *slopes)

    def dual(self, splits: Sequence[Node]) -> Node:
        """Return the upper bound D on Δ* at the given splits z_1, …, z_k and a last split of 1."""
        z, p = dict(zip(self.groups, [*splits, as_node(1)], strict=True)), self.p
        terms = (
            self.g[i] * Node("max", (p[i] - z[i]) ** 2, (z[i + 1] - p[i]) ** 2)
            for i in self.boundaries
        )
        return self.named("D", None, self.g[0] * z[1] ** 2 + _total(terms) + 0, *splits)

    def silber(self, i: int) -> Node:
        L, p = self.L, self.p
        return self.named("silber", i, (L[i + 1] - L[i - 1]) / (p[i + 1] - p[i - 1]))

    def mehran(self, i: int) -> Node:
        free = (self.L[i] - self.w[i]) / (self.p[i] - self.z[i])
        slope = Node("min", Node("max", free, self.beta[i]), self.beta[i + 1])
        return self.named("mehran", i, slope)
