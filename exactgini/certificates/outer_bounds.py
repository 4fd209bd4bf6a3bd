"""Outer bounds and their checker. It imports no solver; docs/intervals.md has the proof."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..arithmetic import ONE, ZERO, Number, exact, ratio
from ..arithmetic.digits import short
from ..arithmetic.forms import Form
from ..errors import CertificateError, InputError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.interval_table import IntervalTable
from ..model.mean_box import mean_box
from ..model.membership import lies_in
from ..model.polygon import Polygon
from ..values import Printable
from . import box_checker
from .box_checker import Claim
from .result import Bounds


@dataclass(frozen=True)
class OuterBounds(Printable):
    """Bounds that hold for every population whose table lies in the given intervals.

    They are the better of two: those that ``parts`` prove by affine arithmetic, and the
    ``claims``. With exact sizes, a witness is a table of the box that comes near a bound.
    """

    lower: Fraction
    upper: Fraction
    intervals: IntervalTable = field(repr=False)
    parts: tuple[Number, ...] = field(repr=False, compare=False)
    claims: tuple[Claim, ...] = field(default=(), repr=False, compare=False)
    witnesses: tuple[Bounds[Fraction], ...] = field(default=(), repr=False, compare=False)
    confidence: Fraction | None = field(default=None, repr=False)
    """The level of the intervals, if they are confidence limits."""

    @property
    def lower_witness(self) -> GroupedData[Fraction] | None:
        return self.witnesses[0].data if self.witnesses else None

    @property
    def upper_witness(self) -> GroupedData[Fraction] | None:
        return self.witnesses[1].data if self.witnesses else None

    @property
    def lower_gap(self) -> Fraction | None:
        """How much a better method could still gain: the witness's GL less ``lower``."""
        return self.witnesses[0].lower - self.lower if self.witnesses else None

    @property
    def upper_gap(self) -> Fraction | None:
        return self.upper - self.witnesses[1].upper if self.witnesses else None

    def contains(self, result: Bounds[Fraction]) -> bool:
        return self.lower <= result.lower and result.upper <= self.upper

    def check(self) -> None:
        """Prove both bounds and both witnesses without a solver, or raise ``CertificateError``."""
        polygon = self.intervals.polygon()
        proved = [enclose(polygon, self.parts)] if self.parts or not self.claims else []
        if self.claims:
            box_checker.check(mean_box(self.intervals), *self.claims)
            proved.append((self.claims[0].bound, self.claims[1].bound))
        if exact(self.lower) != max(lower for lower, _ in proved):
            raise CertificateError("outer lower bound", "it does not follow from the intervals")
        if exact(self.upper) != min(upper for _, upper in proved):
            raise CertificateError("outer upper bound", "it does not follow from the intervals")
        for witness in self.witnesses:
            witness.check()
            if not lies_in(self.intervals, working(witness.data), sums_to_whole=True):
                raise CertificateError("outer witness", "its table does not lie in the intervals")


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


def confidence_statement(level: object) -> str:
    return (
        f"the outer bounds hold with at least {short(100 * exact(level))}% confidence for each "
        "table, if its estimates are normal and unbiased with the stated errors, and its group "
        "sizes have no sampling error"
    )
