"""Checks on parts of the library that no claim's own tables would reach.

Each takes the run's tables, and gives those on which the library is wrong.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import sympy

from ... import quantities as q
from ...arithmetic import Number, exact, ratio
from ...arithmetic.terms import expression
from ...certificates import checker
from ...certificates.result import solution
from ...errors import CertificateError, NotApplicableError
from ...model import formulas
from ...model.grouped_data import GroupedData
from ...model.polygon import Polygon
from ...solvers import bounds
from .. import rules
from ..rules import apply_rule
from .cases import Instance

_TABLES_FOR_A_FORMULA = 40


def _silber(case: Instance) -> list[Number] | None:
    """Each slope is that of the table of just the two groups beside it.

    The claim on Silber's shortfall has checked the rule on tables of two groups.
    """
    pairs = zip(pairwise(case.polygon.widths), pairwise(case.polygon.means))
    return [rules.silber(Polygon(list(h), list(beta)))[0] for h, beta in pairs]


def _mehran(case: Instance) -> list[Number] | None:
    """Each slope is the feasible one that is nearest to B_i."""
    data, beta = case.data, case.polygon.beta
    if any(q.z(data)[i] == data.p[i] for i in range(1, data.k + 1)):
        return None
    return [sorted([beta[i], exact(x), beta[i + 1]])[1] for i, x in q.B(data).items()]


def _mehran_equal(case: Instance) -> list[Number] | None:
    """The slopes of Mehran's equal-width rule, at which the groups k, k − 2, … are flat."""
    if len(set(case.polygon.widths)) > 1:
        return None
    k, beta = case.polygon.k, case.polygon.beta
    flat = {i: beta[group] for group in range(k, 0, -2) for i in (group - 1, group)}
    return [flat[i] for i in range(1, k + 1)]


def _rule(name: str, wanted: Callable[[Instance], list[Number] | None], case: Instance) -> bool:
    if not case.polygon.is_papers_setting:
        return True
    try:
        outcome = apply_rule(name, case.data)
    except NotApplicableError:
        return wanted(case) is None
    slopes: list[Number] = [exact(x) for x in outcome.slopes]
    if slopes != wanted(case):
        return False
    return exact(outcome.claimed) == formulas.lower(case.polygon) + case.delta(slopes)


def _forgeries(case: Instance) -> Iterator[tuple[str, Number, Number, list[Number], list[Number]]]:
    """Certificates that are wrong in one way each, with the condition that must fail."""
    polygon, (slopes, splits) = case.polygon, solution(case.optimum).proof
    lower, best, tiny = formulas.lower(polygon), case.best_delta, ratio(1, 10**40)
    for step in (tiny, -tiny):
        yield "lower bound", lower + step, lower + step + best, slopes, splits
        yield "upper bound", lower, lower + best + step, slopes, splits
    for delta in {best, case.delta(case.slopes)}:
        if case.delta(case.slopes) < best:
            yield "optimality", lower, lower + delta, case.slopes, splits
    for delta in {best, formulas.dual(polygon, case.splits)}:
        if formulas.dual(polygon, case.splits) > best:
            yield "optimality", lower, lower + delta, slopes, case.splits
    for i in range(polygon.k):
        for slope in (polygon.means[i] - tiny, polygon.means[i + 1] + tiny):
            yield "feasibility", lower, lower + best, [*slopes[:i], slope, *slopes[i + 1 :]], splits
    if polygon.cap is None:
        yield "feasibility", lower, lower + best, slopes, [*splits[:-1], 1 - tiny]
    if polygon.floor is None:
        yield "feasibility", lower, lower + best, slopes, [tiny, *splits[1:]]


def _refuses(case: Instance) -> bool:
    for condition, *certificate in _forgeries(case):
        try:
            checker.check(case.polygon, *certificate)  # type: ignore[arg-type]
        except CertificateError as error:
            if error.condition == condition:
                continue
        return False
    return True


def _closed_forms(cases: Sequence[Instance]) -> Iterator[Instance]:
    """Free sizes, numeric sizes in a short and in a long table, and one symbol."""
    plain = [x for x in cases if x.polygon.is_papers_setting]
    for n in (2, 3):
        own = [x for x in plain if x.data.k + 1 == n][-_TABLES_FOR_A_FORMULA:]
        result = bounds(GroupedData.symbolic(n))
        symbols = [*list(result.data.p)[1:-1], *list(result.data.L)[1:-1]]
        for case in own:
            values = [*case.polygon.p[1:-1], *case.polygon.L[1:-1]]
            if not _agrees(result, dict(zip(symbols, values)), case):
                yield case
    for n, free in ((5, 5), (7, 7), (7, 1)):
        symbols, fixed = sympy.symbols(f"m_1:{free + 1}"), range(n - free)
        result = bounds(GroupedData.from_means([1] * n, [*fixed, *symbols]))
        for other in [x for x in plain if x.data.k + 1 == n][-10:]:
            means = [*fixed, *(len(fixed) + x for x in other.data.means[-free:])]
            case = Instance(GroupedData.from_means([1] * n, means), 0)
            if not _agrees(result, dict(zip(symbols, map(exact, means[-free:]))), case):
                yield case


def _agrees(result: Any, given: dict[Any, Number], case: Instance) -> bool:
    values = {symbol: expression(x) for symbol, x in given.items()}
    best = expression(case.best_delta)
    wanted = best, expression(formulas.lower(case.polygon)) + best
    for formula, value in zip((result.delta, result.upper), wanted):
        pieces = formula.args if formula.is_Piecewise else [(formula, sympy.true)]
        chosen = next(x for x, where in pieces if sympy.S(where.xreplace(values)))
        if chosen.xreplace(values) != value:
            return False
    return True


def _each(is_right: Callable[[Instance], bool], cases: Sequence[Instance]) -> Iterator[Instance]:
    return (case for case in cases if not is_right(case))


AUDITS: dict[str, Callable[[Sequence[Instance]], Iterator[Instance]]] = {
    "Silber's rule": partial(_each, partial(_rule, "silber", _silber)),
    "Mehran's rule": partial(_each, partial(_rule, "mehran", _mehran)),
    "Mehran's equal-width rule": partial(_each, partial(_rule, "mehran-equal", _mehran_equal)),
    "checker": partial(_each, _refuses),
    "closed form": _closed_forms,
}
