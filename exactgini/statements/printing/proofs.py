"""This module writes a theorem's certificates as the steps of a proof that a referee can follow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...arithmetic import ratio
from ...arithmetic.notation import as_sympy
from ...arithmetic.written import Pieces, Written, chain, number, sentence
from ...research.theorems.steps import Kind, ProofStep
from ..checking import checker
from ..checking.algebra import Algebra
from ..checking.checker import Cases, Certificate, Ending, Theorem
from ..checking.facts import Fact
from ..checking.formula import (
    Node,
    all_of,
    as_node,
    has,
    implies,
    is_rewritten,
    known_in,
    nodes,
    normal,
    parts,
)
from ..checking.second_tables import is_validity
from . import claims, conditions
from .chains import Chains
from .names import Names, TooLong

_MOST_CASES, _MOST_CLAIMS, _LONGEST_CHAIN, _FEW = 12, 6, 420, 3
_REASONS = {
    "definition": "By definition",
    "keeps_sign": "As its two arguments are not negative",
    "at_most_1": "As no income is below 0",
    "theorem_2": "By Theorem 2 of Shi and Zhang",
    "theorem_3": "By Theorem 3 of Shi and Zhang",
    "at_B": "By Theorem 3 of Shi and Zhang",
    "at_splits": "By Lemma 6 of Shi and Zhang, summed over the groups",
    "cut_alike": "By Lemma 6 of Shi and Zhang, with each group but the top split at its {}",
    "top_group": "By Theorem 1 of Shi and Zhang at the slopes $β*_i = β_i$",
    "at_slopes": "By Theorem 1 of Shi and Zhang, as the slopes are feasible",
    "by_lesser_gaps": "By Theorem 1 of Shi and Zhang, and as $xy/(x + y) ≥ min(ux, (1 − u)y)$",
    "known_width": "As the upper bound is at least the lower one",
    "knowing_more": "As knowing more never raises the upper bound",
    "joining": "As joining groups rules out no population",
}
_PLACES = {as_node(0): "start", as_node(ratio(1, 2)): "middle", as_node(1): "end"}


def step(
    kind: Kind, *pieces: str | Written, shown: Written | None = None, holds: bool | None = None
) -> ProofStep:
    """Return one step of a proof: a sentence, which may end in the displayed formula ``shown``."""
    words = sentence(pieces)
    formula = as_sympy(shown, {}) if shown else None
    markup = "".join(x if isinstance(x, str) else str(x).replace("$", "") for x in words)
    return ProofStep(kind, markup, holds, formula=formula, pieces=words, shown=shown)


def let(definitions: Sequence[Pieces]) -> Pieces:
    """Return the sentences "Let …" that introduce made-up names."""
    pieces = [x for own in definitions for x in (" ", "Let ", *own, ".")]
    return tuple(pieces[1:])


def proof(theorem: Theorem, words: Sequence[str], names: Names) -> list[ProofStep]:
    """Return the steps of the printed proof of one theorem.

    ``words`` describes, for each claim without a certificate, the problem that z3 was given.
    """
    names.start_a_proof()
    listed = zip(theorem.claims, claims.tidied(theorem.claims), theorem.certificates)
    certified = [(claim, tidy, own) for claim, tidy, own in listed if own]
    steps: list[ProofStep] = []
    if len(certified) > _MOST_CLAIMS:
        steps, certified = [_too_long([x[-1] for x in certified])], []
    certified = [x for x in certified if claims.shown(x[1], names) != conditions.ALWAYS]
    has_several = sum(not is_validity(claims.premises_and_end(x[1])[1]) for x in certified) > 1
    for claim, tidy, certificate in certified:
        algebra = checker.check(theorem.shape, implies(theorem.hypothesis, claim), certificate)
        writer = _Writer(certificate, algebra, names)
        steps += writer.steps(theorem.hypothesis, tidy, has_several)
    if not steps and all(theorem.certificates):
        steps.append(step("sign", "This is plain.", holds=True))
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


def _used(ending: Ending) -> set[Node]:
    """Return the known comparisons and the "or" conditions that a part of a certificate uses."""
    if isinstance(ending, Node):
        return set(known_in(ending))
    return {ending.known}.union(*map(_used, ending.endings))


class _Scope(NamedTuple):
    """This class holds the context of a step in a printed proof.

    The step must refute one of the ``goals``, and must repeat nothing that has been ``said``.
    ``case`` is the number of the current case, such as "1.2".
    """

    goals: tuple[Node, ...]
    said: set[Node]
    case: str = ""
    is_aside: bool = False
    """Tells whether the step shows a side result, for which obvious steps may be left out."""


class _Writer:
    """This class writes one certificate as steps of a printed proof."""

    def __init__(self, certificate: Certificate, algebra: Algebra, names: Names) -> None:
        self._certificate, self._names = certificate, names
        self._chains, self._leaves = Chains(algebra, names), 0
        self._cases: Counter[str] = Counter()
        self._supposed: set[Node] = set()
        self._reasons: dict[Node, Fact] = {}
        """Maps each comparison that follows from a citable fact to that fact."""
        for fact in (x for x in certificate.facts if x.name in _REASONS):
            end = claims.premises_and_end(fact.condition)[1]
            self._reasons |= dict.fromkeys(parts(normal(end)), fact)

    def steps(self, hypothesis: Node, claim: Node, has_several: bool) -> list[ProofStep]:
        """Return the steps that prove a claim, or one step saying that the proof is too long."""
        names, end = self._names, claims.premises_and_end(claim)[1]
        before, used = len(names.definitions), set(names.used)
        goals = tuple(parts(normal(end, is_denied=True)))
        self._supposed = set(
            parts(normal(all_of([hypothesis, *claims.premises_and_end(claim)[0]])))
        )
        try:
            found = [step("argument", "We show that ", names(claim), ".")] if has_several else []
            found += self._without_roots([hypothesis, claim])
            start = len(found)
            self._name_letters()
            scope = _Scope(goals, set(), is_aside=is_validity(end))
            found += self._steps(self._certificate.ending, scope)
            if is_validity(end):
                return [*found[start:], step("sign", "Plainly ", names(claim), ".", holds=True)]
        except TooLong:
            names.forget(before, used)
            return [_too_long([self._certificate])]
        if made_up := names.definitions[before:]:
            found.insert(start, step("argument", *let(made_up)))
        return found

    def _without_roots(self, formulas: list[Node]) -> Iterator[ProofStep]:
        """Yield steps that restate each comparison without its square roots.

        Also yield a step with the formula of each top or bottom share.
        """
        for x in nodes(formulas):
            if is_rewritten(x) and has([x.label], "sqrt"):
                plain = self._names(x.args[0])
                yield step("argument", "Without roots, ", self._names(x), " says that ", plain, ".")
            elif x.op == "name" and x.label.quantity.endswith("_share"):
                formula = chain(self._names(x), "=", self._names(x.args[0]))
                yield step("argument", "The ranking of the groups gives ", formula, ".")

    def _name_letters(self) -> None:
        """Give a letter to each quotient, extreme or choice that the certificate defines.

        A letter keeps its place in a product.
        """
        facts = self._certificate.facts
        defined = [x.arguments[0] for x in facts if x.name == "definition"]
        formulas = [*(x.condition for x in facts), *checker.last_formulas(self._certificate.ending)]
        by_value = {x.args[0]: x for x in nodes(formulas) if x.op == "name"}
        for x in sorted(defined, key=list(nodes(defined)).index):
            if x in by_value:
                self._names.show_as(x, self._names(by_value[x]))
            else:
                self._names.abbreviate(x, "q" if x.op == "/" else "m")

    def _steps(self, ending: Ending, scope: _Scope) -> Iterator[ProofStep]:
        if scope.is_aside and self._is_plain(ending):
            return
        if isinstance(ending, Node):
            yield from self._last(ending, scope)
        elif ending.known in scope.goals:
            yield from self._each_part(ending, scope)
        else:
            yield from self._by_cases(ending, scope)

    def _is_plain(self, ending: Ending) -> bool:
        """Tell whether every case of ``ending`` is too obvious to print.

        A case is obvious if one known comparison contradicts the signs of the sizes and gaps, or
        contradicts its own opposite.
        """
        if isinstance(ending, Cases):
            return all(map(self._is_plain, ending.endings))
        used = known_in(ending)
        if self._chains.is_a_sum_of_two(ending):
            return not any(x in self._reasons for x in used)
        return sum(not self._chains.is_a_sign(x) for x in used) <= 1 and len(used) <= _FEW

    def _each_part(self, cases: Cases, scope: _Scope) -> Iterator[ProofStep]:
        """Yield the steps that prove each part of a claim that has several parts.

        One identity proves both halves of an equation.
        """
        others = tuple(x for x in scope.goals if x is not cases.known)
        options = cases.known.args
        is_an_equation = len(options) == 2 and options[0].args == options[1].args[::-1]
        for option, each in zip(options, cases.endings):
            yield from self._steps(each, scope._replace(goals=(*others, *parts(option))))
            is_an_identity = isinstance(each, Node) and known_in(each) == [option]
            if is_an_equation and is_an_identity:
                return

    def _by_cases(self, cases: Cases, scope: _Scope) -> Iterator[ProofStep]:
        """Yield the steps of a split into cases.

        The options that cannot occur are ruled out first, and the others are then gone through.
        """
        possible = []
        for option, each in zip(cases.known.args, cases.endings):
            if not _used(each).isdisjoint(scope.goals):
                possible.append((option, each))
                continue
            aside = _Scope(tuple(parts(option)), set(scope.said), scope.case, is_aside=True)
            before = self._cases[scope.case]
            yield from self._steps(each, aside)
            if self._cases[scope.case] > before:
                yield step("argument", "In each of these cases ", self._refuted(option), ".")
        if not possible:
            yield step("argument", "So nothing is left to show.")
        for option, each in possible:
            header, inner = self._in_force(cases.known, option), scope
            if len(possible) > 1:
                self._cases[scope.case] += 1
                case = f"{scope.case}.{self._cases[scope.case]}".lstrip(".")
                inner = scope._replace(said={*scope.said, *parts(header)}, case=case)
                yield step("argument", f"Case {case}: ", self._names(header), ".")
            elif option.op != "or" and self._is_news(option, header, scope):
                scope.said.update(parts(header))
                yield step("argument", "Here ", self._names(header), ".")
            yield from self._steps(each, inner)

    def _is_news(self, option: Node, header: Node, scope: _Scope) -> bool:
        """Tell whether the only possible option of a split needs a sentence of its own.

        It needs none if it has been said already, or if a cited theorem is going to say it.
        """
        return not (set(parts(option)) <= set(self._reasons) or set(parts(header)) <= scope.said)

    def _in_force(self, alternatives: Node, option: Node) -> Node:
        """Return the condition that is printed as the heading of the case ``option``.

        If the option is the conclusion of a theorem, the heading is the theorem's premise.
        """
        for fact in self._certificate.facts:
            if normal(fact.condition) is not alternatives:
                continue
            if (
                fact.name in _REASONS
                and fact.condition.op == "implies"
                and option is alternatives.args[-1]
            ):
                return fact.condition.args[0]
            if fact.name == "definition" and fact.arguments[0].op == "/":
                return option if option is alternatives.args[-1] else option.args[0]
        return option

    def _last(self, ending: Node, scope: _Scope) -> Iterator[ProofStep]:
        """Yield the steps that end a case: a direct chain if possible, else a contradiction."""
        self._leaves += 1
        known = known_in(ending)
        goals = [x for x in scope.goals if x in known]
        turned = ((x, self._chains.turned(ending, x)) for x in reversed(goals))
        goal, shown = next(((x, own) for x, own in turned if own), (None, None))
        shown = shown or chain(self._chains.as_written(ending), "=", number(0))
        if self._leaves > _MOST_CASES or shown.size > _LONGEST_CHAIN:
            raise TooLong
        if supposed := [x for x in goals if x is not goal]:
            start = "We may suppose that " if goal else "Suppose that "
            yield step("argument", start, self._names(all_of(supposed)), ".")
        cited = list(self._cited(known, scope))
        yield from cited
        if "=" in shown.label:
            self._names.used.add("GL in gaps" if "GL" in self._names.used else "sums")
        if goal is None:
            text = "Then no term of the following sum is negative and one is positive, although"
            yield step("sign", text, shown=shown, holds=True)
        elif scope.is_aside:
            result = self._refuted(goal)
            yield step(
                "sign",
                "Then " if supposed else "We have ",
                result,
                ", since",
                shown=shown,
                holds=True,
            )
        elif cited and len(shown.args) == 2 and len(known) == len(self._reasons.keys() & known) + 1:
            result = self._refuted(goal)
            if result not in cited[-1].pieces:
                yield step("sign", "Hence ", result, ".", holds=True)
        else:
            yield step("sign", "Hence" if cited else "We have", shown=shown, holds=True)

    def _refuted(self, supposed: Node) -> Written:
        """Return, for printing, what has been shown once ``supposed`` has been refuted."""
        if supposed.op == "==":
            return conditions.denied(self._names(supposed))
        return self._names(normal(supposed, is_denied=True))

    def _cited(self, known: list[Node], scope: _Scope) -> Iterator[ProofStep]:
        """Yield steps that cite the theorems and hypotheses that a case uses.

        Each step says what the theorem or hypothesis gives. Nothing is cited twice.
        """
        by_reason: dict[str, list[Node]] = {}
        for x in (x for x in known if x not in scope.said):
            if x in self._reasons:
                by_reason.setdefault(self._reason(self._reasons[x]), []).append(x)
            elif x in self._supposed and not self._chains.is_a_sign(x):
                by_reason.setdefault("By hypothesis", []).append(x)
        scope.said.update(x for given in by_reason.values() for x in given)
        for reason, given in by_reason.items():
            shown = map(self._names, _end_to_end(given) if reason == _REASONS["joining"] else given)
            yield step("argument", reason, ", ", conditions.joined("and", shown), ".")

    def _reason(self, fact: Fact) -> str:
        place = _PLACES.get(fact.arguments[1], "") if fact.name == "cut_alike" else ""
        return _REASONS[fact.name].replace("{}", place or "given share")


def _end_to_end(comparisons: list[Node]) -> Iterator[Node]:
    """Yield a ≤ c in place of a ≤ b and b ≤ c, so that the tables in between need no names."""
    lower = {x.args[0]: x.args[1] for x in comparisons}
    for top in (x for x in lower if x not in lower.values()):
        bottom = top
        while bottom in lower:
            bottom = lower[bottom]
        yield Node(">=", top, bottom)
