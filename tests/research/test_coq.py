import contextlib
import re
import shutil
import subprocess
from fractions import Fraction as F
from random import Random

import pytest
from support import EFFORT, ROOT

import exactgini as eg
from exactgini import quantities as q
from exactgini.certificates.records import Record
from exactgini.research import coq, theorems
from exactgini.research.theorems import cases
from exactgini.research.theorems.claims import CLAIMS

pytestmark = pytest.mark.xdist_group("coq")


def coqc(folder, text):
    (folder / "bounds.v").write_text(text, "utf-8")
    return subprocess.run(["coqc", "bounds.v"], cwd=folder, capture_output=True, text=True)


def test_each_claim_names_a_theorem_and_nothing_is_admitted():
    assert {name for claim in CLAIMS for name in claim.theorems} <= set(coq.theorems())
    files = {path.stem for path in coq.FOLDER.glob("*.v")}
    assert files == set(coq.in_order("Theorems", "Checker", "EveryK"))
    words = r"\b(Admitted|admit|Axiom|Parameter|Conjecture|Abort|Unset|Rminus_eq_0)\b"
    assert [name for name in files if re.search(words, coq.source(name))] == []


def test_an_admitted_proof_would_be_noticed(compiled):
    coq.compile_text(compiled, "Planted", "Lemma classic : False. Admitted.")
    checker = coq.source("Checker") + "From ExactGini Require Export Planted.\n"
    copy = shutil.copytree(compiled, compiled.with_name("planted"))
    coq.compile_text(copy, "Checker", checker)
    assert coq.foreign_axioms(copy, ["Units", "Planted.classic"]) == ["Planted.classic"]


def test_a_wrong_definition_stops_the_proofs_and_the_command(installed, cli, monkeypatch):
    source = coq.source
    wrong = ("h ^ 2 * (r - b) * (b - l) / (r - l)", "h ^ 2 * (r - b) * (b - l) / (r + l)")
    monkeypatch.setattr(coq, "source", lambda name: source(name).replace(*wrong))
    run = cli("verify", "--coq", "example 5.3")
    assert run.status == 1
    assert "did not accept the sources" in " ".join(run.out.split())


def test_a_compiled_claim_is_proved(monkeypatch):
    monkeypatch.setattr(theorems, "compile_all", lambda: coq.Compiled("8.16.1", None))
    verdict = eg.verify("Lemma 6", coq=True)
    assert (verdict.status, verdict.steps[-1].holds) == ("proved", True)
    assert verdict.strength.startswith("proved for every k in Coq")
    assert "Definition Lemma_6_statement := forall t s i z, papers t" in str(verdict)
    assert "Lemma_6_statement" not in str(eg.verify("Lemma 6"))


def test_rocq_serves_where_there_is_no_coqc(tmp_path, monkeypatch):
    script = tmp_path / "rocq"
    script.write_text(
        '#!/bin/sh\n[ "$1" = compile ] || exit 1\n'
        'case "$*" in *version) echo 9.2 4.14;; *Assumptions.v) echo Axioms:;; esac\n'
    )
    script.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert coq.compile_all() == ("9.2", None)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("Widths", "- sqrt (1 - p t i)) ^ 2)", "- sqrt (1 - p t i)) ^ 3)"),
        ("Shortfalls", "(x + 2) * (x ^ 2 + 3)", "(x + 2) * (x ^ 2 + 4)"),
    ],
)
def test_a_wrong_formula_beyond_the_paper_is_refused(compiled, name, right, wrong):
    """The changed definitions are stated again, above the same proofs."""
    part = coq.source("Statements").partition("(** * Part 3")[2].partition("(** ** No")[0]
    assert right in part
    imports = re.search("^From ExactGini .*\n", coq.source(name), re.M)[0]
    text = coq.source(name).replace(imports, f"{imports}(* {part}")
    coq.compile_text(compiled, "Restated", text)
    with pytest.raises(subprocess.CalledProcessError):
        coq.compile_text(compiled, "Restated", text.replace(right, wrong))


def test_without_coq_it_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run = cli("verify", "--coq")
    assert (run.status, run.out) == (1, "")
    assert "apt-get install coq" in run.err


def real(x):
    return f"({F(x).numerator} / {F(x).denominator})"


def sequence(values):
    return f"(fun i => nth (pred i) [{'; '.join(map(real, values))}] 0)"


