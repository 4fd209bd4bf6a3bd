"""Users' values for a table's symbols."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import sympy

from ..errors import InputError, quoted
from .convert import exact_at
from .terms import expression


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
