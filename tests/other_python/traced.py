"""Prints what the tracer makes of each example statement, so that two Pythons can be compared.

Where the compiled libraries are missing, as in Pyodide, fractions stand in for GMP's rationals.
"""

import sys
from fractions import Fraction
from importlib.util import find_spec
from types import SimpleNamespace
from unittest.mock import MagicMock


def main():
    import statement_examples as examples

    from exactgini.statements.checking.formula import Node, nodes
    from exactgini.statements.checking.table import GenericTable, Shape
    from exactgini.statements.clock import Clock
    from exactgini.statements.tracing import tracing
    from exactgini.statements.tracing.run import Untraceable

    def written(tree):
        if isinstance(tree, Node):
            return " ".join(x.op if x.op != "number" else str(x.label) for x in nodes([tree]))
        if not isinstance(tree, tuple):
            return str(tree)
        return f"({', '.join(map(written, tree))})"

    for function in [*examples.TRUE.values(), *examples.FALSE_BUT_RARELY]:
        try:
            print(written(tracing.relations(function, GenericTable(Shape(2)), Clock(60))))
        except Untraceable as reason:
            print("no formula:", reason)


if __name__ == "__main__":
    if not find_spec("gmpy2"):
        import sympy  # noqa: F401  (before the stand-ins, which it would take for the real ones)

        sys.modules["gmpy2"] = SimpleNamespace(mpq=Fraction, mpz=int, isqrt=None, is_square=None)
        sys.modules["flint"] = sys.modules["orjson"] = MagicMock()
    main()
