"""This module writes problems for z3's nonlinear arithmetic.

The answer that no table breaks a statement comes without a certificate. So before that answer
counts, ``encoding_check`` tests the problem on exact tables.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..checking.algebra import Algebra
from ..checking.formula import Node, all_of, any_of, as_node, at_most, equal, implies, normal
from ..checking.table import GenericTable, Shape
from ..clock import Clock
from . import bounds, smt
from .cases import definitions


class Unknown(NamedTuple):
    """This class labels a symbol that stands for an optimal "slope" or "reach" of a table.

    A reach is the greatest distance from a rank p_i to the splits on either side.
    """

    kind: str
    table: GenericTable
    number: int


def _unknowns(kind: str, table: GenericTable, count: int) -> list[Node]:
    return [Node("symbol", label=Unknown(kind, table, i)) for i in range(count)]


def reached_by_slopes(table: GenericTable) -> Node:
    """Return the condition that some unknown feasible slopes have Δ ≥ Δ*."""
    slopes = _unknowns("slope", table, table.k)
    return all_of([table.feasible(slopes), at_most(table.width, table.delta(slopes))])


def _reaches(table: GenericTable) -> tuple[list[Node], Node]:
    """Return unknown reaches r_0, …, r_(k+1), and the condition that they cover each group.

    The last reach is 0. The condition is that no reach is negative and r_(i−1) + r_i ≥ h_i.
    """
    r = [*_unknowns("reach", table, table.k + 1), as_node(0)]
    covered = [at_most(h, a + b) for h, (a, b) in zip(table.h.values(), pairwise(r))]
    return r, all_of([*(at_most(0, x) for x in r[:-1]), *covered])


def reached_by_splits(table: GenericTable) -> Node:
    """Return the condition that Δ* is at least D at some splits, which fixes Δ* from below."""
    r, feasible = _reaches(table)
    cost = Node("+", *(g * x * x for g, x in zip(table.g.values(), r)))
    return all_of([feasible, at_most(cost, table.width)])


def optimum(table: GenericTable) -> Node:
    """Return a condition that fixes Δ* exactly, as Σ λ_i h_i.

    The condition says that the reaches and their multipliers λ_i are both optimal.
    """
    r, feasible = _reaches(table)
    conditions, terms, multiplier = [feasible], [], as_node(0)
    for h, g, (a, b) in zip(table.h.values(), table.g.values(), pairwise(r)):
        multiplier = g * a - multiplier
        conditions += [at_most(0, multiplier), any_of([equal(multiplier, 0), equal(a + b, h)])]
        terms.append(multiplier * h)
    return all_of([*conditions, equal(table.width, Node("+", *terms))])


_WAYS: dict[str, Callable[[GenericTable], Node] | None] = {
    "the simple bounds on $Δ*$": None,
    "$Δ*$ as $Δ$ at some feasible slopes": reached_by_slopes,
    "$Δ*$ as $D$ at some splits": reached_by_splits,
    "the conditions for the least $D$": optimum,
}


class NonlinearProblem(NamedTuple):
    """This class holds one problem for z3's nonlinear arithmetic.

    ``text`` asserts the ``facts``, and last that the statement fails. ``way`` tells readers how Δ*
    was described to z3.
    """

    way: str
    writer: smt.Writer
    facts: list[Node]
    denied: Node
    text: str


def problems(shape: Shape, statement: Node, clock: Clock) -> Iterator[NonlinearProblem]:
    """Yield a problem for each way to tell z3 what Δ* is."""
    denied, tables = normal(statement, is_denied=True), bounds.tables_of(statement)
    for way, make in _WAYS.items() if tables else [("", None)]:
        clock.check()
        if make:
            given = [implies(x.valid, make(x)) for x in tables]
            given += [at_most(0, x.width) for x in tables]
            given += [x.condition for x in bounds.of_knowledge(statement)]
        else:
            valid = all_of(x.valid for x in tables)
            given = [implies(valid, x.condition) for x in bounds.usual(statement)]
        algebra = Algebra(shape, [denied, *given])
        for x in [denied, *given]:
            algebra(x)
        given += [x.condition for x in definitions(algebra)]
        # z3 takes the letters in the order in which they appear, and is fastest with this one.
        steps, sizes = algebra.signs[: len(algebra.steps)], algebra.signs[len(algebra.steps) :]
        facts = [*steps[1:], *reversed(sizes), steps[0], *map(normal, given)]
        writer = smt.Writer(algebra, is_linear=False)
        yield NonlinearProblem(way, writer, facts, denied, writer.text([*facts, denied]))
