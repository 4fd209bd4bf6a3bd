"""Results with free symbols, in the user's symbols or in widths and gaps, whichever is shorter."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy

from ...solvers.parametric import ClosedForm, ManyParameters
from ..backends.sympy_text import as_range
from ..document import Block, Cases, Formula, Paragraph, Run, Style, Value, joined, plain

Rows = list[tuple[Sequence[Any], Sequence[Any]]]
_SHORT = 60


def parts(condition: Any) -> list[Any]:
    is_list = isinstance(condition, sympy.And) and not as_range(condition)
    return list(condition.args) if is_list else [condition] * (condition is not sympy.true)


def length(rows: Rows, meanings: Mapping[Any, Any]) -> int:
    shown = [x for terms, conditions in rows for x in (*terms, *conditions)]
    return sum(len(plain(x)) for x in (*shown, *meanings, *meanings.values()))


def where(meanings: Mapping[Any, Any]) -> list[Run]:
    equations = (Value(sympy.Eq(*pair, evaluate=False)) for pair in meanings.items())
    return ["where ", *joined(equations), "."]


def bounds(result: ClosedForm, style: Style) -> Iterator[Block]:
    main = [(x, case) for x, case in zip(result.deltas, result.cases) if not case.on_ties]
    rows: Rows = [
        ([x], parts(case.condition)) for x, case in main or zip(result.deltas, result.cases)
    ]
    meanings: Mapping[Any, Any] = {}
    if isinstance(result, ManyParameters) and result.worded:
        short: Rows = [
            (
                [x for one in choice for x in one.terms] or [0],
                [x for one in choice for x in one.shown],
            )
            for choice in result.worded
        ]
        needed = result.letters.used_by(sympy.S(x) for row in short for side in row for x in side)
        if length(short, needed) < length(rows, {}):
            rows, meanings = short, needed
    if len(plain(result.lower)) <= _SHORT:
        lower: list[Run] = ["$GL =$ ", Value(result.lower)]
        yield Paragraph(["Optimal bounds: ", *lower, " and $GU = GL + Δ*$."])
    else:
        yield Paragraph("The optimal bounds are $GL$ and $GU = GL + Δ*$.")
        yield Formula("GL", result.lower)
    yield Cases("Δ*", rows)
    said: list[list[Run]] = [where(meanings)] if meanings else []
    if result.is_narrowed or not meanings:
        domain = joined(map(Value, parts(result.domain)))
        said.append(["This holds wherever the table is valid", ": " * bool(domain), *domain, "."])
    if meanings or len(rows) < len(result.cases):
        said.append(["On ties, take the limit."])
    yield Paragraph(joined(said, " "))
