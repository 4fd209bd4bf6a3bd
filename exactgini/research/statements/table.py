"""What a user's statement is given."""

from functools import cached_property

import sympy

from ... import quantities
from ...model.grouped_data import table_of, working
from ...model.indexed import Indexed
from ...model.working_table import WorkingTable
from ..theorems.cases import Case


class Quantities:
    """One table with feasible slopes and splits, in sympy values and with the paper's indices.

    ``data``, ``slopes`` and ``splits`` can be passed to the functions of ``exactgini.quantities``.
    """

    def __init__(self, case: Case) -> None:
        self.data = table_of(WorkingTable[sympy.Expr](case.polygon, symbolic=True))
        self.k = case.polygon.k
        self._case = case

    p = property(lambda self: self.data.p)
    L = property(lambda self: self.data.L)
    beta = property(lambda self: self.data.beta)
    z = cached_property(lambda self: quantities.z(self.data))
    w = cached_property(lambda self: quantities.w(self.data))
    B = cached_property(lambda self: quantities.B(self.data))
    lower = cached_property(lambda self: quantities.lower(self.data))
    fine_upper = cached_property(lambda self: quantities.fine_upper(self.data))
    delta = cached_property(lambda self: quantities.delta(self.data, self.slopes))
    delta_terms = cached_property(lambda self: quantities.delta_terms(self.data, self.slopes))

    @cached_property
    def slopes(self) -> Indexed[sympy.Expr]:
        return working(self.data).indexed("slopes", 1, self._case.slopes)

    @cached_property
    def splits(self) -> Indexed[sympy.Expr]:
        return working(self.data).indexed("splits", 1, self._case.splits)

    @cached_property
    def upper(self) -> sympy.Expr:
        return sympy.Rational(self._case.optimum.upper)
