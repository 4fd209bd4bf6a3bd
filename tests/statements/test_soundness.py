"""The prover alone, with no search before it, on random statements."""

import operator
from fractions import Fraction
from itertools import islice
from random import Random

import pytest
import sympy as sp
import z3
from support import EFFORT

import exactgini as eg
from exactgini.research.theorems.cases import papers_cases
from exactgini.statements.checking.table import Shape
from exactgini.statements.clock import Clock
from exactgini.statements.question import Question, Tables

ROUNDS = 15 * EFFORT


def asked(statement, shape):
    return Question(statement, Tables(shape, None, 0, Clock(60)), Clock(60))


def is_certified(question, seconds):
    """By the search and the checker, with no table to stop them."""
    question.attempt.work(question.tables.search.quickly, lambda _: False, Clock(seconds))
    return question.attempt.is_proved


def has_a_certificate(statement, groups):
    return is_certified(asked(statement, Shape(groups)), 2)


def z3_quantities(solver):
    """Two groups, from the paper's definitions. Δ is greatest at Mehran's slope."""
    p, b1, b2, s, best, delta, most = z3.Reals("p b1 b2 s best delta most")
    solver.add(p > 0, p < 1, b1 >= 0, b1 <= s, s <= b2, p * b1 + (1 - p) * b2 == 1)
    free = p * b1 / (1 - p)
    solver.add(best == z3.If(free < b1, b1, z3.If(free > b2, b2, free)))
    for slope, value in ((s, delta), (best, most)):
        first = z3.If(slope == 0, 0, p * p * (slope - b1) * b1 / slope)
        solver.add(value == first + (1 - p) * (1 - p) * (b2 - slope))
    lower = p - p * b1
    fine = lower + b1 * (2 * p - 1) * (2 * p - 1) + (b2 - b1) * (1 - p) * (1 - p)
    return [p, b1, b2, s, delta, lower, lower + most, fine, z3.RealVal(1)]


@pytest.mark.slow
def test_nothing_that_z3_refutes_is_proved():
    random, outcomes = Random(0), set()
    for _ in range(40 * EFFORT):
        compare = random.choice([operator.le, operator.lt, operator.ge, operator.gt])
        terms = tuple(
            (random.choice([1, 1, 2, -1]), random.randrange(9), random.choice([8, 8, *range(9)]))
            for _ in range(random.randint(2, 3))
        )

        def value(x, terms=terms):
            return sum(c * x[i] * x[j] for c, i, j in terms)

        def formula(t, value=value):
            row = [t.p[1], *t.beta, t.slopes[1], t.delta, t.lower, t.upper, t.fine_upper, t.p[2]]
            return value(row)

        statement = {
            operator.le: lambda t, f=formula: f(t) <= 0,
            operator.lt: lambda t, f=formula: f(t) < 0,
            operator.ge: lambda t, f=formula: f(t) >= 0,
            operator.gt: lambda t, f=formula: f(t) > 0,
        }[compare]
        solver = z3.Solver()
        solver.set("rlimit", 60_000)
        solver.add(z3.Not(compare(value(z3_quantities(solver)), 0)))
        outcomes.add((has_a_certificate(statement, 2), str(solver.check())))
    assert (True, "sat") not in outcomes
    assert {(True, "unsat"), (False, "sat")} <= outcomes


