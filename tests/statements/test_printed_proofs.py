"""What a proof prints is true on exact tables, and reads as a mathematician would write it."""

import re
from random import Random

import pytest
import sympy as sp
from random_statements import tables
from reading_proofs import checked_relations, evaluated, values_of
from statement_examples import TRUE, width
from support import EFFORT
from sympy import Rational as R
from test_soundness import asked, is_certified, random_statement

import exactgini as eg
from exactgini.statements.checking.table import Shape
from exactgini.statements.printing import chains, proofs
from exactgini.statements.printing.names import Names

G = eg.GroupedData
DECILES = {"population": [1] * 10}


def shown(x):
    return " ".join(str(x).split())


def some_tables(groups, population):
    if groups <= 3:
        return tables(groups, population)[::3]
    random = Random(0)
    steps = ([random.choice([0, 0, 1, 5]) for _ in range(groups - 1)] + [1] for _ in range(20))
    means = ([sum(x[: i + 1]) for i in range(groups)] for x in steps)
    return [G.from_means(population, x) for x in means]


def relations(steps, shape, hypothesis="0 = 0", second=None):
    """Each printed relation with its truth, on many tables that meet the printed hypothesis."""
    for data in some_tables(*shape):
        own = G.from_means([b - a for a, b in zip(data.p, list(data.p)[1:])], data.beta)
        values = {**values_of(own), "table": own, **(second(own) if second else {})}
        if evaluated(hypothesis, values):
            yield from checked_relations(steps, values)


def assert_true(found, second=None):
    (theorem,) = getattr(found, "theorems", None) or [x.theorem for x in found.enclosures]
    supposed = re.search(r"(?:\. If|for which) (.*?), the", shown(found))
    steps = [x for x in found.steps if x.kind != "checked"]
    seen = list(relations(steps, theorem.shape, supposed[1] if supposed else "0 = 0", second))
    assert seen and [text for text, holds in seen if not holds] == []


def quintiles(t):
    for i in range(1, 6):
        t = t.merged(i)
    return t


def capped(t):
    return G.from_means(t.h, t.beta, cap=2 * t.beta[-1])


EXAMPLES = [
    *((TRUE[name], {"groups": [2]}) for name in TRUE if name not in ("variance", "merging")),
    *((TRUE[name], {"groups": [3]}) for name in ("quarter", "largest group", "Silber")),
    (lambda t: t.upper <= 10 * t.lower / 9, DECILES),
    (lambda t: 18 * width(t) <= 1, {**DECILES, "given": lambda t: t.lower <= R(1, 2)}),
    (lambda t: width(t) <= R(4, 25), {"population": [5, 4, 1]}),
    (lambda t: t.lower <= sp.sqrt(t.upper), {"groups": [3]}),
    (lambda t: t.upper / t.lower >= 1, {"groups": [2]}),
    (lambda t: t.lower + t.delta <= t.upper, {"groups": [3]}),
    (lambda t: sp.Ne(t.lower, 1), {"groups": [2]}),
    (lambda t: t.upper <= 1 if t.lower > R(1, 2) else t.upper < R(3, 4), {"population": [1] * 5}),
]


@pytest.mark.parametrize(("statement", "options"), EXAMPLES)
def test_each_printed_relation_holds(statement, options):
    assert_true(eg.verify_statement(statement, **options))


def test_each_printed_relation_on_a_second_table_or_a_share_holds():
    def with_a_cap(data):
        return values_of(G.from_means(data.population, data.beta, cap=2 * data.beta[-1]), "′")

    def by_fifths(data):
        means = [(data.beta[i] + data.beta[i + 1]) / 2 for i in range(1, 10, 2)]
        return values_of(G.from_means([1] * 5, means), "′")

    def top_share(t):
        return eg.measures.top_share(t.data, "1/10").upper <= t.upper + R(1, 10)

    assert_true(
        eg.verify_statement(lambda t: eg.bounds(capped(t)).upper <= t.upper, groups=[3]), with_a_cap
    )
    assert_true(eg.verify_statement(lambda t: quintiles(t).upper >= t.upper, **DECILES), by_fifths)
    share = eg.verify_statement(top_share, **DECILES)
    assert_true(share, lambda data: {"R_1": R(eg.measures.top_share(data, "1/10").upper)})
    assert "R_1 ≤ GU + 1/10" in shown(share) and "the richest 1/10 of the people" in shown(share)
    assert_true(eg.supremum(width, population=[1] * 5, given=lambda t: t.lower <= R(1, 2)))


@pytest.mark.parametrize("shape", [Shape(2), Shape(3, (1, 2, 2))])
def test_each_printed_relation_of_a_random_statement_holds(shape):
    random, seen = Random(str(shape)), []
    for _ in range(25 * EFFORT):
        question = asked(random_statement(random), shape)
        theorem = question.attempt.theorem
        if theorem.claims and is_certified(question, 0.3):
            names, theorem = Names(), question.attempt.theorem
            premise = re.match(r"if (.*?), then", str(names(theorem.claims[0])))
            hypothesis = premise[1] if premise and len(theorem.claims) == 1 else "0 = 0"
            seen += relations(proofs.proof(theorem, (), names), shape, hypothesis, first_two_joined)
    assert len(seen) > 50 and [text for text, holds in seen if not holds] == []


