"""Formulas as sympy expressions, to be read and never computed with."""

import re
from collections.abc import Callable, Iterable, Iterator
from string import ascii_lowercase, ascii_uppercase
from typing import Any

import sympy

from ..arithmetic.notation import Letter
from ..arithmetic.terms import expression
from .checking.formula import Node, fold, nodes, varying
from .checking.second_tables import Built, Knowing, is_validity
from .checking.table import GenericTable
from .tracing.sealed_table import own_leaves
from .values import Values

Pieces = tuple[Any, ...]
"""A sentence: our own text, and sympy objects."""

_MOST_NODES = 400
_LEAVES = {"size": "h", "mean": "β", "slope": "β*", "split": "s"}
_RULES = {"silber": "S", "mehran": "M"}
_LOOKS_LIKE_OURS = re.compile(r"(?:[abghLmMpqsSwzBβ]|beta|Delta)_?\d+|G[LU]|(?:D|Δ|Delta)(_.*)?")

_VALID = "its sizes are positive, its means rise from at least 0, and it is in shares"
_MEANINGS = {
    "h": "$h_i$ is the share of the people in group $i$.",
    "β": "$β_i$ is the mean income of group $i$, divided by the overall mean.",
    "p": "$p_i = h_1 + … + h_i$.",
    "L": "$L_i = h_1 β_1 + … + h_i β_i$.",
    "g": "The gaps are $g_0 = β_1$ and $g_i = β_(i+1) − β_i$.",
    "β*": "The slopes $β*_i$ are any numbers with $β_i ≤ β*_i ≤ β_(i+1)$, and $β*_0 = 0$.",
    "a": "$a_i = β_i − β*_(i−1)$ and $b_i = β*_i − β_i$.",
    "s": "The splits $s_i$ are any real numbers.",
    "GL": "$GL$ is the optimal lower bound on the Gini coefficient, $Σ g_i p_i (1 − p_i)$.",
    "GU": "$GU$ is the optimal upper bound, and $Δ* = GU − GL$.",
    "z": "With $n$ groups, $z_n = 1$ and $z_i = 2 p_i − z_(i+1)$.",
    "w": "$w_1 = 0$ and $w_(i+1) = 2 L_i − w_i$.",
    "B": "$B_i = (w_(i+1) − w_i)/(z_(i+1) − z_i)$; for $0/0$ it is $(β_i + β_(i+1))/2$.",
    "Δ_i": "At some slopes, $Δ_i = h_i² (β*_i − β_i)(β_i − β*_(i−1))/(β*_i − β*_(i−1))$, or 0 on a "
    "tie, but $h_i² (β_i − β*_(i−1))$ for the top group. $Δ$ is their sum.",
    "D": "At the splits $s_1, s_2, …$, of which the last is 1, "
    "$D = g_0 s_1² + Σ g_i max((p_i − s_i)², (s_(i+1) − p_i)²)$.",
    "D(z)": "$D(z) = g_0 z_1² + Σ g_i (p_i − z_i)²$, and $GU~ = GL + D(z)$ is the fine bound.",
    "silber": "Silber's slopes are $S_i = (L_(i+1) − L_(i−1))/(p_(i+1) − p_(i−1))$.",
    "mehran": "Mehran's slope $M_i$ is $(L_i − w_i)/(p_i − z_i)$, moved into $[β_i, β_(i+1)]$.",
    "merger": "A superscript $(j)$ marks the table with the groups $j$ and $j + 1$ joined.",
}
"""In the order in which they can be read."""
_NEEDS = {
    "p": "h",
    "L": "h β",
    "g": "β",
    "β*": "β",
    "a": "β*",
    "b": "a",
    "GL": "g p",
    "GU": "GL",
    "z": "p",
    "w": "L",
    "B": "z w",
    "Δ_i": "h β",
    "Δ": "Δ_i",
    "D": "g p",
    "D(z)": "z GL",
    "GU~": "D(z)",
    "silber": "L p",
    "mehran": "w z",
}


def _unevaluated(kind: Any) -> Callable[..., Any]:
    return lambda *args: kind(*args, evaluate=False)


