"""The special functions of income distributions: Arb's versions, and their plain values."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import arb


def _beta(regularized: bool) -> Callable[..., Any]:
    def between(a: Any, b: Any, start: Any, end: Any) -> Any:
        return end.beta_lower(a, b, regularized) - start.beta_lower(a, b, regularized)

    return between


FUNCTIONS: dict[Any, Callable[..., Any]] = {
    sympy.erf: arb.erf,
    sympy.erfinv: arb.erfinv,
    sympy.lowergamma: lambda a, x: x.gamma_lower(a),
    sympy.betainc: _beta(False),
    sympy.betainc_regularized: _beta(True),
    sympy.LambertW: lambda x, branch=0: (
        x.lambertw(-(branch == -1)) if branch in (0, -1) else arb.nan()
    ),
}


def plainer(x: sympy.Expr) -> sympy.Expr | None:
    """The same value in fewer functions, so that equal values cancel; None if there is none."""
    if isinstance(x, sympy.erfc):
        return 1 - sympy.erf(*x.args)
    if isinstance(x, sympy.acot | sympy.asec | sympy.acsc):
        inverse = {sympy.acot: sympy.atan, sympy.asec: sympy.acos, sympy.acsc: sympy.asin}
        return inverse[x.func](1 / x.args[0])
    if isinstance(x, sympy.sec | sympy.csc):
        return 1 / (sympy.cos if x.func is sympy.sec else sympy.sin)(x.args[0])
    if isinstance(x, sympy.erfcinv):
        return sympy.erfinv(1 - x.args[0])
    if isinstance(x, sympy.uppergamma):
        return sympy.gamma(x.args[0]) - sympy.lowergamma(*x.args)
    if isinstance(x, sympy.beta):
        return x.rewrite(sympy.gamma)
    if isinstance(x, sympy.betainc | sympy.betainc_regularized):
        a, b, start, end = x.args
        if start == end:
            return sympy.S.Zero
        if (start, end) == (0, 1) and a.is_positive and b.is_positive:
            return sympy.beta(a, b) if isinstance(x, sympy.betainc) else sympy.S.One
    return None
