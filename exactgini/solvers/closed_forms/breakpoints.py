"""Run an algorithm on a one-parameter table, for every value of the parameter at once.

The algorithm runs on formulas, and each sign that it asks for is read off at a sample value.
Its answer then holds as far as the nearest roots of the polynomials it asked about. What is
left of the line gets a new sample.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sympy

from ...arithmetic import exact, generators, terms
from ...arithmetic.generators import Polynomial
from ...arithmetic.terms import expression
from ...errors import InputError, NotApplicableError
from ...model.grouped_data import GroupedData, working
from . import valid_tables

T = TypeVar("T")
_X = sympy.Symbol("x", complex=True)


@dataclass(frozen=True)
class Cell(Generic[T]):
    """An interval of the parameter, or a single point, on which one answer holds."""

    where: sympy.Set
    value: T


class _Root:
    """A real algebraic number, between two rationals that close in on demand."""

    def __init__(
        self, low: sympy.Expr, high: sympy.Expr, poly: sympy.Poly | None = None, index: int = 0
    ) -> None:
        self.low, self.high, self.poly, self.index = low, high, poly, index

    def __lt__(self, other: _Root) -> bool:
        while self is not other and self.low <= other.high and other.low <= self.high:
            if self.poly is None and other.poly is None:
                return False
            self.refine()
            other.refine()
        return bool(self.high < other.low)

    def refine(self) -> None:
        if self.poly is not None:
            self.low, self.high = self.poly.refine_root(self.low, self.high, steps=2)

    @property
    def value(self) -> sympy.Expr:
        return self.low if self.poly is None else sympy.rootof(self.poly, self.index)


class _Roots:
    """The real roots of polynomials. Equal irrational roots are one object."""

    def __init__(self) -> None:
        self._known: dict[tuple[Any, ...], list[_Root]] = {}

    def of(self, polynomial: Polynomial) -> Iterator[_Root]:
        for factor, _ in polynomial.factor()[1]:
            key = tuple((int(sum(powers)), int(c)) for powers, c in factor.terms())
            if key not in self._known:
                self._known[key] = self._isolate(sympy.Poly({(n,): c for n, c in key}, _X))
            yield from self._known[key]

    @staticmethod
    def _isolate(poly: sympy.Poly) -> list[_Root]:
        if poly.degree() == 1:
            root = -poly.TC() / poly.LC()
            return [_Root(root, root)]
        return [_Root(low, high, poly, i) for i, ((low, high), _) in enumerate(poly.intervals())]


class _SampleIsARoot(Exception):
    pass


def is_one_parameter(data: GroupedData) -> bool:
    """Whether every entry is a rational function of one symbol, with rational coefficients."""
    strict, weak = valid_tables.requirements(working(data).scaled)
    atoms = {atom for x in strict + weak for atom in getattr(x, "atoms", ())}
    return len(data.symbols) == 1 and atoms <= set(data.symbols)


def sweep(
    data: GroupedData, within: Mapping[Any, tuple[Any, Any]], run: Callable[[], T]
) -> tuple[list[Cell[T]], dict[sympy.Expr, GroupedData]]:
    """The open intervals on which the table is valid, and the valid tables at their ends."""
    (symbol,) = data.symbols
    allowed = valid_tables.allowed_range(symbol, valid_tables.ranges(data, within))
    strict, weak = valid_tables.requirements(working(data).scaled)
    roots, cells, breakpoints = _Roots(), [], {allowed.inf, allowed.sup}

    def guarded() -> list[T]:
        return [run()] if all(x > 0 for x in strict) and all(x >= 0 for x in weak) else []

    stack = [(_Root(allowed.inf, allowed.inf), _Root(allowed.sup, allowed.sup))]
    while stack:
        start, end = stack.pop()
        if not start < end:
            continue
        sample, asked, answer = _probe(symbol, start, end, guarded)
        near = [start, end, *{root for polynomial in asked for root in roots.of(polynomial)}]
        low, high = max(r for r in near if r < sample), min(r for r in near if sample < r)
        stack += [(start, low), (high, end)]
        breakpoints |= {low.value, high.value}
        cells += [(low, Cell(sympy.Interval.open(low.value, high.value), x)) for x in answer]
    tables = {x: _table_at(data, x) for x in breakpoints if x.is_finite and x in allowed}
    valid = {x: table for x, table in tables.items() if table is not None}
    if not cells and not valid:
        raise InputError(f"the table is not valid for any {symbol} in {allowed}")
    return [cell for _, cell in sorted(cells, key=lambda pair: pair[0])], valid


def _table_at(data: GroupedData, value: sympy.Expr) -> GroupedData | None:
    values = {data.symbols[0]: value}
    strict, _ = valid_tables.requirements(working(data).scaled)
    try:
        if all(exact(expression(x).xreplace(values)) > 0 for x in strict):
            return data.subs(values)
    except InputError:
        pass  # a pole, or means out of order
    return None


def _probe(
    symbol: sympy.Symbol, start: _Root, end: _Root, run: Callable[[], T]
) -> tuple[_Root, list[Polynomial], T]:
    """Run at a sample between two roots, and note the polynomials whose signs were asked for."""
    low, high = start.high, end.low
    if low.is_infinite:
        low = -1 if high.is_infinite else high - 2
    if high.is_infinite:
        high = low + 2
    sample = high
    while True:
        sample = sympy.Rational(low + sample, 2)
        asked: list[Polynomial] = []
        with suppress(_SampleIsARoot), terms.signs_from(_oracle(symbol, sample, asked)):
            return _Root(sample, sample), asked, run()


def _oracle(
    symbol: sympy.Symbol, sample: sympy.Rational, asked: list[Polynomial]
) -> Callable[[terms.Term], int]:
    """A function that gives each term's sign at the sample, and notes its polynomials."""
    point = generators.coefficient(exact(sample))

    def sign(term: terms.Term) -> int:
        if term.atoms != {symbol}:
            raise NotApplicableError(f"exact breakpoints need rational functions of {symbol}")
        value = (term.top * term.bottom)(*[point] * term.top.context().nvars())
        if value == 0:
            raise _SampleIsARoot
        asked.extend((term.top, term.bottom))
        return 1 if value > 0 else -1

    return sign


