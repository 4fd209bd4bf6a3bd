"""This module runs a user's function on one exact table.

Every formula is tested against these answers.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
    UndecidableError,
    quoted,
)
from ..quantities import dual, feasible_slopes
from ..research.theorems.cases import Instance
from .quantities import Quantities
from .tracing.rebinding import is_users, rebound

Function = Callable[[Quantities], object]

_CONSTRUCTORS = ("GroupedData.from_means", "GroupedData.from_shares")
_SYMPY_FOLDER = os.path.dirname(sympy.__file__) + os.sep
_TRIAL_VALUES = ("0", "1", "-1", "1/2", "2", "-1/7", "5/3", "1/1000000", "1000000", "-1000000")


class NoAnswer(Exception):
    """This class signals that a user's function gives no answer on a table, with its error's
    message.
    """


def holds(statement: Function, case: Instance, symbols: Sequence[Any] = ()) -> bool | None:
    """Tell whether a user's statement holds on one table; return None if it gives no relation.

    The function runs with a number in place of each of the ``symbols``. Raise ``NoAnswer`` if the
    function fails because of the table's figures.
    """
    if symbols:
        statement = _changed(statement, partial(_with_values, _values(symbols, case)))

    def outcomes(table: Quantities) -> list[bool]:
        return [_is_true(x, case) for x in _relations(statement(table))]

    found = _called(outcomes, case)
    return all(found) if found else None


def value(quantity: Function, case: Instance) -> Number:
    """Return a user's quantity on one table, or raise ``NoAnswer`` if it has no finite value."""
    found = _called(quantity, case)
    if isinstance(found, sympy.Expr) and found.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise NoAnswer(f"its value is {found}")
    if isinstance(found, bool) or not isinstance(found, int | Fraction | sympy.Rational):
        raise InputError(f"the quantity must give a rational number, not {quoted(found)}")
    return exact(found)


def _called(function: Function, case: Instance) -> Any:
    """Call a user's function on one table, and return the result.

    An error that depends on the table's figures is raised as ``NoAnswer``.
    """
    try:
        return function(Quantities(case))
    except Exception as error:
        if _depends_on_the_figures(error):
            raise NoAnswer(str(error)) from None
        if isinstance(error, PaperIndexError | InputError):
            raise PaperIndexError(f"with {case.data.k + 1} groups: {error}; set groups=") from None
        raise


def _depends_on_the_figures(error: Exception) -> bool:
    """Tell whether an error means that the table does not suit the function, or that sympy failed.

    Any other error, such as a wrong index or a misspelt name, is a mistake in the function.
    """
    if isinstance(error, ArithmeticError | NotFiniteError | NotApplicableError | UndecidableError):
        return True
    functions = [frame.f_code for frame, _ in walk_tb(error.__traceback__)]
    if not isinstance(error, InputError):
        return any(x.co_filename.startswith(_SYMPY_FOLDER) for x in functions)
    if feasible_slopes.__code__ in functions:
        return bool(error.groups)
    return functions[-1] is dual.__code__ or any(x.co_qualname in _CONSTRUCTORS for x in functions)


def _relations(stated: object) -> Iterator[Any]:
    """Yield each relation in what a user's statement returned, and refuse anything else."""
    if isinstance(stated, Iterable) and not isinstance(stated, str):
        for part in stated:
            yield from _relations(part)
    elif isinstance(stated, bool | sympy.Rel | BooleanAtom | BooleanFunction):
        yield stated
    else:
        raise ExactGiniError("the statement must give a relation, such as a <= b or Eq(a, b)")


def _is_true(relation: Any, case: Instance) -> bool:
    """Tell whether a relation holds, giving any symbols in it their values from ``case``."""
    symbols = sorted(getattr(relation, "free_symbols", ()), key=str)
    return bool(relation.xreplace(_values(symbols, case)) if symbols else relation)


def _values(symbols: Iterable[Any], case: Instance) -> dict[Any, Any]:
    """Choose for each sympy symbol a value that meets the symbol's assumptions.

    The values are stored in ``case``, so that the next call chooses the same ones.
    """
    found = {}
    for symbol in symbols:
        trials = [*map(sympy.Rational, _TRIAL_VALUES), *map(expression, case.splits)]
        case.random.shuffle(trials)
        if symbol in case.symbols:
            trials.insert(0, expression(case.symbols[symbol]))
        wanted = symbol.assumptions0.items()
        fitting = [x for x in trials if all(getattr(x, f"is_{k}") == v for k, v in wanted)]
        if not fitting:
            raise NoAnswer(f"no value was found for the symbol {symbol}")
        found[symbol], case.symbols[symbol] = fitting[0], exact(fitting[0])
    return found


def _with_values(values: Mapping[Any, Any], x: Any) -> Any:
    """Return what a user's function sees in place of ``x`` when symbols are given ``values``."""
    if x is sympy.Symbol or x is sympy.symbols:
        return lambda *given, **named: _changed(x(*given, **named), partial(_with_values, values))
    return x.xreplace(values) if isinstance(x, sympy.Expr) else x


def is_vacuous(statement: Function, case: Instance) -> bool:
    """Tell whether each relation of a statement is an ``Implies`` with a false premise on a table.

    Such a table is no evidence for the statement.
    """
    try:
        return not list(_relations(_changed(statement, _skipping)(Quantities(case))))
    except Exception:  # the function needs sympy's own values
        return False


class _Nothing(list[object]):
    """This class stands for no relation at all: an empty list, which ``&`` can join to another
    relation.
    """

    def __and__(self, other: object) -> object:
        return other

    __rand__ = __and__


def _skipping(x: Any) -> Any:
    """Return what a user's function sees in place of ``x`` when vacuous claims are left out.

    A claim is vacuous if it is an ``Implies`` with a false premise.
    """
    if x is sympy.Implies:
        return lambda premise, claim: claim if premise else _Nothing()
    if x is sympy.And:
        return lambda *parts: list(parts)
    return x


class _ChangedModule:
    """This class wraps a module, and applies the function ``change`` to each member that is looked
    up.
    """

    def __init__(self, module: ModuleType, change: Callable[[Any], Any]) -> None:
        self._module, self._change = module, change

    def __getattr__(self, name: str) -> Any:
        return _changed(getattr(self._module, name), self._change)


def _changed(x: Any, change: Callable[[Any], Any]) -> Any:
    """Return a copy of a user's function or value with ``change`` applied throughout.

    For a function, ``change`` is applied to everything that the function takes from outside itself.
    """
    again = partial(_changed, change=change)
    if isinstance(x, FunctionType) and is_users(x):
        return lambda *given, **named: rebound(x, again)(*given, **named)
    if type(x) is partial:
        return partial(again(x.func), *map(again, x.args), **x.keywords)
    if type(x) in (list, tuple):
        return type(x)(map(again, x))
    return _ChangedModule(x, change) if type(x) is ModuleType else change(x)
