"""Pools of means and of counts, against the populations that they were made from."""

import json
import random
from fractions import Fraction as F

import pytest
import truth
from support import EFFORT
from truth import mean, size

import exactgini as eg
from exactgini import BracketData as B
from exactgini import GroupedData as G
from exactgini.measures.requests import Request


def table_of(rng, people, kind):
    floor = 0 if people[0][1] >= 0 else rng.choice([-40, None] if kind == "means" else [-40])
    known = {"floor": floor, "cap": rng.choice([None, people[-1][1]])}
    edges = sorted(rng.sample([50, 100, 150, 200, 300, 400], rng.randint(1, 4)))
    brackets = truth.in_brackets(rng, people, edges)
    if kind == "means":
        groups = [x for x in brackets if x]
        return G.from_means(map(size, groups), map(mean, groups), **known)
    if kind == "counts and a mean":
        known["mean"] = mean(people)
    if rng.random() < 0.3:
        known["means"] = {len(brackets): mean(brackets[-1])}
    if rng.random() < 0.3:
        known["median"] = truth.quantile(people, F(1, 2))
    return B(map(size, brackets), edges, **known)


def measured(pool, text):
    request = Request.of(text)
    return request.compute(pool, request.at)


@pytest.mark.parametrize(
    "kinds", [["means"], ["counts"], ["means", "counts and a mean"], ["means", "counts"]], ids=str
)
def test_the_truth_lies_inside(kinds):
    for seed in range(25 * EFFORT):
        rng = random.Random(seed)
        parts = [truth.population(rng, rng.random() < 0.2) for _ in range(rng.randint(1, 4))]
        try:
            tables = [table_of(rng, x, rng.choice(kinds)) for x in parts]
        except eg.InputError as error:
            assert "no finite" in str(error)
            continue
        pool = eg.pooled(tables, list(map(size, parts)))
        everyone = sorted((x for part in parts for x in part), key=lambda x: x[1])
        assert pool.upper_gap >= 0
        for text in ["Gini", *truth.measures(rng)]:
            found = pool if text == "Gini" else measured(pool, text)
            assert found.lower <= truth.measure(everyone, text) <= found.upper, (seed, text)
        assert eg.from_json(eg.to_json(pool))[0].bounds.upper == pool.upper


@pytest.mark.parametrize("kind", ["means", "counts", "counts and a mean"])
def test_a_table_pooled_with_itself_keeps_its_sharp_measures(kind):
    for seed in range(15 * EFFORT):
        table = table_of(rng := random.Random(seed), truth.population(rng), kind)
        pool = eg.pooled([table, table], [1, 2])
        assert pool.lower == eg.bounds(table).lower
        for text in truth.measures(rng):
            own, found = measured(table, text), measured(pool, text)
            assert found.lower <= own.lower <= own.upper <= found.upper
            if found.upper != own.upper or found.lower != own.lower:
                excess = own.lower - found.lower + found.upper - own.upper
                assert text.startswith(("top", "bottom")) or excess < own.upper / 10**11


def test_an_irrational_quantile_is_enclosed_closely():
    tables = [G.from_means([1, 1], [2, 10]), G.from_means([1, 1], [3, 17], floor=1)]
    found = eg.measures.quantile(pool := eg.pooled(tables, [1, 1]), "0.4")
    step = F(1, 10**9)
    assert eg.measures.headcount(pool, found.upper - step).lower < F("0.4")
    assert eg.measures.headcount(pool, found.upper + step).lower > F("0.4")
    assert eg.measures.headcount(pool, found.lower + step).upper > F("0.4")


def test_counts_with_means_give_optimal_bounds():
    pool = eg.pooled([B([5, 3, 2], [10, 20], mean=16), B([1, 4, 5], [15, 30], mean=35)])
    assert (pool.lower, pool.upper, pool.upper_gap) == (F(23, 85), F(7, 10), 0)


