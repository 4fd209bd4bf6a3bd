"""``BracketBounds``: the answer for a table of counts, with its proof."""

from fractions import Fraction
from itertools import count

from ..arithmetic import INFINITY, Exact, Number, public, ratio
from ..arithmetic.convert import as_fraction, exact_at
from ..arithmetic.public_types import Given
from ..arithmetic.surds import Surd
from ..arithmetic.working import absolute
from ..errors import CertificateError, InputError, NotApplicableError, quoted
from ..model import formulas
from ..model.bracket_data import BracketData, pieces
from ..model.filling import Side
from ..model.grouped_data import GroupedData, working
from ..model.pieces import Ends
from ..model.polygon import Polygon
from ..values import Immutable, lazy
from . import bracket_checker, populations
from .bracket_checker import End
from .populations import ExtremalPopulation, FinitePopulation, Stratum


class BracketBounds(Immutable):
    """The optimal bounds for a ``BracketData``. An irrational ``upper`` is a sympy a + b√c."""

    _data: BracketData
    _method: str
    _ends: dict[Side, End]
    fine_upper: None = None

    def __init__(self, data: BracketData, method: str, lower: End, upper: End) -> None:
        self.__dict__.update(_data=data, _method=method, _ends={"lower": lower, "upper": upper})

    @property
    def data(self) -> BracketData:
        return self._data

    @property
    def method(self) -> str:
        return self._method

    @lazy
    def lower(self) -> Fraction:
        return as_fraction(self._ends["lower"].bound)

    @lazy
    def upper(self) -> Exact:
        return public(self._ends["upper"].bound)

    @lazy
    def delta(self) -> Exact:
        """``upper − lower``."""
        return public(self._ends["upper"].bound - self._ends["lower"].bound)

    @lazy
    def midpoint(self) -> Exact:
        """The mean of the two bounds. It means little if no mean or cap covers the top bracket."""
        return public(ratio(self._ends["lower"].bound + self._ends["upper"].bound, 2))

    @property
    def attained(self) -> bool:
        """True if some population has the Gini coefficient ``upper``; False for a supremum."""
        table, end = pieces(self._data), self._ends["upper"]
        owed = table.lows[0] is None and end.means[0] != table.highs[0]
        owned = table.highs[-1] is None and end.means[-1] != table.lows[-1]
        return not (end.escapes or owed or owned)

    @lazy
    def extremal(self) -> ExtremalPopulation[Exact]:
        """The population that attains ``upper``, or the limit of those that approach it."""
        return self._extremal("upper")

    @lazy
    def extremal_lower(self) -> ExtremalPopulation[Exact]:
        """The same for ``lower``."""
        return self._extremal("lower")

    def _ranges(self, side: Side, means: list[Number]) -> tuple[Ends, Ends]:
        """The incomes that each piece's people have."""
        table = pieces(self._data)
        if side == "lower":
            return [*means], [*means]
        if not table.overlaps:
            return table.lows, table.highs
        rows = zip(table.lows, means, table.highs)
        ends = [(m, m) if m in (low, high) else (low, high) for low, m, high in rows]
        return [low for low, _ in ends], [high for _, high in ends]

    def _extremal(self, side: Side) -> ExtremalPopulation[Exact]:
        """The population that has the bound on one side, or the limit of those that approach it."""
        table, end = pieces(self._data), self._ends[side]
        polygon = Polygon(table.widths, end.means)
        lows, highs = self._ranges(side, end.means)
        strata = [
            Stratum(table.groups[i - 1], public(ratio(size, table.p[-1])), public(income))
            for i, size, income in populations.at_the_ends(polygon, zip(lows, highs))
        ]
        if end.escapes and side == "lower":
            first = table.highs.index(None)
            strata[first:] = (x._replace(income=INFINITY) for x in strata[first:])
        if end.escapes:
            return ExtremalPopulation(tuple(strata), Fraction(side == "upper"), Fraction(0))
        owed, owned = formulas.escaping_income(polygon, (lows[0], highs[0]), (lows[-1], highs[-1]))
        return ExtremalPopulation(
            tuple(strata), *(public(ratio(x, polygon.L[-1])) for x in (owned, owed))
        )

    def finite_population(self, epsilon: Given, side: Side = "upper") -> FinitePopulation[Fraction]:
        """Whole people with this table and a Gini coefficient within ε of the bound on one side."""
        if side not in self._ends:
            raise InputError(f"side must be 'lower' or 'upper', not {quoted(side)}")
        table, end, slack = pieces(self._data), self._ends[side], exact_at(epsilon, "epsilon")
        is_limit = end.escapes or isinstance(end.bound, Surd)
        if slack < 0:
            raise InputError("epsilon must not be negative")
        if is_limit and not slack:
            raise NotApplicableError(populations.NOT_ATTAINED)
        for scale in (2**2**n for n in count()):
            means = self._near(side, scale)
            reached = bracket_checker.value(table, side, means)
            if 2 * absolute(end.bound - reached) <= slack:
                break
        lows, highs = self._ranges(side, means)
        edges = dict(enumerate(zip(highs, lows[1:]), 1))
        data = GroupedData.from_means(
            table.widths, means, edges=edges, floor=lows[0], cap=highs[-1]
        )
        slopes = [below for below, _ in working(data).polygon.edges.values()]
        people = populations.finite_population(data, slopes, reached, slack / 2)
        return FinitePopulation(
            tuple(x._replace(group=table.groups[x.group - 1]) for x in people.strata)
        )

    def _near(self, side: Side, scale: int) -> list[Number]:
        """Rational means that tend to those of the proof as the scale grows."""
        table, end = pieces(self._data), self._ends[side]
        means = [
            max(x.below(scale), low or 0) if isinstance(x, Surd) else x
            for x, low in zip(end.means, table.lows)
        ]
        if end.escapes:
            top = means[-1] + (scale if table.highs[-1] is None else ratio(table.highs[-1], scale))
            first = table.highs.index(None) if side == "lower" else len(means) - 1
            means[first:] = [top] * len(means[first:])
        return means

    def check(self) -> None:
        """Prove both bounds from their certificates, or raise ``CertificateError``."""
        for side, end in self._ends.items():
            bracket_checker.check(pieces(self._data), side, end)
        if (flat := self._ends["lower"].means) != sorted(flat):
            raise CertificateError("feasibility", "the means of the lower bound must rise")

    def _key(self) -> tuple[object, ...]:
        return self._data, self.lower, self.upper

    def __repr__(self) -> str:
        return f"BracketBounds(lower={self.lower}, upper={self.upper})"


def ends(result: BracketBounds) -> dict[Side, End]:
    """The way into a result for the other layers."""
    return result._ends
