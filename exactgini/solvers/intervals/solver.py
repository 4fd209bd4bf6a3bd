"""Bounds for tables whose figures are rounded, or known only to lie in intervals."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import Any

from ... import limits
from ...arithmetic import Number, exact, is_rational, ratio
from ...arithmetic import floor as whole_part
from ...arithmetic.columns import listed, listed_rows
from ...arithmetic.convert import as_fraction, exact_at
from ...arithmetic.forms import Form
from ...certificates.box_checker import LinearBound
from ...certificates.outer_bounds import OuterBounds, enclose, of_ends
from ...certificates.result import Bounds
from ...errors import InputError, quoted
from ...model import construction
from ...model.grouped_data import table_of, working
from ...model.intervals.count_box import CountBox
from ...model.intervals.interval_table import IntervalTable
from ...model.intervals.mean_box import MeanBox, mean_box
from ...model.intervals.membership import lies_in
from ...model.pieces import Range, require
from ...model.polygon import Polygon
from ...model.validation import group_number, read_edges, shown
from .. import counts, linear
from ..chain import split_lengths
from . import linear_bounds
from .rounding_and_errors import probability

NEEDS_COUNTS = "a sample size goes with counts; beside incomes, give their standard errors"
SAMPLE_MEAN = (
    "the overall mean is taken to have no sampling error. If it comes from the same sample, the "
    "bounds miss the truth more often than their level says; leave it out to keep that level"
)
SAMPLE_MEDIAN = (
    "the median is left out of the confidence bounds, as its sampling error is not known"
)


def outer_bounds(
    population: Iterable[Any],
    means: Iterable[Any] | None = None,
    *,
    income_shares: Iterable[Any] | None = None,
    mean: Any = None,
    edges: Any = None,
    floor: Any = 0,
    cap: Any = None,
    totals: bool = False,
    whole: Any = None,
    median: Any = None,
    sample_size: Any = None,
    confidence: Any = None,
) -> OuterBounds:
    """Rational bounds that hold for every population whose table lies in the given intervals.

    Each figure is an exact number or a pair ``(low, high)``; ``floor`` and ``cap`` are exact.
    A group that has a mean is taken to have people.

    Parameters
    ----------
    means, income_shares
        One of the two. With neither, or with ``means`` as ``{bracket: mean}`` for some brackets,
        the table is one of counts: it needs all its ``edges``, and may have a ``median``.
    whole
        The income shares, or the counts, sum to exactly this. Without it no sum is assumed.
    sample_size, confidence
        The counts are from a simple random sample of so many people. The level is 0.95 by default.
        A ``median`` is then left out, and a ``mean`` is taken as exact, each with a warning.
    totals
        Has no effect, and is kept for older programs: shares without ``whole`` need not sum to
        anything, so they are already treated as totals.

    Examples
    --------
    >>> outer_bounds([1, 1], [("0.9", "1.1"), 2])
    OuterBounds(lower=Fraction(9, 62), upper=Fraction(11, 29))
    """
    has_no_incomes = income_shares is None and (means is None or isinstance(means, Mapping))
    if (means is not None and income_shares is not None) or (has_no_incomes and edges is None):
        raise InputError("give either means or income_shares; or, for counts, the edges")
    sizes = _column(population, "population")
    known: dict[str, Any] = {
        "mean": None if mean is None else _range(mean, "the overall mean"),
        "floor": _exact(floor, "floor"),
        "cap": _exact(cap, "cap"),
        "whole": _exact(whole, "whole"),
    }
    if known["whole"] is not None and (
        known["whole"] <= 0 or not (has_no_incomes or means is None)
    ):
        raise InputError("whole is the positive sum of the income shares, or of the counts")
    if sample_size is None and confidence is not None:
        raise InputError("confidence goes with sample_size; for errors, use confidence_limits")
    if has_no_incomes:
        known["median"] = None if median is None else _range(median, "the median")
        box = _count_box(sizes, edges, means or {}, known)
        if sample_size is None:
            return of_counts(box)
        level = probability(95 if confidence is None else confidence, "confidence")
        for figure, text in ((box.mean, SAMPLE_MEAN), (box.median, SAMPLE_MEDIAN)):
            if figure:
                warnings.warn(text, stacklevel=2)
        return of_a_sample(box, exact_at(sample_size, "sample_size"), level)
    if sample_size is not None:
        raise InputError(NEEDS_COUNTS)
    if median is not None:
        raise InputError("median goes with counts; beside incomes, give it as an edge")
    income = _column(income_shares, "income share") if means is None else _column(means, "mean")
    pairs = read_edges(edges, len(sizes)).items()
    known["edges"] = {i: _range(pair, f"upper edge of group {i}") for i, pair in pairs}
    return solve(IntervalTable(sizes, income, means is not None, **known))


def _count_box(sizes: list[Range], edges: Any, means: Any, known: dict[str, Any]) -> CountBox:
    if isinstance(edges, Mapping):
        edges = [edges.get(i) for i in range(1, len(sizes))]
    groups = {group_number(i, len(sizes), "means"): x for i, x in means.items()}
    own = {i: _range(x, f"mean of bracket {i}") for i, x in groups.items()}
    return CountBox(tuple(sizes), tuple(_column(edges, "upper edge")), means=own, **known)


def of_counts(box: CountBox) -> OuterBounds:
    ends = counts.end(box.pieces, "lower"), counts.end(box.pieces, "upper")
    lower, upper = map(as_fraction, of_ends(box, ends))
    return OuterBounds(lower, upper, box, ends=ends)


def of_a_sample(box: CountBox, size: Number, level: Number) -> OuterBounds:
    """Confidence bounds, without the median. An effective size is rounded down."""
    if not is_rational(size) or size < 1:
        raise InputError(f"the sample size must be a number of people, not {shown(size)}")
    limits.require(whole_part(size), limits.SAMPLE_SIZE, "people in a sample")
    sampled = replace(box, median=None).sampled(whole_part(size), level)
    return replace(of_counts(sampled), confidence=as_fraction(level))


def _exact(value: Any, place: str) -> Number | None:
    return None if value is None else _range((value, value), place)[0]


def can_sum_to_its_whole(box: IntervalTable) -> bool:
    incomes = sum(box.columns[2], Form(0))
    return incomes.low <= (box.whole or 0) <= incomes.high and mean_box(box) is not None


def _check_sums(box: IntervalTable) -> None:
    """Refuse a whole or an overall mean that the other figures rule out."""
    if box.whole is not None and not can_sum_to_its_whole(box):
        raise InputError(
            f"the income shares cannot sum to {shown(box.whole)} within their intervals"
        )
    free = mean_box(replace(box, mean=None)) if box.income_is_mean and box.mean else None
    if free and box.mean:
        require(box.mean, *linear_bounds.mean_range(free), "the overall mean")


def _column(values: Any, name: str) -> list[Range]:
    return [_range(x, f"{name} of group {i}") for i, x in enumerate(listed_rows(values, name), 1)]


def _range(value: Any, place: str) -> Range:
    is_pair = isinstance(value, tuple | list) or getattr(value, "ndim", 0) > 0
    pair = listed(value, place) if is_pair else (value, value)
    if len(pair) != 2:
        raise InputError(f"{place}: {quoted(value)} must be a number or a pair (low, high)")
    low, high = (exact_at(x, place) for x in pair)
    if not (is_rational(low) and is_rational(high) and low <= high):
        raise InputError(f"{place}: the ends must be rational, and the lower one comes first")
    return low, high


def solve(box: IntervalTable) -> OuterBounds:
    """The outer bounds of a box, by the better of two methods.

    Linear bounds are optimal for exact sizes; affine ones are closer for rounded sizes.
    """
    polygon, means = box.polygon, mean_box(box)
    _check_sums(box)
    claims: tuple[LinearBound, ...] = ()
    witnesses: tuple[Bounds[Fraction], ...] = ()
    if means and linear_bounds.apply_to(means):
        (low, flattest), (high, steepest) = linear_bounds.lower(means), linear_bounds.upper(means)
        claims = low, high
        if not any(x.radius for x in box.columns[1]) and "income" not in box.cumulative:
            witnesses = _witnesses(box, means, (flattest, steepest))
            if not all(lies_in(box, working(x.data), sums_to_whole=True) for x in witnesses):
                witnesses = ()
    found = [(claims[0].bound, claims[1].bound)] if claims else []
    parts: Sequence[Number] = ()
    if not (witnesses and found == [(exact(witnesses[0].lower), exact(witnesses[1].upper))]):
        centre = _centre(polygon)
        parts = split_lengths(centre, linear.blocks(centre))
        try:
            found.append(enclose(polygon, parts))
        except InputError:
            if not claims:
                raise
            parts = ()
    best = max(x for x, _ in found), min(x for _, x in found)
    if parts and not witnesses and best == found[-1]:
        box, claims = replace(box, whole=None), ()
    return OuterBounds(
        as_fraction(best[0]), as_fraction(best[1]), box, tuple(parts), claims, witnesses
    )


def _witnesses(
    box: IntervalTable, means: MeanBox, tables: Sequence[list[Number]]
) -> tuple[Bounds[Fraction], ...]:
    """Tables of the box that come near its bounds.

    A witness must settle on one value for each edge, and on one unit of money.
    """
    narrow = box.narrowed()
    inner = mean_box(narrow)
    if inner is None or not linear_bounds.apply_to(inner):
        return ()
    if inner != means:
        tables = linear_bounds.lower(inner)[1], linear_bounds.upper(inner)[1]
    sizes, unit = [x.centre for x in box.columns[1]], narrow.unit(Form(narrow.whole or 1)).centre
    edges, floor, cap = narrow.known
    return tuple(
        linear.solve(
            table_of(
                construction.from_means(sizes, [ratio(m, unit) for m in own], edges, floor, cap)
            )
        )
        for own in tables
    )


def _centre(polygon: Polygon) -> Polygon:
    """The largest groups with the central means, nudged into order."""
    means: list[Number] = list(accumulate((Form.of(mean).centre for mean in polygon.means), max))
    floor = None if polygon.floor is None else min(Form.of(polygon.floor).centre, means[0])
    cap = None if polygon.cap is None else max(Form.of(polygon.cap).centre, means[-1])
    edges = {
        i: (max(Form.of(below).centre, means[i - 1]), min(Form.of(above).centre, means[i]))
        for i, (below, above) in polygon.edges.items()
    }
    return Polygon([Form.of(size).high for size in polygon.widths], means, floor, cap, edges)
