"""The measures of counts are sharp, and outer bounds of every kind hold."""

import csv
import json
from bisect import bisect
from fractions import Fraction as F
from itertools import accumulate

import numpy as np
import pytest
from definitions import DEFINITIONS
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import assert_has_the_table, count_tables, gini, known_tables, samples

import exactgini as eg
from exactgini import BracketData as B
from exactgini import measures

ACS = [*range(10_000, 50_001, 5_000), 60_000, 75_000, 100_000, 125_000, 150_000, 200_000]
LINES = st.integers(1, 28).map(lambda n: F(n, 2))
RANKS = st.fractions(F(1, 8), F(7, 8), max_denominator=8)


def place(name):
    return LINES if name in ("headcount", "poverty_gap") else RANKS


@pytest.mark.parametrize("name", DEFINITIONS)
@given(data=count_tables(), extra=st.data())
def test_people_with_the_table_come_near_each_end(name, data, extra):
    at = extra.draw(place(name))
    found = getattr(measures, name)(data, at)
    for side in ("lower", "upper") if found.upper != eg.INFINITY else ("lower",):
        people = found.finite_population("1e-6", side)
        assert_has_the_table(people, data)
        value = DEFINITIONS[name]([x[1:] for x in people.strata], at)
        assert found.lower <= value <= found.upper
        assert abs(value - getattr(found, side)) <= F(1, 10**6)


class Program:
    """The incomes of four people for each one counted, in order, as unknowns."""

    def __init__(self, data):
        group = np.repeat(range(data.k + 1), [4 * int(h) for h in data.population])
        self.n = n = len(group)
        one, limits = np.eye(n + 1), [data.floor, *data.edges, data.cap]
        self.one, self.below, self.equal = one, [one[i - 1] - one[i] for i in range(1, n)], []
        for i, g in enumerate(group):
            lows = limits[0], limits[g], data.median if 2 * i >= n else None
            highs = limits[-1], limits[g + 1], data.median if 2 * i < n else None
            self.below += [float(x) * one[n] - one[i] for x in lows if x is not None]
            self.below += [one[i] - float(x) * one[n] for x in highs if x is not None]
        parts = [(group == g - 1, mean) for g, mean in data.means.items()]
        if data.mean is not None:
            parts.append((group >= 0, data.mean))
        self.equal = [one[:n][own].mean(axis=0) - float(x) * one[n] for own, x in parts]

    def extreme(self, cost, sign, unit):
        """With ``unit`` held at 1: the last unknown for money, or all income for shares."""
        sides = [0] * len(self.below), [0] * len(self.equal) + [1]
        ranges = [(None, None)] * self.n + [(0, None)]
        found = linprog(sign * cost, self.below, sides[0], [*self.equal, unit], sides[1], ranges)
        return sign * found.fun if found.status == 0 else np.inf