def _negation(x: Any) -> Any:
    if x.is_Relational:
        return x.negated.func(*x.args, evaluate=False)
    return sympy.Not(x, evaluate=False)


def _choice(condition: Any, first: Any, rest: Any) -> Any:
    later = rest.args if rest.is_Piecewise else [(rest, True)]
    return sympy.Piecewise((first, condition), *later, evaluate=False)


def _all(*parts: Any) -> Any:
    if len(parts) < 2:
        return parts[0] if parts else sympy.true
    return sympy.And(*parts, evaluate=False)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": sympy.Add,
    "-": lambda a, b: a - b,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "max": _unevaluated(sympy.Max),
    "min": _unevaluated(sympy.Min),
    "abs": _unevaluated(sympy.Abs),
    "choice": _choice,
    ">=": lambda a, b: sympy.Le(b, a, evaluate=False),
    ">": lambda a, b: sympy.Lt(b, a, evaluate=False),
    "==": _unevaluated(sympy.Eq),
    "and": _all,
    "or": lambda *x: sympy.Or(*x, evaluate=False) if x else sympy.false,
    "not": _negation,
    "implies": _unevaluated(sympy.Implies),
}


def _mergers(table: GenericTable) -> list[int]:
    return [*_mergers(table.parent), table.merger] if table.parent else []


