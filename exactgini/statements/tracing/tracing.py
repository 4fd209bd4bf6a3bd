"""The formulas that a function states on every table.

Sampling cannot find them: a function may test for one rare value. So a copy of it runs on sealed
values, in a closed world. It can compute with them and compare them, and nothing else that it can
reach tells one value from another. If it needs anything else, it has no formulas.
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
from typing import Any, NamedTuple, NoReturn

import sympy

from ... import measures, quantities
from ...errors import NotApplicableError
from ...model.grouped_data import GroupedData
from ...research.rules import apply_rule
from ...solvers import bounds
from ..branches import Answers, TooManyBranches, each_branch
from ..checking.formula import FALSE, TRUE, Node, all_of, as_node
from ..checking.second_tables import is_validity
from ..checking.table import GenericTable
from ..clock import Clock, OutOfTime
from . import guards, sealed
from .rebinding import is_users, rebound
from .sealed import Sealed, Untraceable
from .sealed_second import Constructors, SealedShare
from .sealed_table import SealedOutcome, SealedTable


def _is_sealed(x: object) -> bool:
    return isinstance(x, Sealed) or (type(x) is tuple and any(map(_is_sealed, x)))


def _sealed_only(stand_in: Callable[..., object], own: Callable[..., object]) -> object:
    """What does not depend on the table behaves as it does outside."""
    return lambda *x: stand_in(*x) if _is_sealed(x) else own(*x)


def _builtin_extreme(name: str) -> Callable[..., object]:
    """A max or a min that gives one formula, where Python's would ask about each value."""

    def extreme(*given: Any, **named: object) -> object:
        values = tuple(given[0]) if len(given) == 1 else given
        if not named and any(isinstance(x, sealed.SealedValue) for x in values):
            return sealed.extreme(name, values)
        return getattr(builtins, name)(values, **named)

    return extreme


def _quantity(name: str) -> Callable[..., object]:
    return lambda data, *arguments: data.quantity(name, *arguments)


def _members(module: object, names: str) -> list[tuple[str, object]]:
    return [(name, getattr(module, name)) for name in names.split()]


class _Singletons:
    """Stands in for ``sympy.S``, which is called and has constants."""

    def __call__(self, x: object) -> object:
        return x if _is_sealed(x) else sympy.S(x)

    def __getattr__(self, name: str) -> object:
        return getattr(sympy.S, name)


_UNCHANGED = [
    *_members(
        builtins, "abs all any bool dict enumerate len list map range reversed sum tuple zip"
    ),
    ("sorted", sorted),
    *_members(itertools, "accumulate chain combinations pairwise product"),
    *_members(operator, "add mul sub truediv"),
    *_members(sympy, "Integer Rational Symbol symbols true false"),
    ("Fraction", Fraction),
    ("prod", math.prod),
    ("reduce", functools.reduce),
]
_RELATIONS = {"Eq": "==", "Ne": "!=", "Ge": ">=", "Gt": ">", "Le": "<=", "Lt": "<"}
_SYMPY: dict[str, Callable[..., object]] = {
    "Add": lambda *x: sum(x),
    "Mul": lambda *x: math.prod(x),
    "Max": lambda *x: sealed.extreme("max", x),
    "Min": lambda *x: sealed.extreme("min", x),
    "Abs": abs,
    "sqrt": sealed.square_root,
    "sympify": lambda x: x,
    "Piecewise": sealed.piecewise,
    "Not": operator.invert,
    "Equivalent": sealed.equivalent,
    **{name: sealed.logic(name.lower()) for name in ("And", "Or", "Implies")},
    **{name: sealed.RELATIONS[op] for name, op in _RELATIONS.items()},
    **dict.fromkeys(("cancel", "expand", "factor", "simplify", "together"), lambda x: x),
}
_SHARES = ("top_share", "bottom_share")
_STAND_INS = {
    **{id(x): x for _, x in _UNCHANGED},
    **{id(getattr(sympy, n)): _sealed_only(x, getattr(sympy, n)) for n, x in _SYMPY.items()},
    **{id(getattr(quantities, name)): _quantity(name) for name in quantities.__all__},
    id(max): _builtin_extreme("max"),
    id(min): _builtin_extreme("min"),
    id(sympy.S): _Singletons(),
    id(GroupedData): Constructors,
    **{id(getattr(measures, x)): functools.partial(SealedShare, x) for x in _SHARES},
    id(bounds): lambda data: data.bounds(),
    id(apply_rule): lambda rule, data: SealedOutcome(data, rule),
}
_ATTRIBUTES = {
    *(name for name, _ in _UNCHANGED),
    *_SYMPY,
    *quantities.__all__,
    *("k", "p", "L", "h", "beta", "upper", "slopes", "splits", "data", "means", "mu", "merged"),
    *("quantities", "bounds", "apply_rule", "claimed", "shortfall", "optimal", "fails"),
    *("population", "items", "append", "extend", "Half", "One", "Zero", "NegativeOne", "S"),
    *("GroupedData", "from_means", "from_shares", "measures", *_SHARES),
}


