"""This module writes a certificate as a Coq script, which takes the checker's steps and searches
for nothing.

Each quantity gets a Coq variable. The definitions and facts are stated of the variables, and then
the variables' bodies are forgotten. A variable that is a polynomial in the others is replaced by
that polynomial, as in ``Algebra``.
"""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from ...statements.checking import facts
from ...statements.checking.algebra import Algebra, Polynomial
from ...statements.checking.checker import Certificate, Ending, last_formulas
from ...statements.checking.facts import Fact
from ...statements.checking.formula import Node, as_node, nodes, normal, varying
from ...statements.checking.second_tables import Built, must_be_valid
from ...statements.checking.table import GenericTable
from ...statements.search.multipliers import SignedLetters
from ...statements.search.smt import rational
from .terms import CoqTerms, number

_QUANTITIES = (
    "name",
    "size",
    "mean",
    "slope",
    "split",
    "width",
    "/",
    "max",
    "min",
    "abs",
    "choice",
)
_IN_RANGE = "ltac:(in_range)"
_FROM_SIGN = {">=": "to_le", ">": "to_lt", "==": "to_eq"}


def _balanced(lemma: str, proofs: list[str]) -> str:
    """Combine proofs two at a time with ``lemma``, in a balanced tree.

    The tree is kept shallow, since each step repeats the formulas below it.
    """
    if len(proofs) == 1:
        return proofs[0]
    half = len(proofs) // 2
    return f"({lemma} {_balanced(lemma, proofs[:half])} {_balanced(lemma, proofs[half:])})"


def signed(x: Node, known: Mapping[Node, str], terms: CoqTerms) -> str:
    """Return the Coq proof that a formula has the sign that the checker's ``sign`` gives it."""
    if x.op == "known":
        return known[x.args[0]]
    if x.op == "number" and x.label > 0:
        return f"(number {x.label.numerator} {x.label.denominator})"
    if x.op == "**":
        return f"(power {x.label} {signed(x.args[0], known, terms)})"
    if x.op in ("+", "*") and x.args:
        proofs = [signed(y, known, terms) for y in x.args]
        return _balanced("added" if x.op == "+" else "times", proofs)
    return "(eq_refl : has Zero 0)" if x.op == "+" else f"(any {terms.argument(x)})"


