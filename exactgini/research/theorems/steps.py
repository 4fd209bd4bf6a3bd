"""Steps of a proof, and the generic tables that they are carried out on.

In the texts, ``$…$`` marks mathematics for the renderers.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import sympy

from ...arithmetic import ZERO, Number, exact, is_rational, total
from ...arithmetic.terms import Term, expression
from ...model.polygon import Polygon

Kind = Literal["identity", "sign", "induction", "checked", "assumed"]
ASSEMBLED_K = 3


@dataclass(frozen=True)
class ProofStep:
    """``holds`` is None for a step taken on trust; ``formula`` is its sign certificate."""

    kind: Kind
    markup: str
    holds: bool | None
    formula: Any = None
    inequalities: tuple[Any, ...] = field(default=(), repr=False)
    """What a sign step claims, as sympy relations, for checking by other means."""

    @property
    def text(self) -> str:
        return self.markup.replace("$", "")


def assumed(text: str) -> ProofStep:
    return ProofStep("assumed", text, None)


def identity(text: str, *pairs: tuple[object, object], kind: Kind = "identity") -> ProofStep:
    """Each pair is equal as a rational function."""
    return ProofStep(kind, text, bool(pairs) and all(left == right for left, right in pairs))


def is_nonnegative(x: Number) -> bool:
    return x.evident_sign() == 1 if isinstance(x, Term) else x >= 0


def is_positive(x: Number) -> bool:
    return bool(x > 0 if is_rational(x) else expression(x).is_positive)


def sign(text: str, *values: Number, strict: bool = False) -> ProofStep:
    """Each value has a sign certificate. The first one is shown."""
    relation = sympy.Gt if strict else sympy.Ge
    claims = tuple(relation(expression(x), 0, evaluate=False) for x in values)
    holds = all(map(is_positive if strict else is_nonnegative, values))
    return ProofStep("sign", text, holds, claims[0], claims)


def induction(text: str, *cases: tuple[Number, Sequence[Number]]) -> ProofStep:
    """In each case the value is the sum of its pieces, and each piece has a sign certificate."""
    holds = all(x == total(pieces) and all(map(is_nonnegative, pieces)) for x, pieces in cases)
    claims = tuple(sympy.Ge(expression(x), 0, evaluate=False) for x, _ in cases)
    shown = sympy.Ge(sympy.Add(*map(expression, cases[0][1])), 0, evaluate=False)
    return ProofStep("induction", text, holds, shown, claims)


def _symbols(names: str, **assumptions: bool) -> list[Number]:
    return [exact(sympy.Symbol(name, **assumptions)) for name in names.split()]


def real(names: str) -> list[Number]:
    return _symbols(names, real=True)


def positive(names: str) -> list[Number]:
    return _symbols(names, positive=True)


def nonnegative(names: str) -> list[Number]:
    return _symbols(names, nonnegative=True)


def derivative(x: Number, symbol: Number) -> Number:
    return exact(sympy.diff(expression(x), expression(symbol)))


class Generic(NamedTuple):
    """A table and feasible slopes in h_i, a_i = β_i − β*_(i−1) and b_i = β*_i − β_i.

    A formula for one group reads only its neighbours and the point where it starts. So the first
    and last groups of a generic table stand for any number of groups below and above.
    """

    polygon: Polygon
    slopes: list[Number]
    a: list[Number]
    b: list[Number]


def generic(groups: int, zero: Iterable[str] = (), strict: bool = False) -> Generic:
    """The a_i and b_i are 0 if named in ``zero``; else positive if ``strict``, or non-negative."""

    def gap(name: str) -> Number:
        return ZERO if name in zero else (positive if strict else nonnegative)(name)[0]

    a: list[Number] = [ZERO, *(gap(f"a_{i}") for i in range(1, groups + 1))]
    b: list[Number] = [ZERO, *(gap(f"b_{i}") for i in range(1, groups))]
    means, slopes = [a[1]], []
    for i in range(1, groups):
        slopes.append(means[-1] + b[i])
        means.append(slopes[-1] + a[i + 1])
    widths = positive(" ".join(f"h_{i}" for i in range(1, groups + 1)))
    return Generic(Polygon(widths, means), slopes, a, b)


def assembled(strict: bool = False) -> list[Generic]:
    """Whole generic tables, on which the library's loops over groups are tested."""
    return [generic(k + 1, strict=strict) for k in range(1, ASSEMBLED_K + 1)]
