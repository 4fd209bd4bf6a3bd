"""This module turns nodes into formulas to print, and gives different things different names."""

import re
from collections import Counter
from collections.abc import Callable
from string import ascii_lowercase
from typing import Any

from ...arithmetic import written
from ...arithmetic.written import Pieces, Written, chain, letter, number
from ..checking.formula import COMPARISONS, LOGIC, Node, is_rewritten, nodes, varying
from ..checking.second_tables import Built, Knowing, is_validity
from ..checking.table import GenericTable
from ..tracing.sealed_table import own_leaves
from ..values import Values
from . import conditions, tables

_MOST_NODES, _LONGEST = 600, 1_200
_LEAVES = {"size": "h", "mean": "β", "slope": "β*", "split": "s"}
_RULES = {"silber": "S", "mehran": "M"}
_LOOKS_LIKE_OURS = re.compile(
    r"(?:[abcghLmMpPqRsSwzBβ]|beta|Delta)_?\d+|G[LU]|[inT]|(?:D|Δ|Delta)(_.*)?"
)
_SHARES = {"top_share": ("R", "richest"), "bottom_share": ("P", "poorest")}
_MOST_PRIMES = 3


class TooLong(Exception):
    """This class signals that a formula is too long for a person to read."""


def _product(*factors: Written) -> Written:
    """Return a product for printing, with a times 1/x shown as the quotient a/x."""
    if len(factors) == 2 and factors[1].op == "/" and factors[1].args[0] == number(1):
        return Written("/", (factors[0], factors[1].args[1]))
    return written.multiplied(factors)


_OPERATIONS: dict[str, Callable[..., Written]] = {
    "+": lambda *x: written.added(x),
    "-": written.subtracted,
    "*": _product,
    "/": lambda a, b: a if b == number(1) else Written("/", (a, b)),
    "and": lambda *x: conditions.joined("and", x),
    "or": lambda *x: conditions.joined("or", x),
    "not": conditions.denied,
    "implies": conditions.implied,
}


def _comparison(node: Node, left: Written, right: Written) -> Written:
    """Return a comparison for printing, with its sides in the order that the user wrote.

    An inequality made by the library has the lesser side first, unless that side alone is a number.
    """
    if node.op == "==":
        return chain(left, "=", right)
    if node.label or (right.op == "number" and left.op != "number"):
        return chain(left, "≥" if node.op == ">=" else ">", right)
    return chain(right, "≤" if node.op == ">=" else "<", left)


def applied(node: Node, args: list[Written]) -> Written:
    """Return a node for printing, given the printed forms of the node's arguments."""
    if node.op in COMPARISONS:
        return _comparison(node, *args)
    if node.op == "choice" and args[0] in (conditions.ALWAYS, conditions.NEVER):
        return args[1] if args[0] == conditions.ALWAYS else args[2]
    if node.op in _OPERATIONS:
        return _OPERATIONS[node.op](*args)
    return Written(node.op, tuple(args), node.label)


