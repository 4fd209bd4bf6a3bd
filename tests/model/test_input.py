import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import exactgini as eg
from exactgini import GroupedData as G


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        " 1/10 ",
        "1e-1",
        ".1",
        F(1, 10),
        Decimal("0.10"),
        np.float32(0.1),
        np.float64(0.1),
        sp.Rational(1, 10),
        sp.Float(0.1),
    ],
    ids=repr,
)
def test_every_kind_of_value_means_what_it_prints_as(tenth):
    means = G.from_means([1, np.int64(2)], [tenth, 1]).means
    assert means == (F(1, 10), 1)
    assert type(means[0]) is F


@pytest.mark.parametrize(
    "kind", [tuple, iter, np.array, pd.Series, lambda x: pd.Series(x, dtype="float32")]
)
def test_every_kind_of_column(kind):
    assert G.from_means(kind([0.3, 0.7]), kind([0.1, 2.5])) == G.from_means([3, 7], ["1/10", "5/2"])


@given(st.lists(st.floats(1e-30, 1e30), min_size=1, max_size=5))
def test_floats_are_their_printed_decimals(values):
    values.sort()
    assert G.from_means([1] * len(values), values).means == tuple(F(repr(x)) for x in values)


def test_the_constructors_agree():
    by_means = G.from_means([1, 1, 2], [1, 2, 3])
    points = [("1/4", "1/9"), ("1/2", "1/3")]
    for other in (
        G.from_shares([25, 25, 50], [1, 2, 6], mean="9/4"),
        G.from_lorenz(points, mean="9/4"),
        G.from_lorenz([(0, 0), *points, (1, 1)], mean="9/4"),
    ):
        assert other == by_means
    assert G.from_shares([1, 1, 2], [1, 2, 6]).means == tuple(by_means.beta)


def test_indices_are_the_papers():
    data = G.from_means([1, 3], [1, 5])
    assert (data.k, data.mu, data.p[0], data.p[1], data.beta[1], data.beta[-1]) == (
        1,
        4,
        0,
        F(1, 4),
        F(1, 4),
        F(5, 4),
    )
    with pytest.raises(eg.ExactGiniError, match="from index 1 to 2"):
        data.beta[0]


def test_tables_are_immutable_and_results_pickle():
    means = [1, 2]
    data = G.from_means([1, 1], means)
    means[0] = 9
    assert data.means == (1, 2)
    with pytest.raises(AttributeError):
        data.notes = ()
    assert pickle.loads(pickle.dumps(eg.bounds(data))).slopes == (F(2, 3),)


def test_empty_groups_are_dropped_with_a_note():
    data = G.from_means([1, 0, 1], [1, float("nan"), 2])
    assert data == G.from_means([1, 1], [1, 2])
    assert data.notes == ("dropped empty group 2",)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: G.from_means([1, 0, 1, 1], [1, 0, 3, 2]),
            r"group 4 \(2\) is below that of group 3.*poorest",
        ),
        (lambda: G.from_lorenz([(0.2, 0.1), (0.4, 0.35), (0.6, 0.4)]), "group 3.*convex"),
        (lambda: G.from_lorenz([(20, 5)]), "point 1.*percentage"),
        (lambda: G.from_lorenz([(0.5, 0.2), (1, 0.9)]), "point 2.*missing"),
        (lambda: G.from_means([1, -1], [1, 2]), "population of group 2 is negative"),
        (lambda: G.from_means([1, 1], [-1, 2]), "group 1.*--floor"),
        (lambda: G.from_means([1, 1], [1, None]), "mean of group 2.*missing"),
        (lambda: G.from_means([1, np.nan], [1, 2]), "population of group 2.*missing"),
        (lambda: G.from_means([1, 1], [1, pd.NA]), "mean of group 2.*missing"),
        (lambda: G.from_means([1, 1], [1, float("inf")]), "group 2.*not a finite number"),
        (lambda: G.from_means([1, 1], [1, "__import__('os')"]), "group 2.*not a finite number"),
        (lambda: G.from_means([1, 1], [1, "1/0"]), "group 2.*zero"),
        (lambda: G.from_means([1, 1], [1, True]), "group 2.*not a number"),
        (lambda: G.from_means([1, 1], [1, sp.I]), "group 2.*not a real"),
        (lambda: G.from_means([1, 1], [1, "1e999999999"]), "group 2.*exponent"),
        (lambda: G.from_means([1, 1], [1, Decimal("1e999999999")]), "group 2.*exponent"),
        (lambda: G.from_means([1, 1], [1, "9" * 5000]), "group 2.*limit"),
        (lambda: G.from_means([1, 1], [1]), "group 2 is incomplete"),
        (lambda: G.from_means("11", [1, 2]), "must be a list"),
        (lambda: G.from_means([], []), "no groups"),
        (lambda: G.from_means([0, 0], [1, 2]), "every group is empty"),
        (lambda: G.from_means([1, 1], [0, 0]), "total income.*zero"),
        (lambda: G.from_shares([1, 0], [1, 1]), "group 2 has income but no people"),
        (lambda: G.from_shares([1, 1], [1, 2], edges=[1]), "overall mean"),
        (lambda: G.from_means([1, 1], [1, 2], edges=[3]), "group 2.*below its lower edge"),
        (lambda: G.from_means([1, 1], [2, 3], edges=[1]), "group 1.*above its upper edge"),
        (lambda: G.from_means([1, 1], [1, 2], edges={5: 1}), "no group '5'"),
        (lambda: G.from_means([1, 1], [1, 3], cap=2), "group 2.*above the cap"),
        (lambda: G.from_means([1], [1], floor=None), "no finite bound"),
        (lambda: eg.bounds([1, 2]), "expected a GroupedData"),
    ],
)
def test_bad_input_names_its_cause_and_place(build, message):
    with pytest.raises(eg.InputError, match=message):
        build()


@given(st.fractions(-5, 5), st.integers(0, 8))
def test_decimals_are_rounded_once(x, digits):
    unit = F(1, 10**digits)
    down, near, up = (F(eg.decimal(x, digits, way)) for way in ("down", "nearest", "up"))
    assert x - unit < down <= x <= up < x + unit
    assert abs(near - x) <= unit / 2


def test_rounding_is_not_done_twice_and_ties_go_away_from_zero():
    assert [eg.decimal(x, 1) for x in ("0.149999999999999999999", "0.25", "-0.25", "-0.01")] == [
        "0.1",
        "0.3",
        "-0.3",
        "0.0",
    ]
