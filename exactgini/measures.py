"""What else a table proves: the best possible range of a share, a quantile or a poverty measure.

Each end is reached, or approached, by a population in which one group is split into two incomes
and all the others are flat. docs/measures.md has the formulas.

>>> data = GroupedData.from_means([1] * 5, [10, 20, 30, 45, 95])
>>> top_share(data, "1%")
Measure(name='top_share', at=Fraction(1, 100), lower=Fraction(19, 800), upper=Fraction(209, 800))
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from math import lcm
from typing import Any, Generic, Literal, NamedTuple

from .arithmetic import E, Number, exact, floor, free_symbols, is_rational, ratio
from .arithmetic.convert import exact_at
from .arithmetic.parsing import decimal_parts
from .arithmetic.public_types import Given
from .arithmetic.working import absolute, fraction
from .certificates.populations import NOT_ATTAINED, FinitePopulation, Stratum
from .errors import InputError, NotApplicableError, quoted
from .model import formulas
from .model.grouped_data import GroupedData, working
from .model.polygon import Point, Polygon, neighbours
from .values import Printable

__all__ = ["bottom_share", "headcount", "poverty_gap", "quantile", "top_share"]


class _End(NamedTuple):
    """It takes the poorest ``part`` of the people in ``group`` to be as poor as they can be."""

    value: Number
    group: int = 0
    part: Number = 0


Ends = tuple[_End, _End]


@dataclass(frozen=True)
class Measure(Printable, Generic[E]):
    """Every population with the table ``data`` has a value from ``lower`` to ``upper``."""

    name: str
    at: E
    lower: E
    upper: E
    data: GroupedData[E] = field(repr=False)

    def finite_population(
        self, epsilon: Given, side: Literal["lower", "upper"] = "upper"
    ) -> FinitePopulation[E]:
        """Whole people with this table, whose value is within ε of the bound on one side."""
        slack, at = exact_at(epsilon, "epsilon"), exact(self.at)
        if side not in ("lower", "upper") or slack < 0:
            raise InputError("side must be 'lower' or 'upper', and epsilon must not be negative")
        polygon, (ends, value) = _in_money(self.data), _KINDS[self.name]
        if self.data.symbols or not all(map(is_rational, polygon.widths)):
            raise NotApplicableError("whole people need rational sizes, and no free symbols")
        end = ends(polygon, at)[side == "upper"]
        for groups, people in _approaches(polygon, end):
            if absolute(value(people, at) - end.value) <= slack:
                size = lcm(*(fraction(h).denominator for h in people.widths))
                rows, show = zip(groups, people.widths, people.means), working(self.data).public
                return FinitePopulation(
                    tuple(Stratum(i, floor(h * size), show(x)) for i, h, x in rows)
                )
            if not slack and len(groups) > polygon.k + 1:
                break
        raise NotApplicableError(NOT_ATTAINED)


def bottom_share(data: GroupedData[E], p: Given) -> Measure[E]:
    """L(p): the share of all income that the poorest p of the people have."""
    return _at_rank("bottom_share", data, p)


def top_share(data: GroupedData[E], p: Given) -> Measure[E]:
    """1 − L(1 − p): the share of all income that the richest p of the people have."""
    return _at_rank("top_share", data, p)


def quantile(data: GroupedData[E], p: Given) -> Measure[E]:
    """The lowest income at or below which lie at least p of the people."""
    return _at_rank("quantile", data, p)


def headcount(data: GroupedData[E], line: Given) -> Measure[E]:
    """The share of people whose income is strictly below the line."""
    return _at_line("headcount", data, line)


def poverty_gap(data: GroupedData[E], line: Given) -> Measure[E]:
    """The mean of max(0, 1 − income/line) over all the people."""
    return _at_line("poverty_gap", data, line)


_WORDS: dict[str, Callable[[GroupedData[Any], Given], Measure[Any]]] = {
    "bottom": bottom_share,
    "top": top_share,
    "quantile": quantile,
    "headcount": headcount,
    "gap": poverty_gap,
}


class Request(NamedTuple):
    """A text such as ``top=1%``. A line that is no number names a ``column``."""

    compute: Callable[[GroupedData[Any], Any], Measure[Any]]
    at: Number | None
    column: str = ""

    @classmethod
    def of(cls, text: str) -> "Request":
        word, _, value = map(str.strip, text.partition("="))
        if word not in _WORDS or not value:
            raise InputError(
                f"{quoted(text)} is no measure; write top=1%, bottom=40%, quantile=0.5, "
                "headcount=LINE or gap=LINE"
            )
        if word not in ("headcount", "gap"):
            return cls(_WORDS[word], _rank(value))
        is_number = decimal_parts(value) or not any(map(str.isalpha, value))
        return (
            cls(_WORDS[word], _line(value, word == "gap"))
            if is_number
            else cls(_WORDS[word], None, value)
        )


def _rank(p: Given) -> Number:
    is_percent = isinstance(p, str) and p.strip().endswith("%")
    rank = (
        exact_at(str(p).strip()[:-1], "the rank") / 100 if is_percent else exact_at(p, "the rank")
    )
    if free_symbols(rank) or not 0 < rank < 1:
        raise InputError(
            f"the rank must lie between 0 and 1, as 0.01 or '1%' does; not {quoted(p)}"
        )
    return rank


def _line(line: Given, divides: bool) -> Number:
    amount = exact_at(line, "the line")
    if free_symbols(amount) or (divides and amount <= 0):
        raise InputError(f"the line must be a number{' above 0' * divides}, not {quoted(line)}")
    return amount


def _in_money(data: GroupedData) -> Polygon:
    table = working(data)
    return table.scaled.rescaled(ratio(1, table.scaled.p[-1]), table.units[1])


def _measure(name: str, data: GroupedData[E], at: Number, values: list[Number]) -> Measure[E]:
    lower, upper = map(working(data).public, values)
    return Measure(name, working(data).public(at), lower, upper, data)


def _at_line(name: str, data: GroupedData[E], line: Given) -> Measure[E]:
    polygon, amount = _in_money(data), _line(line, name == "poverty_gap")
    if working(data).is_relative:
        raise InputError(
            "a poverty line beside income shares needs the overall mean: give --overall-mean "
            "(mean= in Python)"
        )
    if data.symbols:
        raise NotApplicableError("a poverty line needs numbers; substitute values with subs first")
    return _measure(name, data, amount, [x.value for x in _KINDS[name][0](polygon, amount)])


def _at_rank(name: str, data: GroupedData[E], p: Given) -> Measure[E]:
    polygon, rank = _in_money(data), _rank(p)
    if not any(map(free_symbols, polygon.p)):
        return _measure(name, data, rank, [x.value for x in _KINDS[name][0](polygon, rank)])
    import sympy

    from .arithmetic.terms import expression

    q, in_group = 1 - rank if name == "top_share" else rank, _IN_GROUP[name]
    cases = []  # the group that holds the rank depends on the symbols
    for i, end in enumerate(polygon.p[1:], 1):
        cases.append((in_group(polygon, i, q), expression(q) < expression(end)))
        if i <= polygon.k:
            cases.append((in_group(polygon, i, end), sympy.Eq(expression(q), expression(end))))
    sides = (
        sympy.Piecewise(*((expression(x[j].value), where) for x, where in cases)) for j in (0, 1)
    )
    return Measure(name, working(data).public(rank), next(sides), next(sides), data)


def _split(polygon: Polygon, i: int, x: Number) -> tuple[Number, Number]:
    """The extreme means of the poorest x of group i, and of its rest."""
    lows, highs = neighbours(polygon)
    h = polygon.h[i]
    least, most = formulas.parted_means(lows[i - 1], highs[i - 1], h * polygon.beta[i], x, h - x)
    assert least is not None and most is not None, "a group with neither floor nor cap is refused"
    return least, most


def _bottom(polygon: Polygon, i: int, q: Number) -> Ends:
    x = q - polygon.p[i - 1]
    means = _split(polygon, i, x)[0] if q != polygon.p[i] else polygon.beta[i], polygon.beta[i]
    least, most = (ratio(polygon.L[i - 1] + x * mean, polygon.L[-1]) for mean in means)
    return _End(least, i, x), _End(most)


def _top(polygon: Polygon, i: int, q: Number) -> Ends:
    least, most = _bottom(polygon, i, q)
    return most._replace(value=1 - most.value), least._replace(value=1 - least.value)


def _quantile(polygon: Polygon, i: int, q: Number) -> Ends:
    x, mean, low = q - polygon.p[i - 1], polygon.beta[i], neighbours(polygon)[0][i - 1]
    least, most = _split(polygon, i, x)
    if q != polygon.p[i]:
        return _End(least, i, x), _End(most, i, x)
    # The top of the group. It can rise only if someone in the group can fall.
    if low is not None and low != mean and free_symbols(mean - low):
        import sympy

        from .arithmetic.terms import expression

        is_flat = sympy.Eq(expression(mean), expression(low))
        most = exact(sympy.Piecewise((expression(mean), is_flat), (expression(most), True)))
    return _End(mean), _End(mean if low == mean else most, i, x)


def _headcount(polygon: Polygon, line: Number) -> Ends:
    """Only the two groups whose means enclose the line can be partly poor."""
    i, (lows, highs) = bisect_left(polygon.means, line), neighbours(polygon)
    least = most = _End(polygon.p[i])
    if i > 0 and ((high := highs[i - 1]) is None or high >= line):
        poor = polygon.h[i] * formulas.lower_share(lows[i - 1], polygon.beta[i], line)
        least = _End(polygon.p[i - 1] + poor, i, poor)
    if i <= polygon.k and ((low := lows[i]) is None or low < line) and highs[i] != line:
        poor = polygon.h[i + 1] * formulas.lower_share(line, polygon.beta[i + 1], highs[i])
        most = _End(polygon.p[i] + poor, i + 1, poor)
    return least, most


def _gap(polygon: Polygon, line: Number) -> Ends:
    """The gap is the greatest p − μL(p)/line, and so is found at a corner of the curve."""
    least = _End(_flat_gap(polygon, line))
    corners = enumerate(lowest_corners(polygon), 1)
    spread = (_End(p - ratio(L, line), i, p - polygon.p[i - 1]) for i, (p, L) in corners)
    return least, max(least, *spread, key=lambda end: end.value)


def _flat_gap(polygon: Polygon, line: Number) -> Number:
    i = bisect_left(polygon.means, line)
    return polygon.p[i] - ratio(polygon.L[i], line)


def lowest_corners(polygon: Polygon) -> list[Point]:
    """With the polygon's own corners, these make the lower edge of all possible Lorenz curves."""
    return formulas.corners(polygon, zip(*neighbours(polygon)))


