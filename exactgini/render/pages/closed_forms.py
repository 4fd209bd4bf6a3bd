"""This module builds the pages for results with free symbols.

A result is written in the user's symbols, or in the groups' sizes and the gaps between their means,
whichever is shorter.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy

from ...arithmetic.terms import expression
from ...solvers.closed_forms import equal_groups
from ...solvers.closed_forms.given_sizes import Sized
from ...solvers.closed_forms.result import ClosedForm
from ..backends.sympy_text import as_range
from ..document import (
    Block,
    CaseList,
    Display,
    Formula,
    Line,
    Paragraph,
    Run,
    Style,
    Value,
    joined,
    plain,
)

Rows = list[tuple[Sequence[Any], Sequence[Any]]]
_SHORT = 60
_RUN_LETTERS = (
    "For the gaps from $g_a$ to $g_b$, let $T_(a,b) = EO/(E + O)$ and $R_(a,b) = O/(E + O)$. Then"
)


def parts(condition: Any) -> list[Any]:
    if isinstance(condition, sympy.And) and not as_range(condition):
        return list(condition.args)
    return [] if condition is sympy.true else [condition]


def length(rows: Rows, meanings: Mapping[Any, Any]) -> int:
    shown = [x for terms, conditions in rows for x in (*terms, *conditions)]
    return sum(len(plain(x)) for x in (*shown, *meanings, *meanings.values()))


def where(meanings: Mapping[Any, Any]) -> list[Run]:
    equations = (Value(sympy.Eq(*pair, evaluate=False)) for pair in meanings.items())
    return ["where ", *joined(equations), "."]


def bounds(result: ClosedForm, style: Style) -> Iterator[Block]:
    """Yield the blocks that show bounds with free symbols, case by case."""
    if len(plain(result.lower)) <= _SHORT:
        lower: list[Run] = ["$GL =$ ", Value(result.lower)]
        yield Paragraph(["Optimal bounds: ", *lower, " and $GU = GL + Δ*$."])
    else:
        yield Paragraph("The optimal bounds are $GL$ and $GU = GL + Δ*$.")
        yield Formula("GL", result.lower)
    chain = result.worded[0][0].chain if result.worded and result.worded[0] else None
    is_equal = chain is not None and equal_groups.has_equal_groups(chain)
    if is_equal:
        yield from _rule_of_runs(result.data.k + 1)
    if is_equal and isinstance(result, Sized):
        rows, meanings = _in_runs(result)
        yield Paragraph(_RUN_LETTERS)
        yield CaseList(f"{(result.data.k + 1) ** 2} Δ*", rows)
    else:
        rows, meanings = _shortest(result)
        yield CaseList("Δ*", rows)
    yield Paragraph(joined(_remarks(result, rows, meanings), " "))


def _rule_of_runs(n: int) -> Iterator[Block]:
    yield Paragraph(
        f"For equal groups one rule covers every case. Cut the gaps $g_0, …, g_{n - 2}$ between "
        "the means into runs of two or more. Let $E$ and $O$ be the sums of a run's even and odd "
        "gaps, and sum over the runs:"
    )
    yield Display(f"Δ* = (g_{n - 1} + Σ EO/(E + O))/{n * n}.")
    yield Paragraph(
        "In the right cutting, $O/(E + O)$ falls at a cut after an even gap and rises at one after "
        "an odd gap, and at a further cut it would do the opposite. It may also stay level."
    )


def _in_runs(result: ClosedForm) -> tuple[Rows, Mapping[Any, Any]]:
    patterns = sorted((one for (one,) in result.worded), key=lambda one: one.cuts)
    rows: Rows = [(equal_groups.terms(x), [*equal_groups.conditions(x)]) for x in patterns]
    return rows, result.letters.used_by(expression(g) for g in patterns[0].chain.gaps)


def _in_letters(result: ClosedForm) -> tuple[Rows, Mapping[Any, Any]]:
    rows: Rows = []
    for choice in result.worded:
        conditions = (x.written() if isinstance(result, Sized) else x.shown for x in choice)
        terms = [x for one in choice for x in one.terms]
        rows.append((terms or [0], [x for own in conditions for x in own]))
    return rows, result.letters.used_by(sympy.S(x) for row in rows for side in row for x in side)


def _shortest(result: ClosedForm) -> tuple[Rows, Mapping[Any, Any]]:
    if isinstance(result, Sized):
        return _in_letters(result)
    cases = list(zip(result.deltas, result.cases))
    main = [(x, case) for x, case in cases if not case.on_ties]
    own: Rows = [([x], parts(case.condition)) for x, case in main or cases]
    if result.worded and length(*(short := _in_letters(result))) < length(own, {}):
        return short
    return own, {}


def _remarks(result: ClosedForm, rows: Rows, meanings: Mapping[Any, Any]) -> Iterator[Line]:
    if meanings:
        yield where(meanings)
    if result.is_narrowed or not meanings:
        if domain := joined(map(Value, parts(result.domain))):
            yield ["This holds wherever the table is valid: ", *domain, "."]
        else:
            yield "This holds wherever the table is valid."
    if meanings or len(rows) < len(result.cases):
        yield "On ties, take the limit."
