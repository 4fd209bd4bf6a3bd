"""Values that a function can compute with and compare, but cannot look into.

Where it asks for a yes or a no, it is run again for each answer.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

import sympy

from ...arithmetic import ONE, exact, is_rational
from ..branches import Answers
from ..checking.formula import FALSE, TRUE, Node, all_of, any_of, has, negation, varying
from ..checking.table import GenericTable
from ..clock import Clock
from ..values import Values
from . import roots
from .roots import Root


class Untraceable(Exception):
    """The function cannot be written as formulas. The message says why."""


class NotValid(Exception):
    """A second table is not valid in this run, so the function says nothing there."""


class Run:
    """One run of the function, with the conditions that its answers stand for."""

    def __init__(self, table: GenericTable, branch: Answers, clock: Clock) -> None:
        self.table, self._branch, self.clock = table, branch, clock
        self.answers: dict[Node, bool] = {}
        self.radicands: list[Any] = []
        """What it has taken square roots of. The claim is also that none is negative."""

    def require(self, validity: Node) -> None:
        """End the run, unless a second table is valid in it."""
        if validity is not TRUE and not self._answer(validity):
            raise NotValid

    def decide(self, condition: Node) -> bool:
        if not varying([condition]):
            return Values.of_numbers().holds(condition)
        if has([condition], "symbol"):
            raise Untraceable("it branches on a symbol of your own")
        return self._answer(condition)

    def _answer(self, condition: Node) -> bool:
        if condition not in self.answers:
            self.answers[condition] = self._branch.answer()
        return self.answers[condition]


current: ContextVar[Run] = ContextVar("run")


class Sealed:
    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable("it looks into a value of the table")

    __bool__ = __eq__ = __ne__ = __hash__ = __repr__ = __format__ = _refuse


def number(x: object) -> Any:
    """The node or the rational that a value stands for."""
    if isinstance(found := _with_roots(x), Root):
        raise Untraceable(
            "it uses a square root outside a sum, a product or a comparison; square it"
        )
    return found


def square_root(x: object) -> SealedValue:
    own, radicands = _with_roots(x), current.get().radicands
    if own not in radicands:
        radicands.append(own)
    return SealedValue(Root(0, 1, own, radicands.index(own)))


def _with_roots(x: object) -> Any:
    """The same, or a ``Root``."""
    if isinstance(x, SealedValue):
        return x.formula
    if isinstance(x, int | Fraction | sympy.Rational) and not isinstance(x, bool):
        return ONE * exact(x)
    if isinstance(x, sympy.Symbol):
        return Node("symbol", label=x)
    if isinstance(x, sympy.Add | sympy.Mul):
        parts = (SealedValue(_with_roots(y)) for y in x.args)
        return reduce(operator.add if x.is_Add else operator.mul, parts).formula
    if isinstance(x, sympy.Pow) and (2 * x.exp).is_Integer:
        return (SealedValue(_with_roots(x.base)) ** x.exp).formula
    if isinstance(x, float | sympy.Float):
        raise Untraceable(f'it has the float {x}; write an exact number, as in sp.Rational("0.3")')
    raise Untraceable(f"it computes with a {type(x).__name__}, which is not rational")


def truth(x: object) -> Node:
    """The node that a condition stands for."""
    if isinstance(x, SealedCondition):
        return x.formula
    if isinstance(x, bool | sympy.logic.boolalg.BooleanAtom):
        return TRUE if x else FALSE
    if isinstance(x, sympy.Rel):
        return RELATIONS[x.rel_op](*x.args).formula
    raise Untraceable(f"it gives a {type(x).__name__}, which is no relation")


def logic(op: str) -> Callable[..., SealedCondition]:
    return lambda *parts: SealedCondition(Node(op, *map(truth, parts)))


def equivalent(a: object, b: object) -> SealedCondition:
    return logic("and")(logic("implies")(a, b), logic("implies")(b, a))


class SealedCondition(Sealed):
    def __init__(self, formula: Node) -> None:
        self.formula = formula

    def __bool__(self) -> bool:  # type: ignore[override]
        return current.get().decide(self.formula)

    def __invert__(self) -> SealedCondition:
        return SealedCondition(negation(self.formula))

    __and__ = __rand__ = logic("and")
    __or__ = __ror__ = logic("or")
    __rshift__ = logic("implies")


def _compare(op: str, is_reflected: bool = False) -> Callable[[Any, Any], SealedCondition]:
    def compare(a: object, b: object) -> SealedCondition:
        sides = [*map(_with_roots, (b, a) if is_reflected else (a, b))]
        if any(isinstance(x, Root) for x in sides):
            return SealedCondition(roots.compared(op, *sides))
        return SealedCondition(_with_infinity(Node(op, *sides)))

    return compare


def is_B(x: Node) -> bool:
    return x.op == "name" and x.label.quantity == "B"


def where_infinite(x: Node) -> Node:
    """The condition that a formula is an infinite B_i. B_k never is."""
    if not is_B(x) or x.label.number == x.label.table.k:
        return FALSE
    condition: Node = x.label.table.is_infinite(x.label.number)
    is_upright = condition.args[0]
    if not varying([is_upright]) and not Values.of_numbers().holds(is_upright):
        return FALSE
    return condition


def _with_infinity(comparison: Node) -> Node:
    """The comparison, made right for a side that is an infinite B_i."""
    left, right = map(where_infinite, comparison.args)
    is_left_finite, is_right_finite = (TRUE if x is FALSE else negation(x) for x in (left, right))
    if comparison.op == ">=":
        return any_of([left, all_of([is_right_finite, comparison])])
    if comparison.op == ">":
        return all_of([is_right_finite, any_of([left, comparison])])
    both = FALSE if FALSE in (left, right) else all_of([left, right])
    return any_of([both, all_of([is_left_finite, is_right_finite, comparison])])


RELATIONS: dict[str, Callable[[Any, Any], SealedCondition]] = {
    ">=": _compare(">="),
    ">": _compare(">"),
    "<=": _compare(">=", True),
    "<": _compare(">", True),
    "==": _compare("=="),
    "!=": lambda a, b: ~_compare("==")(a, b),
}


def _quotient(a: Any, b: Any) -> Any:
    return a / b if is_rational(b) and b else Node("/", a, b)


def _quotient_of_roots(a: Any, b: Any) -> Any:
    if (found := roots.over(a, b, _quotient)) is None:
        raise Untraceable("it divides by a sum with a square root; multiply that out")
    return found


def _arithmetic(plain: Callable[..., Any], of_roots: Callable[..., Any]) -> tuple[Any, Any]:
    """An operator, and its reflection."""

    def apply(*given: object) -> SealedValue:
        sides = [*map(_with_roots, given)]
        has_roots = any(isinstance(x, Root) for x in sides)
        return SealedValue((of_roots if has_roots else plain)(*sides))

    return apply, lambda a, b: apply(b, a)


class SealedValue(Sealed):
    """``==`` and ``!=`` give a plain bool, as they do for sympy's numbers."""

    def __init__(self, formula: Any) -> None:
        self.formula = formula

    def __bool__(self) -> bool:  # type: ignore[override]
        return self != 0

    def __eq__(self, other: object) -> bool:  # type: ignore[override]
        return bool(RELATIONS["=="](self, other))

    def __ne__(self, other: object) -> bool:  # type: ignore[override]
        return not self == other

    def __neg__(self) -> SealedValue:
        return 0 - self if isinstance(self.formula, Root) else SealedValue(-self.formula)

    def __abs__(self) -> SealedValue:
        return extreme("abs", [self])

    def __pow__(self, power: object) -> SealedValue:
        exponent: Any = number(power)
        if isinstance(exponent, Node):
            raise Untraceable("it takes a power that is no number")
        if exponent.denominator > 2:
            raise Untraceable("it takes a root that is no square root; raise both sides to a power")
        if exponent.denominator == 2:
            return square_root(self) ** int(exponent.numerator)
        if not isinstance(self.formula, Root):
            return SealedValue(self.formula ** int(exponent))
        found: SealedValue = reduce(operator.mul, [self] * abs(int(exponent)), SealedValue(ONE))
        return found if exponent >= 0 else 1 / found

    __add__, __radd__ = _arithmetic(operator.add, roots.plus)
    __mul__, __rmul__ = _arithmetic(operator.mul, roots.times)
    __sub__, __rsub__ = _arithmetic(operator.sub, roots.minus)
    __truediv__, __rtruediv__ = _arithmetic(_quotient, _quotient_of_roots)
    __ge__, __gt__, __le__, __lt__ = (RELATIONS[x] for x in (">=", ">", "<=", "<"))


def extreme(op: str, values: Iterable[object]) -> SealedValue:
    """The "max", the "min" or the "abs" of these values."""
    numbers = list(dict.fromkeys(map(number, values)))
    if not all(map(is_rational, numbers)):
        return SealedValue(Node(op, *numbers) if op == "abs" or len(numbers) > 1 else numbers[0])
    if op == "abs":
        return SealedValue(abs(numbers[0]))
    return SealedValue(max(numbers) if op == "max" else min(numbers))


def piecewise(*pieces: tuple[object, object]) -> SealedValue:
    """Where no condition holds it has no value, like a division by zero."""
    found: Any = Node("/", 1, 0)
    for value, where in reversed(pieces):
        condition = truth(where)
        found = (
            number(value) if condition is TRUE else Node("choice", condition, number(value), found)
        )
    return SealedValue(found)


def stated(result: object, run: Run) -> Node:
    """What a function's result says. ``a or b`` may give back a condition that was answered."""
    parts = map(truth, result if isinstance(result, Iterable) else [result])
    said = [FALSE if x in run.answers else x for x in parts if not run.answers.get(x)]
    return all_of([*map(roots.not_negative, run.radicands), *said])
