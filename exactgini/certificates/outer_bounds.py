"""Outer bounds and their checker. It imports no solver.

docs/mathematics/outer-bounds.md has the proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from ..arithmetic import ONE, ZERO, Number, exact, floor, ratio
from ..arithmetic.forms import Form
from ..arithmetic.surds import Surd
from ..errors import CertificateError, InputError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.intervals import binomial
from ..model.intervals.count_box import CountBox
from ..model.intervals.interval_table import IntervalTable
from ..model.intervals.mean_box import mean_box
from ..model.intervals.membership import lies_in
from ..model.polygon import Polygon
from ..values import Printable
from . import assumptions, box_checker, bracket_checker
from .box_checker import LinearBound
from .bracket_checker import End
from .bracket_result import BracketBounds, ends
from .result import Bounds

_GRID = 10**12


@dataclass(frozen=True)
class OuterBounds(Printable):
    """Bounds that hold for every population whose table lies in the given intervals.

    They are the better of two: those that ``parts`` prove by affine arithmetic, and the
    ``claims``. With exact sizes, a witness is a table of the box that comes near a bound.
    """

    lower: Fraction
    upper: Fraction
    intervals: IntervalTable | CountBox = field(repr=False)
    parts: tuple[Number, ...] = field(default=(), repr=False, compare=False)
    claims: tuple[LinearBound, ...] = field(default=(), repr=False, compare=False)
    witnesses: tuple[Bounds[Fraction], ...] = field(default=(), repr=False, compare=False)
    confidence: Fraction | None = field(default=None, repr=False)
    """The level of the intervals, if they are confidence limits."""
    ends: tuple[End, ...] = field(default=(), repr=False, compare=False)
    """For counts, in place of parts and claims."""

    @property
    def midpoint(self) -> Fraction:
        """The mean of the two bounds."""
        return (self.lower + self.upper) / 2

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

    @property
    def assumptions(self) -> str:
        """One sentence with all that the bounds rest on."""
        return assumptions.sentence(self.intervals, self.confidence)

    def contains(self, result: Bounds[Fraction] | BracketBounds) -> bool:
        if isinstance(result, BracketBounds):
            return self.lower <= result.lower and ends(result)["upper"].bound <= exact(self.upper)
        return self.lower <= result.lower and result.upper <= self.upper

    def check(self) -> None:
        """Prove both bounds and both witnesses without a solver, or raise ``CertificateError``."""
        if isinstance(self.intervals, CountBox):
            _check_ranks(self.intervals, self.confidence)
            bracket_checker.check(self.intervals.pieces, "lower", self.ends[0])
            bracket_checker.check(self.intervals.pieces, "upper", self.ends[1])
            lower, upper = of_ends(self.intervals, self.ends)
        else:
            lower, upper = self._proved(self.intervals)
        if exact(self.lower) != lower:
            raise CertificateError("outer lower bound", "it does not follow from the intervals")
        if exact(self.upper) != upper:
            raise CertificateError("outer upper bound", "it does not follow from the intervals")

    def _proved(self, box: IntervalTable) -> tuple[Number, Number]:
        """Check the proofs and the witnesses, and give the best bounds that they prove."""
        polygon = box.polygon
        proved = [enclose(polygon, self.parts)] if self.parts or not self.claims else []
        if self.claims:
            box_checker.check(mean_box(box), *self.claims)
            proved.append((self.claims[0].bound, self.claims[1].bound))
        for witness in self.witnesses:
            if witness.method != "saved":  # opening a file has checked it
                witness.check()
            if not lies_in(box, working(witness.data), sums_to_whole=True):
                raise CertificateError("outer witness", "its table does not lie in the intervals")
        return max(lower for lower, _ in proved), min(upper for _, upper in proved)


def _check_ranks(box: CountBox, confidence: Fraction | None) -> None:
    if box.ranks is None and box.sample_size is None:
        return
    if box.ranks is None or not box.sample_size or confidence is None:
        raise CertificateError("shape", "ranks go with a sample size and a confidence level")
    is_rising = all(a[0] <= b[0] and a[1] <= b[1] for a, b in pairwise(box.ranks))
    sample = box.observed_ranks, box.sample_size, exact(confidence)
    if not (is_rising and binomial.are_limits(box.ranks, *sample)):
        raise CertificateError("ranks", "they are not confidence limits for this sample")


def of_ends(box: CountBox, proved: Sequence[End]) -> tuple[Number, Number]:
    """As rationals: a bound with a square root is rounded up."""
    lower, upper = (end.bound for end in proved)
    if isinstance(upper, Surd):
        upper = ratio(floor(upper * _GRID) + 1, _GRID)
    has_debts = box.floor is None or box.floor < 0
    return max(lower, ZERO), upper if has_debts else min(upper, ONE)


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
