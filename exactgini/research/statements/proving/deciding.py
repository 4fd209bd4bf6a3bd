"""Finds a table on which a condition holds, or shows by z3 that there is none.

z3 sees Δ* as an unknown that keeps to a list of facts. If the sizes are numbers, each table that
it proposes is solved exactly, and its certificate gives a new fact that rules the proposal out.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import accumulate, count, pairwise
from typing import Any, NamedTuple

from ....arithmetic import ONE, Number, exact, ratio
from ....arithmetic.convert import as_fraction
from ....model.grouped_data import GroupedData
from ....model.polygon import Polygon, gaps_of
from ....solvers import chain, linear
from ...climbing import in_whole_ratio
from ...theorems.cases import Case
from ...theorems.steps import ProofStep
from ..clock import Clock
from ..evaluating import values_on
from ..formula import Node, at_most, has, nodes
from ..generic_table import GenericTable, Shape
from ..values import Values, polygon_of
from . import facts, smt
from .encoding import Encoding, in_model, require_plain_chords

Accepts = Callable[[Case], bool]
"""Whether a table is really one that is wanted. It has the last word."""

_NONLINEAR_ROUNDS = 20
_DENOMINATORS = (10, 100, 10**4, 10**8, 10**16, None)
_FIRST_SECONDS = 1
_STAGES = {
    "the simple bounds on $Δ*$": [],
    "$Δ*$ as $Δ$ at some feasible slopes": [facts.reached_by_slopes],
    "$Δ*$ as $D$ at some splits": [facts.reached_by_splits],
    "the conditions for the least $D$": [facts.optimum],
}


class Finding(NamedTuple):
    """A wanted table, or the ``proof`` that there is none, or neither."""

    case: Case | None = None
    proof: tuple[ProofStep, ...] = ()

    @property
    def is_settled(self) -> bool:
        return bool(self.case or self.proof)


class Fact(NamedTuple):
    text: str
    condition: Node


def _of(table: GenericTable) -> str:
    return f"After the merger at {table.mark}, " if table.mark else ""


def _ceiling(table: GenericTable, bound: facts.Bound) -> Fact:
    text = f"{_of(table)}$Δ*$ is at most {bound.text}."
    return Fact(text, at_most(table.unknown_width, bound.formula))


def _floor(table: GenericTable, bound: facts.Bound) -> Fact:
    text = f"{_of(table)}$Δ*$ is at least {bound.text}."
    return Fact(text, at_most(bound.formula, table.unknown_width))


def _tables(wanted: Node) -> list[GenericTable]:
    """Those whose Δ* it speaks of, or whose Δ, which Δ* bounds."""
    return list(dict.fromkeys(x.label for x in nodes([wanted]) if x.op in ("width", "area")))


def _first_facts(wanted: Node, clock: Clock) -> Iterator[Fact]:
    tables, has_chords = _tables(wanted), has([wanted], "chord")
    for table in tables:
        clock.check()
        if table.parent and table.parent in tables:
            text = f"The merger at {table.mark} lowers no $GU$, as it rules out no population."
            yield Fact(text, at_most(table.parent.upper, table.upper))
        yield from (_ceiling(table, x) for x in facts.ceilings(table))
        yield from (_floor(table, x) for x in facts.floors(table))
        if has_chords:
            yield Fact(f"{_of(table)}Theorem 3 holds.", facts.theorem_3(table))


class Decider:
    """For the tables of one shape. It keeps the facts that it learns for later questions."""

    def __init__(self, shape: Shape, seed: object) -> None:
        self._shape, self._seed = shape, seed
        self._learnt: list[Fact] = []

    def linearly(self, wanted: Node, accepts: Accepts, clock: Clock) -> Finding:
        """Each Δ and each product of unknowns is one more unknown, so that z3 always ends."""
        require_plain_chords(wanted)
        encoding, first = Encoding(self._shape, clock), list(_first_facts(wanted, clock))
        encoding.close_areas([wanted, *(x.condition for x in first)])
        asked = encoding(wanted)
        for turn in count():
            known = first + self._learnt
            texts = [encoding(x.condition) for x in known]
            problem = f"{encoding.text(as_linear=True)}\n(assert {asked})"
            answer = smt.linear(problem, texts, clock.left)
            if answer.result == "unsat":
                steps = [ProofStep("argument", known[i].text, None) for i in answer.used]
                return Finding(proof=(*steps, _on_the_word_of_z3("linear", bool(steps))))
            clock.check()
            case = self._case(encoding, answer.model) if answer.result == "sat" else None
            if case and (found := next(filter(accepts, self._with_roundings(case)), None)):
                return Finding(found)
            may_go_on = encoding.is_linear or turn < _NONLINEAR_ROUNDS
            if not (case and self._shape.population and may_go_on):
                break
            if not self._learn(wanted, values_on(case), encoding, answer.model):
                break
        return Finding()

    def _with_roundings(self, case: Case) -> Iterator[Case]:
        """Proposals may creep towards a plain table for ever, and never reach it."""
        yield case
        for denominator in _DENOMINATORS[1:3]:
            means = [_rounded(x, denominator) for x in case.polygon.means]
            if means != case.polygon.means:
                data = GroupedData.from_means(case.data.population, in_whole_ratio(means))
                yield Case(data, self._seed)

    def _learn(
        self, wanted: Node, values: Values, encoding: Encoding, model: dict[str, Number]
    ) -> bool:
        before = len(self._learnt)
        for table in _tables(wanted):
            guess = in_model(encoding(table.unknown_width), model)
            if guess != values(table.unknown_width):
                self._learnt.append(_fact_against(guess, table, values))
        return len(self._learnt) > before

    def nonlinearly(self, wanted: Node, accepts: Accepts, clock: Clock) -> Finding:
        """Each way to write Δ* is tried in turn, with new seeds and more time, until time is up."""
        require_plain_chords(wanted)
        problems = dict(self._problems(wanted, clock))
        for seed in count():
            for stage, (encoding, problem) in list(problems.items()):
                clock.check()
                seconds = min(_FIRST_SECONDS * 2 ** (seed // 3), clock.left)
                answer = smt.nonlinear(problem, seed, seconds)
                if answer.result == "unsat":
                    steps = [ProofStep("argument", f"z3 was given {stage}.", None)] if stage else []
                    return Finding(proof=(*steps, _on_the_word_of_z3("nonlinear", bool(steps))))
                if answer.result == "sat":
                    case = self._case(encoding, answer.model)
                    if case and accepts(case):
                        return Finding(case)
                    del problems[stage]
            if not problems:
                break
        return Finding()

    def _problems(self, wanted: Node, clock: Clock) -> Iterator[tuple[str, tuple[Encoding, str]]]:
        tables = _tables(wanted)
        simple = [x.condition for x in _first_facts(wanted, clock)]
        for stage, makers in _STAGES.items() if tables else [("", [])]:
            encoding = Encoding(self._shape, clock)
            conditions = [make(x) for x in tables for make in makers] or simple
            asserts = [f"(assert {encoding(x)})" for x in [wanted, *conditions]]
            yield stage, (encoding, "\n".join([encoding.text(as_linear=False), *asserts]))

    def _case(self, encoding: Encoding, model: dict[str, Number]) -> Case | None:
        """None if the model, which may be rounded or may have wrong products, is no table."""
        found = {name: [in_model(x, model) for x in own] for name, own in encoding.columns.items()}
        sizes, means = found["size"], found["mean"]
        if min(sizes) <= 0 or means[0] < 0 or means[-1] <= 0 or means != sorted(means):
            return None
        population = self._shape.population or in_whole_ratio(sizes)
        case = Case(GroupedData.from_means(population, in_whole_ratio(means)), self._seed)
        ranges = zip(found.get("slope", case.slopes), pairwise(case.polygon.means))
        case.slopes = [min(max(slope, a), b) for slope, (a, b) in ranges]
        case.splits = [*found.get("split", case.splits[:-1]), ONE]
        case.symbols = {s: in_model(x, model) for s, x in encoding.symbols.items()}
        return case


def _on_the_word_of_z3(kind: str, has_facts: bool) -> ProofStep:
    start = "With that, z3" if has_facts else "z3"
    text = f"{start} finds no counterexample in {kind} arithmetic. This rests on z3's word."
    return ProofStep("z3", text, True)


def _rounded(x: Number, denominator: int | None) -> Number:
    own: Fraction = as_fraction(x)
    return exact(own.limit_denominator(denominator)) if denominator else x


def _fact_against(guess: Number, table: GenericTable, values: Values) -> Fact:
    """The plainest one that removes half the error of this guess at Δ*. Unrounded, it is exact."""
    polygon = polygon_of([values(x) for x in table.unknown_width.args])
    width = values(table.unknown_width)
    for denominator in _DENOMINATORS:
        if guess > width:
            bound = _rounded_ceiling(table, polygon, denominator)
        else:
            bound = _rounded_floor(table, polygon, denominator)
        if 2 * abs(values(bound.formula) - width) <= abs(guess - width):
            break
    return _ceiling(table, bound) if guess > width else _floor(table, bound)


def _rounded_ceiling(table: GenericTable, polygon: Polygon, denominator: int | None) -> facts.Bound:
    _, splits = chain.proof(polygon, linear.blocks(polygon))
    groups = zip(splits, polygon.p, polygon.widths)
    return facts.at_splits(
        table, [p + h * _rounded(ratio(z - p, h), denominator) for z, p, h in groups]
    )


def _rounded_floor(table: GenericTable, polygon: Polygon, denominator: int | None) -> facts.Bound:
    gaps: list[Any] = [_rounded(g, denominator) for g in gaps_of(polygon.means)]
    if any(gaps):
        polygon = Polygon(polygon.widths, list(accumulate(gaps)))
    return facts.near(table, polygon, chain.best_slopes(polygon, linear.blocks(polygon)))
