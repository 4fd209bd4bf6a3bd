"""Symbols that are only shown."""

import sympy


class Letter(sympy.Symbol):  # type: ignore[misc]
    """Its name is in our own notation, such as β*_1, which the back ends set as mathematics."""
