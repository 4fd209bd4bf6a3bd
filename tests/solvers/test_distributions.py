"""Grouped Lorenz curves of the usual income distributions, against their Gini coefficients."""

import pytest
import sympy as sp
from sympy import Rational as R
from sympy import gamma

import exactgini as eg

p = sp.Symbol("p")
a, q, s = R(14, 5), R(17, 10), R(3, 5)
LOGNORMAL = (1 + sp.erf(sp.erfinv(2 * p - 1) - R(7, 10) / sp.sqrt(2))) / 2
X = -1 - sp.LambertW((p - 1) / sp.E, -1)
CURVES = {
    "lognormal": (LOGNORMAL, sp.erf(R(35, 100))),
    "lognormal by erfc": (
        sp.erfc(sp.erfcinv(2 * p) + R(7, 10) / sp.sqrt(2)) / 2,
        sp.erf(R(35, 100)),
    ),
    "Singh-Maddala": (
        sp.betainc_regularized(1 + 1 / a, q - 1 / a, 0, 1 - (1 - p) ** (1 / q)),
        1 - gamma(q) * gamma(2 * q - 1 / a) / (gamma(q - 1 / a) * gamma(2 * q)),
    ),
    "Dagum": (
        sp.betainc(s + 1 / a, 1 - 1 / a, 0, p ** (1 / s)) / sp.beta(s + 1 / a, 1 - 1 / a),
        gamma(s) * gamma(2 * s + 1 / a) / (gamma(2 * s) * gamma(s + 1 / a)) - 1,
    ),
    "gamma of shape 2": (p - (1 - p) * X**2 / (2 * (1 + X)), R(3, 8)),
}


def assert_around(data, gini):
    result = eg.bounds(data)
    result.check()
    lower, truth, upper = (R(eg.decimal(x, 20)) for x in (result.lower, gini, result.upper))
    assert lower < truth < upper < lower + R(1, 25)
    return eg.decimal(result.lower), eg.decimal(result.upper)


@pytest.mark.parametrize("name", CURVES)
def test_deciles_enclose_the_known_coefficient(name):
    curve, gini = CURVES[name]
    found = assert_around(eg.GroupedData.from_curve(curve, p, 10), gini)
    assert "lognormal" not in name or found == ("0.371668", "0.387234")


def test_a_gamma_distribution_grouped_at_incomes():
    shape = R(17, 10)
    points = [
        [sp.lowergamma(n, R(x, 2)) / gamma(n) for n in (shape, shape + 1)] for x in range(1, 10)
    ]
    assert_around(
        eg.GroupedData.from_lorenz(points),
        gamma(shape + R(1, 2)) / gamma(shape + 1) / sp.sqrt(sp.pi),
    )


def test_many_groups_with_many_logarithms():
    assert_around(eg.GroupedData.from_curve(p + (1 - p) * sp.log(1 - p), p, 30), R(1, 2))


@pytest.mark.parametrize("name", ["acot", "asec", "acsc", "sec", "csc"])
def test_the_other_circular_functions(name):
    x = getattr(sp, name)(sp.Rational(5, 4))
    assert abs(sp.Rational(eg.decimal(x, 20)) - x.evalf(40)) < sp.Rational(1, 10**20)
