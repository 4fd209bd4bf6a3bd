"""This module holds sealed values, which a user's function can compute with and compare but not
look into.

Where the function asks for a yes or a no, it is run again for each answer. Each operation here does
to formulas what sympy does to numbers, and tells the current run where sympy would raise an error.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

import sympy

from ...arithmetic import ONE, ZERO, exact, is_rational
from ...arithmetic.working import absolute
from ..checking.formula import FALSE, GREATER_FIRST, TRUE, Node, all_of, has, implies, negation
from . import roots, states
from .infinite_slopes import is_B, where_infinite, with_infinity
from .run import DIVIDES, IMAGINARY, Run, Untraceable, current
from .states import ORDINARY, State, both, either, opposite

NOT_FOLLOWED = "it computes with a value that may be infinite or imaginary"


class Sealed:
    """Is the base class of all stand-ins, and refuses whatever could tell one from another."""

    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable("it looks into a value of the table")

    __bool__ = __eq__ = __ne__ = __hash__ = __repr__ = __format__ = _refuse


def value_of(x: object) -> SealedValue:
    """Convert a number or a sympy expression into a sealed value, or raise ``Untraceable``."""
    if isinstance(x, SealedValue):
        return x
    if isinstance(x, int | Fraction | sympy.Rational) and not isinstance(x, bool):
        return SealedValue(ONE * exact(x), is_python=not isinstance(x, sympy.Rational))
    if isinstance(x, sympy.Symbol):
        return SealedValue(Node("symbol", label=x))
    if isinstance(x, sympy.Add | sympy.Mul):
        return reduce(operator.add if x.is_Add else operator.mul, map(value_of, x.args))
    if isinstance(x, sympy.Pow) and (2 * x.exp).is_Integer:
        return as_sympy(value_of(x.base) ** x.exp)
    if isinstance(x, float | sympy.Float):
        raise Untraceable(f'it has the float {x}; write an exact number, as in sp.Rational("0.3")')
    raise Untraceable(f"it computes with a {type(x).__name__}, which is not rational")


def as_sympy(x: object) -> SealedValue:
    """Return ``x`` as a sealed value that behaves as a sympy number, not as a Python one."""
    own = value_of(x)
    return SealedValue(own.formula, own.state)


def without_roots(x: SealedValue) -> Any:
    """Return the node or rational that a sealed value stands for wherever it is finite.

    Raise ``Untraceable`` if a square root is left in the value.
    """
    (found,) = roots.expanded(x.formula)
    if isinstance(found, roots.Root):
        raise Untraceable(
            "it uses a square root outside a sum, a product or a comparison; square it"
        )
    return found


def number(x: object) -> Any:
    """Return the node or rational of a value that the user's function passes to the library.

    The library needs a finite value, so that requirement is recorded in the current run.
    """
    own, run = value_of(x), current.get()
    run.expect(own.state.followed, NOT_FOLLOWED)
    run.require(own.state.finite, DIVIDES)
    return without_roots(own)


def condition_of(x: object) -> SealedCondition:
    """Convert a bool or a sympy relation into a sealed condition, or raise ``Untraceable``."""
    if isinstance(x, SealedCondition):
        return x
    if isinstance(x, bool | sympy.logic.boolalg.BooleanAtom):
        return SealedCondition(TRUE if x else FALSE, is_python=isinstance(x, bool))
    if isinstance(x, sympy.Rel):
        return RELATIONS[x.rel_op](*x.args)
    raise Untraceable(f"it gives a {type(x).__name__}, which is no relation")


def joined(op: str, *given: object) -> SealedCondition:
    """Join conditions as sympy does, with ``op``, which is "and", "or" or "implies"."""
    parts = list(map(condition_of, given))
    followed = both(*(x.followed for x in parts))
    if op == "implies":
        premise, claim = parts
        followed = both(premise.followed, implies(premise.formula, claim.followed))
        if premise.formula is FALSE:
            return SealedCondition(TRUE, followed)
    return SealedCondition(Node(op, *(x.formula for x in parts)), followed)


def negated(x: object) -> SealedCondition:
    own = condition_of(x)
    return SealedCondition(negation(own.formula), own.followed)


def equivalent(a: object, b: object) -> SealedCondition:
    return joined("and", joined("implies", a, b), joined("implies", b, a))


def _bitwise(op: str) -> Callable[[Any, Any], SealedCondition]:
    def apply(a: object, b: object) -> SealedCondition:
        found = joined(op, a, b)
        found.is_python = condition_of(a).is_python and condition_of(b).is_python
        return found

    return apply


class SealedCondition(Sealed):
    """This class stands in for a condition on the table.

    ``formula`` is right wherever ``followed`` holds. With ``is_python``, the untraced function may
    have a bool here in place of sympy's value.
    """

    def __init__(self, formula: Node, followed: Node = TRUE, is_python: bool = False) -> None:
        self.formula, self.followed, self.is_python = formula, followed, is_python

    def __bool__(self) -> bool:  # type: ignore[override]
        current.get().expect(self.followed, NOT_FOLLOWED)
        return current.get().decide(self.formula)

    def _require_sympy(self) -> None:
        if self.is_python:  # ~True is -2, and False >> False is 0
            raise Untraceable("it uses ~ or >> on what may be a bool; write sp.Not or sp.Implies")

    def __invert__(self) -> SealedCondition:
        self._require_sympy()
        return negated(self)

    def __rshift__(self, other: object) -> SealedCondition:
        if condition_of(other).is_python:
            self._require_sympy()
        return joined("implies", self, other)

    __and__ = __rand__ = _bitwise("and")
    __or__ = __ror__ = _bitwise("or")


def _compared(op: str, a: SealedValue, b: SealedValue, label: Any = None) -> tuple[Node, Node]:
    """Return the formula that compares two finite, real values, and where it can be trusted.

    The second result is the condition under which the formulas of both values are right.
    """
    written = Node(op, a.formula, b.formula, label=label)
    if has([written], "sqrt"):
        formula = roots.compared(op, *roots.expanded(a.formula, b.formula))
        followed = both(a.state.followed, b.state.followed)
    else:
        formula = with_infinity(written)
        followed = both(*(x.state.followed for x in (a, b) if not is_B(x.formula)))
    if formula not in (written, TRUE, FALSE):
        formula = Node("or", formula, label=written)
    return formula, followed


def _ordered(op: str, greater: object, less: object, label: Any = None) -> SealedCondition:
    """Return the sealed inequality ``greater op less``.

    Sympy raises an error unless both sides are real numbers, so the run records that requirement.
    """
    a, b, run = value_of(greater), value_of(less), current.get()
    formula, followed = _compared(op, a, b, label)
    run.require(implies(followed, both(a.state.finite, b.state.finite)), DIVIDES)
    for side in (a, b):
        is_real = roots.where_real(side.formula)
        if is_real is None:
            followed = both(followed, roots.radicands_not_negative(side.formula))
        else:
            run.require(implies(followed, is_real), IMAGINARY)
    # A Fraction compares itself with any rational, where an int leaves that to sympy.
    is_python = all(x.is_python for x in (a, b)) or any(
        value_of(x).is_python for x in (greater, less) if not isinstance(x, int)
    )
    return SealedCondition(formula, followed, is_python)


def _equation(left: object, right: object, is_nan_equal: bool = False) -> SealedCondition:
    """Return the sealed condition that sympy's ``Eq`` gives, which raises no error.

    Sympy's zoo (1/0) equals only zoo. Its nan (0/0) equals nothing, unless ``is_nan_equal`` makes
    nan equal itself.
    """
    a, b = value_of(left), value_of(right)
    formula, followed = _compared("==", a, b)
    if a.state.finite is not TRUE or b.state.finite is not TRUE:
        ways = [both(a.state.finite, b.state.finite, formula), both(a.state.zoo, b.state.zoo)]
        if is_nan_equal:
            ways.append(both(*(opposite(either(x.state.finite, x.state.zoo)) for x in (a, b))))
        formula = either(*ways)
    real = (roots.radicands_not_negative(x.formula) for x in (a, b))
    return SealedCondition(formula, both(followed, *real))


RELATIONS: dict[str, Callable[[Any, Any], SealedCondition]] = {
    ">=": lambda a, b: _ordered(">=", a, b, GREATER_FIRST),
    ">": lambda a, b: _ordered(">", a, b, GREATER_FIRST),
    "<=": lambda a, b: _ordered(">=", b, a),
    "<": lambda a, b: _ordered(">", b, a),
    "==": _equation,
    "!=": lambda a, b: negated(_equation(a, b)),
}


def _zero_test(*values: SealedValue) -> Callable[[int], Node]:
    return lambda i: roots.is_zero(*roots.expanded(values[i].formula))


def _sum(a: SealedValue, b: SealedValue) -> tuple[Any, State]:
    return a.formula + b.formula, states.of_sum(a.state, b.state)


def _difference(a: SealedValue, b: SealedValue) -> tuple[Any, State]:
    return a.formula - b.formula, states.of_sum(a.state, b.state)


def _product(a: SealedValue, b: SealedValue) -> tuple[Any, State]:
    return a.formula * b.formula, states.of_product(a.state, b.state, _zero_test(a, b))


def _quotient(a: SealedValue, b: SealedValue) -> tuple[Any, State]:
    """Return the formula and the ``State`` of a/b.

    A number divided by sympy's zoo (1/0) is 0, as happens in a harmonic mean.
    """
    run = current.get()
    if b.state.zoo is not FALSE and not run.is_certain(negation(b.state.zoo)):
        run.expect(both(b.state.followed, roots.radicands_not_negative(b.formula)), NOT_FOLLOWED)
        if not run.fork(b.state.finite):
            return ZERO, a.state._replace(zoo=FALSE) if run.fork(b.state.zoo) else states.NAN
    is_number = is_rational(b.formula) and b.formula
    formula = a.formula / b.formula if is_number else Node("/", a.formula, b.formula)
    return formula, states.of_quotient(a.state, b.state, _zero_test(a, b))


def _arithmetic(operation: Callable[..., tuple[Any, State]]) -> tuple[Any, Any]:
    """Return the operator method for an operation, and its reflected form, as for ``__radd__``."""

    def apply(left: object, right: object) -> SealedValue:
        a, b = value_of(left), value_of(right)
        return SealedValue(*operation(a, b), is_python=a.is_python and b.is_python)

    return apply, lambda a, b: apply(b, a)


class SealedValue(Sealed):
    """This class stands in for a number that may depend on the table.

    ``formula`` is a rational, or a node in which a square root appears as "sqrt". With
    ``is_python``, the untraced function may have an int or a Fraction here in place of sympy's
    number.
    """

    def __init__(self, formula: Any, state: State = ORDINARY, is_python: bool = False) -> None:
        if is_B(formula):
            state = State(followed=opposite(where_infinite(formula)))
        self.formula, self.state, self.is_python = formula, state, is_python

    def __bool__(self) -> bool:  # type: ignore[override]
        return self != 0

    def __eq__(self, other: object) -> bool:  # type: ignore[override]
        return bool(_equation(self, other, is_nan_equal=True))

    def __ne__(self, other: object) -> bool:  # type: ignore[override]
        return not self == other

    def __index__(self) -> NoReturn:
        raise Untraceable("it counts with a value of the table, as in a loop over the groups")

    def __neg__(self) -> SealedValue:
        return SealedValue(-self.formula, self.state, self.is_python)

    def __abs__(self) -> SealedValue:
        own, (finite, zoo, followed) = without_roots(self), self.state
        formula = absolute(own) if is_rational(own) else Node("abs", own)
        is_followed = both(followed, opposite(zoo))  # the size of zoo is +∞
        return SealedValue(formula, State(finite, FALSE, is_followed), self.is_python)

    def __pow__(self, power: object) -> SealedValue:
        exponent: Any = number(power)
        if isinstance(exponent, Node):
            raise Untraceable("it takes a power that is no number")
        if exponent.denominator > 2:
            raise Untraceable("it takes a root that is no square root; raise both sides to a power")
        if exponent.denominator == 2:
            if self.is_python:
                raise Untraceable("its power of a Fraction is a float; write sp.sqrt")
            return square_root(self) ** int(exponent.numerator)
        if exponent < 0:
            inverse: SealedValue = 1 / self ** int(-exponent)
            return inverse
        if exponent == 0:
            return SealedValue(ONE, is_python=self.is_python)
        if exponent == 1:
            return self
        return SealedValue(self.formula ** int(exponent), self.state, self.is_python)

    __add__, __radd__ = _arithmetic(_sum)
    __mul__, __rmul__ = _arithmetic(_product)
    __sub__, __rsub__ = _arithmetic(_difference)
    __truediv__, __rtruediv__ = _arithmetic(_quotient)
    __ge__, __gt__, __le__, __lt__ = (RELATIONS[x] for x in (">=", ">", "<=", "<"))


def square_root(x: object) -> SealedValue:
    own = value_of(x)
    return SealedValue(Node("sqrt", own.formula), own.state)


def extreme(op: str, given: Sequence[object], is_builtin: bool = False) -> SealedValue:
    """Return the "max" or the "min" of the given values, as a sealed value.

    The run records that the function raises an error unless all the values are finite.
    """
    values = list(map(value_of, given))
    if is_builtin and len(values) == 1:
        return values[0]
    followed = both(*(x.state.followed for x in values))
    current.get().require(implies(followed, both(*(x.state.finite for x in values))), DIVIDES)
    numbers = list(dict.fromkeys(map(without_roots, values)))
    if all(map(is_rational, numbers)):
        numbers = [max(numbers) if op == "max" else min(numbers)]
    formula = Node(op, *numbers) if len(numbers) > 1 else numbers[0]
    is_python = is_builtin and any(x.is_python for x in values)
    return SealedValue(formula, State(followed=followed), is_python)


def piecewise(*pieces: tuple[object, object]) -> SealedValue:
    """Return the sealed value of sympy's ``Piecewise``, which is nan where no condition holds."""
    formula: Any = ZERO
    state = states.NAN
    for given, where in reversed(pieces):
        value, condition = value_of(given), condition_of(where)
        if condition.formula is TRUE:
            formula, state = without_roots(value), value.state
        else:
            formula = Node("choice", condition.formula, without_roots(value), formula)
            state = states.of_choice(condition.formula, value.state, state)
            state = state._replace(followed=both(condition.followed, state.followed))
    return SealedValue(formula, state)


def stated(result: object, run: Run) -> Node:
    """Return the formula that is asserted by what a user's function returned in one run.

    ``a or b`` may return a condition that the run has already answered. That answer is then used.
    """
    parts = list(map(condition_of, result if isinstance(result, Iterable) else [result]))
    run.expect(both(*(x.followed for x in parts)), NOT_FOLLOWED)
    formulas = (x.formula for x in parts if not run.answers.get(x.formula))
    return all_of(FALSE if x in run.answers else x for x in formulas)