class Names:
    """This class converts formulas about one shape of table for printing, and names their
    quantities.

    Calling an instance with a node returns a ``Written``.
    """

    def __init__(self) -> None:
        self.definitions: list[Pieces] = []
        """Holds a clause that defines each made-up name, worded to follow the word "let"."""
        self.used: set[str] = set()
        """Holds the keys of the notation that the formulas printed so far need."""
        self.letters: dict[Written, Node] = {}
        """Maps each printed name to the node that the name stands for."""
        self._is_in_a_proof = False
        self._shown: dict[Node, Written] = {}
        self._made_up: dict[object, str] = {}
        self._counts: Counter[str] = Counter()

    def __call__(self, root: Node) -> Written:
        """Return a node as a formula to print, or raise ``TooLong``."""
        listed, changing = list(nodes([root], self._shown)), _not_folded(root)
        conditions_of = {x.label.table.condition: x.label.table for x in listed if _is(x, "B")}
        named = {x for x in listed if _has_a_name(x) or x not in changing or x in conditions_of}
        inner = list(nodes([root], {*named, *self._shown}))
        if len(inner) > _MOST_NODES:
            raise TooLong
        for x in [root, *(y for parent in inner for y in parent.args)]:
            if x in named and x not in self._shown:
                if x in conditions_of:
                    self._shown[x] = self._condition(conditions_of[x])
                else:
                    self._shown[x] = self._name(x) if x in changing else _constant(x)
        for x in inner:
            self._shown[x] = applied(x, [self._shown[y] for y in x.args])
        if self._shown[root].size > _LONGEST:
            raise TooLong
        return self._shown[root]

    def start_a_proof(self) -> None:
        """From now on, write Δ* as GU − GL, unless the statement has named it."""
        self._is_in_a_proof = True

    def forget(self, definitions: int, used: set[str]) -> None:
        """Keep only the first ``definitions`` definitions, and reset the notation to ``used``.

        This is for when the proof that needed the later definitions is not printed after all.
        """
        del self.definitions[definitions:]
        self.used = used
        kept = {x for own in self.definitions for x in own}
        self._shown = {x: own for x, own in self._shown.items() if own in kept}

    def abbreviate(self, x: Node, name: str) -> None:
        """From now on, show the formula ``x`` as the letter ``name`` with a new subscript."""
        if (whole := self(x)).op != "letter":
            self._counts[name] += 1
            self.show_as(x, short := letter(name, self._counts[name]))
            self.definitions.append((chain(short, "=", whole),))

    def show_as(self, x: Node, shown: Written) -> None:
        """From now on, print the formula ``x`` as ``shown``, inside longer formulas too."""
        self._shown = {y: own for y, own in self._shown.items() if own.op in ("letter", "symbol")}
        self._shown[x] = shown

    def mark(self, table: GenericTable | Knowing) -> str:
        """Return the primes that mark the quantities of a table, or "" for the first table.

        The first call for any other table also adds that table's definition.
        """
        if isinstance(table, Knowing) and table == Knowing.nothing(table.table):
            return self.mark(table.table)
        if not isinstance(table, Knowing | Built) and table.parent is None:
            return ""
        if table not in self._made_up:
            described = self._described(table)
            self._counts["T"] += 1
            count = self._counts["T"]
            self._made_up[table] = "′" * count if count <= _MOST_PRIMES else f"^({count})"
            self.definitions.append((f"$T{self._made_up[table]}$ be ", *described))
        return self._made_up[table]

    def _described(self, table: GenericTable | Knowing) -> Pieces:
        if isinstance(table, Knowing):
            mark = self.mark(table.table)
            return tables.knowing(table, f"$T{mark}$" if mark else "the table", self)
        return tables.built(table, self) if isinstance(table, Built) else tables.merger(table)

    def _condition(self, table: GenericTable) -> Written:
        of = f" for $T{mark}$" if (mark := self.mark(table)) else ""
        return Written("words", label=f"the condition of Theorem 3{of} holds")

    def _name(self, x: Node) -> Written:
        """Return the printed name of a quantity or a condition that has a name of its own."""
        if is_rewritten(x):
            return self(x.label)
        if is_validity(x):
            self.used.add("valid")
            debts = "" if x is x.label.valid else ", with debts allowed,"
            return Written("words", label=f"$T{self.mark(x.label)}${debts} is valid")
        if x.op == "and":
            return chain(self(_infinite_B(x) or x), "=", letter("∞"))
        if x.op == "width" and self._is_in_a_proof and "Δ*" not in self.used:
            lower = x.label.table.lower if isinstance(x.label, Knowing) else x.label.lower
            return written.subtracted(self._letter("GU", x.label), self(lower))
        self.letters[found := self._quantity(x)] = x
        return found

    def _quantity(self, x: Node) -> Written:
        if x.op == "symbol":
            return self._own_symbol(x.label)
        if x.op in _LEAVES:
            self.used.add(_LEAVES[x.op])
            return letter(_LEAVES[x.op], x.label)
        if x.op == "width":
            return self._letter("Δ*", x.label)
        if x.op == "+":
            return self._letter("GU", x.args[1].label)
        quantity, table, index = x.label
        if quantity.endswith("_share"):
            return self._share(*x.label)
        if quantity in ("Δ", "Δ_i", "D") and (tag := self._tag(x)):
            index = Written("tag", label=tag if index is None else f"{tag},{index}")
        return self._letter(quantity, table, index)

    def _letter(self, quantity: str, table: Any, index: Any = None) -> Written:
        mark, name = self.mark(table), _RULES.get(quantity, quantity.removesuffix("_i"))
        self.used |= {quantity, "primes"} if mark else {quantity}
        if name == "D(z)":
            return letter(f"D{mark}(z)")
        return letter(f"Δ{mark}*" if name == "Δ*" and "′" in mark else name + mark, index)

    def _share(self, quantity: str, table: Any, rank: Any) -> Written:
        """Make up and define a letter for the least or greatest value of a top or bottom share."""
        end, _, kind = quantity.partition("_")
        name, people = _SHARES[kind]
        of = f" in $T{mark}$" if (mark := self.mark(table)) else ""
        self._counts[name] += 1
        found = letter(name, self._counts[name])
        meaning = f" be the {end} share of all income that the {people} "
        self.definitions.append((found, meaning, number(rank), f" of the people{of} can have"))
        return found

    def _tag(self, x: Node) -> str:
        """Return the subscript that tells a Δ or a D from those at other slopes or splits."""
        table, given = x.label.table, list(x.args[1:])
        leaf, name = ("split", "D") if x.label.quantity == "D" else ("slope", "Δ")
        if given == own_leaves(leaf, table):
            self.used |= {_LEAVES[leaf]} if given else set()
            return ""
        rules = [
            rule
            for rule in _RULES
            if name == "Δ" and given == [getattr(table, rule)(i) for i in table.boundaries]
        ]
        if (key := (name, table, *given)) not in self._made_up:
            turn, place = divmod(self._counts[name], len(ascii_lowercase))
            self._made_up[key] = rules[0].title() if rules else ascii_lowercase[place] * (turn + 1)
            self._counts[name] += not rules
            where: Pieces = (f"{self._made_up[key]}'s slopes",)
            if not rules:
                values = list(map(self, given))
                if name == "D":
                    values.append(number(1))
                where = (f"the {leaf}s ", Written("list", tuple(values)))
            tagged = self._letter(name, table, Written("tag", label=self._made_up[key]))
            self.definitions.append((tagged, " be ", self._letter(name, table), " at ", *where))
        return self._made_up[key]

    def _own_symbol(self, symbol: Any) -> Written:
        name = symbol.name
        while Written("symbol", label=name) in self.letters or _LOOKS_LIKE_OURS.fullmatch(name):
            name += "′"
        self.definitions.append((found := Written("symbol", label=name), " be a real number"))
        return found


