"""Symbols and sums that are only shown."""

import sympy


class Letter(sympy.Symbol):  # type: ignore[misc]
    """Its name is in our own notation, such as β*_1, which the back ends set as mathematics."""


class Terms(sympy.Add):  # type: ignore[misc]
    """A sum that keeps its terms apart and in their order."""

    def __new__(cls, *terms: sympy.Expr, **_: object) -> sympy.Expr:
        return super().__new__(cls, *terms, evaluate=False)

    def as_ordered_terms(self, *_: object, **__: object) -> list[sympy.Expr]:
        return list(self.args)