class _FixedList(list[object]):
    """A list from outside. Changing it would carry state from one table to the next."""

    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable("it keeps state")

    append = extend = __setitem__ = __iadd__ = __imul__ = _refuse


class _Module:
    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        return _stand_in(getattr(self._module, name))


def _stand_in(x: object) -> object:
    """What a function sees in place of an outside value; or ``Untraceable``."""
    if id(x) in _STAND_INS:
        return _STAND_INS[id(x)]
    if (
        isinstance(x, MethodType)
        and x.__self__ is GroupedData
        and hasattr(Constructors, x.__name__)
    ):
        return getattr(Constructors, x.__name__)
    if x is None or type(x) in (bool, int, str, range, Fraction):
        return x
    if isinstance(x, sympy.Expr) and x.is_finite is not False:
        return x
    if type(x) is tuple:
        return tuple(map(_stand_in, x))
    if type(x) is list:
        return _FixedList(map(_stand_in, x))
    if type(x) is ModuleType:
        return _Module(x)
    if type(x) is functools.partial and not x.keywords:
        return functools.partial(_callable(x.func), *map(_stand_in, x.args))
    if isinstance(x, FunctionType) and is_users(x):
        return lambda *given, **named: _checked(x)(*given, **named)
    if type(x) is float:
        return x  # the message comes where it meets a value
    if hasattr(x, "__name__"):
        raise Untraceable(f"it uses {x.__name__}")
    kind = type(x).__name__
    raise Untraceable(f"it uses a {kind} from outside; put the number that it needs in a variable")


def _callable(x: object) -> Callable[..., object]:
    found = _stand_in(x)
    if not callable(found):
        raise Untraceable("it is no plain function")
    return found


def _checked(function: FunctionType) -> FunctionType:
    if reason := guards.objection(function.__code__, _ATTRIBUTES):
        raise Untraceable(reason)
    return rebound(function, _stand_in)


def _results(
    function: object,
    table: GenericTable,
    clock: Clock,
    read: Callable[[object, sealed.Run], Any],
    otherwise: Node,
) -> list[tuple[sealed.Run, Any]]:
    """For each branch, its run and its result; that is ``otherwise`` if a table is not valid."""

    def once(branch: Answers) -> tuple[sealed.Run, Any]:
        clock.check()
        run = sealed.Run(table, branch, clock)
        token = sealed.current.set(run)
        try:
            result = read(_callable(function)(SealedTable(table)), run)
        except sealed.NotValid:
            result = otherwise
        finally:
            sealed.current.reset(token)
        return run, result

    try:
        return list(each_branch(once))
    except Untraceable:
        raise
    except OutOfTime:
        raise Untraceable("the time ran out") from None
    except NotApplicableError as error:
        raise Untraceable(f"it does not apply to all these tables ({error})") from None
    except TooManyBranches:
        raise Untraceable("it has too many branches") from None
    except Exception as error:  # whatever the closed world lacks
        raise Untraceable("it does more with the table than arithmetic and logic") from error


class Fork(NamedTuple):
    """The function asks whether a condition holds, and goes on in one of two ways."""

    condition: Node
    if_so: Fork | Node
    if_not: Fork | Node


def relations(
    function: object, table: GenericTable, clock: Clock, is_hypothesis: bool = False
) -> Fork | Node:
    """What a function that gives relations states, or ``Untraceable``."""
    return _tree(_results(function, table, clock, sealed.stated, FALSE if is_hypothesis else TRUE))


def quantity(function: object, table: GenericTable, clock: Clock) -> tuple[Node, Node]:
    """The formula of a function that gives a number, and where its second tables are valid."""
    no_value, valid = Node("/", 1, 0), []
    tree = _tree(_results(function, table, clock, lambda x, _: as_node(sealed.number(x)), no_value))
    while isinstance(tree, Fork) and is_validity(tree.condition):
        valid.append(tree.condition)
        tree = tree.if_so
    return _choices(tree), all_of(valid)


def _tree(runs: list[tuple[sealed.Run, Node]], depth: int = 0) -> Fork | Node:
    """Runs that gave the same first ``depth`` answers, as one tree."""
    questions = list(runs[0][0].answers)
    if len(questions) == depth:
        return runs[0][1]
    asked = questions[depth]
    if any(asked not in run.answers for run, _ in runs):
        raise Untraceable("it keeps state")
    if_so = [(run, x) for run, x in runs if run.answers[asked]]
    if_not = [(run, x) for run, x in runs if not run.answers[asked]]
    return Fork(asked, _tree(if_so, depth + 1), _tree(if_not, depth + 1))


def _choices(tree: Fork | Node) -> Node:
    if isinstance(tree, Node):
        return tree
    return Node("choice", tree.condition, _choices(tree.if_so), _choices(tree.if_not))
