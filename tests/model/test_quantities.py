from fractions import Fraction as F

import pytest
import sympy as sp
from hypothesis import given
from support import tables

import exactgini as eg
from exactgini import quantities as q

TIED = eg.example("mehran-2")


def test_the_worked_example_of_the_paper():
    assert q.z(TIED) == [0, F(1, 2), F(1, 2), 1]
    assert q.w(TIED) == [0, F(1, 6), F(1, 2), F(2, 3)]
    assert q.B(TIED) == [F(1, 3), eg.INFINITY, F(1, 3)]
    assert q.B(TIED)[2] > 10**100
    assert q.condition(TIED) is False
    assert q.delta_terms(TIED, [1, 1, 1]) == [F(1, 72), 0, 0, F(1, 24)]
    assert (q.delta_left(TIED, 2, [1, 1, 1]), q.delta_right(TIED, 2, [1, 1, 1])) == (
        F(1, 72),
        F(1, 24),
    )


def test_the_third_case_of_B_is_the_midpoint():
    data = eg.GroupedData.from_means([1, 1, 1], [0, 1, 3])
    assert q.B(data)[1] == (data.beta[1] + data.beta[2]) / 2


def test_where_the_condition_holds_the_fine_bound_is_optimal():
    data = eg.GroupedData.from_means([3, 1], [3, 10])
    result = eg.bounds(data)
    assert q.condition(data)
    assert (q.B(data), q.z(data), q.fine_upper(data)) == (
        result.slopes,
        result.splits,
        result.upper,
    )
    assert q.vertices(data, q.B(data)) == list(zip(q.z(data), q.w(data)))
    assert q.stationary_slope(data, 1, result.slopes) == result.slopes[0]


@given(tables())
def test_the_vertices_enclose_the_upper_bound(data):
    result = eg.bounds(data)
    corners = [(0, 0), *q.vertices(data, result.slopes), (1, 1)]
    twice_the_area = sum((b[0] - a[0]) * (a[1] + b[1]) for a, b in zip(corners, corners[1:]))
    assert 1 - twice_the_area == result.upper


def test_the_maps_send_the_corners_of_remark_2_to_the_unit_triangle():
    data = eg.example("mehran-1")
    p, L, beta = data.p, data.L, data.beta
    left, right = q.left_map(data, 3), q.right_map(data, 3)
    assert [left(0, 0), left(p[2], L[2]), left(p[2] - L[2] / beta[3], 0)] == [
        (0, 0),
        (1, 1),
        (1, 0),
    ]
    assert [right(p[3], L[3]), right(1, 1), right(1, L[3] + beta[3] * (1 - p[3]))] == [
        (0, 0),
        (1, 1),
        (1, 0),
    ]


def test_gastwirths_formula_is_the_bound_with_every_edge():
    h, m, a = [F(1, 2), F(1, 4), F(1, 4)], [2, 5, 11], [0, 3, 8]
    data = eg.GroupedData.from_means(h, m, edges=a[1:])
    inner = sum(h[i] ** 2 * (a[i + 1] - m[i]) * (m[i] - a[i]) / (a[i + 1] - a[i]) for i in (0, 1))
    expected = q.lower(data) + (inner + h[2] ** 2 * (m[2] - a[2])) / data.mu
    assert q.gastwirth_upper(data) == eg.bounds(data).upper == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: q.delta(TIED, [1, 1]), "needs 3 slopes"),
        (lambda: q.delta(TIED, [0, 1, 1]), "slope 1 must lie between"),
        (lambda: q.dual(TIED, [0, 0, 0, 0]), "last split"),
        (lambda: q.left_map(TIED, 1), "from 2 to 4"),
        (lambda: q.right_map(eg.GroupedData.from_means([1, 1], [1, 1]), 1), "flat"),
        (lambda: q.gastwirth_upper(TIED), "needs every edge"),
        (lambda: q.fine_upper(eg.GroupedData.from_means([1], [1], cap=2)), "paper's setting"),
    ],
)
def test_misuse_is_explained(call, message):
    with pytest.raises(eg.ExactGiniError, match=message):
        call()


def test_symbols_go_through_the_same_functions():
    generic, data = eg.GroupedData.symbolic(groups=4), eg.example("mehran-1")
    names = sp.symbols("s1:4")
    slopes = [F(1, 2), F(2, 3), F(2)]
    values = {s: sp.Rational(getattr(data, s.name[0])[int(s.name[2])]) for s in generic.symbols}
    values |= dict(zip(names, map(sp.Rational, slopes)))

    def everything(table, s):
        maps = [q.left_map(table, 2), q.right_map(table, 2)]
        return [
            *table.beta,
            *q.z(table),
            *q.w(table),
            *q.B(table),
            *q.delta_terms(table, s),
            *(x for m in maps for x in (m.a, m.b, m.c, m.d, m.determinant)),
            q.lower(table),
            q.fine_upper(table),
            q.stationary_slope(table, 2, s),
            q.delta_left(table, 3, s),
            q.delta_right(table, 1, s),
            q.condition(table),
        ]

    assert [x.subs(values) for x in everything(generic, names)] == everything(data, slopes)
