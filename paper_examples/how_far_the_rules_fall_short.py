"""Two families of tables on which Silber's and Mehran's rules fall short by almost 1."""

from pathlib import Path

import sympy as sp

import exactgini as eg

t = sp.Symbol("t", positive=True)
tables = {
    "silber": eg.GroupedData.from_means([1, t], [1, t]),
    "mehran": eg.GroupedData.from_means([t**2, 1, 2], [1, t, t + 1]),
}
parts = [eg.latex(eg.failure_range(rule, x, within={t: (1, None)})) for rule, x in tables.items()]
Path(__file__).with_suffix(".tex").write_text("\n".join(parts) + "\n", "utf-8")
