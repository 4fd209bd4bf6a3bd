"""Sympy's rational functions in z3, which knows nothing of our certificates."""

from functools import reduce
from operator import mul

import sympy as sp
import z3


def as_z3(x, names):
    if x.is_Rational:
        return z3.Q(x.p, x.q)
    if x.is_Symbol:
        return names[x]
    if x.is_Pow:
        return reduce(mul, [as_z3(x.base, names)] * int(x.exp))
    return (z3.Sum if x.is_Add else z3.Product)([as_z3(part, names) for part in x.args])


def z3_finds_exception(relation):
    """On the expanded numerator and denominator, so that z3 does not see our factors."""
    names = {s: z3.Real(s.name) for s in relation.free_symbols}
    top, bottom = (as_z3(sp.expand(x), names) for x in sp.fraction(sp.together(relation.lhs)))
    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", 200_000_000)
    solver.add([x > 0 if s.is_positive else x >= 0 for s, x in names.items() if s.is_nonnegative])
    wrong = (top <= 0, top >= 0) if isinstance(relation, sp.Gt) else (top < 0, top > 0)
    solver.add(z3.Or(z3.And(bottom > 0, wrong[0]), z3.And(bottom < 0, wrong[1])))
    return solver.check()
