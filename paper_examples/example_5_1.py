"""Example 5.1 of Shi and Zhang: Mehran's general rule is not a bound."""

from pathlib import Path

import sympy as sp

import exactgini as eg

t = sp.Symbol("t")
data = eg.example("mehran-1")
family = eg.GroupedData.from_lorenz([("3/10", "1/10"), ("3/5", "4/15"), ("9/10", t)])
parts = [eg.apply_rule("mehran", data), eg.failure_range("mehran", family)]
Path(__file__).with_suffix(".tex").write_text("\n".join(map(eg.latex, parts)) + "\n", "utf-8")
