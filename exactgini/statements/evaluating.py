"""A statement on one exact table. A division by zero excuses only the relation that has it."""

import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from traceback import walk_tb
from types import FunctionType, ModuleType
from typing import Any

import sympy
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from ..arithmetic import Number, exact
from ..arithmetic.terms import expression
from ..errors import (
    ExactGiniError,
    InputError,
    NotApplicableError,
    NotFiniteError,
    PaperIndexError,
    quoted,
)
from ..quantities import feasible_slopes
from ..research.theorems.cases import Instance
from .quantities import Quantities
from .tracing.rebinding import is_users, rebound

_CONSTRUCTORS = ("GroupedData.from_means", "GroupedData.from_shares")
_SAMPLES = 4
_TRIAL_VALUES = ("0", "1", "-1", "1/2", "2", "-1/7", "5/3", "1/1000000", "1000000", "-1000000")


def holds(statement: Callable[[Quantities], object], case: Instance) -> bool | str | None:
    """True; False or the values of free symbols at which it fails; None if it says nothing here."""
    try:
        with _explained(case):
            outcome = _outcome(statement(Quantities(case)), case)
        if outcome is True or outcome is None:
            return outcome
    except NotApplicableError:
        return None
    except ZeroDivisionError:
        outcome = None
    # sympy stops at the first 0/0, and calls an equation with one false. So look again.
    try:
        stated = _bare(_stand_in(statement)(_Careful(Quantities(case))))
        relations = list(_relations(stated))
    except _Undefined:
        return None
    except Exception:  # the function needs sympy's own values, so the first look stands
        return outcome
    return _outcome(relations, case) if any(x is sympy.nan for x in relations) else outcome


@contextmanager
def _explained(case: Instance) -> Iterator[None]:
    """A wrong index names the table's size. Sympy's refusal to compare 0/0 or 1/0 is a division."""
    try:
        yield
    except (PaperIndexError, InputError) as error:
        if isinstance(error, NotFiniteError):
            raise ZeroDivisionError from None
        if _is_out_of_range(error):
            raise NotApplicableError(str(error)) from None
        raise PaperIndexError(f"with {case.data.k + 1} groups: {error}; set groups=") from None
    except (TypeError, ValueError) as error:
        if "Invalid" in str(error) or "not comparable" in str(error):
            raise ZeroDivisionError from None
        raise


def _is_out_of_range(error: Exception) -> bool:
    """Whether a second table is not valid here, or slopes are not feasible."""
    functions = {frame.f_code for frame, _ in walk_tb(error.__traceback__)}
    if feasible_slopes.__code__ in functions:
        return bool(getattr(error, "groups", ()))
    return any(x.co_qualname in _CONSTRUCTORS for x in functions)


def is_vacuous(statement: Callable[[Quantities], object], case: Instance) -> bool:
    """Whether each of its relations is an ``Implies`` whose premise fails on this table."""
    try:
        stated = _stand_in(statement, skips=True)(_Careful(Quantities(case)))
        return all(x is sympy.nan for x in _relations(stated))
    except Exception:  # the function needs sympy's own values
        return False


def _implies_or_nothing(premise: object, claim: object) -> Any:
    if _bare(premise) in (False, sympy.false):
        return _Careful(sympy.nan)
    return _apply(sympy.Implies, premise, claim)


def value(quantity: Callable[[Quantities], object], case: Instance) -> Number | None:
    """A quantity's value on one table, or None where it has no finite one."""
    try:
        with _explained(case):
            found = quantity(Quantities(case))
    except (NotApplicableError, ZeroDivisionError):
        return None
    if isinstance(found, sympy.Expr) and found.has(sympy.nan, sympy.zoo, sympy.oo):
        return None
    if isinstance(found, bool) or not isinstance(found, int | Fraction | sympy.Rational):
        raise InputError(f"the quantity must give a rational number, not {quoted(found)}")
    return exact(found)


def _relations(stated: object) -> Iterator[Any]:
    stated = _bare(stated)
    if isinstance(stated, Iterable | sympy.And) and not isinstance(stated, str):
        for part in stated.args if isinstance(stated, sympy.And) else stated:
            yield from _relations(part)
    elif stated is sympy.nan or isinstance(
        stated, bool | sympy.Rel | BooleanAtom | BooleanFunction
    ):
        yield stated
    else:
        raise ExactGiniError("the statement must give a relation, such as a <= b or Eq(a, b)")


