from functools import partial

import flint
import mpmath
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import exactgini as eg
from exactgini.arithmetic import intervals

R = sp.Rational
FUNCTIONS = [f for f in intervals._FUNCTIONS if f not in (sp.Add, sp.Mul, sp.Pow)]


def assert_encloses(constant, bits):
    low, high = intervals.endpoints(intervals.enclose(constant, bits))
    with mpmath.workprec(4 * bits + 400):
        value = sp.lambdify(
            [],
            constant,
            [{"betainc_regularized": partial(mpmath.betainc, regularized=True)}, "mpmath"],
        )()
        ends = (mpmath.mpf(int(x.numerator)) / int(x.denominator) for x in (low, high))
        assert next(ends) <= value <= next(ends)


@given(st.sampled_from(FUNCTIONS), st.integers(1, 999), st.integers(10, 90), st.integers(53, 300))
def test_a_ball_holds_the_value_that_mpmath_finds_with_far_more_digits(function, n, power, bits):
    arguments = R(n, 2**power), R(n, 1001), R(1, 7), R(2, 3)
    assert_encloses(function(*arguments[: min(function.nargs)]), bits)


@pytest.mark.parametrize("bits", [128, 256, 512])
@pytest.mark.parametrize(
    "constant",
    [sp.atan(R(5, 16)), sp.acos(R(5, 16)), R(2, 3) ** sp.pi, (1 - sp.E) ** -3, sp.GoldenRatio],
    ids=str,
)
def test_known_hard_cases(constant, bits):
    assert_encloses(constant, bits)


def test_cancellation_loses_no_digit():
    x = R(1, 2**80)
    just_above_half = (sp.exp(x) - 1 - x) / x**2
    before = flint.ctx.prec
    assert eg.decimal(just_above_half, 6, "up") == "0.500001"
    assert eg.decimal(just_above_half, 6, "down") == "0.500000"
    assert flint.ctx.prec == before
