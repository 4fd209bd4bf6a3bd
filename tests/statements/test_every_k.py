"""Statements for every number of groups, and the same statements for each fixed number."""

import subprocess
from collections import Counter
from dataclasses import replace
from random import Random

import pytest
import sympy as sp
from statement_examples import ANY, EQUAL, FOR_EVERY_K, FROM_TWO, width
from support import EFFORT
from sympy import Rational as R

import exactgini as eg
from exactgini.render.coq import every_k
from exactgini.research import coq
from exactgini.statements.checking.formula import as_node
from exactgini.statements.every_k.places import Margins

EVERY = "proved for every k"
IMPORTS = "From ExactGini Require Import Statements Sums Facts EveryK.\n"


def proved(name):
    statement, options = FOR_EVERY_K[name]
    return eg.verify_statement(statement, **options)


def shown(x):
    return " ".join(str(x).split())


@pytest.mark.parametrize("name", FOR_EVERY_K)
def test_true_statements_are_proved(name):
    verdict = proved(name)
    assert verdict.status == EVERY and "by certificates" in verdict.strength
    verdict.check()
    statement, options = FOR_EVERY_K[name]
    assert eg.verify_statement(statement, **{**options, "groups": [3]}).status == "proved up to k"


@pytest.mark.parametrize(
    ("statement", "options", "groups"),
    [
        (lambda t: width(t) <= t.sum(lambda i: t.h[i] ** 2), ANY, 2),
        (lambda t: t.upper <= t.lower * (t.k + 1) ** 2 / ((t.k + 1) ** 2 - 1), EQUAL | FROM_TWO, 2),
        (lambda t: t.lower <= R(99, 100), EQUAL, 101),
        (lambda t: t.lower <= R(999, 1000), EQUAL, 1001),
        (lambda t: t.lower <= R(99, 100), EQUAL | {"given": lambda t: t.k <= 100}, 101),
        (lambda t: width(t) <= 1 / (t.k + 1) + ((t.k - 56) ** 2 - R(1, 2)) / 10**6, EQUAL, 57),
        (lambda t: width(t) <= R(9, 10) * t.max_h, ANY | {"given": lambda t: t.k >= 30}, 31),
        (lambda t: t.beta[2] <= t.beta[-2], ANY | FROM_TWO, 2),
        (lambda t: sp.Eq(t.lower * t.k / t.k, t.lower), EQUAL | FROM_TWO | {"given": None}, 1),
    ],
)
def test_false_statements_are_refuted_with_as_few_groups_as_can_be(statement, options, groups):
    verdict = eg.verify_statement(statement, **options)
    assert verdict.status == "refuted" and verdict.counterexample.k + 1 == groups
    assert len(str(verdict)) < 2000


def test_a_claim_may_start_at_many_groups():
    def claim(t):
        return width(t) <= R(1, 50)

    verdict = eg.verify_statement(claim, **EQUAL, given=lambda t: t.k >= 49)
    assert verdict.strength.startswith("proved for every k ≥ 49")
    assert not eg.verify_statement(claim, **EQUAL, given=lambda t: t.k >= 48).holds


def test_a_group_that_no_table_has_is_an_error():
    with pytest.raises(eg.ExactGiniError, match="runs from index 1"):
        eg.verify_statement(lambda t: t.beta[0] >= 0, **ANY)


def test_too_few_groups_are_left_out_only_where_the_function_raises_an_error():
    verdict = eg.verify_statement(lambda t: t.upper <= t.lower * (t.k + 1) / t.k, **EQUAL)
    assert verdict.strength.startswith("proved for every k ≥ 1, with equal groups, as it raises")
    assert "n ≥ 2 equal groups" in shown(verdict)
    assert "k ≥ 1, as it raises" in eg.verify_statement(FOR_EVERY_K["top group"][0], **ANY).strength