def _outcome(stated: object, case: Instance) -> bool | str | None:
    """Whether the relations hold, at a few values of any free symbols."""
    outcome = None
    for relation in _relations(stated):
        if relation is sympy.nan:
            continue
        symbols = sorted(getattr(relation, "free_symbols", ()), key=str)
        for _ in range(_SAMPLES if symbols else 1):
            values = {symbol: trial_value(symbol, case) for symbol in symbols}
            if values and (None in values.values() or _divides_by_zero(relation, values)):
                continue
            if not (relation.xreplace(values) if values else relation):
                return ", ".join(f"{symbol} = {x}" for symbol, x in values.items()) or False
            outcome = True
    return outcome


def _divides_by_zero(relation: sympy.Basic, values: dict[sympy.Symbol, sympy.Expr]) -> bool:
    sides = (side for part in relation.atoms(sympy.Rel) for side in part.args)
    return any(side.xreplace(values).has(sympy.nan, sympy.zoo) for side in sides)


def trial_value(symbol: sympy.Symbol, case: Instance) -> sympy.Expr | None:
    """A value that keeps to the symbol's assumptions."""
    values = [*map(sympy.Rational, _TRIAL_VALUES), *map(expression, case.splits)]
    case.random.shuffle(values)
    if symbol in case.symbols:
        values.insert(0, expression(case.symbols[symbol]))
    wanted = symbol.assumptions0.items()
    return next((x for x in values if all(getattr(x, f"is_{k}") == v for k, v in wanted)), None)


class _Undefined(Exception):
    """The function branches on a value that has none."""


def _bare(x: Any) -> Any:
    if type(x) in (list, tuple):
        return type(x)(map(_bare, x))
    return x.inside if isinstance(x, _Careful) else x


def _wrapped(x: object) -> Any:
    if isinstance(x, sympy.Expr) and x.has(sympy.zoo, sympy.nan):
        return _Careful(sympy.nan)
    if isinstance(x, list | tuple):
        return [*map(_wrapped, x)] if isinstance(x, list) else tuple(map(_wrapped, x))
    return x if x is None or isinstance(x, int | str) else _Careful(x)


def _has_nan(x: object) -> bool:
    return any(map(_has_nan, x)) if isinstance(x, list | tuple) else x is sympy.nan


def _apply(function: Callable[..., object], *given: object, **named: object) -> Any:
    arguments = _bare(given)
    if function in (sympy.And, operator.and_):
        return _Careful(list(arguments))
    if function is not operator.getitem and _has_nan(arguments):
        return _Careful(sympy.nan)
    return _wrapped(function(*arguments, **named))


class _Careful:
    """Wraps a value, a module or a function. All that is computed from nan is nan."""

    def __init__(self, inside: Any) -> None:
        self.inside = inside

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)  # or sympy would take the value out
        return _apply(getattr, self, name)

    def __call__(self, *given: object, **named: object) -> Any:
        return _apply(self.inside, *given, **named)

    def __iter__(self) -> Iterator[Any]:
        return map(_wrapped, self.inside)

    def __bool__(self) -> bool:
        relations = list(_relations(self)) if isinstance(self.inside, list) else [self.inside]
        if any(x is sympy.nan for x in relations):
            raise _Undefined
        return all(relations)


def _delegate(name: str, reflected: bool) -> None:
    function = getattr(operator, f"__{name}__")
    setattr(_Careful, f"__{name}__", lambda *x: _apply(function, *x))
    if reflected:
        setattr(_Careful, f"__r{name}__", lambda *x: _apply(function, *x[::-1]))


for _name in ("add", "sub", "mul", "truediv", "pow", "and", "or"):
    _delegate(_name, reflected=True)
for _name in ("lt", "le", "gt", "ge", "eq", "ne", "neg", "abs", "invert", "getitem"):
    _delegate(_name, reflected=False)


class _Skipping(_Careful):
    """A module whose ``Implies`` says nothing where its premise fails."""

    Implies = staticmethod(_implies_or_nothing)


def _stand_in(x: object, skips: bool = False) -> Any:
    if isinstance(x, FunctionType) and is_users(x):
        return lambda *given, **named: rebound(x, partial(_stand_in, skips=skips))(*given, **named)
    if skips and x is sympy.Implies:
        return _implies_or_nothing
    if skips and x is sympy:
        return _Skipping(x)
    home = x.__name__ if isinstance(x, ModuleType) else getattr(x, "__module__", "")
    return _Careful(x) if str(home).partition(".")[0] in ("sympy", "exactgini") else x
