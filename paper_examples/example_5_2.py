"""Example 5.2 of Shi and Zhang: Mehran's equal-width rule is not a bound."""

from pathlib import Path

import sympy as sp

import exactgini as eg

t = sp.Symbol("t")
data = eg.example("mehran-2")
family = eg.GroupedData.from_lorenz([("1/4", t), ("1/2", "1/3"), ("3/4", "7/12")])
parts = [
    eg.apply_rule("mehran-equal", data),
    eg.failure_range("mehran-equal", family),
    eg.explain(data),
]
Path(__file__).with_suffix(".tex").write_text("\n".join(map(eg.latex, parts)) + "\n", "utf-8")
