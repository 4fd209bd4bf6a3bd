import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest
from support import ROOT

import exactgini as eg

LAYERS = [
    "arithmetic errors limits shown",
    "data building validation polygon box indexed formulas affine quantities",
    "certificate enclosure extremal result",
    "solvers",
    "rules counterexamples small_tables theorems paper",
    "tables render",
    "cli __main__ __init__ __version__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def imported(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}".split(".")[1] for alias in node.names)


def test_imports_follow_the_layers():
    for path in ROOT.glob("exactgini/**/*.py"):
        own = LEVEL[path.relative_to(ROOT).parts[1].removesuffix(".py")]
        assert [name for name in imported(path) if LEVEL[name] > own] == [], path


@pytest.mark.parametrize("output", ["table", "json", "latex"])
def test_rational_work_loads_no_heavy_library(output):
    command = [sys.executable, "-X", "importtime", "-m", "exactgini", "bounds", "--example"]
    done = subprocess.run(
        [*command, "china-urban", "--rounding", "-f", output],
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "gmpy2" in loaded
    assert not loaded & {"sympy", "mpmath", "flint", "matplotlib", "numpy", "pandas"}


def test_the_public_names_are_kept():
    released = """INFINITY Bounds CertificateError ExactGiniError GroupedData InputError LimitError
        NotApplicableError UndecidableError apply_rule bounds check_certificate decimal example
        examples explain failure_range find_counterexample from_json latex outer_bounds
        plot_decomposition plot_lorenz plot_trend quantities read_tables reproduce rounded to_json
        verify verify_statement"""
    assert set(eg.__all__) == set(released.split())
    assert all(hasattr(eg, name) for name in eg.__all__)


def test_the_citation_has_the_version():
    assert f"\nversion: {eg.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_benchmarks_float_solvers_solve_the_same_problem():
    from benchmarks.float_solvers import clarabel_solver, lbfgs_solver

    table = [3, 1, 4, 1, 5], [2, 7, 18, 28, 45]
    delta = float(eg.bounds(eg.GroupedData.from_means(*table)).delta)
    assert [solver(*table)() for solver in (clarabel_solver, lbfgs_solver)] == pytest.approx(
        [delta] * 2, rel=1e-4
    )
