"""Statements whose formula could differ from their function. The function is the judge."""

import inspect
from fractions import Fraction as F

import pytest
import sympy as sp
from sympy import Rational as R

import exactgini as eg
from exactgini.statements.tracing.sealed_second import Constructors

FM = eg.GroupedData.from_means
PROVED = "proved up to k"
HALVES, FIFTHS, TWO = {"population": [1, 1]}, {"population": [1] * 5}, {"groups": [2]}
RARE = R(1234, 9999)


def taxed(t, amount, **known):
    return eg.bounds(FM(t.h, [b - amount for b in t.beta], **known))


def spread(t):
    return eg.bounds(FM(t.h, [t.beta[1] - R(1, 2), t.beta[2] + R(1, 2)], floor=-1))


def with_a_root(t):
    r = sp.sqrt(t.beta[1] - R(1, 2))
    if t.upper / t.lower < 1:
        return False
    return True if t.beta[1] < R(1, 2) else r <= 1


def with_a_text_key(t):
    return sp.Eq(eg.bounds(FM(t.h, t.beta, edges={"1": t.beta[2]})).upper, t.upper)


def at_least_half(t):
    return t.beta[1] >= R(1, 2)


FALSE = {
    "debts in the hypothesis": (
        lambda t: 3 * t.beta[1] >= t.beta[-1],
        {**FIFTHS, "given": lambda t: taxed(t, t.beta[-1] / 3, floor=None).lower >= t.lower},
    ),
    "a floor below 0": (
        at_least_half,
        {**HALVES, "given": lambda t: spread(t).upper <= R(1001, 1000)},
    ),
    "a root that is not used": (at_least_half, {**HALVES, "given": with_a_root}),
    "a text as a key": (with_a_text_key, {**TWO, "given": lambda t: sp.Eq(t.h[1], RARE)}),
    "an empty group": (
        lambda t: t.h[1] > RARE,
        {**TWO, "given": lambda t: eg.bounds(FM([t.h[1] - RARE, t.h[2]], t.beta)).lower >= 0},
    ),
    "an equation with 0/0": (
        lambda t: t.h[1] != RARE,
        {**TWO, "given": lambda t: sp.Ne((t.h[1] - RARE) / (t.h[1] - RARE), 1)},
    ),
    "one over 1/0": (lambda t: 1 / (1 / (t.h[1] - RARE) ** 2) > 0, TWO),
}


@pytest.mark.parametrize("name", FALSE)
def test_what_is_false_is_refuted(name):
    statement, options = FALSE[name]
    assert eg.verify_statement(statement, **options).status == "refuted"


@pytest.mark.parametrize(
    "statement",
    [
        lambda t: t.lower <= t.upper if t.data in [t] else t.h[1] != RARE,
        lambda t: t.lower >= 0 if t.h[1] != RARE else eg.measures not in [eg.measures],
        lambda t: t.lower >= (2 if t.h[1] == RARE and ~(F(0) <= t.lower) else 0),
        lambda t: sp.Abs(1 / (t.h[1] - RARE)) * (t.h[1] - RARE) ** 2 < 1 or t.lower < 0,
        lambda t: sp.Abs(1 / (t.h[1] - RARE)) < 1 + sp.Abs(1 / (t.h[1] - RARE)),
    ],
)
def test_what_no_formula_follows_is_not_proved(statement):
    assert eg.verify_statement(statement, seconds=2, **TWO).status != PROVED


def test_a_supremum_covers_the_tables_with_debts():
    found = eg.supremum(lambda t: taxed(t, R(1, 2), floor=None).lower, **HALVES)
    assert (found.lower, found.upper) == (1, 1)
    assert "except" not in repr(found)
    found.check()


def test_a_supremum_says_which_tables_it_leaves_out():
    found = eg.supremum(lambda t: taxed(t, R(1, 2)).lower, **HALVES)
    assert found.lower == found.upper == F(1, 2)
    assert "except where its second table is not valid" in repr(found)


