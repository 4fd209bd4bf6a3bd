"""Statements about a changed table, a cap, a share or a root."""

import pickle
import subprocess
from fractions import Fraction as F
from random import Random

import pytest
import sympy as sp
from statement_examples import width
from support import EFFORT
from test_statements_in_coq import IMPORTS, theorems
from test_the_judge import TRUE as ON_ALL_TABLES

import exactgini as eg
from exactgini import GroupedData as G
from exactgini.research import coq
from exactgini.research.theorems.cases import papers_cases
from exactgini.statements.checking import checker, facts
from exactgini.statements.checking.checker import Certificate
from exactgini.statements.checking.facts import Fact
from exactgini.statements.checking.formula import Node, at_most, below, implies
from exactgini.statements.checking.second_tables import Built, Knowing
from exactgini.statements.checking.table import GenericTable, Shape
from exactgini.statements.tracing import roots
from exactgini.statements.values import Point, Values

FEW, DECILES = {"groups": [2, 3]}, {"population": [1] * 10}
AMOUNT = sp.Symbol("d", positive=True)


def fifths(t):
    return eg.bounds(G.from_shares([1] * 5, [t.L[i + 2] - t.L[i] for i in range(0, 10, 2)]))


def after_a_transfer(t, amount):
    means = list(t.beta)
    means[0] += amount / t.h[1]
    means[-1] -= amount / t.h[-1]
    return eg.bounds(eg.GroupedData.from_means(t.h, means))


def keeps_the_order(t):
    return sp.Min(t.h[1] * (t.beta[2] - t.beta[1]), t.h[-1] * (t.beta[-1] - t.beta[-2])) / 2


def knowing(t, **known):
    return eg.bounds(G.from_means(t.h, t.beta, **known))


def granted(t):
    return eg.bounds(G.from_means(t.h, [x + 1 for x in t.beta]))


PAIRS = {
    "quintiles": (lambda t: (t.upper, fifths(t).upper), DECILES),
    "half the width": (lambda t: (2 * width(t), fifths(t).delta), DECILES),
    "top share": (lambda t: (eg.measures.top_share(t.data, "1%").upper, 1 - t.L[9]), DECILES),
    "bottom share": (lambda t: (t.L[2], eg.measures.bottom_share(t.data, "1/4").lower), DECILES),
    "transfer": (lambda t: (after_a_transfer(t, keeps_the_order(t)).lower, t.lower), FEW),
    "cap": (lambda t: (knowing(t, cap=2 * t.beta[-1]).upper, t.upper), FEW),
    "edges": (lambda t: (knowing(t, edges=t.slopes).upper, t.upper), FEW),
    "debts": (lambda t: (t.upper, knowing(t, floor=None).upper), FEW),
    "grant": (lambda t: (granted(t).upper, t.upper), {"population": [1] * 5}),
    "root": (lambda t: (sp.S(1) * sp.S(t.upper), sp.sqrt(t.upper)), FEW),
}
"""Two quantities, of which the first is never the greater, and sometimes the less."""


def at_most_verdict(name, order=1):
    pair, options = PAIRS[name]
    return eg.verify_statement(lambda t: sp.Le(*pair(t)[::order]), **options)


@pytest.mark.parametrize("name", PAIRS)
def test_proved_by_certificates_and_the_opposite_refuted(name):
    verdict = at_most_verdict(name)
    assert "by certificates" in verdict.strength
    assert "except" not in verdict.strength
    pickle.loads(pickle.dumps(verdict)).check()
    assert "False" not in str(verdict)
    assert at_most_verdict(name, -1).status == "refuted"


def at_B(t):
    return sp.Implies(t.condition, sp.Eq(eg.quantities.delta(t.data, t.B), width(t)))


@pytest.mark.xdist_group("coq")
def test_coq_accepts_them_and_refuses_a_changed_table(compiled):
    verdicts = [*map(at_most_verdict, ("cap", "edges", "debts", "grant", "transfer"))]
    verdicts.append(eg.verify_statement(at_B, groups=[3]))
    for statement, options in map(ON_ALL_TABLES.get, ("a tax with debts", "a cap with debts")):
        verdicts.append(eg.verify_statement(statement, **options))
    texts = [theorems(x, f"s{i}") for i, x in enumerate(verdicts)]
    coq.compile_text(compiled, "Second", IMPORTS + "\n".join(texts))
    with pytest.raises(subprocess.CalledProcessError):
        coq.compile_text(compiled, "Other", IMPORTS + texts[3].replace("2 + 1)", "2 - 1)"))