def _is(x: Node, quantity: str) -> bool:
    return x.op == "name" and x.label.quantity == quantity


def _not_folded(root: Node) -> set[Node]:
    """Return the nodes of a formula that are not to be printed as plain numbers.

    GL keeps its name even for one group, where it is constant.
    """
    found = varying([root])
    for x in nodes([root]):
        if _is(x, "GL") or not found.isdisjoint(x.args):
            found.add(x)
    return found


def _constant(x: Node) -> Written:
    value = Values.of_numbers()(x)
    if x.op in (*LOGIC, *COMPARISONS):
        return conditions.ALWAYS if value.holds else conditions.NEVER
    return number(value)


def _has_a_name(x: Node) -> bool:
    if x.op == "+" and len(x.args) == 2 and isinstance(known := x.args[1].label, Knowing):
        return x.args == (known.table.lower, known.width)  # the GU of a table with a cap or edges
    if x.op == "and":
        return is_validity(x) or _infinite_B(x) is not None
    return is_rewritten(x) or x.op in ("name", "width", "symbol", *_LEAVES)


def _infinite_B(x: Node) -> Node | None:
    """Return the node B_i if ``x`` is the condition that B_i is infinite, and else None."""
    first = x.args[0].args[0] if x.args and x.args[0].op == "==" else x
    if not _is(first, "z"):
        return None
    _, table, i = first.label
    return table.B(i) if i <= table.k and x is table.is_infinite(i) else None
