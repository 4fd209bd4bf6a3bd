"""One definition in one list is enough for a new measure, and for a new rule."""

import json
from bisect import bisect_left
from fractions import Fraction

import pytest

import exactgini as eg
from exactgini import measures
from exactgini.measures import kinds, of_means
from exactgini.research import rules


def not_poor(polygon, line):
    least, most = of_means.headcount(polygon, line)
    return most._replace(value=1 - most.value), least._replace(value=1 - least.value)


NOT_POOR = kinds.Kind(
    name="not_poor",
    request="notpoor=LINE",
    title="The share of people from the line ",
    letter="N",
    place=kinds.KINDS["headcount"].place,
    of_flat_groups=lambda polygon, line: 1 - polygon.p[bisect_left(polygon.means, line)],
    of_means=not_poor,
)


def test_a_new_measure_is_printed_approached_saved_and_checked(monkeypatch, cli, tmp_path):
    monkeypatch.setitem(kinds.KINDS, NOT_POOR.name, NOT_POOR)
    data = eg.GroupedData.from_means([1, 1], [1, 3])
    found = measures.measure(NOT_POOR, data, 2)
    assert found.lower == 1 - measures.headcount(data, 2).upper
    assert "The share of people from the line 2" in str(found)
    assert found.finite_population(Fraction(1, 100), "lower").strata
    saved = tmp_path / "one.json"
    cli("bounds", "--mean", "1,3", "--measure", "notpoor=2", "--output", saved)
    assert "notpoor=2" in json.dumps(json.loads(saved.read_text("utf-8")))
    assert "1 proved, 0 failed" in cli("check", saved).out
    with pytest.raises(eg.NotApplicableError, match="not_poor cannot be bounded for a table of"):
        measures.measure(NOT_POOR, eg.BracketData([1, 1], [2], cap=4), 2)


def test_a_new_rule_is_searched_and_traced(monkeypatch, cli):
    rule = rules._published("The lower rule", lambda polygon: polygon.means[:-1])
    monkeypatch.setitem(rules.RULES, "lower", rule)
    assert "The lower rule" in cli("counterexample", "lower").out
    verdict = eg.verify_statement(
        lambda t: eg.apply_rule("lower", t.data).claimed <= t.upper, groups=[2]
    )
    assert verdict.status == "proved up to k"
