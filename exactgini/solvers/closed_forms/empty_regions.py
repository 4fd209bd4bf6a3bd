"""Whether inequalities between polynomials can hold together.

Each monomial counts as an unknown of its own, and z3 decides the linear problem that results.
That always ends, unlike its nonlinear solver. It may miss that a region is empty, which then stays.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

import sympy
import z3

from ...arithmetic.smtlib import applied, asserted, declared, linear_solver, weighted_sum

_LOGIC = {sympy.And: "and", sympy.Or: "or", sympy.Not: "not"}

Monomial = frozenset[tuple[sympy.Expr, sympy.Expr]]
"""Its factors with their powers."""
Polynomial = Mapping[Monomial, sympy.Rational]


@lru_cache(maxsize=4096)
def _polynomial(x: sympy.Expr) -> Polynomial:
    terms = sympy.expand(x).as_coefficients_dict().items()
    return {frozenset(() if m == 1 else m.as_powers_dict().items()): c for m, c in terms}


def _times(monomial: Monomial, symbol: sympy.Expr) -> Monomial:
    powers = dict(monomial)
    return frozenset((powers | {symbol: powers.get(symbol, sympy.S.Zero) + 1}).items())


class _RegionProblem:
    """The linear problem, as SMT-LIB text."""

    def __init__(self, conditions: Sequence[Any], strictly: bool) -> None:
        self._unknowns: dict[Monomial, str] = {frozenset(): "1"}
        self._strictly = strictly
        self._facts: list[str] = []
        self._sides: set[sympy.Expr] = set()
        self._facts.extend([self._condition(x) for x in conditions])
        symbols = {s for side in self._sides for s in side.free_symbols if s.is_nonnegative}
        for side, symbol in product(self._sides, symbols):  # a positive factor keeps a sign
            multiple = {_times(m, symbol): c for m, c in _polynomial(side).items()}
            if multiple.keys() <= self._unknowns.keys():
                f, s, both = map(self._sum, (_polynomial(side), _polynomial(symbol), multiple))
                same = (applied("==", applied(op, f, 0), applied(op, both, 0)) for op in "><")
                self._facts.append(applied("=>", applied(">", s, 0), applied("and", *same)))

    def __str__(self) -> str:
        unknowns = (declared(x) for x in self._unknowns.values() if x != "1")
        return "".join([*unknowns, asserted("and", *self._facts)])

    def _condition(self, x: Any) -> str:
        if x.is_Relational:
            self._sides.add(side := x.lhs - x.rhs)
            return applied(x.rel_op, self._sum(_polynomial(side)), 0)
        if x.func in _LOGIC:
            return applied(_LOGIC[x.func], *map(self._condition, x.args))
        return "true" if x else "false"

    def _sum(self, polynomial: Polynomial) -> str:
        return weighted_sum((c, self._unknown(m)) for m, c in polynomial.items())

    def _unknown(self, monomial: Monomial) -> str:
        if monomial not in self._unknowns:
            x = self._unknowns[monomial] = f"x{len(self._unknowns)}"
            if all(s.is_Symbol and s.is_nonnegative and n.is_positive for s, n in monomial):
                open_ = [s for s, _ in monomial if not (s.is_positive or self._strictly)]
                zeros = applied("or", *(applied("==", self._sum(_polynomial(s)), 0) for s in open_))
                self._facts += applied(">=", x, 0), applied("==", applied("==", x, 0), zeros)
        return self._unknowns[monomial]


def is_empty(*conditions: Any, strictly: bool = False) -> bool:
    """Whether the conditions are shown not to hold together.

    ``strictly`` asks about the interior, where each ≤ is < and no symbol is at its limit.
    """
    problem = _RegionProblem([interior(x) if strictly else x for x in conditions], strictly)
    return _has_no_solution(str(problem))


@lru_cache(maxsize=1024)
def _has_no_solution(problem: str) -> bool:
    return bool(linear_solver(problem, z3.Context()).check() == z3.unsat)


def interior(condition: Any) -> Any:
    weak = condition.atoms(sympy.Ge, sympy.Le)
    return condition.xreplace({x: sympy.Gt(x.gts, x.lts, evaluate=False) for x in weak})


def needed(conditions: Sequence[Any], *given: Any) -> list[int]:
    """The positions of enough of the conditions to imply the rest. Long ones go first."""
    kept = list(range(len(conditions)))
    for i in sorted(kept, key=lambda i: -sympy.count_ops(conditions[i])):
        if is_empty(*given, *(conditions[j] for j in kept if j != i), ~conditions[i]):
            kept.remove(i)
    return kept


def covering(conditions: Sequence[Any], domain: Any) -> tuple[list[int], list[int]]:
    """The regions with an interior of their own; then those that add points only on ties."""
    main: list[int] = []
    ties: list[int] = []
    for kept in (main, ties):
        for i, condition in enumerate(conditions):
            new = [~conditions[j] for j in main + ties]
            if i in main or is_empty(domain, condition, strictly=kept is main):
                continue
            if not is_empty(domain, condition, *new, strictly=kept is main):
                kept.append(i)
    return main, ties
