"""This module supplies the stand-ins that a traced function sees for outside functions, modules and
values.

Together they form a closed world, in which the function cannot look into a table's values.
"""

from __future__ import annotations

import builtins
import functools
import itertools
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from types import FunctionType, MethodType, ModuleType
from typing import Any, NoReturn

import sympy

from ... import measures, quantities
from ...model.grouped_data import GroupedData
from ...research.rules import apply_rule
from ...solvers import bounds
from ..checking.formula import as_node, equal, nodes
from . import guards, sealed
from .rebinding import is_users, rebound
from .run import DIVIDES, Untraceable, current
from .sealed import Sealed
from .sealed_second import Constructors, SealedShare
from .sealed_table import SealedOutcome
from .states import opposite


def _is_sealed(x: object) -> bool:
    return isinstance(x, Sealed) or (type(x) is tuple and any(map(_is_sealed, x)))


def _sealed_only(stand_in: Callable[..., object], own: Callable[..., object]) -> Any:
    """Return a function that calls ``stand_in`` if an argument is sealed, and else ``own``.

    So whatever does not depend on the table behaves as it does without tracing.
    """
    return lambda *x: stand_in(*x) if _is_sealed(x) else own(*x)


def _builtin_extreme(name: str) -> Callable[..., object]:
    """Return the stand-in for Python's ``max`` or ``min``.

    The stand-in gives one formula, where Python's own function would branch at each comparison.
    """

    def extreme(*given: Any, **named: object) -> object:
        values = tuple(given[0]) if len(given) == 1 else given
        if not named and any(isinstance(x, sealed.SealedValue) for x in values):
            return sealed.extreme(name, values, is_builtin=True)
        return getattr(builtins, name)(values, **named)

    return extreme


def _quantity(name: str) -> Callable[..., object]:
    return lambda data, *arguments: data.quantity(name, *arguments)


def _members(module: object, names: str) -> list[tuple[str, object]]:
    return [(name, getattr(module, name)) for name in names.split()]


def _as_sympy(x: object) -> object:
    """Return what ``sympify``, ``simplify`` and the like give for a sealed value or condition."""
    if isinstance(x, sealed.SealedCondition):
        return sealed.SealedCondition(x.formula, x.followed)
    return sealed.as_sympy(x)


def _counted(x: object) -> sealed.SealedValue:
    """Return ``x`` as a sealed value if it is a whole number on every table, as ``t.k`` is.

    Raise ``Untraceable`` for any other value.
    """
    own = sealed.value_of(x)
    for node in nodes([as_node(own.formula)]):
        is_whole = node.label.denominator == 1 if node.op == "number" else node.label in ("n", "i")
        if not (is_whole or node.op in ("+", "-", "*", "**")):
            raise Untraceable("it makes a Rational of a value of the table; divide with /")
    return own


def _ratio(top: object, bottom: object = 1) -> object:
    return sealed.as_sympy(_counted(top) / _counted(bottom))


def _fraction(top: object, bottom: object = 1) -> object:
    current.get().require(opposite(equal(_counted(bottom).formula, 0)), DIVIDES)
    return sealed.SealedValue(sealed.value_of(_ratio(top, bottom)).formula, is_python=True)


