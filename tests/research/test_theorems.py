import inspect
import json
import re
import textwrap
from functools import partial

import pytest
import sympy as sp
import z3
from z3_checks import z3_finds_exception

import exactgini as eg
from exactgini import quantities
from exactgini.certificates import checker, populations
from exactgini.model import affine, formulas
from exactgini.research import rules
from exactgini.research.theorems import cases, widths
from exactgini.research.theorems.claims import CLAIMS
from exactgini.solvers import chain, linear, recursive
from exactgini.solvers.closed_forms import given_sizes, solver

F, D = formulas, "Certificate inequality"
TINY = "ratio(1, 10**30)"
PLANTED = [
    ("Theorem 1", F, "triangle", "return h * h * (beta - left)", "return h * (beta - left)"),
    ("Theorem 1", F, "lower", "area - sum", "area + (polygon.k == 12) - sum"),
    ("Theorem 1", F, "escaping_income", "owned = polygon.widths[-1]", "owned = polygon.widths[0]"),
    ("Theorem 2", F, "fine_gap", "gaps_of(polygon.means)", "[0, *gaps_of(polygon.means)[1:]]"),
    ("Theorem 2", F, "fine_upper", "fine_gap(polygon)", "2 * fine_gap(polygon)"),
    ("Theorem 2", quantities, "fine_upper", "(formulas.fine_upper(polygon))", "(ratio(1, 1))"),
    ("Theorem 3", F, "z", "found[-1], p)", f"found[-1], p + (len(found) > 3) * {TINY})"),
    ("Theorem 3", F, "w", "found[-1], L)", f"found[-1], L + (len(found) > 3) * {TINY})"),
    ("Theorem 3", F, "B", "points[1:], means", "points[1:4] + points[5:] + points[:1], means"),
    ("Theorem 3", F, "fine_gap", "(terms,", "(terms[:4] + [2 * x for x in terms[4:]],"),
    ("Theorem 3", F, "chord_slope", "ratio(beta + next_beta, 2)", "ratio(beta + 2 * next_beta, 3)"),
    ("Theorem 3", F, "first_violation", "polygon.beta[i] < slope", "polygon.beta[i] <= slope"),
    ("Theorem 4", recursive, "solve", "polygon.k + 2", "min(polygon.k + 2, 7)"),
    ("Lemma 1", F, "triangle", "right - left)", "right + left)"),
    ("Lemma 2", F, "stationary_slope", "below, polygon.h[i + 1]", "below, polygon.h[i]"),
    ("Lemma 2", F, "stationary_slope", "slopes[i - 2] if i > 1", "slopes[i - 2] if 1 < i < 11"),
    ("Lemma 3", F, "chord_slope", "end[1] - start[1]", "end[1] + start[1]"),
    ("Lemma 4", F, "delta_right", "[j:]", "[j:][:9]"),
    ("Lemma 5", affine, "right_map", "d, end)", "d, (ZERO, ZERO))"),
    ("Lemma 6", F, "lower_share", "right - beta", "beta - left"),
    ("Lemma 6", F, "corners", "L[i - 1] + rise", "L[i - 1] + rise * (1 + (i >= 4))"),
    (D, F, "boundary_term", "maximum(y * y, x * x)", "y * y"),
    (D, F, "boundary_term", "maximum(y * y, x * x)", "(y * y + x * x)"),
    (D, F, "boundary_term", "(high - above)", "(high - below)"),
    (D, F, "dual_from_parts", "polygon.means[0] - polygon.floor", "polygon.means[0] - 0"),
    (D, F, "dual_from_parts", "polygon.cap - polygon.means[-1]", "polygon.cap"),
    ("Concavity", F, "triangle", "(right - beta), right", "(beta - right), right"),
    ("Concavity", F, "delta", "triangles(polygon, slopes)", "triangles(polygon, slopes)[:4]"),
    ("Mehran on two groups", rules, "mehran", "polygon.p[i] - d)", "polygon.p[i] + d)"),
    ("Population bounds", F, "escaping_income", "(bottom - polygon.means[0])", "(bottom)"),
    ("Population bounds", populations, "_people", "yield high, right", "yield high, right + 1"),
    ("Algorithm 1", recursive, "sides", "tied -= 1", "break"),
    ("Example 5.3", rules, "apply_rule", "[formulas.lower(polygon), delta]", "[ratio(1, 1)]"),
    ("Example 5.3", rules, "silber", "L[i + 1] - L[i - 1]", "L[i + (i < 3)] - L[i - 1]"),
    ("Example 5.2", rules, "mehran_equal", "k = polygon.k", "k = polygon.k - 1 + polygon.k % 2"),
    ("Example 5.1", rules, "mehran", "polygon.beta[i + 1]))", "polygon.beta[i + (i < 4)]))"),
    (D, checker, "check", "delta != formulas.dual", "delta > formulas.dual"),
    (D, checker, "check", "upper != lower", "upper < lower"),
    (D, checker, "_spread", "<= slope <= means[i]", "<= slope"),
    ("Theorem 1", solver.ManyParameters, "__init__", "(x.cost)", "(2 * x.cost)"),
    ("Theorem 1", given_sizes.Sized, "_cost", "), 0, cost)", "), 0, 2 * cost)"),
    ("Shortfall of Silber", rules, "silber", "p[i + 1] - p[i - 1]", "p[i + 1] + p[i]"),
    ("Widest bounds", widths, "_is_at_most_the_drop", "4 * above", "5 * above"),
    ("Where to cut", widths, "is_best_cut", "range(2 * n - 1, 0, -2)", "range(n, 0, -1)"),
    ("Equal groups", widths, "has_the_ratio", "- k * own", "- (k + 1) * own"),
]
EVERY_CLAIM = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)


