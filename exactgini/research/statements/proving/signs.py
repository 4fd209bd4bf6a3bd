"""Sign certificates: proofs that can be checked by expanding polynomials.

The table is written in its sizes and gaps, none of which is negative. A claim is cut into cases
at each Max, Min, Abs and Piecewise, and Δ* gives way to one of its bounds. What is left must be
evidently not negative.

Δ_i and B_i have other formulas on ties. Each is there a limit of its values on tables without
ties, so a single claim with ≥ carries over. Any other claim must do without them.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise, product
from typing import Any, NamedTuple

import sympy

from ....arithmetic import ZERO, Number, exact, is_rational, ratio
from ....model import formulas
from ....model.polygon import Polygon
from ...theorems.steps import ProofStep, nonnegative, positive, real
from ..branches import Branch, TooManyBranches, each_branch
from ..clock import Clock
from ..formula import COMPARISONS, LEAVES, Node, fold, has, nodes
from ..generic_table import Shape
from ..values import ARITHMETIC, chord
from . import facts, positivity
from .encoding import TooHard, check_size

_MOST_ALTERNATIVES = 512


class Inequality(NamedTuple):
    """``difference`` is at least 0, or above it."""

    difference: Any
    is_strict: bool


def _alternatives(condition: Node, is_denied: bool = False) -> list[list[Inequality]]:
    """The condition holds if one inequality of each list does."""
    op, args = condition.op, condition.args
    if op == "not":
        return _alternatives(args[0], not is_denied)
    if op == "implies":
        return _alternatives(Node("or", Node("not", args[0]), args[1]), is_denied)
    if op == "==":
        return _alternatives(Node("and", Node(">=", *args), Node(">=", *args[::-1])), is_denied)
    if op in COMPARISONS:
        a, b = args[::-1] if is_denied else args
        return [[Inequality(a - b, (op == ">") != is_denied)]]
    parts = [_alternatives(x, is_denied) for x in args]
    if (op == "and") != is_denied:
        return [x for part in parts for x in part]
    found: list[list[Inequality]] = [[]]
    for part in parts:
        found = [a + b for a, b in product(found, part)]
        if len(found) > _MOST_ALTERNATIVES:
            raise TooManyBranches
    return found


class _Letters:
    """The table in symbols. ``slopes`` names the leaves that cut each gap into a_(i+1) and b_i."""

    def __init__(self, shape: Shape, slopes: str | None) -> None:
        n = shape.groups
        widths = list(shape.population or positive(" ".join(f"h_{i + 1}" for i in range(n))))
        if slopes:
            a = nonnegative(" ".join(f"a_{i + 1}" for i in range(n)))
            b = nonnegative(" ".join(f"b_{i}" for i in range(1, n)))
            self.gaps = [*a, *b]
            gaps = [a[0], *(x + y for x, y in zip(b, a[1:]))]
        else:
            self.gaps = gaps = nonnegative(" ".join(f"g_{i}" for i in range(n)))
        scaled = Polygon(widths, list(accumulate(gaps)))
        polygon, unit = scaled.normalised(), ratio(scaled.p[-1], scaled.L[-1])
        self.columns: dict[str, Sequence[Number]] = {"size": polygon.widths, "mean": polygon.means}
        self.columns["split"] = real(" ".join(f"s_{i}" for i in range(1, n)))
        self.columns["slope"] = self.columns["best slope"] = _between(polygon.means)
        if slopes:
            self.columns[slopes] = [m + x * unit for m, x in zip(polygon.means, b)]
        self.known: dict[Node, Any] = {}
        """Values that are the same in every case."""


def _between(means: Sequence[Number]) -> list[Number]:
    """Slopes that are strictly feasible. The others are their limits."""
    weights = (positive(f"u_{i} v_{i}") for i in range(1, len(means)))
    return [(u * a + v * b) / (u + v) for (u, v), (a, b) in zip(weights, pairwise(means))]


class _Case:
    """Formulas in one case. ``holds`` lists what is not negative in it."""

    def __init__(self, letters: _Letters, method: str, branch: Branch, clock: Clock) -> None:
        self._letters, self._method, self._branch, self._clock = letters, method, branch, clock
        self._known = dict(letters.known)
        self._unknowns: dict[Node, Any] = {}
        self.holds: list[Number] = []

    def __call__(self, node: Any) -> Any:
        for x in nodes([node]):
            if x not in self._known and self.is_unknown(x):
                letter = "W" if x.op == "width" else "A"
                self._known[x] = nonnegative(f"{letter}_{len(self._unknowns) + 1}")[0]
                self._unknowns[x] = self._known[x]
        return fold(node, self._apply, self._known)

    def is_unknown(self, node: Node) -> bool:
        if node.op == "width":
            return self._method != "best slopes" or bool(node.label.mark)
        return node.op == "area" and self._method == "bounds"

    def has_ties(self, roots: Sequence[Any]) -> bool:
        """Whether these have other formulas on ties."""
        opened = nodes(roots, self._unknowns)
        return any(x.op in ("triangle", "chord", "width") for x in opened)

    def _apply(self, node: Node, args: list[Any]) -> Any:
        self._clock.check()
        check_size(node.op, args)
        value = self._value(node, args)
        if not self._branch.answers and not (self._unknowns and _has_unknown(value)):
            self._letters.known[node] = value
        return value

    def _value(self, node: Node, args: list[Any]) -> Any:
        op = node.op
        if op in ARITHMETIC:
            return ARITHMETIC[op](*args)
        if op in LEAVES:
            return self._letters.columns[op][node.label]
        if op == "symbol":
            return _own_symbol(node.label)
        if op == "width":
            return fold(node.label.area(node.label.best_slopes), self._apply, self._known)
        if op in ("max", "min", "abs"):
            values = [args[0], -args[0]] if op == "abs" else args
            return self._extreme(values, -1 if op == "min" else 1)
        if op in COMPARISONS:
            return op, args[0] - args[1]
        if op == "choice":
            return self._chosen(*args)
        if op in _FUNCTIONS:
            return _FUNCTIONS[op](*args)
        return None  # logic inside a Piecewise: both branches are then proved everywhere

    def _extreme(self, values: list[Number], direction: int) -> Number:
        rest = values[:1]
        for x in values[1:]:
            if not any(positivity.is_evident(direction * (y - x)) for y in rest):
                rest = [y for y in rest if not positivity.is_evident(direction * (x - y))] + [x]
        chosen = next((x for x in rest[:-1] if self._branch.answer()), rest[-1])
        self.holds += [direction * (chosen - x) for x in rest if x is not chosen]
        return chosen

    def _chosen(self, condition: tuple[str, Number] | None, first: Number, other: Number) -> Number:
        is_first = self._branch.answer()
        if condition:
            op, difference = condition
            if is_first:
                self.holds.append(difference)
            if is_first == (op == "=="):
                self.holds.append(-difference)
        return first if is_first else other

    def weakened(
        self, x: Any, done: frozenset[Node] = frozenset()
    ) -> Iterator[tuple[Any, list[Any]]]:
        """Formulas that are at most x, each with the bounds that took the unknowns' places."""
        left = [(n, s) for n, s in self._unknowns.items() if n not in done]
        if not left:
            yield x, []
            return
        node, symbol = min(left, key=lambda pair: pair[0].op != "width")
        slope = positivity.coefficient_of(symbol, x)
        yield from self.weakened(x, done | {node})
        for direction in (1, -1):
            if slope and positivity.is_evident(direction * slope):
                for bound in self._bounds(node, direction):
                    rest = x + slope * (self(bound.formula) - symbol)
                    for found, used in self.weakened(rest, done | {node}):
                        yield found, [(node, direction, bound), *used]

    def _bounds(self, node: Node, direction: int) -> Iterator[facts.Bound]:
        table = node.label
        if direction < 0:
            yield from facts.ceilings(table)
        elif node.op == "width":
            yield from facts.floors(table)
            if self._method != "bounds":
                yield from facts.further_floors(table)


