"""A theorem and its certificates in words, as the steps of a proof that a referee can follow."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import sympy

from ..arithmetic.notation import Terms
from ..research.theorems.steps import Kind, ProofStep
from .arguments import sizes_in_words
from .checking import checker
from .checking.algebra import Algebra
from .checking.checker import Cases, Certificate, Ending, Theorem
from .checking.formula import Node, implies, nodes
from .checking.table import Shape
from .showing import Names, Pieces

_MOST_CASES, _MOST_CLAIMS, _LONGEST_ENDING, _FEW = 12, 6, 250, 3
_REASONS = {
    "at_most_1": "As no income is below 0",
    "theorem_2": "By Theorem 2 of Shi and Zhang",
    "theorem_3": "By Theorem 3 of Shi and Zhang",
    "at_splits": "As $Δ*$ is at most $D$ at any splits",
    "cut_alike": "As $Δ*$ is at most $D$ at any splits, and a maximum is at most a sum",
    "top_group": "As $Δ*$ is at least $Δ$ at the slopes $β_i$",
    "at_slopes": "As $Δ*$ is the greatest $Δ$ at feasible slopes",
    "by_lesser_gaps": "As $Δ*$ is at least $Δ$, and $xy/(x + y) ≥ min(ux, (1 − u)y)$",
    "at_B": "By Theorem 3 of Shi and Zhang",
    "known_width": "As no triangle has a negative area",
    "knowing_nothing": "As a floor of 0 is the paper's setting",
    "knowing_more": "As knowing more never raises $GU$",
    "joining": "As joining groups rules out no population",
}
_METHOD = (
    "We suppose that a claim fails, and end each case in a sum that is positive as it is written: "
    "each factor is a square or has a known sign, or its term has a factor that is known to be 0. "
    "Yet it expands to 0, since the people and the incomes each sum to 1. Cases that are "
    "plainly impossible are left out."
)


class Wording(NamedTuple):
    """A formula for some ``tables``, or None if it is too long, with the names made up for it."""

    tables: str
    formula: Any
    definitions: tuple[Pieces, ...]
    stated: tuple[tuple[Shape, Node | None], ...]
    """Each shape that it covers, with the formula that is shown."""


def step(kind: Kind, *pieces: Any, formula: Any = None, holds: bool | None = None) -> ProofStep:
    return ProofStep(kind, "".join(map(str, pieces)), holds, formula=formula, pieces=pieces)


def method(theorems: Sequence[Theorem]) -> list[ProofStep]:
    """How certificates are read, if these have any."""
    has_any = any(any(x.certificates) for x in theorems)
    return [step("argument", _METHOD)] if has_any else []


def proof(theorem: Theorem, words: Sequence[str], names: Names) -> list[ProofStep]:
    """The steps of one theorem's proof.

    ``words`` has, for each claim without a certificate, what z3 was given.
    """
    steps = [step("argument", f"For {sizes_in_words(theorem.shape)}:")]
    certified = [(x, own) for x, own in zip(theorem.claims, theorem.certificates) if own]
    if len(certified) > _MOST_CLAIMS:
        steps.append(_too_long([own for _, own in certified]))
        certified = []
    for claim, certificate in certified:
        if len(theorem.claims) > 1 and (shown := names(claim)) is not None:
            steps.append(step("argument", "Take the claim ", shown, "."))
        algebra = checker.check(theorem.shape, implies(theorem.hypothesis, claim), certificate)
        steps += _Writer(certificate, algebra, names).steps()
    for word in dict.fromkeys(filter(None, words)):
        start = "For the rest, z3" if any(theorem.certificates) else "z3"
        text = f"{start} was given {word}, and finds no counterexample in nonlinear arithmetic."
        steps.append(step("z3", f"{text} This rests on z3's word.", holds=True))
    return steps


def _too_long(certificates: Sequence[Certificate]) -> ProofStep:
    count = sum(1 for x in certificates for _ in checker.last_formulas(x.ending))
    cases = f"{count:,} case{'' if count == 1 else 's'}"
    text = f"The certificate, of {cases}, is too long to print. It was checked in exact arithmetic."
    return step("sign", text, holds=True)


class _TooLong(Exception):
    pass


class _Writer:
    """The steps for one certificate."""

    def __init__(self, certificate: Certificate, algebra: Algebra, names: Names) -> None:
        self._certificate, self._algebra, self._names = certificate, algebra, names

    def steps(self) -> list[ProofStep]:
        """The certificate in words, or a line that says that it is too long."""
        certificate, names = self._certificate, self._names
        endings = list(self._endings(certificate.ending))
        own = [x for ending in endings for x in _own_nodes(ending)]
        if len(endings) > _MOST_CASES or len(own) > _LONGEST_ENDING * len(endings):
            return [_too_long([certificate])]
        before = len(names.definitions)
        try:
            self._name_letters()
            found = [*self._facts(), *self._steps(certificate.ending, "")]
        except _TooLong:
            return [_too_long([certificate])]
        made_up = [
            step("argument", "Here " if i == 0 else "And ", *x)
            for i, x in enumerate(names.definitions[before:])
        ]
        return [*made_up, *found]

    def _shown(self, x: Node) -> Any:
        if (found := self._names(x)) is None:
            raise _TooLong
        return found

    def _name_letters(self) -> None:
        """Give each quotient and extreme a letter, since a quotient must keep its place in a
        product.
        """
        defined = [x.arguments[0] for x in self._certificate.facts if x.name == "definition"]
        formulas = [x.condition for x in self._certificate.facts]
        formulas += checker.last_formulas(self._certificate.ending)
        by_value = {x.args[0]: x for x in nodes(formulas) if x.op == "name"}
        for x in sorted(defined, key=list(nodes(defined)).index):
            if x in by_value:
                self._names.identify(x, by_value[x])
            else:
                self._names.abbreviate(x, "q" if x.op == "/" else "m")

    def _facts(self) -> Iterator[ProofStep]:
        for fact in self._certificate.facts:
            if fact.name in _REASONS:
                yield step("argument", f"{_REASONS[fact.name]}, ", self._shown(fact.condition), ".")

    def _is_evident(self, ending: Ending) -> bool:
        """Whether one known thing contradicts the signs of the sizes and gaps, or its opposite."""
        if isinstance(ending, Cases):
            return all(map(self._is_evident, ending.endings))
        if len(ending.args) == 2 and all(x.op == "known" for x in ending.args):
            return True
        used = {x.args[0] for x in _own_nodes(ending) if x.op == "known"}
        return len(used - set(self._algebra.signs)) == 1 and len(used) <= _FEW

    def _real_cases(self, cases: Cases) -> list[tuple[Node, Ending]]:
        found = zip(cases.known.args, cases.endings)
        return [(option, each) for option, each in found if not self._is_evident(each)]

    def _endings(self, ending: Ending) -> Iterator[Node]:
        if isinstance(ending, Node):
            yield ending
            return
        for _, each in self._real_cases(ending):
            yield from self._endings(each)

    def _steps(self, ending: Ending, number: str) -> Iterator[ProofStep]:
        """Yield the steps for one case and those below it, which are numbered from ``number``."""
        if isinstance(ending, Node):
            zero = sympy.Eq(self._as_written(ending), 0, evaluate=False)
            yield step("sign", "Then", formula=zero, holds=True)
            return
        cases = self._real_cases(ending)
        if not cases:
            known = self._shown(ending.known)
            said = ["We have ", known, ", and each is plainly impossible."]
            yield step("sign", *(["It is plain."] if known is sympy.false else said), holds=True)
        for i, (option, each) in enumerate(cases, 1):
            own = number if len(cases) == 1 else f"{number}.{i}".lstrip(".")
            if own != number or option.op != "or":
                start = "So " if own == number else f"Case {own}: "
                yield step("argument", start, self._shown(option), ".")
            yield from self._steps(each, own)

    def _as_written(self, x: Node) -> Any:
        """It, with each known thing in brackets, and nothing cancelled."""
        if x.op == "known":
            left, right = map(self._shown, x.args[0].args)
            return Terms(left, -right) if left == right else left - right
        if x.op == "**":
            return sympy.Pow(self._as_written(x.args[0]), x.label, evaluate=False)
        if x.op not in ("+", "*") or not x.args:
            return self._shown(x)
        found = [self._as_written(y) for y in x.args]
        if x.op == "+":
            return Terms(*found)
        factors = [z for y in found for z in sympy.Mul.make_args(y)]
        number = sympy.Mul(*(y for y in factors if y.is_Number))
        rest = [y for y in factors if not y.is_Number]
        return sympy.Mul(*([] if number == 1 else [number]), *rest, evaluate=False)


def _own_nodes(ending: Node) -> Iterator[Node]:
    """The nodes of a case's last formula, but not those inside its known things."""
    yield ending
    for x in ending.args if ending.op in ("+", "*", "**") else ():
        yield from _own_nodes(x)
