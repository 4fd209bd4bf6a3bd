"""Numbers a + b√c with rational a and b, which can be compared without any enclosure."""

from __future__ import annotations

from dataclasses import dataclass
from functools import total_ordering
from math import isqrt, prod
from typing import Any

from ..errors import InputError
from .working import ONE, FieldNumber, Number, floor, fraction


def surd(a: Number, b: Number, c: Number) -> FieldNumber:
    """a + b√c, as a rational if it is one."""
    radicand = fraction(c)
    whole = int(radicand.numerator * radicand.denominator)
    factor, root = fraction(b) / radicand.denominator, isqrt(whole)
    return a + factor * root if root * root == whole or not b else Surd(fraction(a), factor, whole)


@total_ordering
@dataclass(frozen=True)
class Surd:
    """Always irrational: ``b`` is not 0, and the whole number ``c`` is no square."""

    a: FieldNumber
    b: FieldNumber
    c: int

    def _parts(self, x: Number) -> tuple[Number, Number]:
        if isinstance(x, Surd) and x.c != self.c:
            raise InputError("the square roots of two different numbers cannot be mixed")
        return (x.a, x.b) if isinstance(x, Surd) else (x, 0)

    def _with(self, a: FieldNumber, b: FieldNumber) -> FieldNumber:
        return Surd(a, b, self.c) if b else a

    def __add__(self, other: Number) -> FieldNumber:
        a, b = self._parts(other)
        return self._with(self.a + a, self.b + b)

    def __mul__(self, other: Number) -> FieldNumber:
        a, b = self._parts(other)
        return self._with(self.a * a + self.b * b * self.c, self.a * b + self.b * a)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> FieldNumber:
        return self * -1

    def __sub__(self, other: Number) -> FieldNumber:
        return self + -other

    def __rsub__(self, other: Number) -> FieldNumber:
        return -self + other

    def __truediv__(self, other: Number) -> FieldNumber:
        return self * (ONE / other)

    def __rtruediv__(self, other: Number) -> FieldNumber:
        norm = self.a * self.a - self.b * self.b * self.c
        return self._with(self.a / norm, -self.b / norm) * other

    def __pow__(self, power: int) -> FieldNumber:
        return prod([self] * power, start=ONE)

    def __lt__(self, other: Number) -> bool:
        """Of two terms, the one with the larger square gives the sign."""
        a, b = self._parts(other)
        a, b = self.a - a, self.b - b
        return (a if a * a > b * b * self.c else b) < 0

    def below(self, scale: int) -> FieldNumber:
        """A rational below it, by less than 1/scale."""
        size = isqrt(floor(self.b * self.b * self.c * scale**2))
        return self.a + fraction(size if self.b > 0 else -size - 1, scale)

    def __floor__(self) -> int:
        near = floor(self.below(1))
        return near if self < near + 1 else near + 1

    def __str__(self) -> str:
        return (
            f"{self.a} {'-' if self.b < 0 else '+'} {max(self.b, -self.b)}*sqrt({fraction(self.c)})"
        )

    def expression(self) -> Any:
        import sympy

        from .terms import expression

        return expression(self.a) + expression(self.b) * sympy.sqrt(self.c)
