"""The optimal upper bound for deciles, as a formula in their mean incomes."""

from pathlib import Path

import sympy as sp

import exactgini as eg

result = eg.bounds(eg.GroupedData.from_means([1] * 10, sp.symbols("m1:11")))
Path(__file__).with_suffix(".tex").write_text(eg.latex(result) + "\n", "utf-8")
