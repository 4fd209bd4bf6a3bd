"""Sign certificates for a statement's formulas, on the generic table of one size.

Each quantity, on a tie too, is a limit of its values on nearby tables without ties. So a sign that
the generic formula has holds on every table on which the statement divides by no zero.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from math import prod

import sympy

from ...arithmetic import ONE, Number, exact, generators, ratio, total
from ...arithmetic.generators import Polynomial
from ...arithmetic.terms import Term
from ...errors import ExactGiniError
from ...model import formulas
from ...model.indexed import Indexed
from ..theorems.steps import generic, is_nonnegative, positive, real
from .tracing import Sealed, Untraceable, Value, traced

Known = dict[sympy.Symbol, Callable[[], Number]]


class _Table(Sealed):
    """Stands in for ``Quantities``, and for its ``data``. Each value is a symbol."""

    def __init__(self, groups: int) -> None:
        scaled, slopes, self._a, self._b = generic(range(1, groups + 1))
        self._polygon = polygon = scaled.normalised()
        self._slopes: list[Number] = [s * ratio(scaled.p[-1], scaled.L[-1]) for s in slopes]
        self._splits: list[Number] = [*real(" ".join(f"z_{i}" for i in range(1, groups))), ONE]
        self._known: Known = {}
        self._unbounded: set[sympy.Symbol] = set()
        self.data, self.k, self.mu = self, polygon.k, sympy.S.One
        self.p, self.L = self._row("p", 0, polygon.p), self._row("L", 0, polygon.L)
        self.beta = self._row("beta", 1, polygon.means)
        self.means, self.population = tuple(self.beta), tuple(self._row("h", 1, polygon.widths))
        self.slopes = self._row("slopes", 1, self._slopes)
        self.splits = self._row("splits", 1, self._splits)
        self.z, self.w = (
            self._row("z", 1, formulas.z(polygon)),
            self._row("w", 1, formulas.w(polygon)),
        )
        self.B = self._row("B", 1, formulas.finite_B(polygon))
        self._unbounded = {x.formula for x in list(self.B)[:-1]}
        self.delta_terms = self._row("Delta", 1, formulas.triangles(polygon, self._slopes))
        self.lower = self._value(partial(formulas.lower, polygon))
        self.delta = self._value(partial(formulas.delta, polygon, self._slopes))
        self._fine_gap = self._value(partial(formulas.fine_gap, polygon))
        self._dual = self._value(partial(formulas.dual, polygon, self._splits))
        self._best = self._value(self._delta_somewhere)
        self.fine_upper, self.upper = self.lower + self._fine_gap, self.lower + self._best

    def _value(self, compute: Callable[[], Number]) -> Value:
        symbol = sympy.Dummy(real=True)
        self._known[symbol] = cache(compute)
        return Value(symbol)

    def _row(self, name: str, first: int, values: Iterable[Number]) -> Indexed[Value]:
        return Indexed(name, first, (self._value(partial(total, [x])) for x in values))

    def _delta_somewhere(self) -> Number:
        """The optimal slopes are feasible, so Δ* is Δ at a second generic choice."""
        beta, slopes = self._polygon.beta, []
        for i in range(1, self.k + 1):
            s, t = positive(f"s_{i} t_{i}")
            slopes.append((s * beta[i] + t * beta[i + 1]) / (s + t))
        return formulas.delta(self._polygon, slopes)

    def quantity(self, name: str, *given: object) -> object:
        """A function of ``quantities`` on this table, at its own slopes or splits."""
        polygon, slopes = self._polygon, self._slopes
        last = tuple(map(id, given[-1])) if given and isinstance(given[-1], Iterable) else None
        if not given and name in ("lower", "fine_upper", "z", "w", "B"):
            return getattr(self, name)
        if name == "dual" and last in (tuple(map(id, self.splits)), tuple(map(id, self.z))):
            return self._dual if last == tuple(map(id, self.splits)) else self._fine_gap
        if last == tuple(map(id, self.slopes)):
            if name in ("delta", "delta_terms"):
                return getattr(self, name)
            if name == "vertices":
                axes = (self._row("", 1, x) for x in zip(*formulas.vertices(polygon, slopes)))
                return Indexed("vertex", 1, zip(*axes))
            if name in ("delta_left", "delta_right") and type(given[0]) is int:
                return self._value(partial(getattr(formulas, name), polygon, given[0], slopes))
        raise Untraceable(f"it calls quantities.{name} in a way that has no generic formula")

    def _number(self, x: sympy.Expr) -> Number:
        if x.is_Symbol and x not in self._known:  # the user's own: any real number of its sign
            signs = {name: True for name in ("positive", "nonnegative") if x.assumptions0.get(name)}
            self._known[x] = partial(exact, sympy.Dummy(real=True, **signs))
        if x.is_Symbol:
            return self._known[x]()
        if x.is_Add or x.is_Mul:
            return (sum if x.is_Add else prod)(map(self._number, x.args))
        if x.is_Pow and x.exp.is_Integer:
            power = self._number(x.base) ** abs(int(x.exp))
            return power if x.exp > 0 else ratio(1, power)
        if x.is_Rational:
            return exact(x)
        raise Untraceable("it is not a rational function of the table")

    def _weaker(self, formula: sympy.Expr) -> Iterator[sympy.Expr]:
        """Formulas that are at most this one, by 0 ≤ Δ ≤ Δ* ≤ D(z) for every z."""
        best, delta = self._best.formula, self.delta.formula
        ceilings = [self._fine_gap.formula, self._dual.formula, 1 - self.lower.formula]
        options = []
        for symbol, floors, above in (
            (best, [delta, 0], ceilings),
            (delta, [0], [best, *ceilings]),
        ):
            slope = formula.diff(symbol)
            if slope == 0 or slope.has(best, delta):
                options.append([symbol])
            else:
                rises, falls = (is_nonnegative(self._number(x)) for x in (slope, -slope))
                options.append([*(floors if rises else above if falls else []), symbol])
        for pair in product(*options):
            yield formula.xreplace(dict(zip((best, delta), map(sympy.S, pair))))

    def _is_positive(self, polynomial: Polynomial) -> bool:
        """Its terms have one sign. Some gap is positive, and each keeps one term from 0."""
        atoms = generators.atoms(polynomial.context())
        needs = [
            {a for a, n in zip(atoms, powers) if n and not a.is_positive}
            for powers in polynomial.monoms()
        ]
        gaps = [gap.free_symbols for gap in self._a + self._b if isinstance(gap, Term)]
        has_one_sign = generators.sign_of_coefficients(polynomial)
        return bool(has_one_sign) and all(any(need <= gap for need in needs) for gap in gaps)

    def _has_sign(self, formula: sympy.Expr, sign: str) -> bool:
        x = self._number(formula)
        if sign == ">=" or not is_nonnegative(x):
            return is_nonnegative(x)
        if formula.has(self._best.formula, *self._unbounded):
            return False  # a limit of positive values may be 0
        return all(map(self._is_positive, (x.top, x.bottom))) if isinstance(x, Term) else x > 0

    def proves(self, formula: sympy.Expr, sign: str) -> bool:
        if sign == "==":
            return not self._number(formula)
        return any(self._has_sign(x, sign) for x in self._weaker(formula))


def obstacle(statement: object, groups: int) -> str | None:
    """Why the statement is not proved for this size; None if it is, and "" if it is empty."""
    table = _Table(groups)
    try:
        stated = traced(statement, table)
        if not stated:
            return ""
        is_proved = all(table.proves(formula, sign) for formula, sign in stated)
    except Untraceable as reason:
        return str(reason)
    except (ZeroDivisionError, ExactGiniError):
        is_proved = False
    return None if is_proved else "no sign certificate was found"
