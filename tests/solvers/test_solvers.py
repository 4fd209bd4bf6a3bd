import random
from fractions import Fraction as F
from itertools import accumulate, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, assert_matches, columns, gini, known_tables, tables

import exactgini as eg
from exactgini import GroupedData as G
from exactgini import limits


@pytest.mark.parametrize("method", ["linear", "recursive"])
@pytest.mark.parametrize(("name", "expected"), REFERENCE["china"].items())
def test_china(name, expected, method):
    area, year, *correction = name.replace(",", "").split()
    data = eg.example(f"china-{area}", int(year))
    if correction:
        data = G.from_means(data.population, [correction[-1], *data.means[1:]])
    assert_matches(eg.bounds(data, method), expected)


@pytest.mark.parametrize("case", REFERENCE["small"], ids=lambda case: case["upper"])
def test_small_tables(case):
    known = {key: case[key] for key in ("edges", "floor", "cap") if key in case}
    data = G.from_means(case["population"], case["means"], **known)
    assert_matches(eg.bounds(data), case)
    if known:
        with pytest.raises(eg.NotApplicableError, match="paper's setting only"):
            eg.bounds(data, "recursive")
    else:
        assert_matches(eg.bounds(data, "recursive"), case)


@given(tables())
def test_the_solvers_agree_and_both_certificates_check(data):
    linear, recursive = eg.bounds(data), eg.bounds(data, "recursive")
    assert (linear.upper, linear.attained) == (recursive.upper, recursive.attained)
    assert 0 <= linear.lower <= linear.upper <= linear.fine_upper
    linear.check()
    recursive.check()
    assert {type(x) for x in (linear.upper, *linear.slopes, *recursive.splits)} == {F}


@given(known_tables())
def test_certificates_check_with_edges_floor_and_cap(data):
    result = eg.bounds(data)
    result.check()
    assert result.lower <= result.upper


@given(st.lists(st.integers(-5, 40), min_size=2, max_size=25), st.data())
def test_microdata_lies_inside_the_bounds_of_any_grouping(incomes, draw):
    incomes = sorted([*incomes, 200])
    cuts = sorted(draw.draw(st.sets(st.integers(1, len(incomes) - 1), min_size=1)))
    groups = [incomes[a:b] for a, b in pairwise([0, *cuts, len(incomes)])]
    data = G.from_means(
        map(len, groups),
        [F(sum(group), len(group)) for group in groups],
        edges=[draw.draw(st.sampled_from([None, None, group[-1]])) for group in groups[:-1]],
        floor=draw.draw(st.sampled_from([None, min(0, incomes[0])])),
        cap=draw.draw(st.sampled_from([None, 200])),
    )
    result = eg.bounds(data)
    assert result.lower <= gini([(1, x) for x in incomes]) <= result.upper


@given(tables(), st.integers(0, 99))
def test_splitting_a_group_never_widens_the_bounds(fine, choice):
    merged = 1 + choice % max(fine.k, 1)
    points = [(fine.p[i], fine.L[i]) for i in range(1, fine.k + 2) if i != merged or not fine.k]
    inner, outer = eg.bounds(fine), eg.bounds(G.from_lorenz(points))
    assert outer.lower <= inner.lower <= inner.upper <= outer.upper


@given(columns(), st.fractions(F(1, 99), 99), st.fractions(F(1, 99), 99))
def test_rescaling_changes_nothing(table, a, b):
    first = eg.bounds(G.from_means(*table))
    second = eg.bounds(G.from_means([a * h for h in table[0]], [b * m for m in table[1]]))
    assert (first.lower, first.upper, first.slopes) == (second.lower, second.upper, second.slopes)


def test_means_with_unlike_denominators():
    rng = random.Random(1)
    sizes = [rng.randint(10**6, 10**7) for _ in range(60)]
    data = G.from_shares(sizes, [h * i + 1 for i, h in enumerate(sizes)])
    result = eg.bounds(data)
    result.check()
    assert result.upper == eg.bounds(data, "recursive").upper


def test_an_empty_bracket_keeps_both_its_edges():
    data = G.from_means([1, 0, 1], [1, None, 5], edges=[2, 4])
    assert data.edges == {1: (2, 4)}
    assert eg.bounds(data).delta == (F(1, 4) * F(1, 2) + F(1, 4) * (5 - 4)) / 3


def test_the_trace_can_be_walked():
    result = eg.bounds(eg.example("mehran-2"), "recursive")
    step = result.trace
    assert [b.value for b in step.branches] == [F(1, 24), F(1, 18), F(1, 18), F(1, 72)]
    assert (step.condition, step.winner, step.slopes, step.memo[0, 4]) == (
        False,
        2,
        (1, 1, 1),
        F(1, 18),
    )
    for branch in step.branches:
        sides = [(branch.left, branch.left_map), (branch.right, branch.right_map)]
        assert branch.value == sum(side.value / m.determinant for side, m in sides if side)
        assert branch.value == eg.quantities.delta(result.data, branch.slopes)


def test_the_recursion_solves_each_range_once_and_refuses_large_tables():
    n = 30
    step = eg.bounds(G.from_means([1] * n, range(1, n + 1)), "recursive").trace
    assert len(step.memo) <= n * (n + 1) // 2
    n = limits.RECURSIVE_GROUPS + 1
    with pytest.raises(eg.LimitError, match="linear method"):
        eg.bounds(G.from_means([1] * n, range(1, n + 1)), "recursive")


def test_a_bound_beyond_4300_digits_prints_saves_and_checks():
    rng = random.Random(2)
    means = list(accumulate(rng.randint(1, 10**12) for _ in range(3000)))
    result = eg.bounds(G.from_means([rng.randint(500, 1500) for _ in means], means))
    assert len(str(result.upper).split("/")[1]) > 4300
    assert str(result.upper) in repr(result)
    assert str(result.upper) in str(result)
    assert eg.from_json(eg.to_json(result))[0].bounds.upper == result.upper


@given(known_tables(), st.sampled_from([F(1, 50), F(1, 10**30)]))
def test_a_finite_population_has_the_table_and_comes_within_epsilon(data, epsilon):
    result = eg.bounds(data)
    people = result.finite_population(epsilon)
    incomes = [x for _, _, x in people.strata]
    assert incomes == sorted(incomes)
    assert data.floor is None or incomes[0] >= data.floor
    assert data.cap is None or incomes[-1] <= data.cap
    for i, mean in enumerate(data.means, 1):
        own = [(n, x) for group, n, x in people.strata if group == i]
        count = sum(n for n, _ in own)
        assert F(count, people.size) == data.p[i] - data.p[i - 1]
        assert sum(n * x for n, x in own) == count * mean
        assert own[-1][1] <= data.edges.get(i, own[-1][1])
        assert own[0][1] >= data.edges.get(i - 1, own[0][1])
    assert people.gini == gini([(n, x) for _, n, x in people.strata])
    assert 0 <= result.upper - people.gini <= epsilon


@given(known_tables())
def test_attained_means_that_the_extremal_population_has_the_bound(data):
    result = eg.bounds(data)
    extremal = result.extremal
    held = sum(n * x for _, n, x in extremal.strata) / data.mu
    assert held + extremal.elite_share - extremal.debt_share == 1
    if result.attained:
        assert gini([(n, x) for _, n, x in extremal.strata]) == result.upper
        assert result.finite_population(0).gini == result.upper
    else:
        with pytest.raises(eg.NotApplicableError, match="no finite population attains"):
            result.finite_population(0)
