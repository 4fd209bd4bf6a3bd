"""Whether a quotient of polynomials is evidently not negative, given that some others are not."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import sub
from typing import Any, NamedTuple

import sympy

from ....arithmetic import ZERO, Number, generators, is_rational
from ....arithmetic.generators import Polynomial
from ....arithmetic.terms import Term, expression
from ..clock import Clock
from . import smt

_MOST_TO_FACTOR = 3_000
_MOST_MULTIPLES = 1_500


class Certificate(NamedTuple):
    """The numerator, written so that its sign can be seen."""

    formula: sympy.Expr
    uses_cases: bool = False


def _sign(polynomial: Polynomial) -> int:
    if len(polynomial) > _MOST_TO_FACTOR:
        return generators.sign_of_coefficients(polynomial)
    return generators.evident_sign(polynomial) or 0


def is_evident(x: Any) -> bool:
    return bool(x >= 0) if is_rational(x) else _sign(x.top) * _sign(x.bottom) > 0


def coefficient_of(symbol: Any, x: Any) -> Number:
    """The slope of x in a symbol; 0 if x is not linear in it."""
    if is_rational(x) or not symbol.free_symbols <= x.free_symbols:
        return ZERO
    i = x.top.context().variable_to_index(symbol.top.context().names()[0])
    if x.bottom.degrees()[i] > 0 or x.top.degrees()[i] > 1:
        return ZERO
    return Term(x.top.derivative(i), x.bottom) + 0


def _is_never_zero(polynomial: Polynomial, gaps: Sequence[Any]) -> bool:
    """Its terms have one sign. Some gap is positive, and each gap keeps one term from 0."""
    atoms = generators.atoms(polynomial.context())
    needs = [
        {a for a, n in zip(atoms, powers) if n and not a.is_positive}
        for powers in polynomial.monoms()
    ]
    has_one_sign = generators.sign_of_coefficients(polynomial)
    return bool(has_one_sign) and all(any(x <= g.free_symbols for x in needs) for g in gaps)


def is_continuous(x: Any, gaps: Sequence[Any]) -> bool:
    return is_rational(x) or _is_never_zero(x.bottom, gaps)


def _numerator(x: Term) -> Polynomial:
    """A polynomial with the sign of x."""
    sign = _sign(x.bottom)
    return x.top * sign if sign else x.top * x.bottom


def certificate(
    x: Any, given: Sequence[Any], strict_in: Sequence[Any] | None, clock: Clock
) -> Certificate | None:
    """For x ≥ 0; or with ``strict_in``, the table's gaps, for x > 0."""
    if is_rational(x):
        holds = x >= 0 if strict_in is None else x > 0
        return Certificate(expression(x)) if holds else None
    numerator = _numerator(x)
    if _sign(numerator) > 0 and (strict_in is None or _is_never_zero(numerator, strict_in)):
        return Certificate(_factored(numerator))
    others = [_numerator(y) for y in given if not is_rational(y)]
    if not others:
        return None
    ring = reduce(generators.common_ring, (y.context() for y in [numerator, *others]))
    rest, *others = (y.project_to_context(ring) for y in [numerator, *others])
    parts = []
    for factor, other in zip(_multipliers(rest, others, clock), others):
        if not factor.is_zero():
            if generators.sign_of_coefficients(factor) <= 0:
                return None
            rest -= factor * other
            parts.append(sympy.Mul(_factored(factor), generators.as_sympy(other), evaluate=False))
    if strict_in is not None and not _is_never_zero(rest, strict_in):
        return None
    if not rest.is_zero():
        if generators.sign_of_coefficients(rest) <= 0:
            return None
        parts.append(_factored(rest))
    return Certificate(sympy.Add(*parts, evaluate=False), True)


def _factored(polynomial: Polynomial) -> sympy.Expr:
    if len(polynomial) > _MOST_TO_FACTOR:
        return generators.as_sympy(polynomial)
    content, factors = generators.factors(polynomial)
    return sympy.Mul(content, *(f**n for f, n in factors))


def _negative(polynomial: Polynomial) -> Iterator[tuple[int, ...]]:
    return (tuple(map(int, powers)) for powers, c in polynomial.terms() if c < 0)


def _multipliers(target: Polynomial, others: list[Polynomial], clock: Clock) -> list[Polynomial]:
    """z3 proposes a multiple of each other polynomial that takes away the negative terms."""
    ring, wanted = target.context(), list(_negative(target))
    shifts: set[tuple[int, tuple[int, ...]]] = set()
    for j, other in enumerate(others):
        for own in _negative(other):
            clock.check()
            quotients = (tuple(map(sub, powers, own)) for powers in wanted)
            shifts |= {(j, x) for x in quotients if min(x) >= 0}
    if not shifts or len(shifts) > _MOST_MULTIPLES:
        return []
    multiples = [(j, ring.term(1, powers)) for j, powers in sorted(shifts)]
    rows = {powers: [smt.number(c)] for powers, c in target.terms()}
    for i, (j, monomial) in enumerate(multiples):
        for powers, c in (monomial * others[j]).terms():
            rows.setdefault(powers, []).append(f"(* {smt.number(-c)} c{i})")
    lines = [f"(declare-const c{i} Real) (assert (>= c{i} 0))" for i in range(len(multiples))]
    lines += [f"(assert (>= (+ 0 {' '.join(row)}) 0))" for row in rows.values()]
    model = smt.linear("\n".join(lines), [], clock.left).model
    found = [ring.constant(0) for _ in others]
    for i, (j, monomial) in enumerate(multiples):
        found[j] = found[j] + monomial * generators.coefficient(model.get(f"c{i}", ZERO))
    return found
