"""Closed forms for 7 to 12 groups whose sizes are numbers."""

from functools import cache
from itertools import accumulate
from random import Random

import pytest
import sympy as sp
from support import EFFORT

import exactgini as eg
from exactgini.solvers.closed_forms import equal_groups

G = eg.GroupedData


@cache
def closed_form(sizes, **known):
    return eg.bounds(G.from_means(sizes, sp.symbols(f"m1:{len(sizes) + 1}"), **known))


def at(formula, values):
    return next(x for x, where in formula.args if where.xreplace(values)).xreplace(values)


def some_means(random, count):
    """Many are tied."""
    gaps = [random.choice([0, random.randint(0, 2), random.randint(1, 40)]) for _ in range(count)]
    gaps[random.randrange(count)] += 1
    return list(accumulate(gaps))


@pytest.mark.parametrize(
    ("sizes", "known"),
    [((1,) * 10, {}), ((2, 2, 4, 4, 3, 1, 1), {}), ((1,) * 7, {"floor": None, "cap": 300})],
)
def test_the_formula_is_right_on_ties_too(sizes, known):
    result, random = closed_form(sizes, **known), Random(0)
    symbols = sp.symbols(f"m1:{len(sizes) + 1}")
    for _ in range(8 * EFFORT):
        means = some_means(random, len(sizes))
        values, data = dict(zip(symbols, map(sp.S, means))), G.from_means(sizes, means, **known)
        best = eg.bounds(data)
        assert at(result.upper, values) == best.upper
        if len(sizes) < 10:
            slopes, splits = ([at(x, values) for x in xs] for xs in (result.slopes, result.splits))
            eg.check_certificate(
                data, lower=best.lower, upper=best.upper, slopes=slopes, splits=splits
            )


def test_the_rule_of_runs_says_what_the_solver_does():
    result, random = closed_form((1,) * 10), Random(1)
    assert len(result.cases) == 21
    for _ in range(15 * EFFORT):
        gaps = [random.randint(1, 50) ** 3 for _ in range(10)]
        data = G.from_means([1] * 10, list(accumulate(gaps)))
        g = [sp.Rational(x / data.mu) for x in gaps]

        def value(letter, g=g):
            if letter.name[0] == "g":
                return g[int(letter.name[2:])]
            a, b = map(int, letter.name[3:-1].split(","))
            even, odd = (sum(g[i] for i in range(a, b + 1) if i % 2 == n) for n in (0, 1))
            return odd / (even + odd) * (even if letter.name[0] == "T" else 1)

        found = [
            sum(map(value, equal_groups.terms(pattern))) / 100
            for (pattern,) in result.worded
            if all(x.func(*map(value, x.args)) for x in equal_groups.conditions(pattern))
        ]
        assert found == [eg.bounds(data).delta]


def test_deciles_fit_two_pages_with_the_rule_first(compile_tex):
    text = eg.latex(closed_form((1,) * 10), standalone=True)
    assert text.index("runs of two or more") < text.index(r"\left\{")
    assert compile_tex(text) <= 2


def test_the_limits():
    with pytest.raises(eg.LimitError, match="limit of 12"):
        closed_form((1,) * 13)
    with pytest.raises(eg.LimitError, match="limit of 6"):
        eg.bounds(G.symbolic(7))


def test_mehrans_rule_on_four_free_groups_is_not_refused(monkeypatch):
    """It takes more than a minute, so it is stopped where the work begins."""

    def stop(*_, **__):
        raise InterruptedError

    monkeypatch.setattr("exactgini.research.failure_ranges.bounds", stop)
    with pytest.raises(InterruptedError):
        eg.failure_range("mehran", G.symbolic(4))
