"""This module proposes the tail sums of a claim's weights, which the checker then confirms.

The tail sum at an index is the sum of the weights of all groups above that index.
"""

from collections.abc import Sequence
from typing import Any

import sympy

from ...arithmetic import ONE, exact, ratio
from ...arithmetic.terms import expression
from ...model.polygon import Polygon
from ..checking.formula import Node, as_node, fold
from ..search.multipliers import times
from .checker import Tails
from .formula import (
    CURRENT,
    FIRST,
    LAST,
    RUNNING,
    START,
    Index,
    OnTable,
    at,
    moved,
    of_equal_groups,
    replaced,
)
from .linear import Linear, Part
from .places import Margins, Place

_FAR_APART = Place(Margins(50, 50), None, CURRENT)
_EDGE = 6
"""No ``Part`` starts or ends further than this many groups from an end of the table."""


def to_sympy(x: Node) -> Any:
    """Convert a formula of the sizes to sympy, naming each symbol after the label of its node."""

    def apply(node: Node, args: list[Any]) -> Any:
        if node.op == "number":
            return expression(node.label)
        if node.op in ("whole", "at"):
            own = [node.label] if node.op == "whole" else [node.label[0], *node.label[1]]
            return sympy.Symbol(",".join(map(str, own)))
        if node.op in ("known", ">="):
            return args[0]
        if node.op in ("+", "*"):
            return (sympy.Add if node.op == "+" else sympy.Mul)(*args)
        if node.op == "**":
            return args[0] ** node.label
        return args[0] - args[1] if node.op == "-" else args[0] / args[1]

    return fold(x, apply, {})


def to_node(x: Any) -> Node:
    """Convert a sympy expression back into a formula, as the reverse of ``to_sympy``."""
    if x.is_Rational:
        return as_node(exact(x))
    if x.is_Symbol:
        name, *index = x.name.split(",")
        return at(name, Index(index[0], int(index[1]))) if index else Node("whole", label=name)
    top, bottom = sympy.fraction(x)
    if bottom != 1:
        return Node("/", to_node(top), to_node(bottom))
    if x.is_Pow:
        return to_node(x.base) ** int(x.exp)
    terms = x.as_ordered_terms() if x.is_Add else x.as_ordered_factors()
    return Node(
        "+" if x.is_Add else "*",
        *map(to_node, sorted(terms, key=lambda y: y.could_extract_minus_sign())),
    )


def simplest(x: Node) -> Node:
    """Return the formula expanded or factored, whichever is shorter, with p_0 = 0 and p_n = 1."""
    ends = {at("p", START): as_node(0), at("p", LAST): as_node(1)}
    whole = sympy.cancel(to_sympy(replaced(x, ends.get)))
    if sympy.count_ops(sympy.factor(whole)) > sympy.count_ops(whole) + 1:
        return to_node(whole)
    return _with_positive_factors(sympy.factor(whole))


def _with_positive_factors(x: Any) -> Node:
    """Convert a sympy product into a formula whose factors are positive for a middle group.

    For example, 1 − p_i is such a factor, and p_i − 1 is not.
    """
    sample = OnTable(Polygon([ratio(1, 50)] * 50, [ONE] * 50), i=20)
    top, bottom = sympy.fraction(x)
    found = []
    for side in (top, bottom):
        number, factors = side.as_coeff_mul()
        own = []
        for base, power in (y.as_base_exp() for y in factors):
            if sample(to_node(base)) < 0:
                base, number = -base, number * (-1) ** power
            own.append(to_node(base) ** int(power) if power > 1 else to_node(base))
        found.append(times(exact(number), *own) if number else as_node(0))
    return found[0] if bottom == 1 else Node("/", *found)


def _by_ranks(leaf: Node) -> Node | None:
    if leaf.op == "at" and leaf.label[0] == "h" and leaf.label[1].base == "i":
        return Node("-", at("p", leaf.label[1]), at("p", leaf.label[1].plus(-1)))
    return None


