"""Optimal bounds over intervals, and confidence limits."""

import json
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction as F
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, known_tables

import exactgini as eg
from exactgini import GroupedData as G
from exactgini.arithmetic import exact

ALABAMA = [8331, 22349, 38937, 62214, 133253]


def around(values, percent):
    return [(x * F(100 - percent, 100), x * F(100 + percent, 100)) for x in values]


def shares_of(data):
    return [
        100 * h * m / data.mu / sum(data.population) for h, m in zip(data.population, data.means)
    ]


def assert_optimal(outer, box, column=lambda data: data.means):
    (saved,) = eg.from_json(eg.to_json(outer))
    assert (saved.outer, saved.outer.upper_witness) == (outer, outer.upper_witness)
    for witness in (outer.lower_witness, outer.upper_witness):
        assert all(low <= x <= high for x, (low, high) in zip(column(witness), box, strict=True))
    assert eg.bounds(outer.lower_witness).lower == outer.lower
    assert 0 <= outer.upper - eg.bounds(outer.upper_witness).upper == outer.upper_gap < 1e-6


@pytest.mark.parametrize("case", REFERENCE["intervals"], ids=range(2))
def test_reference_values(case):
    outer = eg.outer_bounds(case["population"], case["means"])
    assert (outer.lower, outer.upper) == (F(case["lower"]), F(case["upper"]))


@pytest.mark.parametrize("percent", [1, 10, 25, 40])
def test_china_and_equal_groups(percent):
    tables = [*eg.examples("china-urban").values(), *eg.examples("china-rural").values()]
    for data in [*tables, G.from_means([1] * 5, ALABAMA), G.from_means([1] * 20, range(9, 29))]:
        box = around(data.means, percent)
        assert_optimal(eg.outer_bounds(data.population, box), box)
        box = around(shares_of(data), percent)
        assert_optimal(
            eg.outer_bounds(data.population, income_shares=box, whole=100), box, shares_of
        )


@given(known_tables().filter(lambda x: x.means[0] > 0), st.sampled_from([2, 40, 90]), st.booleans())
def test_floor_cap_and_edges(data, percent, as_shares):
    known = {"edges": data.edges, "floor": data.floor, "cap": data.cap}
    if as_shares:
        box = around(shares_of(data), percent)
        outer = eg.outer_bounds(
            data.population, income_shares=box, whole=100, mean=data.mu, **known
        )
        assert_optimal(outer, box, shares_of)
    else:
        box = around(data.means, percent)
        assert_optimal(outer := eg.outer_bounds(data.population, box, **known), box)
    assert outer.lower <= eg.bounds(data).lower <= eg.bounds(data).upper <= outer.upper


def test_a_sum_is_fixed_only_on_request():
    box = around([20, 80], 10)
    assert eg.outer_bounds([1, 1], income_shares=box, whole=100).lower == F(28, 100)
    assert eg.outer_bounds([1, 1], income_shares=box).lower == F(25, 94)
    assert eg.outer_bounds([1, 1], income_shares=box, totals=True).lower == F(25, 94)
    assert eg.outer_bounds([1, 1], income_shares=[(20, 30), 75]).upper == F(11, 19)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"income_shares": [(20, 30), 75], "whole": 90}, "cannot sum to 90"),
        ({"means": [1, 2], "whole": 3}, "whole is the positive sum"),
        ({"means": [(1, 3), (4, 6)], "mean": 40}, "overall mean .40. does not fit"),
        ({"means": [(1, 3), (4, 6)], "mean": (1, 2)}, "at least 2.5 and at most 4.5"),
        ({"edges": [5], "whole": 3}, "cannot sum to their whole"),
    ],
)
def test_what_the_intervals_rule_out_is_never_ignored(arguments, message):
    with pytest.raises(eg.InputError, match=message):
        eg.outer_bounds([1, 1], **arguments)


def test_uncertain_sizes_give_useful_bounds_that_hold():
    sizes, rng = around([1] * 5, 20), random.Random(0)
    outer = eg.outer_bounds(sizes, ALABAMA)
    assert F(36, 100) < outer.lower < outer.upper < F(62, 100)
    assert outer.upper_witness is outer.upper_gap is None
    for _ in range(32):
        result = eg.bounds(G.from_means(map(rng.choice, sizes), ALABAMA))
        assert outer.lower <= result.lower <= result.upper <= outer.upper


@pytest.mark.parametrize("sizes", [[1] * 5, around([1] * 5, 20)], ids=["exact", "uncertain"])
@pytest.mark.parametrize("as_shares", [False, True])
def test_a_narrower_claim_is_refused(sizes, as_shares):
    shares = around([3, 8, 15, 24, 50], 20)
    outer = eg.outer_bounds(sizes, **{"income_shares" if as_shares else "means": shares})
    for i, (side, step) in enumerate([("lower", F(1, 10**6)), ("upper", F(-1, 10**6))]):
        bound, claims = getattr(outer, side) + step, list(outer.claims)
        for multiplier in (exact(bound), claims[i].multiplier):
            claims[i] = claims[i]._replace(bound=exact(bound), multiplier=multiplier)
            with pytest.raises(eg.CertificateError, match=f"outer {side} bound"):
                replace(outer, claims=tuple(claims), **{side: bound}).check()
    short = outer.claims[1]._replace(reaches=[r / 2 for r in outer.claims[1].reaches])
    with pytest.raises(eg.CertificateError, match="cover each group"):
        replace(outer, claims=(outer.claims[0], short)).check()
    stranger = eg.bounds(G.from_means([1] * 5, [1, 2, 3, 4, 5]))
    with pytest.raises(eg.CertificateError, match="witness"):
        replace(outer, witnesses=(stranger, stranger)).check()


