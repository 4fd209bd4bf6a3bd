"""The boundary: users' values in, ``Fraction`` and sympy expressions out."""

import numbers
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from operator import index
from typing import Any, SupportsIndex

from gmpy2 import mpq, mpz

from ..errors import InputError, quoted
from .parsing import from_text, is_missing
from .public_types import Exact
from .surds import Surd
from .working import RATIONAL_TYPES, FieldNumber, Number, Symbolic, fraction, is_rational


def exact(value: object) -> FieldNumber:
    """A user's value as a working number. A float means the decimal that it prints as.

    >>> exact(0.1) == exact("1/10") == exact(Decimal("0.10"))
    True
    """
    if is_rational(value):
        return fraction(value)
    if isinstance(value, str | float | Decimal):
        return from_text(str(value))
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, numbers.Rational):
        return fraction(int(value.numerator), int(value.denominator))
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Expr | Symbolic):
        from .terms import Term, lift

        return value if isinstance(value, Term) else lift(value)
    if isinstance(value, numbers.Real) or is_missing(value):
        return from_text(str(value))
    raise InputError(f"a {type(value).__name__} is not a number")


def exact_at(value: object, place: str, *groups: int) -> FieldNumber:
    """``exact``, with the place in its error."""
    try:
        return exact(value)
    except InputError as error:
        raise type(error)(f"{place}: {error}", *groups) from None


def proportion(value: object, place: str) -> FieldNumber:
    """``exact_at``, which also takes a percentage such as "5%"."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return exact_at(value.strip()[:-1], place) / 100
    return exact_at(value, place)


def exact_or_none(value: object, place: str) -> FieldNumber | None:
    """A floor or a cap, for which None means that there is none."""
    return None if value is None else exact_at(value, place)


def count(value: object, name: str, least: int = 0) -> int:
    """A count or an index, from any kind of integer."""
    try:
        if isinstance(value, SupportsIndex) and index(value) >= least:
            return index(value)
    except TypeError:
        pass  # an array, which has __index__ whatever it holds
    raise InputError(f"{name} must be a whole number, {least} or more, not {quoted(value)}")


def exact_column(values: Iterable[object], name: str) -> list[Number]:
    """``exact`` for each group, with the group in its error."""
    if type(values) is list and RATIONAL_TYPES.issuperset(map(type, values)):
        return values
    column: list[Number] = []
    try:
        for value in values:
            column.append(exact(value))
    except InputError as error:
        group = len(column) + 1
        raise type(error)(f"{name} of group {group}: {error}", group) from None
    return column


class _LowestTerms:
    """``Fraction`` copies a ``Rational`` as it is, and skips its own quadratic-time gcd."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator


numbers.Rational.register(_LowestTerms)


class _LongFraction(Fraction):
    """A ``Fraction`` that prints, though Python refuses ints of more than 4,300 digits."""

    def __str__(self) -> str:
        return str(mpq(self.numerator, self.denominator))

    def __format__(self, spec: str, /) -> str:
        return super().__format__(spec) if spec else str(self)

    def __repr__(self) -> str:
        return f"Fraction({mpz(self.numerator)}, {mpz(self.denominator)})"


def as_fraction(value: Number) -> Fraction:
    x = fraction(value)
    numerator, denominator = int(x.numerator), int(x.denominator)
    bits = (abs(numerator) | denominator).bit_length()
    if bits < 256:
        return Fraction(numerator, denominator)
    reduced: Any = _LowestTerms(numerator, denominator)
    return Fraction(reduced) if bits < 14_000 else _LongFraction(reduced)


def public(x: Number, symbolic: bool = False) -> Exact:
    """A working number as users get it: a ``Fraction`` unless it, or its table, is symbolic."""
    if not symbolic and is_rational(x):
        return as_fraction(x)
    if isinstance(x, Surd):
        return x.expression()
    from .terms import expression

    return expression(x)
