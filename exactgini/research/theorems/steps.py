"""Steps of a written proof, and the generic groups on which their algebra is checked.

In the texts, ``$…$`` marks mathematics for the renderers.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import sympy

from ...arithmetic import ZERO, FieldNumber, Number, exact
from ...arithmetic.infinity import Infinity
from ...arithmetic.terms import Term, expression
from ...arithmetic.written import Pieces, Written
from ...model.polygon import Polygon

Kind = Literal["identity", "sign", "argument", "checked", "formal", "z3"]


@dataclass(frozen=True)
class ProofStep:
    """``holds`` is None for a step that this run did not check. It displays ``name = formula``."""

    kind: Kind
    markup: str
    holds: bool | None
    name: str = ""
    formula: sympy.Basic | None = None
    inequalities: tuple[sympy.Basic, ...] = field(default=(), repr=False)
    """What a sign step claims, as sympy relations, for checking by other means."""
    pieces: Pieces = field(default=(), repr=False)
    """``markup`` again, if it has formulas in the running text, with those kept apart."""
    shown: Written | None = field(default=None, repr=False)
    """``formula`` as it is to be printed, if the order of its terms matters."""

    @property
    def text(self) -> str:
        return self.markup.replace("$", "")


def argument(text: str) -> ProofStep:
    """Reasoning that joins the algebra. Only Coq checks it."""
    return ProofStep("argument", text, None)


def identity(text: str, *pairs: tuple[Number | Infinity, Number], name: str = "") -> ProofStep:
    """Each pair is equal as a rational function. With a ``name``, the first pair is shown."""
    holds = bool(pairs) and all(left == right for left, right in pairs)
    return ProofStep("identity", text, holds, name, expression(pairs[0][1]) if name else None)


def is_nonnegative(x: Number) -> bool:
    return x.evident_sign() == 1 if isinstance(x, Term) else x >= 0


def sign(text: str, name: str, *values: Number, strict: bool = False) -> ProofStep:
    """Each value has a sign certificate. The first is shown."""
    formulas = list(map(expression, values))
    claims = tuple((sympy.Gt if strict else sympy.Ge)(x, 0, evaluate=False) for x in formulas)
    holds = all(x.is_positive for x in formulas) if strict else all(map(is_nonnegative, values))
    return ProofStep("sign", text, holds, name, formulas[0], claims)


def _symbols(names: str, **assumptions: bool) -> list[FieldNumber]:
    return [exact(sympy.Symbol(name, **assumptions)) for name in names.split()]


def real(names: str) -> list[FieldNumber]:
    return _symbols(names, real=True)


def positive(names: str) -> list[FieldNumber]:
    return _symbols(names, positive=True)


def nonnegative(names: str) -> list[FieldNumber]:
    return _symbols(names, nonnegative=True)


def derivative(x: Number, symbol: Number) -> FieldNumber:
    return exact(sympy.diff(expression(x), expression(symbol)))


class SymbolicGroups(NamedTuple):
    """A table and feasible slopes in h_i, a_i = β_i − β*_(i−1) and b_i = β*_i − β_i."""

    polygon: Polygon
    slopes: list[Number]
    a: list[Number]
    b: list[Number]


def generic(
    labels: Iterable[object], zero: Iterable[str] = (), strict: bool = False
) -> SymbolicGroups:
    """A group for each label. An a or b is 0 if named in ``zero``, else positive if ``strict``."""

    def gap(name: str) -> Number:
        return ZERO if name in zero else (positive if strict else nonnegative)(name)[0]

    labels = list(labels)
    a = [ZERO, *(gap(f"a_{i}") for i in labels)]
    b = [ZERO, *(gap(f"b_{i}") for i in labels[:-1])]
    means, slopes = [a[1]], []
    for i in range(1, len(labels)):
        slopes.append(means[-1] + b[i])
        means.append(slopes[-1] + a[i + 1])
    widths: list[Number] = [*positive(" ".join(f"h_{i}" for i in labels))]
    return SymbolicGroups(Polygon(widths, means), slopes, a, b)
