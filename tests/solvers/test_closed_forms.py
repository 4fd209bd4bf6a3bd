"""Closed forms in several symbols, on whole grids, where ties are common."""

import re
from fractions import Fraction as F
from itertools import accumulate, pairwise, product
from random import Random

import pytest
import sympy as sp

import exactgini as eg
from exactgini import GroupedData as G

a, b, c, d, e, f, h = sp.symbols("a b c d e f h")
FAMILIES = {
    "an edge": (G.from_means([2, 1, 3], [a, b, c], edges={2: e}), 4),
    "a floor and a cap": (G.from_means([1, 2], [a, b], floor=f, cap=c), 4),
    "all of them": (G.from_means([1, 1, 2], [a, b, c], floor=0, cap=d, edges={1: e}), 5),
    "no floor": (G.from_means([1, 3, h], [a, b, c], floor=None), 4),
    "no floor, and a cap": (G.from_means([2, 1], [a, b], floor=None, cap=c), 4),
    "equal groups": (G.from_shares([1] * 5, sp.symbols("s1:6")), 4),
    "a tie throughout": (G.from_means([1, 2, 1, 3], [a, b, b, c]), 4),
    "few symbols": (G.from_means([1, 2, 1, 3], [1, a, 2 * a, b]), 9),
}


def grid(data, size):
    for values in product(range(size), repeat=len(data.symbols)):
        point = dict(zip(data.symbols, map(sp.Integer, values)))
        try:
            table = data.subs(point)
        except eg.InputError:
            continue
        if table.k == data.k:
            yield point, table


def at(formula, point):
    return F(str(formula.xreplace(point)))


def in_letters(table, letters):
    values = {f"g_{i}": y - x for i, (x, y) in enumerate(pairwise([0, *table.beta]))}
    values |= {f"h_{i}": y - x for i, (x, y) in enumerate(pairwise(table.p), 1)}
    return {x: sp.Rational(values.get(x.name, 0)) for x in letters}


@pytest.mark.parametrize("name", FAMILIES)
def test_each_point_has_its_bound_and_a_proof_and_each_case_has_a_point(name):
    data, size = FAMILIES[name]
    result, used = eg.bounds(data), set()
    for point, table in grid(data, size):
        assert result.domain.xreplace(point)
        eg.check_certificate(
            table,
            lower=at(result.lower, point),
            upper=at(result.upper, point),
            slopes=[at(x, point) for x in result.slopes],
            splits=[at(x, point) for x in result.splits],
        )
        used.add(next(x for x in result.cases if x.condition.xreplace(point)))
    assert used == set(result.cases)
    assert len({case.formula for case in result.cases}) == len(result.cases)


def test_the_point_where_a_whole_chain_is_flat():
    assert eg.bounds(FAMILIES["an edge"][0]).upper.subs({a: 0, b: 0, e: 0, c: 1}) == 1


@pytest.mark.parametrize(
    "data", [G.symbolic(3), G.symbolic(4), FAMILIES["equal groups"][0]], ids=range(3)
)
def test_the_printed_letters_give_the_same_values(data):
    """Each printed case, read as a reader would, on tables without ties."""
    result, count = eg.bounds(data), data.k + 1
    rows = [
        ([x for one in y for x in one.terms], [x for one in y for x in one.shown])
        for y in result.worded
    ]
    random, used = Random(0), set()
    for _ in range(400):
        sizes = [1 if count == 5 else random.randint(1, 9) for _ in range(count)]
        table = G.from_means(sizes, list(accumulate(random.randint(1, 4) ** 3 for _ in sizes)))
        point = in_letters(table, result.letters.meanings)
        holding = [i for i, (_, tests) in enumerate(rows) if all(x.xreplace(point) for x in tests)]
        assert {at(sp.Add(*rows[i][0]), point) for i in holding} == {eg.bounds(table).delta}
        used.update(holding)
    assert len(used) == len(rows)
    text = eg.latex(result).partition("\n")[2]
    assert r"\left\{\begin{aligned}" in text
    assert not re.search(r"parbox|allowbreak|mathbin|itemize", text)


def test_cases_as_data():
    result = eg.bounds(G.symbolic(3))
    blocks = [((1, 2, 3),), ((2, 3),), ((1,), (3,)), ((1, 2),), ((2,),)]
    assert [case.blocks for case in result.cases] == blocks
    assert [case.formula for case in result.cases] == [x.expr for x in result.upper.args]
    assert eg.bounds(G.from_means([1], [1])).cases == ()


@pytest.mark.parametrize(
    ("rule", "data", "size"),
    [
        ("silber", G.from_means([h, 2], [a, b]), 6),
        ("mehran", G.from_means([h, 2, f], [a, b, 4]), 5),
        ("mehran-equal", G.from_means([1] * 4, [a, b, c, d]), 5),
        (lambda t: [t.beta[1]], G.from_means([h, 2], [a, b]), 4),
    ],
    ids=range(4),
)
def test_where_a_rule_fails_in_several_symbols(rule, data, size):
    family, seen = eg.failure_range(rule, data), set()
    for point, table in grid(data, size):
        try:
            outcome = eg.apply_rule(rule, table)
        except eg.NotApplicableError:
            continue
        assert at(family.shortfall, point) == outcome.shortfall, point
        assert bool(family.where.xreplace(point)) == outcome.fails, point
        seen.add(outcome.fails)
    assert seen == {True, False}


@pytest.mark.parametrize(("rule", "count"), [("silber", 2), ("mehran", 3), ("mehran-equal", 4)])
def test_the_printed_failures_are_all_and_only_the_failures(rule, count):
    equal = rule == "mehran-equal"
    data = G.from_means([1] * 4, [a, b, c, d]) if equal else G.symbolic(count)
    family, random, used = eg.failure_range(rule, data), Random(0), set()
    for _ in range(500):
        sizes = [1 if equal else random.randint(1, 7) for _ in range(count)]
        table = G.from_means(sizes, list(accumulate(random.randint(1, 3) ** 3 for _ in sizes)))
        try:
            shortfall = eg.apply_rule(rule, table).shortfall
        except eg.NotApplicableError:
            continue
        point = in_letters(table, family.letters)
        holding = {x for x, tests in family.failures if all(t.xreplace(point) for t in tests)}
        assert {at(x, point) for x in holding} == {shortfall} - {0}
        used |= holding
    assert len(used) == len(family.failures)
