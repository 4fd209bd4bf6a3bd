from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import gini, samples

import exactgini as eg
from exactgini import GroupedData as G


@given(samples())
def test_the_coefficient_is_that_of_the_definition(people):
    weights, incomes = zip(*people)
    assert eg.gini(incomes, weights) == gini(people)


def test_floats_are_the_decimals_that_they_print_as():
    assert eg.gini(np.array([0.1, 0.3, -0.05]), np.float32([0.1, 0.2, 0.2])) == eg.gini(
        [10, 30, -5], [1, 2, 2]
    )


def test_a_person_on_a_boundary_is_divided():
    assert G.from_sample([4, 1, 2], groups=2).means == (F(4, 3), F(10, 3))
    data = G.from_sample([1, 5], [3, 1], groups=["0.5", 0.9])
    assert (data.population, data.means) == ((2, F(8, 5), F(2, 5)), (1, F(5, 2), 5))


@given(
    samples(),
    st.integers(1, 7) | st.sets(st.fractions(0, 1, max_denominator=9), min_size=1).map(sorted),
    st.lists(st.integers(0, 20), max_size=4).map(sorted),
)
def test_the_truth_lies_inside_every_kind_of_bound(people, groups, edges):
    weights, incomes = zip(*people)
    data = G.from_sample(incomes, weights, groups=groups)
    floor = min(0, *incomes)
    limits = eg.confidence_limits(data.means, [F(1, 100)] * (data.k + 1))
    counts = [
        sum(w for w, x in people if sum(x >= e for e in edges) == i) for i in range(len(edges) + 1)
    ]
    found = [eg.bounds(data), eg.bounds(eg.BracketData(counts, edges, floor=floor, mean=data.mu))]
    if data.mu > 1:
        found.append(eg.outer_bounds(data.population, limits, floor=floor))
    if not floor:
        found += [eg.bounds(data, "recursive"), eg.bounds(eg.BracketData(counts, edges, cap=20))]
    assert all(x.lower <= gini(people) <= x.upper for x in found)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: eg.gini([]), "no incomes"),
        (lambda: eg.gini([1, None]), "income of person 2: the value is missing"),
        (lambda: eg.gini([1, 2], [1]), "2 incomes and 1 weights"),
        (lambda: eg.gini([1, 2], [1, -1]), "person 2 is negative"),
        (lambda: eg.gini([1, 2], [0, 0]), "nobody"),
        (lambda: eg.gini([1, -2]), "total income.*negative"),
        (lambda: G.from_sample([1, 2], groups=[50, 90]), "ranks that rise"),
        (lambda: G.from_sample([1, 2], groups=0), "1 or more"),
    ],
)
def test_bad_samples(call, message):
    with pytest.raises(eg.InputError, match=message):
        call()
