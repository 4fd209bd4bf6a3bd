"""``PooledBounds``: the bounds for several tables as one population."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import Number, exact, ratio, total
from ..arithmetic.convert import as_fraction
from ..errors import CertificateError
from ..model import pooling
from ..model.grouped_data import working
from ..values import Printable
from .result import Bounds, solution


class PooledPart(NamedTuple):
    labels: Mapping[str, str]
    size: Fraction
    bounds: Bounds[Fraction]


@dataclass(frozen=True)
class PooledBounds(Printable):
    """``lower`` is attained. ``upper`` is guaranteed, and is optimal only if ``upper_gap`` is 0.

    The gap is its distance from the parts' own extremal populations, put together.
    """

    lower: Fraction
    upper: Fraction
    upper_gap: Fraction
    parts: tuple[PooledPart, ...] = field(repr=False, hash=False)

    @classmethod
    def of(cls, parts: Sequence[PooledPart]) -> "PooledBounds":
        people = total(exact(x.size) for x in parts)
        own = [_working(x, people) for x in parts]
        upper, reached = pooling.upper(own)
        lower, gap = pooling.lower(own), upper - reached
        return cls(as_fraction(lower), as_fraction(upper), as_fraction(gap), tuple(parts))

    def check(self) -> None:
        """Prove each part's bounds and then these, or raise ``CertificateError``."""
        for part in self.parts:
            part.bounds.check()
        self.check_sums()

    def check_sums(self) -> None:
        """For parts that have been checked."""
        if not self.parts or any(x.size <= 0 for x in self.parts):
            raise CertificateError("shape", "there must be parts, each with a size above 0")
        wanted = self.of(self.parts)
        for name in ("lower", "upper", "upper_gap"):
            if getattr(self, name) != getattr(wanted, name):
                raise CertificateError("pooled bounds", f"{name} does not follow from the parts")


def _working(part: PooledPart, people: Number) -> pooling.Part:
    table, found = working(part.bounds.data), solution(part.bounds)
    mean = ratio(table.scaled.L[-1], table.scaled.p[-1]) * table.units[1]
    weight = ratio(exact(part.size), people)
    return pooling.Part(weight, mean, table.polygon, found.proof[0], found.lower + found.delta)
