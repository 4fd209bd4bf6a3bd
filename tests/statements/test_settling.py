"""Statements of the kinds that the literature has, and how large a quantity can get."""

import subprocess
import sys
from fractions import Fraction as F

import pytest
import sympy as sp
from statement_examples import TRUE, width
from sympy import Abs, Eq, Implies
from sympy import Rational as R

import exactgini as eg

PROVED = "proved up to k"
DECILES = [1] * 10
RARE = R(123457, 1000003)


@pytest.mark.parametrize("name", TRUE)
def test_true_statements_are_proved_for_two_and_three_groups(name):
    verdict = eg.verify_statement(TRUE[name], groups=[2, 3])
    assert verdict.status == PROVED, verdict


def test_mehrans_rule_is_exact_on_two_groups_only():
    def exact(t):
        return Eq(eg.apply_rule("mehran", t.data).claimed, t.upper)

    assert eg.verify_statement(exact, groups=[2]).status == PROVED
    assert eg.verify_statement(exact, groups=[3]).status == "refuted"


@pytest.mark.parametrize("n", [5, 10, 100])
def test_sharp_bounds_for_equal_groups(n):
    def status(statement):
        verdict = eg.verify_statement(statement, population=[1] * n)
        assert "z3" not in verdict.strength
        return verdict.status

    assert status(lambda t: [width(t) <= R(1, n), t.upper <= t.lower * n / (n - 1)]) == PROVED
    assert status(lambda t: width(t) < R(1, n)) == "refuted"


def apart(t):
    return [t.beta[2] >= t.beta[1] + R(1, 10), t.beta[1] >= R(1, 10)]


def test_deciles_with_a_hypothesis_and_from_below():
    def status(statement, given=None):
        verdict = eg.verify_statement(statement, population=DECILES, given=given)
        assert "z3" not in verdict.strength
        return verdict.status

    assert status(lambda t: width(t) <= R(1, 18), lambda t: t.lower <= R(1, 2)) == PROVED
    assert status(lambda t: width(t) < R(1, 18), lambda t: t.lower <= R(1, 2)) == "refuted"
    assert status(lambda t: width(t) >= (t.beta[10] - t.beta[9]) / 100) == PROVED
    assert status(lambda t: t.merged(3).upper >= t.upper) == PROVED
    assert status(lambda t: t.lower + t.delta <= t.upper) == PROVED
    assert status(lambda t: width(t) >= R(1, 2000), apart) == PROVED


def rising(t):
    return [a < b for a, b in zip([0, *t.beta], t.beta)]


@pytest.mark.parametrize(
    ("statement", "options"),
    [
        (
            lambda t: Implies(Eq(t.p[1], R(9, 10)) & Eq(t.p[2], R(99, 100)), t.upper <= t.lower),
            {"groups": [3]},
        ),
        (lambda t: t.lower * 25 / 24 <= t.upper, {"population": [1] * 5, "given": rising}),
        (
            lambda t: width(t) <= R(11, 100),
            {"population": [1] * 5, "given": lambda t: Abs(t.lower - R(2, 5)) <= R(1, 10)},
        ),
        (lambda t: eg.apply_rule("mehran", t.data).shortfall <= R(1, 2), {"groups": [3]}),
        (lambda t: Implies(Eq(t.p[1], RARE), t.upper < 0), {}),
        (lambda t: t.p[1] != RARE or t.upper < 0, {}),
        (lambda t: sp.sqrt(t.upper) < 0, {"given": lambda t: Eq(t.p[1], RARE)}),
    ],
)
def test_what_fails_only_on_rare_tables_is_refuted(statement, options):
    assert eg.verify_statement(statement, **options).status == "refuted"


def test_only_tables_that_meet_the_hypothesis_count():
    for statement in (
        lambda t: Implies(t.lower > 1, t.upper < 0),
        lambda t: Implies(Eq(t.p[1], RARE), sp.log(t.upper + 2) < 0),
    ):
        verdict = eg.verify_statement(statement, groups=[2])
        assert (verdict.status, verdict.holds, verdict.instances) == ("undecided", False, 0)
    built = eg.verify_statement(lambda t: t.upper <= 1, groups=[2], given=lambda t: t.p[1] == RARE)
    assert built.status == PROVED
    assert 20 < built.instances < 100


