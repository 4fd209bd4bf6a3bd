"""This module says how a counterexample breaks a statement."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import sympy

from ...arithmetic import exact, written
from ...arithmetic.notation import as_sympy
from ...arithmetic.terms import expression
from ...arithmetic.written import Pieces, Written, chain, letter, number
from ...model.grouped_data import GroupedData
from ...research.theorems.cases import Instance
from ...research.theorems.steps import ProofStep
from ..checking.checker import Theorem
from ..checking.formula import Node
from ..tracing.infinite_slopes import where_infinite
from ..values import Values, values_on
from . import claims, tables
from .names import Names
from .proofs import step

_MOST_LETTERS, _MOST_LISTED = 8, 12


def table_in_words(data: GroupedData[Any]) -> Pieces:
    """Describe a table, as in "the table with the sizes (1, 2) and the means (0, 1)"."""
    if len(set(data.population)) == 1 and data.k > 1:
        return f"the table of {data.k + 1:,} equal groups with the means ", *_in_runs(data.means)
    if data.k < _MOST_LISTED:
        sizes, means = (
            Written("list", tuple(map(number, x))) for x in (data.population, data.means)
        )
        return "the table with the sizes ", sizes, " and the means ", means
    return (
        "the table with the sizes ",
        *_in_runs(data.population),
        ", and the means ",
        *_in_runs(data.means),
    )


def _in_runs(values: Iterable[Any]) -> Pieces:
    """List values in words, counting repeats, as in "0 (100 times) and 1"."""
    runs = [(number(x), len(list(same))) for x, same in groupby(values)]
    return tables.listed((x, f" ({count:,} times)" if count > 1 else "") for x, count in runs)


def sides(claim: Written, left: Written, right: Written, is_one_of_several: bool) -> Pieces:
    """Return the sentence that gives the values of the two sides of a comparison."""
    start: Pieces = (" In ", claim, " the") if is_one_of_several else (" The",)
    return *start, " left side is ", left, ", and the right side is ", right, "."


def refutation(case: Instance, theorem: Theorem | None, names: Names) -> ProofStep:
    """Return the step that reports a counterexample.

    The step gives the table, the values of the two sides of the failing claim, and all else that is
    needed to repeat the failure.
    """
    pieces: list[str | Written] = ["It fails on ", *table_in_words(case.data)]
    values = values_on(case)
    broken = [x for x in theorem.claims if not values.holds(x)] if theorem else []
    end = claims.shown(claims.premises_and_end(broken[0])[1], names) if broken else None
    if theorem and end and claims.shown(theorem.formula, names):
        pieces += [".", *_values(end, len(theorem.claims) > 1, values, names)]
    else:
        for symbol, value in case.symbols.items():
            pieces += [", and ", chain(Written("symbol", label=str(symbol)), "=", number(value))]
        pieces.append(".")
        if case.slopes:
            pieces.append(f" The feasible slopes tried were ({', '.join(map(str, case.slopes))}).")
    return step("checked", *pieces, holds=False)


def _values(end: Written, is_one_of_several: bool, values: Values, names: Names) -> Pieces:
    """Return the sentences that give the values of the letters and sides of a failing claim."""
    found = {x: _value(node, values) for x, node in names.letters.items()}
    chosen = [x for x, node in names.letters.items() if _is_chosen(node)]
    own = [x for x in dict.fromkeys(_letters(end)) if x in found]
    listed = dict.fromkeys([*(own if len(own) <= _MOST_LETTERS else []), *chosen])
    pieces: list[str | Written] = []
    if listed:
        equations = ((chain(x, "=", _shown(found[x])),) for x in listed)
        pieces += [" There ", *tables.listed(equations), "."]
    if end.op == "chain" and len(end.args) == 2:
        left, right = (_shown(as_sympy(x, found)) for x in end.args)
        pieces += sides(end, left, right, is_one_of_several)
    return tuple(pieces)


def _is_chosen(x: Node) -> bool:
    """Tell whether a node is a slope, split or symbol, whose value the table does not fix."""
    return x.op in ("slope", "split", "symbol")


def _letters(x: Written) -> Iterator[Written]:
    yield x
    for y in x.args:
        yield from _letters(y)


def _value(x: Node, values: Values) -> sympy.Expr:
    return sympy.oo if values.holds(where_infinite(x)) else expression(values(x))


def _shown(x: sympy.Expr) -> Written:
    """Convert an exact sympy number, which may have roots, into a formula to print."""
    if x.is_Rational:
        return number(exact(x))
    if x is sympy.oo:
        return letter("∞")
    if x.is_Add:
        return written.added(map(_shown, x.as_ordered_terms()))
    if x.is_Mul:
        return written.multiplied(map(_shown, x.args))
    if x.is_Pow and x.exp.is_Rational and x.exp < 0:
        return Written("/", (number(1), _shown(1 / x)))
    if x.is_Pow and x.exp.is_Rational:
        base = _shown(x.base ** sympy.Rational(2, x.exp.q)) if x.exp.q > 1 else _shown(x.base)
        root = Written("sqrt", (base,)) if x.exp.q > 1 else base
        return root if x.exp.p == 1 else Written("**", (root,), int(x.exp.p))
    return Written("words", label="undefined")
