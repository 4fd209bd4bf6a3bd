"""Working numbers, and the few operations that differ between rationals and the others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice, zip_longest
from math import lcm
from operator import add
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard, cast, overload

from gmpy2 import mpq, mpz

if TYPE_CHECKING:
    from sympy import Symbol


class FieldNumber(Protocol):
    """A number whose ``/`` is exact: a GMP rational, a ``Term`` or a ``Form``."""

    def __add__(self, other: Number, /) -> FieldNumber: ...
    def __radd__(self, other: Number, /) -> FieldNumber: ...
    def __sub__(self, other: Number, /) -> FieldNumber: ...
    def __rsub__(self, other: Number, /) -> FieldNumber: ...
    def __mul__(self, other: Number, /) -> FieldNumber: ...
    def __rmul__(self, other: Number, /) -> FieldNumber: ...
    def __truediv__(self, other: Number, /) -> FieldNumber: ...
    def __rtruediv__(self, other: Number, /) -> FieldNumber: ...
    def __neg__(self) -> FieldNumber: ...
    def __pow__(self, power: int, /) -> FieldNumber: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __lt__(self, other: Number, /) -> bool: ...
    def __le__(self, other: Number, /) -> bool: ...
    def __gt__(self, other: Number, /) -> bool: ...
    def __ge__(self, other: Number, /) -> bool: ...


Number: TypeAlias = int | FieldNumber
"""A working number. ``/`` on two of them may give a float, which mypy refuses: use ``ratio``."""


class Rational(FieldNumber, Protocol):
    """A GMP rational."""

    @property
    def numerator(self) -> int: ...
    @property
    def denominator(self) -> int: ...


class Symbolic:
    """What an irrational or symbolic number adds. ``terms.Term`` is the one, and loads sympy."""

    @property
    def free_symbols(self) -> set[Symbol]:
        raise NotImplementedError

    def written_as(self, parts: list[Number]) -> FieldNumber:
        raise NotImplementedError

    def left_apart(self, parts: list[Number]) -> FieldNumber | None:
        raise NotImplementedError

    def extreme(self, other: Number, largest: bool) -> Number:
        raise NotImplementedError

    def surely_negative(self) -> bool:
        raise NotImplementedError

    def __floor__(self) -> int:
        raise NotImplementedError


fraction: Callable[..., Rational] = mpq
ZERO: FieldNumber = fraction(0)
ONE: FieldNumber = fraction(1)
RATIONAL_TYPES = frozenset({int, type(mpz(0)), type(ZERO)})
_RUN = 32
"""So few fractions are added faster in a row than as a tree."""
_FEW, _PART = 8, 4096
_INTS = frozenset({int})


def is_rational(x: object) -> TypeGuard[int | Rational]:
    return type(x) in RATIONAL_TYPES


def free_symbols(x: Number) -> set[Symbol]:
    return x.free_symbols if isinstance(x, Symbolic) else set()


def ratio(a: Number, b: Number) -> FieldNumber:
    """``a / b``, exact for two ints too."""
    if isinstance(a, int):
        return fraction(a, b) if isinstance(b, int) else a / b
    return a / b


def sign_of(x: Number) -> int:
    if x > 0:
        return 1
    return -1 if x < 0 else 0


def absolute(x: Number) -> Number:
    return -x if x < 0 else x


@overload
def total(terms: Iterable[FieldNumber]) -> FieldNumber: ...
@overload
def total(terms: Iterable[Number]) -> Number: ...
def total(terms: Iterable[Number]) -> Number:
    """Add in pairs, as a tree: a running sum of n unlike fractions would cost n² steps."""
    parts = level = list(terms) or [ZERO]
    if RATIONAL_TYPES.issuperset(map(type, parts)):
        if len(parts) <= _RUN:
            return sum(parts)
        level = [sum(parts[i : i + _RUN]) for i in range(0, len(parts), _RUN)]
    else:
        first = next((x for x in parts if isinstance(x, Symbolic)), None)
        if first is not None and (apart := first.left_apart(parts)) is not None:
            return apart
    while len(level) > 1:
        odd_one = level[-1:] if len(level) % 2 else []
        level = [*map(add, level[::2], level[1::2]), *odd_one]
    result = level[0]
    return result.written_as(parts) if isinstance(result, Symbolic) else result


def sum_of_ratios(
    numerators: Sequence[Number], denominators: Sequence[Number], scale: Number
) -> Number:
    """Σ n/d, divided by ``scale``."""
    if len(numerators) <= _FEW and type(scale) is int and _INTS.issuperset(map(type, numerators)):
        top: Number = 0
        bottom: Number = 1
        for n, d in zip(numerators, denominators):
            top, bottom = top * d + n * bottom, bottom * d
        return ratio(top, bottom * scale)
    terms = map(fraction, numerators, denominators)
    try:
        if len(numerators) <= _RUN:
            return fraction(sum(terms), scale)
        parts = [total(islice(terms, _PART)) for _ in range(0, len(numerators), _PART)]
        is_long = len(parts) > 16 and fraction(parts[0]).denominator.bit_length() > 8 * _PART
        return fraction(_reduced_once(parts) if is_long else total(parts), scale)
    except TypeError:  # not all rational: keep the terms apart, to be written as a sum
        return total(ratio(n, d * scale) for n, d in zip(numerators, denominators))


def _reduced_once(parts: Sequence[Number]) -> Number:
    """For long denominators with little in common, one gcd costs less than one at each level."""
    level = [(x.numerator, x.denominator) for x in map(fraction, parts)]
    while len(level) > 1:
        pairs = zip_longest(level[::2], level[1::2], fillvalue=(0, 1))
        level = [(a * d + c * b, b * d) for (a, b), (c, d) in pairs]
    return fraction(*level[0])


def sum_over(terms: list[Number], scale: Number) -> Number:
    """Σ terms, divided by ``scale``."""
    if type(scale) in RATIONAL_TYPES and RATIONAL_TYPES.issuperset(map(type, terms)):
        return fraction(sum(terms) if len(terms) <= _RUN else total(terms), scale)
    return total(ratio(x, scale) for x in terms)


def maximum(a: Number, b: Number) -> Number:
    """The larger of two numbers; a symbolic ``Max`` where free symbols leave it open."""
    if isinstance(a, Symbolic):
        return a.extreme(b, True)
    return b.extreme(a, True) if isinstance(b, Symbolic) else b if a < b else a


def minimum(a: Number, b: Number) -> Number:
    if isinstance(a, Symbolic):
        return a.extreme(b, False)
    return b.extreme(a, False) if isinstance(b, Symbolic) else min(a, b)


def surely_less(a: Number, b: Number) -> bool:
    """``a < b``; with free symbols, only if that is known for all their values."""
    difference = a - b
    return difference.surely_negative() if isinstance(difference, Symbolic) else difference < 0


def floor(x: Number) -> int:
    return int(cast(Any, x).__floor__())


def scaled(values: list[Number]) -> tuple[list[Number], FieldNumber]:
    """Write rationals as ints times one unit, unless unlike denominators make the ints long."""
    rationals = cast(list[Rational], values)
    denominators = set(map(int, {x.denominator for x in rationals}))
    most_bits = 2 * max(denominators).bit_length() + 64
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        if common.bit_length() > most_bits:
            return values, ONE
    return [int(x.numerator * common // x.denominator) for x in rationals], fraction(1, common)


def simplest(x: Number) -> Number:
    """A whole number as an int, which is quicker to work with."""
    return int(x.numerator) if is_rational(x) and x.denominator == 1 else x
