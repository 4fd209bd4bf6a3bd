"""The arithmetic of quotients of polynomials. ``terms.Term`` adds signs and digits."""

from __future__ import annotations

from typing import Any

from . import generators
from .generators import Polynomial
from .working import FieldNumber, Number, Symbolic, fraction


class Quotient(Symbolic):
    top: Polynomial
    bottom: Polynomial

    def _like(self, top: Polynomial, bottom: Polynomial) -> Any:
        """Another of its kind, in lowest terms."""
        raise NotImplementedError

    def _number(self, top: Polynomial, bottom: Polynomial) -> FieldNumber:
        """A rational, if that is what the quotient comes to."""
        x = self._like(top, bottom)
        is_rational = x.top.is_constant() and x.bottom.is_constant()
        value = x.top.leading_coefficient() if is_rational and not x.top.is_zero() else None
        return (
            x if not is_rational else fraction(int(value.p), int(value.q)) if value else fraction(0)
        )

    def _beside(self, other: Number) -> tuple[Polynomial, Polynomial, Any, Any]:
        if not isinstance(other, Quotient):
            return self.top, self.bottom, generators.coefficient(other), generators.coefficient(1)
        mine, theirs = self.top.context(), other.top.context()
        ring = generators.common_ring(mine, theirs)
        a, b, c, d = (
            x if mine is theirs else x.project_to_context(ring)
            for x in (self.top, self.bottom, other.top, other.bottom)
        )
        return a, b, c, d

    def _product(self, a: Polynomial, b: Polynomial, c: Any, d: Any) -> FieldNumber:
        """a/b times c/d. Cancelling across first keeps the products small."""
        if isinstance(c, type(a)) and not d.is_zero():
            first, second = a.gcd(d), c.gcd(b)
            a, d, c, b = a / first, d / first, c / second, b / second
        return self._number(a * c, b * d)

    def __add__(self, other: Number) -> FieldNumber:
        a, b, c, d = self._beside(other)
        shared = b.gcd(d) if isinstance(other, Quotient) else 1
        return self._number(a * (d / shared) + c * (b / shared), b * (d / shared))

    def __mul__(self, other: Number) -> FieldNumber:
        return self._product(*self._beside(other))

    def __truediv__(self, other: Number) -> FieldNumber:
        a, b, c, d = self._beside(other)
        return self._product(a, b, d, c)

    def __rtruediv__(self, other: Number) -> FieldNumber:
        return self._number(self.bottom, self.top) * other

    def __neg__(self) -> FieldNumber:
        return self._number(-self.top, self.bottom)

    def __sub__(self, other: Number) -> FieldNumber:
        return self + -other

    def __rsub__(self, other: Number) -> FieldNumber:
        return -self + other

    def __pow__(self, power: int) -> FieldNumber:
        return self._number(self.top**power, self.bottom**power)

    __radd__ = __add__
    __rmul__ = __mul__
