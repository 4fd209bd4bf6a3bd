"""A user's own identity or inequality, judged like the paper's claims."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, SupportsIndex

import sympy

from ... import quantities
from ...arithmetic import Exact, Number, exact, ratio, total
from ...arithmetic.convert import count
from ...certificates.result import solution
from ...errors import ExactGiniError, InputError, PaperIndexError
from ...model import formulas
from ...model.grouped_data import table_of, working
from ...model.indexed import Indexed
from ...model.polygon import Polygon
from ...model.working_table import WorkingTable
from .instances import Instance, instances
from .steps import ProofStep, assumed, generic, is_nonnegative, is_positive, nonnegative
from .verdicts import Verdict, judge, search

_SIZE = 11
_MOST_GROUPS = 5


class Quantities:
    """One table with feasible slopes, in sympy values and with the paper's indices.

    ``data`` and ``slopes`` can be passed to any function of ``exactgini.quantities``.
    """

    def __init__(self, polygon: Polygon, slopes: list[Number], best: Callable[[], Number]) -> None:
        self.data = table_of(WorkingTable(polygon, symbolic=True))
        self.k = polygon.k
        self._slopes = slopes
        self._best = best

    p = property(lambda self: self.data.p)
    L = property(lambda self: self.data.L)
    beta = property(lambda self: self.data.beta)
    z = property(lambda self: quantities.z(self.data))
    w = property(lambda self: quantities.w(self.data))
    B = property(lambda self: quantities.B(self.data))
    lower = property(lambda self: quantities.lower(self.data))
    fine_upper = property(lambda self: quantities.fine_upper(self.data))
    delta = property(lambda self: quantities.delta(self.data, self.slopes))
    delta_terms = property(lambda self: quantities.delta_terms(self.data, self.slopes))

    @cached_property
    def slopes(self) -> Indexed[Exact]:
        return working(self.data).indexed("slopes", 1, self._slopes)

    @cached_property
    def upper(self) -> Exact:
        return working(self.data).public(
            total([formulas.lower(working(self.data).scaled), self._best()])
        )


def verify_statement(
    statement: Callable[[Quantities], Any],
    *,
    groups: Iterable[SupportsIndex] = (1, 2, 3, 4),
    name: str = "Your statement",
    seed: int = 0,
) -> Verdict:
    """Judge a function that maps a table's ``Quantities`` to a sympy relation, or a list of them.

    It is tried on exact tables with each number of ``groups``, and a proof is sought for each.

    >>> verify_statement(lambda t: t.lower <= t.upper, groups=[1, 2]).status
    'proved up to k'
    """
    counts = sorted({count(n, "each of groups") for n in groups})
    if not counts or not set(counts) <= set(range(1, _MOST_GROUPS + 1)):
        raise InputError(f"groups must be a list of numbers from 1 to {_MOST_GROUPS}")
    if not callable(statement):
        raise InputError("the statement must be a function, such as lambda t: t.lower <= t.upper")
    cases = chain.from_iterable(instances(seed, n, _SIZE) for n in counts)
    found = search(lambda case: _holds(statement, case), cases)
    steps: list[ProofStep] = []
    proved_to = None
    for n in [] if found.failure else counts:
        if n != counts[0] + len(steps) or not _proves(statement, n):
            break
        proved_to = n - 1
        text = f"For $k = {n - 1}$, on a generic table, wherever no denominator in it is 0."
        steps.append(ProofStep("sign", text, True))
    if steps:
        steps.append(assumed("The function does not branch on the table's values with == or !=."))
    tables = f"small and random tables of {', '.join(map(str, counts))} groups (seed {seed})"
    text = " ".join((statement.__doc__ or "As given by your function.").split())
    return judge(name, text.replace("$", ""), steps, found, tables, proved_to, counts[0] - 1)


def _relations(statement: Callable[[Quantities], Any], table: Quantities) -> Iterator[Any]:
    try:
        stated = statement(table)
        stated = list(stated) if isinstance(stated, Iterable) else [stated]
    except (PaperIndexError, InputError) as error:
        raise PaperIndexError(f"with {table.k + 1} groups: {error}; set groups=") from None
    for relation in stated:
        if isinstance(relation, sympy.Expr) or not isinstance(relation, bool | sympy.Basic):
            raise ExactGiniError("the statement must give a relation, such as a <= b or Eq(a, b)")
        yield from relation.args if isinstance(relation, sympy.And) else [relation]


def _holds(statement: Callable[[Quantities], Any], case: Instance) -> bool | None:
    table = Quantities(case.polygon, case.slopes, lambda: solution(case.optimum).delta)
    try:
        return all(map(bool, _relations(statement, table)))
    except TypeError as error:
        if "Invalid" in str(error):  # sympy's refusal to compare 0/0 or 1/0
            return None
        raise


def _proves(statement: Callable[[Quantities], Any], groups: int) -> bool:
    """The optimal slopes are feasible, so ``upper`` is GL + Δ at a second generic set."""
    polygon, slopes, _, _ = generic(groups)
    unit = ratio(polygon.p[-1], polygon.L[-1])
    best = []
    for i in range(1, groups):
        s, t = nonnegative(f"s_{i} t_{i}")
        best.append(unit * (s * polygon.beta[i] + t * polygon.beta[i + 1]) / (s + t))
    table = Quantities(
        polygon, [s * unit for s in slopes], lambda: formulas.delta(polygon.normalised(), best)
    )
    try:
        return all(map(_has_certificate, _relations(statement, table)))
    except (TypeError, ExactGiniError):  # it branches on a sign that the symbols leave open
        return False


def _has_certificate(relation: Any) -> bool:
    """Floats do not count, nor does a Python bool: ``==`` compares only spelling."""
    if isinstance(relation, bool) or relation.has(sympy.Float):
        return False
    if isinstance(relation, sympy.Eq):
        return not exact(relation.lhs - relation.rhs)
    if isinstance(relation, sympy.Ge | sympy.Le):
        difference = exact(relation.gts) - exact(relation.lts)
        parts = [exact(x) for x in sympy.Add.make_args(relation.gts - relation.lts)]
        return all(map(is_nonnegative, parts)) or is_nonnegative(difference)
    if isinstance(relation, sympy.Gt | sympy.Lt):
        return is_positive(exact(relation.gts - relation.lts))
    return relation is sympy.true
