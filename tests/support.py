"""Reference values, random tables, and the Gini coefficient straight from its definition."""

import json
import os
from bisect import bisect
from fractions import Fraction
from pathlib import Path

from hypothesis import assume
from hypothesis import strategies as st

import exactgini as eg

ROOT = Path(__file__).parent.parent
EFFORT = int(os.environ.get("EXACTGINI_EFFORT", "1"))
"""Seeded tests try so many times their usual number of cases."""
REFERENCE = json.loads((ROOT / "tests" / "reference.json").read_text())


def gini(people):
    """Of (count, income) pairs."""
    differences = sum(m * n * abs(x - y) for m, x in people for n, y in people)
    return Fraction(differences, 2 * sum(n for n, _ in people) * sum(n * x for n, x in people))


def assert_matches(result, expected):
    found = result.lower, result.upper, result.fine_upper
    wanted = expected["lower"], expected["upper"], expected.get("fine_upper")
    assert found == tuple(x and Fraction(x) for x in wanted)


@st.composite
def columns(draw, most=9):
    """Population and means; the small ranges make ties and zeros common."""
    n, top = draw(st.integers(1, most)), draw(st.sampled_from([3, 12, 1000]))
    means = sorted([top, *draw(st.lists(st.integers(0, top), min_size=n - 1, max_size=n - 1))])
    sizes = st.integers(1, draw(st.sampled_from([1, 4, 50])))
    return draw(st.lists(sizes, min_size=n, max_size=n)), means


def tables(most=9):
    return columns(most).map(lambda pair: eg.GroupedData.from_means(*pair))


@st.composite
def known_tables(draw):
    """Tables with any of edges, floor and cap."""
    population, means = draw(columns())
    edges = {
        i: draw(st.integers(means[i - 1], means[i]))
        for i in range(1, len(means))
        if draw(st.integers(0, 3)) == 0
    }
    floor = draw(st.sampled_from([None, 0, -4, means[0]]))
    cap = draw(st.sampled_from([None] * (len(means) > 1 or floor is not None) + [means[-1], 1001]))
    return eg.GroupedData.from_means(population, means, edges=edges, floor=floor, cap=cap)


@st.composite
def count_tables(draw):
    """Bracket counts of a few people, with any of their other figures."""
    least = draw(st.sampled_from([0, 0, 2, -6]))
    incomes = sorted(draw(st.lists(st.integers(least, 12), min_size=1, max_size=7)))
    edges = sorted(draw(st.lists(st.integers(least, 13), max_size=4)))
    brackets = [[] for _ in range(len(edges) + 1)]
    for x in incomes:
        brackets[bisect(edges, x)].append(x)
    known = {
        "mean": Fraction(sum(incomes), len(incomes)),
        "median": Fraction(incomes[len(incomes) // 2] + incomes[(len(incomes) - 1) // 2], 2),
        "cap": draw(st.integers(incomes[-1], 15)),
    }
    known = {name: x for name, x in known.items() if draw(st.booleans())}
    means = {
        i: Fraction(sum(x), len(x))
        for i, x in enumerate(brackets, 1)
        if x and draw(st.integers(0, 3)) == 3
    }
    floor = draw(st.sampled_from([least, least, None]))
    assume(sum(incomes) > 0)
    try:
        return eg.BracketData(map(len, brackets), edges, floor=floor, means=means, **known)
    except eg.InputError as error:
        assume("no finite upper bound" not in str(error))
        raise


@st.composite
def samples(draw):
    """(weight, income) pairs with a positive total; some have debts."""
    incomes = st.integers(draw(st.sampled_from([0, 0, -5])), 20)
    weights = st.fractions(0, 3, max_denominator=4)
    people = draw(st.lists(st.tuples(weights, incomes), min_size=1, max_size=12))
    assume(sum(w * x for w, x in people) > 0)
    return people


def assert_has_the_table(people, data):
    scale = Fraction(people.size) / sum(data.population)
    limits = [data.floor, *data.edges, data.cap]
    for i, size in enumerate(data.population, 1):
        own = [x for x in people.strata if x.group == i]
        assert sum(x.size for x in own) == size * scale
        for x in own:
            assert all(low is None or low <= x.income for low in (limits[0], limits[i - 1]))
            assert all(high is None or x.income <= high for high in (limits[-1], limits[i]))
        if i in data.means:
            assert sum(x.size * x.income for x in own) == size * scale * data.means[i]
    assert data.mean in (None, Fraction(sum(x.size * x.income for x in people.strata), people.size))
    for sign in () if data.median is None else (1, -1):
        beyond = sum(x.size for x in people.strata if sign * (x.income - data.median) > 0)
        assert 2 * beyond <= people.size
