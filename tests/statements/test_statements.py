import re
from functools import partial

import pytest
import sympy as sp
from statement_examples import FALSE_BUT_RARELY, RARE
from sympy import Eq
from sympy import Rational as R

import exactgini as eg
from exactgini import quantities as q

z = sp.Symbol("z")
PROVED = "proved up to k"


def lemma_6(t, split=lambda t, i: z):
    slopes = [0, *t.slopes]
    return [
        t.delta_terms[i]
        <= (t.beta[i] - slopes[i - 1]) * (split(t, i) - t.p[i - 1]) ** 2
        + (slopes[i] - t.beta[i]) * (t.p[i] - split(t, i)) ** 2
        for i in range(1, t.k + 1)
    ]


def importing(t):
    from sympy import Eq

    return Eq(t.p[t.k + 1], 1)


TRUE = [
    lambda t: t.lower <= t.upper,
    lambda t: t.upper <= t.fine_upper,
    lambda t: t.lower + t.delta <= t.upper,
    lambda t: sp.And(t.lower + t.delta <= t.fine_upper, t.upper <= 1),
    lambda t: t.upper <= t.lower + q.dual(t.data, t.splits),
    lambda t: (t.lower < 1) & (t.p[1] > 0),
    lambda t: [sp.Eq(t.z[i] + t.z[i + 1], 2 * t.p[i]) for i in range(1, t.k + 1)],
    lambda t: t.L[1] / t.beta[1] <= t.p[1],
    lambda t: Eq(sum(t.delta_terms), eg.quantities.delta(t.data, t.slopes)),
    lambda t: (R(1, 2) * t.L[i] <= t.p[i] / 2 for i in range(t.k + 1) if i % 2),
    lemma_6,
    lambda t: lemma_6(t, lambda t, i: t.splits[i]),
    partial(lambda n, t: t.lower <= n, 2),
    importing,
]


@pytest.mark.parametrize("statement", TRUE, ids=range(len(TRUE)))
def test_what_is_proved(statement):
    verdict = eg.verify_statement(statement)
    assert verdict.status == PROVED, verdict.steps
    assert re.match(r"proved for [12] to 4 groups.*; by certificates", verdict.strength)
    verdict.check()


@pytest.mark.parametrize("statement", FALSE_BUT_RARELY, ids=range(len(FALSE_BUT_RARELY)))
def test_what_no_search_can_refute_is_still_not_proved(statement):
    verdict = eg.verify_statement(statement, groups=[2])
    if verdict.status == "refuted":
        assert verdict.counterexample.p[1] == RARE
    else:
        assert verdict.status == "checked"
        assert "there is no proof" in verdict.steps[0].text


def test_a_list_from_outside_can_be_read_but_not_changed():
    limit = [1]
    assert eg.verify_statement(lambda t: t.lower <= limit[0], groups=[2]).status == PROVED
    changing = eg.verify_statement(lambda t: limit.append(1) or t.lower <= 1, groups=[2])
    assert "it keeps state" in changing.steps[0].text


FALSE = [
    lambda t: [b <= 10**6 for b in t.B if b.is_finite],
    lambda t: [] if eg.quantities.condition(t.data) else [t.lower <= R(99, 100)],
    lambda t: t.lower <= R(99, 100),
    lambda t: t.lower < t.upper,
    lambda t: Eq(t.upper, t.fine_upper),
    lambda t: t.upper <= t.lower + t.delta,
    lambda t: t.beta[1] > 0,
    lambda t: t.delta <= (z - 1) ** 2,
    lambda t: Eq(t.L[1] / t.beta[1], t.p[1]),
    lambda t: sp.And(Eq(t.L[1] / t.beta[1], t.p[1]), t.beta[1] > 0),
]


@pytest.mark.parametrize("statement", FALSE, ids=range(len(FALSE)))
def test_what_is_refuted(statement):
    verdict = eg.verify_statement(statement, groups=[2, 3, 4])
    assert verdict.status == "refuted"
    assert isinstance(verdict.counterexample, eg.GroupedData)


def test_a_division_by_zero_refutes_nothing_even_without_a_proof():
    def branching(t):
        return [t.L[1] / b <= t.p[1] for b in [t.beta[1]] if b.is_finite]

    verdict = eg.verify_statement(branching, groups=[2])
    assert verdict.status == "checked"
    assert verdict.strength.endswith("except where it raises an error")


def test_nothing_and_one_group_prove_nothing():
    assert eg.verify_statement(lambda t: []).status == "undecided"
    assert eg.verify_statement(lambda t: t.k >= 0).status == "checked"
    assert eg.verify_statement(lambda t: t.lower >= 0, groups=[1]).status == "checked"
    assert eg.verify_statement(lambda t: [] if t.k else [t.lower <= 0]).status == "checked"


def test_a_proof_says_which_sizes_it_covers():
    def strength(groups):
        return eg.verify_statement(lambda t: t.p[1] < 1, groups=groups).strength

    assert strength([3]).startswith("proved for 3 groups;")
    assert strength([2, 4]).startswith("proved for 2 or 4 groups;")


def test_a_statement_that_is_no_relation_or_reads_too_far():
    with pytest.raises(eg.ExactGiniError, match="must give a relation"):
        eg.verify_statement(lambda t: t.lower)
    with pytest.raises(eg.ExactGiniError, match="set groups="):
        eg.verify_statement(lambda t: t.beta[3] >= 0)