def test_the_same_brackets_give_the_table_of_the_sums():
    pool = eg.pooled([B(x, [10, 20], cap=50) for x in ([5, 3, 2], [1, 4, 7])])
    summed = eg.bounds(B([6, 7, 9], [10, 20], cap=50))
    assert pool.lower == summed.lower
    assert 0 <= pool.upper - summed.upper < F(1, 10**28) > pool.upper_gap


@pytest.mark.filterwarnings("ignore:the sizes in part 1 sum to about")
def test_rounded_percentages_are_no_head_counts_but_one_small_tract_is():
    small, large = B([50, 30, 19], [10, 20], mean=16), B([500, 300, 200], [10, 20], mean=16)
    with pytest.raises(eg.InputError, match="only proportions"):
        eg.pooled([small, large])
    assert eg.pooled([small, *[large] * 9]).parts[0].size == 99


def test_sizes_that_count_groups_draw_a_warning():
    with pytest.warns(UserWarning, match="as many people as it has groups"):
        eg.pooled([G.from_means([1, 1], [1, 2]), G.from_means([1] * 3, [1, 2, 3])])


def test_china_2008(cli, published):
    options = (
        "--overall-mean mean --size reporting_pop --select country_code=CHN "
        "--select reporting_year=2008 --select reporting_level=rural "
        "--select reporting_level=urban --measure headcount=poverty_line --measure gap=2.15 "
        "--measure top=10% -f json"
    )
    run = cli("pool", published / "pip_2023_download.csv", *options.split())
    found = [
        eg.decimal(y)
        for x in eg.from_json(run.out)[0].measures.values()
        for y in (x.lower, x.upper)
    ]
    assert found == ["0.128601", "0.232392", "0.048126", "0.065141", "0.298530", "0.357607"]


TRACTS = "tract,Under $10,$10 to $20,$20 and over,mean\nA,5,3,2,16\nB,1,4,9,35\n"


@pytest.mark.parametrize("key", ["lower", "upper"])
def test_a_saved_measure_of_a_pool_is_checked(cli, key):
    saved = json.loads(cli("pool", "-", "--measure=quantile=0.5", "-f", "json", stdin=TRACTS).out)
    assert saved["format"] == 4
    assert cli("check", "-", stdin=json.dumps(saved)).status == 0
    saved["results"][0]["measures"]["quantile=0.5"][key] = "15"
    assert "does not follow" in cli("check", "-", stdin=json.dumps(saved)).out


def test_pooled_bounds_print_outwards_with_their_premises(cli):
    text = "part,n,mean\nA,2,1\nA,2,2\nB,2,2\nB,2,6\n"
    out = cli("pool", "-", "--by", "part", "--digits", 2, "--cap", 1000, stdin=text).out
    assert out.splitlines()[2].split()[:2] == ["0.34", "0.61"]
    assert "above 1000" in " ".join(out.split())


@pytest.mark.parametrize(
    ("rows", "options", "warning"),
    [
        ("A,2020,USD,5,1,2|Total,2020,USD,9,1,3", "", "'Total' is named as a whole"),
        ("A,2020,USD,5,1,2|B,2020,EUR,9,1,3", "", "differ in 'currency'"),
        (
            "A,2020,USD,5,1,2|B,2020,USD,9,1,3|A,2021,USD,5,1,2",
            "--per year",
            "year=2021 lacks 'B'",
        ),
    ],
)
def test_parts_that_may_not_belong(cli, rows, options, warning):
    text = f"region,year,currency,people,low,high|{rows}".replace("|", "\n")
    reading = "--mean low,high --population none --tables rows --size people"
    run = cli("pool", "-", *reading.split(), *options.split(), stdin=text)
    assert (run.status, warning in run.err) == (0, True), run.err


def test_a_refused_part_gets_the_readers_help(cli):
    text = "region,n,mean\nA,5,-1\nA,4,9\nB,3,2\nB,4,8\n"
    (command,) = cli("pool", "-", stdin=text).suggestions
    assert (command[0], cli(*command, stdin=text).status) == ("pool", 0)
