"""The public surface as plain data: python tests/released/surface.py > surface-COMMIT.json"""

import inspect
import io
import json
import sys
from typing import Literal, get_args, get_origin, get_type_hints

import sympy as sp
from typer.main import get_command

import exactgini as eg
from exactgini.cli import app

METHODS = "from_means from_shares from_lorenz from_curve from_sample symbolic subs"


def objects():
    """One of each kind of object that docs/api.md describes, with the attributes that it lists."""
    data = eg.example("mehran-1")
    result = eg.bounds(data, "recursive")
    branch = result.trace.branches[1]
    verdict = eg.verify_statement(lambda t: t.lower >= 0, groups=[2])
    family = eg.GroupedData.from_lorenz([("1/2", sp.Symbol("t"))])
    counts = eg.BracketData([5, 3, 2], [10, 20], mean=16)
    pool = eg.pooled([eg.GroupedData.from_means([1, 1], [1, x]) for x in (2, 3)], [1, 2])
    given = []
    eg.verify_statement(lambda t: given.append(t) or sp.false, groups=[2])
    return {
        "table": (data, "k population means mu p L beta edges floor cap symbols notes subs"),
        "indexed": (data.beta, "items"),
        "read table": (
            eg.read_tables(io.StringIO("mean\n1\n2\n"))[0],
            "labels data error notes outer lines",
        ),
        "result": (
            result,
            "data method lower upper fine_upper delta slopes splits attained extremal trace "
            "domain cases check finite_population subs",
        ),
        "counts": (counts, "__init__ k population edges floor cap mean means median"),
        "result for counts": (
            eg.bounds(counts),
            "data method lower upper delta attained extremal extremal_lower check "
            "finite_population",
        ),
        "measure": (
            eg.measures.top_share(data, "1%"),
            "name at data lower upper finite_population",
        ),
        "case": (eg.bounds(family).cases[0], "formula condition blocks on_ties"),
        "outer bounds": (
            eg.outer_bounds([1, 1], [1, 2]),
            "lower upper lower_witness upper_witness lower_gap upper_gap confidence assumptions "
            "check",
        ),
        "pooled bounds": (pool, "lower upper upper_gap assumptions check parts"),
        "part": (pool.parts[0], "labels size bounds"),
        "record": (
            eg.from_json(eg.to_json(result))[0],
            "labels bounds outer measures outer_measures error",
        ),
        "extremal": (result.extremal, "strata elite_share debt_share"),
        "stratum": (result.extremal.strata[0], "group size income"),
        "finite": (result.finite_population("1/10"), "strata size gini incomes"),
        "step": (result.trace, "groups data z w B condition branches winner value slopes memo"),
        "branch": (branch, "j value slopes left_map left right_map right"),
        "map": (branch.left_map, "a b c d x0 y0 determinant __call__"),
        "outcome": (
            eg.apply_rule("mehran", data),
            "data slopes delta claimed optimal shortfall fails witness",
        ),
        "failure range": (eg.failure_range("silber", family), "shortfall where"),
        "comparison": (eg.reproduce().comparisons[0], "source quantity printed exact verdict"),
        "verdict": (
            verdict,
            "name statement status strength holds instances counterexample check steps",
        ),
        "proof step": (verdict.steps[0], "kind text formula holds"),
        "supremum": (
            eg.supremum(lambda t: t.lower, population=[1, 1]),
            "lower upper witness check",
        ),
        "statement's table": (
            given[0],
            "data k p L beta z w B lower upper fine_upper slopes delta delta_terms h condition "
            "splits merged",
        ),
        "figure": (eg.plot_lorenz(data), "save figure"),
        "error": (eg.CertificateError("shape", ""), "condition"),
    }


def described(x):
    """A function's parameters in order, an error's bases, and None for anything else."""
    if inspect.isclass(x) and issubclass(x, Exception):
        return {"bases": [kind.__name__ for kind in x.__mro__]}
    if not inspect.isroutine(x):
        return None
    parameters = inspect.signature(x).parameters.values()
    return {
        "parameters": [
            [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in parameters
        ]
    }


def names():
    found = {name: described(getattr(eg, name)) for name in eg.__all__}
    found |= {
        f"quantities.{x}": described(getattr(eg.quantities, x)) for x in eg.quantities.__all__
    }
    found |= {f"measures.{x}": described(getattr(eg.measures, x)) for x in eg.measures.__all__}
    found |= {f"GroupedData.{x}": described(getattr(eg.GroupedData, x)) for x in METHODS.split()}
    for kind, (x, attributes) in objects().items():
        found |= {f"{kind}: {name}": described(getattr(x, name)) for name in attributes.split()}
    return found


def literals(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [x for part in get_args(annotation) for x in literals(part)]


def options():
    root = get_command(app)
    return {
        f"{name} {flag if flag.startswith('-') else 'ARGUMENT'}": {
            "is_flag": getattr(p, "is_flag", False),
            "repeats": p.multiple or p.nargs == -1,
            "required": p.required,
            "choices": literals(get_type_hints(command.callback).get(p.name)),
        }
        for name, command in {"exactgini": root, **root.commands}.items()
        for p in command.params
        for flag in p.opts
    }


if __name__ == "__main__":
    parts = {"names": names(), "options": options()}
    lines = {
        part: ",\n".join(f"{json.dumps(key)}: {json.dumps(x)}" for key, x in found.items())
        for part, found in parts.items()
    }
    sys.stdout.write("{" + ",\n".join(f'"{k}": {{\n{x}\n}}' for k, x in lines.items()) + "}\n")