def first_two_joined(data):
    sizes, totals = list(data.population), [h * b for h, b in zip(data.population, data.beta)]
    return values_of(G.from_shares(*([x[0] + x[1], *x[2:]] for x in (sizes, totals))), "′")


def test_a_wrong_chain_is_noticed(monkeypatch):
    over = chains._over
    monkeypatch.setattr(chains, "_over", lambda terms, divisor: over(terms, 2 * divisor))
    with pytest.raises(AssertionError):
        assert_true(eg.verify_statement(lambda t: t.upper <= 10 * t.lower / 9, **DECILES))


def test_the_proof_for_deciles_has_two_lines():
    text = shown(eg.verify_statement(lambda t: t.upper <= 10 * t.lower / 9, **DECILES))
    assert text.endswith(
        "Proposition. For every table with 10 equal groups, GU ≤ 10·GL/9. "
        "Proof. By Theorem 2 of Shi and Zhang, GU − GL ≤ D(z). Hence 10·GL/9 − GU ≥ GL/9 − D(z) = "
        "(4g_2 + 3g_3 + 6g_4 + 4g_5 + 6g_6 + 3g_7 + 4g_8)/225 ≥ 0."
    )


@pytest.mark.parametrize(
    ("statement", "options", "wanted"),
    [
        (
            lambda t: 18 * width(t) <= 1,
            {**DECILES, "given": lambda t: t.lower <= R(1, 2)},
            "If GL ≤ 1/2, then 18(GU − GL) ≤ 1.",
        ),
        (lambda t: t.lower <= sp.sqrt(t.upper), {"groups": [2, 3]}, "2 or 3 groups, GL ≤ √(GU)."),
        (TRUE["top group"], {"groups": [2, 3, 4]}, "2 to 4, GU − GL ≥ h_n² (β_n − β_(n−1))."),
        (
            lambda t: width(t) <= t.beta[-1],
            {"groups": [2, 3, 4], "population": "equal"},
            "with n equal groups, for n = 2 to 4, GU − GL ≤ β_n.",
        ),
        (TRUE["largest group"], {"groups": [1, 2, 3]}, "1 to 3, GU − GL ≤ max_(1≤i≤n) h_i."),
        (
            lambda t: eg.bounds(capped(t)).upper <= t.upper,
            {"groups": [2]},
            "Let T′ be the table with a cap of 2β_2. Then T′ is valid, and GU′ ≤ GU.",
        ),
        (
            lambda t: quintiles(t).upper >= t.upper,
            DECILES,
            "Let T′ be its quintiles. Then GU′ ≥ GU.",
        ),
        (
            lambda t: t.merged(1).merged(1).merged(3).upper >= t.upper,
            DECILES,
            "the table that joins the groups 1–3 and 5–6.",
        ),
        (
            lambda t: width(t) <= sum(h**2 for h in t.h),
            {"groups": [2]},
            "the sizes (1, 2) and the means (0, 1). There GU = 1, GL = 1/3, h_1 = 1/3 and h_2 = "
            "2/3. The left side is 2/3, and the right side is 5/9.",
        ),
        (
            lambda t: sp.sqrt(t.lower) <= t.lower,
            {"population": [1, 1]},
            "The left side is √(2)/2, and the right side is 1/2.",
        ),
    ],
)
def test_a_statement_is_printed_as_it_was_written(statement, options, wanted):
    text = shown(eg.verify_statement(statement, **options))
    assert wanted in text
    assert text.count("joining groups") <= 1 and "plainly impossible" not in text


def test_a_list_shares_its_notation_which_has_only_what_is_used():
    first = eg.verify_statement(lambda t: t.upper <= 1, groups=[2])
    second = eg.verify_statement(lambda t: t.upper <= 10 * t.lower / 9, **DECILES)
    most = eg.supremum(width, population=[1] * 5)
    assert "gaps" not in eg.latex(first) and "gaps" in eg.latex(second)
    whole = eg.latex([first, second, most])
    assert whole.count("Notation.") == 1 and whole.count(r"\begin{proposition}") == 3
    assert whole.index("The gaps") < whole.index(r"\begin{proposition}")
    assert "the maximum of" in whole and "supremum" not in whole
    assert "Notation" not in eg.latex([first, most], notation=False)
    assert "the supremum of" in shown(eg.supremum(width, population=[50, 40, 10]))


def test_long_chains_fit_the_page(compile_tex):
    many = [eg.verify_statement(statement, **options) for statement, options in EXAMPLES]
    many.append(eg.verify_statement(lambda t: width(t) <= R(1, 40), population=[1] * 40))
    many.append(eg.verify_statement(lambda t: width(t) <= R(1, 50), population=[1] * 40))
    assert compile_tex(eg.latex(many, standalone=True)) < 15
