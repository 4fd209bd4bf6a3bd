"""This module writes a claim as weights on 1, the L_i and the β_i of each group, and a multiple of
GU − GL.
"""

from typing import NamedTuple

from ..checking.formula import Node, as_node, fold, nodes
from .formula import CURRENT, FIRST, GL, GU, LAST, Index, N, Sum, at, moved

UNIT, WIDTH = as_node(1), Node("whole", label="GU − GL")
KINDS = ("1", "L", "β")
GL_BY_MEANS = Sum(
    at("h", CURRENT) * (at("p", CURRENT.plus(-1)) + at("p", CURRENT) - 1) * at("β", CURRENT),
    FIRST,
    LAST,
)
Multiples = dict[Node, Node]
"""Maps each quantity in which a formula is linear to a factor that depends only on the sizes."""


class OutsideTheClass(Exception):
    """This class signals that the theorem "Two gaps decide" does not cover a statement, and says
    why.
    """


class Part(NamedTuple):
    """This class holds a sequence that is a formula in i from ``first`` to ``last``, and 0
    elsewhere.
    """

    first: Index
    last: Index
    formula: Node


class Linear(NamedTuple):
    """This class holds a formula as ``width`` times GU − GL, plus the terms of its ``summands``.

    Each summand has a factor, the quantity that the factor multiplies, and their product as a list
    of terms. A term is one of ``KINDS`` (the number 1, the L_i or the β_i) with the weights on it.
    """

    width: Node
    summands: list[tuple[Node, Node, list[tuple[str, Part]]]]

    def weights(self, kind: str) -> list[Part]:
        return [part for _, _, terms in self.summands for own, part in terms if own == kind]


def _added(first: Multiples, second: Multiples) -> Multiples:
    return first | {x: first[x] + y if x in first else y for x, y in second.items()}


def _multiples(node: Node, args: list[Multiples]) -> Multiples:
    """Return a node as a linear combination, given the node's arguments as such combinations.

    Raise ``OutsideTheClass`` if the node is not linear in the bounds, the incomes and the sums.
    """
    if node is GU:
        return {GL: UNIT, WIDTH: UNIT}
    if node is GL or node.op == "sum" or (node.op == "at" and node.label[0] in KINDS):
        return {node: UNIT}
    if node.op not in ("number", "whole", "at", "+", "-", "*", "/", "**"):
        raise OutsideTheClass("it uses more than sums, products and quotients")
    if node.op == "/" and not all(
        x.args or x.op == "number" or x is N for x in nodes(node.args[1:])
    ):
        raise OutsideTheClass("it divides by more than a formula in the number of groups")
    of_sizes = [set(x) == {UNIT} for x in args]
    if all(of_sizes):
        return {UNIT: node}
    if node.op == "+":
        return _added(*args)
    if node.op == "-":
        return _added(args[0], {x: -y for x, y in args[1].items()})
    if node.op != "**" and of_sizes[1]:
        return {x: Node(node.op, y, node.args[1]) for x, y in args[0].items()}
    if node.op == "*" and of_sizes[0]:
        return {x: node.args[0] * y for x, y in args[1].items()}
    raise OutsideTheClass("it is not linear in the bounds, the means and its sums")


def _terms(factor: Node, x: Node) -> list[tuple[str, Part]]:
    """Return ``factor`` times the quantity ``x`` as weights on 1, the L_i and the β_i.

    Outside a sum, the number 1 is written as L_n.
    """
    if x is UNIT or x.op == "at":
        kind, index = ("L", LAST) if x is UNIT else x.label
        return [(kind, Part(index, index, factor))]
    body, first, last = GL_BY_MEANS if x is GL else x.label
    found = []
    for inner, weight in fold(body, _multiples, {}).items():
        if inner is UNIT:
            kind, shift = "1", max(0, 1 - first.offset)
        elif inner.op == "at" and inner.label[1].base == "i":
            kind, shift = inner.label[0], inner.label[1].offset
        else:
            raise OutsideTheClass("a sum has a bound, a sum or one group's income inside it")
        if last.offset + shift > 0:
            raise OutsideTheClass("a sum has more terms than there are groups")
        formula = factor * moved(weight, CURRENT.plus(-shift))
        found.append((kind, Part(first.plus(shift), last.plus(shift), formula)))
    return found


def linear(formula: Node) -> Linear:
    """Return a formula as a ``Linear``, or raise ``OutsideTheClass`` if it has no such form."""
    multiples: Multiples = fold(formula, _multiples, {})
    width = multiples.pop(WIDTH, as_node(0))
    return Linear(width, [(factor, x, _terms(factor, x)) for x, factor in multiples.items()])


def excesses(claim: Node) -> list[Node]:
    """Return the formulas that a claim says are not negative: one for ≤, two for an equation."""
    if claim.op not in (">=", "=="):
        if claim.op == ">":
            raise OutsideTheClass("it has a strict inequality")
        raise OutsideTheClass("it has a premise or an alternative, where only given= may bound t.k")
    left, right = claim.args
    return [left - right, right - left] if claim.op == "==" else [left - right]