def _flat_share(polygon: Polygon, p: Number) -> Number:
    return ratio(polygon.height(p), polygon.L[-1])


_IN_GROUP = {"bottom_share": _bottom, "top_share": _top, "quantile": _quantile}
_KINDS: dict[str, tuple[Callable[[Polygon, Number], Ends], Callable[[Polygon, Number], Number]]] = {
    "bottom_share": (lambda t, p: _bottom(t, t.group_at(p), p), _flat_share),
    "top_share": (
        lambda t, p: _top(t, t.group_at(1 - p), 1 - p),
        lambda t, p: 1 - _flat_share(t, 1 - p),
    ),
    "quantile": (lambda t, p: _quantile(t, t.group_at(p), p), lambda t, p: t.beta[t.group_at(p)]),
    "headcount": (_headcount, lambda t, line: t.p[bisect_left(t.means, line)]),
    "poverty_gap": (_gap, _flat_gap),
}
"""For each measure its two ends, and its value where every group is flat."""


def _approaches(polygon: Polygon, end: _End) -> Iterator[tuple[list[int], Polygon]]:
    """The flat population; then ones that split the end's group ever nearer to its part."""
    i, groups, widths, means = (
        end.group,
        list(range(1, polygon.k + 2)),
        polygon.widths,
        polygon.means,
    )
    yield groups, polygon
    for step in (ratio(polygon.h[i], 2**2**n) for n in count()):
        near = end.part if is_rational(end.part) else floor(end.part / step) * step
        for x in (x for x in (near, near - step, near + step) if 0 < x < polygon.h[i]):
            sizes = [*widths[: i - 1], x, polygon.h[i] - x, *widths[i:]]
            yield (
                sorted([*groups, i]),
                Polygon(sizes, [*means[: i - 1], *_split(polygon, i, x), *means[i:]]),
            )
