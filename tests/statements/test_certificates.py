"""The checker of statements: forged certificates, and errors planted in the search."""

import ast
import pickle
from dataclasses import replace
from fractions import Fraction as F
from itertools import product
from random import Random
from types import SimpleNamespace

import pytest
import sympy as sp
from statement_examples import RARE, TRUE, width
from support import ROOT
from sympy import Rational as R

import exactgini as eg
from exactgini.arithmetic import smtlib
from exactgini.research.theorems.cases import papers_cases
from exactgini.statements import search
from exactgini.statements.checking import checker, facts
from exactgini.statements.checking.checker import Cases, Certificate
from exactgini.statements.checking.facts import Fact
from exactgini.statements.checking.formula import Node, as_node, at_most, below, normal
from exactgini.statements.checking.second_tables import Knowing
from exactgini.statements.checking.table import GenericTable, Shape
from exactgini.statements.search import bounds, cases, nonlinear
from exactgini.statements.tracing import sealed_table
from exactgini.statements.values import Point, Values

PROVED = "proved up to k"
TWO = GenericTable(Shape(2))


def known(comparison):
    return Node("known", comparison)


def refusal(statement, certificate, shape=Shape(2)):  # noqa: B008
    with pytest.raises(eg.CertificateError) as error:
        checker.check(shape, statement, certificate)
    return error.value.condition


def test_the_checker_imports_nothing_of_the_search():
    for path in (ROOT / "exactgini/statements/checking").glob("*.py"):
        imports = [x for x in ast.walk(ast.parse(path.read_text("utf-8"))) if hasattr(x, "level")]
        outside = {x.module.split(".")[0] for x in imports if x.level > 1}
        assert outside <= {"arithmetic", "errors"}, path
        assert "z3" not in path.read_text("utf-8")


def test_a_certificate_written_by_hand_and_its_forgeries():
    g = TWO.g[1]
    claim, supposed, sign = at_most(0, g), below(g, 0), known(at_most(0, g))
    checker.check(Shape(2), claim, Certificate((), known(supposed) + sign))
    assert refusal(claim, Certificate((), known(supposed) + 2 * sign)) == "identity"
    assert refusal(claim, Certificate((), known(supposed) + g)) == "sign"
    assert refusal(claim, Certificate((), known(supposed) + -1 * known(supposed))) == "sign"
    assert refusal(claim, Certificate((), as_node(0))) == "sign"
    strict = below(0, g)
    assert refusal(strict, Certificate((), known(at_most(g, 0)) + sign)) == "sign"
    assert refusal(strict, Certificate((), known(supposed) + sign)) == "sign"
    assert refusal(strict, Certificate((), known(at_most(g, 0)) + known(strict))) == "sign"


def test_a_denominator_that_may_be_zero_proves_nothing():
    """Times g_0, the false claim g_0 > 0 would follow from 0 ≥ 0."""
    g = TWO.g[0]
    denied, sign = known(at_most(g, 0)), known(at_most(0, g))
    assert refusal(below(0, g), Certificate((), sign * denied + sign**2)) == "sign"


def test_each_case_needs_its_own_ending():
    g = TWO.g[1]
    tie = Fact.of(facts.tie_or_not, g)
    outer = normal(tie.condition)
    negative = known(below(g, 0)) + known(at_most(0, g))
    positive = known(below(0, g)) + known(at_most(g, 0))
    inner = outer.args[1]
    for endings in [(positive,), (positive, positive), ()]:
        forged = Certificate((tie,), Cases(outer, (negative, Cases(inner, endings))))
        assert refusal(below(0, g), forged) in ("cases", "sign")
    assert refusal(below(0, g), Certificate((), Cases(Node("or"), ()))) == "cases"
    assert (
        refusal(below(0, g), Certificate((), Cases(Node("or", below(0, g)), (positive,))))
        == "cases"
    )


