"""This module tests a problem for z3 on exact tables, independently of the code that wrote the
problem.

The text is parsed by z3, and each table's own values are put in. Every fact must then be true, and
every condition as true as it is on the table. Otherwise "no solution" would prove nothing.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate, product
from random import Random

import z3

from ...arithmetic import ZERO, Number, maximum, ratio
from ...arithmetic.working import absolute
from ...errors import CertificateError
from ...model.grouped_data import GroupedData
from ...research.theorems.cases import Instance
from ...solvers import chain, linear
from ..checking.formula import Node
from ..checking.table import Shape
from ..values import Point, Values
from .nonlinear import NonlinearProblem, Unknown

_TABLES = 24


def _cases(shape: Shape) -> Iterator[Instance]:
    """Yield seeded random tables, with each pattern of tied means for up to four groups."""
    random, n = Random(str(shape)), shape.groups
    patterns = [x for x in product((1, 0), repeat=min(n, 4)) if any(x)]
    for turn in range(_TABLES):
        pattern = patterns[turn % len(patterns)]
        gaps = [pattern[i % len(pattern)] * random.randint(1, 30) for i in range(n)]
        sizes = shape.population or [random.choice([1, 1, 2, 7, 40]) for _ in range(n)]
        yield Instance(GroupedData.from_means(sizes, list(accumulate(gaps))), turn)


def _true_value(unknown: Unknown, values: Values) -> Number:
    if not values.holds(unknown.table.valid):
        return ZERO
    polygon = values.polygon(unknown.table)
    slopes, splits = chain.proof(polygon, linear.blocks(polygon))
    i = unknown.number
    if unknown.kind == "slope":
        return slopes[i]
    return maximum(absolute(splits[i] - polygon.p[i]), polygon.p[i] - splits[i - 1] if i else ZERO)


def _own_values(case: Instance, letters: Iterable[Node]) -> Values:
    plain, symbols = Values(Point.of(case)), {}
    for x in letters:
        if isinstance(x.label, Unknown):
            symbols[x.label] = _true_value(x.label, plain)
        elif x.op == "symbol":
            symbols[x.label] = ratio(case.random.randint(-4, 8), 4)
    return Values(Point.of(case)._replace(symbols=symbols))


def check(shape: Shape, problem: NonlinearProblem) -> None:
    """Raise ``CertificateError`` if the true values of a test table do not fit z3's problem."""
    context, letters = z3.Context(), problem.writer.algebra.letters
    conditions = [*problem.facts, problem.denied, *problem.writer.names]
    more = "".join(f"(assert {name})" for name in problem.writer.names.values())
    parsed = list(z3.parse_smt2_string(problem.text + more, ctx=context))
    if len(parsed) != len(conditions):
        raise CertificateError("encoding", "z3 was given other conditions than were meant")
    for case in _cases(shape):
        values = _own_values(case, letters)
        truths = [True] * len(problem.facts)
        truths += [values.holds(x) for x in conditions[len(truths) :]]
        expected = z3.And([x if truth else z3.Not(x) for x, truth in zip(parsed, truths)])
        own = [
            (z3.Real(f"x{i}", context), z3.RealVal(str(values(x)), context))
            for i, x in enumerate(letters)
        ]
        if not z3.is_true(z3.simplify(z3.substitute(expected, *own))):
            sizes, means = (", ".join(map(str, x)) for x in (case.data.population, case.data.means))
            where = f"the sizes ({sizes}) with the means ({means})"
            raise CertificateError("encoding", f"what z3 was given is wrong for {where}")