def _running_sum(formula: Node) -> Node | None:
    """Find a formula T such that T(i) − T(i − 1) equals ``formula``, or return None.

    Each product of sizes is shifted to a standard index. The product differs from its shifted form
    by a sum that telescopes.
    """
    i = to_sympy(RUNNING)
    for own in (formula, replaced(formula, _by_ranks)):
        found, rest = [], []
        for term in sympy.Add.make_args(sympy.expand(to_sympy(own))):
            names = (x.name.split(",") for x in term.free_symbols)
            if not (offsets := [int(x[2]) for x in names if x[1:2] == ["i"]]):
                j = sympy.Dummy()
                found.append(to_node(sympy.factor(sympy.summation(term.subs(i, j), (j, 1, i)))))
                continue
            node, top = to_node(term), max(offsets)
            rest.append(moved(node, CURRENT.plus(-top)))
            found += [moved(node, CURRENT.plus(-s)) for s in range(top)]
            found += [-moved(node, CURRENT.plus(s)) for s in range(1, 1 - top)]
        if sympy.cancel(to_sympy(Node("+", 0, *rest))) == 0:
            return simplest(Node("+", 0, *found))
    return None


def _exact_tail(parts: Sequence[Part]) -> list[Part] | None:
    """Return the tail sums of ``parts`` in a large table, or None unless their sum telescopes."""
    first, last = max(x.first for x in parts), min(x.last for x in parts)
    running = _running_sum(Node("+", *(x.formula for x in parts)))
    if running is None:
        return None
    end = moved(running, last)
    found = [Part(START, first.plus(-1), end - moved(running, first.plus(-1)))]
    found.append(Part(first, last.plus(-1), end - running))
    for x in parts:
        edges = [Index("", j) for j in range(x.first.offset, first.offset)]
        edges += [Index("n", j) for j in range(last.offset + 1, x.last.offset + 1)]
        found += [Part(START, j.plus(-1), moved(x.formula, j)) for j in edges]
    return found


def _tail_for_many(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Return the tail sums of ``parts`` in a large table.

    A tail sum is exact where it has a closed form. Otherwise only its first term is used.
    """
    found, others = [], []
    for x in parts:
        if x.first.base == x.last.base:
            singles = (x.first.plus(j) for j in range(x.last.offset - x.first.offset + 1))
            found += [Part(START, j.plus(-1), moved(x.formula, j)) for j in singles]
        elif own := _exact_tail([x]):
            found += own
        else:
            others.append(x)
    if others and (together := _exact_tail(others)):
        return _in_runs([*found, *together])
    for first, last, formula in others:
        found.append(Part(START, first.plus(-1), moved(formula, first)))
        found.append(Part(first, last.plus(-1), moved(formula, CURRENT.plus(1))))
    return _in_runs(found)


def _in_runs(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Rewrite the sum of ``parts`` as one general formula, and one for each index that differs."""
    general = simplest(_FAR_APART.value(parts, CURRENT))

    def exceptions(indices: list[Index]) -> list[Part]:
        found = [Part(j, j, simplest(_FAR_APART.value(parts, j))) for j in indices]
        while found and simplest(moved(general, found[-1].first) - found[-1].formula) is as_node(0):
            found.pop()
        return found

    bottom = exceptions([Index("", j) for j in range(_EDGE)])
    top = exceptions([LAST.plus(-j) for j in range(1, _EDGE)])
    middle = Part(Index("", len(bottom)), LAST.plus(-1 - len(top)), general)
    return *bottom, middle, *reversed(top)


def _tail_for(parts: Sequence[Part], n: int) -> tuple[Part, ...]:
    """Return the exact tail sums of ``parts`` in a table of n groups."""
    place = Place(Margins(1, 1), n, FIRST)
    weights = [place.value(parts, Index("", i)) for i in range(1, n + 1)]
    return tuple(Part(Index("", j), Index("", j), Node("+", *weights[j:])) for j in range(n))


def tails(form: Linear, n: int | None, is_equal: bool) -> Tails:
    """Return the tail sums of a claim's weights on 1, the L_i and the β_i.

    The sums are for the tables with ``n`` groups, or for all large tables if ``n`` is None.
    """

    def tail(parts: list[Part]) -> tuple[Part, ...]:
        if not parts:
            return ()
        if n:
            return _tail_for(parts, n)
        return _tail_for_many(
            [x._replace(formula=of_equal_groups(x.formula)) for x in parts] if is_equal else parts
        )

    ones, heights, size = tail(form.weights("1")), tail(form.weights("L")), at("h", CURRENT)
    handed_on = [
        Part(first.plus(1), last.plus(1), size * moved(formula, CURRENT.plus(-1)))
        for first, last, formula in heights
    ]
    if ones:
        handed_on.append(Part(FIRST, LAST, size * _FAR_APART.value(ones, START)))
    return Tails(ones, heights, tail([*form.weights("β"), *handed_on]))