@pytest.mark.parametrize(
    "fact",
    [
        Fact("print", (TWO,)),
        Fact.of(facts.by_lesser_gaps, TWO, (2,), (0,)),
        Fact.of(facts.at_splits, TWO, ()),
        Fact.of(facts.definition, TWO.width),
        Fact.of(facts.keeps_sign, TWO.g[0] - 1),
        Fact.of(facts.joining, TWO),
        Fact.of(facts.definition, Node("max")),
        Fact.of(facts.definition, Node("abs")),
        Fact.of(facts.tie_or_not, Node("**", TWO.g[0], label=-1)),
        Fact.of(facts.at_most_1, SimpleNamespace(upper=as_node(2))),
        Fact.of(facts.knowing_more, Knowing.nothing(TWO), SimpleNamespace(table=TWO)),
        Fact.of(facts.at_most_1, GenericTable(Shape(1))),
        Fact.of(facts.at_most_1, GenericTable(Shape(2, (1, 1)))),
    ],
)
def test_a_fact_that_is_none_is_refused(fact):
    g = TWO.g[1]
    sound = known(below(g, 0)) + known(at_most(0, g))
    assert refusal(at_most(0, g), Certificate((fact,), sound)) in ("form", "table")


def test_each_fact_holds_on_exact_tables():
    random = Random(0)
    for case in papers_cases(0, [1, 2, 3, 4], size=6, rounds=2):
        whole, values = GenericTable(Shape(case.data.k + 1)), Values(Point.of(case))
        for table in [whole, *map(whole.merged, whole.boundaries)]:
            numbers = [[F(random.randint(0, 4), 4) for _ in table.boundaries] for _ in range(2)]
            x, y = as_node(numbers[0][0] if table.k else 0), table.lower - table.g[0]
            found = [f(table) for f in (facts.at_most_1, facts.theorem_2, facts.theorem_3)]
            found += [facts.top_group(table), facts.cut_alike(table, y), facts.tie_or_not(y)]
            found += [facts.at_splits(table, numbers[0]), facts.by_lesser_gaps(table, *numbers)]
            found += [facts.at_slopes(table, list(map(table.mehran, table.boundaries)))]
            found += [facts.joining(table)] if table.parent else []
            defined = [y / x, x / y, Node("abs", y), Node("min", x, y), Node("max", x, y, 0)]
            found += [*map(facts.definition, defined), facts.keeps_sign(y / x)]
            assert all(map(values.holds, found))


def test_a_verdict_is_checked_again_and_a_changed_one_is_refused():
    verdict = eg.verify_statement(lambda t: width(t) <= R(1, 10), population=[1] * 10)
    pickle.loads(pickle.dumps(verdict)).check()
    (theorem,) = verdict.theorems
    table = GenericTable(theorem.shape)
    stronger = theorem._replace(claims=(at_most(table.upper - table.lower, F(1, 11)),))
    for forged in (stronger, theorem._replace(certificates=()), theorem._replace(shape=Shape(10))):
        with pytest.raises(eg.CertificateError):
            replace(verdict, theorems=(forged,)).check()


def test_a_verdict_with_the_theorems_of_another_is_refused():
    one, other, wider = (
        eg.verify_statement(lambda t, c=c: t.upper <= c, groups=groups)
        for c, groups in [(1, [2]), (2, [2]), (1, [2, 3])]
    )
    for forged in (
        replace(one, theorems=other.theorems),
        replace(one, theorems=other.theorems, wordings=other.wordings),
        replace(wider, theorems=one.theorems),
        replace(one, strength=wider.strength),
    ):
        with pytest.raises(eg.CertificateError, match="not the statement that it shows"):
            forged.check()


def test_what_has_no_certificate_fails_its_check():
    for verdict, reason in [
        (eg.verify_statement(TRUE["variance"], groups=[3]), "z3's word"),
        (eg.verify_statement(lambda t: t.upper < 0), "refuted"),
        (eg.verify_statement(lambda t: t.upper <= 1.5, groups=[2], seconds=1), "checked"),
        (eg.verify("Example 5.1"), "in Coq"),
    ]:
        with pytest.raises(eg.CertificateError, match=reason):
            verdict.check()
        with pytest.raises(eg.NotApplicableError, match=reason):
            eg.to_coq(verdict)


