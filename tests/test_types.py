"""What a user's type checker sees. A line that ends in "# error" must be refused, and no other."""

import json
import re
import subprocess
import sys

import pytest
from support import ROOT

RATIONAL = """
from fractions import Fraction
from typing import assert_type

import exactgini as eg

data = eg.GroupedData.from_means([1, 1], ["1", "2"])
result = eg.bounds(data)
assert_type(eg.bounds(eg.GroupedData.from_means([1, 1], ["1", "2"])).upper, Fraction)
assert_type(data.beta[1], Fraction)
assert_type(eg.GroupedData.from_shares([1, 1], [0.25, 0.75], mean=2, edges={1: 2}).mu, Fraction)
assert_type(eg.GroupedData.from_lorenz([("1/2", Fraction(1, 4))], floor=None).L[1], Fraction)
assert_type(result.fine_upper, Fraction | None)
assert_type(result.slopes, tuple[Fraction, ...])
assert_type(result.finite_population("1/10").strata[0].size, int)
assert_type(eg.quantities.lower(eg.example("silber")), Fraction)
assert_type(eg.apply_rule("silber", data).shortfall, Fraction)
assert_type(eg.outer_bounds([1, 1], [(1, 2), 3]).upper, Fraction)
(table,) = eg.read_tables("a.csv", population="n", by=["year"], floor=None)
assert_type(table.data, eg.GroupedData[Fraction] | eg.BracketData | None)
assert_type(eg.bounds(eg.BracketData([1, 1], [2], mean=3)).lower, Fraction)
assert_type(eg.gini([1, 2.5]), Fraction)


def groups(any_table: eg.GroupedData) -> int:
    return any_table.k + 1


groups(data)
eg.bonuds  # error
result.uper  # error
result.upper = 3  # error
result.upper = Fraction(3)  # error
data.means = ()  # error
eg.read_tables("a.csv", popluation="n")  # error
eg.GroupedData.from_means([1, 1], [1, 2], flor=1)  # error
eg.bounds([1, 2])  # error
result.fine_upper + 1  # error
"""
SYMBOLIC = """
import sympy

t = sympy.Symbol("t")
assert_type(eg.bounds(eg.GroupedData.from_means([1, 1], [1, t])).upper, sympy.Expr)
assert_type(eg.GroupedData.from_means([1, 1], [1, 3], edges={1: t}).beta[1], sympy.Expr)
assert_type(eg.GroupedData.symbolic(2).p[1], sympy.Expr)
"""
INSIDE = """
from exactgini.arithmetic import Number
from exactgini.model.polygon import Polygon


def gaps(polygon: Polygon) -> None:
    polygon.means[0] - polygon.floor  # error
    share: Number = polygon.p[1] / polygon.p[-1]  # error
    if polygon.cap is not None:
        polygon.cap - polygon.means[-1]
"""


def run(*command, folder):
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True)
    return done.stdout.decode()


def mypy(folder, *flags):
    (folder / "mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT}\nfollow_imports = silent\n")
    out = run("mypy", "--strict", *flags, "sample.py", folder=folder)
    return {int(n) for n in re.findall(r"^sample.py:(\d+): error", out, re.M)}, out


def pyright(folder):
    (folder / "pyrightconfig.json").write_text(json.dumps({"extraPaths": [str(ROOT)]}))
    out = run("pyright", "--outputjson", "--pythonpath", sys.executable, folder=folder)
    found = json.loads(out)["generalDiagnostics"]
    return {x["range"]["start"]["line"] + 1 for x in found if x["severity"] == "error"}, out


@pytest.mark.parametrize(
    ("sample", "checker"),
    [
        (RATIONAL + INSIDE, mypy),
        (
            RATIONAL + SYMBOLIC,
            lambda folder: mypy(folder, "--follow-untyped-imports", "--allow-untyped-calls"),
        ),
        (RATIONAL + SYMBOLIC, pyright),
    ],
    ids=["mypy", "mypy with sympy", "pyright"],
)
@pytest.mark.slow
def test_a_users_script(sample, checker, tmp_path, monkeypatch):
    monkeypatch.setenv("PYRIGHT_PYTHON_IGNORE_WARNINGS", "1")  # or it looks for a newer release
    (tmp_path / "sample.py").write_text(sample)
    refused, output = checker(tmp_path)
    wrong = {n for n, line in enumerate(sample.split("\n"), 1) if line.endswith("# error")}
    assert refused == wrong, output
