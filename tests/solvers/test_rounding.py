import io
import random
from fractions import Fraction as F
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import known_tables

import exactgini as eg
from exactgini import GroupedData as G
from exactgini.arithmetic import exact
from exactgini.arithmetic.forms import Form
from exactgini.research.paper import printed_tables


def read(text, **options):
    (table,) = eg.read_tables(io.StringIO(text), rounding=True, **options)
    return table


@given(st.lists(st.fractions(1, 9, max_denominator=9), min_size=3, max_size=3), st.integers(0, 999))
def test_forms_enclose_their_functions(centres, seed):
    rng = random.Random(seed)
    forms = [Form.between((exact(c * 4 / 5), exact(c * 6 / 5)), i) for i, c in enumerate(centres)]
    e = [exact(F(rng.choice([-9, 9, rng.randint(-9, 9)]), 9)) for _ in forms]
    point = [form.centre + form.slopes[i] * e[i] for i, form in enumerate(forms)]
    form, value = ((a * b - c * c) / (a * c + b) - a / b for a, b, c in (forms, point))
    assert abs(value - form.centre - sum(s * e[i] for i, s in form.slopes.items())) <= form.error


@given(
    known_tables(),
    st.sampled_from([F(1, 1000), F(1, 20), F(1, 3)]),
    st.integers(0, 999),
    st.booleans(),
)
def test_any_box_around_a_table_contains_its_bounds(data, width, seed, as_shares):
    rng = random.Random(seed)

    def around(x):
        below = rng.choice([0, 1, F(rng.randint(0, 9), 9)])
        return x - below * width * (x or 1), x + (1 - below) * width * (x or 1)

    income = {"means": map(around, data.means)}
    if as_shares:
        totals = [around(h * m) for h, m in zip(data.population, data.means)]
        income = {"income_shares": totals, "mean": around(data.mu)}
    known = {
        "edges": {i: around(x) for i, x in data.edges.items()},
        "floor": data.floor,
        "cap": data.cap,
    }
    try:
        outer = eg.outer_bounds(map(around, data.population), **income, **known)
    except eg.InputError as error:
        assert "too wide" in str(error)
        return
    outer.check()
    result = eg.bounds(data)
    assert outer.lower <= result.lower <= result.upper <= outer.upper


@given(known_tables())
def test_a_box_of_one_point_gives_the_optimal_bounds(data):
    outer = eg.outer_bounds(
        data.population, data.means, edges=data.edges, floor=data.floor, cap=data.cap
    )
    result = eg.bounds(data)
    assert (outer.lower, outer.upper) == (result.lower, result.upper)


def assert_close_to_the_worst_corner(outer, centre, corners):
    """Leaving corners out only makes this harder to pass."""
    results = list(map(eg.bounds, corners))
    down = centre.lower - min(result.lower for result in results)
    up = max(result.upper for result in results) - centre.upper
    assert down <= centre.lower - outer.lower < F(6, 5) * down
    assert up <= outer.upper - centre.upper < F(6, 5) * up


@pytest.mark.parametrize("year", range(2003, 2009))
@pytest.mark.parametrize("name", ["china-urban", "china-rural"])
def test_china_widens_little(name, year):
    sizes, means = map(eg.rounded, printed_tables(name)[year])
    corners = (
        G.from_means(w, [ends[(i >= len(means) - 3) ^ flip] for i, ends in enumerate(means)])
        for w in product(*sizes)
        for flip in (0, 1)
    )
    assert_close_to_the_worst_corner(
        eg.outer_bounds(sizes, means), eg.bounds(eg.example(name, year)), corners
    )


def test_census_shares_get_optimal_outer_bounds(published):
    path = published / "us_census_A4b_1967_2024.xlsx"
    for table in eg.read_tables(path, share="H8:L67", rounding=True):
        outer, own = table.outer, eg.bounds(table.data)
        outer.check()
        assert outer.lower <= own.lower <= own.upper <= outer.upper
        assert outer.lower_gap == outer.upper_gap == 0


def test_precision_comes_from_the_column_and_can_be_overridden():
    text = "share\n10\n30.5\n59.5\n"
    for step, options in (("0.1", {}), ("1", {"precision": {"share": 1}})):
        shares = eg.rounded([10, "30.5", "59.5"], step)
        expected = eg.outer_bounds([1] * 3, income_shares=shares, whole=100)
        outer = read(text, **options).outer
        assert (outer.lower, outer.upper) == (expected.lower, expected.upper)


def test_cumulative_figures_are_rounded_as_printed():
    outer = read("p,L\n0.30,0.10\n0.70,0.45\n1,1\n").outer
    for p1, p2, L1, L2 in product(*eg.rounded(["0.30", "0.70", "0.10", "0.45"])):
        result = eg.bounds(G.from_lorenz([(p1, L1), (p2, L2)]))
        assert outer.lower <= result.lower <= result.upper <= outer.upper


def test_disorder_within_the_rounding_gets_outer_bounds_only(cli):
    text = "population,share\n30.0,20.1\n30.0,20.0\n40.0,59.9\n"
    table = read(text)
    assert (table.data, table.error) == (None, None)
    result = eg.bounds(G.from_shares([30, 30, 40], ["20.05", "20.05", "59.9"]))
    assert table.outer.lower <= result.lower <= result.upper <= table.outer.upper
    assert (
        cli(
            "check", "-", stdin=cli("bounds", "-", "--rounding", "-f", "json", stdin=text).out
        ).status
        == 0
    )
    assert (
        "more than rounding explains"
        in read(text.replace("20.1", "22.1").replace("59", "57")).error
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"means": [(2, 1), 3]}, "mean of group 1.*lower one comes first"),
        ({}, "either means or income_shares"),
        ({"means": [(5, 6), (1, 2)]}, "group 2 is below"),
    ],
)
def test_bad_intervals(arguments, message):
    with pytest.raises(eg.InputError, match=message):
        eg.outer_bounds([1, 1], **arguments)


def test_no_outer_bounds_where_the_groups_or_their_order_are_in_doubt():
    assert "may hide people" in read("population,mean\n0.0,\n70.0,10\n30.0,40\n", floor=None).error
    assert "either order" in read("population,mean\n200,2\n200,20\n900,2\n", sort=True).error
    assert read("population,mean\n200,2\n200,20\n900,4\n", sort=True).outer