def test_a_table_with_another_overall_mean_has_a_short_certificate():
    def taxed(t):
        means = [*list(t.beta)[:-1], t.beta[-1] * 9 / 10]
        return eg.bounds(G.from_means(t.h, means)).lower <= t.lower

    assert len(theorems(eg.verify_statement(taxed, population=[1] * 5), "s")) < 30_000


def test_a_root_on_z3s_word():
    def statement(t):
        return t.lower <= sp.sqrt(sum(h * (x - 1) ** 2 for h, x in zip(t.h, t.beta)) / 3)

    assert "proved for 2 or 3 groups" in eg.verify_statement(statement, **FEW).strength


def test_validity_that_is_not_proved_is_a_hypothesis_that_shows(compile_tex):
    verdict = eg.verify_statement(
        lambda t: after_a_transfer(t, AMOUNT).lower <= t.lower, groups=[2]
    )
    premise = "except where its second table is not valid, which raises an error"
    assert f"{premise}; by certificates" in verdict.strength
    assert "T′ is valid, then" in verdict.statement
    assert compile_tex(eg.latex(verdict, standalone=True))


def test_a_second_table_that_is_never_valid_proves_nothing():
    def statement(t):
        return eg.bounds(G.from_means(t.h, [-x for x in t.beta])).upper < 0

    assert eg.verify_statement(statement, groups=[2], seconds=2).status == "undecided"


def test_a_supremum_over_a_second_table():
    found = eg.supremum(lambda t: t.lower - granted(t).lower, population=[1] * 5)
    assert found.lower == found.upper == F(2, 5)
    found.check()


def test_the_checker_takes_no_fact_about_columns_that_need_be_no_table():
    first = GenericTable(Shape(2))
    turned = Built(first.shape, [*first.h.values()], [*first.beta.values()][::-1])
    claim = at_most(turned.upper, 1)
    ending = Node("known", below(1, turned.upper)) + Node("known", claim)
    certificate = Certificate((Fact.of(facts.at_most_1, turned),), ending)
    checker.check(first.shape, implies(turned.valid, claim), certificate)
    with pytest.raises(eg.CertificateError, match="need not be valid"):
        checker.check(first.shape, claim, certificate)


def test_the_facts_on_knowledge_hold_on_exact_tables():
    random = Random(0)
    for case in papers_cases(0, [2, 3], size=6, rounds=3):
        table, values = GenericTable(Shape(case.data.k + 1)), Values(Point.of(case))
        slopes = [Node("slope", label=i) for i in table.boundaries]
        ends = [None, *(x * c for x in table.beta.values() for c in (F(1, 2), 1, 3))]
        known = [
            Knowing(table, *random.sample(ends, 2), tuple(random.choice([x, None]) for x in slopes))
            for _ in range(8)
        ]
        known.append(Knowing.nothing(table))
        found = [facts.knowing_more(a, b) for a in known for b in known]
        found += [*map(facts.known_width, known), facts.knowing_nothing(table), facts.at_B(table)]
        assert all(map(values.holds, found))


def test_roots_are_squared_away_rightly():
    random = Random(1)
    for _ in range(200 * EFFORT):
        x, y, (a, b, c, d) = (
            random.randint(0, 9),
            random.randint(0, 9),
            random.sample(range(-4, 5), 4),
        )
        first, second = roots.Root(a, b, x, 0), roots.Root(c, d, y, 1)
        left, right = roots.times(first, second), roots.plus(first, second)
        u, v = a + b * sp.sqrt(x), c + d * sp.sqrt(y)
        difference = sp.expand(u * v - u - v)
        for op, wanted in ((">=", difference >= 0), (">", difference > 0), ("==", difference == 0)):
            assert Values.of_numbers().holds(roots.compared(op, left, right)) == bool(wanted)


@pytest.mark.usefixtures("whole_time")
def test_a_function_with_no_formula_is_tried_for_all_of_its_time():
    def rarely_false(t):
        return not 0.9 < float(eg.apply_rule("mehran", t.data).shortfall) < 0.95

    assert eg.verify_statement(rarely_false, groups=[3]).status == "refuted"
    verdict = eg.verify_statement(lambda t: float(t.lower) <= 1, groups=[3], seconds=0.5)
    assert verdict.status == "checked"
    assert "it uses float; compare the exact values" in verdict.steps[0].text


def test_a_function_of_two_tables_is_told_how_to_build_the_second():
    with pytest.raises(eg.InputError, match="from_means"):
        eg.verify_statement(lambda t, u: t.upper <= u.upper)


def test_a_supremum_that_keeps_rising_may_be_unbounded():
    found = eg.supremum(lambda t: t.beta[-1], groups=[2], seconds=2)
    assert (found.upper, "may be unbounded" in str(found).replace("\n", " ")) == (None, True)