@pytest.mark.parametrize(
    ("statement", "options", "reason"),
    [
        (lambda t: t.lower**2 <= t.upper, {}, "it is not linear"),
        (lambda t: t.upper <= 1, {"given": lambda t: t.lower <= R(1, 2)}, "its hypothesis is"),
        (lambda t: width(t) <= max(t.h), {}, "it loops over the groups"),
        (
            lambda t: t.lower <= sum(t.h[i + 1] for i in range(t.k + 1)),
            {},
            "a loop over the groups",
        ),
        (lambda t: t.lower < 1, {}, "a strict inequality"),
        (lambda t: t.upper <= t.fine_upper, {}, "it uses t.fine_upper"),
        (lambda t: t.lower <= 1 if t.k < 50 else t.lower <= 0, {}, "it branches"),
        (lambda t: t.lower <= 1 + 1 / (t.k - 20) ** 2, {}, "it may divide by zero"),
        (lambda t: t.lower <= R(99, 100), {"given": lambda t: t.k <= 99}, "finitely many k"),
    ],
)
def test_outside_the_class_only_small_tables_are_settled(statement, options, reason):
    verdict = eg.verify_statement(statement, **EQUAL, **options)
    assert verdict.status == "proved up to k" and reason in verdict.strength
    assert verdict.strength.startswith("proved for 1 to 6 equal groups")
    assert "every k" not in shown(verdict)


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        (eg.verify_statement, {"groups": "all"}, 'or "any"'),
        (eg.verify_statement, {"population": "same"}, 'or be "equal"'),
        (eg.verify_statement, {"groups": "any", "population": [1, 1]}, "leave out"),
        (eg.supremum, ANY, "a supremum needs numbers of groups"),
    ],
)
def test_wrong_arguments(call, options, message):
    with pytest.raises(eg.InputError, match=message):
        call(lambda t: t.lower >= 0, **options)


PARTS = [
    lambda t: t.lower,
    lambda t: 1,
    lambda t: t.max_h,
    lambda t: 1 / (t.k + 1),
    lambda t: t.beta[1],
    lambda t: t.h[-1] * t.beta[-1],
    lambda t: t.h[-1] ** 2 * (t.beta[-1] - t.beta[-2]),
    lambda t: t.p[1] - t.L[1],
    lambda t: t.p[-2] - t.L[t.k],
    lambda t: t.h[2] * t.beta[2],
    lambda t: t.sum(lambda i: t.h[i] ** 2 * t.beta[i]),
    lambda t: t.sum(lambda i: t.h[i] * t.h[i + 1] * t.beta[i + 1], last=t.k),
    lambda t: t.sum(lambda i: t.h[i] * t.p[i - 1] * t.beta[i], first=2),
    lambda t: t.sum(lambda i: t.h[i] * t.L[i - 1]),
    lambda t: t.sum(lambda i: i * t.h[i] * t.beta[i]) / (t.k + 1),
    lambda t: t.sum(lambda i: t.p[i] * t.h[i + 1], first=0, last=t.k),
]


def random_claim(random):
    terms = [(random.choice([1, 1, 1, 2, R(1, 2), -1]), x) for x in random.sample(PARTS, 2)]
    factor = random.choice([1, 1, 1, 2, 0, -1])
    return lambda t: factor * width(t) <= sp.S(sum(c * part(t) for c, part in terms))


@pytest.mark.parametrize("options", [ANY, EQUAL], ids=["any", "equal"])
def test_the_verdict_agrees_with_those_for_fixed_numbers_of_groups(options):
    random, seen = Random(str(options)), Counter()
    for _ in range(15 * EFFORT):
        claim = random_claim(random)
        verdict = eg.verify_statement(claim, **options, **FROM_TWO, seconds=3)
        seen[verdict.status] += 1
        counts = [2, 3] if options is ANY else [2, 3, 4, 5, 7, 12]
        if verdict.counterexample:
            sizes = {"population": verdict.counterexample.population}
            assert verdict.counterexample.k >= 100 or not eg.verify_statement(claim, **sizes).holds
        elif verdict.status == EVERY:
            assert eg.verify_statement(claim, **{**options, "groups": counts}, seconds=2).holds
    assert seen[EVERY] >= 3 and seen["refuted"] >= 3


def with_case(theorem, **changes):
    (certificate,) = theorem.certificates
    *few, many = certificate.cases
    cases = (*few, many._replace(**changes))
    return theorem._replace(certificates=(certificate._replace(cases=cases),))


