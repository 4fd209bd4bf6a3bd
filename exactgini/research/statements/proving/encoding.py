"""Conditions on a table as SMT-LIB text, for z3.

The unknowns are the sizes and the gaps, less the two that the sums of people and income fix.
Whatever is no quotient of polynomials in them gets an unknown of its own, with a definition.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, compress, pairwise
from math import comb, prod
from typing import Any

import sympy

from ....arithmetic import ONE, ZERO, Number, exact, generators, is_rational, ratio, total
from ....arithmetic.generators import Polynomial
from ....arithmetic.terms import Term
from ....model import formulas
from ..clock import Clock
from ..formula import COMPARISONS, Node, fold, nodes
from ..generic_table import Shape
from ..values import ARITHMETIC
from . import smt

_LOGIC = {"and": "and true", "or": "or false", "not": "not", "implies": "=>"}
_MOST_TERMS, _MOST_WORK = 20_000, 500_000


class TooHard(Exception):
    """A method does not cover the statement. The message says why."""


def _length(x: object) -> int:
    return len(x.top) + len(x.bottom) - 1 if isinstance(x, Term) else 1


def check_size(op: str, args: Sequence[Any]) -> None:
    """Before an operation is done, since a long multiplication cannot be interrupted."""
    lengths = [_length(x) for x in args]
    if op == "**":
        work = comb(lengths[0] + args[1], args[1])
    elif op in ("+", "-", "max", "min") and all(_is_polynomial(x) for x in args):
        work = sum(lengths)
    else:
        work = prod(sorted(lengths)[-2:])
    if max(lengths, default=0) > _MOST_TERMS or work > _MOST_WORK:
        raise TooHard("its polynomials are too long")


def _is_polynomial(x: object) -> bool:
    return not isinstance(x, Term) or x.bottom.is_constant()


def require_plain_chords(root: Node) -> None:
    """An infinite B_i is written as any number. One is large enough, if B_i is only compared."""
    chords: set[Node] = set()
    for node in nodes([root]):
        inside = [x for x in node.args if isinstance(x, Node) and x in chords]
        if node.op == "chord" or (inside and node.op == "name"):
            chords.add(node)
        elif inside and (node.op not in COMPARISONS or len(inside) > 1):
            raise TooHard("it computes with a $B_i$, which may be infinite")


class Encoding:
    """``columns`` has the leaves' values, and ``symbols`` those of the user's symbols."""

    def __init__(self, shape: Shape, clock: Clock) -> None:
        self.clock = clock
        self._names: list[str] = []
        self._products: dict[tuple[str, ...], str] = {}
        self._nonnegative: set[str] = set()
        self._definitions: list[str] = []
        self._known: dict[Node, Any] = {}
        self._has_closed_areas = False
        self.symbols: dict[Any, Number] = {}
        n = shape.groups
        widths = shape.shares if shape.population else self._free_sizes(n)
        gaps = [self._unknown(True) for _ in range(n - 1)]
        first = 1 - total(g * (1 - p) for g, p in zip(gaps, accumulate(widths)))
        self._definitions.append(self._sign(">=", first))
        means = list(accumulate([first, *gaps]))
        self.columns: dict[str, list[Number]] = {"size": widths, "mean": means}

    def _free_sizes(self, count: int) -> list[Number]:
        widths = [self._unknown(True) for _ in range(count - 1)]
        widths.append(1 - total(widths))
        self._definitions += [self._sign(">", h) for h in widths]
        return widths

    def _unknown(self, is_nonnegative: bool = False) -> Any:
        signs = {"nonnegative": True} if is_nonnegative else {"real": True}
        x: Any = exact(sympy.Symbol(f"x_{len(self._names)}", **signs))
        self._names += x.top.context().names()
        if is_nonnegative:
            self._nonnegative.add(self._names[-1])
        return x

    def __call__(self, node: Any) -> Any:
        """Text for a condition, and a working number for anything else."""
        return fold(node, self._apply, self._known)

    @property
    def is_linear(self) -> bool:
        return not (self._products or self._has_closed_areas)

    def close_areas(self, roots: Sequence[Node]) -> None:
        """Make each Δ an unknown without a definition."""
        for node in nodes(roots):
            if node.op == "area":
                self._known[node], self._has_closed_areas = self._unknown(True), True

    def text(self, as_linear: bool) -> str:
        """The unknowns and their definitions. ``as_linear`` makes each product an unknown too."""
        lines = [f"(declare-const {x} Real)" for x in self._names]
        lines += [f"(assert (>= {x} 0))" for x in self._names if x in self._nonnegative]
        for factors, name in self._products.items():
            if not as_linear:
                lines.append(f"(define-fun {name} () Real (* {' '.join(factors)}))")
                continue
            lines.append(f"(declare-const {name} Real)")
            if all(x in self._nonnegative or factors.count(x) % 2 == 0 for x in factors):
                lines.append(f"(assert (>= {name} 0))")
        return "\n".join([*lines, *(f"(assert {x})" for x in self._definitions)])

    def _apply(self, node: Node, args: list[Any]) -> Any:
        self.clock.check()
        check_size(node.op, args)
        if node.op in _LOGIC:
            return f"({_LOGIC[node.op]} {' '.join(args)})"
        if node.op in COMPARISONS:
            return self._sign(node.op, args[0] - args[1])
        if node.op in ARITHMETIC:
            return ARITHMETIC[node.op](*args)
        if node.op in ("size", "mean", "slope", "split"):
            return self._column(node.op)[node.label]
        if node.op == "symbol":
            return self._symbol(node.label)
        if node.op == "/":
            return ratio(*args) if args[1] else ZERO  # the statement then says nothing
        if node.op == "width":
            return self._unknown(True)
        return self._defined(node.op, args)

    def _column(self, name: str) -> list[Number]:
        if name not in self.columns:
            ranges = list(pairwise(self.columns["mean"]))
            self.columns[name] = [self._unknown() for _ in ranges]
            if name == "slope":
                for slope, (a, b) in zip(self.columns[name], ranges):
                    self._definitions += [self._sign(">=", slope - a), self._sign(">=", b - slope)]
        return self.columns[name]

    def _symbol(self, symbol: sympy.Symbol) -> Number:
        if symbol not in self.symbols:
            self.symbols[symbol] = x = self._unknown(bool(symbol.is_nonnegative))
            if symbol.is_positive:
                self._definitions.append(self._sign(">", x))
            if symbol.is_nonpositive:
                self._definitions.append(self._sign(">" if symbol.is_negative else ">=", -x))
        return self.symbols[symbol]

    def _defined(self, op: str, args: list[Any]) -> Number:
        if op == "abs":
            op, args = "max", [args[0], -args[0]]
        if op in ("max", "min"):
            return self._extreme(args, 1 if op == "max" else -1)
        x: Number = self._unknown(op == "triangle")
        if op == "choice":
            condition, first, second = args
            cases = [(condition, first), (f"(not {condition})", second)]
        elif op == "triangle":
            is_tie = self._sign("==", args[3] - args[1])
            cases = [(is_tie, ZERO), (f"(not {is_tie})", formulas.triangle(*args))]
        else:
            z, w, next_z, next_w, *means = args
            is_upright, is_level = self._sign("==", next_z - z), self._sign("==", next_w - w)
            cases = [(f"(and {is_upright} {is_level})", ratio(total(means), 2))]
            if next_z != z:
                cases.append((f"(not {is_upright})", ratio(next_w - w, next_z - z)))
        self._definitions += [f"(=> {where} {self._sign('==', x - y)})" for where, y in cases]
        return x

    def _extreme(self, values: list[Any], direction: int) -> Number:
        if len(values) == 2 and (sign := _plain_sign(values[0] - values[1])):
            return values[0] if sign == direction else values[1]  # type: ignore[no-any-return]
        x: Number = self._unknown()
        self._definitions += [self._sign(">=", direction * (x - y)) for y in values]
        self._definitions.append(f"(or {' '.join(self._sign('==', x - y) for y in values)})")
        return x

    def _sign(self, op: str, x: Any) -> str:
        """``x op 0``. Where x divides by zero, ">=" and "==" hold, so no definition can fail."""
        if is_rational(x):
            return f"({op.replace('==', '=')} {smt.number(x)} 0)"
        top = self._polynomial(x.top)
        if x.bottom.is_constant():  # then it is 1
            return f"({op.replace('==', '=')} {top} 0)"
        bottom = self._polynomial(x.bottom)
        if op == "==":
            return f"(or (= {top} 0) (= {bottom} 0))"
        return f"(or (and ({op} {top} 0) ({op} {bottom} 0)) (and ({op} 0 {top}) ({op} 0 {bottom})))"

    def _polynomial(self, polynomial: Polynomial) -> str:
        names, terms = polynomial.context().names(), []
        for powers, coefficient in polynomial.terms():
            used = compress(zip(names, powers), powers)
            factors = tuple(name for name, power in used for _ in range(power))
            if len(factors) > 1:
                factors = (self._products.setdefault(factors, f"m{len(self._products)}"),)
            terms.append(f"(* {smt.number(coefficient)} {factors[0] if factors else 1})")
        return f"(+ 0 {' '.join(terms)})"


def _plain_sign(x: Any) -> int:
    if is_rational(x):
        return 1 if x >= 0 else -1
    return generators.sign_of_coefficients(x.top) * generators.sign_of_coefficients(x.bottom)


def in_model(x: Any, model: Mapping[str, Number]) -> Number:
    """The value of a polynomial in the unknowns."""
    if is_rational(x):
        return ONE * x
    point = [generators.coefficient(model.get(name, ZERO)) for name in x.top.context().names()]
    value = x.top(*point)
    return ratio(int(value.p), int(value.q))
