"""``Term``: an irrational or symbolic number with the operators of a rational."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from math import prod
from typing import Any

import sympy

from .. import limits
from ..errors import InputError, NotFiniteError, UndecidableError, quoted
from . import generators, intervals, special
from .generators import Polynomial
from .parsing import from_text
from .quotients import Quotient
from .working import (
    ONE,
    FieldNumber,
    Number,
    floor,
    fraction,
    free_symbols,
    is_rational,
    sign_of,
    total,
)

_FIRST_BITS = 128
_REMEMBERED = 4096
_MOST_DENOMINATORS = 3

_oracle: ContextVar[Callable[[Term], int] | None] = ContextVar("oracle", default=None)

_exported: dict[sympy.Expr, Term] = {}
"""Recent results. Sympy rewrites √2·√5 as √10, which would hide cancellations on their return."""


class Term(Quotient):
    """A quotient of polynomials in sympy atoms, in lowest terms.

    Comparisons of constants are rigorous or raise ``UndecidableError``. With free symbols,
    ``==`` means equal as formulas, and an order needs a sign that holds for all their values.
    """

    def __init__(self, top: Polynomial, bottom: Polynomial) -> None:
        self.top, self.bottom = generators.lowest_terms(top, bottom)
        self.parts: list[Number] = []

    def _like(self, top: Polynomial, bottom: Polynomial) -> Any:
        return Term(top, bottom)

    def __add__(self, other: Number) -> FieldNumber:
        return other + self if isinstance(other, _Sum) else super().__add__(other)

    def written_as(self, parts: list[Number]) -> Term:
        """The same number, remembering that it is this sum, which may be shorter to write."""
        if len(parts) < 2:
            return self
        term = object.__new__(Term)
        term.__dict__.update(self.__dict__, parts=parts)
        return term

    def left_apart(self, parts: list[Number]) -> FieldNumber | None:
        """A ``_Sum``, if the parts are constants whose common denominator would be huge."""
        flat = [y for x in parts for y in (x.parts if isinstance(x, _Sum) else [x])]
        terms = [x for x in flat if isinstance(x, Term)]
        unlike = {str(x.bottom) for x in terms if not x.bottom.is_constant()}
        is_large = len(unlike) > _MOST_DENOMINATORS and not any(x.free_symbols for x in terms)
        return _Sum(flat) if is_large else None

    @property
    def atoms(self) -> set[sympy.Expr]:
        return {*generators.used_atoms(self.top), *generators.used_atoms(self.bottom)}

    @cached_property
    def free_symbols(self) -> set[sympy.Symbol]:
        return {symbol for atom in self.atoms for symbol in atom.free_symbols}

    @cached_property
    def _rough(self) -> tuple[Number, Number] | None:
        """A first enclosure. It settles most comparisons, and is cheaper than a difference."""
        return None if self.free_symbols else self._enclosure(_FIRST_BITS)

    def _sign_against(self, other: Number) -> int:
        mine, theirs = self._rough, other._rough if isinstance(other, Term) else (other, other)
        if mine and theirs and (mine[0] > theirs[1] or mine[1] < theirs[0]):
            return 1 if mine[0] > theirs[1] else -1
        difference = self - other if isinstance(other, Term) or other != 0 else self
        if isinstance(difference, Term):
            return difference.sign()
        return sign_of(difference)

    def __lt__(self, other: Number) -> bool:
        return self._sign_against(other) < 0

    def __le__(self, other: Number) -> bool:
        return self._sign_against(other) <= 0

    def __gt__(self, other: Number) -> bool:
        return self._sign_against(other) > 0

    def __ge__(self, other: Number) -> bool:
        return self._sign_against(other) >= 0

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Term) or is_rational(other)):
            return False
        if self.free_symbols or getattr(other, "free_symbols", None):
            return not self - other
        return self._sign_against(other) == 0

    def __bool__(self) -> bool:
        return True if self._is_open() else self.sign() != 0

    def _is_open(self) -> bool:
        return _oracle.get() is None and bool(self.free_symbols)

    def _enclosure(self, bits: int) -> tuple[Number, Number] | None:
        with intervals.precision(bits):
            top, bottom = (generators.enclose(side, bits) for side in (self.top, self.bottom))
            return intervals.endpoints(top / bottom)

    def _enclosures(self) -> Iterator[tuple[Number, Number]]:
        bits = _FIRST_BITS
        while bits <= limits.SIGN_BITS:
            if ends := self._rough if bits == _FIRST_BITS else self._enclosure(bits):
                yield ends
            bits *= 2

    def sign(self) -> int:
        """−1, 0 or 1: by intervals at rising precision, and an exact test for zero."""
        if self.free_symbols:
            return self._symbolic_sign()
        formula = separation = None
        for attempt, (low, high) in enumerate(self._enclosures()):
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
            if attempt == 1:
                formula = generators.as_sympy(self.top)
                if intervals.rewrites_to_zero(formula, thorough=False):
                    return 0
                separation = intervals.separation_bits(self._formula())
            if (
                separation is not None
                and separation < limits.SIGN_BITS
                and (high - low) * 2**separation < 1
            ):
                return 0
        if formula is not None and intervals.rewrites_to_zero(formula, thorough=True):
            return 0
        raise UndecidableError(
            f"cannot decide the sign of {quoted(self, 200)}: intervals of {limits.SIGN_BITS:,} "
            "bits do not separate it from 0, and it could not be proved to be 0. Simplify it."
        )

    def _symbolic_sign(self) -> int:
        if ask := _oracle.get():
            return ask(self)
        formula = self._formula()
        if formula.is_positive or formula.is_negative:
            return 1 if formula.is_positive else -1
        raise UndecidableError(
            f"the sign of {quoted(formula, 200)} depends on its free symbols; substitute values"
        )

    def evident_sign(self) -> int | None:
        """±1 if a sign certificate shows the term never to have the other sign, else None."""
        signs = [generators.evident_sign(self.top), generators.evident_sign(self.bottom)]
        return signs[0] * signs[1] if signs[0] and signs[1] else None

    def surely_negative(self) -> bool:
        return bool(self._formula().is_negative) if self._is_open() else self.sign() < 0

    def extreme(self, other: Number, largest: bool) -> Number:
        difference = self - other if largest else other - self
        if not isinstance(difference, Term) or not difference._is_open():
            return self if difference >= 0 else other
        if sign := difference.evident_sign():
            return self if sign > 0 else other
        return lift(
            (sympy.Max if largest else sympy.Min)(
                expression(self), expression(other), evaluate=False
            )
        )

    def __floor__(self) -> int:
        if self.free_symbols:
            raise InputError("an expression with free symbols has no digits; substitute values")
        for low, high in self._enclosures():
            if high - low < fraction(1, 2**32):
                above = floor(high)
                return above if floor(low) == above or self >= above else above - 1
        raise UndecidableError(f"{quoted(self)} needs more than {limits.SIGN_BITS:,} bits")

    def _formula(self) -> sympy.Expr:
        return generators.as_sympy(self.top) / generators.as_sympy(self.bottom)

    def __repr__(self) -> str:
        return str(self._formula())

    def __reduce__(self) -> tuple[Any, ...]:
        return lift, (self._formula(),)


class _Sum(Term):
    """A sum of constants that is put over one denominator only if nothing else will do."""

    def __init__(self, parts: list[Number]) -> None:
        self.parts = parts

    def __getattr__(self, name: str) -> Polynomial:
        if name not in ("top", "bottom"):
            raise AttributeError(name)
        whole = sum(self.parts)
        one = next(x for x in self.parts if isinstance(x, Term)).top ** 0
        term = whole if isinstance(whole, Term) else Term(one * generators.coefficient(whole), one)
        self.top, self.bottom = term.top, term.bottom
        return getattr(self, name)

    @property
    def atoms(self) -> set[sympy.Expr]:
        return {atom for x in self.parts if isinstance(x, Term) for atom in x.atoms}

    def __add__(self, other: Number) -> FieldNumber:
        if free_symbols(other):
            return ONE * other + sum(self.parts)
        return _Sum([*self.parts, *(other.parts if isinstance(other, _Sum) else [other])])

    def __mul__(self, other: Number) -> FieldNumber:
        return (
            _Sum([x * other for x in self.parts])
            if is_rational(other) and other
            else super().__mul__(other)
        )

    def __truediv__(self, other: Number) -> FieldNumber:
        return self * (ONE / other)

    def __neg__(self) -> FieldNumber:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def _enclosure(self, bits: int) -> tuple[Number, Number] | None:
        ends = [x._enclosure(bits) if isinstance(x, Term) else (x, x) for x in self.parts]
        known = [pair for pair in ends if pair]
        return (sum(x for x, _ in known), sum(x for _, x in known)) if all(ends) else None

    def sign(self) -> int:
        """The sign. Parts whose denominators share a factor may cancel, so are added first."""
        if self._rough and (self._rough[0] > 0 or self._rough[1] < 0):
            return 1 if self._rough[0] > 0 else -1
        clusters: list[tuple[set[sympy.Expr], Number]] = []
        for part in self.parts:
            own = generators.denominators(part.bottom) if isinstance(part, Term) else set()
            for cluster in [x for x in clusters if x[0] & own or x[0] == own]:
                clusters = [x for x in clusters if x is not cluster]
                part += cluster[1]
            clusters.append(
                (generators.denominators(part.bottom) if isinstance(part, Term) else set(), part)
            )
        rest = sum(part for _, part in clusters)
        return rest.sign() if isinstance(rest, Term) else sign_of(rest)

    def _formula(self) -> sympy.Expr:
        return sympy.Add(*map(expression, self.parts))


def _atom(atom: sympy.Expr) -> Term:
    if atom.is_extended_real is False:
        raise InputError(f"{atom} is not a real number")
    x = generators.variable(atom)
    return Term(x, x.context().constant(1))


def _prime_powers(x: sympy.Rational) -> list[tuple[sympy.Integer, int]]:
    return [(sympy.Integer(p), n) for p, n in sympy.factorrat(x, limit=10_000).items()]


def without_floats(formula: sympy.Expr) -> sympy.Expr:
    """Each float becomes the decimal that it prints as."""
    return formula.xreplace({x: sympy.Rational(str(x)) for x in formula.atoms(sympy.Float)})


def lift(formula: sympy.Expr) -> FieldNumber:
    """A sympy expression as a working number.

    Roots and logarithms of rationals are split by prime, so that log(3/5) + log 5 is log 3.
    """
    if formula.is_Rational:
        return fraction(int(formula.p), int(formula.q))
    if formula in _exported:
        return _exported[formula]
    if formula.is_Float:
        return from_text(str(formula))
    if formula.is_infinite or formula is sympy.nan:
        raise NotFiniteError(f"{formula} is not a finite number")
    if formula.is_Add:
        return total(lift(part) for part in formula.args)
    if formula.is_Mul:
        return prod(map(lift, formula.args), start=ONE)
    if formula.has(sympy.Float):
        return lift(without_floats(formula))
    if formula.is_Pow and formula.exp.is_Rational:
        return _power(formula.base, formula.exp)
    if isinstance(formula, sympy.log) and formula.args[0].is_Rational and formula.args[0] > 0:
        return total(n * _atom(sympy.log(p)) for p, n in _prime_powers(formula.args[0]))
    plainer = special.plainer(formula)
    return _atom(formula) if plainer is None else lift(plainer)


def _power(base: sympy.Expr, exponent: sympy.Rational) -> FieldNumber:
    """A rational power of an expression, as a working number."""
    limits.require(abs(exponent.p), limits.EXPONENT, f"the exponent of {quoted(base)}")
    if exponent < 0:
        divisor = _power(base, -exponent)
        if not divisor:
            raise InputError(f"division by {quoted(base)}, which is zero")
        return ONE / divisor
    if exponent.is_Integer:
        return lift(base) ** int(exponent)
    root = sympy.Rational(1, exponent.q)
    if base.is_Integer and base > 0:
        powers = [(p, *divmod(n * exponent.p, exponent.q)) for p, n in _prime_powers(base)]
        return prod(
            (int(p**whole) * _atom(p**root) ** rest for p, whole, rest in powers), start=ONE
        )
    return _atom(base**root) ** int(exponent.p)


def expression(x: Number) -> sympy.Expr:
    """The number factored, or as the sum that it came from if that is much shorter."""
    if not isinstance(x, Term):
        rational = fraction(x)
        return sympy.Rational(int(rational.numerator), int(rational.denominator))
    if isinstance(x, _Sum) or (x.parts and 2 * _size(x) > 3 * sum(map(_shortest, x.parts))):
        result = sympy.Add(*map(expression, x.parts))
    elif x.bottom.is_constant() and not x.free_symbols:
        result = generators.as_sympy(x.top)
    else:
        (a, top), (b, bottom) = generators.factors(x.top), generators.factors(x.bottom)
        product = sympy.Mul(*(f**n for f, n in top), *(f**-n for f, n in bottom))
        result = a / b * product
    if not x.free_symbols:
        if len(_exported) >= _REMEMBERED:
            _exported.clear()
        _exported[result] = x
    return result


def _size(x: Number) -> int:
    """The number of monomials in the factored form."""
    if not isinstance(x, Term):
        return 1
    return sum(len(f) for side in (x.top, x.bottom) for f, _ in side.factor()[1])


def _shortest(x: Number) -> int:
    parts = x.parts if isinstance(x, Term) else None
    if isinstance(x, _Sum):
        return sum(map(_shortest, x.parts))
    return min(_size(x), sum(map(_shortest, parts))) if parts else _size(x)


@contextmanager
def signs_from(oracle: Callable[[Term], int]) -> Iterator[None]:
    """Within this block, let a function give the sign of each term that has free symbols."""
    token = _oracle.set(oracle)
    try:
        yield
    finally:
        _oracle.reset(token)
