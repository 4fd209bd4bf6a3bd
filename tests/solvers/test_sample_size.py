"""Confidence bounds for counts from a simple random sample."""

import json
import random
from bisect import bisect
from fractions import Fraction as F
from math import comb

import pytest
import truth
from support import gini

import exactgini as eg
from exactgini.model.intervals import binomial

EDGES = [1000 * x for x in (*range(10, 55, 5), 60, 75, 100, 125, 150, 200)]


def at_least(count, n, p):
    return sum(comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(count, n + 1))


@pytest.mark.parametrize("count", [0, 1, 7, 29, 30])
def test_the_limits_are_exact_to_the_last_place(count):
    ((low, high),) = binomial.rank_limits([(F(count, 30),) * 2], 30, F(95, 100))
    for people, limit in ((count, F(str(low))), (30 - count, 1 - F(str(high)))):
        assert limit == 0 or at_least(people, 30, limit) <= F(1, 40)
        assert at_least(people, 30, limit + F(1, 10**6)) > F(1, 40)


def counted(incomes, edges):
    counts = [0] * (len(edges) + 1)
    for x in incomes:
        counts[bisect(edges, x)] += 1
    return counts


@pytest.mark.filterwarnings("ignore:the overall mean is taken to have no sampling error")
def test_coverage_at_30():
    """Everyone sits on an edge and the rich are few, which leaves the bounds no slack."""
    people, edges, rng = [(60, 10), (38, 20), (2, 100)], [10.5, 20.5], random.Random(1)
    true_ranks, hits = [F(60, 100), F(98, 100)], 0
    for _ in range(300):
        incomes = rng.choices([x for _, x in people], [n for n, _ in people], k=30)
        known = {"edges": edges, "mean": truth.mean(people), "cap": 100}
        outer = eg.outer_bounds(counted(incomes, edges), sample_size=30, **known)
        has_ranks = all(a <= p <= b for p, (a, b) in zip(true_ranks, outer.intervals.ranks))
        assert not has_ranks or outer.lower <= gini(people) <= outer.upper
        hits += has_ranks
    assert hits >= 285


@pytest.mark.filterwarnings("ignore:the overall mean is taken to have no sampling error")
def test_the_width_for_2000_people_in_16_brackets():
    rng = random.Random(2)
    incomes = [int(rng.lognormvariate(10.8, 0.85)) for _ in range(2000)]
    known = {"edges": EDGES, "mean": sum(incomes) // 2000}
    outer = eg.outer_bounds(counted(incomes, EDGES), sample_size=2000, **known)
    assert 0.17 < outer.upper - outer.lower < 0.21
    assert "simple random sample" in outer.assumptions
    assert "normal" not in outer.assumptions


TEXT = "area,Under $10,$10 to $20,$20 and over,mean,sample\nA,60%,40%,0%,9,50\n"


@pytest.mark.parametrize("size", ["sample", "50"])
@pytest.mark.filterwarnings("ignore:the overall mean is taken to have no sampling error")
def test_the_command_saves_ranks_that_are_checked(cli, size):
    run = cli("bounds", "-", "--sample-size", size, "--confidence", 90, "-f", "json", stdin=TEXT)
    expected = eg.outer_bounds([60, 40, 0], edges=[10, 20], mean=9, sample_size=50, confidence=90)
    assert eg.from_json(run.out)[0].outer.upper == expected.upper
    saved = json.loads(run.out)
    assert saved["format"] == 4
    saved["results"][0]["confidence"] = "99/100"
    assert "not confidence limits" in cli("check", "-", stdin=json.dumps(saved)).out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--mean 1,2 --sample-size 50", "goes with counts"),
        ("--population 5,5 --edge 10 --sample-size 0", "number of people"),
    ],
)
def test_refusals(cli, options, message):
    assert message in cli("bounds", *options.split()).err
