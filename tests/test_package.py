import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from support import ROOT

import exactgini as eg

LAYERS = [
    "arithmetic branches errors limits values workers",
    "model quantities",
    "certificates measures",
    "solvers",
    "research",
    "statements",
    "reading",
    "saved",
    "render",
    "cli __main__ __init__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in ROOT.glob("exactgini/**/*.py")
}


def imported(module):
    """Every module of ours that it imports, inside functions too."""
    for node in ast.walk(SOURCES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for name in (f"{base}.{alias.name}" for alias in node.names):
                choices = name, f"{name}.__init__", base, f"{base}.__init__"
                yield next(x for x in choices if x in SOURCES)


def test_imports_follow_the_layers():
    for module in SOURCES:
        own = LEVEL[module.split(".")[1]]
        assert [x for x in imported(module) if LEVEL[x.split(".")[1]] > own] == [], module


def test_there_is_no_circle_of_imports():
    order = TopologicalSorter({module: imported(module) for module in SOURCES}).static_order()
    assert set(order) == set(SOURCES)


def test_back_ends_know_nothing_of_tables():
    used = {x for module in SOURCES if ".backends." in module for x in imported(module)}
    assert {x.split(".")[1] for x in used} == {"arithmetic", "render"}
    assert [x for x in used if ".pages." in x] == []


def test_no_module_reads_anothers_private_attributes():
    for module, tree in SOURCES.items():
        nodes = [x for x in ast.walk(tree) if isinstance(x, ast.Attribute)]
        used = {x.attr for x in nodes if getattr(x.value, "id", "") != "self"}
        own = {x.attr for x in nodes if getattr(x.value, "id", "") == "self"}
        own |= {getattr(x, "name", getattr(x, "id", "")) for x in ast.walk(tree)}
        private = {x for x in used - own if x.startswith("_") and not x.endswith("_")}
        assert private <= {"_replace", "_asdict", "_fields"}, module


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
    released = """to_coq pooled supremum BracketData confidence_limits gini measures
        INFINITY Bounds CertificateError ExactGiniError GroupedData InputError LimitError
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
