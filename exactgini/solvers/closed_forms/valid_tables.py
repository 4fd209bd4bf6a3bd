"""Where a table with free symbols is valid, and inequalities written to be read."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from ...arithmetic import Number, generators
from ...arithmetic.convert import exact_at
from ...arithmetic.substitution import find_symbol
from ...arithmetic.terms import Term, expression
from ...arithmetic.working import free_symbols, ratio, sign_of
from ...errors import InputError
from ...model.grouped_data import GroupedData
from ...model.polygon import Polygon, neighbours

Ranges = dict[sympy.Symbol, sympy.Set]


def requirements(polygon: Polygon) -> tuple[list[Number], list[Number]]:
    """What must be positive, and what must not be negative."""
    lows, highs = neighbours(polygon)
    weak = [mean - low for mean, low in zip(polygon.means, lows) if low is not None]
    weak += [high - mean for mean, high in zip(polygon.means, highs) if high is not None]
    return [*polygon.widths, polygon.p[-1], polygon.L[-1]], weak


def ranges(data: GroupedData, within: Mapping[Any, tuple[Any, Any]]) -> Ranges:
    """The interval that ``within`` gives to each symbol."""
    if not isinstance(within, Mapping):
        raise InputError("within must be a mapping, such as {t: (0, 1)}")
    found = {}
    for key, pair in within.items():
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"the range of {key} must be a pair (low, high)")
        ends = [
            open_end if x is None or x == open_end else expression(exact_at(x, f"within {key}"))
            for x, open_end in zip(pair, (-sympy.oo, sympy.oo))
        ]
        if not all(x.is_Rational or x.is_infinite for x in ends) or ends[0] > ends[1]:
            raise InputError(f"the range of {key} must be two rationals, the lower one first")
        found[find_symbol(data.symbols, key)] = sympy.Interval(*ends)
    return found


def allowed_range(symbol: sympy.Symbol, given: Ranges) -> sympy.Set:
    """The values that the symbol's sign assumptions and its given range leave."""
    low = 0 if symbol.is_nonnegative else -sympy.oo
    high = 0 if symbol.is_nonpositive else sympy.oo
    assumed = sympy.Interval(low, high, bool(symbol.is_positive), bool(symbol.is_negative))
    allowed = assumed & given.get(symbol, sympy.Reals)
    if allowed.is_empty:
        raise InputError(f"the range of {symbol} contradicts its assumptions")
    return allowed


class Domain:
    """The valid tables. It learns the signs of factors, to leave them out of later conditions."""

    def __init__(self, polygon: Polygon, given: Ranges) -> None:
        self._signs: dict[sympy.Expr, int] = {}
        self._divisors: set[sympy.Expr] = set()
        strict, weak = requirements(polygon)
        conditions = []
        for x in strict:
            conditions.append(self.relation(x, strict=True))
            sign, unknown = self._unknown_factors(x)
            if len(unknown) == 1 and unknown[0][1] % 2:
                self._signs[unknown[0][0]] = sign
        conditions += [self.relation(x) for x in weak]
        conditions += [sympy.Ne(f, 0) for f in self._divisors if f not in self._signs]
        conditions += [where.as_relational(symbol) for symbol, where in given.items()]
        self.condition = sympy.And(*conditions)
        if self.condition is sympy.false:
            raise InputError("the table is not valid for any values of its symbols")

    def _unknown_factors(self, x: Number) -> tuple[int, list[tuple[sympy.Expr, int]]]:
        """The sign of the factors whose signs are known, and the others with their powers."""
        if not isinstance(x, Term):
            return sign_of(x), []
        (a, top), (b, bottom) = generators.factors(x.top), generators.factors(x.bottom)
        self._divisors.update(factor for factor, _ in bottom)
        sign, unknown = int(sympy.sign(a * b)), []
        for factor, power in top + [(factor, 1) for factor, power in bottom if power % 2]:
            known = self._signs.get(factor) or _constant_sign(factor)
            if known is None:
                unknown.append((factor, power))
            else:
                sign *= known**power
        return sign, unknown

    def relation(self, x: Number, strict: bool = False) -> Any:
        """``x ≥ 0``, or ``x > 0``, on this domain and without a denominator."""
        sign, unknown = self._unknown_factors(x)
        product = sign * sympy.Mul(*(factor**power for factor, power in unknown))
        parts = sympy.Add.make_args(product)
        right = -sympy.Add(*(part for part in parts if part.could_extract_minus_sign()))
        return (sympy.Gt if strict else sympy.Ge)(product + right, right).canonical


def _constant_sign(factor: sympy.Expr) -> int | None:
    if not factor.free_symbols:
        return sign_of(exact_at(factor, "a constant"))
    return 1 if factor.is_positive else -1 if factor.is_negative else None


def is_generic(polygon: Polygon, symbols: Sequence[sympy.Symbol], given: Ranges) -> bool:
    """Whether there are symbols enough for each gap and each unknown width, and no ranges."""
    widths = sum(bool(free_symbols(ratio(h, polygon.p[-1]))) for h in polygon.widths)
    is_free = not (given or any(x.is_nonnegative for x in symbols))
    return is_free and polygon.is_papers_setting and len(symbols) >= polygon.k + max(widths - 1, 0)
