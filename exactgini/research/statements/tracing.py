"""The formulas that a function states, if it states the same ones on every table.

Sampling cannot show that: a function may test for one rare value. So a copy of it runs once on
sealed values, in a closed world. It can compute with them and relate them, and nothing that it
can reach tells one value from another. If it needs anything else, it has no formulas.
"""

import builtins
import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from types import FunctionType, ModuleType
from typing import Any, NoReturn

import sympy

from ... import quantities
from .rebinding import instructions, is_users, rebound


class Untraceable(Exception):
    """The function may state different things on different tables. The message says why."""


class Sealed:
    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable("it branches on a value of the table")

    __bool__ = __eq__ = __ne__ = __hash__ = __repr__ = __format__ = _refuse


class Relations(Sealed):
    """Each formula has its sign: ``">="``, ``">"``, or ``"=="`` for 0."""

    def __init__(self, parts: Iterable[tuple[sympy.Expr, str]]) -> None:
        self.parts = list(parts)

    def __and__(self, other: object) -> "Relations":
        return all_of(self, other)


def formula_of(x: object) -> sympy.Expr:
    if isinstance(x, Value):
        return x.formula
    if isinstance(x, int | Fraction | sympy.Expr) and not sympy.S(x).has(sympy.Float):
        return sympy.S(x)
    raise Untraceable(f"it computes with a {type(x).__name__}, which is not exact")


def _arithmetic(apply: Callable[[Any, Any], Any]) -> Callable[[object, object], "Value"]:
    return lambda a, b: Value(apply(formula_of(a), formula_of(b)))


def _relation(sign: str, direction: int) -> Callable[[object, object], Relations]:
    return lambda a, b: Relations([(direction * (formula_of(a) - formula_of(b)), sign)])


class Value(Sealed):
    """A formula in symbols that stand for the table's quantities."""

    def __init__(self, formula: sympy.Expr) -> None:
        self.formula = formula

    def __neg__(self) -> "Value":
        return Value(-self.formula)

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(lambda a, b: b / a)
    __pow__ = _arithmetic(operator.pow)
    __ge__, __gt__ = _relation(">=", 1), _relation(">", 1)
    __le__, __lt__ = _relation(">=", -1), _relation(">", -1)


def all_of(*stated: object) -> Relations:
    """A true constant, which depends on k alone, states nothing about the table."""
    kept = [x for x in stated if x is not True and x is not sympy.true]
    if others := [x for x in kept if not isinstance(x, Relations)]:
        raise Untraceable(f"it gives a {type(others[0]).__name__} that is not about the table")
    return Relations(part for x in kept if isinstance(x, Relations) for part in x.parts)


def _sealed_only(stand_in: Callable[..., object], own: Callable[..., object]) -> object:
    """What does not depend on the table behaves as it does outside."""
    return lambda *x: (stand_in if any(isinstance(y, Sealed) for y in x) else own)(*x)


def _quantity(name: str) -> Callable[..., object]:
    return lambda data, *arguments: data.quantity(name, *arguments)


def _members(module: object, names: str) -> list[tuple[str, object]]:
    return [(name, getattr(module, name)) for name in names.split()]


_UNCHANGED = [
    *_members(builtins, "all any dict enumerate len list map max min range reversed sum tuple zip"),
    *_members(itertools, "accumulate chain combinations pairwise product"),
    *_members(operator, "add mul sub truediv"),
    *_members(sympy, "Integer Rational S Symbol symbols true"),
    ("Fraction", Fraction),
    ("prod", math.prod),
    ("reduce", functools.reduce),
]
_SYMPY: dict[str, Callable[..., object]] = {
    "Add": lambda *x: sum(x),
    "Mul": lambda *x: math.prod(x),
    "And": all_of,
    "Eq": _relation("==", 1),
    **{name: getattr(operator, name.lower()) for name in ("Ge", "Gt", "Le", "Lt")},
    **dict.fromkeys(("cancel", "expand", "factor", "simplify", "together"), lambda x: x),
}
_STAND_INS = {
    **{id(x): x for _, x in _UNCHANGED},
    **{
        id(x): _sealed_only(_SYMPY[name], getattr(sympy, name))
        for name, x in _members(sympy, " ".join(_SYMPY))
    },
    **{id(getattr(quantities, name)): _quantity(name) for name in quantities.__all__},
}
_ATTRIBUTES = {
    *(name for name, _ in _UNCHANGED),
    *_SYMPY,
    *quantities.__all__,
    *("k", "p", "L", "beta", "upper", "slopes", "splits", "data", "quantities", "means", "mu"),
    *("population", "items", "append", "extend", "Half", "One", "Zero"),
}
_BANNED = {
    "IS_OP": "it tests with is",
    "PUSH_EXC_INFO": "it catches exceptions",
    "STORE_GLOBAL": "it keeps state",
    "STORE_ATTR": "it keeps state",
    "MATCH_CLASS": "it tests a type",
    "LOAD_BUILD_CLASS": "it defines a class",
}


class _Module:
    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        return _stand_in(getattr(self._module, name))


def _stand_in(x: object) -> object:
    if id(x) in _STAND_INS:
        return _STAND_INS[id(x)]
    if x is None or type(x) in (bool, int, str, range, Fraction):
        return x
    if isinstance(x, sympy.Expr) and x.is_finite is not False:
        return x
    if type(x) is tuple:
        return tuple(map(_stand_in, x))
    if type(x) is ModuleType:
        return _Module(x)
    if type(x) is functools.partial and not x.keywords:
        return functools.partial(_callable(x.func), *map(_stand_in, x.args))
    if isinstance(x, FunctionType) and is_users(x):
        return lambda *given, **named: _checked(x)(*given, **named)
    raise Untraceable(f"it uses {getattr(x, '__name__', f'a {type(x).__name__} from outside')}")


def _callable(x: object) -> Callable[..., object]:
    found = _stand_in(x)
    if not callable(found):
        raise Untraceable("it is no plain function")
    return found


def _checked(function: FunctionType) -> FunctionType:
    for step in instructions(function.__code__):
        if step.opname in _BANNED:
            raise Untraceable(_BANNED[step.opname])
        if step.opname == "STORE_DEREF" and step.argval in function.__code__.co_freevars:
            raise Untraceable("it keeps state")
        is_attribute = step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM")
        if is_attribute and step.argval not in _ATTRIBUTES:
            raise Untraceable(f"it reads .{step.argval}")
    return rebound(function, _stand_in)


def traced(statement: object, table: object) -> list[tuple[sympy.Expr, str]]:
    """Each formula that the statement gives a sign, or ``Untraceable``."""
    try:
        stated = _callable(statement)(table)
        return all_of(*(stated if isinstance(stated, Iterable) else [stated])).parts
    except Untraceable:
        raise
    except Exception as error:  # whatever the closed world lacks
        raise Untraceable("it does more with the table than arithmetic") from error
