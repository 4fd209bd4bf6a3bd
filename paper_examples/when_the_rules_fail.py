"""Exactly when Silber's and Mehran's rules fail, on two, three and four groups."""

from pathlib import Path

import sympy as sp

import exactgini as eg

tables = {
    "silber": eg.GroupedData.symbolic(2),
    "mehran": eg.GroupedData.symbolic(3),
    "mehran-equal": eg.GroupedData.from_means([1] * 4, sp.symbols("m1:5")),
}
parts = [eg.latex(eg.failure_range(rule, data)) for rule, data in tables.items()]
Path(__file__).with_suffix(".tex").write_text("\n".join(parts) + "\n", "utf-8")