def merged(cells: Sequence[Cell[T]], points: Mapping[sympy.Expr, T]) -> list[Cell[T]]:
    """Give each point to a cell beside it, and join neighbours that have one answer.

    ``points`` are the ends at which the answer is continuous; an isolated one becomes a cell.
    """
    unused, result = dict(points), list[Cell[T]]()
    for cell in cells:
        low, high = cell.where.inf, cell.where.sup
        closed_low, closed_high = low in unused, high in unused
        last = result[-1].where if result and result[-1].value == cell.value else None
        if last is not None and last.sup == low and not last.right_open:
            low, closed_low = last.inf, not last.left_open
            result.pop()
        unused.pop(low, None)
        unused.pop(high, None)
        result.append(Cell(sympy.Interval(low, high, not closed_low, not closed_high), cell.value))
    return result + [Cell(sympy.FiniteSet(x), value) for x, value in unused.items()]


def piecewise(symbol: sympy.Symbol, cells: Sequence[Cell[sympy.Expr]]) -> sympy.Expr:
    return sympy.Piecewise(*((cell.value, condition(symbol, cell.where)) for cell in cells))


def condition(symbol: sympy.Symbol, where: sympy.Set) -> Any:
    if not isinstance(where, sympy.Interval):
        return sympy.Eq(symbol, where.inf)
    above = symbol > where.inf if where.left_open else symbol >= where.inf
    below = symbol < where.sup if where.right_open else symbol <= where.sup
    return sympy.And(*(side for side in (above, below) if not side.has(sympy.oo, -sympy.oo)))
