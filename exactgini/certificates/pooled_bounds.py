"""``PooledBounds``: the bounds for several tables as one population."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import exact, ratio, total
from ..arithmetic.convert import as_fraction
from ..errors import CertificateError
from ..model import pooling
from ..model.bracket_data import pieces
from ..model.grouped_data import working
from ..values import Printable
from . import assumptions
from .bracket_result import BracketBounds, ends
from .result import Bounds, solution


class PooledPart(NamedTuple):
    labels: Mapping[str, str]
    size: Fraction
    bounds: Bounds[Fraction] | BracketBounds


@dataclass(frozen=True)
class PooledBounds(Printable):
    """``lower`` is optimal. ``upper`` is guaranteed, and is optimal only if ``upper_gap`` is 0.

    The gap is its distance from the parts' own extremal populations, put together.
    """

    lower: Fraction
    upper: Fraction
    upper_gap: Fraction
    parts: tuple[PooledPart, ...] = field(repr=False, hash=False)

    @classmethod
    def of(cls, parts: Sequence[PooledPart]) -> "PooledBounds":
        own = working_parts(parts)
        upper, reached = pooling.upper(own)
        lower, gap = pooling.lower(own), upper - reached
        return cls(as_fraction(lower), as_fraction(upper), as_fraction(gap), tuple(parts))

    @property
    def midpoint(self) -> Fraction:
        """The mean of the two bounds."""
        return (self.lower + self.upper) / 2

    @property
    def assumptions(self) -> str:
        """One sentence with all that the bounds rest on."""
        return assumptions.of_a_pool([x.bounds.data for x in self.parts])

    def check(self) -> None:
        """Prove each part's bounds and then these, or raise ``CertificateError``."""
        for part in self.parts:
            part.bounds.check()
        self.check_sums()

    def check_sums(self) -> None:
        """Prove the pooled bounds from parts that have been checked already."""
        if not self.parts or any(x.size <= 0 for x in self.parts):
            raise CertificateError("shape", "there must be parts, each with a size above 0")
        wanted = self.of(self.parts)
        for name in ("lower", "upper", "upper_gap"):
            if getattr(self, name) != getattr(wanted, name):
                raise CertificateError("pooled bounds", f"{name} does not follow from the parts")


def working_parts(parts: Sequence[PooledPart]) -> list[pooling.Part]:
    """The parts in working numbers, with incomes in money and ranks from 0 to 1."""
    people, found = total(exact(x.size) for x in parts), []
    for _, size, result in parts:
        weight = ratio(exact(size), people)
        if isinstance(result, BracketBounds):
            found.append(pooling.Part(weight, pieces(result.data), ends(result)["upper"].bound))
            continue
        table, own = working(result.data).in_money(), solution(result)
        slopes = [table.L[-1] * x for x in own.proof[0]]
        found.append(pooling.Part(weight, table, own.lower + own.delta, slopes))
    return found
