import json
from collections import Counter
from fractions import Fraction as F

import pytest
import sympy as sp
from hypothesis import given
from support import gini, tables

import exactgini as eg
from exactgini import GroupedData as G
from exactgini.research.paper import audit, printed, printed_tables

R = sp.Rational


@pytest.mark.parametrize(
    ("name", "rule", "expected"),
    [
        ("mehran-1", "mehran", "5/9 5/9 2 301/4875 5/9 5/9 14/9 71/1125"),
        ("mehran-2", "mehran-equal", "1/3 1 1 1/24 1 1 1 1/18"),
        ("silber", "silber", "15/19 19/15 973/12750 1/5 5 49/150"),
    ],
)
def test_the_papers_counterexamples_have_witnesses(name, rule, expected):
    outcome = eg.apply_rule(rule, eg.example(name))
    best = outcome.optimal
    assert (
        " ".join(map(str, (*outcome.slopes, outcome.delta, *best.slopes, best.delta))) == expected
    )
    assert gini([(1, x) for x in outcome.witness.incomes()]) > outcome.claimed
    assert "not give a valid bound" in str(outcome)


def test_rules_say_where_they_do_not_apply():
    with pytest.raises(eg.NotApplicableError, match="p_2 = d_2"):
        eg.apply_rule("mehran", eg.example("mehran-2"))
    with pytest.raises(eg.NotApplicableError, match="equal groups"):
        eg.apply_rule("mehran-equal", eg.example("silber"))


@given(tables(most=2))
def test_mehran_is_right_for_two_groups(data):
    assert eg.apply_rule("mehran", data).witness is None


@pytest.mark.parametrize("rule", ["mehran", "silber"])
@pytest.mark.parametrize("means", [(1, 2, 3), (0, 1, 1), (2, 2, 2), (0, 0, 5), (1, 5, 6)])
def test_symbolic_rules_equal_rational_ones(rule, means):
    data, generic = G.from_means([1, 1, 2], means), G.symbolic(3)
    at = {s: R(getattr(data, s.name[0])[int(s.name[2])]) for s in generic.symbols}
    assert eg.apply_rule(rule, generic).delta.subs(at) == eg.apply_rule(rule, data).delta


def test_the_smallest_counterexamples():
    silber, mehran = eg.find_counterexample("silber"), eg.find_counterexample("mehran")
    assert (silber.data, silber.delta, silber.optimal.delta) == (
        G.from_means([1, 1], [1, 2]),
        F(5, 36),
        F(1, 6),
    )
    assert (mehran.data, mehran.delta, mehran.optimal.delta) == (
        G.from_means([1, 1, 2], [1, 2, 3]),
        F(1, 9),
        F(1, 8),
    )
    assert eg.find_counterexample("mehran", worst=True, budget=2000).shortfall > F(9, 10)


def test_the_search_climbs_to_a_rule_that_fails_only_at_extreme_ratios():
    def slopes(data):
        return list(data.beta)[:-1] if data.p[1] < F(1, 1000) else eg.bounds(data).slopes

    assert eg.find_counterexample(slopes, budget=2000).data.p[1] < F(1, 1000)


def test_a_users_rule():
    assert eg.find_counterexample(lambda data: eg.bounds(data).slopes, budget=200) is None
    assert eg.find_counterexample(lambda data: list(data.beta)[1:]).fails
    with pytest.raises(eg.InputError, match=r"population \(1, 1\).*slope 1"):
        eg.find_counterexample(lambda data: [99] * data.k)


def test_counterexample_command(cli):
    (found,) = json.loads(cli("counterexample", "mehran", "-f", "json").out)["results"]
    assert (found["delta"], found["optimal_delta"]) == ("1/9", "1/8")
    assert "is right on each" in cli("counterexample", "mehran", "--groups", 2, "--budget", 50).out
    assert cli("counterexample", "gastwirth").status == 2


@pytest.fixture(scope="module")
def report():
    return eg.reproduce()


def test_failure_ranges_agree_with_the_rational_rules(report):
    for case, (_, _, family) in zip(printed.EXAMPLES, report.counterexamples):
        (t,) = family.data.symbols
        assert R(eg.example(case.name).L[case.freed]) in family.where
        for piece in family.shortfall.args:
            where = piece.cond.as_set()
            for x in (where.inf, (where.inf + where.sup) / 2, where.sup):
                outcome = eg.apply_rule(case.rule, family.data.subs({t: x}))
                assert family.shortfall.subs(t, x) == outcome.shortfall
                assert (x in family.where) == outcome.fails


def test_every_printed_number_is_accounted_for(report):
    assert Counter(c.verdict for c in report.comparisons) == {
        audit.MATCHES: 101,
        audit.CORRECTED: 5,
        audit.ROUNDED_INPUT: 6,
        audit.ROUNDED_BOUNDS: 5,
    }
    for found in report.proportions:
        area, year = found.source.split()
        population, means = printed_tables(f"china-{area}")[int(year)]
        assert sum(found.proportions) == 1
        assert tuple(eg.decimal(x, 4) for x in found.proportions) == population
        result = eg.bounds(G.from_means(found.proportions, means))
        value = dict(zip(printed.ROWS, (result.lower, result.upper, result.fine_upper)))
        assert eg.decimal(value[found.quantity], 4) == found.printed


def test_a_wrong_printed_number_would_be_reported(monkeypatch):
    lower, *others = printed.BOUNDS["china-urban"]
    monkeypatch.setitem(printed.BOUNDS, "china-urban", (lower.replace("0.3293", "0.3298"), *others))
    wrong = [c.printed for c in eg.reproduce().comparisons if c.verdict == audit.DIFFERS]
    assert wrong == ["0.3298"]


def test_reproduce_command(cli):
    assert "from 1499.81" in cli("reproduce").out
    assert len(json.loads(cli("reproduce", "-f", "json").out)["results"][0]["comparisons"]) == 117


def test_a_users_rule_must_be_feasible_on_the_whole_range():
    t = sp.Symbol("t", positive=True)
    with pytest.raises(eg.InputError, match="slope 1"):
        eg.failure_range(lambda data: [R(3, 2)], G.from_means([t, 1], [1, 3]))
