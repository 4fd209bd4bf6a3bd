"""Bracket counts, against reference values, a linear program and the definition."""

import json
from fractions import Fraction as F
from itertools import accumulate

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import REFERENCE, assert_has_the_table, count_tables, gini

import exactgini as eg
from exactgini import BracketData as B
from exactgini.arithmetic import exact
from exactgini.arithmetic.surds import surd
from exactgini.certificates import bracket_checker
from exactgini.certificates.bracket_result import ends
from exactgini.model.bracket_data import pieces


@pytest.mark.parametrize("case", REFERENCE["counts"], ids=range(len(REFERENCE["counts"])))
def test_reference_values(case):
    result = eg.bounds(B(**{key: x for key, x in case.items() if key not in ("lower", "upper")}))
    assert (str(result.lower), str(result.upper)) == (case["lower"], case["upper"])
    assert isinstance(result.upper, sp.Expr if "sqrt" in case["upper"] else F)
    result.check()


@given(count_tables())
def test_each_answer_is_proved_and_people_come_near_both_ends(data):
    result = eg.bounds(data)
    result.check()
    for side in ("lower", "upper"):
        people = result.finite_population("1/1000", side)
        assert_has_the_table(people, data)
        found = gini([x[1:] for x in people.strata])
        assert result.lower <= found <= result.upper
        assert abs(found - getattr(result, side)) <= F(1, 1000)
    assert result.attained == (not result.extremal.elite_share and not result.extremal.debt_share)
    assert sum(x.size for x in result.extremal.strata) == 1
    if result.attained and isinstance(result.upper, F):
        assert gini([x[1:] for x in result.extremal.strata]) == result.upper
        assert result.finite_population(0).gini == result.upper


def by_linear_program(data, sign, each=60):
    """Over populations of so many people for each one counted. The unknowns are x/μ and 1/μ."""
    group = np.repeat(range(data.k + 1), [int(h) * each for h in data.population])
    n, limits = len(group), [data.floor, *data.edges, data.cap]
    one, below, equal = np.eye(n + 1), [], []
    for i, g in enumerate(group):
        median = [data.median if (2 * i < n) == poor else None for poor in (False, True)]
        for side, ends_ in (
            (-1, (limits[0], limits[g], median[0])),
            (1, (limits[-1], limits[g + 1], median[1])),
        ):
            below += [side * (one[i] - float(x) * one[n]) for x in ends_ if x is not None]
        below += [one[i - 1] - one[i]] if i else []
    for g, mean in data.means.items():
        equal.append(one[:n][group == g - 1].mean(axis=0) - float(mean) * one[n])
    everyone = one[:n].mean(axis=0)
    equal += [] if data.mean is None else [everyone - float(data.mean) * one[n]]
    cost = np.append((2 * np.arange(n) + 1 - n) / n**2, 0)
    sides = [0] * len(below), [0] * len(equal) + [1]
    ranges = [(None, None)] * n + [(0, None)]
    return sign * linprog(sign * cost, below, sides[0], [*equal, everyone], sides[1], ranges).fun


@given(count_tables())
def test_a_linear_program_agrees(data):
    result = eg.bounds(data)
    assert by_linear_program(data, 1, 8) == pytest.approx(float(result.lower), abs=1e-7)
    assert by_linear_program(data, -1, 8) <= float(result.upper) + 1e-7


@given(count_tables(), st.sampled_from(["lower", "upper"]), st.sampled_from([-1, 1]), st.data())
def test_no_certificate_proves_another_bound(data, side, sign, extra):
    table, end = pieces(data), ends(eg.bounds(data))[side]
    means, step = end.means[:], exact(F(sign, 7))
    for change in (step, -step)[: extra.draw(st.integers(0, 2))]:
        j = extra.draw(st.integers(0, len(means) - 1))
        means[j] += change / table.widths[j]
    escapes = extra.draw(st.booleans())
    assume(sum(h * m for h, m in zip(table.widths, means)) > 0)
    bound = bracket_checker.value(table, side, means, escapes)
    multipliers = [x + extra.draw(st.sampled_from([0, step])) for x in end.multipliers]
    forged = bracket_checker.End(bound + step * (bound == end.bound), means, multipliers, escapes)
    with pytest.raises(eg.CertificateError):
        bracket_checker.check(table, side, forged)


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(0, 4), st.integers(1, 4)), min_size=1))
def test_with_all_means_it_is_the_bound_of_the_grouped_table(rows):
    sizes, marks = [h for h, *_ in rows], list(accumulate(x for _, b, a in rows for x in (a, b)))
    means, edges = marks[::2], marks[1:-1:2]
    ours = eg.bounds(B(sizes, edges, means=means))
    theirs = eg.bounds(eg.GroupedData.from_means(sizes, means, edges=edges))
    assert (ours.lower, ours.upper, ours.attained) == (theirs.lower, theirs.upper, theirs.attained)


