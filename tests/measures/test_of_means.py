"""The measures of tables of means, against their definitions."""

import csv
import json
from fractions import Fraction as F
from itertools import product

import pytest
import sympy as sp
from definitions import DEFINITIONS, size
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, known_tables, samples

import exactgini as eg
from exactgini import GroupedData as G
from exactgini import measures

DATA = G.from_means([1] * 5, [10, 20, 30, 45, 95])


def places(name, data):
    """Where conventions matter: on each boundary, mean and edge, and between them."""
    if name in ("headcount", "poverty_gap"):
        marks = [*data.means, *data.edges.values(), data.cap or 0]
        return [x + step for x in marks for step in (0, F(1, 2)) if x + step > 0]
    ranks = [p + step for p in data.p for step in (0, F(-1, 50), F(1, 7))]
    return [1 - p if name == "top_share" else p for p in ranks if 0 < p < 1]


@pytest.mark.parametrize("case", REFERENCE["measures"], ids=lambda x: f"{x['measure']} {x['at']}")
def test_reference_values(case):
    found = getattr(measures, case["measure"])(
        G.from_means(case["population"], case["means"]), case["at"]
    )
    assert (found.lower, found.upper) == (F(case["lower"]), F(case["upper"]))


@pytest.mark.parametrize("name", DEFINITIONS)
@given(data=known_tables(), extra=st.data())
def test_people_with_the_table_come_near_each_end(name, data, extra):
    at = extra.draw(st.sampled_from(places(name, data)))
    found = getattr(measures, name)(data, at)
    for side in ("lower", "upper"):
        strata = found.finite_population("1e-6", side).strata
        people = [x[1:] for x in strata]
        value = DEFINITIONS[name](people, at)
        assert found.lower <= value <= found.upper
        assert abs(value - getattr(found, side)) <= F(1, 10**6)
        ends = [data.floor]
        for i in range(1, data.k + 2):
            own = [x[1:] for x in strata if x.group == i]
            assert F(size(own), size(people)) == data.p[i] - data.p[i - 1]
            assert sum(n * x for n, x in own) == size(own) * data.means[i - 1]
            ends += [*(x for _, x in own), data.edges.get(i)]
        ends = [x for x in (*ends, data.cap) if x is not None]
        assert ends == sorted(ends)


@given(samples(), st.integers(1, 6))
def test_the_truth_lies_inside(people, groups):
    weights, incomes = zip(*people)
    data = G.from_sample(incomes, weights, groups=groups)
    for name, definition in DEFINITIONS.items():
        for at in places(name, data):
            found = getattr(measures, name)(data, at)
            assert found.lower <= definition([x for x in people if x[0]], at) <= found.upper


@pytest.mark.parametrize("name", ["bottom_share", "top_share", "quantile"])
@pytest.mark.parametrize("has_symbolic_sizes", [False, True])
def test_formulas_are_right_on_ties(name, has_symbolic_sizes):
    a, b, h = sp.symbols("a b h")
    family = G.from_means([1, h if has_symbolic_sizes else 1, 2], [a, b, 3])
    for rank in ("1/2", "1/3", "9/10"):
        formula = getattr(measures, name)(family, rank)
        for x, y, n in product(range(4), range(4), (1, 3)):
            if x <= y:
                point = {s: v for s, v in {a: x, b: y, h: n}.items() if s in family.symbols}
                found = getattr(measures, name)(family.subs(point), rank)
                assert (formula.lower.subs(point), formula.upper.subs(point)) == (
                    found.lower,
                    found.upper,
                )


def test_an_irrational_table():
    found = measures.headcount(G.from_means([1, 1], [1, sp.sqrt(5)]), 2)
    assert (found.lower, found.upper) == (F(1, 4), 1)
    assert found.finite_population(0, "lower").size == 4
    with pytest.raises(eg.NotApplicableError, match="epsilon above 0"):
        found.finite_population(0)


SHARES = G.from_shares([1, 1], [1, 3])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: measures.top_share(DATA, 1), "between 0 and 1"),
        (lambda: measures.quantile(DATA, 0), "between 0 and 1"),
        (lambda: measures.poverty_gap(DATA, 0), "above 0"),
        (lambda: measures.headcount(SHARES, 2), "overall mean"),
        (
            lambda: measures.headcount(
                eg.from_json(eg.to_json(eg.bounds(SHARES)))[0].bounds.data, 2
            ),
            "overall mean",
        ),
        (lambda: measures.headcount(eg.outer_bounds([1, 1], income_shares=[1, 3]), 2), "overall"),
    ],
)
def test_errors(call, message):
    with pytest.raises(eg.InputError, match=message):
        call()


PANEL = "id,q1,q2,q3,q4,q5,avg,z\nA,5,10,15,22.5,47.5,40,15\nB,5,10,15,22.5,47.5,40,25\n"
ASKED = "bounds", "-", "--overall-mean", "avg", "--measure", "top=1%", "--measure", "gap=z"


def test_each_format_has_the_measures(cli):
    rows = list(csv.DictReader(cli(*ASKED, "--exact", "-f", "csv", stdin=PANEL).out.splitlines()))
    assert [(x["top=1% upper"], x["gap=z upper"]) for x in rows] == [
        ("209/800", "1/10"),
        ("209/800", "23/125"),
    ]
    assert "0.261250" in cli(*ASKED, stdin=PANEL).out
    assert "0.184000" in cli(*ASKED, "-f", "latex", stdin=PANEL).out
    assert cli(*ASKED, "-f", "coq", stdin=PANEL).status == 2
    assert cli(*ASKED, "--measure", "top=10", stdin=PANEL).status == 2
    assert "row 3, column H" in cli(*ASKED, stdin=PANEL.replace(",25\n", ",\n")).err
    assert "--overall-mean" in cli("bounds", "-", "--measure", "gap=9", stdin=PANEL).err


def test_check_recomputes_the_saved_measures(cli):
    text = cli(*ASKED, "-f", "json", stdin=PANEL).out
    assert json.loads(text)["results"][1]["measures"]["gap=z"] == {
        "at": "25",
        "lower": "4/25",
        "upper": "23/125",
    }
    assert eg.to_json(eg.from_json(text)) == text
    for right, wrong in (
        ("23/125", "22/125"),
        ("top=1%", "top=2%"),
        ("top=", "bottom="),
        ('"25"', '"26"'),
    ):
        assert "FAILED, measure" in cli("check", "-", stdin=text.replace(right, wrong)).out


def test_the_band_reaches_the_least_share_at_each_rank():
    figure = eg.plot_lorenz(DATA, band=True)
    (band,) = [x for x in figure.shapes if "possible" in x.label]
    for p, share in band.points[1:9]:
        assert float(measures.bottom_share(DATA, p).lower) == pytest.approx(share, abs=1e-8)
    assert "0.3900" in figure.title