def test_a_hypothesis_that_raises_an_error_is_said():
    for given, reason in [
        (lambda t: sp.sqrt(t.beta[1] - R(1, 2)) <= 1, "the root of a negative number"),
        (lambda t: taxed(t, R(1, 2)).lower >= 0, "its second table is not valid"),
        (lambda t: 1 / t.beta[1] <= 2, "it divides by zero"),
    ]:
        verdict = eg.verify_statement(at_least_half, given=given, **HALVES)
        assert (verdict.status, reason in verdict.strength) == (PROVED, True)


def test_a_table_whose_income_may_be_negative_is_said_to_be_none():
    def scaled(t):
        means = [(t.beta[1] - R(1, 2)) * b for b in t.beta]
        return sp.Eq(eg.bounds(FM(t.h, means)).upper, t.upper)

    assert "groups, except where its second table" in eg.verify_statement(scaled, **TWO).strength


def by_the_middle(data):
    return [(data.beta[i] + data.beta[i + 1]) / 2 for i in range(1, data.k + 1)]


def with_debts(t, **known):
    return taxed(t, R(1, 2), floor=None, **known)


TRUE = {
    "a tax with debts": (lambda t: with_debts(t).lower >= t.lower, FIFTHS),
    "a cap with debts": (lambda t: with_debts(t, cap=t.beta[2]).upper <= with_debts(t).upper, TWO),
    "an empty group": (lambda t: sp.Eq(eg.bounds(FM([0, *t.h], [7, *t.beta])).upper, t.upper), TWO),
    "a harmonic mean": (lambda t: 1 / sum(h / b for h, b in zip(t.h, t.beta)) <= 1, TWO),
    "a premise of one's own": (lambda t: sp.Implies(t.beta[1] > 0, t.L[1] / t.beta[1] <= 1), TWO),
    "a rule of one's own": (
        lambda t: eg.apply_rule(by_the_middle, t.data).claimed <= t.upper,
        {"groups": [2, 3]},
    ),
    "a rule inside": (
        lambda t: eg.apply_rule(lambda x: list(x.beta)[1:], t.data).shortfall >= 0,
        {"groups": [2, 3]},
    ),
    "a symbol made inside": (lambda t: t.lower <= t.upper + sp.Symbol("x", positive=True), TWO),
    "an inequation": (
        lambda t: sp.Ne(t.beta[1] ** 2, t.lower - t.upper),
        {**TWO, "given": lambda t: t.condition},
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_what_is_true_is_proved_for_all_tables(name):
    statement, options = TRUE[name]
    verdict = eg.verify_statement(statement, **options)
    assert verdict.status == PROVED, verdict.steps
    assert "except where its" not in verdict.strength
    assert str(verdict)


def test_a_fault_of_sympys_on_one_table_ends_nothing(monkeypatch):
    real = sp.Rational._eval_power

    def faulty(self, power):
        if self.q > 1000:
            raise ValueError("7 is not a prime factor of 64")
        return real(self, power)

    monkeypatch.setattr(sp.Rational, "_eval_power", faulty)
    verdict = eg.verify_statement(lambda t: t.lower <= sp.sqrt(t.upper), groups=[2, 3])
    assert verdict.strength.startswith("proved for 2 or 3 groups; by certificates")
    verdict = eg.verify_statement(lambda t: sp.sqrt(abs(t.beta[1] - R(1, 2))) <= 1, **TWO)
    assert verdict.status == PROVED


def test_an_error_on_every_table_is_shown():
    verdict = eg.verify_statement(lambda t: eg.bounds(FM(t.h, [1])).lower >= 0, seconds=1, **TWO)
    assert verdict.status == "undecided"
    assert "population has 2 entries and means has 1" in verdict.steps[-1].text


@pytest.mark.parametrize("name", ["from_means", "from_shares"])
def test_the_stand_ins_take_the_arguments_of_the_constructors(name):
    def parameters(owner):
        found = inspect.signature(getattr(owner, name)).parameters.values()
        return [(x.name, x.kind, x.default) for x in found]

    assert parameters(Constructors) == parameters(eg.GroupedData)