def _has_unknown(value: Any) -> bool:
    if isinstance(value, tuple):
        return _has_unknown(value[1])
    return any(x.name[:2] in ("W_", "A_") for x in getattr(value, "free_symbols", ()))


@cache
def _own_symbol(symbol: sympy.Symbol) -> Number:
    """Any real number of its sign, and none of the table's letters even if it has that name."""
    signs = {name: True for name in ("positive", "nonnegative") if symbol.assumptions0.get(name)}
    return exact(sympy.Dummy(symbol.name, real=True, **signs))


def _quotient(a: Number, b: Number) -> Number:
    if is_rational(b) and not b:
        return ZERO  # the statement then says nothing
    return ratio(a, b)


def _finite_chord(*args: Number) -> Number:
    if args[0] == args[2]:
        raise TooHard("a $B_i$ is infinite")
    slope: Number = chord(*args)
    return slope


_FUNCTIONS: dict[str, Any] = {"/": _quotient, "triangle": formulas.triangle, "chord": _finite_chord}


class Certifier:
    """For the tables of one shape."""

    def __init__(self, shape: Shape, clock: Clock) -> None:
        self._shape, self._clock = shape, clock
        self._letters: dict[tuple[str, str | None], _Letters] = {}

    def proof(self, condition: Node) -> tuple[ProofStep, ...]:
        """Empty if none is found."""
        steps: dict[ProofStep, None] = {}
        try:
            for options in _alternatives(condition):
                if not (found := next(filter(None, self._attempts(options)), None)):
                    return ()
                steps |= dict.fromkeys(found)
        except (TooManyBranches, TooHard):
            return ()
        return tuple(steps)

    def _attempts(self, options: list[Inequality]) -> Iterator[list[ProofStep]]:
        """Each inequality alone; then each, given that the others fail."""
        attempts: list[tuple[Inequality, list[Any]]] = [(x, []) for x in reversed(options)]
        if len(options) > 1:
            attempts += [(x, [-y.difference for y in options if y is not x]) for x, _ in attempts]
        for claim, given in attempts:
            roots = [claim.difference, *given]
            yield self._in_each_case(claim, given, "bounds")
            if has(roots, "area", "width"):
                yield self._in_each_case(claim, given, "triangles")
            may_take_limits = not (claim.is_strict or given or has(roots, "choice"))
            if has(roots, "width") and may_take_limits:
                yield self._in_each_case(claim, given, "best slopes")

    def _in_each_case(self, claim: Inequality, given: list[Any], method: str) -> list[ProofStep]:
        slopes = "slope" if has([claim.difference, *given], "slope") else None
        key = method, "best slope" if method == "best slopes" else slopes
        if key not in self._letters:
            self._letters[key] = _Letters(self._shape, key[1])
        letters = self._letters[key]

        def once(branch: Branch) -> ProofStep | None:
            return self._step(claim, given, _Case(letters, method, branch, self._clock), letters)

        steps = []
        for step in each_branch(once):
            if step is None:
                return []
            steps.append(step)
        return steps

    def _step(
        self, claim: Inequality, given: list[Any], case: _Case, letters: _Letters
    ) -> ProofStep | None:
        value, known = case(claim.difference), [case(x) for x in given]
        for x, used in case.weakened(value):
            roots = [claim.difference, *given, *(bound.formula for *_, bound in used)]
            carries_over = not (claim.is_strict or given or has(roots, "choice"))
            if case.has_ties(roots) and not carries_over:
                if given or case.holds or has(roots, "choice", "chord", "width"):
                    continue
                if not positivity.is_continuous(x, letters.gaps):
                    continue
            strict_in = letters.gaps if claim.is_strict else None
            found = positivity.certificate(x, known + case.holds, strict_in, self._clock)
            if found is not None:
                return _written(claim, used, found, case.has_ties(roots))
        return None


def _written(
    claim: Inequality, used: list[Any], found: positivity.Certificate, has_ties: bool
) -> ProofStep:
    sentences = []
    for node, direction, bound in used:
        name = "$Δ*$" if node.op == "width" else "$Δ$"
        merger = f" after the merger at {node.label.mark}" if node.label.mark else ""
        sentences.append(
            f"{name}{merger} is at {'least' if direction > 0 else 'most'} {bound.text}."
        )
    if has_ties:
        sentences.append("Ties follow by continuity.")
    if found.formula == 0:
        return ProofStep("sign", " ".join([*sentences, "The two sides are equal."]), True)
    if _has_unknown(found.formula):
        sentences.append("A letter $W$ stands for a $Δ*$, and $A$ for a $Δ$.")
    sign = "positive" if claim.is_strict else "not negative"
    where = " Each factor with both signs is not negative in this case." if found.uses_cases else ""
    sentences.append(f"Without its denominator, the difference of the sides is {sign}.{where}")
    return ProofStep("sign", " ".join(sentences), True, "", found.formula)
