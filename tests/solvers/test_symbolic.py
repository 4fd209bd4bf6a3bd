from fractions import Fraction as F
from itertools import combinations_with_replacement, product

import mpmath
import pytest
import sympy as sp

import exactgini as eg
from exactgini import GroupedData as G

p, t = sp.symbols("p t")
R = sp.Rational
PARETO, EXPONENTIAL = 1 - sp.sqrt(1 - p), p + (1 - p) * sp.log(1 - p)
HIDDEN_ZERO = sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2)


@pytest.mark.parametrize("method", ["linear", "recursive"])
def test_irrational_reference_values(method):
    def solve(curve, groups):
        result = eg.bounds(G.from_curve(curve, p, groups), method)
        result.check()
        return result

    assert (solve(PARETO, 2).lower, solve(PARETO, 2).upper) == (
        (sp.sqrt(2) - 1) / 2,
        sp.sqrt(2) - 1,
    )
    assert (solve(EXPONENTIAL, 2).lower, solve(EXPONENTIAL, 2).upper) == (sp.log(2) / 2, sp.log(2))
    assert eg.decimal(solve(PARETO, 4).upper, 27, "down") == "0.365274336570948996909897974"
    quintiles = solve(EXPONENTIAL, 5)
    assert eg.decimal(quintiles.lower, 27, "down") == "0.469365636218977726211962912"
    assert str(quintiles.upper.evalf(40)).startswith("0.536165540710031299351393176")


@pytest.mark.parametrize("curve", [PARETO, EXPONENTIAL, p**sp.pi], ids=str)
def test_ten_irrational_groups(curve):
    data = G.from_curve(curve, p, 10)
    linear, recursive = eg.bounds(data), eg.bounds(data, "recursive")
    recursive.check()
    eg.check_certificate(
        data, lower=linear.lower, upper=recursive.upper, slopes=linear.slopes, splits=linear.splits
    )
    assert abs(
        (linear.upper - linear.finite_population("1/1000").gini).evalf(20) - R(1, 2000)
    ) <= R(1, 2000)


def test_a_tampered_irrational_bound_fails():
    result = eg.bounds(G.from_curve(PARETO, p, 4))
    with pytest.raises(eg.CertificateError, match="upper bound"):
        eg.check_certificate(
            result.data,
            lower=result.lower,
            upper=result.upper + R(1, 10**400),
            slopes=result.slopes,
            splits=result.splits,
        )


def test_signs_are_rigorous_and_leave_mpmath_alone():
    before = mpmath.mp.prec, mpmath.iv.prec
    assert eg.bounds(G.from_means([1, 1], [1, 1 + HIDDEN_ZERO])).attained
    assert eg.decimal(HIDDEN_ZERO + R(1, 2), 0) == "1"
    for below in (sp.sqrt(2) - 1, 1 + HIDDEN_ZERO - R(1, 10**500)):
        with pytest.raises(eg.InputError, match="is below that of group 1"):
            G.from_means([1, 1], [1, below])
    assert (mpmath.mp.prec, mpmath.iv.prec) == before


@pytest.mark.parametrize(
    "mean", [1 + sp.besselj(0, 1), 1 + 4 * sp.atan(R(1, 5)) - sp.atan(R(1, 239)) - sp.pi / 4]
)
def test_what_cannot_be_decided_is_an_error(mean):
    with pytest.raises(eg.UndecidableError):
        G.from_means([1, 1], [1, mean])


def grid(groups, sizes):
    means = [m for m in combinations_with_replacement(range(4), groups) if m[-1]]
    return [G.from_means(w, m) for w, m in product(sizes, means)]


@pytest.mark.parametrize("groups", [2, 3, 4])
def test_generic_closed_forms_equal_the_rational_solver(groups):
    result = eg.bounds(G.symbolic(groups))
    sizes = [
        w[:groups] for w in ([1, 1, 1, 1], [1, 2, 1, 3], [3, 1, 2, 1], [1, 3, 5, 1], [2, 3, 2, 1])
    ]
    for data in grid(groups, sizes):
        at = {s: R(getattr(data, s.name[0])[int(s.name[2])]) for s in result.data.symbols}
        exact = eg.bounds(data)
        assert result.domain.xreplace(at)
        assert result.upper.xreplace(at) == exact.upper
        if groups < 4:
            slopes, splits = ([x.xreplace(at) for x in xs] for xs in (result.slopes, result.splits))
            eg.check_certificate(
                data, lower=result.lower.subs(at), upper=exact.upper, slopes=slopes, splits=splits
            )
            assert bool(result.attained.xreplace(at)) == exact.attained
    assert not result.domain.subs(dict.fromkeys(result.data.symbols, R(3, 2)))


