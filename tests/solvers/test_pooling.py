import csv
import io
import json
from fractions import Fraction as F
from random import Random

import pytest
from support import REFERENCE

import exactgini as eg
from exactgini.model import pooling

G = eg.GroupedData
SMALL = [x for x in REFERENCE["pooled"] if "parts" in x]
TWO = [G.from_means([1, 1], [1, 2]), G.from_means([1, 1], [2, 6])]
REGIONS = "region,people,group,mean\nA,10,1,5\nA,20,2,9\nB,30,1,6\nB,7,2,20\n"
SHARES = "region,size,average,Q1,Q2,Q3,Q4,Q5\nA,3,10,5,10,15,20,50\nB,1,30,8,12,16,24,40\n"


def table(part):
    known = {key: part[key] for key in ("floor", "cap") if key in part}
    edges = {int(i): x for i, x in part.get("edges", {}).items()}
    return G.from_means(part["population"], part["means"], edges=edges or None, **known)


@pytest.mark.parametrize("case", SMALL)
def test_reference_values(case):
    result = eg.pooled(map(table, case["parts"]), [x["size"] for x in case["parts"]])
    assert (result.lower, result.upper) == (F(case["lower"]), F(case["upper"]))
    result.check()


def test_china(cli):
    rows = csv.DictReader(io.StringIO(cli("pool", "--example", "china", "-f", "csv").out))
    wanted = [x for x in REFERENCE["pooled"] if "china" in x]
    official = ["0.479", "0.473", "0.485", "0.487", "0.484", "0.491"]
    for row, case, gini in zip(rows, wanted, official, strict=True):
        lower, upper = map(F, case["about"].split(" to "))  # to the nearest; ours go outwards
        assert row["year"] == str(case["china"])
        assert {lower - F(row["lower"]), F(row["upper"]) - upper} <= {0, F(1, 10**6)}
        assert F(row["lower"]) < F(gini) < F(row["upper"])


def grouped(random, has_edges):
    """Some people, with ties and perhaps debts, and their table."""
    has_debts = random.random() < 0.3
    count, least = random.randint(4, 14), -9 if has_debts else 0
    people = sorted([200, *(random.randint(least, random.choice([3, 60])) for _ in range(count))])
    cuts = [0, *sorted(random.sample(range(1, count), random.randint(1, 3))), len(people)]
    groups = [people[a:b] for a, b in zip(cuts, cuts[1:])]
    edges = {i: x[-1] for i, x in enumerate(groups[:-1], 1) if has_edges or random.random() < 0.2}
    known = {"floor": None if has_debts else 0, "cap": random.choice([None, 200, 250])}
    means = [F(sum(x), len(x)) for x in groups]
    return people, G.from_means(list(map(len, groups)), means, edges=edges or None, **known)


@pytest.mark.parametrize("has_edges", [False, True])
def test_people_grouped_part_by_part_lie_inside(has_edges):
    random = Random(0)
    for _ in range(150):
        people, tables = zip(*(grouped(random, has_edges) for _ in range(random.randint(2, 4))))
        result = eg.pooled(tables)
        assert result.lower <= eg.gini([x for own in people for x in own]) <= result.upper
        flat = [(h, m) for x in tables for h, m in zip(x.population, x.means)]
        assert result.lower == eg.gini([m for _, m in flat], [h for h, _ in flat])
        assert result.upper_gap == 0 if has_edges else result.upper_gap >= 0


def test_people_can_be_built_that_come_within_the_gap():
    random = Random(1)
    for _ in range(40):
        tables = [grouped(random, False)[1] for _ in range(3)]
        incomes, weights = [], []
        for data in tables:
            own = eg.bounds(data).finite_population("1e-30")
            incomes += [x.income for x in own.strata]
            weights += [F(x.size, own.size) * sum(data.population) for x in own.strata]
        result = eg.pooled(tables)
        assert abs(result.upper - result.upper_gap - eg.gini(incomes, weights)) < F(1, 10**10)


def test_one_part_gives_its_own_bounds():
    data = eg.example("china-urban", 2008)
    own, result = eg.bounds(data), eg.pooled([data])
    assert (result.lower, result.upper, result.upper_gap) == (own.lower, own.upper, 0)


def test_long_denominators_are_rounded_outwards(monkeypatch):
    random = Random(2)
    tables = [grouped(random, False)[1] for _ in range(6)]
    exact = eg.pooled(tables)
    monkeypatch.setattr(pooling, "_EXACT_BITS", 0)
    rounded = eg.pooled(tables)
    assert rounded.lower == exact.lower
    assert 0 < rounded.upper - exact.upper < rounded.upper_gap - exact.upper_gap < F(1, 10**29)