def equations(case):
    """Each definition of Statements.v on one table, with the library's value for it."""
    data, k, mu = case.data, case.data.k, case.data.mu
    slopes, splits = ([F(str(x)) for x in column] for column in (case.slopes, case.splits))
    floor, cap = ("None" if x is None else f"(Some {real(x / mu)})" for x in (data.floor, data.cap))
    pairs = ((i, e if isinstance(e, tuple) else (e, e)) for i, e in data.edges.items())
    edges = "".join(f"| {i}%nat => Some ({real(a / mu)}, {real(b / mu)}) " for i, (a, b) in pairs)
    widths = [data.p[i + 1] - data.p[i] for i in range(k + 1)]
    t = (
        f"(Table {k} {sequence(widths)} {sequence(data.beta)} {floor} {cap} "
        f"(fun i : nat => match i with {edges}| _ => None end))"
    )
    s = sequence(slopes)
    found = {
        "GL t": q.lower(data),
        f"Delta t {s}": q.delta(data, slopes),
        f"D t {sequence(splits)}": q.dual(data, splits),
    }
    if k and case.polygon.is_papers_setting:
        i = case.random.randint(1, k)
        found |= {
            "GL t + fine_gap t": q.fine_upper(data),
            f"z t {i}": q.z(data)[i],
            f"w t {i + 1}": q.w(data)[i + 1],
            f"silber t {i}": eg.apply_rule("silber", data).slopes[i - 1],
            f"Delta_left t {i + 1} {s}": q.delta_left(data, i + 1, slopes),
            f"Delta_right t {i} {s}": q.delta_right(data, i, slopes),
        }
        B = q.B(data)[i]
        found[f"match B t {i} with Some b => b | None => -7 end"] = -7 if B is eg.INFINITY else B
        if (best := q.stationary_slope(data, i, slopes)) is not None:
            found[f"b_star t {s} {i}"] = best
        if slopes[i - 1] != [0, *slopes][i - 1]:
            found[f"p_star t {s} {i}"] = q.vertices(data, slopes)[i][0]
        for rule in ("mehran", "mehran-equal"):
            with contextlib.suppress(eg.NotApplicableError):
                found[f"{rule.replace('-', '_')} t {i}"] = eg.apply_rule(rule, data).slopes[i - 1]
        for name, j in (("left_map", i + 1), ("right_map", i)):
            with contextlib.suppress(eg.NotApplicableError):
                m = getattr(q, name)(data, j)
                found |= {f"m{x} ({name} t {j})": getattr(m, x) for x in "abcd"}
    return [f"let t := {t} in {left} = {real(x)}" for left, x in found.items()]


@pytest.mark.slow
def test_coqs_formulas_and_ours_agree(compiled):
    random, goals = Random(0), []
    for n in range(1, 13) if EFFORT > 1 else (1, 2, 3, 4, 7, 12):
        plain = list(cases.papers_cases(0, [n], size=0, rounds=1))
        chosen = [
            plain[n % 5],
            plain[4 if n % 2 else 1],
            random.choice(list(cases.known_cases(0, [n]))),
        ]
        goals += [goal for case in chosen for goal in equations(case)]
    text = "From ExactGini Require Import Statements Evaluate.\n"
    text += "".join(f"Goal {goal}. Proof. agrees. Abort.\n" for goal in goals)
    text += f"Goal {goals[-1]} + 1 / 1000000000000. Proof. Fail agrees. Abort.\n"
    assert len(goals) > 150
    coq.compile_text(compiled, "Evaluate", (ROOT / "tests/research/Evaluate.v").read_text())
    assert coq.compile_text(compiled, "Agreement", text) == ""


LABEL = 'x *) Axiom planted : False. (* " \n (*) 中\x1b'


def test_results_are_theorems(installed, tmp_path):
    tables = [*eg.examples("china-urban").values(), *eg.examples("china-rural").values()]
    tables += [case.data for case in cases.known_cases(0, [1, 2, 4])][::3]
    tables += [eg.GroupedData.from_shares(["1/3", "2/3"], [0, 1])]
    records = [Record({LABEL: LABEL}, eg.bounds(data)) for data in tables]
    text = eg.to_coq([*records, Record({}, error=LABEL)])
    done = coqc(tmp_path, text + f"Fail Check planted. Print Assumptions result_{len(tables)}.")
    assert (done.returncode, done.stderr) == (0, "")
    assert set(re.findall(r"^(?!Axioms)\S+", done.stdout, re.M)) <= coq.STANDARD_AXIOMS
    assert "\x1b" not in text


def test_a_changed_digit_is_refused(compiled, cli, tmp_path):
    arguments = "bounds", "--example", "china-rural", "--select", "year=2007"
    assert cli(*arguments, "--output", "one.v").status == 0
    text = (tmp_path / "one.v").read_text("utf-8")
    assert text == cli(*arguments, "--format", "coq", "--standalone").out
    theorem = text[text.index("Theorem result_1") :]
    text = f"From ExactGini Require Import Statements Checker.\n{theorem}"
    for part in ("sizes", "means", "floor", "lower", "upper"):
        at = re.search(rf"{part} \*\)\D*[\d.]*(\d)", theorem).start(1)
        changed = f"{theorem[:at]}{(int(theorem[at]) + 1) % 10}{theorem[at + 1 :]}"
        statement, _, proof = changed.replace("Theorem result_1 :", "Goal").partition("Proof.")
        text += f"{statement} Fail {proof.replace('Qed', 'Abort')}"
    coq.compile_text(compiled, "Changed", text)
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        coq.compile_text(compiled, "Changed", text.replace(" Fail ", " ", 1))
    assert "does not prove these bounds" in refusal.value.stdout


def test_the_readme_shows_what_a_run_with_coq_prints(cli, compiled, monkeypatch):
    monkeypatch.setattr(theorems, "compile_all", lambda: coq.Compiled("8.16.1", None))
    command = "verify --coq --summary theorem-1"
    assert f"$ exactgini {command}\n{cli(*command.split()).out}```" in (
        ROOT / "README.md"
    ).read_text("utf-8")