class Names:
    """Shows the formulas of one shape, and gives different things different names.

    ``definitions`` gains a sentence for each name that it had to make up.
    """

    def __init__(self) -> None:
        self.definitions: list[Pieces] = []
        self.used: set[str] = set()
        """The keys of the notation that what was shown needs."""
        self._shown: dict[Node, Any] = {}
        self._tags: dict[tuple[object, ...], str] = {}
        self._symbols: set[str] = set()

    def __call__(self, root: Node) -> Any:
        """A formula as a sympy expression, or None if it is too long to read."""
        named = {x for x in nodes([root], self._shown) if self._has_a_name(x)}
        hidden = {*named, *self._shown}
        inner = list(nodes([root], hidden))
        if len(inner) > _MOST_NODES:
            return None
        for x in [root, *(y for parent in inner for y in parent.args)]:
            if x in named and x not in self._shown:
                self._shown[x] = self._name(x)
        return fold(root, self._apply, self._shown)

    def named_in(self, root: Node) -> list[Node]:
        """The quantities that stand in it by name."""
        found = (x for x in nodes([root]) if x in self._shown and self._has_a_name(x))
        return [x for x in found if self._shown[x] in self(root).free_symbols]

    def abbreviate(self, x: Node, letter: str) -> None:
        """From now on, show x by a letter."""
        whole = self(x)
        if whole is not None and not whole.is_Symbol:
            count = sum(1 for key in self._tags if key[0] == letter) + 1
            self._tags[letter, x] = name = f"{letter}_{count}"
            self.definitions.append((f"${name}$ is ", whole, "."))
            self._shown = {y: own for y, own in self._shown.items() if own.is_Symbol}
            self._shown[x] = Letter(name)

    def identify(self, x: Node, name: Node) -> None:
        """From now on, show x by a name that stands for it."""
        self._shown[x] = self(name)

    def _has_a_name(self, x: Node) -> bool:
        is_infinity = x.op == "and" and _infinite_B(x) is not None
        return is_infinity or is_validity(x) or x.op in ("name", "width", "symbol", *_LEAVES)

    def _apply(self, node: Node, args: list[Any]) -> Any:
        if node.op == "number":
            return expression(node.label)
        if node.op == "**":
            return args[0] ** node.label
        return _OPERATIONS[node.op](*args)

    def _mark(self, table: GenericTable | Knowing) -> str:
        """The superscript of a table. A second table gets a capital, and a sentence."""
        if isinstance(table, GenericTable) and not isinstance(table, Built):
            return ",".join(map(str, _mergers(table)))
        if ("table", table) not in self._tags:
            described = self._described(table)
            count = sum(1 for key in self._tags if key[0] == "table")
            tag = self._tags["table", table] = ascii_uppercase[count % 26] * (count // 26 + 1)
            meaning = "these fit its means" if isinstance(table, Knowing) else _VALID
            start = f"the superscript $({tag})$ marks the table with "
            self.definitions.append((start, *described, f". $V^({tag})$ says that {meaning}."))
        return self._tags["table", table]

    def _described(self, table: Built | Knowing) -> list[Any]:
        """The pieces of a sentence that says what a second table is."""

        def shown(column: Iterable[Node]) -> Any:
            values = tuple(map(self, column))
            return "that are too long to print" if None in values else values

        groups = table.table if isinstance(table, Knowing) else table
        found = [
            "the sizes ",
            shown(groups.h.values()),
            ", the means ",
            shown(groups.beta.values()),
        ]
        if isinstance(table, Built):
            return [*found, " and the floor 0"]
        ends = {"floor": table.floor, "cap": table.cap}
        for name, x in (ends | {f"edge {i}": x for i, x in enumerate(table.edges, 1)}).items():
            if x is not None:
                found += [f", {name} at ", self(x) if self(x) is not None else "a long formula"]
        return found

    def _name(self, x: Node) -> Any:
        """The letter by which a named quantity is shown."""
        if is_validity(x):
            return Letter(f"V^({self._mark(x.label)})")
        if x.op == "and":
            return sympy.Eq(self(_infinite_B(x) or x), sympy.oo, evaluate=False)
        if x.op == "symbol":
            return self._own_symbol(x.label)
        if x.op in _LEAVES:
            self.used.add(_LEAVES[x.op])
            return Letter(f"{_LEAVES[x.op]}_{x.label}")
        if not varying([x]):
            return expression(Values.of_numbers()(x))
        quantity, table, number = ("GU", x.label, None) if x.op == "width" else x.label
        self.used |= {quantity, "merger"} if getattr(table, "parent", None) else {quantity}
        text = "Δ*" if x.op == "width" else _RULES.get(quantity, quantity.removesuffix("_i"))
        tag = self._tag(x) if quantity in ("Δ", "Δ_i", "D") else ""
        below = ",".join(str(y) for y in (tag, number) if y not in ("", None))
        if below:
            text += f"_{below}" if len(below) == 1 or below.isdigit() else f"_({below})"
        mark = self._mark(table)
        return Letter(f"{text}^({mark})" if mark else text)

    def _tag(self, x: Node) -> str:
        """What sets a Δ or a D apart from those at other slopes or splits."""
        table, given = x.label.table, list(x.args[1:])
        leaf, name = ("split", "D") if x.label.quantity == "D" else ("slope", "Δ")
        if given == own_leaves(leaf, table):
            self.used |= {_LEAVES[leaf]} if given else set()
            return ""
        for rule in _RULES if name == "Δ" else ():
            if given == [getattr(table, rule)(i) for i in table.boundaries]:
                self.used.add(rule)
                return rule.title()
        key = name, table, *given
        if key not in self._tags:
            turn, place = divmod(sum(1 for other in self._tags if other[0] == name), 26)
            tag = self._tags[key] = ascii_lowercase[place] * (turn + 1)
            values = [self(y) for y in given] + ([sympy.S.One] if name == "D" else [])
            where = ("that are too long to print",) if None in values else (tuple(values),)
            self.definitions.append((f"${name}_({tag})$ is ${name}$ at the {leaf}s ", *where, "."))
        return self._tags[key]

    def _own_symbol(self, symbol: sympy.Symbol) -> Any:
        name = symbol.name
        while name in self._symbols or _LOOKS_LIKE_OURS.fullmatch(name):
            name += "′"
        self._symbols.add(name)
        shown = sympy.Symbol(name)
        self.definitions.append((shown, " is any real number."))
        return shown


def _infinite_B(x: Node) -> Node | None:
    """The B_i that a condition calls infinite, if it is that condition."""
    first = x.args[0].args[0] if x.args and x.args[0].op == "==" else x
    if first.op != "name" or first.label.quantity != "z":
        return None
    _, table, i = first.label
    return table.B(i) if i <= table.k and x is table.is_infinite(i) else None


def notation(used: set[str]) -> Iterator[str]:
    """A sentence for each of these names, and for each that those sentences use."""
    needed = list(used)
    for key in needed:
        needed += [x for x in _NEEDS.get(key, "").split() if x not in needed]
    return (text for key, text in _MEANINGS.items() if key in needed)
