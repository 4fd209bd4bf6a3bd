"""Affine arithmetic: enclosures that keep track of which input causes which error."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from math import prod

from .working import ZERO, Number, absolute, ratio


@dataclass(frozen=True, eq=False)
class Form:
    """A function on a box that is within ``error`` of ``centre + Σ slopes[j]·e_j``.

    Each e_j runs over [−1, 1] and stands for one figure of the table.
    docs/mathematics/outer-bounds.md
    proves that each operation keeps this promise.
    """

    centre: Number
    slopes: dict[Hashable, Number] = field(default_factory=dict)
    error: Number = ZERO

    @classmethod
    def between(cls, ends: tuple[Number, Number], name: Hashable) -> Form:
        low, high = ends
        return cls(ratio(low + high, 2), {name: ratio(high - low, 2)} if low != high else {})

    @classmethod
    def of(cls, x: Number) -> Form:
        """A form as it is, or a number as a constant form."""
        return x if isinstance(x, Form) else cls(x)

    @property
    def radius(self) -> Number:
        return sum(map(absolute, self.slopes.values()), self.error)

    @property
    def low(self) -> Number:
        return self.centre - self.radius

    @property
    def high(self) -> Number:
        return self.centre + self.radius

    def __add__(self, other: Number) -> Form:
        if not isinstance(other, Form):
            return Form(self.centre + other, self.slopes, self.error)
        slopes = dict(self.slopes)
        for name, slope in other.slopes.items():
            slopes[name] = slopes.get(name, 0) + slope
        return Form(self.centre + other.centre, slopes, self.error + other.error)

    def __mul__(self, other: Number) -> Form:
        if not isinstance(other, Form):
            slopes = {name: slope * other for name, slope in self.slopes.items()} if other else {}
            return Form(self.centre * other, slopes, self.error * absolute(other))
        linear = self * other.centre + (other - other.centre) * self.centre
        return Form(linear.centre, linear.slopes, linear.error + self.radius * other.radius)

    def __truediv__(self, divisor: Number) -> Form:
        """Divide by a form that is positive on the whole box."""
        other = Form.of(divisor)
        if other.low <= 0:
            raise ZeroDivisionError("the divisor may be zero")
        quotient = ratio(self.centre, other.centre)
        rest = self - other * quotient
        scaled = rest * ratio(1, other.centre)
        slack = rest.radius * (ratio(1, other.low) - ratio(1, other.centre))
        return Form(quotient, scaled.slopes, scaled.error + slack)

    def __rtruediv__(self, other: Number) -> Form:
        return Form.of(other) / self

    def __pow__(self, power: int) -> Form:
        return prod([self] * power, start=Form(1))

    def __neg__(self) -> Form:
        return self * -1

    def __sub__(self, other: Number) -> Form:
        return self + -other

    def __rsub__(self, other: Number) -> Form:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__

    def __lt__(self, other: Number) -> bool:
        """Whether the enclosure shows it to be less on the whole box."""
        return (self - other).high < 0

    def __le__(self, other: Number) -> bool:
        return (self - other).high <= 0

    def __gt__(self, other: Number) -> bool:
        return (self - other).low > 0

    def __ge__(self, other: Number) -> bool:
        return (self - other).low >= 0