def saved(cli, text, *options):
    return json.loads(cli("bounds", "-", "--rounding", "-f", "json", *options, stdin=text).out)


@pytest.mark.parametrize(
    ("other", "options"),
    [("mean\n100\n200\n300\n", []), ("mean\n1\n2\n4\n", []), ("mean\n1\n2\n3\n", ["--cap", "99"])],
)
def test_outer_bounds_of_another_table_are_refused(cli, other, options):
    content = saved(cli, "mean\n1\n2\n3\n")
    theirs = saved(cli, other, *options)["results"][0]
    content["results"][0] |= {k: x for k, x in theirs.items() if k.startswith(("outer", "inter"))}
    with pytest.raises(eg.CertificateError, match="does not lie in their intervals"):
        eg.from_json(json.dumps(content))


@pytest.mark.parametrize("part", ["table", "intervals", "outer_proof"])
def test_unknown_keys_are_refused(cli, part):
    content = saved(cli, "mean\n1\n2\n3\n")
    content["results"][0][part]["median"] = "2"
    with pytest.raises(eg.CertificateError, match=f"'median' does not belong in {part}"):
        eg.from_json(json.dumps(content))


def test_the_format_is_the_oldest_that_holds_the_result(cli):
    assert (
        json.loads(cli("bounds", "--example", "china-urban", "--rounding", "-f", "json").out)[
            "format"
        ]
        == 1
    )
    content = saved(cli, "mean\n1\n2\n3\n")
    assert content["format"] == 2
    with pytest.raises(eg.CertificateError, match="format 1 cannot hold"):
        eg.from_json(json.dumps(content | {"format": 1}))


def test_a_float_has_no_trailing_zeros():
    for figures in ([3.0, 8.0], np.array([3.0, 8.0]), np.float32([3, 8])):
        assert eg.rounded(figures) == eg.rounded([3, 8]) != eg.rounded(["3.0", "8.0"])
    assert eg.rounded([1e16, 2e16]) == eg.rounded([10**16, 2 * 10**16])
    assert eg.rounded([300.0, 8.25])[0] == (F("299.995"), F("300.005"))


def test_confidence_limits_are_rounded_outwards():
    (low, high), *_ = eg.confidence_limits([10] * 5, [1] * 5, 90)
    assert 10 - low == high - 10
    assert 0 < high - 10 - NormalDist().inv_cdf(1 - 0.1 / 10) < 1e-9
    for arguments in (([1], [1, 2]), ([1], [-1]), ([1], [1], 100), ([1], [1], 0)):
        with pytest.raises(eg.InputError):
            eg.confidence_limits(*arguments)


def test_coverage_by_simulation():
    """Quintile means of lognormal samples, with standard errors from their influence functions."""
    rng, normal, n, rounds = np.random.default_rng(0), NormalDist(), 2000, 200
    curve = [0, *(normal.cdf(normal.inv_cdf(i / 5) - 0.7) for i in range(1, 5)), 1]
    truth = eg.bounds(G.from_shares([1] * 5, np.diff(curve)))
    covered = alone = 0
    for _ in range(rounds):
        groups = np.sort(rng.lognormal(0, 0.7, n)).reshape(5, -1)
        errors = [5 * np.clip(groups, x[0], x[-1]).std() / n**0.5 for x in groups]
        outer = eg.outer_bounds([1] * 5, eg.confidence_limits(groups.mean(axis=1), errors))
        plain = eg.bounds(G.from_means([1] * 5, groups.mean(axis=1)))
        covered += outer.lower <= truth.lower and truth.upper <= outer.upper
        alone += plain.lower <= truth.lower and truth.upper <= plain.upper
    assert alone < 0.5 * rounds < 0.95 * rounds <= covered


@given(known_tables().filter(lambda x: x.means[0] > 0), st.integers(1, 3))
def test_sizes_that_may_all_be_zero(data, factor):
    known = {"edges": data.edges, "floor": data.floor, "cap": data.cap}
    outer = eg.outer_bounds([(0, factor * h) for h in data.population], data.means, **known)
    outer.check()
    assert outer.lower <= eg.bounds(data).lower <= eg.bounds(data).upper <= outer.upper


def test_debts_that_only_the_affine_bounds_can_take():
    sizes, shares = eg.rounded([2, 1]), eg.rounded([-40, 140])
    assert eg.decimal(eg.outer_bounds(sizes, income_shares=shares, floor=None).upper, 2) == "11.03"


def test_an_overall_mean_beside_means_is_used():
    outer = eg.outer_bounds([1, 1], [(1, 3), (4, 6)], mean=4)
    outer.check()
    assert (outer.lower, outer.upper, outer.upper_witness.mu) == (F(1, 8), F(1, 2), 4)
    assert eg.outer_bounds([1, 1], [(1, 3), (4, 6)], mean=(4, 5)).upper_witness is None


@given(
    st.lists(
        st.tuples(
            *[st.lists(st.integers(a, 3), min_size=2, max_size=2).map(sorted) for a in (0, -2)]
        ),
        min_size=1,
        max_size=3,
    ),
    st.fixed_dictionaries(
        {
            "floor": st.sampled_from([0, -2, None]),
            "cap": st.sampled_from([None, 0, 3]),
            "mean": st.sampled_from([None, 1]),
        }
    ),
    st.sampled_from(["means", "income_shares"]),
    st.booleans(),
)
def test_a_degenerate_box_is_proved_or_refused(rows, known, name, has_exact_sizes):
    sizes = [h[1] if has_exact_sizes else h for h, _ in rows]
    with suppress(eg.InputError):
        outer = eg.outer_bounds(sizes, **{name: [x for _, x in rows]}, **known)
        assert eg.from_json(eg.to_json(outer))[0].outer == outer