def test_five_equal_groups_in_their_shares():
    shares = sp.symbols("s1:6")
    result = eg.bounds(G.from_shares([1] * 5, shares))
    for data in grid(5, [[1] * 5]):
        assert result.upper.subs(dict(zip(shares, map(R, data.means)))) == eg.bounds(data).upper


def test_a_single_point():
    result = eg.bounds(G.from_lorenz([("3/4", t)]))
    (first, low), (second, high) = result.upper.args
    assert sp.cancel(first - (1 - t)) == sp.cancel(second - (3 - 4 * t) / (4 * (1 - t))) == 0
    assert (low.as_set(), high.as_set()) == (
        sp.Interval(0, R(1, 2)),
        sp.Interval.Lopen(R(1, 2), R(3, 4)),
    )
    assert result.domain.as_set() == sp.Interval(0, R(3, 4))


@pytest.mark.parametrize(
    "data",
    [
        G.from_curve((1 - t) * p + t * p**3, p, 12),
        G.from_means([1 + t * (i % 3) for i in range(10)], [i * i + 1 for i in range(10)]),
        G.from_means([2, 1, 3, 1, 2], [1 + i * t + i * i * t**2 for i in range(5)], cap=200),
    ],
    ids=["curve", "widths", "quadratic"],
)
def test_one_parameter_families_have_exact_breakpoints_and_no_empty_piece(data):
    result = eg.bounds(data, within={t: (0, 2)})
    pieces = result.upper.args
    assert all(a.expr != b.expr for a, b in zip(pieces, pieces[1:]))
    for piece in pieces:
        where = piece.cond.as_set()
        assert where.measure > 0
        for x in (where.inf, (where.inf + where.sup) / 2, where.sup):
            assert abs((result.upper.subs(t, x) - result.subs({t: x}).upper).evalf(30)) < R(
                1, 10**25
            )


def test_assumptions_narrow_the_domain():
    s = sp.Symbol("s", negative=True)
    result = eg.bounds(G.from_lorenz([("1/2", s + R(1, 4))]))
    assert [bool(result.domain.subs(s, x)) for x in (R(-1, 8), R(-1, 2))] == [True, False]
    assert result.upper.subs(s, R(-1, 8)) == result.subs({s: "-1/8"}).upper


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: eg.bounds(G.symbolic(7)), "limit of 6"),
        (lambda: eg.bounds(G.from_means([1] * 41, [1 + i * t for i in range(41)])), "limit of 40"),
        (lambda: eg.bounds(G.symbolic(2), "recursive"), "needs numbers"),
        (lambda: eg.bounds(G.symbolic(2)).check(), "substitute"),
        (lambda: eg.bounds(G.from_lorenz([("1/2", t)]), within={t: (2, 3)}), "not valid for any"),
        (lambda: G.symbolic(2).subs({"x": 1}), "no symbol 'x'"),
        (lambda: G.from_curve(p**2 / 2, p, 2), r"L\(1\) = 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(eg.ExactGiniError, match=message):
        call()


def test_substituting_everything_gives_fractions():
    assert type(eg.bounds(G.symbolic(2)).subs({"p_1": 0.5, "L_1": 0.25}).upper) is F


def test_a_tiny_difference_of_radicals_is_not_taken_for_zero():
    above, below = (sp.sqrt(2 + side * sp.sqrt(2) / 10**700) for side in (1, -1))
    with pytest.raises(eg.InputError, match="is below that of group 1"):
        G.from_means([1, 1], [above, below])


def test_floats_in_a_curve_are_their_printed_decimals():
    assert eg.bounds(G.from_curve(0.5 * p + 0.5 * p**2.0, p, 3)).lower == F(4, 27)


def test_tables_that_are_valid_only_on_ties():
    u = sp.Symbol("u")
    for data, at in (
        (G.from_means([1, 1, t], [u, 0, 1]), {t: 2, u: 0}),
        (G.from_means([2, 3, u], [1 - t, 1, t]), {t: 1, u: 2}),
    ):
        result = eg.bounds(data)
        lower, upper, *rest = (
            x.subs(at) for x in (result.lower, result.upper, *result.slopes, *result.splits)
        )
        eg.check_certificate(
            data.subs(at), lower=lower, upper=upper, slopes=rest[:2], splits=rest[2:]
        )


def test_a_domain_needs_positive_income():
    with pytest.raises(eg.InputError, match="not valid for any"):
        eg.bounds(G.from_shares([1, 1], [t, 2 * t]), within={t: (-2, -1)})
