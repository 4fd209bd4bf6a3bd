"""Polynomial rings whose variables stand for sympy atoms, such as t, √2 and log 3.

FLINT does the polynomial arithmetic: sympy's own gcd is too slow for the recursive solver.
"""

from functools import cache
from itertools import compress, count
from typing import Any

import sympy
from flint import arb, fmpq, fmpq_mpoly_ctx

from . import intervals
from .working import Number, fraction

Polynomial = Any
Ring = Any

_MOST_SQUARE_ROOTS = 5
_counter = count()
_names: dict[sympy.Expr, str] = {}
_atoms: dict[str, sympy.Expr] = {}


def variable(atom: sympy.Expr) -> Polynomial:
    """The atom as a polynomial in the ring of that one variable."""
    name = _names.setdefault(atom, f"g{next(_counter):09}")
    _atoms[name] = atom
    return fmpq_mpoly_ctx.get((name,), "lex").gen(0)


@cache
def _join(first: tuple[str, ...], second: tuple[str, ...]) -> Ring:
    return fmpq_mpoly_ctx.get(tuple(sorted({*first, *second})), "lex")


def common_ring(first: Ring, second: Ring) -> Ring:
    return first if first is second else _join(first.names(), second.names())


def atoms(ring: Ring) -> list[sympy.Expr]:
    return [_atoms[name] for name in ring.names()]


def used_atoms(polynomial: Polynomial) -> list[sympy.Expr]:
    return [a for a, n in zip(atoms(polynomial.context()), polynomial.degrees()) if n > 0]


def coefficient(x: Number) -> Any:
    x = fraction(x)
    return fmpq(int(x.numerator), int(x.denominator))


@cache
def square_root_relations(names: tuple[str, ...]) -> list[Polynomial]:
    """The polynomials x² − p of a ring of a few square roots of primes; else nothing."""
    roots = [_atoms[name] for name in names]
    plain = all(r.is_Pow and r.exp == sympy.S.Half and r.base.is_prime for r in roots)
    if not plain or len(roots) > _MOST_SQUARE_ROOTS or not all(r.is_number for r in roots):
        return []
    ring = fmpq_mpoly_ctx.get(names, "lex")
    return [x * x - int(root.base) for x, root in zip(ring.gens(), roots)]


def lowest_terms(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Cancel a quotient. Among a few square roots, also clear them from its denominator."""
    ring = top.context()
    if relations := square_root_relations(ring.names()):
        top, bottom = _reduced(top, relations), _reduced(bottom, relations)
        for x in ring.gens():
            if bottom.is_constant():
                break
            conjugate = bottom.compose(*(-y if y == x else y for y in ring.gens()))
            if conjugate != bottom:
                top = _reduced(top * conjugate, relations)
                bottom = _reduced(bottom * conjugate, relations)
    elif not bottom.is_constant():
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
    if bottom.is_zero():
        raise ZeroDivisionError("division by an expression that is zero")
    lead = bottom.leading_coefficient()
    return top / lead, bottom / lead


def _reduced(polynomial: Polynomial, relations: list[Polynomial]) -> Polynomial:
    for relation in relations:
        polynomial %= relation
    return polynomial


def as_sympy(polynomial: Polynomial) -> sympy.Expr:
    symbols = atoms(polynomial.context())
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(int(c.p), int(c.q)),
                *(symbol ** int(n) for symbol, n in zip(symbols, powers) if n),
            )
            for powers, c in polynomial.terms()
        )
    )


def enclose(polynomial: Polynomial, bits: int) -> intervals.Ball:
    """A ball that contains the value of a polynomial in constants. Call it at that precision."""
    symbols = atoms(polynomial.context())
    balls: list[intervals.Ball] = [
        intervals.enclose(x, bits) if n > 0 else None for x, n in zip(symbols, polynomial.degrees())
    ]
    result = arb(0)
    for powers, c in polynomial.terms():
        term = arb(c)
        for ball, n in compress(zip(balls, powers), powers):
            term *= ball ** int(n)
        result += term
    return result


def evident_sign(polynomial: Polynomial) -> int | None:
    """+1 if the polynomial is visibly never negative, −1 if never positive, else None.

    This is the sign certificate: each factor is a square, or has coefficients of one sign
    on monomials that the symbols' assumptions make non-negative.
    """
    if sign := sign_of_coefficients(polynomial):
        return sign
    content, factors = polynomial.factor()
    sign = -1 if content < 0 else 1
    for factor, power in factors:
        if power % 2:
            sign *= sign_of_coefficients(factor)
    return sign or None


def sign_of_coefficients(polynomial: Polynomial) -> int:
    """±1 if no term can have the other sign, else 0."""
    signed = [i for i, a in enumerate(atoms(polynomial.context())) if not a.is_nonnegative]
    if signed and any(powers[i] % 2 for powers in polynomial.monoms() for i in signed):
        return 0
    signs = {1 if c > 0 else -1 for c in polynomial.coeffs()}
    return signs.pop() if len(signs) == 1 else 0


def factors(polynomial: Polynomial) -> tuple[sympy.Rational, list[tuple[sympy.Expr, int]]]:
    """The content, and the irreducible factors with their powers, signed to read well."""
    constant, irreducible = polynomial.factor()
    content = sympy.Rational(int(constant.p), int(constant.q))
    found = []
    for factor, power in irreducible:
        formula = as_sympy(factor)
        if _reads_negative(formula):
            formula, content = -formula, content * (-1) ** int(power)
        found.append((formula, int(power)))
    return content, found


def _reads_negative(formula: sympy.Expr) -> bool:
    """Prefer 1 − p to p − 1, and p₂ − p₁ to p₁ − p₂."""
    constant, rest = formula.as_coeff_Add()
    last = constant or (rest.as_ordered_terms()[-1] if rest.free_symbols else sympy.S.One)
    return bool(last.could_extract_minus_sign())


def denominators(polynomial: Polynomial) -> set[sympy.Expr]:
    """Its irreducible factors, in a form that does not depend on the ring."""
    return {factor for factor, _ in factors(polynomial)[1]}