@pytest.mark.parametrize(
    ("known", "message"),
    [
        ({"mean": 6}, "overall mean .6. does not fit.*at least 7\\."),
        ({"mean": 30, "cap": 50}, "at least 7 and at most 21"),
        ({"median": 21}, "median .21.*at least 0 and at most 20"),
        ({"median": 3, "means": {1: 4}}, "at least 4 and at most 20"),
        ({"means": {2: 25}}, "bracket 2 .25.*at least 10 and at most 20"),
        ({"means": {4: 25}}, "no group '4'"),
        ({"edges": [10]}, "3 brackets have 2 edges"),
        ({"edges": [20, 10]}, "bracket 2 .10. is below"),
        ({"edges": [10, None]}, "upper edge of bracket 2: the value is missing"),
        ({"cap": 15}, "bracket 3 has people"),
        ({"floor": None}, "no finite upper bound"),
        ({"floor": None, "mean": 16}, "neither floor nor cap"),
        ({"population": [0, 0, 0]}, "every group is empty"),
        ({"population": [1, -1, 1]}, "group 2 is negative"),
    ],
)
def test_what_the_counts_rule_out(known, message):
    with pytest.raises(eg.InputError, match=message):
        B(**{"population": [5, 3, 2], "edges": [10, 20]} | known)


@given(
    st.fractions(-9, 9),
    st.fractions(-9, 9),
    st.fractions(0, 9, max_denominator=9),
    st.fractions(-9, 9),
)
def test_surds_compare_and_divide_as_sympy_does(a, b, c, x):
    ours, theirs = surd(*map(exact, (a, b, c))), sp.S(a) + sp.S(b) * sp.sqrt(sp.S(c))
    assert (ours < exact(x), ours > exact(x)) == (bool(theirs < x), bool(theirs > x))
    assert not ours or exact(x) / ours * ours == exact(x)


def test_a_mean_on_an_edge_rules_out_debts():
    assert eg.bounds(B([1, 1], [0], floor=None, cap=5, means={1: 0})).upper == 1


def test_an_attained_bound_cannot_be_called_a_supremum():
    data = B([1, 1], [3], floor=-1)
    end = ends(eg.bounds(data))["upper"]
    with pytest.raises(eg.CertificateError, match="attained"):
        bracket_checker.check(pieces(data), "upper", end._replace(escapes=True))


def test_an_idle_elite_does_not_make_a_supremum():
    content = json.loads(eg.to_json(eg.bounds(B([1, 1], [3], floor=-1, means={1: -1}))))
    (entry,) = content["results"]
    assert entry["attained"] is True
    entry["attained"], entry["upper_proof"]["means"][-1] = False, "7"
    with pytest.raises(eg.CertificateError, match="attained"):
        eg.from_json(json.dumps(content))


@given(count_tables().filter(lambda x: x.k and not x.means and x.floor is not None), st.data())
def test_an_edge_that_is_only_known_to_be_above_or_below_an_amount(data, extra):
    edges = [
        extra.draw(st.sampled_from([x, (x, None), (None, x), (x - 2, x + 1)])) for x in data.edges
    ]
    known = {x: getattr(data, x) for x in ("floor", "cap", "mean", "median")}
    try:
        wider = eg.bounds(B(data.population, edges, **known))
    except eg.InputError as error:
        assert "no finite upper bound" in str(error)
        return
    own = eg.bounds(data)
    assert wider.lower <= own.lower <= own.upper <= wider.upper
    assert eg.from_json(eg.to_json(wider))[0].bounds == wider
    for side in ("lower", "upper"):
        found = gini([x[1:] for x in wider.finite_population("1/100", side).strata])
        assert wider.lower <= found <= wider.upper
        assert abs(found - getattr(wider, side)) <= F(1, 100)