class Script:
    """This class writes the Coq proof of one statement from its certificate.

    ``symbols`` has the Coq variables for the user's symbols and for the tables that the statement
    builds.
    """

    def __init__(
        self,
        statement: Node,
        certificate: Certificate,
        algebra: Algebra,
        symbols: Mapping[Any, str],
    ) -> None:
        self._statement, self._certificate, self._algebra = statement, certificate, algebra
        self._terms, self._numbers = CoqTerms(symbols), count(1)
        n, table = algebra.table.k + 1, algebra.table
        self._sums = table.p[n], table.L[n]
        roots = [*algebra.ladder, *algebra.steps, *self._sums, statement]
        roots += [*(x.condition for x in certificate.facts), *last_formulas(certificate.ending)]
        listed = [x for x in nodes(roots) if x.op in _QUANTITIES]
        self._variables = {x: f"v{i}" for i, x in enumerate(listed, 1)}
        self._changing, self._built = varying(roots), must_be_valid(roots)
        for x in listed:
            algebra(x)
        self._letters = SignedLetters(algebra, algebra.signs)
        self._known: dict[Node, str] = {}

    def lines(self) -> Iterator[str]:
        """Yield the script: name the quantities, state what is known, and end each case."""
        terms, variables = self._terms, self._variables
        yield " ".join(
            f"pose ({name} := {terms.define(x, name)})." for x, name in variables.items()
        )
        denied = self._pattern(normal(self._statement, is_denied=True), self._known)
        yield f"change ({terms(self._statement)}); apply NNPP; intros K; normal K as {denied}."
        for validity in self._built:
            own, supposed = terms.table(validity.label), self._supposed(validity)
            columns = f"(k {own}) (h {own}) (beta {own})"
            if validity is validity.label.valid:
                yield f"pose proof (listed_papers {columns} {supposed}) as P{own}."
            else:
                yield f"pose proof (listed_ranked {columns} {supposed}) as R{own}."
        for condition, proof in self._given():
            pattern = self._pattern(normal(condition), self._known)
            yield f"assert (K : {terms(condition)}) by ({proof}); normal K as {pattern}."
        put_in = [x for x in variables if x not in self._algebra.letters]
        for x in put_in:
            stated, proof = self._equation(x)
            yield f"assert (E{variables[x]} : {stated}) by ({proof})."
        for name, end, x in zip(("People", "Income"), "pL", self._sums):
            proof = f"exact (of_eq _ _ ({end}_ends_at_1 t P))"
            yield f"assert ({name} : {terms(x)} - 1 = 0) by {proof}."
        yield f"clearbody {' '.join(reversed(variables.values()))}."
        rungs = self._algebra.ladder
        for x in [*rungs, *(x for x in put_in if x not in rungs)]:
            yield self._put_in(x)
        yield from self._sums_as_rules()
        yield from self._ending(self._certificate.ending, self._known)

    def _is_papers(self, table: GenericTable) -> str:
        """Return the Coq proof that a table is in the paper's setting."""
        if table.parent is None:
            return f"P{self._terms.table(table)}" if isinstance(table, Built) else "P"
        parent = f"{self._terms.table(table.parent)} {self._is_papers(table.parent)}"
        return f"(merged_papers {parent} {table.merger} {_IN_RANGE})"

    def _is_ranked(self, table: GenericTable) -> str:
        """Return the Coq proof that a table is in shares and in order, allowing negative means."""
        if isinstance(table, Built) and table.ranked in self._built:
            return f"R{self._terms.table(table)}"
        return f"(papers_ranked _ {self._is_papers(table)})"

    def _supposed(self, condition: Node) -> str:
        """Return the Coq proof of an "and" whose comparisons are all among the suppositions."""
        if condition.op != "and":
            return f"({_FROM_SIGN[condition.op]} {self._known[condition]})"
        *rest, found = [*map(self._supposed, condition.args)] or ["I"]
        for x in reversed(rest):
            found = f"(conj {x} {found})"
        return found

    def _given(self) -> Iterator[tuple[Node, str]]:
        """Yield the sign of each step and size, and each fact, with the tactic that proves it."""
        for condition in self._algebra.signs:
            x = condition.args[0]
            if x.op == "size":
                yield condition, f"exact (positive_sizes t (is_valid t P) {x.label} {_IN_RANGE})"
            elif x.label.quantity == "g":
                i = x.label.number
                yield condition, f"exact (step_nonneg t P {i} ltac:(now apply Nat.leb_le))"
            else:
                side, i = (
                    (1, x.label.number) if x.label.quantity == "b" else (2, x.label.number - 1)
                )
                yield (
                    condition,
                    f"exact (of_le _ _ (proj{side} (proj1 (Feasible {i}%nat {_IN_RANGE}))))",
                )
        for fact in self._certificate.facts:
            yield fact.condition, self._lemma(fact)

    def _lemma(self, fact: Fact) -> str:
        """Return the Coq tactic that proves a fact from its lemma."""
        terms, (name, (x, *more)) = self._terms, fact
        if name == "definition":
            return f"exact ({self._definition(x)})"
        if name == "keeps_sign":
            lemma = "quotient_keeps_sign" if x.op == "/" else "min_keeps_sign"
            return f"exact ({lemma} {' '.join(map(terms.argument, x.args))})"
        if name == "tie_or_not":
            return f"exact (tie_or_not {terms.argument(x)})"
        if name == "joining":
            given = f"{self._terms.table(x.parent)} {x.merger} {self._is_papers(x.parent)}"
            return f"exact (joining {given} {_IN_RANGE})"
        if name in ("known_width", "knowing_more"):
            known = " ".join(part for each in (x, *more) for part in terms.knowledge(each))
            limits = " ltac:(has_a_limit)" * len(fact.arguments)
            return (
                f"exact ({name} {terms.table(x.table)} {self._is_ranked(x.table)} {known}{limits})"
            )
        lemma = f"{name} {self._terms.table(x)} {self._is_papers(x)}"
        if name == "knowing_nothing":
            given = f"{terms.table(x)} {self._is_ranked(x)} _ {self._is_papers(x)}"
            return f"refine (knowing_nothing {given} _); repeat split"
        if name == "at_B":
            slopes = terms.listed(map(x.B, x.boundaries))
            return f"intros; refine ({lemma} (listed {slopes}) _ _); regrouped"
        if name == "cut_alike":
            return f"exact ({lemma} {terms.argument(more[0])})"
        if name == "at_splits":
            return f"exact ({lemma} (listed {terms.listed([*more[0], as_node(1)])}) eq_refl)"
        lists = "".join(f" (listed {terms.listed(map(as_node, column))})" for column in more)
        if name == "by_lesser_gaps":
            return f"refine ({lemma}{lists} _); clear; repeat split; cbn; lra"
        if name in ("theorem_3", "at_slopes"):
            return f"intros; refine ({lemma}{lists} _); regrouped"
        return f"exact ({lemma})"

    def _definition(self, x: Node) -> str:
        given = list(map(self._terms.argument, x.args))
        if x.op in ("max", "min"):
            return f"{x.op}_definition {given[0]} {self._terms.listed(x.args[1:])}"
        return f"{'quotient' if x.op == '/' else x.op}_definition {' '.join(given)}"

    def _equation(self, x: Node) -> tuple[str, str]:
        """Return the Coq statement that lets the variable for ``x`` be replaced, and a proof.

        This is for a quantity that is not one of the algebra's own variables.
        """
        terms, algebra, name = self._terms, self._algebra, self._variables[x]
        if x in algebra.ladder:
            i = algebra.ladder.index(x)
            step, below = terms(algebra.steps[i]), terms(algebra.ladder[i - 1]) if i else "0"
            return f"later ({name} = {below} + {step})", f"unfold later, {step}; clear; lra"
        if x in algebra.settled:
            return terms(facts.definition(x)), f"exact ({self._definition(x)})"
        if x.op == "/":
            top, bottom = map(terms.argument, x.args)
            if algebra(x.args[1]).is_zero():
                return f"{bottom} = 0 -> {name} = 0", f"exact (over_zero {top} {bottom})"
            value = f"({self._constant(x.args[1])})"
            stated = f"{bottom} = {value} -> {name} = {top} / {value}"
            return stated, f"exact (over_number {top} {bottom} {value})"
        quantity, table, i = x.label
        proof = "reflexivity"
        if quantity == "GL":
            proof = f"exact (ranked_GL {self._terms.table(table)} {self._is_ranked(table)})"
        elif quantity == "h" and table.parent is None:
            proof = f"given_size Sizes {i}%nat"
        return f"later ({name} = {terms(x.args[0])})", f"red; {proof}"

    def _constant(self, x: Node) -> str:
        coefficients = self._algebra(x).coeffs()
        return number(rational(coefficients[0]))[0] if coefficients else "0"

    def _put_in(self, x: Node) -> str:
        """Return the Coq step that replaces the variable for ``x`` by its polynomial.

        The variables from which ``x`` was computed must have been replaced already.
        """
        name, algebra = self._variables[x], self._algebra
        steps = []
        if x.op == "/":
            steps.append(f"specialize (E{name} ltac:(clear; lra))")
        elif x not in algebra.settled:
            steps.append(f"red in E{name}")
        value = ""
        if x not in self._changing and x.args[0].op != "number":
            value = self._constant(x)
        if x in algebra.settled:
            winner, direction = algebra(x), -1 if x.op == "min" else 1
            value = self._polynomial(winner)
            leads = (direction * (winner - algebra(y)) for y in facts.options(x))
            signs = [
                signed(self._letters.written(y), self._known, self._terms)
                for y in leads
                if not y.is_constant()
            ]
            steps += [
                f"pose proof (not_negative {y} ltac:(discriminate)) as S{i}"
                for i, y in enumerate(signs)
            ]
            kept = "".join(f" S{i}" for i in range(len(signs)))
            steps.append(f"assert (E : {name} = {value}) by (clear - E{name}{kept}; lra)")
            return "; ".join([*steps, f"clear E{name}{kept}", f"subst {name}."])
        if value:
            steps.append(f"assert (E : {name} = {value}) by (clear - E{name}; lra); clear E{name}")
        return "; ".join([*steps, f"subst {name}."])

    def _polynomial(self, x: Polynomial) -> str:
        return "0" if x.is_zero() else self._terms(SignedLetters(self._algebra, []).written(x))

    def _sums_as_rules(self) -> Iterator[str]:
        """Yield Coq steps that turn the sums of people and of income into rewriting rules.

        Each sum, which is 1, is solved for the variable that the checker eliminates with it.
        """
        algebra = self._algebra
        rules = {"Income": algebra.steps[0]}
        if algebra.sizes:
            rules = {"People": algebra.sizes[0], **rules}
        for name, letter in rules.items():
            solved = (
                f"{self._terms(letter)} = {self._polynomial(algebra.on_tables(algebra(letter)))}"
            )
            first = "try rewrite People in Income; " if name == "Income" and algebra.sizes else ""
            yield f"assert (E : {solved}) by ({first}clear - {name}; lra)."
            yield f"clear {name}; rename E into {name}."
        if not algebra.sizes:
            yield "clear People; pose proof Income as People."

    def _pattern(self, condition: Node, known: dict[Node, str]) -> str:
        """Return a Coq pattern that names each part of a condition; add the names to ``known``."""
        if condition.op != "and":
            known[condition] = name = f"K{next(self._numbers)}"
            return name
        names = [self._pattern(x, known) for x in condition.args]
        if len(names) < 2:
            return names[0] if names else "_"
        return f"({' & '.join(names)})"

    def _ending(self, ending: Ending, known: dict[Node, str]) -> Iterator[str]:
        if isinstance(ending, Node):
            yield f"impossible {signed(ending, known, self._terms)} by Income People."
            return
        inside = [dict(known) for _ in ending.endings]
        *rest, pattern = [self._pattern(*x) for x in zip(ending.known.args, inside)] or ["[]"]
        for x in reversed(rest):
            pattern = f"[{x} | {pattern}]"
        yield f"generalize {known[ending.known]}; intros {pattern}."
        for each, own in zip(ending.endings, inside):
            yield from ["{", *self._ending(each, own), "}"]