def test_a_supremum_is_checked_at_both_ends():
    found = eg.supremum(width, population=[50, 40, 10])
    found.check()
    eg.supremum(lambda t: t.delta, population=[1, 1]).check()
    other = eg.GroupedData.from_means([50, 40, 10], [1, 2, 3])
    for change, condition in [
        ({"upper": found.lower}, "upper"),
        ({"upper": None}, "certificate"),
        ({"lower": found.upper}, "lower"),
        ({"witness": other}, "lower"),
    ]:
        with pytest.raises(eg.CertificateError) as error:
            replace(found, **change).check()
        assert error.value.condition == condition


NEARLY_TRUE = [
    (lambda t: (t.p[1] - RARE) ** 2 > 0, {"groups": [2]}),
    (lambda t: sp.Abs(t.lower - RARE) > 0, {"population": [1] * 3}),
    (lambda t: sp.Implies(sp.Eq(t.lower, RARE), width(t) <= RARE / 10**6), {"population": [1, 2]}),
]


def _everything_conflicts(monkeypatch):
    monkeypatch.setattr(cases.LinearProblem, "conflict", lambda self, conditions: list(conditions))
    monkeypatch.setattr(cases, "linear_ending", lambda *_: as_node(1))


def _all_is_strict(monkeypatch):
    monkeypatch.setattr(search.signs, "sign", lambda *_: ">")


def _a_case_is_forgotten(monkeypatch):
    monkeypatch.setattr(cases, "Cases", lambda known, endings: Cases(known, endings[:1]))
    _all_is_strict(monkeypatch)


def _a_bound_is_halved(monkeypatch):
    class Halved(Fact):
        condition = property(lambda self: at_most(self.arguments[0].width, 0))

    def halved(statement):
        return [Halved("theorem_2", (x,)) for x in bounds.tables_of(statement)]

    monkeypatch.setattr(bounds, "usual", halved)


def _z3_is_told_the_opposite(monkeypatch):
    monkeypatch.setattr(nonlinear, "normal", lambda x, is_denied=False: normal(x, True))


def _z3_is_given_wrong_numbers(monkeypatch):
    monkeypatch.setattr(smtlib, "number", lambda x: f"(/ {abs(x.numerator)} {x.denominator})")


@pytest.mark.parametrize(
    ("plant", "example"),
    list(
        product(
            [
                _everything_conflicts,
                _all_is_strict,
                _a_case_is_forgotten,
                _a_bound_is_halved,
                _z3_is_told_the_opposite,
                _z3_is_given_wrong_numbers,
            ],
            range(len(NEARLY_TRUE)),
        )
    ),
)
def test_an_error_in_the_search_gives_no_false_proof(plant, example, monkeypatch):
    statement, options = NEARLY_TRUE[example]
    plant(monkeypatch)
    monkeypatch.setattr(search.Search, "_case", lambda *_: None)
    assert eg.verify_statement(statement, seconds=1, **options).status != PROVED


@pytest.mark.parametrize("way", ["reached_by_slopes", "reached_by_splits", "optimum"])
def test_a_wrong_account_of_the_width_is_noticed(way, monkeypatch):
    right = getattr(nonlinear, way)

    def fails_on_ties(table):
        return Node("and", right(table), below(0, table.g[1]))

    def verdict(make):
        monkeypatch.setattr(nonlinear, "_WAYS", {"it": make})
        monkeypatch.setattr(search.Search, "quickly", lambda *_: search.SearchResult())
        return eg.verify_statement(lambda t: width(t) >= 0, groups=[3], seconds=5)

    assert "z3's word" in verdict(right).strength
    assert "what z3 was given is wrong" in verdict(fails_on_ties).steps[0].text


def test_a_formula_that_differs_from_its_function_is_not_proved(monkeypatch):
    upper = sealed_table.SealedQuantities.upper
    monkeypatch.setattr(sealed_table.SealedQuantities, "lower", upper)
    verdict = eg.verify_statement(lambda t: t.lower < 1, groups=[1, 2])
    assert verdict.status == "checked"
    assert "the function and the formula that it was read as differ" in verdict.steps[0].text
    assert eg.supremum(lambda t: t.lower, population=[1, 1]).upper is None