@pytest.mark.parametrize(
    ("tables", "sizes", "message"),
    [
        ([TWO[0], G.from_shares([1, 1], [1, 3])], [1, 1], "part 2 has only shares.*mean="),
        ([TWO[0], G.from_means(["0.5", "0.5"], [1, 3])], None, "part 2 may be only proportions"),
        ([G.from_means([20, 80], [1, 3]), TWO[0]], None, "part 1 may be only proportions"),
        ([TWO[0], G.symbolic(2)], [1, 1], "symbols"),
        (TWO, [1], "2 tables, but 1 sizes"),
        ({"a": TWO[0], "b": TWO[1]}, {"b": 0, "a": 1}, "part 2 .'b'. must be"),
        ([], None, "no tables"),
        (TWO[0], None, "must be a list"),
    ],
)
def test_what_is_refused(tables, sizes, message):
    with pytest.raises(eg.ExactGiniError, match=message):
        eg.pooled(tables, sizes)


def test_the_command_takes_head_counts_totals_and_shares(cli):
    def upper(text, *options):
        (record,) = eg.from_json(cli("pool", "-", "-f", "json", *options, stdin=text).out)
        return record.bounds.upper

    wanted = eg.pooled([G.from_means([10, 20], [5, 9]), G.from_means([30, 7], [6, 20])]).upper
    totals = "region,people,group,total income\nA,10,1,50\nA,20,2,180\nB,30,1,180\nB,7,2,140\n"
    assert upper(REGIONS) == upper(totals) == wanted
    parts = [
        G.from_shares([1] * 5, [5, 10, 15, 20, 50], mean=10),
        G.from_shares([1] * 5, [8, 12, 16, 24, 40], mean=30),
    ]
    assert (
        upper(SHARES, "--overall-mean", "average", "--size", "size")
        == eg.pooled(parts, [3, 1]).upper
    )


@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        (SHARES.replace("average", "code"), ["--size", "size"], 1, "with --overall-mean"),
        (SHARES, ["--overall-mean", "average", "--population", "none"], 1, "with --size COLUMN"),
        (REGIONS, ["--size", "people"], 1, "must be one figure for the whole table"),
        (REGIONS.replace("7,2,20", "7,2,x"), [], 1, "part 2 ('B') is refused"),
        (REGIONS, ["--per", "year"], 2, "is no label"),
        (REGIONS, ["--rounding"], 2, "as exact"),
    ],
)
def test_what_the_command_refuses(cli, text, options, status, message):
    run = cli("pool", "-", *options, stdin=text)
    assert (run.status, run.out) == (status, "")
    assert message in " ".join(run.err.split())


@pytest.mark.parametrize(
    "place", [["lower"], ["upper"], ["upper_gap"], ["parts", 0, "size"], ["parts", 1, "upper"]]
)
@pytest.mark.filterwarnings("ignore:each group of a part has the size 1")
def test_a_saved_result_is_proved_again(place):
    result = eg.pooled({"a": TWO[0], "b": TWO[1]})
    saved = json.loads(eg.to_json(result))
    assert saved["format"] == 3
    assert eg.from_json(json.dumps(saved))[0].bounds == result
    entry = saved["results"][0]
    for key in place[:-1]:
        entry = entry[key]
    entry[place[-1]] = str(F(entry[place[-1]]) + F(1, 1000))
    with pytest.raises(eg.CertificateError):
        eg.from_json(json.dumps(saved))


@pytest.mark.filterwarnings("ignore:each group of a part has the size 1")
def test_latex_says_what_is_optimal(compile_tex):
    text = eg.latex(eg.pooled({"a_1 & %": TWO[0], "b": TWO[1]}), standalone=True)
    assert "the best only where the gap is 0" in text
    assert compile_tex(text) == 1


def test_the_parts_are_named_and_a_total_among_them_is_noticed(cli):
    assert "the first pool has the parts: A; B" in cli("pool", "-", stdin=REGIONS).err
    run = cli("pool", "-", stdin=REGIONS + "Land,40,1,6\nLand,27,2,12\n")
    assert "warning: 'Land' has as many people" in run.err

    rows = REGIONS.splitlines()[1:]
    later = [f"2020,{x}" for x in rows] + [
        f"2021,{x}" for x in [*rows, "Land,40,1,6", "Land,27,2,12"]
    ]
    text = "\n".join(["year,region,people,group,mean", *later])
    assert "warning: 'Land'" in cli("pool", "-", "--per", "year", stdin=text).err
