"""Users' statements as Coq theorems. Each is accepted, and is refused when it is too strong."""

import subprocess
from random import Random

import pytest
import sympy as sp
from statement_examples import TRUE, width
from support import EFFORT
from sympy import Rational as R
from test_soundness import asked, is_certified, random_statement

import exactgini as eg
from exactgini.render.coq import statements
from exactgini.research import coq
from exactgini.statements.checking.table import Shape

pytestmark = pytest.mark.xdist_group("coq")
IMPORTS = "From ExactGini Require Import Statements Sums Setting Gaps Facts TwoTables.\n"
FEW, DECILES = {"groups": [2, 3, 4]}, {"population": [1] * 10}


def equal_groups(t):
    return [width(t) <= R(1, t.k + 1), t.upper <= t.lower * (t.k + 1) / t.k]


def theorems(verdict, name):
    return "\n".join(statements.theorem(f"{name}_{i}", x) for i, x in enumerate(verdict.theorems))


@pytest.mark.parametrize(
    ("statement", "options", "right", "too_strong"),
    [
        (TRUE["mean difference"], FEW, "2 * GL t", "3 * GL t"),
        (TRUE["quarter"], FEW, "/ 4", "/ 5"),
        (TRUE["top group"], FEW, "^ 2", "^ 1"),
        (TRUE["largest group"], FEW, "Rmax", "Rmin"),
        (equal_groups, {"population": [1] * 5}, "1 / 5", "1 / 6"),
        (equal_groups, DECILES, "GL t * 10 / 9", "GL t * 11 / 10"),
        (
            lambda t: width(t) <= R(1, 18),
            {**DECILES, "given": lambda t: t.lower <= R(1, 2)},
            "1 / 18",
            "1 / 19",
        ),
        (lambda t: width(t) >= (t.beta[10] - t.beta[9]) / 100, DECILES, "/ 100", "/ 99"),
    ],
)
def test_a_theorem_is_accepted_and_a_stronger_one_is_not(
    compiled, statement, options, right, too_strong
):
    verdict = eg.verify_statement(statement, **options)
    coq.compile_text(compiled, "Statement", IMPORTS + theorems(verdict, "s"))
    text = " ".join(statements.theorem("s", verdict.theorems[0]).split())
    assert right in text.partition("Proof.")[0]
    with pytest.raises(subprocess.CalledProcessError):
        coq.compile_text(compiled, "Stronger", IMPORTS + text.replace(right, too_strong))


@pytest.mark.slow
def test_every_kind_of_fact_and_formula_is_accepted(compiled):
    z = sp.Symbol("z", positive=True)
    three = {"groups": [1, 3]}

    def apart(t):
        return [t.beta[2] >= t.beta[1] + R(1, 10), t.beta[1] >= R(1, 10)]

    examples = [
        *((TRUE[x], {"groups": [3]}) for x in ("Pietra", "Silber", "Or", "Piecewise", "branches")),
        (lambda t: sp.Implies(t.condition, sp.Eq(t.upper, t.fine_upper)), {"groups": [3]}),
        (lambda t: t.merged(1).merged(2).upper >= t.upper, {"groups": [4]}),
        (lambda t: eg.apply_rule("mehran", t.data).claimed <= t.upper, {"groups": [3]}),
        (lambda t: t.lower + t.delta <= t.upper + z, three),
        (lambda t: width(t) <= eg.quantities.dual(t.data, t.splits), three),
        (lambda t: [t.lower < 1, t.upper <= 1], three),
        (lambda t: width(t) >= R(1, 2000), {"population": [3, 2, 1], "given": apart}),
    ]
    verdicts = [eg.verify_statement(statement, **options) for statement, options in examples]
    assert all("by certificates" in x.strength for x in verdicts)
    texts = [theorems(x, f"s{i}") for i, x in enumerate(verdicts)]
    random = Random(0)
    for i in range(10 * EFFORT):
        question = asked(random_statement(random), random.choice([Shape(2), Shape(3, (1, 2, 2))]))
        if question.attempt.theorem.claims and is_certified(question, 0.5):
            texts.append(statements.theorem(f"random_{i}", question.attempt.theorem))
    coq.compile_text(compiled, "Kinds", IMPORTS + "\n".join(texts))


@pytest.mark.slow
def test_the_file_of_a_supremum_needs_only_coq(installed, tmp_path):
    text = eg.to_coq(eg.supremum(width, population=[50, 40, 10]))
    (tmp_path / "one.v").write_text(text + "Print Assumptions upper_end_for_3.", "utf-8")
    done = subprocess.run(["coqc", "one.v"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    names = [x.split()[0] for x in done.stdout.splitlines()[1:] if not x.startswith(" ")]
    assert {x.rpartition(".")[2] for x in names} <= {x.split(".")[1] for x in coq.STANDARD_AXIOMS}


def shifted(t):
    return eg.GroupedData.from_means(t.h, [2 * b - 1 for b in t.beta], floor=None)


@pytest.mark.parametrize(
    ("statement", "options", "wanted"),
    [
        (lambda t: t.lower <= sp.sqrt(t.upper), {}, "GL t <= 0 \\/ GL t ^ 2 <= GU t."),
        (TRUE["Theorem 3"], {"groups": [3]}, "-> condition t -> GU t = (GL t + fine_gap t)."),
        (
            lambda t: eg.bounds(eg.GroupedData.from_means(t.h, [b + 1 for b in t.beta])).lower <= 1,
            {},
            "in papers t2 /\\ GL t2 <= 1.",
        ),
        (lambda t: eg.bounds(shifted(t)).lower >= t.lower, {}, "in ranked t2 /\\ GL t2 >= GL t."),
        (
            lambda t: eg.measures.top_share(t.data, "1/2").upper <= 1,
            {"population": [1, 1]},
            "in greatest_top_share_1 <= 1.",
        ),
    ],
)
def test_a_theorem_reads_like_its_statement(compiled, statement, options, wanted):
    text = theorems(eg.verify_statement(statement, **{"groups": [2], **options}), "s")
    stated = " ".join(text.partition("Proof.")[0].split())
    assert stated.endswith(wanted) and "The claim: " in stated and "True" not in stated
    coq.compile_text(compiled, "Plain", IMPORTS + text)


def test_a_file_that_is_slow_to_compile_says_so(monkeypatch):
    verdict = eg.verify_statement(lambda t: t.lower <= sp.sqrt(t.upper), groups=[3])
    assert "take minutes" not in eg.to_coq(verdict)
    monkeypatch.setattr(statements, "_LONG", 1000)
    with pytest.warns(UserWarning, match="take minutes"):
        assert "take minutes" in eg.to_coq(verdict)


def test_a_name_stays_in_its_comment():
    name = '*) Axiom planted : False. (* "'
    text = eg.to_coq(eg.verify_statement(lambda t: t.lower >= 0, groups=[2], name=name))
    assert "*) Axiom" not in text