class _Function(Sealed):
    """This class stands in for a function.

    It can be called, but not compared with another or printed.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function

    def __call__(self, *given: object, **named: object) -> object:
        return self._function(*given, **named)


class _Singletons(Sealed):
    """This class stands in for ``sympy.S``, which is called and has constants."""

    def __call__(self, x: object) -> object:
        return _as_sympy(x) if _is_sealed(x) else sympy.S(x)

    def __getattr__(self, name: str) -> object:
        return getattr(sympy.S, name)


_UNCHANGED = [
    *_members(
        builtins, "abs all any bool dict enumerate len list map range reversed sum tuple zip"
    ),
    ("sorted", sorted),
    *_members(itertools, "accumulate chain combinations pairwise product"),
    *_members(operator, "add mul sub truediv"),
    *_members(sympy, "true false"),
    ("prod", math.prod),
    ("reduce", functools.reduce),
]
_RELATIONS = {"Eq": "==", "Ne": "!=", "Ge": ">=", "Gt": ">", "Le": "<=", "Lt": "<"}
_SYMPY: dict[str, Callable[..., object]] = {
    "Add": lambda *x: _as_sympy(functools.reduce(operator.add, x)),
    "Mul": lambda *x: _as_sympy(functools.reduce(operator.mul, x)),
    "Max": lambda *x: sealed.extreme("max", x),
    "Min": lambda *x: sealed.extreme("min", x),
    "Abs": lambda x: abs(sealed.as_sympy(x)),
    "sqrt": sealed.square_root,
    "Piecewise": sealed.piecewise,
    "Not": sealed.negated,
    "Equivalent": sealed.equivalent,
    **{name: functools.partial(sealed.joined, name.lower()) for name in ("And", "Or", "Implies")},
    **{name: sealed.RELATIONS[op] for name, op in _RELATIONS.items()},
    **dict.fromkeys(("sympify", "cancel", "expand", "factor", "simplify", "together"), _as_sympy),
}
_SHARES = ("top_share", "bottom_share")
_FUNCTIONS: dict[object, Callable[..., object]] = {
    **{getattr(sympy, n): _sealed_only(x, getattr(sympy, n)) for n, x in _SYMPY.items()},
    **{getattr(quantities, name): _quantity(name) for name in quantities.__all__},
    **{getattr(measures, x): functools.partial(SealedShare, x) for x in _SHARES},
    **{x: _sealed_only(_ratio, x) for x in (sympy.Rational, sympy.Integer)},
    Fraction: _sealed_only(_fraction, Fraction),
    max: _builtin_extreme("max"),
    min: _builtin_extreme("min"),
    sympy.Symbol: lambda *x, **named: _stand_in(sympy.Symbol(*x, **named)),
    sympy.symbols: lambda *x, **named: _stand_in(sympy.symbols(*x, **named)),
    bounds: lambda data: data.bounds(),
    apply_rule: SealedOutcome,
}
_STAND_INS = {
    **{id(x): x for _, x in _UNCHANGED},
    **{id(own): _Function(x) for own, x in _FUNCTIONS.items()},
    id(sympy.S): _Singletons(),
    id(GroupedData): Constructors(),
}
_ATTRIBUTES = {
    *(name for name, _ in _UNCHANGED),
    *_SYMPY,
    *quantities.__all__,
    *("k", "p", "L", "h", "beta", "upper", "slopes", "splits", "data", "means", "mu", "merged"),
    *("quantities", "bounds", "apply_rule", "claimed", "shortfall", "optimal", "fails"),
    *("population", "items", "append", "extend", "Half", "One", "Zero", "NegativeOne", "S"),
    *("Symbol", "symbols", "Rational", "Integer", "Fraction", "max_h"),
    *("GroupedData", "from_means", "from_shares", "measures", *_SHARES),
}


class _FixedList(list[object]):
    """This class holds a list from outside a traced function, and refuses changes.

    A change would carry state from one table to the next.
    """

    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable("it keeps state")

    append = extend = __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse


class _Module(Sealed):
    """This class stands in for a module, and gives a stand-in for each of its members."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        return _stand_in(getattr(self._module, name))


def _stand_in(x: object) -> object:
    """Return what a traced function sees for the outside value ``x``, or raise ``Untraceable``."""
    if id(x) in _STAND_INS:
        return _STAND_INS[id(x)]
    if (
        isinstance(x, MethodType)
        and x.__self__ is GroupedData
        and hasattr(Constructors, x.__name__)
    ):
        return _Function(getattr(Constructors, x.__name__))
    if x is None or type(x) in (bool, int, str, range, Fraction):
        return x
    if isinstance(x, sympy.Expr) and x.free_symbols:
        return sealed.value_of(x)
    if isinstance(x, sympy.Expr) and x.is_finite is not False:
        return x
    if type(x) is tuple:
        return tuple(map(_stand_in, x))
    if type(x) is list:
        return _FixedList(map(_stand_in, x))
    if type(x) is ModuleType:
        return _Module(x)
    if type(x) is functools.partial and not x.keywords:
        return _Function(functools.partial(inside(x.func), *map(_stand_in, x.args)))
    if isinstance(x, FunctionType) and is_users(x):
        return _Function(lambda *given, **named: _checked(x)(*given, **named))
    if type(x) is float:
        return x  # the message comes where it meets a value
    if hasattr(x, "__name__"):
        raise Untraceable(f"it uses {x.__name__}")
    kind = type(x).__name__
    raise Untraceable(f"it uses a {kind} from outside; put the number that it needs in a variable")


def inside(x: object) -> Callable[..., object]:
    """Return a copy of a function that sees only stand-ins, or raise ``Untraceable``."""
    found = _stand_in(x)
    if not callable(found):
        raise Untraceable("it is no plain function")
    return found


def _checked(function: FunctionType) -> FunctionType:
    if reason := guards.objection(function.__code__, _ATTRIBUTES):
        raise Untraceable(reason)
    return rebound(function, _stand_in)
