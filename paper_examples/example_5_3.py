"""Example 5.3 of Shi and Zhang: Silber's rule is not a bound."""

from pathlib import Path

import sympy as sp

import exactgini as eg

t = sp.Symbol("t")
data = eg.example("silber")
family = eg.GroupedData.from_lorenz([("1/4", t), ("19/20", "3/4")])
parts = [eg.apply_rule("silber", data), eg.failure_range("silber", family)]
Path(__file__).with_suffix(".tex").write_text("\n".join(map(eg.latex, parts)) + "\n", "utf-8")
