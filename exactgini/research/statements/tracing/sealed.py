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

from ....arithmetic import ONE, exact, is_rational
from ..branches import Branch
from ..checking.formula import FALSE, TRUE, Node, all_of, any_of, has, negation, varying
from ..clock import Clock
from ..values import Values


class Untraceable(Exception):
    """The function cannot be written as formulas. The message says why."""


class Run:
    """One run of the function, with the conditions that its answers stand for."""

    def __init__(self, branch: Branch, clock: Clock) -> None:
        self._branch, self.clock = branch, clock
        self.answers: dict[Node, bool] = {}

    def decide(self, condition: Node) -> bool:
        if not varying([condition]):
            return Values.of_numbers().holds(condition)
        if has([condition], "symbol"):
            raise Untraceable("it branches on a symbol of your own")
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
    if isinstance(x, Value):
        return x.formula
    if isinstance(x, int | Fraction | sympy.Rational) and not isinstance(x, bool):
        return ONE * exact(x)
    if isinstance(x, sympy.Symbol):
        return Node("symbol", label=x)
    if isinstance(x, sympy.Add | sympy.Mul):
        return reduce(operator.add if x.is_Add else operator.mul, map(number, x.args))
    if isinstance(x, sympy.Pow) and x.exp.is_Integer:
        return number(x.base) ** int(x.exp)
    if isinstance(x, float | sympy.Float):
        raise Untraceable(f'it has the float {x}; write an exact number, as in sp.Rational("0.3")')
    raise Untraceable(f"it computes with a {type(x).__name__}, which is not rational")


def truth(x: object) -> Node:
    """The node that a condition stands for."""
    if isinstance(x, Condition):
        return x.formula
    if isinstance(x, bool | sympy.logic.boolalg.BooleanAtom):
        return TRUE if x else FALSE
    if isinstance(x, sympy.Rel):
        return RELATIONS[x.rel_op](*x.args).formula
    raise Untraceable(f"it gives a {type(x).__name__}, which is no relation")


def logic(op: str) -> Callable[..., Condition]:
    return lambda *parts: Condition(Node(op, *map(truth, parts)))


def equivalent(a: object, b: object) -> Condition:
    return logic("and")(logic("implies")(a, b), logic("implies")(b, a))


class Condition(Sealed):
    def __init__(self, formula: Node) -> None:
        self.formula = formula

    def __bool__(self) -> bool:  # type: ignore[override]
        return current.get().decide(self.formula)

    def __invert__(self) -> Condition:
        return Condition(negation(self.formula))

    __and__ = __rand__ = logic("and")
    __or__ = __ror__ = logic("or")
    __rshift__ = logic("implies")


def _compare(op: str, is_reflected: bool = False) -> Callable[[Any, Any], Condition]:
    def compare(a: object, b: object) -> Condition:
        sides = (b, a) if is_reflected else (a, b)
        return Condition(_with_infinity(Node(op, *map(number, sides))))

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


RELATIONS: dict[str, Callable[[Any, Any], Condition]] = {
    ">=": _compare(">="),
    ">": _compare(">"),
    "<=": _compare(">=", True),
    "<": _compare(">", True),
    "==": _compare("=="),
    "!=": lambda a, b: ~_compare("==")(a, b),
}


def _quotient(a: Any, b: Any) -> Any:
    return a / b if is_rational(b) and b else Node("/", a, b)


def _arithmetic(apply: Callable[[Any, Any], Any]) -> Callable[[object, object], Value]:
    return lambda a, b: Value(apply(number(a), number(b)))


class Value(Sealed):
    """``==`` and ``!=`` give a plain bool, as they do for sympy's numbers."""

    def __init__(self, formula: Any) -> None:
        self.formula = formula

    def __bool__(self) -> bool:  # type: ignore[override]
        return self != 0

    def __eq__(self, other: object) -> bool:  # type: ignore[override]
        return bool(RELATIONS["=="](self, other))

    def __ne__(self, other: object) -> bool:  # type: ignore[override]
        return not self == other

    def __neg__(self) -> Value:
        return Value(-self.formula)

    def __abs__(self) -> Value:
        return extreme("abs", [self])

    def __pow__(self, power: object) -> Value:
        if not isinstance(power, int | sympy.Integer):
            raise Untraceable("it takes a power that is no whole number")
        return Value(self.formula ** int(power))

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(lambda a, b: b + a)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(lambda a, b: b * a)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __truediv__, __rtruediv__ = _arithmetic(_quotient), _arithmetic(lambda a, b: _quotient(b, a))
    __ge__, __gt__, __le__, __lt__ = (RELATIONS[x] for x in (">=", ">", "<=", "<"))


def extreme(op: str, values: Iterable[object]) -> Value:
    """``op`` is max, min or abs."""
    numbers = list(dict.fromkeys(map(number, values)))
    if not all(map(is_rational, numbers)):
        return Value(Node(op, *numbers) if op == "abs" or len(numbers) > 1 else numbers[0])
    if op == "abs":
        return Value(abs(numbers[0]))
    return Value(max(numbers) if op == "max" else min(numbers))


def piecewise(*pieces: tuple[object, object]) -> Value:
    """Where no condition holds it has no value, like a division by zero."""
    found: Any = Node("/", 1, 0)
    for value, where in reversed(pieces):
        condition = truth(where)
        found = (
            number(value) if condition is TRUE else Node("choice", condition, number(value), found)
        )
    return Value(found)


def stated(result: object, run: Run) -> Node:
    """What a function's result says. ``a or b`` may give back a condition that was answered."""
    parts = map(truth, result if isinstance(result, Iterable) else [result])
    return all_of(FALSE if x in run.answers else x for x in parts if not run.answers.get(x))
