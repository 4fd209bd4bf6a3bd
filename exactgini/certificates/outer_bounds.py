"""Outer bounds and their checker. It imports no solver; docs/rounding.md has the proof."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..arithmetic import ONE, ZERO, Number, exact, ratio
from ..arithmetic.forms import Form
from ..errors import CertificateError, InputError
from ..model import formulas
from ..model.interval_table import IntervalTable
from ..model.polygon import Polygon
from ..values import Printable


@dataclass(frozen=True)
class OuterBounds(Printable):
    """Bounds that hold for every population whose table lies in the given intervals."""

    lower: Fraction
    upper: Fraction
    intervals: IntervalTable = field(repr=False)
    parts: tuple[Number, ...] = field(repr=False, compare=False)

    def check(self) -> None:
        """Recompute both bounds without a solver, or raise ``CertificateError``."""
        lower, upper = enclose(self.intervals.polygon(), self.parts)
        if exact(self.lower) != lower:
            raise CertificateError("outer lower bound", "it does not follow from the intervals")
        if exact(self.upper) != upper:
            raise CertificateError("outer upper bound", "it does not follow from the intervals")


def enclose(polygon: Polygon, parts: Sequence[Number]) -> tuple[Number, Number]:
    """The least GL and the greatest GL + D on a box.

    ``parts`` are the lengths left of the splits when each group is as large as it can be.
    """
    rest = [Form.of(size).high - x for size, x in zip(polygon.widths, parts)]
    if len(parts) != polygon.k + 1 or min(*parts, *rest) < 0:
        raise CertificateError("outer feasibility", "each split must lie within its group")
    if (polygon.floor is None and parts[0]) or (polygon.cap is None and rest[-1]):
        raise CertificateError("outer feasibility", "a split at an open end must lie on that end")
    no_debts = polygon.floor is not None and Form.of(polygon.floor).low >= 0
    if Form.of(polygon.area).low <= 0:
        if no_debts:
            return ZERO, ONE
        raise InputError("the intervals are too wide: they do not keep total income above 0")
    lower = Form.of(formulas.lower(polygon))
    upper = lower + ratio(formulas.dual_from_parts(polygon, parts, rest), polygon.area)
    return max(lower.low, ZERO), min(upper.high, ONE) if no_debts else upper.high
