"""This module reads a user's function as a formula in which the number of groups is a symbol."""

from collections.abc import Callable
from typing import Any, NoReturn

from ..checking.formula import COMPARISONS, FALSE, LOGIC, TRUE, Node, as_node, equal, nodes, parts
from ..checking.table import GenericTable
from ..clock import Clock
from ..stating import Stating
from ..tracing import tracing
from ..tracing.building import Identities
from ..tracing.run import DIVIDES, Untraceable
from ..tracing.sealed import Sealed, SealedValue, value_of
from ..tracing.states import both, either, opposite
from ..values import Values
from .checker import NO_TABLE
from .formula import GL, GU, LAST, MAX_H, RUNNING, Index, N, Sum, all_nodes, as_index, at, replaced

_NEAR, _LONGEST_SCAN = 3, 100_000
_LOOPS = "it loops over the groups, where only t.sum can stand for any number of them"


def _index(x: object) -> Index:
    found = as_index(as_node(value_of(x).formula))
    if found is None or abs(found.offset) > _NEAR:
        raise Untraceable("it names a group that is neither near an end nor next to that of a sum")
    return found


class _Row(Sealed):
    """This class stands in for ``t.h``, ``t.p``, ``t.beta`` or ``t.L``, with any number
    of groups.
    """

    def __init__(self, name: str) -> None:
        self._name = name

    def __getitem__(self, given: object) -> SealedValue:
        index = _index(given)
        if not index.base and index.offset < 0:
            index = LAST.plus(index.offset + 1)
        return SealedValue(at(self._name, index))

    def __iter__(self) -> NoReturn:
        raise Untraceable(_LOOPS)

    __len__ = __iter__


class _AnyTable(Sealed):
    """This class stands in for the argument ``t`` of a user's function, with any number
    of groups.
    """

    def __init__(self) -> None:
        self.k = SealedValue(N - 1, is_python=True)
        self.h, self.p, self.beta, self.L = map(_Row, "hpβL")
        self.lower, self.upper, self.max_h = map(SealedValue, (GL, GU, MAX_H))
        self._is_in_a_sum = False

    def __getattr__(self, name: str) -> NoReturn:
        raise Untraceable(f"it uses t.{name}")

    def sum(self, term: Callable[[Any], Any], first: object = 1, last: object = None) -> object:
        start, end = _index(first), LAST if last is None else _index(last)
        if start.base == end.base:
            indices = (start.plus(j) for j in range(end.offset - start.offset + 1))
            return sum((term(SealedValue(j.node, is_python=True)) for j in indices), SealedValue(0))
        if self._is_in_a_sum or (start.base, end.base) != ("", "n"):
            raise Untraceable("it has a sum inside a sum, or one that does not run up to the top")
        self._is_in_a_sum = True
        body = value_of(term(SealedValue(RUNNING, is_python=True)))
        self._is_in_a_sum = False
        return SealedValue(Node("sum", label=Sum(as_node(body.formula), start, end)), body.state)


def _tree(function: object, clock: Clock) -> tracing.Tree:
    return tracing.relations(function, GenericTable(NO_TABLE), clock, stand_in=_AnyTable)


def claims(statement: object, clock: Clock) -> tuple[Node, ...]:
    """Return the claims that a user's statement makes on the tables where it divides by no zero.

    Raise ``Untraceable`` if the statement has no such formulas for every number of groups.
    """
    tree = _tree(statement, clock)
    while isinstance(tree, tracing.Guarded) and tree.guard.reason == DIVIDES:
        tree = tree.rest
    if not isinstance(tree, Node):
        raise Untraceable("it branches, or computes with more than rational numbers")
    zeros = {equal(x.args[1], 0) for x in all_nodes(tree) if x.op == "/"}

    def without_zeros(x: Node) -> Node:
        if x.op not in ("and", "or", "not") or x.label:
            return FALSE if x in zeros else x
        own: Any = {"and": both, "or": either, "not": opposite}[x.op]
        found: Node = own(*map(without_zeros, x.args))
        return found

    found = tuple(parts(without_zeros(tree)))
    if (
        not found
        or RUNNING in nodes(found)
        or any(x.op == "at" and x.label[1].base == "i" for x in nodes(found))
    ):
        raise Untraceable("it states nothing, or keeps the index of a sum")
    return found


class Counts:
    """This class holds the numbers of groups that the user's hypothesis ``given`` allows.

    Calling an instance with a number of groups tells whether that number is allowed.
    """

    def __init__(self, given: object, clock: Clock) -> None:
        self._formula = Stating(lambda _: False).hypothesis(_tree(given, clock)) if given else TRUE
        allowed = (*LOGIC, *COMPARISONS, "number", "+", "-", "*", "**")
        if not all(x.op in allowed or x is N for x in nodes([self._formula])):
            raise Untraceable("its hypothesis is about more than the number of groups")
        settled = max(
            (_beyond_roots(x) for x in nodes([self._formula]) if x.op in COMPARISONS), default=1
        )
        self.least = next(filter(self, range(1, min(settled, _LONGEST_SCAN) + 1)), None)
        self.has_no_end = self(settled)

    def __call__(self, n: int) -> bool:
        return Values.of_numbers().holds(replaced(self._formula, {N: as_node(n)}.get))


def _beyond_roots(comparison: Node) -> int:
    """Return a number of groups from which on a comparison in n always has the same answer.

    The number comes from Cauchy's bound on the roots of a polynomial.
    """
    difference = replaced(Node("-", *comparison.args), {N: Node("symbol", label="n")}.get)
    polynomial, _ = Identities(GenericTable(NO_TABLE), [difference]).quotient(difference)
    return 2 + max(
        (int(abs(c / polynomial.leading_coefficient()).floor()) for c in polynomial.coeffs()),
        default=0,
    )