@pytest.fixture(autouse=True)
def fewer_tables(monkeypatch):
    monkeypatch.setattr(cases, "papers_cases", partial(cases.papers_cases, size=6, rounds=3))


def plant(monkeypatch, module, name, right, wrong):
    """The function's own code changes, so every module that imported it sees the error."""
    function = getattr(module, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert right in source
    scope = dict(function.__globals__)
    exec(source.replace(right, wrong), scope)
    monkeypatch.setitem(function.__globals__, "ratio", formulas.ratio)
    monkeypatch.setattr(function, "__code__", scope[name].__code__)


@pytest.mark.parametrize("case", PLANTED, ids=lambda case: f"{case[0]}, {case[2]}")
def test_a_planted_error_is_found_with_a_table(case, monkeypatch):
    plant(monkeypatch, *case[1:])
    verdict = eg.verify(case[0])
    assert not verdict.holds
    assert "NameError" not in verdict.steps[-2].text
    assert "on population (" in verdict.steps[-2].text


def test_a_fault_of_the_solver_is_reported_as_ours(monkeypatch):
    monkeypatch.setattr(
        linear, "blocks", lambda p: [(x, [0, len(x.gaps)]) for x in chain.chains(p)]
    )
    for name in ("Theorem 2", "Lemma 3", "Algorithm 1", "Widest bounds"):
        verdict = eg.verify(name)
        assert verdict.strength == "undecided, because of a fault in exactgini"
        assert verdict.counterexample is None
    assert eg.verify("Lemma 1").holds


def test_all_hold_and_the_appendix_uses_nothing_before_it_is_stated(compile_tex):
    verdicts = eg.verify()
    assert [x.name for x in verdicts if x.status != "checked"] == []
    text = eg.latex(verdicts, standalone=True)
    proofs = text.partition("What this run checked")[0]
    assert proofs.count(r"\begin{proof}") == proofs.count(r"\label{") == len(CLAIMS)
    for label in re.findall(r"\\ref(\{.*?\})", proofs):
        assert proofs.index(rf"\label{label}") < proofs.index(rf"\ref{label}")
    assert not re.search(r"(?<!Zhang, )(Theorem|Lemma) \d|checked|instances", proofs)
    assert proofs.index("[{Splits}]") < proofs.index("$D")
    assert compile_tex(text) > 5


def test_a_fault_fails_the_command(monkeypatch, cli):
    plant(monkeypatch, F, "dual_from_parts", "polygon.cap - polygon.means[-1]", "polygon.cap")
    run = cli("verify", "certificate")
    assert run.status == 1
    assert "floor" in run.out.partition("The fault is exactgini's")[2]


def test_a_failed_step_without_a_failing_table_is_undecided(monkeypatch, cli):
    plant(monkeypatch, affine, "original_slope", "m.a * slope", "m.d * slope")
    run = cli("verify", "lemma-5")
    assert run.status == 1
    assert "(FAILS)" in run.out
    assert run.out.startswith("Lemma 5: undecided.\n")


def test_a_size_that_no_table_covers_is_undecided(monkeypatch):
    monkeypatch.setattr(cases, "_KINDS", (cases._equal,))
    assert eg.verify("Theorem 3").status == "undecided"


@EVERY_CLAIM
def test_every_step_holds_and_z3_confirms_the_signs(claim):
    steps = list(claim.steps())
    assert all(step.holds is (None if step.kind == "argument" else True) for step in steps)
    relations = [relation for step in steps for relation in step.inequalities]
    assert all(z3_finds_exception(relation) == z3.unsat for relation in relations)


def test_z3_would_notice_a_false_sign():
    a, b = sp.symbols("a b", positive=True)
    assert z3_finds_exception(sp.Ge((a - b) / (a + b), 0)) == z3.sat


def test_without_coq_nothing_is_called_proved(cli):
    run = cli("verify", "lemma", "1", "--seed", "7", "--format", "json")
    (verdict,) = json.loads(run.out)["results"]
    assert (run.status, verdict["name"], verdict["status"]) == (0, "Lemma 1", "checked")
    assert "proved" not in run.out
    assert "seed 7" in verdict["steps"][-2]["text"]
    assert "Lemma_1 in Theorems.v. This run did not compile it" in verdict["steps"][-1]["text"]
    assert cli("verify", "lemma").status == 2
