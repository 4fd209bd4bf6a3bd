"""The boundary: users' values in, ``Fraction`` and sympy expressions out."""

import numbers
import re
import sys
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

from .. import limits
from ..errors import InputError, LimitError, quoted
from .infinity import INFINITY
from .working import ONE, RATIONAL_TYPES, Number, is_rational

Exact: TypeAlias = Any
"""A ``Fraction`` for a rational table, and a sympy expression for any other."""

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_SHORT_DECIMAL = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")
_INTS, _PRINTED = {int}, {float, str, Decimal}
_MISSING = frozenset({"", "nan", "snan", "none", "<na>", "nat", "--"})


def decimal_parts(text: str) -> tuple[int, int] | None:
    """``(n, e)`` such that the text is n·10^e as printed, or None if it is no decimal."""
    if len(text) > limits.DIGITS:
        limits.require(len(text), limits.DIGITS, f"the length of {quoted(text, 20)}")
    match = _DECIMAL.fullmatch(text)
    if match is None:
        return None
    sign, whole, part, power = match.groups("")
    exponent = int(power) if power else 0
    if abs(exponent) > limits.EXPONENT:
        raise LimitError(f"{quoted(text)} has an exponent beyond the limit of ±{limits.EXPONENT:,}")
    return int(sign + whole + part), exponent - len(part)


def from_parts(digits: int, exponent: int) -> Number:
    return mpq(digits, 10**-exponent) if exponent < 0 else mpq(digits * 10**exponent)


def _from_text(text: str) -> Number:
    text = text.strip().replace("−", "-")
    if parts := decimal_parts(text):
        return from_parts(*parts)
    if match := _FRACTION.fullmatch(text):
        if not int(match[2]):
            raise InputError(f"{quoted(text)} divides by zero")
        return mpq(int(match[1]), int(match[2]))
    if text.lower() in _MISSING:
        raise InputError("the value is missing (blank or NaN); fill it in, or merge the group")
    raise InputError(
        f"{quoted(text)} is not a finite number; write a decimal such as 0.25, "
        "or a fraction such as 1/4"
    )


def is_missing(value: object) -> bool:
    """Whether a value is None, blank, or one of the NaNs of NumPy, pandas and sympy."""
    if isinstance(value, numbers.Rational | tuple | list) or type(value) in RATIONAL_TYPES:
        return False
    return str(value).strip().lower() in _MISSING


def exact(value: object) -> Number:
    """A user's value as a working number. A float means the decimal that it prints as.

    >>> exact(0.1) == exact("1/10") == exact(Decimal("0.10"))
    True
    """
    if type(value) in RATIONAL_TYPES:
        return mpq(value)
    if isinstance(value, str | float | Decimal):
        return _from_text(str(value))
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Expr):
        from .terms import lift

        return lift(value)
    if hasattr(value, "written_as"):
        return value
    if isinstance(value, numbers.Real) or is_missing(value):
        return _from_text(str(value))
    raise InputError(f"a {type(value).__name__} is not a number")


def whole_numbers(values: list[Any]) -> tuple[list[int], Number] | None:
    """The quick way in: ints, or plain decimals, as ints times one unit. None for anything else."""
    kinds = set(map(type, values))
    if kinds == _INTS:
        return values, ONE
    if not kinds <= _PRINTED:
        return None
    texts = list(map(str, values))
    if not all(map(_SHORT_DECIMAL.fullmatch, texts)):
        return None
    places = [len(text.partition(".")[2]) for text in texts]
    most = max(places)
    powers = [10 ** (most - n) for n in range(most + 1)]
    return [int(x.replace(".", "")) * powers[n] for x, n in zip(texts, places)], mpq(1, powers[0])


def listed(values: object, name: str) -> list[Any]:
    """A column as a list, one entry for each group."""
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        kind = type(values).__name__
        raise InputError(f"{name} must be a list with one entry for each group, not a {kind}")
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{name} must have one dimension; pick one row or column")
    # A pandas Series would widen float32 on iteration, and so change the printed decimal.
    array: Any = values.to_numpy() if hasattr(values, "to_numpy") else values
    is_native = str(getattr(array, "dtype", "")) in ("int64", "int32", "float64")
    return list(array.tolist() if is_native else array)


def exact_at(value: object, place: str, *groups: int) -> Number:
    """``exact``, with the place in its error."""
    try:
        return exact(value)
    except InputError as error:
        raise type(error)(f"{place}: {error}", *groups) from None


def exact_column(values: Iterable[object], name: str) -> list[Number]:
    """``exact`` for each group, with the group in its error."""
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

    def __init__(self, x: Number) -> None:
        self.numerator = int(x.numerator)
        self.denominator = int(x.denominator)


numbers.Rational.register(_LowestTerms)


class _LongFraction(Fraction):
    """A ``Fraction`` that prints, though Python refuses ints of more than 4,300 digits."""

    def __str__(self) -> str:
        return str(mpq(self.numerator, self.denominator))

    def __format__(self, spec: str, /) -> str:
        return super().__format__(spec) if spec else str(self)

    def __repr__(self) -> str:
        return f"Fraction({mpz(self.numerator)}, {mpz(self.denominator)})"


def public(x: Number, symbolic: bool = False) -> Exact:
    """A working number as users get it: a ``Fraction`` unless it, or its table, is symbolic."""
    if not symbolic and is_rational(x):
        numerator, denominator = int(x.numerator), int(x.denominator)
        bits = (abs(numerator) | denominator).bit_length()
        if bits < 256:
            return Fraction(numerator, denominator)
        reduced: Any = _LowestTerms(x)
        return Fraction(reduced) if bits < 14_000 else _LongFraction(reduced)
    if x is None:
        return None
    if x is INFINITY:
        return x._sympy_() if symbolic else x
    from .tidy import expression

    return expression(x)
