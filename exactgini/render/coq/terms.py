"""This module writes a statement's formulas as Coq terms, using the definitions of Statements.v."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from ...statements.checking.formula import GREATER_FIRST, Node, fold
from ...statements.checking.second_tables import Built, Knowing
from ...statements.checking.table import GenericTable
from ...statements.tracing.sealed_table import own_leaves

_ATOM, _CALL, _POWER, _PRODUCT, _SUM, _COMPARISON, _NOT, _AND, _OR, _IMPLIES = range(10)
"""These levels say how loosely a Coq term binds, and so where it needs brackets."""
_FUNCTIONS = {"h": "h", "β": "beta", "B": "finite_B", "D(z)": "fine_gap"}
_PLAIN = ("g", "a", "b")
"""Statements.v does not define these quantities, so their formulas are written out."""
Term = tuple[str, int]


def wrapped(text: str, indent: str) -> str:
    """Return one step of a Coq script, indented and wrapped at 100 characters."""
    return textwrap.fill(
        text,
        100,
        initial_indent=indent,
        subsequent_indent=indent + "  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def number(x: Any) -> Term:
    if x.denominator > 1:
        return f"{x.numerator} / {x.denominator}", _PRODUCT
    return str(x), _ATOM if x >= 0 else _SUM


def _within(term: Term, level: int) -> str:
    return term[0] if term[1] <= level else f"({term[0]})"


def call(function: str, *arguments: Term) -> Term:
    return " ".join([function, *(_within(x, _ATOM) for x in arguments)]), _CALL


def _left_first(sign: str, args: list[Term], level: int) -> Term:
    first, *rest = args
    return f" {sign} ".join([_within(first, level), *(_within(x, level - 1) for x in rest)]), level


def _right_first(sign: str, args: list[Term], level: int) -> Term:
    if len(args) == 1:
        return args[0]
    *rest, last = args
    return f" {sign} ".join([*(_within(x, level - 1) for x in rest), _within(last, level)]), level


class CoqTerms:
    """This class converts formulas into Coq terms. Calling an instance with a node returns the
    term's text.

    ``names`` has the Coq variables for some nodes, and for the tables that a statement builds.
    """

    def __init__(self, names: Mapping[Any, str]) -> None:
        self._known: dict[Any, Term] = {x: (name, _ATOM) for x, name in names.items()}

    def table(self, table: GenericTable | Knowing) -> str:
        if isinstance(table, Knowing):
            floor, cap, edges = self.knowledge(table)
            return f"(knowing {self.table(table.table)} {floor} {cap} (listed_edges {edges}))"
        if table.parent:
            return f"(merged {self.table(table.parent)} {table.merger})"
        return self._known[table][0] if isinstance(table, Built) else "t"

    def knowledge(self, known: Knowing) -> tuple[str, str, str]:
        """Return the Coq terms for a table's floor, its cap and its list of edges."""
        floor, cap, *edges = (
            "None" if x is None else f"(Some {self.argument(x)})"
            for x in (known.floor, known.cap, *known.edges)
        )
        return floor, cap, f"[{'; '.join(edges)}]"

    def __call__(self, node: Node) -> str:
        return self._term(node)[0]

    def argument(self, node: Node) -> str:
        return _within(self._term(node), _ATOM)

    def listed(self, values: Iterable[Node]) -> str:
        return f"[{'; '.join(map(self, values))}]"

    def define(self, node: Node, name: str) -> str:
        """Return the Coq text of a node, and from now on write the node as ``name``."""
        text, self._known[node] = self(node), (name, _ATOM)
        return text

    def _term(self, node: Node) -> Term:
        term: Term = fold(node, self._apply, self._known)
        return term

    def _apply(self, node: Node, args: list[Term]) -> Term:
        """Return a node's Coq text and how loosely it binds, given the same for its arguments."""
        op = node.op
        if op == "number":
            return number(node.label)
        if op == "name":
            return args[0] if node.label.quantity in _PLAIN else (self._name(node), _CALL)
        if op == "width":
            return f"Delta_star {self.table(node.label)}", _CALL
        if op in ("size", "mean"):
            return f"{'h' if op == 'size' else 'beta'} t {node.label}", _CALL
        if op in ("slope", "split"):
            return f"{op} {node.label}%nat", _CALL
        if op in ("+", "-", "*", "/"):
            return _left_first(op, args, _SUM if op in "+-" else _PRODUCT)
        if op == "**":
            return f"{_within(args[0], _CALL)} ^ {node.label}", _POWER
        if op in ("max", "min"):
            found = args[-1]
            for x in reversed(args[:-1]):
                found = call(f"R{op}", x, found)
            return found
        if op in ("abs", "choice"):
            return call("Rabs" if op == "abs" else "if_else", *args)
        if node.label == GREATER_FIRST:
            return f"{args[0][0]} {op} {args[1][0]}", _COMPARISON
        return self._condition(op, args)

    def _condition(self, op: str, args: list[Term]) -> Term:
        """Return the Coq text of a comparison or a logical connective, and how loosely it binds."""
        if op == "==":
            return f"{args[0][0]} = {args[1][0]}", _COMPARISON
        if op in (">=", ">"):
            return f"{args[1][0]} {op.replace('>', '<')} {args[0][0]}", _COMPARISON
        if op == "not":
            return f"~ {_within(args[0], _ATOM)}", _NOT
        if op == "implies":
            return _right_first("->", args, _IMPLIES)
        if not args:
            return "True" if op == "and" else "False", _ATOM
        return _right_first("/\\", args, _AND) if op == "and" else _right_first("\\/", args, _OR)

    def _name(self, node: Node) -> str:
        """Return a named quantity as a call of its definition in Statements.v."""
        quantity, table, i = node.label
        t, given = self.table(table), list(node.args[1:])
        if quantity == "GU~":
            return f"(GL {t} + fine_gap {t})"
        if quantity == "D":
            return f"D {t} (listed [{'; '.join([*map(self, given), '1'])}])"
        if quantity == "Δ":
            return f"Delta {t} {self._slopes(table, given)}"
        if quantity == "Δ_i":
            return f"Delta_i {t} {self._slopes(table, given)} {i}"
        return f"{_FUNCTIONS.get(quantity, quantity)} {t}{'' if i is None else f' {i}'}"

    def _slopes(self, table: GenericTable, given: list[Node]) -> str:
        if given and self.table(table) == "t" and given == own_leaves("slope", table):
            return "slope"
        for rule in ("silber", "mehran") if given else ():
            if given == [getattr(table, rule)(i) for i in table.boundaries]:
                return f"({rule} {self.table(table)})"
        return f"(listed {self.listed(given)})"
