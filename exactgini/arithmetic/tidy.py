"""Working numbers as short, factored sympy expressions."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import sympy

from ..errors import InputError, quoted
from . import generators
from .convert import exact_at
from .generators import Polynomial
from .terms import Term, exported
from .working import Number

_REMEMBERED = 4096


def expression(x: Number) -> sympy.Expr:
    """The number factored, or as the sum that it came from if that is much shorter."""
    if not isinstance(x, Term):
        return sympy.Rational(int(x.numerator), int(x.denominator))
    if x.parts and 2 * _size(x) > 3 * sum(map(_shortest, x.parts)):
        result = sympy.Add(*map(expression, x.parts))
    elif x.bottom.is_constant() and not x.free_symbols:
        result = generators.as_sympy(x.top)
    else:
        (a, top), (b, bottom) = factors(x.top), factors(x.bottom)
        product = sympy.Mul(*(f**n for f, n in top), *(f**-n for f, n in bottom))
        result = a / b * product
    if not x.free_symbols:
        if len(exported) >= _REMEMBERED:
            exported.clear()
        exported[result] = x
    return result


def factors(polynomial: Polynomial) -> tuple[sympy.Rational, list[tuple[sympy.Expr, int]]]:
    """The content, and the irreducible factors with their powers, signed to read well."""
    constant, irreducible = polynomial.factor()
    content = sympy.Rational(int(constant.p), int(constant.q))
    found = []
    for factor, power in irreducible:
        formula = generators.as_sympy(factor)
        if _reads_negative(formula):
            formula, content = -formula, content * (-1) ** int(power)
        found.append((formula, int(power)))
    return content, found


def _reads_negative(formula: sympy.Expr) -> bool:
    """Prefer 1 − p to p − 1, and p₂ − p₁ to p₁ − p₂."""
    constant, rest = formula.as_coeff_Add()
    last = constant or rest.as_ordered_terms()[-1]
    return bool(last.could_extract_minus_sign())


def _size(x: Number) -> int:
    """The number of monomials in the factored form."""
    if not isinstance(x, Term):
        return 1
    return sum(len(f) for side in (x.top, x.bottom) for f, _ in side.factor()[1])


def _shortest(x: Number) -> int:
    parts = getattr(x, "parts", None)
    return min(_size(x), sum(map(_shortest, parts))) if parts else _size(x)


def substitution(
    symbols: Iterable[sympy.Symbol], values: Mapping[Any, Any]
) -> Callable[[Any], Any]:
    """A function that puts exact values, given by symbol or by name, into an expression."""
    replacements = {
        find_symbol(symbols, key): expression(exact_at(value, f"the value of {key}"))
        for key, value in values.items()
    }
    return lambda x: x.xreplace(replacements) if isinstance(x, sympy.Basic) else x


def find_symbol(symbols: Iterable[sympy.Symbol], key: Any) -> sympy.Symbol:
    for symbol in symbols:
        if str(symbol) == str(key):
            return symbol
    names = ", ".join(map(str, symbols)) or "none"
    raise InputError(f"the table has no symbol {quoted(key)}; it has: {names}")
