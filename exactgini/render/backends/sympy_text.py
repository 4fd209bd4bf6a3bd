"""This module writes sympy objects as plain text, with ranges in the form ``low < x < high``."""

import re
from typing import Any

import sympy
from sympy.printing.str import StrPrinter


def as_range(condition: sympy.And) -> tuple[Any, Any] | None:
    """Return the two relations of a condition ``low < x < high`` in order, or else None."""
    orders = (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)
    if len(condition.args) == 2 and all(isinstance(x, orders) for x in condition.args):
        for first, second in (condition.args, condition.args[::-1]):
            if first.gts == second.lts and first.gts.is_Symbol:
                return first, second
    return None


class PositiveFirst:
    """This class makes a sympy printer start a sum with a positive term: p − L in place
    of −L + p.
    """

    def _as_ordered_terms(self, x: Any, order: Any = None) -> list[Any]:
        terms = list(x.as_ordered_terms())
        first = next((i for i, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
        return [terms.pop(first), *terms]


class _Printer(PositiveFirst, StrPrinter):  # type: ignore[misc]
    def _print_And(self, x: Any) -> str:
        if pair := as_range(x):
            first, second = ("≤" if "=" in part.rel_op else "<" for part in pair)
            return f"{pair[0].lts} {first} {pair[0].gts} {second} {pair[1].gts}"
        return " and ".join(map(self._print, x.args))

    def _print_Symbol(self, x: Any) -> str:
        return re.sub(r"^beta(?=_)", "β", x.name) if x.name != "mu" else "μ"

    def _print_Relational(self, x: Any) -> str:
        sign = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.get(x.rel_op, x.rel_op)
        return f"{self._print(x.lhs)} {sign} {self._print(x.rhs)}"

    def _print_Or(self, x: Any) -> str:
        return "(" + " or ".join(map(self._print, x.args)) + ")"

    def _print_Implies(self, x: Any) -> str:
        return f"(if {self._print(x.args[0])}, then {self._print(x.args[1])})"

    def _print_Not(self, x: Any) -> str:
        return f"not ({self._print(x.args[0])})"

    def _print_Interval(self, x: Any) -> str:
        left, right = "(" if x.left_open else "[", ")" if x.right_open else "]"
        return f"{left}{x.start}, {x.end}{right}"

    def _print_Union(self, x: Any) -> str:
        return " ∪ ".join(map(self._print, x.args))


def text(x: sympy.Basic) -> str:
    written = str(_Printer().doprint(x))
    return written[1:-1] if isinstance(x, sympy.Implies) else written
