import inspect
import json
from functools import reduce
from operator import mul

import pytest
import sympy as sp
import z3

import exactgini as eg
from exactgini.model import affine, formulas
from exactgini.research import rules
from exactgini.research.theorems import instances
from exactgini.research.theorems.claims import CLAIMS
from exactgini.solvers import recursive

PLANTED = {
    "Theorem 1": (formulas, "triangle", "return h * h * (beta - left)", "return h * (beta - left)"),
    "Theorem 2": (
        formulas,
        "fine_gap",
        "[0, *polygon.means]",
        "[polygon.means[0], *polygon.means]",
    ),
    "Theorem 3": (formulas, "fine_gap", "g * r * r", "2 * g * r * r"),
    "Theorem 4": (recursive, "solve", "polygon.k + 2", "polygon.k + 1"),
    "Lemma 1": (formulas, "triangle", "right - left)", "right + left)"),
    "Lemma 2": (formulas, "stationary_slope", "below, polygon.h[i + 1]", "below, polygon.h[i]"),
    "Lemma 3": (formulas, "chord_slope", "end[1] - start[1]", "end[1] + start[1]"),
    "Lemma 4": (formulas, "delta_right", "[j:]", "[j + 1 :]"),
    "Lemma 5": (affine, "right_map", "d, end)", "d, (ZERO, ZERO))"),
    "Lemma 6": (formulas, "lower_share", "right - beta", "beta - left"),
    "Certificate inequality": (formulas, "boundary_term", "maximum(y * y, x * x)", "y * y"),
    "Concavity": (formulas, "triangle", "(right - beta) * (beta", "(beta - right) * (beta"),
    "Mehran on two groups": (rules, "mehran", "polygon.p[i] - d)", "polygon.p[i] + d)"),
}
EVERY_CLAIM = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)


def plant(monkeypatch, module, name, right, wrong):
    source = inspect.getsource(getattr(module, name))
    assert right in source
    monkeypatch.setattr(module, name, None)
    exec(source.replace(right, wrong), vars(module))


@EVERY_CLAIM
def test_a_planted_error_is_refuted_with_a_table(claim, monkeypatch):
    plant(monkeypatch, *PLANTED[claim.name])
    verdict = eg.verify(claim.name)
    assert verdict.status == "refuted"
    assert isinstance(verdict.counterexample, eg.GroupedData)
    if claim.proved_to:
        assert any(step.holds is False and step.kind != "checked" for step in verdict.steps)


def test_a_failed_step_without_a_failing_table_is_undecided(monkeypatch, cli):
    plant(monkeypatch, formulas, "boundary_term", "(below - low) * (y * y)", "(below - low) * y")
    monkeypatch.setattr(instances, "RANDOM_TABLES", 0)
    run = cli("verify", "certificate")
    assert run.status == 1
    assert "Strength: undecided" in run.out


def as_z3(x, names):
    if x.is_Rational:
        return z3.Q(x.p, x.q)
    if x.is_Symbol:
        return names[x]
    if x.is_Pow:
        return reduce(mul, [as_z3(x.base, names)] * int(x.exp))
    return (z3.Sum if x.is_Add else z3.Product)([as_z3(part, names) for part in x.args])


def z3_finds_exception(relation):
    """On the expanded numerator and denominator, so that z3 does not see our factors."""
    names = {s: z3.Real(s.name) for s in relation.free_symbols}
    top, bottom = (as_z3(sp.expand(x), names) for x in sp.fraction(sp.together(relation.lhs)))
    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", 200_000_000)
    solver.add([x > 0 if s.is_positive else x >= 0 for s, x in names.items() if s.is_nonnegative])
    wrong = (top <= 0, top >= 0) if isinstance(relation, sp.Gt) else (top < 0, top > 0)
    solver.add(z3.Or(z3.And(bottom > 0, wrong[0]), z3.And(bottom < 0, wrong[1])))
    return solver.check()


@EVERY_CLAIM
def test_every_step_holds_and_z3_confirms_the_signs(claim):
    steps = list(claim.steps())
    assert all(step.holds is (None if step.kind == "assumed" else True) for step in steps)
    if claim.proved_to == "all" and claim.name != "Lemma 1":
        assert "induction" in {step.kind for step in steps}
    relations = [relation for step in steps for relation in step.inequalities]
    assert relations
    assert all(z3_finds_exception(relation) == z3.unsat for relation in relations)


def test_z3_would_notice_a_false_sign():
    a, b = sp.symbols("a b", positive=True)
    assert z3_finds_exception(sp.Ge((a - b) / (a + b), 0)) == z3.sat


def test_one_claim_from_the_command_line(cli):
    run = cli("verify", "lemma", "1", "--seed", "7", "--format", "json")
    (verdict,) = json.loads(run.out)["results"]
    assert (run.status, verdict["name"], verdict["strength"]) == (
        0,
        "Lemma 1",
        "proved for every k",
    )
    assert verdict["steps"][0]["kind"] == "assumed"
    assert "seed 7" in verdict["steps"][-1]["text"]
    assert cli("verify", "lemma").status == 2


@pytest.mark.parametrize(
    ("statement", "status"),
    [
        (lambda t: t.lower <= t.upper, "proved up to k"),
        (
            lambda t: [sp.Eq(t.z[i] + t.z[i + 1], 2 * t.p[i]) for i in range(1, t.k + 1)],
            "proved up to k",
        ),
        (lambda t: t.lower + t.delta <= t.upper, "checked"),
        (lambda t: t.lower != 2, "checked"),
        (lambda t: t.lower < t.upper, "refuted"),
        (lambda t: sp.Eq(t.upper, t.fine_upper), "refuted"),
    ],
)
def test_a_users_statement(statement, status):
    assert eg.verify_statement(statement, groups=[2, 3]).status == status


def test_a_statement_that_is_no_relation_or_reads_too_far():
    with pytest.raises(eg.ExactGiniError, match="must give a relation"):
        eg.verify_statement(lambda t: t.lower)
    with pytest.raises(eg.ExactGiniError, match="set groups="):
        eg.verify_statement(lambda t: t.beta[3] >= 0)


def test_a_proof_says_which_sizes_it_covers_and_takes_no_floats():
    assert (
        "from k = 2 up to k = 2" in eg.verify_statement(lambda t: t.p[2] < 1, groups=[3]).strength
    )
    assert eg.verify_statement(lambda t: t.p[1] <= 1 - 1e-16, groups=[2]).status == "checked"