def test_the_checker_refuses_a_certificate_that_was_changed():
    verdict, other = proved("top two"), proved("one over n")
    theorem = verdict.general
    (certificate,) = theorem.certificates
    many = certificate.cases[-1]
    doubled = tuple(x._replace(formula=2 * x.formula) for x in many.tails.c)
    unsigned = tuple(
        (way, tuple(x._replace(bottom=as_node(0)) for x in signs)) for way, signs in many.at_places
    )
    for wrong in (
        theorem._replace(claims=other.general.claims),
        theorem._replace(is_equal=False),
        theorem._replace(least=1),
        theorem._replace(certificates=()),
        theorem._replace(certificates=(certificate._replace(cases=certificate.cases[1:]),)),
        theorem._replace(certificates=(certificate._replace(margins=Margins(1, 1)),)),
        with_case(theorem, tails=many.tails._replace(c=doubled)),
        with_case(theorem, is_above=False),
        with_case(theorem, at_places=many.at_places[:-1]),
        with_case(theorem, at_places=unsigned),
        with_case(theorem, at_places=tuple((2, signs) for _, signs in many.at_places)),
    ):
        with pytest.raises(eg.CertificateError):
            wrong.check()
    with pytest.raises(eg.CertificateError, match="not the statement that it shows"):
        replace(verdict, general=other.general).check()


def test_the_proof_names_the_weights_and_shows_a_general_group(compile_tex):
    text = shown(proved("ratio"))
    assert "For every table with n ≥ 2 equal groups, (n − 1)·GU ≤ n·GL." in text
    assert "c_i = i (n − i)/n² for 0 ≤ i ≤ n − 1" in text
    assert "c_(i−1) + c_i − (n − 1) h_i² = 2(n − i)(i − 1)/n² ≥ 0." in text
    n, i = sp.symbols("n i")
    c = i * (n - i) / n**2
    assert sp.cancel(c.subs(i, i - 1) + c - (n - 1) / n**2 - 2 * (n - i) * (i - 1) / n**2) == 0
    false = eg.verify_statement(lambda t: t.lower <= R(99, 100), **EQUAL)
    assert "the means 0 (100 times) and 1. The left side is 100/101" in shown(false)
    assert compile_tex(eg.latex([*map(proved, FOR_EVERY_K), false], standalone=True)) <= 6


TOO_STRONG = {
    "largest group": ("GU t - GL t", "2 * GU t - 2 * GL t"),
    "squares": ("h t i ^ 2", "h t i ^ 3"),
    "quarter": ("/ 4", "/ 5"),
    "top group": ("h t n ^ 2", "h t n ^ 1"),
    "ends": ("1 - h t n", "1 - 2 * h t n"),
    "by means": ("p t i - 1", "p t i - 2"),
    "Gastwirth": ("L t (pred i)", "L t i"),
    "one over n": ("1 / INR n", "1 / (INR n + 1)"),
    "ratio": ("(INR n - 1) * GU", "INR n * GU"),
    "top two": ("3 * beta", "4 * beta"),
    "by ranks": ("(INR n + 1)", "(INR n + 2)"),
}


@pytest.mark.xdist_group("coq")
@pytest.mark.parametrize(
    "name", [x if x == "ratio" else pytest.param(x, marks=pytest.mark.slow) for x in TOO_STRONG]
)
def test_coq_accepts_the_theorem_and_refuses_a_stronger_one(compiled, name):
    text, (right, wrong) = every_k.theorem("s", proved(name).general), TOO_STRONG[name]
    stated = " ".join(text.partition("Proof.")[0].split())
    assert "forall t, papers t ->" in stated and "k t =" not in stated and right in stated
    coq.compile_text(compiled, "General", IMPORTS + text)
    with pytest.raises(subprocess.CalledProcessError):
        coq.compile_text(
            compiled, "Stronger", IMPORTS + " ".join(text.split()).replace(right, wrong)
        )


@pytest.mark.slow
def test_the_file_needs_only_coq(installed, tmp_path):
    (tmp_path / "one.v").write_text(eg.to_coq(proved("ratio")), "utf-8")
    done = subprocess.run(["coqc", "one.v"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