def random_statement(random):
    """Its hypotheses often force a tie or a zero income, where the formulas change."""
    kind, *picks = (random.randrange(n) for n in (8, *[14] * 5))
    factor, shape = random.choice([1, 1, 2, 4]), random.randrange(5)

    def statement(t):
        row = [t.beta[1], t.beta[2], t.lower, t.upper, t.upper - t.lower, t.delta, t.delta_terms[2]]
        row += [t.h[1], t.slopes[1], t.fine_upper, t.merged(1).upper, t.p[0], t.L[1]]
        row += [eg.apply_rule("silber", t.data).delta]
        a, b, c, d, e = (row[i] for i in picks)
        left = [a, sp.Max(a, e), sp.Abs(a - e), sp.Piecewise((a, e > c), (e, True)), a * e][shape]
        claim = left <= factor * b if kind % 2 else left < factor * b
        if kind < 2:
            return claim
        tie = sp.Eq(t.beta[1], t.beta[2])
        return sp.Implies([tie, sp.Eq(t.beta[1], 0), c <= d][kind // 2 - 1], claim)

    return statement


@pytest.mark.parametrize("shape", [Shape(2), Shape(3), Shape(4, (1, 1, 2, 1))], ids=str)
def test_no_proved_statement_fails_on_a_table(shape):
    random, proved = Random(str(shape)), 0
    tables = [x.data for x in papers_cases(0, [shape.groups], 7, 6)]
    for _ in range(ROUNDS):
        question = asked(random_statement(random), shape)
        if is_certified(question, 0.5):
            proved += 1
            cases = (
                question.tables.case((shape.population or x.population, x.means)) for x in tables
            )
            assert [x.data for x in islice(filter(question.is_broken_by, cases), 1)] == []
    assert 0 < proved < ROUNDS


def step(t):
    """It is 1/2 on the means 0, 1, 2, 3, 4, and less wherever the first mean is positive."""
    return min(t.beta[2], *(t.beta[i + 1] - t.beta[i] for i in range(2, 5)))


def test_a_division_in_one_branch_leaves_the_others_alone():
    def given(t):
        return t.beta[1] == 0 or t.beta[5] / t.beta[1] <= 3

    def quantity(t):
        if t.beta[1] == 0:
            return step(t)
        return 0 if t.beta[5] / t.beta[1] > 3 else sp.Rational(1, 10)

    fifths = {"population": [1] * 5}
    assert (
        eg.verify_statement(lambda t: 100 * step(t) <= 49, given=given, **fifths).status
        == "refuted"
    )
    assert 2 * eg.supremum(step, given=given, **fifths).upper == 1
    assert 2 * eg.supremum(quantity, **fifths).upper == 1


def test_a_slope_may_be_at_the_end_of_its_range():
    def strict(t):
        return t.slopes[4] * t.merged(1).upper + t.slopes[4] > 0

    assert not has_a_certificate(strict, 5)
    assert eg.verify_statement(lambda t: t.slopes[4] > 0, population=[1] * 5).status == "refuted"


def test_a_polynomial_that_would_fill_the_memory_is_not_expanded():
    verdict = eg.verify_statement(lambda t: t.lower**6 <= t.upper, population=[1] * 100, seconds=3)
    assert verdict.status == "checked"


def statement_19(t):
    W = t.upper - t.lower
    if t.beta[2] == 0:
        return W * t.lower * (1 + t.lower) <= sp.Rational("0.3849")
    return (
        eg.quantities.dual(t.data, [t.p[1] * (t.beta[2] - t.beta[1]) / t.beta[2], t.p[2], 1]) >= W
    )


def test_a_bound_from_one_branch_is_not_used_in_another():
    question = asked(statement_19, Shape(3))
    assert not is_certified(question, 3)
    assert question.is_broken_by(question.tables.case(([5000, 759, 4211], [0, 0, 1])))
    assert eg.verify_statement(statement_19, groups=[3], seconds=20).status == "refuted"

    found = eg.supremum(quantity_19, groups=[3], seconds=4)
    assert found.upper is None or found.upper >= Fraction("0.3849000411")


def quantity_19(t):
    W = t.upper - t.lower
    if t.beta[2] == 0:
        return W * t.lower * (1 + t.lower)
    return W - eg.quantities.dual(t.data, [t.p[1] * (t.beta[2] - t.beta[1]) / t.beta[2], t.p[2], 1])


def test_two_infinite_slopes_are_not_taken_for_their_limits():
    def statement(t):
        return t.B[2] * t.merged(1).B[1] * (t.L[2] - 2 * t.L[1]) >= 0

    def given(t):
        return t.h[1] > sp.Rational(9, 10)

    assert eg.verify_statement(statement, groups=[4], given=given, seconds=20).status == "refuted"