def test_a_verdict_shows_the_formula_the_setting_and_what_the_proof_rests_on():
    text = " ".join(str(eg.verify_statement(lambda t: t.upper <= 1, groups=[2, 3])).split())
    for part in ("GU ≤ 1", "2 or 3 groups", "no income is below 0", "by certificates"):
        assert part in text
    assert "z3's word" in eg.verify_statement(TRUE["variance"], groups=[4]).strength
    verdict = eg.verify_statement(lambda t: width(t) <= R(4, 25), population=[5, 4, 1])
    assert "by certificates" in verdict.strength
    assert any("D at the splits (" in x.text for x in verdict.steps)


def test_running_out_of_time_is_said():
    verdict = eg.verify_statement(TRUE["variance"], groups=[5], seconds=0.5)
    assert verdict.status == "checked"
    assert verdict.strength.endswith("the time ran out")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"population": [1] * 101}, "above the limit of 100"),
        ({"population": [1, 0, 1]}, "above 0"),
        ({"population": 10}, "must list the sizes"),
        ({"population": [1, 2], "groups": [3]}, "leave out groups"),
        ({"given": True}, "given must be a function"),
        ({"seconds": 0}, "seconds must be"),
    ],
)
def test_wrong_arguments(options, message):
    with pytest.raises(eg.InputError, match=message):
        eg.verify_statement(lambda t: t.lower >= 0, **options)


def test_a_supremum_that_is_irrational_is_enclosed():
    found = eg.supremum(width, population=[50, 40, 10])
    assert found.lower == eg.bounds(found.witness).delta
    assert found.lower < (sp.sqrt(R(1, 2)) - sp.sqrt(R(1, 10))) ** 2 < found.upper
    assert found.upper - found.lower < F(1, 10**6)


def test_a_supremum_that_is_rational_is_found():
    found = eg.supremum(width, population=DECILES, given=lambda t: t.lower <= R(1, 2))
    assert found.lower == found.upper == eg.bounds(found.witness).delta == F(1, 18)
    middle = eg.supremum(width, population=[1] * 5, given=lambda t: R(3, 10) <= t.lower <= R(1, 2))
    assert middle.lower == middle.upper == F(1, 8)
    floating = eg.supremum(width, population=[1, 1], given=lambda t: t.lower <= 0.5)
    assert any("it has the float 0.5" in x.text for x in floating.steps)
    ratio = eg.supremum(lambda t: t.upper / t.lower, population=DECILES)
    assert ratio.lower == ratio.upper == F(10, 9)
    free = eg.supremum(width, groups=[2])
    assert F(99, 100) < free.lower < free.upper == 1


def test_a_supremum_without_a_proof_has_no_upper_end():
    assert eg.supremum(lambda t: t.beta[2], groups=[2], seconds=3).upper is None
    assert eg.supremum(lambda t: sp.floor(10 * t.lower), population=DECILES).upper is None
    with pytest.raises(eg.NotApplicableError, match="no table"):
        eg.supremum(width, population=DECILES, given=lambda t: t.lower > 1)


def test_z3_is_safe_in_threads():
    script = """
import exactgini as eg
from concurrent.futures import ThreadPoolExecutor
def work(i):
    if i % 3:
        return len(eg.bounds(eg.GroupedData.symbolic(3)).cases)
    return eg.verify_statement(lambda t: 4 * t.upper <= 5 * t.lower, population=[1] * 5).holds
with ThreadPoolExecutor(6) as pool:
    print(*pool.map(work, range(6)))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    cases = len(eg.bounds(eg.GroupedData.symbolic(3)).cases)
    assert done.stdout.split() == f"True {cases} {cases} ".split() * 2, done.stderr