@given(count_tables(), st.integers(1, 3), LINES)
def test_a_linear_program_agrees(data, quarters, line):
    program, rank = Program(data), F(quarters, 4)
    one, n = program.one, program.n
    poorest = one[: n * quarters // 4].sum(axis=0)
    share, quantile = measures.bottom_share(data, rank), measures.quantile(data, rank)
    everyone = one[:n].sum(axis=0)
    assert program.extreme(poorest, 1, everyone) == pytest.approx(float(share.lower), abs=1e-7)
    assert program.extreme(poorest, -1, everyone) == pytest.approx(float(share.upper), abs=1e-7)
    last = one[n * quarters // 4 - 1]
    assert program.extreme(last, 1, one[n]) == pytest.approx(float(quantile.lower), abs=1e-7)
    assert (
        quantile.upper == eg.INFINITY or program.extreme(last, -1, one[n]) <= quantile.upper + 1e-7
    )
    gap, headcount = measures.poverty_gap(data, line), measures.headcount(data, line)
    for poor in range(1, n + 1, 3):
        least = program.extreme(one[:poor].sum(axis=0), 1, one[n])
        assert (poor - least / float(line)) / n <= gap.upper + 1e-7
        if program.extreme(one[poor - 1], 1, one[n]) < line - 1e-7:
            assert F(poor, n) <= headcount.upper
        if program.extreme(one[poor - 1], -1, one[n]) > line + 1e-7:
            assert headcount.lower <= F(poor - 1, n)


def loosened(draw, x):
    return x - draw(st.sampled_from([0, 0, F(1, 4), 1])), x + draw(
        st.sampled_from([0, 0, F(1, 2), 2])
    )


def assert_inside(outer, people, extra):
    (saved,) = eg.from_json(eg.to_json(outer))
    assert saved.outer == outer
    assert outer.lower <= gini(people) <= outer.upper
    for name, definition in DEFINITIONS.items():
        at = extra.draw(place(name))
        found = getattr(measures, name)(saved.outer, at)
        assert found.lower <= definition(people, at) <= found.upper, name


def or_skipped(build):
    try:
        return build()
    except eg.InputError as error:
        assume(
            not any(x in str(error) for x in ("no finite upper", "too wide", "may have no people"))
        )
        raise


@given(samples(), st.lists(st.integers(0, 20), max_size=4).map(sorted), st.data())
def test_outer_bounds_of_counts_hold(people, edges, extra):
    people, draw = [x for x in people if x[0]], extra.draw
    brackets = [[x for x in people if bisect(edges, x[1]) == i] for i in range(len(edges) + 1)]
    sizes = [sum(w for w, _ in own) for own in brackets]
    known = {
        "mean": loosened(draw, F(sum(w * x for w, x in people)) / sum(sizes)),
        "median": loosened(draw, DEFINITIONS["quantile"](people, F(1, 2))),
        "cap": 20,
        "whole": sum(sizes),
    }
    known = {name: x for name, x in known.items() if draw(st.booleans())}
    assume(known.get("mean", [1])[0] > 0)
    means = {
        i: loosened(draw, sum(w * x for w, x in own) / size)
        for i, (own, size) in enumerate(zip(brackets, sizes), 1)
        if size and draw(st.booleans())
    }
    floor = draw(st.sampled_from([min(0, *(x for _, x in people))] * 3 + [None]))
    box = [loosened(draw, h) for h in sizes], means
    known["edges"] = [loosened(draw, x) for x in edges]
    assert_inside(or_skipped(lambda: eg.outer_bounds(*box, floor=floor, **known)), people, extra)


@given(samples(), st.integers(2, 5), st.booleans(), st.data())
def test_outer_measures_of_means_and_shares_hold(people, groups, as_shares, extra):
    people, draw = [x for x in people if x[0]], extra.draw
    data = eg.GroupedData.from_sample([x for _, x in people], [w for w, _ in people], groups=groups)
    sizes = [loosened(draw, 10) if draw(st.booleans()) else 10 for _ in data.means]
    incomes = {"means": [loosened(draw, m) for m in data.means]}
    if as_shares:
        shares = [loosened(draw, 100 * m / sum(data.means)) for m in data.means]
        mean = data.mu * F(9, 10), data.mu
        incomes = {
            "income_shares": shares,
            "mean": mean,
            "whole": draw(st.sampled_from([None, 100])),
        }
    or_skipped(
        lambda: assert_inside(eg.outer_bounds(sizes, floor=data.floor, **incomes), people, extra)
    )


@given(count_tables().filter(lambda x: not x.means or x.mean is None), st.data())
def test_a_box_of_one_table_of_counts_gives_its_own_bounds(data, extra):
    known = {x: getattr(data, x) for x in ("edges", "floor", "cap", "mean", "median")}
    outer, own = eg.outer_bounds(data.population, dict(data.means), **known), eg.bounds(data)
    assert outer.lower == own.lower
    assert 0 <= outer.upper - own.upper <= F(1, 10**12)


@pytest.mark.parametrize("name", DEFINITIONS)
@given(data=known_tables(), extra=st.data())
def test_a_box_of_one_table_of_means_gives_its_own_measures(name, data, extra):
    known = {x: getattr(data, x) for x in ("edges", "floor", "cap")}
    at, outer = extra.draw(place(name)), eg.outer_bounds(data.population, data.means, **known)
    own, found = (getattr(measures, name)(x, at) for x in (data, outer))
    assert (found.lower, found.upper) == (own.lower, own.upper)


COUNTS = "bracket,n,margin\nUnder $10,500,20\n$10 to $20,300,15\n$20 and over,200,10\n"
ASKED = (
    "bounds",
    "-",
    "--measure",
    "quantile=0.9",
    "--measure",
    "headcount=15",
    "--margin",
    "margin",
)


def test_all_of_it_is_saved_and_proved_again(cli):
    text = cli(*ASKED, "-f", "json", stdin=COUNTS).out
    (entry,) = (content := json.loads(text))["results"]
    assert content["format"] == 3
    assert entry["measures"]["quantile=0.9"]["upper"] == "inf"
    assert [*entry["measures"]["headcount=15"]] == [
        "at",
        "lower",
        "upper",
        "outer_lower",
        "outer_upper",
    ]
    assert eg.to_json(eg.from_json(text)) == text
    for right, wrong in (
        (entry["measures"]["headcount=15"]["outer_upper"], "4/5"),
        (entry["outer_lower"], "13/100"),
        ('"outer_upper": "inf"', '"outer_upper": "99"'),
        ("headcount=15", "headcount=16 a day"),
        ('"format": 3', '"format": 2'),
        ('"population": ["500"', '"population": ["400"'),
    ):
        assert right in text
        assert "FAILED" in cli("check", "-", stdin=text.replace(right, wrong)).out
    assert "\\infty" in cli(*ASKED, "-f", "latex", stdin=COUNTS).out


def test_the_counties_published_medians_lie_inside(published):
    with open(published / "acs_counties_2006_2010.csv", encoding="utf-8") as source:
        rows = list(csv.DictReader(source))
    outside = []
    for row in rows:
        counts = [int(x) for name, x in row.items() if name.startswith("n_from")]
        found = measures.quantile(B(counts, ACS, mean=row["mean_true"]), "1/2")
        if not found.lower <= int(row["median_true"]) <= found.upper:
            outside.append((row["fips"], sum(counts) / 2 in accumulate(counts)))
    assert outside == []
